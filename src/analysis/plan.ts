import { groupBy } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { PATHS_PER_ROOT, worthOfLoops } from '../family/choose-loops.ts';
import type { Candidate } from '../homotopy/candidate.ts';
import type { System } from '../problem/system.ts';
import { Planner } from '../solve/choose-plan.ts';
import type { Settings } from '../solve/options.ts';
import { pauser } from '../solve/pause.ts';
import { squareSystem } from '../solve/solve-system.ts';
import { withinLimit } from '../solve/work-limit.ts';
import { grouped } from '../wording.ts';
import type { PlanAnalysis } from './analysis.ts';

/** By the same search as a solve makes. Null where that would refuse before it has a count. */
export async function planFor(system: System, settings: Settings): Promise<PlanAnalysis | null> {
  const { scales, square } = squareSystem(system, settings.seed);
  const loops = await worthOfLoops(system, settings);
  if (loops) {
    const reason = `A direct method would be slow, so loops in parameter space come first. They take about ${PATHS_PER_ROOT} paths for each root, and give way to it past ${grouped(loops.mostRoots)} roots.`;
    return { method: 'monodromy', paths: PATHS_PER_ROOT * loops.mostRoots, reason, rivals: [loops.rival] };
  }
  return withinLimit(settings.limits, pauser(settings.signal), async (budget) => {
    const planner = new Planner(system, square, scales, settings, budget);
    const chosen = await planner.cheapest();
    const others = planner.candidates
      .filter(({ method }) => method !== chosen.method)
      .map(entryOf)
      .sort((a, b) => a.paths - b.paths);
    return {
      ...entryOf(chosen),
      reason: chosen.reason,
      rivals: groupBy(others, ({ method }) => method).map(([first]) => first),
    };
  }).catch((error) => (error instanceof InputError ? null : Promise.reject(error)));
}

function entryOf({ method, pathCount }: Candidate): PlanAnalysis['rivals'][number] {
  return { method, paths: Number(pathCount) };
}
