import { range } from '../../host/vector.ts';
import { timed } from '../stopwatch.ts';
import { suspects } from './collisions.ts';
import { CARE, type Handover, handoverAt } from './cpu/cpu-tracker.ts';
import { Finishers, finishAll, type Threads } from './cpu/finishing.ts';
import { type DeviceSurroundings, DeviceWorker } from './device-worker.ts';
import type { PathEnd } from './ends.ts';
import type { GpuChoice } from './gpu/gpu-tracker.ts';
import { PathQueue } from './path-queue.ts';
import type { Plan } from './plan.ts';
import type { Step } from './trace.ts';

export interface Surroundings extends Threads, DeviceSurroundings {
  /** It takes all paths up the first rung. */
  readonly gpu?: GpuChoice;
  /** Without that, the CPU begins, and calls this once it has measured that much is left. The device then joins in. */
  readonly laterGpu?: () => Promise<GpuChoice | undefined>;
  /** The bits to which a verdict will have to hold, if that is known. */
  readonly resolution?: number;
  /** The steps of these paths are put here. */
  readonly traces?: ReadonlyMap<number, Step[]>;
  /** Called with each further share of a path that is done. */
  readonly onProgress: (paths: number) => void;
}

/** The share of a path's progress that is credited on the GPU. */
const GPU_SHARE = 0.8;
const STARTS_AT_ONCE = 256;
/** Fewer paths are done in doubles before the CPU's first rung is set up. */
const FEWEST_FOR_SINGLES = 128;
/** Opening a device and compiling for it take about this long, so it could not help with less. */
const WORTH_OPENING_MILLISECONDS = 1_000;
/** The CPU's pace is believed once its code has had this long to warm up. */
const WARMING_MILLISECONDS = 100;

/** Takes every path of a plan to its end, each in the lowest precision that will do. */
export class Ladder {
  private readonly queue: PathQueue;
  /** Progress that a device has reported, of paths that have not ended yet. */
  private credit = 0;

  constructor(
    private readonly plan: Plan,
    private readonly surroundings: Surroundings,
  ) {
    this.queue = new PathQueue({ count: () => plan.pathCount, at: (path) => this.startOf(path) });
    this.queue.isReserved = surroundings.gpu !== undefined;
    this.queue.isGrowing = plan.reach !== undefined;
  }

  async run(): Promise<PathEnd[]> {
    const { plan, queue, surroundings } = this;
    const { gpu, signal, onProgress, resolution, cores = 1 } = surroundings;
    const ends = new Array<PathEnd>(plan.pathCount);
    const onEnd = (path: number, end: PathEnd): void => {
      // An array with a wide gap would become a dictionary.
      while (ends.length < path) ends.push(end);
      ends[path] = end;
      const credited = Math.min(GPU_SHARE, this.credit);
      this.credit -= credited;
      onProgress(1 - credited);
    };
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
      const manner = { care: 0, inSingles: plan.pathCount >= FEWEST_FOR_SINGLES, resolution };
      const finishers = new Finishers(plan, queue, manner, surroundings, { onEnd, onFirstRung });
      Promise.all([finishers.run(), this.findStarts()]).then(resolve, reject);
    }).finally(() => {
      queue.close();
      ending.abort();
      signal?.removeEventListener('abort', cancel);
    });
    await this.mend(ends);
    return ends;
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
    const { plan, queue, surroundings } = this;
    return new DeviceWorker(choice, plan, queue, { ...surroundings, signal }, (paths) => {
      this.credit += GPU_SHARE * paths;
      surroundings.onProgress(GPU_SHARE * paths);
    }).run();
  }

  /**
   * Tracks again, ever more warily, the paths that failed or may have jumped. Mending one may bring another into doubt,
   * so each has its own level of care. What is still suspect at the last has failed.
   */
  private async mend(ends: PathEnd[]): Promise<void> {
    const { pathCount, pathsPerSystem = pathCount, isSound = () => true } = this.plan;
    const cares = new Uint8Array(pathCount);
    let firsts = range(pathCount && pathCount / pathsPerSystem).map((system) => system * pathsPerSystem);
    while (firsts.length > 0) {
      const again: number[] = [];
      firsts = firsts.filter((first) => {
        const own = ends.slice(first, first + pathsPerSystem);
        const { lost, collisions } = suspects(own, (root, path) => isSound(root, first + path));
        const open = [...new Set([...lost, ...collisions.flat()])].filter(
          (path) => cares[first + path] < CARE.length - 1,
        );
        for (const path of open) again.push(first + path);
        if (open.length > 0) return true;
        for (const path of [...lost, ...collisions.flatMap(([, ...others]) => others)])
          ends[first + path] = { outcome: { kind: 'failed' }, rung: own[path].rung };
        return false;
      });
      for (const path of again) cares[path]++;
      for (let care = 1; care < CARE.length; care++) {
        const paths = again.filter((path) => cares[path] === care);
        const starts = paths.map((path) => this.startOf(path));
        for (const [at, end] of (await finishAll(this.plan, starts, care, this.surroundings)).entries())
          ends[paths[at]] = end;
      }
    }
  }

  private startOf(path: number): Handover {
    return handoverAt(this.plan.start(path), this.surroundings.traces?.get(path));
  }
}
