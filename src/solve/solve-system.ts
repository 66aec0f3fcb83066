import type { Complex } from 'complex.js';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { Random } from '../../host/random.ts';
import type { Vector } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { Ambient } from '../homotopy/ambient.ts';
import { costOf } from '../homotopy/candidate.ts';
import type { Curve } from '../homotopy/method.ts';
import { scalesFor } from '../homotopy/scaling.ts';
import { squared } from '../homotopy/square.ts';
import { totalDegreeCandidate } from '../homotopy/total-degree.ts';
import type { Problem } from '../problem/problem.ts';
import { type Equation, instantiate, type System, systemOf } from '../problem/system.ts';
import { plain } from '../problem/typed.ts';
import { type ProblemSource, readScalar } from '../read/definition.ts';
import { readProblem } from '../read/read.ts';
import { timed } from '../stopwatch.ts';
import { type Attempt, decisionBy } from './attempts.ts';
import { bestFits } from './best-fits.ts';
import { CPU } from './choose-device.ts';
import { Planner } from './choose-plan.ts';
import { Decider, type Decision } from './decider.ts';
import { Domain } from './domain.ts';
import { Examiner } from './examiner.ts';
import type { Findings } from './findings.ts';
import { solutionCount } from './harvest.ts';
import { HomotopyRun } from './homotopy-run.ts';
import { type Settings, settingsOf } from './options.ts';
import { pauser } from './pause.ts';
import { planned } from './replan.ts';
import { evidenceOf } from './result.ts';
import { SolutionList } from './solution-list.ts';
import { listing } from './solutions.ts';
import { unprovedCount } from './warnings.ts';
import { withinLimit } from './work-limit.ts';

/** A last attempt by another method may take so many times the paths of the solve. */
const MORE_PATHS = 20;
/** With more, as loops may always have, sparing the other paths their endgame saves more than knowing their ends would. */
const MANY_PATHS = 500;
/** What any search for curves may take: paths, millions of steps to plan them, and walks on the last rung. */
const [PETTY_PATHS, PETTY_PLANNING, PETTY_WALKS] = [2_000, 100, 50];
/** A path that does not end at a regular root costs as much as so many that do, at the least. */
const IRREGULAR_COST = 4;

export function readSystem(problem: ProblemSource, settings: Settings): System {
  settings.signal?.throwIfAborted();
  return systemAt(readProblem(problem, settings.name, settings.limits), settings);
}

export function systemAt(
  problem: Problem,
  {
    parameters,
    seed,
    limits,
    digits,
  }: Pick<Settings, 'parameters' | 'seed' | 'limits'> & { readonly digits?: number },
  isAnyDimension = false,
): System {
  const values = Object.entries(parameters).map(
    ([key, value]) => [key, readScalar(value, `the value of ${key}`, limits)] as const,
  );
  return instantiate(problem, new Map(values), seed, limits, digits, { isAnyDimension });
}

/** The scale of each unknown, and as many equations as unknowns. A projective problem gets a random chart. */
export function squareSystem(system: System, seed: number): { scales: Vector; square: Equation[] } {
  const n = system.variables.length;
  const random = new Random(seed, 'squaring');
  const equations = [...system.variety, ...system.equations];
  const slices = equations.splice(equations.length - (system.sliceCount ?? 0));
  const scales = scalesFor(
    equations.map(({ polynomial }) => polynomial),
    n,
  );
  const chart = system.projective
    ? new Ambient([{ size: n, equationCount: 0 }], scales, random).chartEquations()
    : [];
  return {
    scales,
    square: [...squared(equations, n - chart.length - slices.length, scales, random), ...slices, ...chart],
  };
}

export function runFor(settings: Settings): HomotopyRun {
  const { seed, limits, signal } = settings;
  return new HomotopyRun(
    settings,
    pauser(signal),
    async (equations: readonly Polynomial[]): Promise<Complex[][]> => {
      const { solutions } = await solveSystem(
        systemOf(equations),
        settingsOf({ seed, limits, signal, device: 'cpu' }),
      );
      return [...solutions].filter((solution) => !solution.singular).map((solution) => [...solution.point]);
    },
  );
}

/** Plans, tracks and judges. `mostWalks` is as for a `Decider`, and `count` that of the solutions if it is known. */
export async function decided(
  system: System,
  { square, scales }: { square: readonly Equation[]; scales: Vector },
  settings: Settings,
  run: HomotopyRun,
  { mostWalks, curve, count }: { mostWalks?: number; curve?: Curve; count?: number },
): Promise<Attempt & { planner: Planner; examiner: Examiner }> {
  settings.onProgress({ phase: 'planning', done: 0, total: 0 });
  const examiner = new Examiner(new Domain(system, settings), scales);
  const decider = new Decider(examiner, settings, pauser(settings.signal), mostWalks);
  const plainest = totalDegreeCandidate(square, scales);
  return planned(
    (budget, wishes) => new Planner(system, square, scales, settings, budget, { ...wishes, curve }),
    async (planner, candidate) => {
      const mayChange =
        !system.degeneration && plainest.pathCount <= MORE_PATHS * (Number(candidate.pathCount) + 100);
      const counts =
        count && (candidate.method === 'monodromy' || costOf(candidate) > MANY_PATHS) ? [BigInt(count)] : [];
      const candidates = [candidate, candidate, mayChange ? plainest : candidate];
      return {
        planner,
        examiner,
        ...(await decisionBy(
          candidates,
          [...planner.bounds().map((bound) => bound.count), ...counts],
          run,
          decider,
          settings.seed,
        )),
      };
    },
    settings,
    !system.sliceCount,
  );
}

