import { range, total } from '../../../host/vector.ts';
import { complexArithmetic } from '../../../shaders/complex.ts';
import { LAYOUT_FIELDS, loopedSolve } from '../../../shaders/looped-solve.ts';
import { queue } from '../../../shaders/queue.ts';
import { declarations, step } from '../../../shaders/step.ts';
import { type UnrolledShape, unrolledSolve } from '../../../shaders/unrolled-solve.ts';
import { Op, type Program, realNodes, SLOT_SIZE } from '../../program/program.ts';
import { rowLoops } from '../../program/row-loops.ts';
import { BLOCK, CHUNK, MOST_CELLS, type Table, tableOf } from '../../program/table.ts';
import { emitWgsl } from '../../program/wgsl.ts';
import { ENDGAME_TIME, PRECISIONS, STEP } from '../step-control.ts';
import type { AdapterFacts, GpuRung, Kernel } from './gpu.ts';

/** An unrolled kernel runs several times faster. A looped one compiles in seconds, whatever the system. */
export type Shape = 'unrolled' | 'looped';

/** Beyond these the variables outgrow the memory that WebGPU guarantees, or compiling takes many minutes. */
const MOST_UNROLLED = { unknowns: 24, rates: 1_500, work: 8_000 };
const MOST_LOOPED_UNKNOWNS = 96;
/** llvmpipe silently leaves a loop after 65,535 turns of all loops together. */
const MOST_TURNS = 64_000;

/** Roughly the complex multiplications of one Newton iteration. */
export function iterationWork({ unknownCount, ops }: Program): number {
  return ops.length / 2 + unknownCount ** 3 / 3 + 2 * unknownCount ** 2 + 10 * unknownCount;
}

/** The real operations of one evaluation and one elimination. Pivoting and step control are not counted. */
export function usefulFlops(program: Program): number {
  const { ops, a, b, unknownCount: n } = program;
  const real = realNodes(program);
  const costOf = (op: number, node: number): number => {
    const complexOperands = 2 - real[a[node]] - real[b[node]];
    return op === Op.Mul
      ? [1, 2, 6][complexOperands]
      : op === Op.Add || op === Op.Sub
        ? [1, 1, 2][complexOperands]
        : 0;
  };
  return total(Array.from(ops, costOf)) + 8 * (n ** 3 / 3 + 1.5 * n ** 2);
}

/** The work that an unrolled kernel has written out, which is what compiling it takes time for. */
export const writtenWork = remembered(
  (program) =>
    iterationWork(program) -
    total(rowLoops(program).flatMap(({ nodes }) => nodes.slice(1).map((own) => own.length / 2))),
);

export const shapesFor = remembered((program): readonly Shape[] => {
  const { unknownCount, rateCount } = program;
  const unrolls =
    unknownCount <= MOST_UNROLLED.unknowns &&
    rateCount <= MOST_UNROLLED.rates &&
    writtenWork(program) <= MOST_UNROLLED.work;
  const table = unknownCount <= MOST_LOOPED_UNKNOWNS ? tableOf(program) : undefined;
  const loops =
    table !== undefined && table.cellCount <= MOST_CELLS && loopTurns(program, table) <= MOST_TURNS;
  return (['unrolled', 'looped'] as const).filter((shape) => (shape === 'unrolled' ? unrolls : loops));
});

/** A batch asks again for every chunk. */
function remembered<T>(compute: (program: Program) => T): (program: Program) => T {
  const known = new WeakMap<Program, T>();
  return (program) => {
    if (!known.has(program)) known.set(program, compute(program));
    return known.get(program) as T;
  };
}

export interface BuiltKernel {
  readonly kernel: Kernel;
  /** The shared data of a stage, as the kernel reads them. */
  coefficientsOf(data: Float64Array): Float32Array<ArrayBuffer>;
}

