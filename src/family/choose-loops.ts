// When `auto` takes loops in parameter space. They cannot always show that nothing is missing, so a direct method comes first
// unless it is slow, and the loops soon find that there are far fewer roots than it has paths.
import { LimitError } from '../errors.ts';
import { Outgrown } from '../homotopy/candidate.ts';
import { bezoutNumber } from '../homotopy/total-degree.ts';
import type { System } from '../problem/system.ts';
import { Planner } from '../solve/choose-plan.ts';
import type { Settings } from '../solve/options.ts';
import { pauser } from '../solve/pause.ts';
import { squareSystem } from '../solve/solve-system.ts';
import { withinLimit } from '../solve/work-limit.ts';

/** A direct method does so many in a minute or so, even if most lead nowhere. */
const QUICK_PATHS = 20_000;
/** Loops take some thirty legs for each root until they give up looking. Each attempt that they outgrow costs three. */
const PATHS_PER_ROOT = 30;
/** Millions of steps for a look at the direct methods: about a second. */
const GLANCE_WORK = 100;

/** `byLoops` gives nothing if it finds no solution to begin with, and throws `Outgrown` past so many. */
export async function directlyOrByLoops<T>(
  system: System,
  settings: Settings,
  directly: () => Promise<T>,
  byLoops: (mostRoots?: number) => Promise<T | undefined>,
): Promise<T> {
  if (settings.method !== 'auto' || !system.varied || system.projective) return directly();
  const mostRoots = await rootsWorthLoops(system, settings);
  let mayBeNeeded = true;
  if (mostRoots > 0) {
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
    const isTooLarge = error instanceof LimitError && (error.limit === 'paths' || error.limit === 'work');
    const found = isTooLarge && mayBeNeeded ? await byLoops() : undefined;
    if (found) return found;
    throw error;
  }
}

/** Up to so many roots, loops are the quicker. Declared spaces have loops of their own, with better evidence. */
async function rootsWorthLoops(system: System, settings: Settings): Promise<number> {
  const all = [...system.variety, ...system.equations];
  if (bezoutNumber(all) <= QUICK_PATHS || system.equations.some(({ space }) => space)) return 0;
  const { scales, square } = squareSystem(system, settings.seed);
  const limits = { ...settings.limits, work: Math.min(settings.limits.work, GLANCE_WORK) };
  const paths = await withinLimit(limits, pauser(settings.signal), (budget) =>
    new Planner(system, square, scales, { ...settings, limits }, budget, { isDirect: true }).cheapest(),
  ).then(
    ({ pathCount }) => Number(pathCount),
    (error) => (error instanceof LimitError ? Number(bezoutNumber(square)) : Promise.reject(error)),
  );
  return paths <= QUICK_PATHS ? 0 : Math.min(paths / PATHS_PER_ROOT, QUICK_PATHS);
}
