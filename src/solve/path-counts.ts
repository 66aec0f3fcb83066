import type { EndTable } from '../tracker/end-table.ts';
import { RUNGS } from '../tracker/step-control.ts';
import type { PathCounts } from './result.ts';

/**
 * A path through several legs counts once, so the count is that of the widest leg, and a precision that any leg needed is
 * taken to have been needed by another path. `lost` paths never reached the last leg.
 */
export function countsOf(legs: readonly EndTable[], lost = 0): PathCounts {
  const finishedIn = { f32: 0, df64: 0, f64: 0, dd: 0, mp: 0 };
  const endings = { regular: 0, singular: 0, diverged: 0, failed: lost };
  let tracked = 0;
  for (const leg of legs) {
    tracked = Math.max(tracked, leg.length);
    for (let path = 0; path < leg.length; path++) finishedIn[leg.rungOf(path)]++;
  }
  for (const { outcome } of legs.at(-1)?.own.values() ?? []) endings[outcome.kind]++;
  for (let [index, left] = [RUNGS.length - 1, tracked]; legs.length > 1 && index >= 0; index--) {
    finishedIn[RUNGS[index]] = Math.min(left, finishedIn[RUNGS[index]]);
    left -= finishedIn[RUNGS[index]];
  }
  // Loops may have found no start at all.
  tracked = Math.max(tracked, Math.min(1, lost));
  const failed = Math.min(tracked, endings.failed);
  const diverged = Math.min(tracked - failed, endings.diverged);
  return { tracked, finite: tracked - failed - diverged, diverged, failed, finishedIn };
}

/** With the legs of some loops among the paths that were tracked. */
export function withLoops(paths: PathCounts, loops: PathCounts): PathCounts {
  const finishedIn = { ...paths.finishedIn };
  for (const rung of RUNGS) finishedIn[rung] += loops.finishedIn[rung];
  return { ...paths, tracked: paths.tracked + loops.tracked, finishedIn };
}

/** With up to so many paths moved to one kind of end, from the others in this order. */
export function moved(
  paths: PathCounts,
  count: number,
  from: readonly ('finite' | 'diverged' | 'failed')[],
  to: 'finite' | 'diverged' | 'failed',
): PathCounts {
  const counts = { ...paths };
  let left = Math.max(0, count);
  for (const kind of from) {
    const taken = Math.min(left, counts[kind]);
    counts[kind] -= taken;
    counts[to] += taken;
    left -= taken;
  }
  return counts;
}
