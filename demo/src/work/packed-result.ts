// A result in typed arrays, which cross to the page at once however many solutions there are.
import { Complex } from 'complex.js';
import type { Solution, SolveResult } from 'khovanskii';

export interface PackedResult extends Omit<SolveResult, 'solutions' | 'recording'> {
  readonly count: number;
  /** For each solution, the real and imaginary part of each coordinate in turn. */
  readonly points: Float64Array;
  /** One entry for each solution. True is 1. */
  readonly columns: Readonly<Record<Exclude<keyof Solution, 'point' | 'digits'>, Float64Array>>;
  /** By row, for the few solutions that doubles cannot tell apart. */
  readonly digits: ReadonlyMap<number, NonNullable<Solution['digits']>>;
}

export function packResult({ solutions, ...summary }: SolveResult): PackedResult {
  const width = 2 * summary.variables.length;
  const points = new Float64Array(width * solutions.length);
  for (const [row, { point }] of solutions.entries()) {
    points.set(
      point.flatMap(({ re, im }) => [re, im]),
      row * width,
    );
  }
  const column = (field: keyof PackedResult['columns']): Float64Array =>
    Float64Array.from(solutions, (solution) => Number(solution[field] ?? 0));
  const columns = {
    real: column('real'),
    singular: column('singular'),
    multiplicity: column('multiplicity'),
    residual: column('residual'),
    condition: column('condition'),
    certified: column('certified'),
    sensitive: column('sensitive'),
  };
  const digits = new Map(
    solutions.flatMap((solution, row) => (solution.digits ? [[row, solution.digits] as const] : [])),
  );
  return { ...summary, count: solutions.length, points, columns, digits };
}

export function coordinateOf(
  { points, variables }: PackedResult,
  row: number,
  axis: number,
): [re: number, im: number] {
  const at = 2 * (row * variables.length + axis);
  return [points[at], points[at + 1]];
}

export function unpackResult(packed: PackedResult, rows: Uint32Array): SolveResult {
  const { count: _count, points: _points, columns, digits, ...summary } = packed;
  const solutions = Array.from(
    rows,
    (row): Solution => ({
      point: summary.variables.map((_, axis) => new Complex(...coordinateOf(packed, row, axis))),
      real: columns.real[row] === 1,
      singular: columns.singular[row] === 1,
      multiplicity: columns.multiplicity[row],
      residual: columns.residual[row],
      condition: columns.condition[row],
      certified: columns.certified[row] === 1,
      sensitive: columns.sensitive[row] === 1 || undefined,
      digits: digits.get(row),
    }),
  );
  return { ...summary, solutions };
}
