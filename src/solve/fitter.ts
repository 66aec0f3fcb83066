import { DoubleEvaluator } from '../program/double.ts';
import type { Instance } from '../program/program.ts';
import { TermSizes } from '../program/term-sizes.ts';
import { LinearSolver } from '../tracker/cpu/linear.ts';
import { copyOf, modulusAt, type Point, sizeAt, sizeOf } from '../tracker/points.ts';

export interface Fit {
  readonly point: Point;
  /** The largest value of an equation, as a share of the size of its terms. */
  readonly misfit: number;
  readonly condition: number;
}

const MOST_STEPS = 40;
/** As shares of the point: a step that ends the search, one that does once steps have ceased to shrink, and the distance of fits that are one. */
const [SETTLED, STALLED, SAME_FIT] = [1e-14, 1e-8, 1e-6];
/** A root of the square system that is further from meeting the equations than so many tolerances, and than the second, is a stranger. */
const [FAR_TOLERANCES, FAR] = [1e3, 1e-2];
/** An equation is measured as if no coordinate were below this share of the largest, so that x = 0 can be met nearly. */
const LEAST_SHARE = 1e-2;

/** A search that moves by this share of its start, and of 1, has left it. */
const REACH = 0.2;

function hasLeft(point: Point, start: Point): boolean {
  return !(sizeOf(point.map((part, at) => part - start[at])) <= REACH * Math.max(1, sizeOf(start)));
}

/** Least squares of the relative misfits, by Gauss and Newton's method. The last equations are constraints, and hold exactly. */
export class Fitter {
  private readonly evaluator: DoubleEvaluator;
  private readonly termSizes: TermSizes;
  private readonly solver: LinearSolver;
  private readonly matrix: Float64Array;
  private readonly n: number;
  private readonly fitted: number;

  constructor(
    equations: Instance,
    private readonly constraintCount: number,
    private readonly tolerance: number,
  ) {
    this.n = equations.program.unknownCount;
    this.fitted = equations.program.equationCount - constraintCount;
    this.evaluator = new DoubleEvaluator(equations);
    this.termSizes = new TermSizes(equations);
    const order = this.n + constraintCount;
    this.solver = new LinearSolver(order, 1);
    this.matrix = new Float64Array(2 * order * (order + 1));
  }

  setRates(rates: Float64Array): void {
    this.evaluator.setRates(rates);
    this.termSizes.setRates(rates);
  }

  /** The distinct fits within the tolerance that these points lead to, and how many points came near one without settling. */
  fitsFrom(starts: Iterable<Point>): { fits: Fit[]; unsettled: number } {
    const fits: Fit[] = [];
    let unsettled = 0;
    for (const start of starts) {
      const point = copyOf(start);
      if (!(this.misfitAt(point) <= Math.max(FAR, FAR_TOLERANCES * this.tolerance))) continue;
      const condition = this.settle(point, start);
      // Far out, terms grow until any misfit is a small share of them. A true fit has a root of its own close by.
      if (hasLeft(point, start)) continue;
      const misfit = this.misfitAt(point);
      if (!(misfit <= this.tolerance)) continue;
      const isKnown = fits.some(
        (fit) => sizeOf(fit.point.map((part, at) => part - point[at])) <= SAME_FIT * sizeOf(point),
      );
      if (condition === undefined) unsettled++;
      else if (!isKnown) fits.push({ point, misfit, condition });
    }
    return { fits, unsettled };
  }

  /** Moves the point to the fit, and returns its condition. */
  private settle(point: Point, start: Point): number | undefined {
    for (let step = 0, last = Number.POSITIVE_INFINITY; step < MOST_STEPS && !hasLeft(point, start); step++) {
      this.factorAt(point);
      const move = this.solver.solveColumn(0).subarray(0, point.length);
      for (let part = 0; part < point.length; part++) point[part] -= move[part];
      const share = sizeOf(move) / (sizeOf(point) + Number.MIN_VALUE);
      if (share <= SETTLED || (share <= STALLED && share >= last)) {
        const noise = 100 * Math.max(SETTLED, share) * sizeOf(point);
        for (let part = 0; part < point.length; part++) if (Math.abs(point[part]) <= noise) point[part] = 0;
        const [changes, moves] = [0, 1].map(() => new Float64Array(this.n + this.constraintCount));
        this.solver.sensitivity(changes.fill(1 / (sizeOf(point) || 1), 0, this.n), moves);
        return Math.max(1, Math.sqrt(Math.max(...moves.subarray(0, this.n)) / (sizeOf(point) || 1)));
      }
      last = share;
    }
    return undefined;
  }

  /** The normal equations, bordered by the constraints. */
  private factorAt(point: Point): void {
    const { n, fitted, matrix, constraintCount } = this;
    const { rows } = this.evaluator;
    const [width, order] = [2 * (n + 2), n + constraintCount];
    const sizes = this.evaluateAt(point);
    const place = (row: number, column: number): number =>
      2 * (row * (order + 1) + (column === n ? order : column));
    matrix.fill(0);
    for (let row = 0; row < fitted; row++) {
      const weight = sizes[row] ** -2;
      for (let j = 0; j < n; j++) {
        const [re, im] = [weight * rows[row * width + 2 * j], weight * rows[row * width + 2 * j + 1]];
        for (let k = 0, at = row * width; k <= n; k++, at += 2) {
          matrix[place(j, k)] += re * rows[at] + im * rows[at + 1];
          matrix[place(j, k) + 1] += re * rows[at + 1] - im * rows[at];
        }
      }
    }
    for (let own = 0; own < constraintCount; own++) {
      for (let k = 0, at = (fitted + own) * width; k <= n; k++, at += 2) {
        matrix.set(rows.subarray(at, at + 2), place(n + own, k));
        if (k < n) matrix.set([rows[at], -rows[at + 1]], 2 * (k * (order + 1) + n + own));
      }
    }
    this.solver.factor(matrix);
  }

  private misfitAt(point: Point): number {
    const sizes = this.evaluateAt(point);
    return sizes.reduce(
      (worst, size, row) => Math.max(worst, sizeAt(this.evaluator.rows, row * (this.n + 2) + this.n) / size),
      0,
    );
  }

  /** Returns the size of each equation's terms. */
  private evaluateAt(point: Point): Float64Array {
    this.evaluator.evaluate(point, 0);
    const least = LEAST_SHARE * (sizeOf(point) || 1);
    return this.termSizes.at(
      new Float64Array(this.n).map((_, axis) => Math.max(least, modulusAt(point, axis))),
    );
  }
}
