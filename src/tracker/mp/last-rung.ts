import { suspects } from '../collisions.ts';
import { type Helper, isWorthThreads, type Threads } from '../cpu/finishing.ts';
import type { EndTable } from '../end-table.ts';
import type { Outcome, Root } from '../ends.ts';
import type { Plan } from '../plan.ts';
import { type BigPath, BigTracker } from './big-tracker.ts';
import type { Aim } from './endgame.ts';

/** The top of the ladder: follows paths of one system at any precision up to `mostBits`, and amends their ends. */
export class LastRung {
  private readonly tracker: BigTracker;

  constructor(
    readonly plan: Plan,
    readonly ends: EndTable,
    readonly mostBits: number,
    private readonly threads: Threads,
  ) {
    this.tracker = new BigTracker(plan, mostBits, threads.pause);
  }

  /** A regular end to so many bits, or to as many as the limit allows. Undefined if it proves to be none. */
  sharpened(root: Root, accuracy: number): Root | undefined {
    return this.tracker.sharpened(root, accuracy);
  }

  /** Makes out the end of a path to so many bits. */
  endOf(path: number, resolution: number): Promise<Outcome> {
    return this.follow(path, { resolution, divergence: resolution }, false);
  }

  /** Amends the ends of these paths. It stops early when `enough` of the paths have come to regular ends. */
  async decideAll(
    paths: readonly number[],
    resolution: number,
    { enough = paths.length, divergence = resolution, isWary = false } = {},
  ): Promise<void> {
    const { helpers, cores = 1 } = this.threads;
    let [next, left] = [0, enough];
    const decideNext = async (helper?: Helper): Promise<void> => {
      const path = paths[next++];
      const outcome = await this.follow(path, { resolution, divergence }, isWary, helper);
      const shown = outcome.kind === 'diverged' ? divergence : resolution;
      this.ends.set(path, { outcome, rung: 'mp', entrance: this.ends.at(path).entrance, resolution: shown });
      if (outcome.kind === 'regular' && --left === 0) next = paths.length;
    };
    const helpWith = async (helper: Helper): Promise<void> => {
      while (next < paths.length) await decideNext(helper);
    };
    // Where to stop early would depend on which thread is first.
    const mayShare = enough >= paths.length;
    const began = performance.now();
    let help: Promise<unknown> | undefined;
    try {
      while (next < paths.length) {
        await decideNext();
        const ahead = ((performance.now() - began) * (paths.length - next)) / next;
        if (mayShare && isWorthThreads(ahead, cores))
          help ??= helpers?.().then((threads) => Promise.all(threads.map(helpWith)));
        // The error is thrown where the help is awaited.
        help?.catch(() => {});
      }
      await help;
    } finally {
      next = paths.length;
    }
    await this.mend(resolution);
  }

  /** Follows again the paths that cannot all be right. Those that still collide have failed. */
  private async mend(resolution: number): Promise<void> {
    const { ends } = this;
    const doubted = (): ReturnType<typeof suspects> => suspects(ends, this.plan.isSound);
    for (const path of new Set(doubted().collisions.flat())) {
      const outcome = await this.follow(path, { resolution, divergence: resolution }, true);
      ends.set(path, { outcome, rung: 'mp', resolution });
    }
    const { lost, collisions } = doubted();
    for (const path of [...lost, ...collisions.flatMap(([, ...others]) => others)])
      ends.set(path, {
        ...ends.at(path),
        outcome: { kind: 'failed' },
        entrance: undefined,
        foothold: undefined,
      });
  }

  /** This thread does it if the helper fails, or if there is a trace, which does not travel. */
  private async follow(path: number, aim: Aim, isWary: boolean, helper?: Helper): Promise<Outcome> {
    const { plan, mostBits, ends, tracker } = this;
    const { entrance, foothold } = ends.at(path);
    const own: BigPath = { start: plan.start(path), entrance, foothold, aim, isWary };
    const trace = this.threads.traces?.get(path);
    const elsewhere = trace ? undefined : await helper?.decide(plan, own, mostBits).catch(() => undefined);
    return elsewhere ?? tracker.endOf(own, trace);
  }
}
