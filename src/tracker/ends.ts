import {
  type BigPoint,
  bigCoordinatesOf,
  type Point,
  type Position,
  roundedPoint,
  sizeAt,
} from './points.ts';
import { ROUNDOFF } from './roundoff.ts';
import type { Rung } from './step-control.ts';

/** A point at which the target system vanishes. */
export interface Root {
  readonly kind: 'regular' | 'singular';
  readonly point: Point;
  /** What rounding to doubles left of the point. */
  readonly low: Point;
  /** An estimate from above of the error in each coordinate of point + low. */
  readonly accuracy: Float64Array;
  /** Roughly how many times the relative error of the point is that of the coefficients. */
  readonly condition: number;
  /** It was refined on a device, to about 13 digits. */
  readonly isRough?: boolean;
  /** Where more digits were needed. The fields above are then rounded from this, and may not even hold its range. */
  readonly big?: BigPoint & { readonly lostBits: number };
}

/** Estimates of errors come from random probes, and are trusted only to this factor. */
export const CLEAR = 2 ** 14;

/** `diverged` needs evidence. A path that was merely lost is `failed`. */
export type Outcome = Root | { readonly kind: 'diverged' | 'failed' };

export interface PathEnd {
  readonly outcome: Outcome;
  /** The highest precision that tracking needed. */
  readonly rung: Rung;
  /** It was followed briskly, and gave out long before its end. */
  readonly hasStalled?: boolean;
  /** Where the path entered the endgame, if it did. Two paths that share it have jumped. */
  readonly entrance?: Point;
  /** For an end that is not regular: a late point of the endgame that is right to the precision of doubles. */
  readonly foothold?: Position;
  /** For an end that is not regular: the bits to which the system is shown to be one with such an end. */
  readonly resolution?: number;
}

export function isRoot(outcome: Outcome): outcome is Root {
  return outcome.kind === 'regular' || outcome.kind === 'singular';
}

/** What the two doubles of a coordinate hold, with room for the errors of arithmetic on them. */
const DOUBLE_DOUBLE_ACCURACY = 100 * ROUNDOFF.doubleDouble;

/**
 * The root at a point, whose parts that are below their errors become zero. `lostBits` is infinite for a singular one.
 * `condition` is what it was known to be at a lower precision.
 */
export function rootAt({ coordinates, errors }: BigPoint, lostBits: number, condition?: number): Root {
  const big = { coordinates: coordinates.map((entry, axis) => entry.above(errors[axis])), errors, lostBits };
  const point = roundedPoint(big.coordinates);
  const rests = bigCoordinatesOf(point).map((high, axis) => big.coordinates[axis].sub(high, 192));
  const isRegular = Number.isFinite(lostBits);
  return {
    kind: isRegular ? 'regular' : 'singular',
    point,
    low: roundedPoint(rests),
    accuracy: Float64Array.from(
      errors,
      (error, axis) => 2 ** Math.min(error, 900) + DOUBLE_DOUBLE_ACCURACY * sizeAt(point, axis),
    ),
    condition: condition ?? (isRegular ? 2 ** Math.min(Math.max(0, lostBits - 4), 1_000) : lostBits),
    big,
  };
}

export function bigPointOf({ point, low, accuracy, big }: Root): BigPoint {
  if (big) return big;
  const [lows, errors] = [bigCoordinatesOf(low), Array.from(accuracy, Math.log2)];
  const coordinates = bigCoordinatesOf(point).map((high, axis) =>
    high.add(lows[axis], 192).above(errors[axis]),
  );
  return { coordinates, errors };
}

/** What rounding costs the coordinate that fares worst. */
export function lostBitsOf({ big, condition }: Root): number {
  return big?.lostBits ?? Math.log2(condition);
}