/** Only a looped kernel can be in df64. */
export function kernelFor(program: Program, shape: Shape, rung: GpuRung, adapter: AdapterFacts): BuiltKernel {
  const { unknownCount, rateCount, sharedCount } = program;
  const sourceWith = (solve: string): string =>
    [
      declarations(unknownCount),
      complexArithmetic,
      step(unknownCount, { ...STEP, ...PRECISIONS[rung], endgameTime: ENDGAME_TIME }),
      solve,
      queue(unknownCount),
    ].join('\n');
  const common = kernelBasics(program);
  const partsOf = (data: Float64Array, slot: number): number[] =>
    [0, 1].map((part) => (slot < 0 ? 0 : data[SLOT_SIZE * slot + part]));
  if (shape === 'unrolled') {
    const { code, slots, hasLoops } = emitWgsl(program);
    const coefficientVectors = Math.ceil((slots.length + 1) / 2);
    const home = homeOf(coefficientVectors, rateCount, hasLoops, adapter);
    const source = sourceWith(
      unrolledSolve({ unknownCount, rateCount, coefficientVectors, home, evaluation: code }),
    );
    return {
      kernel: {
        ...common,
        source,
        laneWords: 0,
        mostIterations: Math.floor(MOST_TURNS / (10 * unknownCount)),
      },
      coefficientsOf: (data) =>
        Float32Array.from(
          range(2 * coefficientVectors).flatMap((place) => partsOf(data, slots[place] ?? -1)),
        ),
    };
  }
  const table = tableOf(program);
  const words = Uint32Array.from([
    ...range(8).map((word) => table.layout[LAYOUT_FIELDS[word]] ?? 0),
    ...new Uint32Array(table.instructions.buffer),
  ]);
  const widened = (parts: number[]): number[] =>
    rung === 'df64' ? [...parts, ...parts.map((part) => part - Math.fround(part))] : parts;
  return {
    kernel: {
      ...common,
      source: sourceWith(loopedSolve(unknownCount, rung === 'df64')),
      table: words,
      laneWords: (table.cellCount - table.layout.matrix) * widened([0, 0]).length,
      mostIterations: Math.floor(MOST_TURNS / loopTurns(program, table)),
    },
    coefficientsOf: (data) =>
      Float32Array.from(
        [[0, 0], [1, 0], ...range(sharedCount).map((slot) => partsOf(data, slot))].flatMap(widened),
      ),
  };
}

export function homeOf(
  coefficientVectors: number,
  rateCount: number,
  hasLoops: boolean,
  { software, uniformBytes }: AdapterFacts,
): UnrolledShape['home'] {
  const bytes = 16 * coefficientVectors;
  if (software && !hasLoops && bytes + 4 * rateCount <= 4 * MOST_UNROLLED.rates) return 'private';
  return bytes <= uniformBytes ? 'uniform' : 'storage';
}

export function kernelBasics(program: Program): Pick<Kernel, 'pathWords' | 'strideWords' | 'work'> {
  const n = program.unknownCount;
  return {
    pathWords: pathWords(n),
    strideWords: 8 + 4 * vectorWords(n),
    work: iterationWork(program),
  };
}

/** The offsets in the shader's `StoredPath`, in 32-bit words. The checkpoint is a vector's length after the point. */
export const PATH = { status: 0, iterations: 1, time: 2, checkpointTime: 3, point: 4 } as const;

export function vectorWords(unknownCount: number): number {
  return 4 * Math.ceil(unknownCount / 2);
}

export function pathWords(unknownCount: number): number {
  return PATH.point + 2 * vectorWords(unknownCount);
}

/** A bound from above for one iteration of a looped kernel. */
function loopTurns({ unknownCount: n, rateCount }: Program, { instructions }: Table): number {
  return (
    instructions.length / 4 +
    rateCount +
    ((n + 2 * BLOCK) ** 2 / (2 * BLOCK) + 4 * n) * (5 + n / CHUNK) +
    20 * n +
    100
  );
}
