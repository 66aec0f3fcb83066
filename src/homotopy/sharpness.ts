import { Random } from '../../host/random.ts';
import { freshBlock } from '../tracker/block.ts';
import { finishAll } from '../tracker/cpu/finishing.ts';
import { EndTable } from '../tracker/end-table.ts';
import type { Candidate } from './candidate.ts';
import type { Task } from './method.ts';

/** Where a fifth of the paths are wasted, all of these miss them once in 200 times. The first few settle most other cases. */
const SAMPLES = [4, 20];

/** Whether a direct method seems to have a root for each path, by following some. No other could then save much. */
export async function seemsSharp(
  { directPlan, pathCount: count }: Candidate,
  { options, budget: { pause } }: Task,
): Promise<boolean> {
  if (!directPlan || count > options.limits.paths) return false;
  const random = new Random(0, 'sharpness');
  const plan = directPlan(random);
  for (const pathCount of SAMPLES) {
    const block = freshBlock(0, pathCount);
    const starts = Array.from(block.paths, () => plan.start(Math.floor(random.uniform() * plan.pathCount)));
    const sample = { ...plan, pathCount, start: (path: number) => starts[path], cosetOf: undefined };
    const ends = new EndTable(plan.scales.length, pathCount);
    await finishAll(sample, block, ends, { care: 0, isBrisk: true }, { pause });
    if (ends.irregularPaths().length > 0) return false;
  }
  return true;
}
