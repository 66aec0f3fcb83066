// Precision follows the condition, after Bates, Hauenstein, Sommese and Wampler, "Adaptive multiprecision path
// tracking". In place of their bounds on the evaluation's error this uses the radii of ball arithmetic.
import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { largest, smallest, type Vector } from '../../../host/vector.ts';
import type { BigEvaluator } from '../../program/big.ts';
import { type BigPoint, unitOf, weightsOf } from '../points.ts';
import { BigElimination } from './elimination.ts';

/** Where Newton's method converged. Sizes are binary logarithms. A coordinate that is all noise is exactly zero. */
export interface Convergence extends BigPoint {
  /** The derivative by time. */
  readonly tangent: readonly BigComplex[];
  /** The bits that rounding costs the coordinate that fares worst. */
  readonly condition: number;
  /** The bits to which each coordinate is right. */
  readonly accuracy: number;
  readonly bits: number;
  /** Of the Jacobian. */
  readonly determinant: BigComplex;
  readonly pivots: Vector;
  /** The largest correction, relative to the point. */
  readonly surprise: number;
  /** The largest ratio of a correction to the one before. */
  readonly contraction: number;
}

export interface Demand {
  /** The bits that should be right. */
  readonly accuracy: number;
  /** What the condition is expected to be. */
  readonly condition: number;
  /** Those at a root nearby. */
  readonly pivots?: Vector;
  /** The largest ratio of two corrections that is accepted. */
  readonly contraction?: number;
  /** Likewise the largest correction, and the worst condition. */
  readonly surprise?: number;
  readonly worstCondition?: number;
  /** The guess is from another precision, so its small coordinates may be noise. */
  readonly isRough?: boolean;
  /** Derivatives in double-double may do, where they have the bits for the condition and the accuracy. */
  readonly maySpare?: boolean;
}

/** Newton's method contracts within about 2^-condition of a root. A point must lie so many bits deeper in. */
const [SPARE_BITS, FEWEST_SPARE_BITS] = [64, 16];
/** An estimate of the noise may be so many bits too low. */
const NOISE_BITS = 12;
/** Next to a multiple root the corrections fall by no more than half. */
const WORST_CONTRACTION = -2;
/** A move of so many bits above the error may change the determinant by this share. */
const [NUDGE_BITS, STEADY_JACOBIAN] = [10, 0.05];
/** The accuracy doubles with each whole step, and in a valley a few partial ones come before each. */
const MOST_ITERATIONS = 60;
/** In a rough guess, coordinates that are so many bits below 1 or the largest are measured absolutely. */
const ROUGH_FLOOR = 20;
/**
 * With derivatives in double-double a tangent has 100 bits less the condition, and each iteration gains as many. They are
 * used up to this accuracy, which includes the condition, and up to this condition.
 */
const [SPARING_ACCURACY, SPARING_CONDITION] = [90, 72];
/** BigInts grow by words, and each change of precision rounds the coefficients anew. */
const WORD = 64;

/** Newton's method at the lowest precision that will do, up to a limit. */
export class BigNewton {
  /** Whether the last failure was for want of precision. */
  isExhausted = false;

  constructor(
    readonly evaluator: BigEvaluator,
    readonly mostBits: number,
  ) {}

  /** Undefined unless the method contracts all the way to a regular root. */
  converge(guess: readonly BigComplex[], time: BigComplex, demand: Demand): Convergence | undefined {
    this.isExhausted = false;
    for (let bits = this.bitsFor(demand.accuracy, demand.condition); ; ) {
      const outcome = this.iterate(guess, time, demand, bits);
      if (typeof outcome !== 'number') return outcome;
      this.isExhausted = bits >= this.mostBits;
      if (this.isExhausted) return undefined;
      bits = Math.min(this.mostBits, Math.max(outcome, bits + WORD));
    }
  }

  /**
   * The same at the end of a path. Corrections can vanish in the noise next to a multiple root too, so the Jacobian must
   * also stay as it is when the point is moved by far more than its error.
   */
  regularRoot(guess: readonly BigComplex[], demand: Demand): Convergence | undefined {
    const found = this.converge(guess, BigComplex.ZERO, demand);
    if (!found) return undefined;
    const { coordinates, errors, bits, determinant } = found;
    const nudged = coordinates.map((entry, axis) =>
      entry.add(BigComplex.polar(errors[axis] + NUDGE_BITS, (axis + 1) ** 2), bits),
    );
    const rows = this.evaluator.rowsAt(nudged, BigComplex.ZERO, bits);
    const jacobian = BigElimination.of(rows, weightsOf(coordinates), bits);
    return jacobian && changeOf(determinant, jacobian.determinant) < STEADY_JACOBIAN ? found : undefined;
  }

  private bitsFor(accuracy: number, condition: number): number {
    const needed = Math.max(accuracy, condition + SPARE_BITS) + condition + NOISE_BITS;
    return Math.min(this.mostBits, WORD * Math.ceil(needed / WORD));
  }

