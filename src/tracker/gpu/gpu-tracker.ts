import { range } from '../../../host/vector.ts';
import type { Program } from '../../program/program.ts';
import { charge } from '../../stopwatch.ts';
import { type Advance, type Block, noAdvance, slotsWhere, startsOf, UNMOVED } from '../block.ts';
import { EndTable } from '../end-table.ts';
import type { Plan } from '../plan.ts';
import { type Starts, StartsReader } from '../starts.ts';
import { EARLIEST_TIME, ENDGAME_TIME, largestInSingles, RUNGS } from '../step-control.ts';
import type { Step } from '../trace.ts';
import type { BuiltKernel, Gpu, GpuRung, Job } from './gpu.ts';
import { kernelFor, pathWords, type Shape, usefulFlops } from './kernel.ts';
import { developer, deviceStartsOf, Records, recordsOf } from './records.ts';
import { sampleWords } from './wide-rounds.ts';
import { SAMPLE_ROOM, WideWorks } from './wide-work.ts';

/** A device, and how to use it for one plan. */
export interface GpuChoice {
  readonly gpu: Gpu;
  readonly shape: Shape;
  /** In rising order. */
  readonly rungs: readonly GpuRung[];
  /** Whether so many stalled paths, of so many, should go on with more digits on the device, or go to the CPU. */
  readonly isWorthClimbing?: (stalled: number, of: number) => boolean;
}

/** Half of the largest binding that WebGPU guarantees. */
const BUFFER_WORDS = 2 ** 24;
/** A path that stalls later is probably bound for a singular end or infinity, where a few more digits do not help. */
const LATEST_CLIMB = 1e-3;
/** The CPU is done with fewer before a kernel is compiled for them. */
export const FEWEST_TO_CLIMB = 256;

export interface TrackingOptions {
  readonly signal?: AbortSignal;
  /** Called with the number of paths that the first rung is done with. */
  readonly onRound?: (ended: number) => void;
  /** The steps of these paths are put here. In a block they must come first. */
  readonly traces?: ReadonlyMap<number, Step[]>;
}

/** What a device made of a block, by slot. */
export interface Tracked {
  readonly advance: Advance;
  /** It has the ends that were refined there, as ordinary ones. */
  readonly ends: EndTable;
}

/**
 * The lower rungs of the ladder: takes paths from their starts through all stages, for as long as their precision will do.
 * Hardware goes on with wide numbers: it refines the ends, and walks the endgame of the other paths.
 */
export class GpuTracker {
  /** The most paths that `advance` may be given. */
  readonly capacity: number;
  private readonly unknownCount: number;
  private readonly wide?: WideWorks;

  constructor(
    readonly choice: GpuChoice,
    private readonly plan: Plan,
  ) {
    const { unknownCount: n, rateCount } = plan.stages[0].program;
    const { software, rungs } = choice.gpu.adapter;
    const widest = Math.max(rateCount, 2 * pathWords(n), sampleWords(n));
    this.capacity = Math.min(Math.floor(BUFFER_WORDS / widest), software ? 8_192 : 131_072);
    this.unknownCount = n;
    // On software they are far slower than the host's double-doubles.
    if (!software && rungs.includes('df64')) this.wide = new WideWorks(plan);
  }

  async advance(paths: Uint32Array, starts: Starts, options: TrackingOptions): Promise<Tracked> {
    const { unknownCount: n, wide } = this;
    const [slots, rung] = [range(paths.length), this.choice.rungs[0]];
    const block = { paths, advance: noAdvance(paths.length, n) };
    const polishing = wide?.workFor('sensitivity', starts);
    const given = { paths: new Float32Array(), starts: deviceStartsOf(starts), polishing };
    const { stalled, samples } = await this.run(block, slots, 0, rung, given, options);
    const [ends, unsettled] = [new EndTable(n, paths.length), new Set<number>()];
    for (const slot of polishing ? slots : []) {
      const root = !options.traces?.has(paths[slot]) && wide?.rootOf(samples, slot);
      if (root) ends.write(slot, root, rung);
      else if (block.advance.times[slot] === 0 && !wide?.hasSettled(samples, slot)) unsettled.add(slot);
    }
    await this.climb(block, { ...options, onRound: undefined }, { stalled, starts, unsettled });
    const { times, stages } = block.advance;
    const reader = new StartsReader(starts);
    for (const slot of slots)
      if (stages[slot] === 0 && !(times[slot] < Math.fround(reader.timeOf(slot)))) times[slot] = UNMOVED;
    return { advance: block.advance, ends };
  }

