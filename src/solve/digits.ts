import type { BigComplex } from '../../host/polynomial/big-complex.ts';
import { decimalOf } from '../../host/polynomial/decimal.ts';
import { bitLength } from '../../host/polynomial/integer.ts';
import { smallest, type Vector } from '../../host/vector.ts';
import type { BigPoint } from '../tracker/points.ts';
import { normalised } from './homogeneous.ts';
import type { Solution } from './result.ts';

type Digits = NonNullable<Solution['digits']>;

/** A root in the user's unknowns, and with the first nonzero coordinate of each homogeneous group 1. */
export function asListed(
  { coordinates, errors }: BigPoint,
  scales: Vector,
  groups: readonly Vector[] = [],
): BigPoint {
  return groups.reduce<BigPoint>(normalised, {
    coordinates: coordinates.map((entry, axis) => entry.timesPowerOfTwo(scales[axis])),
    errors: errors.map((error, axis) => error + scales[axis]),
  });
}

/** The significant digits that every part of the point has. */
export function knownDigits({ coordinates, errors }: BigPoint): number {
  const bits = coordinates.flatMap(({ re, im, exponent }, axis) =>
    [re, im].flatMap((part) => (part === 0n ? [] : bitLength(part) - 1 + exponent - errors[axis])),
  );
  return Math.floor(smallest(bits) * Math.log10(2));
}

export function digitsOf({ coordinates }: BigPoint, count: number): Digits {
  const textOf = (part: bigint, { exponent }: BigComplex): string =>
    decimalOf(part << BigInt(Math.max(0, exponent)), 1n << BigInt(Math.max(0, -exponent)), count);
  return coordinates.map((entry) => [textOf(entry.re, entry), textOf(entry.im, entry)]);
}

/** The fewest digits from `least` on that tell distinct points apart, and then two more, to show how they differ. */
export function digitsToSeparate(points: readonly BigPoint[], least: number): number {
  const most = Math.max(least, ...points.map(knownDigits).filter(Number.isFinite));
  let count = least;
  while (count < most && new Set(points.map((point) => String(digitsOf(point, count)))).size < points.length)
    count++;
  return Math.min(most, count + 2);
}