export async function solveSystem(system: System, settings: Settings, mostWalks?: number): Promise<Findings> {
  const { seed, signal, limits } = settings;
  const run = runFor(settings);
  if ([...system.variety, ...system.equations].some(({ polynomial }) => polynomial.degree() === 0)) {
    return {
      method: 'total-degree',
      device: CPU,
      paths: run.counts(),
      complete: !system.approximation?.hasGuess,
      evidence: system.approximation?.hasGuess ? 'all-paths' : 'proof',
      warnings: [],
      solutions: new SolutionList(system.variables.length, 0),
      ...run.recording(system.variables),
    };
  }
  if (settings.tolerance > 0 && !new Domain(system, settings).isSquare)
    return bestFits(system, settings, solveSystem, squareSystem(system, seed));
  const pause = pauser(signal);
  const { candidate, planner, found, evidence, examiner } = await decided(
    system,
    squareSystem(system, seed),
    settings,
    run,
    { mostWalks },
  );

  const hasCurve = found.hasCurve ?? (await meetsHyperplane(examiner, found, settings));
  const meetsBaseLocus = found.meetsBaseLocus || candidate.skipsBaseLocus === true;
  const { certifiedCount, paths, warnings, ...listed } = await timed('finishing', () =>
    listing({ ...found, hasCurve, meetsBaseLocus }, examiner, settings, pause),
  );
  const mayBeComplete =
    settings.certify && hasCurve !== true && paths.failed === 0 && !system.approximation?.hasGuess;
  const complete =
    mayBeComplete && (await withinLimit(limits, pause, () => planner.boundAt(certifiedCount))) !== undefined;
  const doubts =
    evidence === 'none' && !complete && paths.failed === 0
      ? [unprovedCount('Monodromy stopped when its loops found no more solutions.')]
      : [];
  return {
    method: candidate.method,
    device: run.device,
    paths,
    complete,
    evidence: evidenceOf(complete, paths, evidence),
    warnings: [...planner.warningsFor(candidate), ...run.warnings, ...doubts, ...warnings],
    ...listed,
    ...run.recording(system.variables),
  };
}

/**
 * Whether there is a curve or surface of solutions: a general hyperplane meets any of them, and no point. The solve on the
 * hyperplane asks the same in its turn. Undefined if paths fail, or if this would slow the solve much and `certify` is off.
 */
export async function meetsHyperplane(
  { domain: { system }, scales }: Examiner,
  decision: Decision,
  { seed, limits, signal, baseLocus, torus, device, adapter, certify }: Settings,
): Promise<boolean | undefined> {
  const { finite, diverged, failed, finishedIn } = decision.paths;
  const tracked = finite + diverged + failed;
  const sliceCount = (system.sliceCount ?? 0) + 1;
  // On a slice one point is answer enough.
  if (
    sliceCount + Number(system.projective) >= scales.length ||
    (sliceCount > 1 && solutionCount(decision) > 0)
  )
    return false;
  const ambient = new Ambient(
    [{ size: scales.length, equationCount: 1 }],
    scales,
    new Random(seed, `hyperplane ${sliceCount}`),
  );
  const [hyperplane] = system.projective
    ? ambient.formsOf(ambient.randomSection()).map(plain)
    : ambient.chartEquations();
  const cut = {
    ...system,
    equations: [...system.equations, hyperplane],
    sliceCount,
    varied: undefined,
    rounding: undefined,
    shownAs: undefined,
    mixedFrom: system.mixedFrom && [...system.mixedFrom, hyperplane],
  };
  const paths =
    PETTY_PATHS + Math.round(tracked / 10) + IRREGULAR_COST * Math.max(0, tracked - solutionCount(decision));
  const allowed = certify
    ? limits
    : { ...limits, paths: Math.min(limits.paths, paths), work: Math.min(limits.work, PETTY_PLANNING) };
  const options = { seed, limits: allowed, signal, baseLocus, torus: torus && !system.shownAs, device };
  const settings = { ...settingsOf(options), adapter };
  const walks = certify ? undefined : PETTY_WALKS + 2 * (finishedIn.mp ?? 0);
  const found = await solveSystem(cut, settings, walks).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (!found) return undefined;
  const has = (wanted: string): boolean => found.warnings.some(({ code }) => code === wanted);
  if (found.solutions.length > 0 || has('positive-dimensional') || has('out-of-range')) return true;
  return has('paths-failed') || has('perhaps-positive-dimensional') ? undefined : false;
}
