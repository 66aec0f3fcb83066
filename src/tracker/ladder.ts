import { timed } from '../stopwatch.ts';
import { suspects } from './collisions.ts';
import { CARE } from './cpu/cpu-tracker.ts';
import { Finishers, finishAll, type Threads } from './cpu/finishing.ts';
import { hasFirstRung } from './cpu/first-rung.ts';
import { type DeviceSurroundings, DeviceWorker } from './device-worker.ts';
import { EndTable } from './end-table.ts';
import type { GpuChoice } from './gpu/gpu-tracker.ts';
import { PathQueue } from './path-queue.ts';
import type { Plan } from './plan.ts';
import { secondTry, systemsOf, WARY_AND_BRISK } from './second-try.ts';

export interface Surroundings extends Threads, DeviceSurroundings {
  /** It takes all paths up the first rung. */
  readonly gpu?: GpuChoice;
  /** Without that, the CPU begins, and calls this once it has measured that much is left. The device then joins in. */
  readonly laterGpu?: () => Promise<GpuChoice | undefined>;
  /** The bits to which a verdict will have to hold, if that is known. */
  readonly resolution?: number;
  /** Only regular ends are sought. Any other path has a second try, but no endgame, and is then left as failed. */
  readonly isBrisk?: boolean;
  /** With this the endgame waits until all paths have had their chance of a regular end, and is left out if those are enough. */
  readonly suffice?: (ends: EndTable) => Promise<boolean>;
  /** Called with each further share of a path that is done. */
  readonly onProgress: (paths: number) => void;
}

/** The share of a path's progress that is credited on the GPU. */
const GPU_SHARE = 0.8;
const STARTS_AT_ONCE = 256;
/** Fewer paths are done in doubles before the CPU's first rung is set up. Loops will use it again. */
const FEWEST_FOR_SINGLES = { once: 128, inLoops: 32 };
/** Opening a device and compiling for it take about this long, so it could not help with less. */
const WORTH_OPENING_MILLISECONDS = 1_000;
/** The CPU's pace is believed once its code has had this long to warm up. */
const WARMING_MILLISECONDS = 100;

/** Takes every path of a plan to its end, each in the lowest precision that will do. */
export class Ladder {
  private readonly queue: PathQueue;
  private readonly ends: EndTable;
  /** Progress that a device has reported, of paths that have not ended yet. */
  private credit = 0;

  constructor(
    private readonly plan: Plan,
    private readonly surroundings: Surroundings,
  ) {
    this.queue = new PathQueue(() => plan.pathCount);
    this.ends = new EndTable(plan.target.program.unknownCount, plan.pathCount);
    this.queue.isReserved = surroundings.gpu !== undefined;
    this.queue.isGrowing = plan.reach !== undefined;
  }

  async run(): Promise<EndTable> {
    const { plan, queue, ends, surroundings } = this;
    const { gpu, signal, resolution, isBrisk, suffice, cores = 1 } = surroundings;
    const ending = new AbortController();
    const cancel = (): void => ending.abort(signal?.reason);
    signal?.addEventListener('abort', cancel);
    // The end of the CPU's work is the end of all work. Nobody waits for a device that is still opening or compiling.
    await new Promise<unknown>((resolve, reject) => {
      let { laterGpu } = surroundings;
      let measured = 0;
      const onFirstRung = (paths: number, milliseconds: number): void => {
        measured += milliseconds;
        const left = (queue.freshCount * milliseconds) / (paths * cores);
        if (measured < WARMING_MILLISECONDS || left < WORTH_OPENING_MILLISECONDS) return;
        laterGpu?.()
          .then((choice) => choice && this.workOn(choice, ending.signal))
          .catch(reject);
        laterGpu = undefined;
      };
      if (gpu) this.workOn(gpu, ending.signal).catch(reject);
      const manner = {
        care: 0,
        inSingles: plan.pathCount >= FEWEST_FOR_SINGLES[isBrisk ? 'inLoops' : 'once'] || hasFirstRung(plan),
        resolution,
        isBrisk: isBrisk || plan.expectsRegularEnds || suffice !== undefined,
      };
      const finishers = new Finishers(plan, queue, ends, manner, surroundings, {
        onEnded: (count) => this.onEnded(count),
        onFirstRung,
      });
      Promise.all([finishers.run(), this.findStarts()]).then(resolve, reject);
    }).finally(() => {
      queue.close();
      ending.abort();
      signal?.removeEventListener('abort', cancel);
    });
    if (isBrisk)
      await finishAll(
        plan,
        { paths: Uint32Array.from(ends.irregularPaths()) },
        ends,
        WARY_AND_BRISK,
        surroundings,
      );
    if (isBrisk || (await suffice?.(ends))) return ends;
    if (suffice && !plan.expectsRegularEnds) {
      const paths = Uint32Array.from(ends.irregularPaths());
      await finishAll(
        plan,
        { paths },
        ends,
        { care: 0, inSingles: hasFirstRung(plan), resolution },
        surroundings,
      );
    }
    await this.mend(
      plan.expectsRegularEnds ? await secondTry(plan, ends, surroundings, resolution) : systemsOf(plan),
    );
    return ends;
  }

  private onEnded(count: number): void {
    const credited = Math.min(GPU_SHARE * count, this.credit);
    this.credit -= credited;
    this.surroundings.onProgress(count - credited);
  }

  private async findStarts(): Promise<void> {
    const { plan, queue } = this;
    while (queue.isGrowing && !queue.isExhausted) {
      const wanted = plan.pathCount + STARTS_AT_ONCE;
      await timed('set-up', () => plan.reach?.(wanted));
      queue.isGrowing = plan.pathCount >= wanted;
      this.surroundings.onProgress(0);
      queue.notify();
    }
  }

  private workOn(choice: GpuChoice, signal: AbortSignal): Promise<void> {
    const { plan, queue, ends, surroundings } = this;
    const onTracked = (paths: number): void => {
      this.credit += GPU_SHARE * paths;
      surroundings.onProgress(GPU_SHARE * paths);
    };
    const listener = { onTracked, onEnded: (count: number) => this.onEnded(count) };
    return new DeviceWorker(choice, plan, queue, ends, { ...surroundings, signal }, listener).run();
  }

  /**
   * Tracks again, ever more warily, the paths that failed or may have jumped. Mending one may bring another into doubt,
   * so each has its own level of care. What is still suspect at the last has failed.
   */
  private async mend(systems: readonly number[]): Promise<void> {
    const { plan, ends, surroundings } = this;
    const { pathCount, pathsPerSystem = pathCount, isSound } = plan;
    const cares = new Uint8Array(pathCount);
    let firsts = systems;
    while (firsts.length > 0) {
      const again: number[] = [];
      firsts = firsts.filter((first) => {
        const { lost, collisions } = suspects(ends, isSound, { first, count: pathsPerSystem });
        if (lost.length + collisions.length === 0) return false;
        const open = [...new Set([...lost, ...collisions.flat()])].filter(
          (path) => cares[path] < CARE.length - 1,
        );
        for (const path of open) again.push(path);
        if (open.length > 0) return true;
        for (const path of [...lost, ...collisions.flatMap(([, ...others]) => others)])
          ends.set(path, { outcome: { kind: 'failed' }, rung: ends.rungOf(path) });
        return false;
      });
      for (const path of again) cares[path]++;
      for (let care = 1; care < CARE.length; care++) {
        const paths = Uint32Array.from(again.filter((path) => cares[path] === care)).sort();
        await finishAll(plan, { paths }, ends, { care }, surroundings);
      }
    }
  }
}
