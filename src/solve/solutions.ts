import { Complex } from 'complex.js';
import type { Pause } from '../../host/budget.ts';
import { bitsOf } from '../../host/polynomial/decimal.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { unscaledPoint } from '../homotopy/scaling.ts';
import { type BigPoint, sizeAt } from '../tracker/points.ts';
import type { Decision } from './decider.ts';
import { asListed, digitCounts, digitsOf } from './digits.ts';
import type { Claim, Examiner } from './examiner.ts';
import { isReal } from './noise.ts';
import { DOUBLE_DIGITS, type Settings } from './options.ts';
import { moved } from './path-counts.ts';
import { aimFor } from './resolution.ts';
import type { PathCounts, Solution, Warning } from './result.ts';
import { sensitivities } from './sensitivity.ts';
import type { Located } from './sieve.ts';
import { warningsFor } from './warnings.ts';

export interface Listing {
  readonly solutions: Solution[];
  readonly paths: PathCounts;
  readonly warnings: Warning[];
  /** Before any filter for real ones. */
  readonly certifiedCount: number;
}

/** Turns what was decided into the user's solutions, with their digits, certificates and warnings. */
export async function listing(
  decision: Decision,
  examiner: Examiner,
  settings: Settings,
  pause: Pause,
): Promise<Listing> {
  const { domain } = examiner;
  const { system } = domain;
  const located =
    settings.digits > DOUBLE_DIGITS
      ? await lengthened(decision.located, examiner, settings, pause)
      : decision.located;
  const certified =
    settings.certify && domain.isSquare
      ? await (await import('./certify.ts')).certify(located, domain, pause, (each) =>
          each.sharpened(aimFor(2 * examiner.resolution)),
        )
      : [];
  const sensitive = system.rounding
    ? await sensitivities(located, domain, system.rounding, bitsOf(settings.limits.digits), pause)
    : [];
  const longs = located.map(
    ({ root, scales }) => root.big && asListed(root.big, scales, system.homogeneousGroups),
  );
  const points = located.map((claim, index) => doublesOf(claim, longs[index]));
  const lengths = digitCounts(longs, points, settings.digits);
  const all = located.flatMap(({ root, multiplicity }, index): Solution[] => {
    const [point, long, length] = [points[index], longs[index], lengths.get(index)];
    if (!point) return [];
    const solution = {
      point,
      real: isReal(root),
      singular: root.kind === 'singular',
      multiplicity,
      residual: examiner.residual(root.point),
      condition: root.condition,
      certified: certified[index] === true,
    };
    if (!length && !sensitive[index]) return [solution];
    return [
      {
        ...solution,
        ...(long && length && { digits: digitsOf(long, length) }),
        ...(sensitive[index] && { sensitive: true }),
      },
    ];
  });
  const short =
    settings.digits > DOUBLE_DIGITS
      ? located.filter((_, index) => points[index] && lengths.get(index) !== settings.digits)
      : [];
  const paths = moved(decision.paths, short.length, ['finite'], 'failed');
  const solutions = all.filter((solution) => solution.real || !settings.real).sort(inReadingOrder);
  const certifiedCount = all.filter((solution) => solution.certified).length;

  const warnings = warningsFor({
    ...decision,
    failed: paths.failed,
    unchecked: decision.hasCurve === false ? 0 : located.filter((each) => each.mayLieOnCurve).length,
    outOfRange: located.length - all.length,
    sensitive: solutions.filter((solution) => solution.sensitive).length,
    uncertified: settings.certify ? all.filter(({ singular }) => !singular).length - certifiedCount : 0,
    isSquare: domain.isSquare,
  });
  return { solutions, paths, warnings, certifiedCount };
}

/** A part may be as far below its coordinate as the resolution allows, and must still have all its digits. */
async function lengthened(
  located: readonly Located[],
  examiner: Examiner,
  { digits }: Settings,
  pause: Pause,
): Promise<Located[]> {
  const longer: Located[] = [];
  for (const each of located) {
    longer.push({ ...each, ...(await each.sharpened(bitsOf(digits) + aimFor(examiner.resolution))) });
    await pause();
  }
  return longer;
}

/** Undefined if a coordinate is beyond their range. */
function doublesOf({ root, scales }: Claim, long?: BigPoint): Complex[] | undefined {
  const point = long
    ? long.coordinates.map((entry) => Complex(...entry.toDoubles()))
    : unscaledPoint(root.point, scales);
  const isZero = (axis: number): boolean =>
    long?.coordinates[axis].isZero() ?? sizeAt(root.point, axis) === 0;
  return point.every((value, axis) => value.isFinite() && value.isZero() === isZero(axis))
    ? point
    : undefined;
}

/** At first the last digits do not count, so that the order is the same on every run. */
export function isRoughlyEqual(x: number, y: number): boolean {
  return Math.abs(x - y) <= 1e-9 * Math.abs(x);
}

export function inReadingOrder(a: Solution, b: Solution): number {
  if (a.real !== b.real) return a.real ? -1 : 1;
  for (const isRough of [true, false]) {
    const compare = (x: number, y: number): number => (isRough && isRoughlyEqual(x, y) ? 0 : x - y);
    for (let axis = 0; axis < a.point.length; axis++) {
      const order =
        compare(a.point[axis].re, b.point[axis].re) || compare(a.point[axis].im, b.point[axis].im);
      if (order) return order;
    }
  }
  const [mine, theirs] = [a, b].map(({ digits = [] }) => digits.flat());
  const at = mine.findIndex((part, index) => part !== (theirs[index] ?? part));
  return at < 0 ? 0 : Gaussian.fromDecimal(mine[at]).sub(Gaussian.fromDecimal(theirs[at])).re < 0n ? -1 : 1;
}
