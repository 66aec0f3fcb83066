import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { range } from '../../../host/vector.ts';

/** A basis of the vectors that the rows annihilate to within 2^tolerance, by full pivoting. The rows are overwritten. */
export function nullSpace(
  rows: BigComplex[][],
  width: number,
  tolerance: number,
  bits: number,
  mostRank = rows.length,
): BigComplex[][] {
  const pivots: number[] = [];
  for (let top = 0; top < Math.min(mostRank, rows.length); top++) {
    let [largest, pivotRow, pivot] = [tolerance, -1, -1];
    for (let row = top; row < rows.length; row++) {
      for (let column = 0; column < width; column++) {
        if (rows[row][column].size > largest)
          [largest, pivotRow, pivot] = [rows[row][column].size, row, column];
      }
    }
    if (pivot < 0) break;
    const inverse = rows[pivotRow][pivot].inverse(bits);
    const unit = rows[pivotRow].map((entry) =>
      entry.size > tolerance ? entry.mul(inverse, bits) : BigComplex.ZERO,
    );
    rows[pivotRow] = rows[top];
    rows[top] = unit;
    for (const row of rows) {
      if (row === unit) continue;
      // Noise is dropped, which keeps the rows sparse.
      if (row[pivot].size > tolerance) addMultiple(row, unit, row[pivot].neg(), bits);
      row[pivot] = BigComplex.ZERO;
    }
    pivots.push(pivot);
  }
  return range(width)
    .filter((free) => !pivots.includes(free))
    .map((free) => {
      const vector = zeroVector(width).with(free, BigComplex.ONE);
      for (const [row, pivot] of pivots.entries()) vector[pivot] = rows[row][free].neg();
      return vector;
    });
}

export function zeroVector(length: number): BigComplex[] {
  return new Array<BigComplex>(length).fill(BigComplex.ZERO);
}

export function addMultiple(
  target: BigComplex[],
  source: readonly BigComplex[],
  factor: BigComplex,
  bits: number,
): void {
  for (let at = 0; at < source.length; at++) target[at] = target[at].add(source[at].mul(factor, bits), bits);
}
