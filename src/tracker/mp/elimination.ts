import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { largest, range, type Vector } from '../../../host/vector.ts';

/** A pivot is trusted if it is so many bits above what the residuals before it could add to it. */
const TRUST_BITS = 10;

/** Gaussian elimination at any precision. Pivoting is complete, so the pivots fall as the singular values do. */
export class BigElimination {
  private constructor(
    /** The multipliers below the diagonal, the inverses of the pivots on it, and U above. */
    private readonly factors: readonly (readonly BigComplex[])[],
    /** The equation and the unknown of each pivot. */
    private readonly rows: Vector,
    private readonly columns: Vector,
    /** The size of each equation and unknown, as binary logarithms. */
    private readonly scales: Vector,
    private readonly weights: Vector,
    private readonly isOdd: boolean,
    private readonly bits: number,
  ) {}

  /** The matrix is the first columns of `given`, and unknown j has the size 2^(weights[j]). Undefined if it is singular. */
  static of(
    given: readonly (readonly BigComplex[])[],
    weights: Vector,
    bits: number,
  ): BigElimination | undefined {
    const n = weights.length;
    const factors = given.map((row) => row.slice(0, n));
    const scales = factors.map((row) => largest(row.map((entry, column) => entry.size + weights[column])));
    const [rows, columns] = [range(n), range(n)];
    let swaps = 0;
    for (let top = 0; top < n; top++) {
      let [bestRow, bestColumn, highest] = [-1, -1, Number.NEGATIVE_INFINITY];
      for (let row = top; row < n; row++) {
        for (let column = top; column < n; column++) {
          const height = factors[row][column].size + weights[columns[column]] - scales[rows[row]];
          if (height > highest) [bestRow, bestColumn, highest] = [row, column, height];
        }
      }
      if (bestRow < 0) return undefined;
      swaps += Number(bestRow !== top) + Number(bestColumn !== top);
      swap(factors, top, bestRow);
      swap(rows, top, bestRow);
      swap(columns, top, bestColumn);
      for (const row of factors) swap(row, top, bestColumn);
      const pivotRow = factors[top];
      pivotRow[top] = pivotRow[top].inverse(bits);
      for (let row = top + 1; row < n; row++) {
        const entries = factors[row];
        if (entries[top].isZero()) continue;
        entries[top] = entries[top].mul(pivotRow[top], bits);
        for (let at = top + 1; at < n; at++)
          entries[at] = entries[at].sub(entries[top].mul(pivotRow[at], bits), bits);
      }
    }
    return new BigElimination(factors, rows, columns, scales, weights, swaps % 2 === 1, bits);
  }

  /** To about the precision of doubles. */
  get determinant(): BigComplex {
    const inverse = this.factors.reduce((product, row, at) => product.mul(row[at], 64), BigComplex.ONE);
    return (this.isOdd ? inverse.neg() : inverse).inverse(64);
  }

  /** The sizes of the pivots, with each equation and unknown scaled to 1. */
  get pivots(): number[] {
    return this.factors.map(
      (row, at) => this.weights[this.columns[at]] - row[at].size - this.scales[this.rows[at]],
    );
  }

  solve(rightSide: readonly BigComplex[]): BigComplex[] {
    return this.backward(this.forward(rightSide), rightSide.length);
  }

  /**
   * Newton's step in the directions that can be trusted. Where the equations almost have a curve of solutions, a path runs
   * along a narrow valley. Off its floor the small pivots are wrong, so their unknowns wait until the others have settled.
   * `expected` holds the `pivots` at a point nearby on the floor.
   */
  trustedStep(residuals: readonly BigComplex[], expected: Vector = []): { step: BigComplex[]; rank: number } {
    const { rows, scales, pivots } = this;
    const reduced = this.forward(residuals);
    let [rank, unsettled] = [0, Number.NEGATIVE_INFINITY];
    for (; rank < reduced.length; rank++) {
      const pivot = Math.min(pivots[rank], expected[rank] ?? 0);
      if (pivot < -TRUST_BITS && pivot < unsettled + TRUST_BITS) break;
      unsettled = Math.max(unsettled, reduced[rank].size - scales[rows[rank]]);
    }
    return { step: this.backward(reduced, rank), rank };
  }

  /** About how far each unknown moves when each equation changes by so much. Both are binary logarithms. */
  sensitivity(changes: Vector): number[] {
    return this.solve(changes.map((size, row) => BigComplex.polar(size, (row + 1) ** 2))).map(
      ({ size }) => size,
    );
  }

  private forward(rightSide: readonly BigComplex[]): BigComplex[] {
    const { factors, bits } = this;
    const reduced = this.rows.map((row) => rightSide[row]);
    for (let row = 1; row < reduced.length; row++)
      for (let at = 0; at < row; at++)
        reduced[row] = reduced[row].sub(factors[row][at].mul(reduced[at], bits), bits);
    return reduced;
  }

  /** The unknowns of the pivots from `rank` on are left at zero. */
  private backward(reduced: readonly BigComplex[], rank: number): BigComplex[] {
    const { factors, columns, bits } = this;
    const solution = reduced.map(() => BigComplex.ZERO);
    for (let row = rank - 1; row >= 0; row--) {
      let rest = reduced[row];
      for (let at = row + 1; at < rank; at++)
        rest = rest.sub(factors[row][at].mul(solution[columns[at]], bits), bits);
      solution[columns[row]] = rest.mul(factors[row][row], bits);
    }
    return solution;
  }
}

function swap<T>(list: T[], first: number, second: number): void {
  const kept = list[first];
  list[first] = list[second];
  list[second] = kept;
}
