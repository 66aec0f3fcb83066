// How a schedule lies in memory, and the loop that each of its interpreters is.
import { Operation, PairOperation, type Run, type Schedule } from '../schedule.ts';
import { type Code, type Local, type Procedure, Type } from './encoding.ts';
import { instantiate, type Routine } from './instance.ts';
import { int, loop, repeat, when } from './instructions.ts';

const INSTRUCTION_BYTES = 16;
const PAIR_BYTES = 24;
const OPERATIONS = { ...Operation, ...PairOperation };

/** The operands that an operation loads, and the statement that stores its result at `address`. */
export type Form = readonly [operands: readonly number[], store: Code];

/**
 * The body of a procedure that carries out the runs between two addresses. `load` reads operand a to e, as 0 to 4,
 * from `address`.
 */
export function interpretation(
  procedure: Procedure,
  address: Local,
  load: (operand: number) => Code,
  forms: Partial<Record<keyof typeof OPERATIONS, Form>>,
): Code {
  const [first, last] = procedure.parameters.map((parameter) => parameter.get);
  const [at, operation, end] = procedure.locals(3, Type.int);
  const advance = (bytes: number): Code => at.set(int.add(at.get, int.of(bytes)));
  const instruction = ([operands, store]: Form, bytes: number): Code => [
    operands.map((operand) => [address.set(int.load(at.get, 4 + 4 * operand)), load(operand)]),
    address.set(int.load(at.get)),
    store,
    advance(bytes),
  ];
  const dispatch = Object.entries(forms).reduceRight<Code>(
    (otherwise, [name, form]) =>
      when(
        int.equal(operation.get, int.of(OPERATIONS[name as keyof typeof OPERATIONS])),
        repeat(
          instruction(form, name in PairOperation ? PAIR_BYTES : INSTRUCTION_BYTES),
          int.differ(at.get, end.get),
        ),
        otherwise,
      ),
    [],
  );
  return loop(at, first, last, int.of(0), [
    operation.set(int.load(at.get)),
    end.set(int.load(at.get, 4)),
    advance(INSTRUCTION_BYTES),
    dispatch,
  ]);
}

export interface LoadedSchedule {
  readonly routines: Record<string, Routine>;
  /** From the origin to the end of the cells. */
  readonly doubles: Float64Array;
  /** The address at which each phase begins, and that at which the last ends. */
  readonly bounds: readonly number[];
}

/** An instance of an interpreter, with cells from `firstCell` bytes past its origin, and the runs after them. */
export function loadSchedule(
  module: WebAssembly.Module,
  { phases, cellCount }: Pick<Schedule, 'phases' | 'cellCount'>,
  cellBytes: number,
  firstCell = 0,
): LoadedSchedule {
  const offsets = [firstCell + cellBytes * cellCount];
  for (const [phase, runs] of phases.entries())
    offsets.push(runs.reduce((end, { cells }) => end + INSTRUCTION_BYTES + 4 * cells.length, offsets[phase]));
  const { routines, doubles } = instantiate(module, offsets[phases.length]);
  const bounds = offsets.map((offset) => doubles.byteOffset + offset);
  write(new Int32Array(doubles.buffer, bounds[0]), phases.flat(), doubles.byteOffset + firstCell, cellBytes);
  return { routines, doubles: doubles.subarray(0, offsets[0] / 8), bounds };
}

/** Each run is its operation and the address of its end, in the room of one instruction, and then its instructions. */
function write(words: Int32Array, runs: readonly Run[], firstCell: number, cellBytes: number): void {
  let at = 0;
  for (const { operation, cells } of runs) {
    words[at] = operation;
    words[at + 1] = words.byteOffset + 4 * (at + cells.length) + INSTRUCTION_BYTES;
    at += INSTRUCTION_BYTES / 4;
    for (let index = 0; index < cells.length; index++) words[at++] = firstCell + cellBytes * cells[index];
  }
}
