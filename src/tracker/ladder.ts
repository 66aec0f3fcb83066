import { range } from '../../host/vector.ts';
import { DeviceError } from '../errors.ts';
import { charge, timed } from '../stopwatch.ts';
import { suspects } from './collisions.ts';
import { CARE, type Handover, handoverAt } from './cpu/cpu-tracker.ts';
import { finishAll, type Threads } from './cpu/finishing.ts';
import type { PathEnd } from './ends.ts';
import { type GpuChoice, GpuTracker } from './gpu/gpu-tracker.ts';
import type { Plan } from './plan.ts';
import type { Step } from './trace.ts';

export interface Surroundings extends Threads {
  readonly gpu?: GpuChoice;
  /** The steps of these paths are put here. */
  readonly traces?: ReadonlyMap<number, Step[]>;
  readonly signal?: AbortSignal;
  /** Called with each further share of a path that is done. */
  readonly onProgress: (paths: number) => void;
  /** Called when the device has failed. It may give another. */
  readonly onDeviceFault: (error: unknown) => Promise<GpuChoice | undefined>;
}

/** The share of a path's progress that is credited on the GPU. */
const GPU_SHARE = 0.8;
const CPU_CHUNK = 8_192;
const STARTS_AT_ONCE = 256;

/** Takes every path of a plan to its end, each in the lowest precision that will do. */
export class Ladder {
  /** While a failed device is being replaced, this is pending. */
  private gpu: Promise<GpuTracker | undefined>;

  constructor(
    private readonly plan: Plan,
    private readonly surroundings: Surroundings,
  ) {
    this.gpu = Promise.resolve(this.trackerOn(surroundings.gpu));
  }

  async run(): Promise<PathEnd[]> {
    const { plan } = this;
    const ends = new Array<PathEnd>(plan.pathCount);
    const gpu = await this.gpu;
    const capacity = gpu?.capacity ?? CPU_CHUNK;
    let [next, isOver] = [0, false];
    const work = async (): Promise<void> => {
      while (!isOver) {
        const first = next;
        // Chunks of a growing plan begin small, so that the device need not wait for many starts.
        const wanted = first + Math.min(capacity, plan.reach ? Math.max(CPU_CHUNK, first) : capacity);
        next = wanted;
        await plan.reach?.(wanted);
        if (first >= plan.pathCount) return;
        for (const [offset, end] of (
          await this.climb(first, Math.min(wanted, plan.pathCount) - first)
        ).entries())
          ends[first + offset] = end;
      }
    };
    const findStarts = async (): Promise<void> => {
      for (let known = 0; plan.reach && known < plan.pathCount && !isOver; ) {
        known = plan.pathCount;
        await timed('set-up', () => plan.reach?.(known + STARTS_AT_ONCE));
        this.surroundings.onProgress(0);
      }
    };
    // With two chunks under way, the device tracks one while the host finishes the other.
    await Promise.all([work(), gpu && work(), findStarts()]).finally(() => {
      isOver = true;
    });
    await this.mend(ends);
    return ends;
  }

  private async climb(first: number, count: number): Promise<PathEnd[]> {
    const { pause, onProgress } = this.surroundings;
    const paths: Handover[] = [];
    while (paths.length < count) {
      const began = performance.now();
      for (let left = Math.min(16, count - paths.length); left > 0; left--)
        paths.push(this.startOf(first + paths.length));
      charge('set-up', performance.now() - began);
      const turn = pause();
      if (turn) await turn;
    }
    let credited = 0;
    await this.advanceOnGpu(paths, (ended) => {
      onProgress(Math.max(0, GPU_SHARE * ended - credited));
      credited = Math.max(credited, GPU_SHARE * ended);
    });
    return finishAll(this.plan, paths, 0, this.surroundings, (finished) =>
      onProgress(finished * (1 - credited / count)),
    );
  }

  private async advanceOnGpu(paths: Handover[], onRound: (ended: number) => void): Promise<void> {
    const { signal, onDeviceFault } = this.surroundings;
    for (;;) {
      const current = this.gpu;
      try {
        return await (await current)?.advance(paths, signal, onRound);
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof DeviceError)) throw error;
        if (this.gpu === current) this.gpu = onDeviceFault(error).then((choice) => this.trackerOn(choice));
      }
    }
  }

  private trackerOn(choice: GpuChoice | undefined): GpuTracker | undefined {
    return choice && new GpuTracker(choice, this.plan);
  }

  /** Tracks again, ever more warily, the paths that failed or may have jumped. What is still suspect has failed. */
  private async mend(ends: PathEnd[]): Promise<void> {
    const { pathCount, pathsPerSystem = pathCount, isSound = () => true } = this.plan;
    let firsts = range(pathCount && pathCount / pathsPerSystem).map((system) => system * pathsPerSystem);
    for (let care = 1; firsts.length > 0; care++) {
      const again = new Set<number>();
      firsts = firsts.filter((first) => {
        const own = ends.slice(first, first + pathsPerSystem);
        const { lost, collisions } = suspects(own, (root, path) => isSound(root, first + path));
        const doubtful =
          care < CARE.length ? collisions.flat() : collisions.flatMap(([, ...others]) => others);
        for (const path of [...lost, ...doubtful]) again.add(first + path);
        return lost.length + collisions.length > 0;
      });
      const paths = [...again];
      const redone =
        care < CARE.length
          ? await finishAll(
              this.plan,
              paths.map((path) => this.startOf(path)),
              care,
              this.surroundings,
            )
          : [];
      for (const [at, path] of paths.entries())
        ends[path] = redone[at] ?? { outcome: { kind: 'failed' }, rung: ends[path].rung };
      if (care === CARE.length) return;
    }
  }

  private startOf(path: number): Handover {
    return handoverAt(this.plan.start(path), this.surroundings.traces?.get(path));
  }
}
