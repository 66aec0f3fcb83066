import type { Pause } from '../../host/budget.ts';
import { bitsOf } from '../../host/polynomial/decimal.ts';
import { unknownsOf } from '../problem/problem.ts';
import { rootCursor } from '../tracker/end-table.ts';
import { aimFor } from '../tracker/resolution.ts';
import type { Decision } from './decider.ts';
import { digitCounts, digitsOf } from './digits.ts';
import type { Examiner } from './examiner.ts';
import { type Located, unfolded } from './harvest.ts';
import { dropNoise, isReal } from './noise.ts';
import { DOUBLE_DIGITS, type Settings } from './options.ts';
import { moved } from './path-counts.ts';
import { eachPausing } from './pause.ts';
import type { PathCounts, Solution, Warning } from './result.ts';
import { Sensitivity } from './sensitivity.ts';
import { presented, type Shown, shownAsTracked } from './shown.ts';
import { SolutionList } from './solution-list.ts';
import { warningsFor } from './warnings.ts';

export interface Listing {
  readonly solutions: SolutionList;
  readonly leftOut?: number;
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
    ({ condition }) =>
      settings.certify || isLong || system.shownAs !== undefined || sensitivity?.mayMove(condition) === true,
  );
  const solutions = new SolutionList(
    system.shownAs ? unknownsOf(system.shownAs.problem).length : examiner.scales.length,
    plain.paths.length + claims.length,
  );
  const outside = await listPlain(plain, solutions, examiner, settings, pause);
  const located = isLong ? await lengthened(claims, examiner, settings, pause) : [...claims, ...outside];
  const certified =
    settings.certify && domain.isSquare
      ? await (await import('./certify.ts')).certify(located, domain, pause, (each) =>
          each.sharpened(aimFor(2 * examiner.resolution)),
        )
      : [];
  const sensitive = (await sensitivity?.of(located)) ?? [];
  const tracked = located.map((claim) => shownAsTracked(claim, system));
  const shown = system.shownAs ? await presented(located, tracked, examiner, settings, pause) : tracked;
  const [longs, points] = [shown.map(({ long }) => long), shown.map(({ point }) => point)];
  const lengths = digitCounts(longs, points, settings.digits);
  const all = located.flatMap(({ root, multiplicity }, index): (Solution & Pick<Shown, 'omission'>)[] => {
    const [point, long, length] = [points[index], longs[index], lengths.get(index)];
    if (!point) return [];
    const solution = {
      point,
      real: shown[index].isReal,
      singular: root.kind === 'singular',
      multiplicity,
      residual: examiner.residual(root.point),
      condition: root.condition,
      certified: certified[index] === true,
      omission: shown[index].omission,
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
  const wanted = all.filter(({ real, omission }) => !omission && (real || !settings.real));
  for (const { omission: _, ...solution } of wanted) solutions.push(solution);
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
  const leftOut = all.filter(({ omission }) => omission === 'condition').length;
  return {
    solutions,
    ...(system.shownAs?.problem.readout?.conditions.length ? { leftOut } : {}),
    paths,
    warnings,
    certifiedCount,
  };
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