  /** A number is a higher precision to begin again with. */
  private iterate(
    guess: readonly BigComplex[],
    time: BigComplex,
    demand: Demand,
    bits: number,
  ): Convergence | number | undefined {
    const n = guess.length;
    const sizes = guess.filter((entry) => !entry.isZero()).map(({ size }) => size);
    const unit = unitOf(guess);
    const weights = weightsOf(guess).map((size) =>
      demand.isRough ? Math.max(size, unit - ROUGH_FLOOR) : size,
    );
    // A coordinate on its way to zero would never settle.
    const floor = Math.min(unit, smallest(sizes)) - bits + NOISE_BITS;
    const { contraction: worstContraction = WORST_CONTRACTION, surprise: worstSurprise = 0 } = demand;
    const { worstCondition = Number.POSITIVE_INFINITY } = demand;
    const isSparing =
      demand.maySpare && demand.accuracy <= SPARING_ACCURACY && demand.condition <= SPARING_CONDITION;
    const inFull = (): Convergence | number | undefined =>
      this.iterate(guess, time, { ...demand, maySpare: false }, bits);
    let point = guess;
    let [surprise, contraction] = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
    // For each rank, the last step in so many directions. A step in more of them begins a new round for the others.
    const lasts: number[] = [];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const rough = isSparing ? this.evaluator.roughRowsAt(point, time, bits) : undefined;
      const rows = rough ?? this.evaluator.rowsAt(point, time, bits);
      const jacobian = BigElimination.of(rows, weights, bits);
      if (rough && !jacobian) return inFull();
      if (!jacobian) return bits > worstCondition ? undefined : 2 * bits;
      const residuals = rows.map((row) => row[n]);
      // At the end of a path the valley may be a true curve, onto which partial steps would converge.
      const { step, rank } = time.isZero()
        ? { step: jacobian.solve(residuals), rank: n }
        : jacobian.trustedStep(residuals, demand.pivots);
      point = point.map((entry, axis) => entry.sub(step[axis], bits));
      const noise = jacobian
        .sensitivity(this.evaluator.valueRadii())
        .map((size, axis) => Math.max(size, point[axis].size - bits));
      const errors = noise.map((size) => Math.max(size + NOISE_BITS, floor));
      const condition = conditionOf(point, step, noise, unit, floor) + bits;
      const possible = bits - condition - NOISE_BITS;
      if (rough && condition > SPARING_CONDITION) return inFull();
      if (condition > worstCondition) return undefined;
      if (this.bitsFor(demand.accuracy, condition) > bits || possible < condition + FEWEST_SPARE_BITS)
        return this.bitsFor(demand.accuracy, condition + WORD / 2);

      const moving = step.map(({ size }, axis) => (size > errors[axis] ? size : Number.NEGATIVE_INFINITY));
      const error = largest(moving.map((size, axis) => size - weights[axis]));
      surprise = Math.max(surprise, error, -possible);
      if (surprise > worstSurprise) return undefined;
      if (Number.isFinite(lasts[rank])) contraction = Math.max(contraction, error - lasts[rank]);
      if (contraction > worstContraction) return undefined;
      lasts.fill(Number.NaN, 0, rank)[rank] = error;
      if (rank < n) continue;
      const accuracy = Math.min(possible, Math.max(demand.accuracy, condition + SPARE_BITS));
      if (moving.some((size, axis) => size > point[axis].size - accuracy)) continue;
      return {
        coordinates: point.map((entry, axis) => (entry.size > errors[axis] ? entry : BigComplex.ZERO)),
        errors: errors.map((size, axis) => Math.max(size, point[axis].size - accuracy)),
        tangent: jacobian.solve(rows.map((row) => row[n + 1].neg())),
        condition,
        accuracy,
        bits,
        determinant: jacobian.determinant,
        pivots: jacobian.pivots,
        surprise,
        contraction,
      };
    }
    return undefined;
  }
}

/** The worst relative noise. A coordinate that has not yet shown its size is taken to have the size `unit`. */
function conditionOf(
  point: readonly BigComplex[],
  step: readonly BigComplex[],
  noise: Vector,
  unit: number,
  floor: number,
): number {
  return largest(
    point.map(({ size }, axis) => {
      const level = Math.max(noise[axis], floor - NOISE_BITS);
      const isEstablished = size > level + NOISE_BITS && size > step[axis].size + 2;
      return level - (isEstablished ? size : Math.max(size, unit));
    }),
  );
}

/** The modulus of the logarithm of their ratio. */
export function changeOf(from: BigComplex, to: BigComplex): number {
  return Math.hypot(Math.LN2 * (to.size - from.size), turnOf(from, to));
}

/** The angle between them. */
export function turnOf(from: BigComplex, to: BigComplex): number {
  const ratio = to.mul(from.conjugate(), 64);
  const [re, im] = ratio.timesPowerOfTwo(-Math.round(ratio.size)).toDoubles();
  return Math.atan2(im, re);
}
