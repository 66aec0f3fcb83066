import { range } from '../vector.ts';
import type { Simplex } from './cayley.ts';

/** A root of unity in each coordinate, as multiples of a turn over the determinant, and how many of its powers are new. */
interface Branching {
  readonly step: readonly number[];
  readonly order: number;
}

/**
 * The points x at which the monomials of a cell have given values, up to one factor for each support. In logarithms
 * that is a linear system, which the cell's adjugate solves (Huber and Sturmfels, Lemma 3.2, use a Hermite form).
 */
export class BinomialSystem {
  /** Both are times the determinant. Angles are in turns. */
  private readonly logModuli: Float64Array;
  private readonly angles: Float64Array;
  private branchings: Branching[] = [];
  private determinant = 1;

  constructor(
    private readonly dimension: number,
    rank: number,
  ) {
    this.logModuli = new Float64Array(rank);
    this.angles = new Float64Array(rank);
  }

  /** The values are listed by point, and only those of the cell's corners are read. */
  set(cell: Simplex, logModuli: Float64Array, angles: Float64Array): void {
    cell.interpolate(logModuli, this.logModuli);
    cell.interpolate(angles, this.angles);
    this.determinant = cell.determinant;
    this.branchings = cell.determinant > 1 ? branchingsOf(cell, this.dimension) : [];
  }

  /** Writes real and imaginary parts in turn. There is one solution for each index below the cell's determinant. */
  solution(index: number, parts: Float64Array): void {
    const { determinant } = this;
    for (let axis = 0; axis < this.dimension; axis++) {
      let [rest, branch] = [index, 0];
      for (const { step, order } of this.branchings) {
        branch = (branch + (rest % order) * step[axis]) % determinant;
        rest = Math.floor(rest / order);
      }
      const angle = (2 * Math.PI * (this.angles[axis] + branch)) / determinant;
      const modulus = Math.exp(this.logModuli[axis] / determinant);
      parts[2 * axis] = modulus * Math.cos(angle);
      parts[2 * axis + 1] = modulus * Math.sin(angle);
    }
  }
}

/** A whole turn at a corner moves the solution by a row of the adjugate. This is the rows' echelon form, modulo the determinant. */
function branchingsOf({ adjugate, corners, determinant }: Simplex, dimension: number): Branching[] {
  const reduced = (entry: number): number => entry - determinant * Math.floor(entry / determinant);
  const axes = range(dimension);
  const rows = range(corners.length).map((corner) =>
    axes.map((axis) => reduced(adjugate[corner * corners.length + axis])),
  );
  const branchings: Branching[] = [];
  for (let axis = 0, count = 1; count < determinant; axis++) {
    let step = axes.map((other) => (other === axis ? determinant : 0));
    for (let row = 0; row < rows.length; row++) {
      while (rows[row][axis] !== 0) {
        const quotient = Math.floor(step[axis] / rows[row][axis]);
        for (let at = axis; at < dimension; at++) step[at] = reduced(step[at] - quotient * rows[row][at]);
        [step, rows[row]] = [rows[row], step];
      }
    }
    const order = determinant / step[axis];
    if (order > 1) branchings.push({ step, order });
    count *= order;
  }
  return branchings;
}
