import type { Evaluator } from '../../program/evaluator.ts';
import { type Point, sizeAt, sizeOf, weightedSize } from '../points.ts';
import { SMALL_SHARE } from '../roundoff.ts';
import { type Precision, STEP } from '../step-control.ts';
import { LinearSolver } from './linear.ts';

/** After a correction this small, the next would be lost in rounding. */
const POLISH = 2e-15;

/** Two Newton iterations that must contract, as in shaders/step.ts. */
export class Corrector {
  /** The derivative of the path by time, at the last point corrected. */
  readonly tangent: Point;
  /** What the last correction suggests that the step be multiplied by. */
  growth = 1;
  /** Below 1, steps are shorter and the test is stricter. */
  boldness = 1;
  /** Coordinates below this are measured absolutely. */
  floor: number;
  /** A correction this small is taken for rounding error. */
  noise: number;
  /** More corrections are made while they exceed this. */
  tolerance = Number.POSITIVE_INFINITY;
  iterations = 0;
  /** The size of the first correction of the last point, which is about the error of its prediction. */
  error = 0;
  /** Told of each point that is accepted. */
  onStep?: (time: number, point: Point) => void;
  /** It holds the Jacobian at the last point corrected. */
  readonly solver: LinearSolver;

  constructor(
    readonly evaluator: Evaluator,
    readonly precision: Precision,
    unknownCount: number,
  ) {
    this.solver = new LinearSolver(unknownCount, 2);
    this.tangent = new Float64Array(2 * unknownCount);
    this.floor = precision.floor;
    this.noise = precision.noise;
  }

  reset(boldness: number): void {
    this.boldness = boldness;
    // A path that passes a component on which some coordinates vanish is told from it only by their relative errors.
    this.floor = this.precision.floor * boldness ** 3;
    this.noise = this.precision.noise;
    this.tolerance = Number.POSITIVE_INFINITY;
  }

  /** Moves a point that was predicted from `origin` onto the path, and says whether it can be trusted. */
  correct(point: Point, origin: Point, time: number): boolean {
    const { solver, boldness, tangent, noise } = this;
    const { weights } = solver;
    for (let index = 0; index < weights.length; index++) {
      weights[index] = Math.max(sizeAt(point, index), sizeAt(origin, index)) + this.floor;
    }
    const first = this.iterate(point, time);
    this.error = first;
    this.growth = 0.25;
    if (!(first <= STEP.worstError * boldness)) return false;
    const second = first <= noise ? 0 : this.iterate(point, time);
    if (Number.isNaN(second)) return false;
    const contraction = Math.max(0, second - noise) / (first + noise);
    const excess = Math.max(contraction / STEP.contraction, first / STEP.error) / boldness;
    this.growth = Math.min(STEP.growth, Math.max(0.25, 1 / Math.sqrt(Math.sqrt(excess))));
    if (contraction > STEP.worstContraction * boldness || !this.settles(point, time, second)) {
      this.growth = Math.min(this.growth, 0.5);
      return false;
    }
    const solution = solver.solveColumn(1);
    for (let part = 0; part < tangent.length; part++) tangent[part] = -solution[part];
    if (!Number.isFinite(weightedSize(tangent, weights))) return false;
    this.onStep?.(time, point);
    return true;
  }

  /** A point near the path, brought onto it as closely as doubles allow. Undefined if Newton's method gives out before. */
  polished(start: Point, time: number): Point | undefined {
    const point = start.slice();
    const { weights } = this.solver;
    const unit = Math.min(1, sizeOf(point));
    for (let index = 0; index < weights.length; index++)
      weights[index] = sizeAt(point, index) + SMALL_SHARE * unit;
    for (let last: number = STEP.worstError; ; ) {
      const size = this.iterate(point, time);
      if (size <= POLISH) return point;
      if (!(size < STEP.worstContraction * last)) return undefined;
      last = size;
    }
  }

  private settles(point: Point, time: number, second: number): boolean {
    for (let last = second; last > Math.max(this.tolerance, this.noise); ) {
      const size = this.iterate(point, time);
      if (!(size < STEP.worstContraction * last + this.noise)) return false;
      last = size;
    }
    return true;
  }

  private iterate(point: Point, time: number): number {
    const { evaluator, solver } = this;
    this.iterations++;
    evaluator.evaluate(point, time);
    solver.factor(evaluator.rows);
    const correction = solver.solveColumn(0);
    for (let part = 0; part < point.length; part++) point[part] -= correction[part];
    return weightedSize(correction, solver.weights);
  }
}
