import type { Pause } from '../../../host/budget.ts';
import { charge } from '../../stopwatch.ts';
import type { PathEnd } from '../ends.ts';
import type { Course } from '../plan.ts';
import { CpuTracker, type Handover } from './cpu-tracker.ts';
import { packPaths, unpackEnds } from './packing.ts';

/** Another thread that finishes paths. */
export interface Helper {
  finish(course: Course, paths: Float64Array<ArrayBuffer>, care: number): Promise<Float64Array>;
}

export interface Threads {
  readonly pause: Pause;
  /** Called once the work has proved long enough to repay starting threads. */
  readonly helpers?: () => Promise<readonly Helper[]>;
  readonly cores?: number;
}

/** A slice should take about this long. */
const SLICE_MILLISECONDS = 25;
/** Divided by the cores. A new thread must compile its own code, and where cores are few that slows this one. */
const WORTH_STARTING_MILLISECONDS = 1_500;
const WORTH_SHARING_MILLISECONDS = 40;
/** Each helper has this many slices waiting, so that it does not idle while this thread is busy. */
const SLICES_IN_HAND = 3;

let spentEver = 0;
const trackers = new WeakMap<Course['stages'], CpuTracker>();

/** A tracker keeps nothing from one path to the next, so all users of a course share one. */
export function trackerFor(course: Course): CpuTracker {
  const tracker = trackers.get(course.stages) ?? new CpuTracker(course);
  trackers.set(course.stages, tracker);
  return tracker;
}

/** Takes paths to their ends on the CPU, on all cores if there are many. The result does not depend on who did which. */
export async function finishAll(
  course: Course,
  paths: readonly Handover[],
  care: number,
  { pause, helpers, cores = 1 }: Threads,
  onFinished?: (count: number) => void,
): Promise<PathEnd[]> {
  const ends = new Array<PathEnd>(paths.length);
  const tracker = trackerFor(course);
  const finishHere = (index: number): void => {
    const { root, rung } = paths[index];
    ends[index] = root ? { outcome: root, rung } : tracker.finish(paths[index], care);
  };
  // Traces do not travel between threads.
  const recorded = [...paths.keys()].filter((index) => paths[index].trace);
  const open = [...paths.keys()].filter((index) => !paths[index].root && !paths[index].trace);
  for (const index of paths.keys()) if (paths[index].root) finishHere(index);
  onFinished?.(paths.length - open.length - recorded.length);
  for (const index of recorded) {
    finishHere(index);
    onFinished?.(1);
    await pause();
  }

  let [next, doneHere, spentHere, pace] = [0, 0, 0, 0];
  const helpWith = async (helper: Helper): Promise<void> => {
    while (next < open.length) {
      const size = Math.min(
        (SLICE_MILLISECONDS * doneHere) / spentHere,
        (open.length - next) / (4 * SLICES_IN_HAND),
      );
      const slice = open.slice(next, next + Math.ceil(size));
      next += slice.length;
      const packed = await helper
        .finish(course, packPaths(slice.map((index) => paths[index])), care)
        .catch(() => undefined);
      if (!packed) return slice.forEach(finishHere);
      for (const [at, end] of unpackEnds(packed, course.target.program.unknownCount).entries())
        ends[slice[at]] = end;
      onFinished?.(slice.length);
    }
  };
  let help: Promise<unknown> | undefined;
  let isHelping = false;
  try {
    while (next < open.length) {
      const began = performance.now();
      finishHere(open[next++]);
      const spent = performance.now() - began;
      spentHere += spent;
      spentEver += spent;
      // The first paths are slow, while the code warms up, so the latest count most.
      pace += (spent - pace) / Math.min(++doneHere, 32);
      onFinished?.(1);
      const ahead = (open.length - next) * pace;
      const isLong =
        spentEver > 2 * WORTH_SHARING_MILLISECONDS && spentEver + ahead > WORTH_STARTING_MILLISECONDS / cores;
      if (isLong && spentHere > 5 && ahead > WORTH_SHARING_MILLISECONDS) {
        help ??= helpers?.().then((threads) => {
          isHelping = true;
          return Promise.all(
            threads.flatMap((helper) => Array.from({ length: SLICES_IN_HAND }, () => helpWith(helper))),
          );
        });
        help?.catch(() => {});
      }
      const turn = pause();
      if (turn) await turn;
    }
    if (isHelping) await help;
    return ends;
  } finally {
    next = open.length;
    charge('finishing', spentHere);
  }
}
