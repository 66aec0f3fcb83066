// Precision follows the condition, after Bates, Hauenstein, Sommese and Wampler, "Adaptive multiprecision path
// tracking". In place of their bounds on the evaluation's error this uses the radii of ball arithmetic.
import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { largest, smallest, type Vector } from '../../../host/vector.ts';
import type { BigEvaluator } from '../../program/big.ts';
import { type BigPoint, unitOf } from '../points.ts';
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
  readonly determinantSize: number;
  /** The first correction, relative to the point. */
  readonly surprise: number;
  /** The largest ratio of a correction to the one before. */
  readonly contraction: number;
}

export interface Demand {
  /** The bits that should be right. */
  readonly accuracy: number;
  /** What the condition is expected to be. */
  readonly condition: number;
  /** The largest ratio of two corrections that is accepted. */
  readonly contraction?: number;
  /** The guess is from another precision, so its small coordinates may be noise. */
  readonly isRough?: boolean;
}

/** Newton's method contracts within about 2^-condition of a root. A point must lie so many bits deeper in. */
const [SPARE_BITS, FEWEST_SPARE_BITS] = [64, 16];
/** An estimate of the noise may be so many bits too low. */
const NOISE_BITS = 12;
/** Next to a multiple root the corrections fall by no more than half. */
const WORST_CONTRACTION = -2;
/** The accuracy doubles with each. */
const MOST_ITERATIONS = 24;
/** In a rough guess, coordinates that are so many bits below 1 or the largest are measured absolutely. */
const ROUGH_FLOOR = 20;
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
    const weights = guess.map((entry) =>
      entry.isZero() ? unit : demand.isRough ? Math.max(entry.size, unit - ROUGH_FLOOR) : entry.size,
    );
    // A coordinate on its way to zero would never settle.
    const floor = Math.min(unit, smallest(sizes)) - bits + NOISE_BITS;
    let point = guess;
    let [surprise, last, contraction] = [0, 0, Number.NEGATIVE_INFINITY];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const rows = this.evaluator.rowsAt(point, time, bits);
      const jacobian = BigElimination.of(rows, weights, bits);
      if (!jacobian) return 2 * bits;
      const step = jacobian.solve(rows.map((row) => row[n]));
      point = point.map((entry, axis) => entry.sub(step[axis], bits));
      const noise = jacobian
        .sensitivity(this.evaluator.valueRadii())
        .map((size, axis) => Math.max(size, point[axis].size - bits));
      const errors = noise.map((size) => Math.max(size + NOISE_BITS, floor));
      const condition = conditionOf(point, step, noise, errors, unit) + bits;
      const possible = bits - condition - NOISE_BITS;
      if (this.bitsFor(demand.accuracy, condition) > bits || possible < condition + FEWEST_SPARE_BITS)
        return this.bitsFor(demand.accuracy, condition + WORD / 2);

      const moving = step.map(({ size }, axis) => (size > errors[axis] ? size : Number.NEGATIVE_INFINITY));
      const error = largest(moving.map((size, axis) => size - weights[axis]));
      if (iteration === 0) surprise = Math.max(error, -possible);
      else if (last > Number.NEGATIVE_INFINITY) contraction = Math.max(contraction, error - last);
      if (contraction > (demand.contraction ?? WORST_CONTRACTION)) return undefined;
      last = error;
      const accuracy = Math.min(possible, Math.max(demand.accuracy, condition + SPARE_BITS));
      if (moving.some((size, axis) => size > point[axis].size - accuracy)) continue;
      return {
        coordinates: point.map((entry, axis) => (entry.size > errors[axis] ? entry : BigComplex.ZERO)),
        errors: errors.map((size, axis) => Math.max(size, point[axis].size - accuracy)),
        tangent: jacobian.solve(rows.map((row) => row[n + 1].neg())),
        condition,
        accuracy,
        bits,
        determinantSize: jacobian.determinantSize,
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
  errors: Vector,
  unit: number,
): number {
  return largest(
    point.map(({ size }, axis) => {
      const isEstablished = size > errors[axis] && size > step[axis].size + 2;
      return Math.max(noise[axis], errors[axis] - NOISE_BITS) - (isEstablished ? size : Math.max(size, unit));
    }),
  );
}
