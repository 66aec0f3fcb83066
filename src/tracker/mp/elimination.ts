import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { range, type Vector } from '../../../host/vector.ts';

/** Gaussian elimination at any precision, with the pivots of `LinearSolver`. */
export class BigElimination {
  private constructor(
    /** The multipliers below the diagonal, the inverses of the pivots on it, and U above. */
    private readonly factors: readonly (readonly BigComplex[])[],
    private readonly order: Vector,
    private readonly bits: number,
  ) {}

  /** The matrix is the first columns of the rows, and unknown j has the size 2^(weights[j]). Undefined if it is singular. */
  static of(
    rows: readonly (readonly BigComplex[])[],
    weights: Vector,
    bits: number,
  ): BigElimination | undefined {
    const n = weights.length;
    const factors = rows.map((row) => row.slice(0, n));
    const scales = factors.map((row) =>
      Math.max(...row.map((entry, column) => entry.size + weights[column])),
    );
    const order = range(n);
    for (let column = 0; column < n; column++) {
      let [best, highest] = [-1, Number.NEGATIVE_INFINITY];
      for (let row = column; row < n; row++) {
        const height = factors[row][column].size - scales[order[row]];
        if (height > highest) [best, highest] = [row, height];
      }
      if (best < 0) return undefined;
      [factors[column], factors[best]] = [factors[best], factors[column]];
      [order[column], order[best]] = [order[best], order[column]];
      const pivotRow = factors[column];
      pivotRow[column] = pivotRow[column].inverse(bits);
      for (let row = column + 1; row < n; row++) {
        const entries = factors[row];
        if (entries[column].isZero()) continue;
        entries[column] = entries[column].mul(pivotRow[column], bits);
        for (let at = column + 1; at < n; at++)
          entries[at] = entries[at].sub(entries[column].mul(pivotRow[at], bits), bits);
      }
    }
    return new BigElimination(factors, order, bits);
  }

  /** The binary logarithm of the determinant's modulus. */
  get determinantSize(): number {
    return this.factors.reduce((size, row, index) => size - row[index].size, 0);
  }

  solve(rightSide: readonly BigComplex[]): BigComplex[] {
    const { factors, bits } = this;
    const n = factors.length;
    const solution = this.order.map((row) => rightSide[row]);
    for (let row = 1; row < n; row++)
      for (let at = 0; at < row; at++)
        solution[row] = solution[row].sub(factors[row][at].mul(solution[at], bits), bits);
    for (let row = n - 1; row >= 0; row--) {
      for (let at = row + 1; at < n; at++)
        solution[row] = solution[row].sub(factors[row][at].mul(solution[at], bits), bits);
      solution[row] = solution[row].mul(factors[row][row], bits);
    }
    return solution;
  }

  /** About how far each unknown moves when each equation changes by so much. Both are binary logarithms. */
  sensitivity(changes: Vector): number[] {
    return this.solve(changes.map((size, row) => BigComplex.polar(size, (row + 1) ** 2))).map(
      ({ size }) => size,
    );
  }
}
