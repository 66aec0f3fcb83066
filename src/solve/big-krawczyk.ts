// The test of krawczyk.ts at any precision. Bounds are binary logarithms, each rounded upward by `logSum`.
import { BigComplex, logSum, ROUNDING_BITS } from '../../host/polynomial/big-complex.ts';
import { range, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { BigEvaluator } from '../program/big.ts';
import { compileSystem } from '../program/compile.ts';
import { BigElimination } from '../tracker/mp/elimination.ts';
import { zeroVector } from '../tracker/mp/null-space.ts';
import { type BigPoint, weightsOf } from '../tracker/points.ts';
import { bitsToHold } from './examiner.ts';

const NOTHING = Number.NEGATIVE_INFINITY;
/** The discs may be wider than the errors that are claimed, by 2 bits at first and so many times more. */
const INFLATIONS = 4;

/** Encloses the values of polynomials, and their zeros. A box is a point whose errors are proved. */
export class BigProver {
  private readonly evaluator: BigEvaluator;

  constructor(polynomials: readonly TypedPolynomial[], scales: Vector) {
    this.evaluator = new BigEvaluator(compileSystem(polynomials, scales));
  }

  /** For each polynomial, whether it is proved to vanish nowhere in the box. */
  nonzeroIn(box: BigPoint): boolean[] {
    const values = this.evaluator.valuesAt(box.coordinates, bitsToHold(box));
    return this.evaluator.valueRadii(box.errors).map((radius, row) => values[row].size > radius + 1);
  }

  /** A box about the point with exactly one zero of a square system, whose condition is about 2^lostBits. */
  isolate(centre: BigPoint, lostBits: number): BigPoint | undefined {
    const { evaluator } = this;
    const { coordinates } = centre;
    const n = coordinates.length;
    const axes = range(n);
    const bits = bitsToHold(centre) + Math.ceil(lostBits);
    const rows = evaluator.rowsAt(coordinates, BigComplex.ZERO, bits);
    const residuals = evaluator.valueRadii().map((radius, row) => logSum(radius, rows[row][n].size));
    const weights = weightsOf(coordinates);
    const jacobian = BigElimination.of(rows, weights, bits);
    if (!jacobian) return undefined;
    const columns = axes.map((row) => jacobian.solve(zeroVector(n).with(row, BigComplex.ONE)));
    const defects = axes.map((axis) =>
      axes.map(
        (column) =>
          axes.reduce(
            (sum, row) => sum.sub(columns[row][axis].mul(rows[row][column], bits), bits),
            axis === column ? BigComplex.ONE : BigComplex.ZERO,
          ).size,
      ),
    );
    // Of the products and sums in I - Y J, as a share of the sum of their terms.
    const rounding = ROUNDING_BITS + Math.log2(2 * n + 2) - bits;
    const sum = (terms: Vector): number => terms.reduce(logSum, NOTHING);
    let radii = centre.errors.map((error) => error + 2);
    for (let attempt = 0; attempt < INFLATIONS; attempt++) {
      const spreads = evaluator.rowRadii(radii);
      const loads = residuals.map((residual, row) =>
        sum([
          residual,
          ...radii.map(
            (radius, axis) => radius + logSum(spreads[row][axis], rows[row][axis].size + rounding),
          ),
        ]),
      );
      const reached = axes.map((axis) =>
        sum([
          radii[axis] + rounding,
          ...axes.flatMap((k) => [columns[k][axis].size + loads[k], defects[axis][k] + radii[k]]),
        ]),
      );
      if (reached.every((reach, axis) => reach < radii[axis] - 2 ** -10)) {
        const isClose = radii.every((radius, axis) => radius < weights[axis] - 56);
        return isClose ? { coordinates, errors: radii } : undefined;
      }
      radii = reached.map((reach, axis) => Math.max(radii[axis], reach + 2));
    }
    return undefined;
  }
}