  /** Takes on the paths that the first rung could not finish. Without `known`, that is all of them. */
  async climb(
    block: Required<Block>,
    options: TrackingOptions,
    known?: { stalled: number[]; starts: Starts; unsettled: ReadonlySet<number> },
  ): Promise<void> {
    const { rungs, isWorthClimbing = () => true } = this.choice;
    const { times, stages } = block.advance;
    const [count, lastStage] = [times.length, this.plan.stages.length - 1];
    const {
      stalled = range(count),
      starts = startsOf(this.plan, block),
      unsettled = new Set(),
    } = known ?? {};
    const early = stalled.filter((slot) => stages[slot] < lastStage || times[slot] > LATEST_CLIMB);
    if (rungs.length > 1 && early.length > 0 && isWorthClimbing(early.length, count)) {
      const groups = range(lastStage + 1).map((stage) => early.filter((slot) => stages[slot] === stage));
      for (const [stage, slots] of groups.entries())
        for (const some of inPieces(slots, this.capacity))
          await this.run(
            block,
            some,
            stage,
            rungs[1],
            this.resumed(block.advance, some, starts, stage),
            options,
          );
    }
    // An arrival that the device has not even tried to refine is likely to be regular.
    const late = slotsWhere(
      this.wide ? count : 0,
      (slot) =>
        stages[slot] === lastStage &&
        times[slot] < ENDGAME_TIME &&
        (times[slot] > 0 || unsettled.has(slot)) &&
        !options.traces?.has(block.paths[slot]),
    );
    if (late.length > 0 && isWorthClimbing(late.length, count))
      await this.walk(block.advance, late, starts, options);
  }

  private resumed(
    advance: Advance,
    slots: readonly number[],
    starts: Starts,
    stage: number,
  ): Pick<Job, 'paths' | 'rates'> {
    const paths = recordsOf(advance, slots, this.unknownCount);
    const { rateCount } = starts;
    if (stage > 0 || rateCount === 0) return { paths };
    const [rates, reader] = [new Float32Array(slots.length * rateCount), new StartsReader(starts)];
    for (const [index, slot] of slots.entries()) rates.set(reader.rates[slot], index * rateCount);
    return { paths, rates };
  }

  /** Takes some slots from one stage through all the rest, on one rung. */
  private async run(
    { paths, advance }: Required<Block>,
    slots: readonly number[],
    stage: number,
    rung: GpuRung,
    given: Pick<Job, 'paths' | 'rates' | 'starts' | 'polishing'>,
    { signal, onRound, traces }: TrackingOptions,
  ): Promise<{ stalled: number[]; samples: Float32Array }> {
    const { gpu, shape } = this.choice;
    const { stages, degree } = this.plan;
    const { program } = stages[0];
    const kind = rung === 'f32' ? shape : 'team';
    const built = cached(program, `${kind} ${rung} ${gpu.adapter.uniformBytes} ${gpu.adapter.software}`, () =>
      kernelFor(program, kind, rung, gpu.adapter),
    );
    const [coefficients, ...laterStages] = stages.slice(stage).map(({ data }) => built.coefficientsOf(data));
    const watched = traces?.size
      ? slots.map((slot) => traces.get(paths[slot])).filter((trace) => trace !== undefined)
      : [];
    const job: Job = {
      ...given,
      kernel: built.kernel,
      coefficients,
      laterStages,
      rateCount: program.rateCount,
      earliest: EARLIEST_TIME,
      largest: largestInSingles(degree),
      watched: watched.length,
    };
    const develop = developer(watched, stage, rung, this.unknownCount);
    const report = (ended: number, film: Float32Array): void => {
      develop(film);
      onRound?.(ended);
    };
    const results = await gpu.run(job, { signal, onRound: report });
    const records = new Records(results, this.unknownCount, stages.length - 1);
    let iterations = 0;
    for (let index = 0; index < slots.length; index++) {
      records.copy(index, advance, slots[index]);
      advance.rungs[slots[index]] = RUNGS.indexOf(rung);
      iterations += records.iterationsOf(index);
    }
    charge('flops', usefulFlops(program) * iterations);
    return {
      stalled: slots.filter((_, index) => records.hasStalled(index)),
      samples: results.subarray(slots.length * built.kernel.pathWords),
    };
  }

  private async walk(
    advance: Advance,
    slots: readonly number[],
    starts: Starts,
    { signal }: TrackingOptions,
  ): Promise<void> {
    const { wide, unknownCount: n } = this;
    for (const some of inPieces(slots, Math.floor(BUFFER_WORDS / (SAMPLE_ROOM * sampleWords(n))))) {
      const work = wide?.workFor('velocity', starts, some);
      if (!wide || !work) return;
      const samples = await this.choice.gpu.run({ ...work, paths: recordsOf(advance, some, n) }, { signal });
      for (const [index, slot] of some.entries()) {
        const trail = wide.trailOf(samples, index);
        if (trail.length > 0) advance.trails.set(slot, trail);
      }
    }
  }
}

function inPieces(slots: readonly number[], size: number): number[][] {
  return range(Math.ceil(slots.length / size)).map((piece) => slots.slice(piece * size, (piece + 1) * size));
}

const kernels = new WeakMap<Program, Map<string, BuiltKernel>>();

function cached(program: Program, kind: string, build: () => BuiltKernel): BuiltKernel {
  const known = kernels.get(program) ?? new Map<string, BuiltKernel>();
  const built = known.get(kind) ?? build();
  kernels.set(program, known.set(kind, built));
  return built;
}
