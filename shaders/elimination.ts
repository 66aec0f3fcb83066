import { range } from '../host/vector.ts';
import { wgsl } from './template.ts';

/** Wider panels have more entries to pivot, and narrower ones store each entry more often. Measured on llvmpipe. */
const PANEL = 3;

/** Statements that set the `total` by which a row is measured: that of its derivatives, or of its last entry. */
const MEASURES = {
  derivatives: wgsl`
    @unroll for (var column = 0u; column < N; column++) {
      total += size(m[row][column]) * weights[column];
    }`,
  last: 'total += size(m[row][N + 1u]);',
};

export type RowMeasure = keyof typeof MEASURES;

/**
 * Statements that solve the rows of `m` for its last two columns, in place, by Crout's method in panels,
 * with partial pivoting. Of more rows than N, those count that give the pivots.
 * Once the loops are written out every index is a constant, so all lanes run the same instructions and the matrix needs
 * no memory. Rows never change places, which would move each entry many times. The best row is added to the pivot's instead.
 */
export function elimination(n: number, rowCount = n, measure: RowMeasure = 'derivatives'): string {
  return wgsl`
  var scales: array<f32, ${rowCount}>;
  @unroll for (var row = 0u; row < ${rowCount}u; row++) {
    var total = 1e-30;
    ${MEASURES[measure]}
    scales[row] = 1.0 / total;
  }

${range(Math.ceil(n / PANEL))
  .map((k) => panel(k * PANEL, Math.min(n, (k + 1) * PANEL), rowCount))
  .join('\n')}

  @unroll for (var done = 0u; done < N; done++) {
    @unroll for (var later = N - done; later < N; later++) {
      m[N - 1u - done][N] = lessProduct(m[N - 1u - done][N], m[N - 1u - done][later], m[later][N]);
      m[N - 1u - done][N + 1u] = lessProduct(m[N - 1u - done][N + 1u], m[N - 1u - done][later], m[later][N + 1u]);
    }
  }`;
}

/** Some steps of the elimination, and then their effect on the rest of the matrix. */
function panel(from: number, below: number, rowCount: number): string {
  return wgsl`
  @unroll for (var step = ${from}u; step < ${below}u; step++) {
    @unroll for (var row = step; row < ${rowCount}u; row++) {
      var sum = m[row][step];
      @unroll for (var earlier = ${from}u; earlier < step; earlier++) {
        sum = lessProduct(sum, m[row][earlier], m[earlier][step]);
      }
      m[row][step] = sum;
    }

    // The last row that does not lose is the best. It is added only if its entry is twice the pivot, so that they cannot cancel.
    var loses: array<bool, ${rowCount}>;
    var largest = 2.0 * size(m[step][step]) * scales[step];
    var share = 0.0;
    @unroll for (var row = step + 1u; row < ${rowCount}u; row++) {
      let own = size(m[row][step]) * scales[row];
      loses[row] = own <= largest;
      largest = select(own, largest, loses[row]);
      share = select(scales[row], share, loses[row]);
    }
    @unroll for (var column = ${from}u; column < N + 2u; column++) {
      var best = vec2f();
      @unroll for (var row = step + 1u; row < ${rowCount}u; row++) {
        best = select(m[row][column], best, loses[row]);
      }
      m[step][column] = m[step][column] * scales[step] + best * share;
    }

    let inverse = reciprocal(m[step][step]);
    @unroll for (var column = step + 1u; column < N + 2u; column++) {
      var sum = m[step][column];
      @unroll for (var earlier = ${from}u; earlier < step; earlier++) {
        sum = lessProduct(sum, m[step][earlier], m[earlier][column]);
      }
      m[step][column] = times(sum, inverse);
    }
  }

  @unroll for (var row = ${below}u; row < ${rowCount}u; row++) {
    @unroll for (var column = ${below}u; column < N + 2u; column++) {
      var sum = m[row][column];
      @unroll for (var earlier = ${from}u; earlier < ${below}u; earlier++) {
        sum = lessProduct(sum, m[row][earlier], m[earlier][column]);
      }
      m[row][column] = sum;
    }
  }`;
}
