import { range } from '../../host/vector.ts';
import { suspects } from './collisions.ts';
import { finishAll, type Threads } from './cpu/finishing.ts';
import type { EndTable } from './end-table.ts';
import type { Plan } from './plan.ts';

export const WARY_AND_BRISK = { care: 1, isBrisk: true } as const;

/** The paths of these systems that have failed, or may have jumped. Each system is given by its first path. */
export function doubtedPaths(
  { pathCount, pathsPerSystem = pathCount, isSound }: Plan,
  ends: EndTable,
  firsts: readonly number[],
): Uint32Array {
  return Uint32Array.from(
    firsts.flatMap((first) => {
      const { lost, collisions } = suspects(ends, isSound, { first, count: pathsPerSystem });
      return [...new Set([...lost, ...collisions.flat()])];
    }),
  ).sort();
}

export function systemsOf({ pathCount, pathsPerSystem = pathCount }: Plan, paths?: Uint32Array): number[] {
  if (!paths) return range(pathCount && pathCount / pathsPerSystem).map((system) => system * pathsPerSystem);
  return [...new Set(paths.map((path) => path - (path % pathsPerSystem)))];
}

/**
 * For paths that were followed briskly, and should all have come to regular roots. One that has not has most likely jumped
 * to a curve of other solutions, where the endgame would take long to learn nothing. So it is first followed again, warily,
 * and gets the endgame only after that. Gives the systems that had such paths.
 */
export async function secondTry(
  plan: Plan,
  ends: EndTable,
  threads: Threads,
  resolution?: number,
): Promise<number[]> {
  const doubted = doubtedPaths(plan, ends, systemsOf(plan));
  await finishAll(plan, { paths: doubted }, ends, WARY_AND_BRISK, threads);
  const paths = doubted.filter((path) => !ends.isOrdinary(path) && ends.at(path).outcome.kind === 'failed');
  await finishAll(plan, { paths }, ends, { care: 0, resolution }, threads);
  return systemsOf(plan, doubted);
}
