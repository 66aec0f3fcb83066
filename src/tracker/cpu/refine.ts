import { DoubleEvaluator } from '../../program/double.ts';
import { addExtended, DoubleDoubleEvaluator } from '../../program/double-double.ts';
import type { Instance } from '../../program/program.ts';
import { TermSizes } from '../../program/term-sizes.ts';
import { type RootCursor, rootCursor } from '../end-table.ts';
import type { Root } from '../ends.ts';
import { copyOf, distanceAt, modulusAt, type Point, sizeAt, sizeOf, weightedSize } from '../points.ts';
import { ROUNDOFF } from '../roundoff.ts';
import { LinearSolver } from './linear.ts';

const CAREFUL_ITERATIONS = 12;
/** Newton's method has converged when it moves a coordinate by less than these shares of it and of its sensitivity. */
const [SETTLED, SETTLED_NOISE] = [1e-13, 1e-26];
/** Likewise for the nudge that a regular root must come back from. */
const [NUDGE, NUDGE_NOISE] = [1e-14, 1e-25];
/** It must come back to this share of the nudge. Near a double root it would come back half way. */
const RETURN = 0.02;
/** The error of a root is taken to be so many times its miss, plus the noise of a long program. */
const [MISS_MARGIN, DOUBLE_DOUBLE_NOISE] = [30, 1_000 * ROUNDOFF.doubleDouble];
/** After a correction this small, the next would be lost in the rounding of doubles. */
const LAST_IN_DOUBLES = 1e-9;
/** Corrections toward a multiple root shrink by a half at best, and those toward a regular one must do better. */
const WORST_CONTRACTION = 0.3;
/** A coordinate that a correction has brought down to this share of itself is on its way to zero. */
const FADED = 1e-3;
/** Elimination leaks up to this share of a correction into a coordinate that is zero. After so many iterations that is all it can be. */
const [LEAK, LEAK_FROM] = [1e-12, 4];

/**
 * Newton's method on the target system, with residuals in double-double from the exact coefficients. A root counts
 * as regular if the method settles and one step brings a nudged point back. Near a multiple root or a curve of
 * solutions it does not.
 */
export class Refiner {
  private readonly size: number;
  private readonly double: DoubleEvaluator;
  private readonly extended: DoubleDoubleEvaluator;
  private readonly termSizes: TermSizes;
  private readonly solver: LinearSolver;
  private readonly weights: Float64Array;
  /** How far each coordinate moves when each equation changes by the size of its terms. */
  private readonly sensitivity: Float64Array;
  private readonly correction: Point;
  private readonly working: RootCursor;
  private readonly nudged: { point: Point; low: Point };

  constructor(target: Instance) {
    this.size = target.program.unknownCount;
    this.double = new DoubleEvaluator(target);
    this.extended = new DoubleDoubleEvaluator(target);
    this.termSizes = new TermSizes(target);
    this.solver = new LinearSolver(this.size, 2);
    this.weights = this.solver.weights;
    this.sensitivity = new Float64Array(this.size);
    [this.working, this.nudged] = [rootCursor(this.size), rootCursor(this.size)];
    this.correction = new Float64Array(2 * this.size);
  }

  setRates(rates: ArrayLike<number>): void {
    for (const part of [this.double, this.extended, this.termSizes]) part.setRates(rates);
  }

  /** The regular root that lies within `reach` of the estimate in each coordinate, if there is one. */
  refine(estimate: Point, reach: (index: number) => number): Root | undefined {
    const root = this.borrow(estimate, reach);
    return (
      root && { ...root, point: copyOf(root.point), low: copyOf(root.low), accuracy: copyOf(root.accuracy) }
    );
  }

  /** The same, until the next call overwrites it. */
  borrow(estimate: Point, reach: (index: number) => number): Root | undefined {
    const isNear = (root: Root | undefined): boolean =>
      root !== undefined &&
      this.weights.every((_, index) => distanceAt(root.point, estimate, index) <= reach(index));
    const quick = this.quickly(estimate);
    if (isNear(quick)) return quick;
    const careful = this.carefully(estimate);
    return isNear(careful) ? careful : undefined;
  }

  /** The working copy. Allocating typed arrays is slow enough to matter in a batch. */
  private startAt(estimate: Point): { point: Point; low: Point } {
    this.working.point.set(estimate);
    this.working.low.fill(0);
    return this.working;
  }

