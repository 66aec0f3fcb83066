import type { Complex } from 'complex.js';
import type { BigComplex } from '../../host/polynomial/big-complex.ts';
import { decimalOf } from '../../host/polynomial/decimal.ts';
import { bitLength } from '../../host/polynomial/integer.ts';
import { groupBy, smallest, type Vector } from '../../host/vector.ts';
import type { BigPoint } from '../tracker/points.ts';
import { normalised } from './homogeneous.ts';
import { DOUBLE_DIGITS } from './options.ts';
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
function knownDigits({ coordinates, errors }: BigPoint): number {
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
function digitsToSeparate(points: readonly BigPoint[], least: number): number {
  const most = Math.max(least, ...points.map(knownDigits).filter(Number.isFinite));
  let count = least;
  while (count < most && new Set(points.map((point) => String(digitsOf(point, count)))).size < points.length)
    count++;
  return Math.min(most, count + 2);
}

/** By index, how many digits of each long point are shown: those asked for, and more where doubles would mislead. */
export function digitCounts(
  longs: readonly (BigPoint | undefined)[],
  points: readonly (Complex[] | undefined)[],
  wanted: number,
): Map<number, number> {
  const counts = new Map<number, number>();
  const indices = [...longs.keys()].filter((index) => longs[index] && points[index]);
  for (const twins of groupBy(indices, (index) => points[index]?.map(({ re, im }) => [re, im]).join())) {
    const own = twins.map((index) => longs[index] as BigPoint);
    const hidesPart = own[0].coordinates.some(
      ({ im }, axis) => im !== 0n && points[twins[0]]?.[axis].im === 0,
    );
    const needed = twins.length > 1 || hidesPart ? digitsToSeparate(own, DOUBLE_DIGITS + 1) : 0;
    for (const [at, index] of twins.entries()) {
      if (wanted > DOUBLE_DIGITS) counts.set(index, Math.min(wanted, knownDigits(own[at])));
      else if (needed) counts.set(index, needed);
    }
  }
  return counts;
}
