import { Status } from '../../../shaders/step.ts';
import type { Instance, Program } from '../../program/program.ts';
import { charge } from '../../stopwatch.ts';
import type { Handover } from '../cpu/cpu-tracker.ts';
import type { Plan } from '../plan.ts';
import { copyOf, type Position, sizeOf } from '../points.ts';
import { EARLIEST_TIME, largestInSingles } from '../step-control.ts';
import { extend, type Step } from '../trace.ts';
import type { BuiltKernel, Gpu, GpuRung, Job, JobOptions } from './gpu.ts';
import { kernelFor, PATH, pathWords, type Shape, usefulFlops, vectorWords } from './kernel.ts';

/** A device, and how to use it for one plan. */
export interface GpuChoice {
  readonly gpu: Gpu;
  readonly shape: Shape;
  /** In rising order. */
  readonly rungs: readonly GpuRung[];
  /** Whether so many stalled paths, of so many, should take the next of these rungs or go to the CPU. */
  readonly isWorthClimbing?: (stalled: number, of: number) => boolean;
}

/** Half of the largest binding that WebGPU guarantees. */
const BUFFER_WORDS = 2 ** 24;
/** A path that stalls later is probably bound for a singular end or infinity, where a few more digits do not help. */
export const LATEST_CLIMB = 1e-3;
/** The CPU is done with fewer before a kernel is compiled for them. */
export const FEWEST_TO_CLIMB = 256;

/** The lower rungs of the ladder: takes paths through the stages for as long as their precision will do. */
export class GpuTracker {
  /** The most paths that `advance` may be given. */
  readonly capacity: number;
  private readonly stages: readonly Instance[];
  private readonly largest: number;

  constructor(
    readonly choice: GpuChoice,
    private readonly plan: Plan,
  ) {
    this.stages = plan.stages;
    const widest = Math.max(
      ...plan.stages.flatMap(({ program }) => [program.rateCount, 2 * pathWords(program.unknownCount)]),
    );
    this.capacity = Math.min(
      Math.floor(BUFFER_WORDS / widest),
      choice.gpu.adapter.software ? 8_192 : 131_072,
    );
    this.largest = largestInSingles(plan.degree);
  }

  /** Replaces each path by how far it got. If the device fails, what was finished before is kept. */
  async advance(
    paths: Handover[],
    signal: AbortSignal | undefined,
    onRound: (ended: number) => void,
  ): Promise<void> {
    const { rungs, isWorthClimbing = () => true } = this.choice;
    for (const stage of this.stages.keys()) {
      for (const [index, path] of paths.entries()) {
        if (path.stage !== stage - 1 || path.reached.time > 0) continue;
        const start = { time: 1, point: path.reached.point };
        paths[index] = {
          stage,
          rates: [],
          rung: path.rung,
          reached: start,
          checkpoint: start,
          trace: path.trace,
        };
      }
      let waiting = [...paths.keys()].filter((index) => this.canTake(paths[index], stage));
      waiting.sort((a, b) => Number(!paths[a].trace) - Number(!paths[b].trace));
      for (const [level, rung] of rungs.entries()) {
        if (waiting.length === 0 || (level > 0 && !isWorthClimbing(waiting.length, paths.length))) break;
        const traces = waiting.flatMap((index) => (paths[index].trace ? [paths[index].trace] : []));
        const report = (ended: number, film: Float32Array): void => {
          develop(film, traces, stage, rung, this.plan.scales.length);
          if (level === 0) onRound((stage * paths.length + ended) / this.stages.length);
        };
        waiting = await this.run(paths, waiting, stage, rung, { signal, onRound: report });
      }
    }
  }