  /** For well-conditioned roots: the Jacobian is in doubles, and the last one serves the precise steps too. */
  private quickly(estimate: Point): Root | undefined {
    const { double, solver, correction, weights } = this;
    const { point, low } = this.startAt(estimate);
    for (let iteration = 0; iteration < 4; iteration++) {
      double.evaluate(point, 0);
      this.factor(double.rows, point);
      correction.set(solver.solveColumn(0));
      for (let part = 0; part < point.length; part++) point[part] -= correction[part];
      if (!(weightedSize(correction, weights) > LAST_IN_DOUBLES)) break;
    }
    this.stepWithSameJacobian(point, low);
    return this.hasSettled(point) ? this.confirm(point, low) : undefined;
  }

  private carefully(estimate: Point): Root | undefined {
    const { extended, solver, correction } = this;
    const { point, low } = this.startAt(estimate);
    let last = Number.POSITIVE_INFINITY;
    for (let iteration = 0; iteration < CAREFUL_ITERATIONS; iteration++) {
      extended.evaluate(point, 0, low);
      this.factor(extended.rows, point);
      correction.set(solver.solveColumn(0));
      this.apply(point, low);
      if (iteration >= LEAK_FROM) this.dropLeaks(point, low);
      if (this.hasSettled(point)) return this.confirm(point, low);
      if (!(sizeOf(correction) < WORST_CONTRACTION * last || sizeOf(correction) < SETTLED * sizeOf(point)))
        return undefined;
      last = sizeOf(correction);
      // Such a coordinate would never settle. If it is only small, the next step restores it.
      for (let index = 0; index < this.size; index++) {
        if (sizeAt(point, index) > FADED * sizeAt(correction, index)) continue;
        point.fill(0, 2 * index, 2 * index + 2);
        low.fill(0, 2 * index, 2 * index + 2);
      }
    }
    return undefined;
  }

  /** Where every term of an equation vanishes, no sensitivity allows for them. */
  private dropLeaks(point: Point, low: Point): void {
    const leak = LEAK * sizeOf(this.correction);
    for (let index = 0; index < this.size; index++) {
      if (sizeAt(point, index) > leak || sizeAt(this.correction, index) > leak) continue;
      for (const vector of [point, low, this.correction]) vector.fill(0, 2 * index, 2 * index + 2);
    }
    this.weigh(point);
  }

  private factor(rows: Float64Array, point: Point): void {
    this.weigh(point);
    this.solver.factor(rows);
  }

  private weigh(point: Point): void {
    const { weights, size } = this;
    let least = Number.POSITIVE_INFINITY;
    for (let index = 0; index < size; index++) {
      weights[index] = sizeAt(point, index);
      if (weights[index] > 0) least = Math.min(least, weights[index]);
    }
    for (let index = 0; index < size; index++) weights[index] ||= Number.isFinite(least) ? least : 1;
  }

  private stepWithSameJacobian(point: Point, low: Point): void {
    this.extended.valuesAt(point, low, this.solver.rightSide);
    this.correction.set(this.solver.solve());
    this.apply(point, low);
  }

  private apply(point: Point, low: Point): void {
    for (let part = 0; part < point.length; part++) addExtended(point, low, part, -this.correction[part]);
  }

  private hasSettled(point: Point): boolean {
    const { size, sensitivity, correction } = this;
    for (let index = 0; index < size; index++) sensitivity[index] = modulusAt(point, index);
    this.solver.sensitivity(this.termSizes.at(sensitivity), sensitivity);
    for (let index = 0; index < size; index++) {
      const bound = SETTLED * sizeAt(point, index) + SETTLED_NOISE * sensitivity[index];
      if (!(sizeAt(correction, index) <= bound && Number.isFinite(bound))) return false;
    }
    return true;
  }

  private confirm(point: Point, low: Point): Root | undefined {
    const { size, weights, sensitivity } = this;
    const nudge = (index: number): number => NUDGE * weights[index] + NUDGE_NOISE * sensitivity[index];
    const { point: moved, low: movedLow } = this.nudged;
    moved.set(point);
    movedLow.set(low);
    for (let part = 0; part < 2 * size; part++)
      addExtended(moved, movedLow, part, nudge(part >> 1) * this.solver.phases[part]);
    this.stepWithSameJacobian(moved, movedLow);
    const { accuracy } = this.working;
    for (let index = 0; index < size; index++) {
      let miss = 0;
      for (let part = 2 * index; part < 2 * index + 2; part++)
        miss += Math.abs(moved[part] - point[part] + (movedLow[part] - low[part]));
      if (!(miss <= RETURN * nudge(index))) return undefined;
      accuracy[index] = MISS_MARGIN * miss + DOUBLE_DOUBLE_NOISE * (sensitivity[index] + weights[index]);
    }
    this.working.condition = Math.max(1, sensitivity.reduce((a, b) => Math.max(a, b)) / (sizeOf(point) || 1));
    return this.working;
  }
}
