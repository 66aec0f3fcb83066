// Rows and their solutions as they travel: columns of numbers, and objects only for what is out of the ordinary.
import { Complex } from 'complex.js';
import type { NumberRows } from '../../read/plain-lines.ts';
import { asBlock } from '../arrays.ts';
import { RowBlock } from '../row-block.ts';
import { RowLayout } from '../row-layout.ts';
import type { Cells } from '../rows.ts';
import { type PlainColumns, type RowOutcome, SolvedRows } from '../solved-rows.ts';

export interface PackedRows {
  /** For each parameter its value in all rows, or null. */
  readonly constants: readonly (string | null)[];
  /** Decimals keep their text, since a row in doubt is solved for its exact values. */
  readonly runs: readonly (Cells | NumberRows)[];
}

export interface PackedSolutions {
  readonly rowCount: number;
  /** A row that differs from the rest only in its counts or warnings has columns to itself. */
  readonly own: readonly (readonly [row: number, outcome: RowOutcome | PlainColumns])[];
  readonly columns?: PlainColumns;
}

export function packedRows(rows: RowBlock): PackedRows {
  const { places, constants, open } = rows.layout;
  return {
    constants: constants.map((constant, k) => (places[k] < 0 ? constant : null)),
    runs: Array.from(rows.runs(), ({ source, first, count }) =>
      'values' in source ? partOf(source, first, count, open.length) : source,
    ),
  };
}

function partOf({ values, text }: NumberRows, first: number, count: number, width: number): NumberRows {
  const [from, below] = [first * width, (first + count) * width];
  const part = { count, values: values.subarray(from, below) };
  if (!text || width === 0) return part;
  const bounds = text.bounds.slice(2 * from, 2 * below);
  const [start, end] = [Math.min(...bounds.subarray(0, 2 * width)), Math.max(...bounds.subarray(-2 * width))];
  for (let at = 0; at < bounds.length; at++) bounds[at] -= start;
  return { ...part, text: { bytes: text.bytes.subarray(start, end), bounds } };
}

export function rowCountOf({ runs }: PackedRows): number {
  return runs.reduce((sum, run) => sum + ('values' in run ? run.count : 1), 0);
}

/** All in one block. They are of one batch. */
export function unpackedRows(parts: readonly PackedRows[]): RowBlock {
  const [{ constants }] = parts;
  const fixed = Object.fromEntries(
    constants.flatMap((constant, k) => (constant === null ? [] : [[k, constant]])),
  );
  const block = new RowBlock(new RowLayout(Object.keys(constants), fixed));
  for (const run of parts.flatMap(({ runs }) => runs)) block.add(run, 0, 'values' in run ? run.count : 1);
  return block;
}

export function packedSolutions(
  { own, columns }: SolvedRows,
  first: number,
  rowCount: number,
): PackedSolutions {
  const objects = own
    .slice(first, first + rowCount)
    .flatMap((outcome, row) => (outcome ? [[row, inColumns(outcome) ?? outcome] as const] : []));
  if (!columns) return { rowCount, own: objects };
  const { common, offsets, points, real, residual, condition } = columns;
  const [from, below, width] = [offsets[first], offsets[first + rowCount], 2 * common.variables.length];
  return {
    rowCount,
    own: objects,
    columns: {
      common,
      offsets: offsets.subarray(first, first + rowCount + 1).map((offset) => offset - from),
      points: points.subarray(width * from, width * below),
      real: real.subarray(from, below),
      residual: residual.subarray(from, below),
      condition: condition.subarray(from, below),
    },
  };
}

function inColumns(outcome: RowOutcome): PlainColumns | undefined {
  if ('error' in outcome) return undefined;
  const { solutions, ...common } = outcome;
  if (
    solutions.some(
      ({ singular, certified, digits, sensitive, multiplicity }) =>
        singular || certified || digits || sensitive || multiplicity > 1,
    )
  )
    return undefined;
  const { offsets, points, real, residual, condition } = asBlock(
    new SolvedRows([outcome]),
    common.variables,
    1,
  );
  return { common, offsets, points, real, residual, condition };
}

/** Throws unless there is an answer for just so many rows. */
export function unpackedSolutions(packed: PackedSolutions, rowCount: number): SolvedRows {
  const own = new Array<RowOutcome | undefined>(rowCount);
  for (const [row, outcome] of packed.own) own[row] = revived(outcome);
  const isWhole = packed.columns ? hasRows(packed.columns, rowCount) : !own.includes(undefined);
  if (packed.rowCount !== rowCount || own.length !== rowCount || !isWhole)
    throw new Error('its answer does not fit the rows');
  return new SolvedRows(own, packed.columns);
}

function hasRows(
  { common, offsets, points, real, residual, condition }: PlainColumns,
  rowCount: number,
): boolean {
  const count = offsets[rowCount];
  return (
    offsets.length === rowCount + 1 &&
    offsets.every((offset, row) => (row === 0 ? offset === 0 : offset >= offsets[row - 1])) &&
    points.length === 2 * common.variables.length * count &&
    [real, residual, condition].every(({ length }) => length === count)
  );
}

/** Coordinates arrive as plain objects. */
function revived(outcome: RowOutcome | PlainColumns): RowOutcome {
  if ('error' in outcome) return outcome;
  if ('offsets' in outcome)
    return unpackedSolutions({ rowCount: 1, own: [], columns: outcome }, 1).outcome(0);
  const solutions = outcome.solutions.map((solution) => ({
    ...solution,
    point: solution.point.map(({ re, im }) => Complex(re, im)),
  }));
  return { ...outcome, solutions };
}
