import { openGpu } from '#platform';
import { refuseIfMisread, warningsOf } from '../problem/doubts.ts';
import { unknownsOf } from '../problem/problem.ts';
import type { System } from '../problem/system.ts';
import type { ProblemSource } from '../read/definition.ts';
import { isPrepared } from '../read/read.ts';
import { scaledByGroup } from '../solve/groups.ts';
import { type Settings, type SolveOptions, settingsOf } from '../solve/options.ts';
import type { ListedResult, SolveResult } from '../solve/result.ts';
import { readSystem, solveSystem } from '../solve/solve-system.ts';
import { directlyOrByLoops } from './choose-loops.ts';
import type { ProblemInput } from './prepared.ts';

/**
 * Finds every isolated solution of a problem.
 * Rejects with an `InputError`, with a `DeviceError` if `device: 'gpu'` cannot be met, or with the signal's reason.
 */
export async function solve(problem: ProblemInput, options: SolveOptions = {}): Promise<SolveResult> {
  const result = await solveToList(problem, options);
  return { ...result, solutions: [...result.solutions] };
}

/** The same for a caller who only passes the solutions on, and so need not hold them as objects. */
export async function solveToList(problem: ProblemInput, options: SolveOptions): Promise<ListedResult> {
  const settings = settingsOf(options);
  if (isPrepared(problem)) return (await import('./member.ts')).solveMember(problem, settings);
  const system = readSystem(problem as ProblemSource, settings);
  if (settings.method === 'monodromy' && (system.varied || settings.start))
    return (await import('./member.ts')).solveMember(problem, settings);
  // The device opens while the plan is made. If it cannot, chooseDevice says so.
  if (settings.device === 'gpu') openGpu(settings.adapter).catch(() => {});
  return directlyOrByLoops<ListedResult>(
    system,
    settings,
    () => solveDirectly(system, settings),
    async (mostRoots) => (await import('./member.ts')).solveByLoops(problem, settings, mostRoots),
  );
}

async function solveDirectly(system: System, settings: Settings): Promise<ListedResult> {
  const { method, ...findings } = await solveSystem(system, settings);
  if (findings.solutions.length === 0 && !settings.real && !settings.torus && !findings.leftOut)
    refuseIfMisread(system.doubts);
  const warnings = [...warningsOf(system.doubts), ...findings.warnings];
  const solutions = scaledByGroup(findings.solutions, system.homogeneousGroups);
  const drawn = system.drawn.map(({ space, coefficients }) => ({
    space,
    coefficients: coefficients.map(String),
  }));
  return {
    variables: system.shownAs ? unknownsOf(system.shownAs.problem).map(({ text }) => text) : system.variables,
    method,
    seed: settings.seed,
    ...findings,
    warnings,
    solutions,
    drawn,
  };
}
