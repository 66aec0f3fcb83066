import { NUMBER_BYTES, Workspace } from '../workspace.ts';
import type { Notation, PlainColumns, SpelledSolutions } from './solved-rows.ts';

/** The fields of a `Spelled` of assembly/spelling.ts. */
type Addresses = [text: number, starts: number, estimateLengths: number];

let own: Workspace | undefined;

/** The fields of a `Numbers` of assembly/spelling.ts. */
export function numbersIn(space: Workspace, columns: PlainColumns): number[] {
  const { common, points, residual, condition } = columns;
  const [count, unknownCount] = [countOf(columns), common.variables.length];
  const used = [
    points.subarray(0, 2 * unknownCount * count),
    residual.subarray(0, count),
    condition.subarray(0, count),
  ];
  return [unknownCount, ...used.map((column) => space.array(column))];
}

/** The text of the solutions, whether it came with them or is yet to be made. */
export function spelledIn(space: Workspace, columns: PlainColumns, notation: Notation): Addresses {
  if (columns.spelled) {
    const { packed, starts, estimateLengths } = columns.spelled;
    const text = space.allocate(2 * packed.length + NUMBER_BYTES);
    space.routines.unpackText(space.array(packed), packed.length, text);
    return [text, space.array(starts), space.array(estimateLengths)];
  }
  const [count, width] = [countOf(columns), 2 * columns.common.variables.length];
  const [shorts, text, starts, estimateLengths] = [8 * width, NUMBER_BYTES * (width + 2), 4, 2].map((size) =>
    space.allocate(size * (count + 1)),
  );
  const [numbers, spelled] = [numbersIn(space, columns), [text, starts, estimateLengths]].map((words) =>
    space.words(words),
  );
  space.routines.spellSolutions(numbers, count, notation === 'json', shorts, spelled);
  return [text, starts, estimateLengths];
}

/** The same solutions, with text in place of their numbers. */
export function spelledOut(columns: PlainColumns, notation: Notation): PlainColumns {
  own ??= new Workspace();
  own.clear();
  const [count, [text, startsAt, lengthsAt]] = [countOf(columns), spelledIn(own, columns, notation)];
  const starts = new Uint32Array(own.bytes.buffer, startsAt, count + 1).slice();
  if (!own.routines.packText(text, starts[count], text))
    throw new Error('a solution has a number that is not finite');
  const spelled: SpelledSolutions = {
    packed: own.bytes.slice(text, text + Math.ceil(starts[count] / 2)),
    starts,
    estimateLengths: own.bytes.slice(lengthsAt, lengthsAt + 2 * count),
  };
  const none = new Float64Array();
  return { ...columns, points: none, residual: none, condition: none, spelled };
}

function countOf({ offsets }: PlainColumns): number {
  return offsets[offsets.length - 1];
}
