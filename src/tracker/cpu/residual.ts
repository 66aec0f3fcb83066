import { DoubleEvaluator } from '../../program/double.ts';
import type { Instance } from '../../program/program.ts';
import { TermSizes } from '../../program/term-sizes.ts';
import { modulusAt, type Point, sizeAt } from '../points.ts';

/** As `VanishingTest.residual`, in doubles: several times as fast, and blind below 1e-16. */
export class QuickResidual {
  private readonly evaluator: DoubleEvaluator;
  private readonly termSizes: TermSizes;
  private readonly values: Float64Array;
  private readonly moduli: Float64Array;

  constructor(polynomials: Instance) {
    this.evaluator = new DoubleEvaluator(polynomials);
    this.termSizes = new TermSizes(polynomials);
    this.moduli = new Float64Array(polynomials.program.unknownCount);
    this.values = new Float64Array(2 * polynomials.program.equationCount);
  }

  at(point: Point, rates: ArrayLike<number>): number {
    const { evaluator, values, moduli } = this;
    evaluator.setRates(rates);
    this.termSizes.setRates(rates);
    evaluator.evaluate(point, 0);
    for (let part = 0; part < values.length; part++)
      values[part] = evaluator.rows[2 * ((part >> 1) * (moduli.length + 2) + moduli.length) + (part & 1)];
    return largestShare(values, this.termSizes, point, moduli);
  }
}

/** The largest value, each as a share of the size of its terms. `moduli` is room to work in. */
export function largestShare(
  values: Float64Array,
  termSizes: TermSizes,
  point: Point,
  moduli: Float64Array,
): number {
  for (let index = 0; index < moduli.length; index++) moduli[index] = modulusAt(point, index);
  const sizes = termSizes.at(moduli);
  let most = 0;
  for (let row = 0; row < sizes.length; row++) most = Math.max(most, sizeAt(values, row) / sizes[row] || 0);
  return most;
}
