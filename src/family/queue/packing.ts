// Rows and their solutions as they travel: lines or columns of numbers, and objects only for what is out of the ordinary.
import { Complex } from 'complex.js';
import { range } from '../../../host/vector.ts';
import type { NumberRows } from '../../read/number-rows.ts';
import { plainLines } from '../../read/plain-lines.ts';
import { RowBlock, type Run } from '../row-block.ts';
import { RowLayout } from '../row-layout.ts';
import type { Cells } from '../rows.ts';
import {
  type Notation,
  type PlainColumns,
  type RowOutcome,
  SolvedRows,
  type SpelledSolutions,
  type Summary,
} from '../solved-rows.ts';
import { spelledOut } from '../spelled-solutions.ts';

/** Decimals go as text, since a row in doubt is solved for their exact values. */
type PackedRun = Cells | NumberRows | { readonly lines: Uint8Array };

export interface PackedRows {
  readonly count: number;
  readonly constants: RowLayout['constants'];
  readonly runs: readonly PackedRun[];
}

export interface PackedSolutions {
  readonly own: readonly (readonly [row: number, said: Summary | RowOutcome])[];
  readonly columns: PlainColumns;
}

export function packedRows({ layout, runs, count }: RowBlock): PackedRows {
  return { count, constants: layout.constants, runs: runs.map((run) => packedRun(run, layout.open.length)) };
}

function packedRun({ source, place, count }: Run, width: number): PackedRun {
  if (!('values' in source)) return source;
  const [{ values, text }, from, below] = [source, place * width, (place + count) * width];
  if (!text) return { count, values: values.subarray(from, below) };
  // Unlike other arrays, a Buffer is unpacked without a copy.
  const { buffer, byteOffset, length } = text.bytes.subarray(text.starts[from], text.starts[below]);
  return { lines: Buffer.from(buffer, byteOffset, length) };
}

/** All in one block. They are of one batch. */
export function unpackedRows(parts: readonly PackedRows[]): RowBlock {
  const block = new RowBlock(RowLayout.of(parts[0].constants));
  const width = block.layout.open.length;
  for (const run of parts.flatMap(({ runs }) => runs)) {
    const source = 'lines' in run ? plainLines(run.lines, ',', width, range(width)) : run;
    if (!source) throw new Error('its rows cannot be read');
    block.add(source, 0, 'values' in source ? source.count : 1);
  }
  return block;
}

export function packedSolutions(
  { own, columns }: SolvedRows,
  first: number,
  rowCount: number,
  notation?: Notation,
): PackedSolutions {
  const { common, offsets, points, real, residual, condition } = columns;
  const [from, below, width] = [offsets[first], offsets[first + rowCount], 2 * common.variables.length];
  const part = {
    common,
    offsets: offsets.subarray(first, first + rowCount + 1).map((offset) => offset - from),
    points: points.subarray(width * from, width * below),
    real: real.subarray(from, below),
    residual: residual.subarray(from, below),
    condition: condition.subarray(from, below),
  };
  return {
    own: own.slice(first, first + rowCount).flatMap((said, row) => (said ? [[row, said] as const] : [])),
    columns: notation ? spelledOut(part, notation) : part,
  };
}

/** Throws unless there is an answer for just so many rows, in these unknowns, and spelled just if that was asked for. */
export function unpackedSolutions(
  { own: listed, columns }: PackedSolutions,
  rowCount: number,
  variables: readonly string[],
  notation?: Notation,
): SolvedRows {
  const own = new Array<Summary | RowOutcome | undefined>(rowCount);
  for (const [row, said] of listed) own[row] = revived(said);
  const { common, offsets, real, spelled } = columns;
  const isWhole = notation ? spelled && hasTexts(spelled, real.length) : hasNumbers(columns, real.length);
  if (own.length !== rowCount || !isWhole || !divides(offsets, rowCount, real.length))
    throw new Error('its answer does not fit the rows');
  if (String(common.variables) !== String(variables))
    throw new Error('it finds other unknowns in the problem: use one version of khovanskii everywhere');
  return new SolvedRows(own, columns);
}

/** Whether these are the starts of so many parts that make up the length. */
function divides(starts: Uint32Array, count: number, length: number): boolean {
  for (let at = 0; at < count; at++) if (starts[at] > starts[at + 1]) return false;
  return starts.length === count + 1 && starts[0] === 0 && starts[count] === length;
}

function hasNumbers({ common, points, residual, condition }: PlainColumns, count: number): boolean {
  return (
    points.length === 2 * common.variables.length * count &&
    residual.length === count &&
    condition.length === count
  );
}

function hasTexts({ packed, starts, estimateLengths }: SpelledSolutions, count: number): boolean {
  const length = 2 * packed.length - (starts[count] % 2);
  return estimateLengths.length === 2 * count && divides(starts, count, length);
}

/** Coordinates arrive as plain objects. */
function revived(said: Summary | RowOutcome): Summary | RowOutcome {
  if (!('solutions' in said)) return said;
  const solutions = said.solutions.map((solution) => ({
    ...solution,
    point: solution.point.map(({ re, im }) => Complex(re, im)),
  }));
  return { ...said, solutions };
}
