// Krawczyk's test in complex discs, after Breiding, Rose and Timme, "Certifying zeros of polynomial systems using
// interval arithmetic". If x - Y F(x) maps the discs into themselves and contracts, they hold exactly one zero of F,
// and it is regular. Y may be any matrix, so only the bounds need rigour.
import { range, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { compileSystem } from '../program/compile.ts';
import { DoubleDoubleEvaluator } from '../program/double-double.ts';
import { Enclosure, modulusBound, TINY, UPWARD } from '../program/enclosure.ts';
import { LinearSolver } from '../tracker/cpu/linear.ts';
import { addMultiple, type Point, sizeAt } from '../tracker/points.ts';

/** A disc about each coordinate of point + low. */
export interface Box {
  readonly point: Point;
  readonly low: Point;
  readonly radii: Float64Array;
}

const ROUNDING = 2 ** -52;
const INFLATIONS = 4;
/** A box may be so many times the estimated error, plus what its own bounds add near the end of the range of doubles. */
const [ESTIMATE_MARGIN, UNDERFLOW] = [1e3, 1e-280];

/** Encloses the values of polynomials, and their zeros. */
export class Prover {
  private readonly n: number;
  private readonly evaluator: DoubleDoubleEvaluator;
  private readonly enclosure: Enclosure;
  private readonly solver: LinearSolver;

  constructor(
    private readonly polynomials: readonly TypedPolynomial[],
    scales: Vector,
  ) {
    const instance = compileSystem(polynomials, scales);
    this.n = scales.length;
    this.evaluator = new DoubleDoubleEvaluator(instance);
    this.enclosure = new Enclosure(instance);
    this.solver = new LinearSolver(this.n, 2);
  }

  /** For each polynomial, whether it is proved to vanish nowhere in the box. */
  nonzeroIn({ point, low, radii }: Box): boolean[] {
    this.evaluator.evaluate(point, 0, low);
    const errors = this.enclosure.outputRadii(point, radii);
    return this.polynomials.map(
      (_, row) => sizeAt(this.evaluator.rows, this.valueCell(row)) / 2 > errors[this.valueCell(row)],
    );
  }

  /** A box with exactly one zero of a square system, whose centre is the given point to within `accuracy`. */
  isolate({ point, low }: Omit<Box, 'radii'>, accuracy: Float64Array): Box | undefined {
    const inverse = this.inverseAt(point, low);
    const errors = this.enclosure.outputRadii(point, new Float64Array(this.n));
    const residuals = range(this.n).map(
      (row) => this.boundAt(this.valueCell(row)) + errors[this.valueCell(row)],
    );
    const radii = this.contract(point, inverse, residuals);
    const isClose = radii?.every(
      (radius, axis) =>
        radius <= ESTIMATE_MARGIN * accuracy[axis] + ROUNDING * sizeAt(point, axis) + UNDERFLOW,
    );
    return radii && isClose ? { point, low, radii } : undefined;
  }

  private valueCell(row: number): number {
    return row * (this.n + 2) + this.n;
  }

  private boundAt(cell: number): number {
    return modulusBound(this.evaluator.rows[2 * cell], this.evaluator.rows[2 * cell + 1]);
  }

  /** Its columns. */
  private inverseAt(point: Point, low: Point): Point[] {
    this.evaluator.evaluate(point, 0, low);
    const largest = Math.max(...range(this.n).map((axis) => sizeAt(point, axis))) || 1;
    this.solver.weights.set(range(this.n).map((axis) => sizeAt(point, axis) || largest));
    this.solver.factor(this.evaluator.rows);
    return range(this.n).map((row) => {
      this.solver.rightSide.fill(0)[2 * row] = 1;
      return this.solver.solve().slice();
    });
  }

  /** Radii r with |Y| |F| + (|I - Y J| + |Y| (spread of J over the discs)) r < r. The evaluator must hold J. */
  private contract(point: Point, inverse: readonly Point[], residuals: Vector): Float64Array | undefined {
    const { n } = this;
    const { rows } = this.evaluator;
    // Sums of at most n + 2 terms that are not negative; the factor makes up for their rounding.
    const upward = UPWARD ** (n + 2);
    const sizes = inverse.map((column) =>
      range(n).map((axis) => modulusBound(column[2 * axis], column[2 * axis + 1])),
    );
    const defects = range(n).map((column) => {
      const defect = new Float64Array(2 * n);
      defect[2 * column] = -1;
      for (let row = 0, at = 2 * column; row < n; row++, at += 2 * (n + 2))
        addMultiple(defect, inverse[row], rows[at], rows[at + 1]);
      return range(n).map(
        (axis) =>
          modulusBound(defect[2 * axis], defect[2 * axis + 1]) +
          (axis === column ? 4 * (n + 2) * ROUNDING : 0) +
          TINY,
      );
    });
    const image = (radii: Float64Array): Float64Array => {
      const spreads = this.enclosure.outputRadii(point, radii);
      const loads = residuals.map((residual, row) =>
        // The last term is the rounding of J to doubles, and of the products in I - Y J.
        radii.reduce(
          (sum, radius, axis) =>
            sum +
            radius *
              (spreads[row * (n + 2) + axis] + 4 * (n + 2) * ROUNDING * this.boundAt(row * (n + 2) + axis)),
          residual,
        ),
      );
      return radii.map(
        (_, axis) =>
          upward *
          range(n).reduce((sum, k) => sum + sizes[k][axis] * loads[k] + defects[k][axis] * radii[k], TINY),
      );
    };
    let radii = Float64Array.from(
      range(n),
      (axis) => 2 * range(n).reduce((sum, k) => sum + sizes[k][axis] * residuals[k], TINY),
    );
    for (let attempt = 0; attempt < INFLATIONS; attempt++) {
      const reached = image(radii);
      if (reached.every((reach, axis) => reach < radii[axis])) return radii;
      radii = reached.map((reach) => 2 * reach);
    }
    return undefined;
  }
}
