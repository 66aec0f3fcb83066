// When `auto` takes loops in parameter space. They cannot always show that nothing is missing, so a direct method comes first
// unless it is slow, and the loops soon find that there are far fewer roots than it has paths.
import { InputError, isTooLarge } from '../errors.ts';
import { type Method, Outgrown } from '../homotopy/candidate.ts';
import { bezoutNumber, totalDegreeCandidate } from '../homotopy/total-degree.ts';
import type { System } from '../problem/system.ts';
import { Planner } from '../solve/choose-plan.ts';
import type { Settings } from '../solve/options.ts';
import { pauser } from '../solve/pause.ts';
import { squareSystem } from '../solve/solve-system.ts';
import { withinLimit } from '../solve/work-limit.ts';

/** A direct method does so many in a minute or so, even if most lead nowhere. */
const QUICK_PATHS = 20_000;
/** Loops take some thirty legs for each root until they give up looking. Each attempt that they outgrow costs three. */
export const PATHS_PER_ROOT = 30;
/** Millions of steps for a look at the direct methods: about a second. */
const GLANCE_WORK = 100;

/** `byLoops` gives nothing if it finds no solution to begin with, and throws `Outgrown` past so many. */
export async function directlyOrByLoops<T>(
  system: System,
  settings: Settings,
  directly: () => Promise<T>,
  byLoops: (mostRoots?: number) => Promise<T | undefined>,
): Promise<T> {
  if (!mayTakeLoops(system, settings)) return directly();
  const mostRoots = (await worthOfLoops(system, settings))?.mostRoots;
  let mayBeNeeded = true;
  if (mostRoots) {
    try {
      const found = await byLoops(mostRoots);
      if (found) return found;
      mayBeNeeded = false;
    } catch (error) {
      if (!(error instanceof Outgrown)) throw error;
    }
  }
  try {
    return await directly();
  } catch (error) {
    const found = isTooLarge(error) && mayBeNeeded ? await byLoops() : undefined;
    if (found) return found;
    throw error;
  }
}

function mayTakeLoops({ varied, projective }: System, { method }: Settings): boolean {
  return method === 'auto' && varied !== undefined && !projective;
}

/** Up to how many roots loops are quicker than a direct method. Declared spaces and angles have loops of their own, with better evidence. */
export async function worthOfLoops(
  system: System,
  settings: Settings,
): Promise<{ mostRoots: number; rival: { method: Method; paths: number } } | undefined> {
  const isSmall = bezoutNumber([...system.variety, ...system.equations]) <= QUICK_PATHS;
  if (
    !mayTakeLoops(system, settings) ||
    isSmall ||
    system.equations.some(({ space, defines }) => space || defines === 'angle')
  )
    return undefined;
  const { scales, square } = squareSystem(system, settings.seed);
  const limits = { ...settings.limits, work: Math.min(settings.limits.work, GLANCE_WORK) };
  const { method, pathCount } = await withinLimit(limits, pauser(settings.signal), (budget) =>
    new Planner(system, square, scales, { ...settings, limits }, budget, { isDirect: true }).cheapest(),
  ).catch((error) =>
    error instanceof InputError ? totalDegreeCandidate(square, scales) : Promise.reject(error),
  );
  const paths = Number(pathCount);
  const mostRoots = Math.min(Math.floor(paths / PATHS_PER_ROOT), QUICK_PATHS);
  return paths > QUICK_PATHS ? { mostRoots, rival: { method, paths } } : undefined;
}
