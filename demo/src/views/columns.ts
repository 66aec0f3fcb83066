// The columns of the table of solutions, and the orders that they give.
import { complex, short } from '../wording.ts';
import { coordinateOf, type PackedResult } from '../work/packed-result.ts';

export interface Column {
  readonly title: string;
  readonly kind: 'index' | 'coordinate' | 'words' | 'estimate';
  /** In pixels, at least. */
  readonly width: number;
  textOf(row: number): string;
  /** To sort by, and to break ties by. */
  keysOf(row: number): readonly [number, number?];
}

export interface Order {
  readonly column: number;
  readonly isDescending: boolean;
}

const [USUAL_DIGITS, MOST_DIGITS] = [6, 17];
/** Longer tables are not searched for rows that read alike, since that would hold up the page. */
const MOST_ROWS_COMPARED = 2_000;

function digitsToTellApart({ count, points, variables }: PackedResult): number {
  const width = 2 * variables.length;
  const areDistinct = (digits: number): boolean => {
    const textOf = (_: unknown, row: number): string =>
      Array.from(points.subarray(row * width, (row + 1) * width), (part) => part.toPrecision(digits)).join();
    return new Set(Array.from({ length: count }, textOf)).size === count;
  };
  let digits = USUAL_DIGITS;
  while (count <= MOST_ROWS_COMPARED && digits < MOST_DIGITS && !areDistinct(digits)) digits++;
  return digits;
}

export function columnsOf(result: PackedResult): Column[] {
  const { real, singular, multiplicity, certified, residual, sensitive } = result.columns;
  const digits = digitsToTellApart(result);
  return [
    { title: '#', kind: 'index', width: 64, textOf: (row) => String(row + 1), keysOf: (row) => [row] },
    ...result.variables.map(
      (title, axis): Column => ({
        title,
        kind: 'coordinate',
        width: 60 + 20 * digits,
        textOf: (row) => complex(...coordinateOf(result, row, axis), digits),
        keysOf: (row) => coordinateOf(result, row, axis),
      }),
    ),
    {
      title: 'Kind',
      kind: 'words',
      width: singular.includes(1) || sensitive.includes(1) ? 190 : 84,
      textOf: (row) =>
        `${real[row] ? 'real' : 'complex'}${singular[row] ? `, multiplicity ${multiplicity[row]}` : ''}${sensitive[row] ? ', sensitive' : ''}`,
      keysOf: (row) => [-real[row], -multiplicity[row]],
    },
    {
      title: 'Certified',
      kind: 'words',
      width: 92,
      textOf: (row) => (certified[row] ? 'yes' : 'no'),
      keysOf: (row) => [-certified[row]],
    },
    {
      title: 'Residual',
      kind: 'estimate',
      width: 92,
      textOf: (row) => short(residual[row], 1),
      keysOf: (row) => [residual[row]],
    },
  ];
}

/** The numbers of the solutions to list, in order. */
export function rowsOf(
  result: PackedResult,
  { column, isDescending }: Order,
  isRealOnly: boolean,
): Uint32Array {
  const { keysOf } = columnsOf(result)[column];
  const [first, second] = [new Float64Array(result.count), new Float64Array(result.count)];
  for (let row = 0; row < result.count; row++) [first[row], second[row] = 0] = keysOf(row);
  const sign = isDescending ? -1 : 1;
  return new Uint32Array(result.count)
    .map((_, row) => row)
    .filter((row) => !isRealOnly || result.columns.real[row] === 1)
    .sort((a, b) => sign * (first[a] - first[b] || second[a] - second[b]) || a - b);
}
