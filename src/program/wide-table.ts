import { timesPowerOfTwo } from '../../host/polynomial/integer.ts';
import { range } from '../../host/vector.ts';
import { WIDE_WORDS, ZERO_EXPONENT } from '../../shaders/wide.ts';
import {
  CellMark,
  matrixCell,
  OPERATION_SHIFT,
  SCALARS,
  VECTORS,
  WideOp,
} from '../../shaders/wide-newton.ts';
import { type Instance, SLOT_SIZE } from './program.ts';
import { Cell, Operation, type Schedule, scheduleOf } from './schedule.ts';

/** One Newton iteration, as data for shaders/wide-newton.ts. */
export interface WideTable {
  /** Four words each. */
  readonly instructions: Uint32Array<ArrayBuffer>;
  readonly shared: Float32Array<ArrayBuffer>;
  /** Those that each path needs for itself. */
  readonly cellCount: number;
}

/** The second right side: the derivative by time, which gives the velocity, or the sizes of the terms. */
export type RightSide = 'velocity' | 'sensitivity';

/** The first shared cells. The phases of the equations follow them, and then the program's data. */
const [ZERO, ONE, FIRST_PHASE] = [0, 1, 2].map((cell) => CellMark.Shared + cell);
const SUBTRACTIONS: readonly number[] = [
  Operation.Subtract,
  Operation.SubtractProduct,
  Operation.SubtractProductByReal,
];

type Emit = (operation: number, result: number, a: number, b?: number, c?: number) => void;

/** The program must have no decays, unless its rates are all zero. */
export function wideTableOf(instance: Instance, hasRates: boolean, rightSide: RightSide): WideTable {
  const { unknownCount: n, sharedCount } = instance.program;
  const words: number[] = [];
  const emit: Emit = (operation, result, a, b = ONE, c = ZERO) => {
    words.push(operation * 2 ** OPERATION_SHIFT + result, a, b, c);
  };
  const rows = scheduleOf(instance, { hasRates });
  const schedules = [rows];
  for (const [place, cell] of transcribe(rows, n, sharedCount, emit).entries())
    emit(WideOp.AddProduct, matrixCell(n, Math.floor(place / (n + 2)), place % (n + 2)), cell);
  if (rightSide === 'sensitivity') {
    schedules.push(scheduleOf(instance, { hasRates, valuesOnly: true }));
    const inSizes: Emit = (_, ...cells) => emit(WideOp.AddSizes, ...cells);
    for (const [row, cell] of transcribe(schedules[1], n, sharedCount, inSizes).entries()) {
      emit(WideOp.AddSizes, SCALARS.spare, cell);
      emit(WideOp.AddProduct, matrixCell(n, row, n + 1), SCALARS.spare, FIRST_PHASE + row);
    }
  }
  eliminate(n, emit);
  for (const axis of range(n)) {
    const [candidate, slope] = [VECTORS.candidate, VECTORS.slope].map(
      (vector) => SCALARS.count + vector * n + axis,
    );
    emit(WideOp.SubtractProduct, candidate, matrixCell(n, axis, n), ONE, candidate);
    if (rightSide === 'velocity') emit(WideOp.AddProduct, slope, matrixCell(n, axis, n + 1), SCALARS.time);
  }
  const numbers = [
    [0],
    [1],
    ...range(n).map((row) => [Math.cos, Math.sin].map((part) => part((row + 1) ** 2))),
    ...range(sharedCount).map((slot) => instance.data.subarray(SLOT_SIZE * slot, SLOT_SIZE * (slot + 1))),
  ];
  const spare = Math.max(
    ...schedules.map(({ cellCount, firstShared }) => cellCount - firstShared - sharedCount),
  );
  return {
    instructions: Uint32Array.from(words),
    shared: wideNumbers(numbers),
    cellCount: matrixCell(n, n, 0) + spare,
  };
}

/** Each is given by its real and imaginary part, and what rounding left of each. */
export function wideNumbers(numbers: readonly ArrayLike<number>[]): Float32Array<ArrayBuffer> {
  const words = new Float32Array(WIDE_WORDS * numbers.length);
  const exponents = new Int32Array(words.buffer);
  for (const [index, number] of numbers.entries()) {
    const exponent = Math.floor(Math.log2(Math.max(Math.abs(number[0]), Math.abs(number[1] ?? 0))));
    exponents[WIDE_WORDS * index + 8] = Math.max(exponent, ZERO_EXPONENT);
    for (let part = 0; part < 2 && Number.isFinite(exponent); part++) {
      let [high, low] = [part, part + 2].map((at) => timesPowerOfTwo(number[at] ?? 0, -exponent));
      for (let limb = 0; limb < 4; limb++) {
        const single = Math.fround(high);
        words[WIDE_WORDS * index + 2 * limb + part] = single;
        const rest = high - single;
        high = rest + low;
        low -= high - rest;
      }
    }
  }
  return words;
}

/** Emits the instructions of a schedule, and gives the cells of its outputs. */
function transcribe(
  { phases, outputs, firstRate, firstShared }: Schedule,
  n: number,
  sharedCount: number,
  emit: Emit,
): number[] {
  const cellOf = (cell: number): number => {
    if (cell < Cell.Unknowns) return [ZERO, ONE, SCALARS.time][cell];
    if (cell < firstRate) return SCALARS.count + VECTORS.candidate * n + cell - Cell.Unknowns;
    if (cell < firstShared) return CellMark.Rate + cell - firstRate;
    const slot = cell - firstShared;
    return slot < sharedCount ? FIRST_PHASE + n + slot : matrixCell(n, n, 0) + slot - sharedCount;
  };
  for (const { operation, cells } of phases.flat()) {
    const isSum = operation === Operation.Add || operation === Operation.Subtract;
    const own = SUBTRACTIONS.includes(operation) ? WideOp.SubtractProduct : WideOp.AddProduct;
    for (let at = 0; at < cells.length; at += 4) {
      const [result, a, b, c] = cells.slice(at, at + 4).map(cellOf);
      emit(own, result, a, isSum ? ONE : b, c);
    }
  }
  return Array.from(outputs, cellOf);
}

/** Gaussian elimination, which leaves the solutions in place of the right sides. */
function eliminate(n: number, emit: Emit): void {
  const { inverse, spare } = SCALARS;
  const entry = (row: number, column: number): number => matrixCell(n, row, column);
  const subtract = (row: number, step: number, column: number): void =>
    emit(
      WideOp.SubtractProduct,
      entry(row, column),
      entry(row, step),
      entry(step, column),
      entry(row, column),
    );
  for (let step = 0; step < n; step++) {
    emit(WideOp.Pivot, 0, step);
    emit(WideOp.Invert, inverse, entry(step, step));
    // Each step of Newton's method doubles the digits.
    for (let turn = 0; turn < 2; turn++) {
      emit(WideOp.SubtractProduct, spare, entry(step, step), inverse, ONE);
      emit(WideOp.AddProduct, inverse, inverse, spare, inverse);
    }
    for (let column = step + 1; column < n + 2; column++) {
      emit(WideOp.AddProduct, entry(step, column), entry(step, column), inverse);
      for (let row = step + 1; row < n; row++) subtract(row, step, column);
    }
  }
  for (let step = n - 1; step > 0; step--)
    for (let row = 0; row < step; row++) for (const column of [n, n + 1]) subtract(row, step, column);
}
