import { DoubleDoubleEvaluator } from '../../program/double-double.ts';
import type { Instance } from '../../program/program.ts';
import { TermSizes } from '../../program/term-sizes.ts';
import type { Root } from '../ends.ts';
import { modulusAt, type Point, sizeAt } from '../points.ts';
import { ROUNDOFF } from '../roundoff.ts';
import { largestShare } from './residual.ts';

type Estimate = Pick<Root, 'point' | 'low' | 'accuracy'>;

/** As shares of a coordinate: the least error that it has, and one whose effect doubles can see to ten digits. */
const [LEAST_SHARE, VISIBLE_SHARE] = [100 * ROUNDOFF.doubleDouble, 1e-6];
/** What rounding may leave of the terms of a long polynomial. */
const VALUE_NOISE = 1e4 * ROUNDOFF.doubleDouble;

/** Decides whether polynomials vanish at a point that is known only so well. */
export class VanishingTest {
  private readonly evaluator: DoubleDoubleEvaluator;
  private readonly termSizes: TermSizes;
  private readonly values: Float64Array;
  private readonly moduli: Float64Array;

  constructor(polynomials: Instance) {
    this.evaluator = new DoubleDoubleEvaluator(polynomials);
    this.termSizes = new TermSizes(polynomials);
    this.moduli = new Float64Array(polynomials.program.unknownCount);
    this.values = new Float64Array(2 * polynomials.program.equationCount);
  }

  setRates(rates: ArrayLike<number>): void {
    this.evaluator.setRates(rates);
    this.termSizes.setRates(rates);
  }

  /** For each polynomial, whether the point's error could account for its value. */
  vanishing(estimate: Estimate): boolean[] {
    return this.excesses(estimate).map((excess) => excess <= 1);
  }

  /** Each value, divided by what the point's error could account for. Not a number if doubles cannot hold them. */
  excesses({ point, low, accuracy }: Estimate): number[] {
    this.evaluator.valuesAt(point, low, this.values);
    const moduli = accuracy.map((_, index) => modulusAt(point, index));
    // The errors are magnified until doubles can see them. Sizes are convex, so that gives a bound from above.
    const worst = accuracy.reduce(
      (most, error, index) => (moduli[index] > error ? Math.max(most, error / moduli[index]) : most),
      LEAST_SHARE,
    );
    const magnifier = Math.max(1, VISIBLE_SHARE / worst);
    const sizes = this.termSizes.at(moduli).slice();
    const grown = this.termSizes.at(moduli.map((modulus, index) => modulus + magnifier * accuracy[index]));
    return Array.from(sizes, (size, row) => {
      const error = (2 * (grown[row] - size)) / magnifier + VALUE_NOISE * size;
      return Number.isFinite(error) ? sizeAt(this.values, row) / (error + Number.MIN_VALUE) : Number.NaN;
    });
  }

  residual(point: Point): number {
    this.evaluator.valuesAt(point, undefined, this.values);
    return largestShare(this.values, this.termSizes, point, this.moduli);
  }
}
