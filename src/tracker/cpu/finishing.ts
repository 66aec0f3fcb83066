import type { Pause } from '../../../host/budget.ts';
import { charge } from '../../stopwatch.ts';
import type { Outcome, PathEnd } from '../ends.ts';
import type { BigPath } from '../mp/big-tracker.ts';
import { type Block, PathQueue } from '../path-queue.ts';
import type { Course, Plan } from '../plan.ts';
import { type CpuTracker, type Handover, trackerFor } from './cpu-tracker.ts';
import { firstRungFor } from './first-rung.ts';
import { packPaths, unpackEnds } from './packing.ts';

/** How the CPU is to follow paths. */
export interface Manner {
  /** An index into `CARE`. */
  readonly care: number;
  /** They are fresh, and begin on the first rung. */
  readonly inSingles?: boolean;
  /** The bits to which a verdict will have to hold, if that is known. */
  readonly resolution?: number;
}

/** Another thread that finishes paths. */
export interface Helper {
  finish(course: Course, paths: Float64Array<ArrayBuffer>, manner: Manner): Promise<Float64Array>;
  /** Takes one path up the last rung. */
  decide(plan: Plan, path: BigPath, mostBits: number): Promise<Outcome>;
}

export interface Threads {
  readonly pause: Pause;
  /** Called once the work has proved long enough to repay starting threads. */
  readonly helpers?: () => Promise<readonly Helper[]>;
  readonly cores?: number;
}

export interface Listener {
  onEnd(path: number, end: PathEnd): void;
  /** Called after each block that this thread has taken up the first rung. */
  onFirstRung?(paths: number, milliseconds: number): void;
}

/** A slice should take about this long. */
const SLICE_MILLISECONDS = 25;
/** Lanes idle while the last paths of a slice end, so one that begins on the first rung has at least so many. */
const FEWEST_IN_SINGLES = 24;
/** Divided by the cores. A new thread must compile its own code, and where cores are few that slows this one. */
const WORTH_STARTING_MILLISECONDS = 1_500;
const WORTH_SHARING_MILLISECONDS = 40;
/** Each helper has this many slices waiting, so that it does not idle while this thread is busy. */
const SLICES_IN_HAND = 4;
/** The first paths are slow, while the code warms up, so the pace is that of about so many of the latest. */
const PATHS_REMEMBERED = 64;

let spentEver = 0;

/** Whether so much work repays starting threads. */
export function isWorthThreads(milliseconds: number, cores: number): boolean {
  return milliseconds > WORTH_STARTING_MILLISECONDS / cores;
}

/** Takes paths from wherever they are to their ends. */
export async function finishAll(
  course: Course,
  paths: readonly Handover[],
  care: number,
  threads: Threads,
): Promise<PathEnd[]> {
  const ends = new Array<PathEnd>(paths.length);
  const queue = new PathQueue();
  queue.add(0, [...paths]);
  const onEnd = (path: number, end: PathEnd): void => {
    ends[path] = end;
  };
  await new Finishers(course, queue, { care }, threads, { onEnd }).run();
  return ends;
}

/** Takes the paths of a queue to their ends on the CPU, on all cores if there are many. No end depends on who did which. */
export class Finishers {
  private readonly tracker: CpuTracker;
  private help?: Promise<unknown>;
  private helping = 0;
  /** Of this thread. The pace is in milliseconds for a path. */
  private done = 0;
  private spent = 0;
  private pace = 0;

  /** `manner` is that of fresh paths. */
  constructor(
    private readonly course: Course,
    private readonly queue: PathQueue,
    private readonly manner: Manner,
    private readonly threads: Threads,
    private readonly listener: Listener,
  ) {
    this.tracker = trackerFor(course);
  }

  async run(): Promise<void> {
    const { queue } = this;
    try {
      while (!queue.isExhausted) {
        // Only this thread can find starts, so while others track it keeps to that.
        const block = queue.isGrowing && this.helping > 0 ? undefined : queue.take(this.sliceSize());
        await (block ? this.finishHere(block) : queue.changed());
      }
      queue.notify();
      if (this.helping > 0) await this.help;
    } finally {
      queue.close();
      charge('finishing', this.spent);
    }
  }

  private sliceSize(): number {
    const size = Math.min(
      this.done && SLICE_MILLISECONDS / this.pace,
      this.queue.length / (2 * (this.helping + 1)),
    );
    return Math.max(this.manner.inSingles ? FEWEST_IN_SINGLES : 1, Math.ceil(size) || 0);
  }

  private async finishHere({ first, paths, isFresh }: Block): Promise<void> {
    const { tracker, listener, manner } = this;
    let share = 0;
    if (isFresh && manner.inSingles) {
      const firstRung = firstRungFor(this.course);
      const began = performance.now();
      firstRung.advance(paths);
      const spent = performance.now() - began;
      listener.onFirstRung?.(paths.length, spent);
      share = spent / paths.length;
    }
    for (let index = 0; index < paths.length; index++) {
      const began = performance.now();
      const end = tracker.finish(paths[index], manner.care, manner.resolution);
      this.account(share + performance.now() - began, paths.length - index - 1);
      listener.onEnd(first + index, end);
      const turn = this.threads.pause();
      if (turn) await turn;
    }
  }

  /** Calls for help if the paths that are left will take long enough. */
  private account(milliseconds: number, inHand: number): void {
    const { helpers, cores = 1 } = this.threads;
    this.spent += milliseconds;
    spentEver += milliseconds;
    this.pace += (milliseconds - this.pace) / Math.min(++this.done, PATHS_REMEMBERED);
    if (this.help || inHand > 0) return;
    const ahead = this.queue.length * this.pace;
    const isLong = spentEver > 2 * WORTH_SHARING_MILLISECONDS && isWorthThreads(spentEver + ahead, cores);
    if (!(isLong && this.spent > 5 && ahead > WORTH_SHARING_MILLISECONDS)) return;
    this.help = helpers?.().then((threads) => {
      const hands = threads.flatMap((helper) => new Array<Helper>(SLICES_IN_HAND).fill(helper));
      return Promise.all(hands.map((helper) => this.helpWith(helper)));
    });
    // The error is thrown where the help is awaited.
    this.help?.catch(() => this.queue.close());
  }

  private async helpWith(helper: Helper): Promise<void> {
    const { queue, course, manner, listener } = this;
    this.helping++;
    while (!queue.isExhausted) {
      const block = queue.take(this.sliceSize());
      if (!block) await queue.changed();
      // Traces do not travel between threads.
      else if (block.paths.some(({ trace }) => trace)) await this.finishHere(block);
      else {
        const packed = await helper
          .finish(course, packPaths(block.paths), { ...manner, inSingles: block.isFresh && manner.inSingles })
          .catch(() => undefined);
        const ends = packed && unpackEnds(packed, course.target.program.unknownCount);
        if (ends) for (const [at, end] of ends.entries()) listener.onEnd(block.first + at, end);
        else await this.finishHere(block);
      }
    }
    queue.notify();
  }
}