  private jobFor(built: BuiltKernel, { program, data }: Instance, paths: readonly Handover[]): Job {
    const { rateCount } = program;
    const words = pathWords(program.unknownCount);
    const records = new Float32Array(paths.length * words);
    const rates =
      paths[0].rates.length > 0 && rateCount > 0 ? new Float32Array(paths.length * rateCount) : undefined;
    for (let slot = 0; slot < paths.length; slot++) {
      write(records, slot * words, paths[slot].checkpoint);
      if (rates) for (let k = 0; k < rateCount; k++) rates[slot * rateCount + k] = paths[slot].rates[k];
    }
    return {
      kernel: built.kernel,
      coefficients: built.coefficientsOf(data),
      rates,
      rateCount,
      paths: records,
      earliest: EARLIEST_TIME,
      largest: this.largest,
      watched: paths.filter((path) => path.trace).length,
    };
  }

  /** Returns the paths that more digits might help. */
  private async run(
    paths: Handover[],
    taken: readonly number[],
    stage: number,
    rung: GpuRung,
    options: JobOptions,
  ): Promise<number[]> {
    const { gpu, shape } = this.choice;
    const instance = this.stages[stage];
    const { program } = instance;
    const { unknownCount } = program;
    const kind = rung === 'f32' ? shape : 'team';
    const built = cached(program, `${kind} ${rung} ${gpu.adapter.uniformBytes}`, () =>
      kernelFor(program, kind, rung, gpu.adapter),
    );
    const words = pathWords(unknownCount);
    const job = this.jobFor(
      built,
      instance,
      taken.map((index) => paths[index]),
    );
    const results = await gpu.run(job, options);
    const isLast = stage === this.stages.length - 1;
    const statuses = new Uint32Array(results.buffer, results.byteOffset, results.length);
    const positionAt = (time: number, at: number): Position => ({
      time: results[time],
      point: copyOf(results.subarray(at, at + 2 * unknownCount)),
    });
    charge(
      'flops',
      usefulFlops(program) *
        taken.reduce((sum, _, slot) => sum + statuses[slot * words + PATH.iterations], 0),
    );
    return taken.filter((index, slot) => {
      const status = statuses[slot * words + PATH.status];
      if (status === Status.Running) return false;
      const { rates: own, rung: lower, trace } = paths[index];
      const at = slot * words;
      const reached = positionAt(at + PATH.time, at + PATH.point);
      const checkpoint = positionAt(at + PATH.checkpointTime, at + PATH.point + vectorWords(unknownCount));
      paths[index] = {
        stage,
        rates: own,
        rung: rung === 'f32' ? lower : rung,
        reached,
        checkpoint,
        trace,
      };
      return status === Status.Stalled && (reached.time > LATEST_CLIMB || !isLast);
    });
  }

  private canTake({ stage, reached }: Handover, current: number): boolean {
    return (
      stage === current && reached.time > 0 && reached.time < 1e12 && sizeOf(reached.point) <= this.largest
    );
  }
}

const kernels = new WeakMap<Program, Map<string, BuiltKernel>>();

function cached(program: Program, kind: string, build: () => BuiltKernel): BuiltKernel {
  const known = kernels.get(program) ?? new Map<string, BuiltKernel>();
  const built = known.get(kind) ?? build();
  kernels.set(program, known.set(kind, built));
  return built;
}

/** A film has a frame for each iteration, with a record for each trace. A step was accepted where the time has changed. */
function develop(
  film: Float32Array,
  traces: readonly Step[][],
  stage: number,
  rung: GpuRung,
  n: number,
): void {
  for (let at = 0, record = 0; at < film.length; at += pathWords(n), record++) {
    const [trace, time] = [traces[record % traces.length], film[at + PATH.time]];
    if (trace.at(-1)?.stage === stage && trace.at(-1)?.time === time) continue;
    extend(trace, {
      stage,
      time,
      rung,
      point: Float64Array.from(film.subarray(at + PATH.point, at + PATH.point + 2 * n)),
    });
  }
}

function write(records: Float32Array, at: number, { time, point }: Position): void {
  records[at + PATH.time] = records[at + PATH.checkpointTime] = time;
  const checkpoint = at + PATH.point + vectorWords(point.length / 2);
  for (let part = 0; part < point.length; part++)
    records[at + PATH.point + part] = records[checkpoint + part] = point[part];
}
