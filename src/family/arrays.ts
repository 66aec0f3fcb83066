import type { Warning } from '../solve/result.ts';
import { isWhole, type SolvedRows } from './solved-rows.ts';

/** The results of some consecutive rows. The solutions of row r of the block are those from `offsets[r]` up to `offsets[r + 1]`. */
export interface SolutionBlock {
  readonly variables: readonly string[];
  /** The number of its first row in the batch, from 1. */
  readonly firstRow: number;
  readonly rowCount: number;
  readonly offsets: Uint32Array;
  /** For each row, the paths that failed. If there are any, solutions may be missing. */
  readonly failed: Uint32Array;
  /** By their places in the block: the rows that could not be solved, and those that have warnings. */
  readonly errors: ReadonlyMap<number, string>;
  readonly warnings: ReadonlyMap<number, readonly Warning[]>;
  /** For each solution and unknown, the real and the imaginary part. */
  readonly points: Float64Array;
  readonly real: Uint8Array;
  readonly singular: Uint8Array;
  readonly certified: Uint8Array;
  readonly sensitive: Uint8Array;
  readonly multiplicity: Uint32Array;
  readonly residual: Float64Array;
  readonly condition: Float64Array;
}

export function asBlock(
  { own, columns }: SolvedRows,
  variables: readonly string[],
  firstRow: number,
): SolutionBlock {
  const rowCount = own.length;
  const width = 2 * variables.length;
  const offsets = new Uint32Array(rowCount + 1);
  for (let row = 0; row < rowCount; row++) {
    const [said, plain] = [own[row], columns.offsets[row + 1] - columns.offsets[row]];
    offsets[row + 1] =
      offsets[row] + (!said || !isWhole(said) ? plain : 'error' in said ? 0 : said.solutions.length);
  }
  const count = offsets[rowCount];
  const [real, singular, certified, sensitive] = [0, 1, 2, 3].map(() => new Uint8Array(count));
  const [points, residual, condition] = [width * count, count, count].map(
    (length) => new Float64Array(length),
  );
  const [failed, multiplicity] = [new Uint32Array(rowCount), new Uint32Array(count).fill(1)];
  const [errors, warnings] = [new Map<number, string>(), new Map<number, readonly Warning[]>()];
  for (let row = 0; row < rowCount; row++) {
    const said = own[row] ?? columns.common;
    if ('error' in said) {
      errors.set(row, said.error);
      continue;
    }
    failed[row] = said.paths.failed;
    if (said.warnings.length > 0) warnings.set(row, said.warnings);
    const outcome = isWhole(said) && said;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      if (outcome) {
        const solution = outcome.solutions[at - offsets[row]];
        for (let axis = 0; axis < variables.length; axis++) {
          points[width * at + 2 * axis] = solution.point[axis].re;
          points[width * at + 2 * axis + 1] = solution.point[axis].im;
        }
        real[at] = Number(solution.real);
        singular[at] = Number(solution.singular);
        certified[at] = Number(solution.certified);
        sensitive[at] = Number(solution.sensitive === true);
        multiplicity[at] = solution.multiplicity;
        residual[at] = solution.residual;
        condition[at] = solution.condition;
      } else {
        const from = columns.offsets[row] + at - offsets[row];
        for (let part = 0; part < width; part++)
          points[width * at + part] = columns.points[width * from + part];
        real[at] = columns.real[from];
        residual[at] = columns.residual[from];
        condition[at] = columns.condition[from];
      }
    }
  }
  return {
    variables,
    firstRow,
    rowCount,
    offsets,
    failed,
    errors,
    warnings,
    points,
    real,
    singular,
    certified,
    sensitive,
    multiplicity,
    residual,
    condition,
  };
}
