import { range } from '../vector.ts';
import type { Simplex } from './cayley.ts';

/** A root of unity in each coordinate, as shares of a turn, and how many of its powers are new. */
interface Generator {
  readonly order: number;
  readonly turns: readonly number[];
}

/**
 * The points x at which the monomials of a cell have given values, up to one factor for each support. In logarithms
 * that is a linear system, which the cell's adjugate solves (Huber and Sturmfels, Lemma 3.2, use a Hermite form).
 */
export class BinomialSystem {
  /** Both are times the determinant. Angles are in turns. */
  private readonly logModuli: Float64Array;
  private readonly angles: Float64Array;

  constructor(
    private readonly dimension: number,
    rank: number,
  ) {
    this.logModuli = new Float64Array(rank);
    this.angles = new Float64Array(rank);
  }

  /**
   * Writes one solution, as real and imaginary parts in turn. The others are its products with powers of the generators.
   * The values are listed by point, and only those of the cell's corners are read.
   */
  solve(cell: Simplex, logModuli: Float64Array, angles: Float64Array, parts: Float64Array): Generator[] {
    const { determinant } = cell;
    cell.interpolate(logModuli, this.logModuli);
    cell.interpolate(angles, this.angles);
    for (let axis = 0; axis < this.dimension; axis++) {
      const angle = (2 * Math.PI * this.angles[axis]) / determinant;
      const modulus = Math.exp(this.logModuli[axis] / determinant);
      parts[2 * axis] = modulus * Math.cos(angle);
      parts[2 * axis + 1] = modulus * Math.sin(angle);
    }
    return determinant > 1 ? generatorsOf(cell, this.dimension) : [];
  }
}

/** A whole turn at a corner moves the solution by a row of the adjugate. This is the rows' echelon form, modulo the determinant. */
function generatorsOf({ adjugate, corners, determinant }: Simplex, dimension: number): Generator[] {
  const reduced = (entry: number): number => entry - determinant * Math.floor(entry / determinant);
  const axes = range(dimension);
  const rows = range(corners.length).map((corner) =>
    axes.map((axis) => reduced(adjugate[corner * corners.length + axis])),
  );
  const generators: Generator[] = [];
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
    if (order > 1) generators.push({ order, turns: step.map((entry) => entry / determinant) });
    count *= order;
  }
  return generators;
}
