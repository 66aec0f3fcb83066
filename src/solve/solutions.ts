import { Complex } from 'complex.js';
import type { Pause } from '../../host/budget.ts';
import { bitsOf } from '../../host/polynomial/decimal.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { groupBy } from '../../host/vector.ts';
import { unscaledPoint } from '../homotopy/scaling.ts';
import { type BigPoint, sizeAt } from '../tracker/points.ts';
import { counted } from '../wording.ts';
import type { Decision } from './decider.ts';
import { asListed, digitsOf, digitsToSeparate, knownDigits } from './digits.ts';
import type { Claim, Examiner } from './examiner.ts';
import { isReal } from './noise.ts';
import { DOUBLE_DIGITS, type Settings } from './options.ts';
import { moved } from './path-counts.ts';
import { aimFor } from './resolution.ts';
import type { PathCounts, Solution, Warning } from './result.ts';
import type { Located } from './sieve.ts';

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
    ? await (await import('./sensitivity.ts')).sensitivities(
        located,
        domain,
        system.rounding,
        bitsOf(settings.limits.digits),
        pause,
      )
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

  const unchecked = decision.hasCurve === false ? 0 : located.filter((each) => each.mayLieOnCurve).length;
  const uncertified = settings.certify ? all.filter(({ singular }) => !singular).length - certifiedCount : 0;
  const artefacts = solutions.filter((solution) => solution.sensitive).length;
  const outOfRange = located.length - all.length;
  const possible: [unknown, string, string][] = [
    [
      decision.hasCurve,
      'positive-dimensional',
      'There is a curve or surface of solutions. Only the isolated ones are listed.',
    ],
    [
      decision.hasCurve === undefined,
      'perhaps-positive-dimensional',
      'It could not be decided whether there is also a curve or surface of solutions.',
    ],
    [
      unchecked,
      'perhaps-not-isolated',
      `It was too much work to check that ${counted(unchecked, 'singular solution')} lie on no curve of solutions.`,
    ],
    [
      decision.meetsBaseLocus,
      'base-locus',
      'Common zeros of a whole space are left out; --base-locus adds the isolated ones.',
    ],
    [
      decision.nearMisses,
      'nearly-consistent',
      `Left out: ${counted(decision.nearMisses, 'point')} at which the equations almost hold. Numbers are exact, so rounded coefficients can make a system inconsistent.`,
    ],
    [
      outOfRange,
      'out-of-range',
      `Left out: ${counted(outOfRange, 'solution')} beyond the range of double precision. Rescale the unknowns.`,
    ],
    [
      artefacts,
      'sensitive',
      `Marked as sensitive: ${counted(artefacts, 'solution')} whose first digit depends on the last digit of a long decimal. Such roots usually exist only because the input was rounded.`,
    ],
    [
      uncertified,
      'not-certified',
      domain.isSquare
        ? `${counted(uncertified, 'nonsingular solution')} could not be certified.`
        : 'Only a system with as many equations as unknowns can be certified.',
    ],
  ];
  const warnings = possible.filter(([count]) => count).map(([, code, message]) => ({ code, message }));
  return {
    solutions,
    paths,
    warnings: paths.failed > 0 ? [...warnings, failureWarning(paths.failed)] : warnings,
    certifiedCount,
  };
}

export function failureWarning(count: number): Warning {
  return { code: 'paths-failed', message: `${counted(count, 'path')} failed, so solutions may be missing.` };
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

/** By index, how many digits of each long point are shown: those asked for, and more where doubles would mislead. */
function digitCounts(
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

export function inReadingOrder(a: Solution, b: Solution): number {
  if (a.real !== b.real) return a.real ? -1 : 1;
  for (const isRough of [true, false]) {
    // At first the last digits do not count, so that the order is the same on every run.
    const compare = (x: number, y: number): number =>
      isRough && Math.abs(x - y) <= 1e-9 * Math.abs(x) ? 0 : x - y;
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
