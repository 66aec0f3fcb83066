import { Complex } from 'complex.js';
import type { Pause } from '../../host/budget.ts';
import { bitsOf } from '../../host/polynomial/decimal.ts';
import { unscaledPoint } from '../homotopy/scaling.ts';
import { rootCursor } from '../tracker/end-table.ts';
import { type BigPoint, sizeAt } from '../tracker/points.ts';
import { aimFor } from '../tracker/resolution.ts';
import type { Decision } from './decider.ts';
import { asListed, digitCounts, digitsOf } from './digits.ts';
import type { Claim, Examiner } from './examiner.ts';
import { type Located, unfolded } from './harvest.ts';
import { dropNoise, isReal } from './noise.ts';
import { DOUBLE_DIGITS, type Settings } from './options.ts';
import { moved } from './path-counts.ts';
import { eachPausing } from './pause.ts';
import type { PathCounts, Solution, Warning } from './result.ts';
import { Sensitivity } from './sensitivity.ts';
import { SolutionList } from './solution-list.ts';
import { warningsFor } from './warnings.ts';

export interface Listing {
  readonly solutions: SolutionList;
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
  const sensitivity =
    system.rounding && new Sensitivity(domain, system.rounding, bitsOf(settings.limits.digits), pause);
  const isLong = settings.digits > DOUBLE_DIGITS;
  const { plain, located: claims } = unfolded(
    decision,
    ({ condition }) => settings.certify || isLong || sensitivity?.mayMove(condition) === true,
  );
  const solutions = new SolutionList(examiner.scales.length, plain.paths.length + claims.length);
  const outside = await listPlain(plain, solutions, examiner, settings, pause);
  const located = isLong ? await lengthened(claims, examiner, settings, pause) : [...claims, ...outside];
  const certified =
    settings.certify && domain.isSquare
      ? await (await import('./certify.ts')).certify(located, domain, pause, (each) =>
          each.sharpened(aimFor(2 * examiner.resolution)),
        )
      : [];
  const sensitive = (await sensitivity?.of(located)) ?? [];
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
  const short = isLong
    ? located.filter((_, index) => points[index] && lengths.get(index) !== settings.digits)
    : [];
  const paths = moved(decision.paths, short.length, ['finite'], 'failed');
  const wanted = all.filter((solution) => solution.real || !settings.real);
  for (const solution of wanted) solutions.push(solution);
  solutions.sort();
  const certifiedCount = all.filter((solution) => solution.certified).length;

  const warnings = warningsFor({
    ...decision,
    failed: paths.failed,
    unchecked: decision.hasCurve === false ? 0 : located.filter((each) => each.mayLieOnCurve).length,
    outOfRange: located.length - all.length,
    sensitive: wanted.filter((solution) => solution.sensitive).length,
    uncertified: settings.certify ? all.filter(({ singular }) => !singular).length - certifiedCount : 0,
    isSquare: domain.isSquare,
  });
  return { solutions, paths, warnings, certifiedCount };
}

/** Gives the roots that doubles cannot hold as they are. */
async function listPlain(
  { ends, paths, locate }: Decision['plain'],
  solutions: SolutionList,
  examiner: Examiner,
  { real: onlyReal }: Settings,
  pause: Pause,
): Promise<Located[]> {
  const cursor = rootCursor(ends.unknownCount);
  const outside: Located[] = [];
  await eachPausing(paths, pause, (path) => {
    const root = ends.read(path, cursor);
    dropNoise(root);
    const isWanted = !onlyReal || isReal(root);
    if (!solutions.pushRoot(root, examiner.scales, isWanted ? examiner.residual(root.point) : 0))
      outside.push(locate(path));
    else if (!isWanted) solutions.length--;
  });
  return outside;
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
