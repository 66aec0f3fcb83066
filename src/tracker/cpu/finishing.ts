import type { Pause } from '../../../host/budget.ts';
import { charge } from '../../stopwatch.ts';
import { type Block, startsOf } from '../block.ts';
import type { EndTable } from '../end-table.ts';
import type { Outcome } from '../ends.ts';
import type { BigPath } from '../mp/big-tracker.ts';
import { PathQueue } from '../path-queue.ts';
import type { Course, Plan } from '../plan.ts';
import type { Step } from '../trace.ts';
import { BlockFinisher, type BlockWork, type Manner } from './block-finisher.ts';

/** Another thread that finishes paths. */
export interface Helper {
  finish(course: Course, work: BlockWork): Promise<EndTable>;
  /** Takes one path up the last rung. */
  decide(plan: Plan, path: BigPath, mostBits: number): Promise<Outcome>;
}

export interface Threads {
  readonly pause: Pause;
  /** Called once the work has proved long enough to repay starting threads. */
  readonly helpers?: () => Promise<readonly Helper[]>;
  readonly cores?: number;
  /** The steps of these paths are put here. They do not travel between threads. */
  readonly traces?: ReadonlyMap<number, Step[]>;
}

export interface Listener {
  /** Called when so many more paths have ended. */
  onEnded?(count: number): void;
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

/** Takes the paths of a queue to their ends on the CPU, on all cores if there are many. No end depends on who did which. */
export class Finishers {
  private help?: Promise<unknown>;
  private helping = 0;
  /** Of this thread. The pace is in milliseconds for a path. */
  private done = 0;
  private spent = 0;
  private pace = 0;

  constructor(
    private readonly plan: Plan,
    private readonly queue: PathQueue,
    private readonly ends: EndTable,
    private readonly manner: Manner,
    private readonly threads: Threads,
    private readonly listener: Listener = {},
  ) {}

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

  private workFor(block: Block): BlockWork {
    const began = performance.now();
    const starts = startsOf(this.plan, block);
    charge('set-up', performance.now() - began);
    return { starts, advance: block.advance, manner: this.manner };
  }

  private async finishHere(block: Block): Promise<void> {
    const { paths } = block;
    const { traces, pause } = this.threads;
    const finisher = new BlockFinisher(this.plan, this.workFor(block), (slot) => traces?.get(paths[slot]));
    let began = performance.now();
    if (finisher.takeFirstRung()) this.listener.onFirstRung?.(paths.length, performance.now() - began);
    let spent = 0;
    for (const slot of finisher.refineArrivals()) {
      const turn = pause();
      if (turn) {
        spent += performance.now() - began;
        await turn;
        began = performance.now();
      }
      finisher.finish(slot);
    }
    this.account(spent + performance.now() - began, paths.length);
    this.keep(block, finisher.ends);
    await pause();
  }

  private keep({ paths }: Block, ends: EndTable): void {
    for (let slot = 0; slot < paths.length; slot++) this.ends.copy(ends, slot, paths[slot]);
    this.listener.onEnded?.(paths.length);
  }

  /** Calls for help if the paths that are left will take long enough. */
  private account(milliseconds: number, count: number): void {
    const { helpers, cores = 1 } = this.threads;
    this.spent += milliseconds;
    spentEver += milliseconds;
    this.done += count;
    this.pace +=
      (milliseconds / count - this.pace) * Math.min(1, count / Math.min(this.done, PATHS_REMEMBERED));
    if (this.help) return;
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
    const { queue, plan, threads } = this;
    this.helping++;
    while (!queue.isExhausted) {
      const block = queue.take(this.sliceSize());
      if (!block) await queue.changed();
      else {
        const isRecorded = block.paths.some((path) => threads.traces?.has(path));
        const ends = !isRecorded && (await helper.finish(plan, this.workFor(block)).catch(() => undefined));
        if (ends) this.keep(block, ends);
        else await this.finishHere(block);
      }
    }
    queue.notify();
  }
}

/** Takes the paths of a block from wherever they are to their ends. */
export function finishAll(
  plan: Plan,
  block: Block,
  ends: EndTable,
  manner: Manner,
  threads: Threads,
): Promise<void> {
  const queue = new PathQueue();
  queue.add(block);
  return new Finishers(plan, queue, ends, manner, threads).run();
}
