import { DeviceError } from '../../errors.ts';
import { charge } from '../../stopwatch.ts';
import { PLACE } from '../starts.ts';
import { dispatch, readBack, Usage, type Workspace } from './buffers.ts';
import type { Calibration } from './calibration.ts';
import type { Job, JobOptions } from './gpu.ts';

/** Far below the two seconds after which drivers reset a GPU. */
export const ROUND_MILLISECONDS = 100;
/** Lanes whose paths have ended idle until the round does, so long rounds are wasteful. */
const MOST_ITERATIONS = { single: 24, batch: 12 };
/** With few paths left, a round costs more than its idle lanes do. */
const [FEW_LANES, STRAGGLER_ITERATIONS] = [128, 200];
/** The host waits for the device once in so many rounds, if they are short. */
const MOST_ROUNDS_AT_ONCE = 16;
/** A large GPU needs some 100,000 to be kept busy. */
const MOST_LANES = 2 ** 18;
/** What WebGPU guarantees for one dispatch. */
const MOST_WORKGROUPS = 65_535;
const COUNT_BYTES = 8;
/** A real kernel may be so many times slower than the probe, if it outgrows the registers. */
const CAUTION = 4;
const LANE_STORAGE_WORDS = 24e6;

export interface Compiled extends Calibration {
  readonly pipeline: GPUComputePipeline;
}

/** The buffers of one job, and the loop that dispatches shaders/queue.ts until its paths have ended. */
export class Rounds {
  readonly pathCount: number;
  readonly settings: GPUBuffer;
  readonly rates: GPUBuffer;
  readonly paths: GPUBuffer;
  private readonly coefficients: GPUBuffer;
  private readonly laneCount: number;
  private readonly survivors: GPUBuffer[];
  private readonly bindings: GPUBindGroup[];
  private readonly readback: GPUBuffer;
  private readonly frameBytes: number;
  private side = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly compiled: Compiled,
    private readonly job: Job,
    private readonly software: boolean,
  ) {
    const {
      kernel,
      coefficients,
      rates,
      rateCount,
      paths,
      watched = 0,
      pathsPerSystem = 1,
      systemCount,
      starts,
    } = job;
    this.pathCount = starts
      ? starts.places.length / PLACE.width
      : (paths.length / kernel.pathWords) * (systemCount ?? 1);
    const room = Math.min(
      Math.floor(LANE_STORAGE_WORDS / kernel.laneWords),
      MOST_WORKGROUPS * (kernel.workgroup?.paths ?? compiled.workgroupSize),
    );
    this.laneCount = Math.min(this.pathCount, MOST_LANES, room);
    this.settings = workspace.scratch(8, Usage.Uniform);
    const firstWord = systemCount || starts ? this.pathCount * kernel.pathWords : 0;
    this.paths = workspace.scratch(firstWord + paths.length, Usage.Storage | Usage.CopySource);
    workspace.device.queue.writeBuffer(this.paths, 4 * firstWord, paths);
    this.rates = workspace.allocate(
      Math.ceil(this.pathCount / pathsPerSystem) * Math.max(1, rateCount),
      Usage.Storage,
      rates,
    );
    this.survivors = [0, 1].map(() =>
      workspace.allocate(2 + this.laneCount, Usage.Storage | Usage.CopySource),
    );
    this.frameBytes = 4 * watched * kernel.pathWords;
    this.readback = workspace.allocate(
      (COUNT_BYTES + MOST_ROUNDS_AT_ONCE * this.frameBytes) / 4,
      Usage.MapRead,
    );
    this.coefficients = workspace.allocate(
      coefficients.length + this.laneCount * kernel.laneWords,
      Usage.Uniform | Usage.Storage,
      coefficients,
    );
    const common = [
      this.settings,
      this.coefficients,
      this.rates,
      this.paths,
      workspace.scratch(this.pathCount * kernel.strideWords, Usage.Storage),
    ];
    const table = kernel.table ? [workspace.allocate(kernel.table.length, Usage.Storage, kernel.table)] : [];
    this.bindings = [this.survivors.toReversed(), this.survivors].map((lists) =>
      workspace.bind(compiled.pipeline, [...common, ...lists, ...table]),
    );
  }

  async run({ signal, onRound }: JobOptions): Promise<void> {
    const { kernel, watched } = this.job;
    // Later rounds would have the size of the first. llvmpipe gives each thread a run of workgroups, so some would get only empty ones.
    const mostRounds = this.software && !watched ? 1 : MOST_ROUNDS_AT_ONCE;
    // The iterations of all the rounds that are submitted at once.
    let allowance =
      (ROUND_MILLISECONDS * this.compiled.workPerMillisecond) / (CAUTION * this.laneCount * kernel.work);
    for (let left = this.pathCount; left > 0; ) {
      signal?.throwIfAborted();
      const most = watched
        ? 1
        : Math.min(
            left > FEW_LANES
              ? MOST_ITERATIONS[this.job.systemCount ? 'batch' : 'single']
              : STRAGGLER_ITERATIONS,
            kernel.mostIterations,
          );
      const iterations = Math.min(most, Math.max(2, Math.floor(allowance)));
      const roundCount = Math.min(mostRounds, Math.max(1, Math.floor(allowance / iterations)));
      const began = performance.now();
      const report = await this.submit(Math.min(this.laneCount, left), iterations, roundCount);
      const spent = performance.now() - began;
      charge('kernel', spent);
      allowance = iterations * roundCount * Math.min(3, ROUND_MILLISECONDS / spent);
      const [survivorCount, firstWaiting] = new Uint32Array(report, report.byteLength - COUNT_BYTES);
      if (survivorCount > firstWaiting || firstWaiting === 0 || firstWaiting > this.pathCount)
        throw new DeviceError('the device lost count of its paths');
      left = this.pathCount - firstWaiting + survivorCount;
      onRound?.(this.pathCount - left, new Float32Array(report, 0, (roundCount * this.frameBytes) / 4));
    }
  }

  /** Makes all paths wait again, for a stage with these coefficients and no rates. */
  restart(coefficients: Float32Array<ArrayBuffer>): void {
    const { device } = this.workspace;
    device.queue.writeBuffer(this.coefficients, 0, coefficients);
    const encoder = device.createCommandEncoder();
    for (const buffer of [this.rates, ...this.survivors]) encoder.clearBuffer(buffer);
    device.queue.submit([encoder.finish()]);
  }

  /** The record of each path. */
  async records(): Promise<Float32Array<ArrayBuffer>> {
    const { workspace } = this;
    const words = this.pathCount * this.job.kernel.pathWords;
    const mappable = workspace.scratch(words, Usage.MapRead);
    const encoder = workspace.device.createCommandEncoder();
    encoder.copyBufferToBuffer(this.paths, 0, mappable, 0, 4 * words);
    return new Float32Array(await readBack(workspace.device, encoder, mappable, 4 * words));
  }

  /** A round in which no lane has a path. */
  async idle(): Promise<void> {
    await this.submit(0, 0, 1);
  }

  /** Returns the watched paths after each round, and then the counts after the last. */
  private submit(laneCount: number, iterations: number, roundCount: number): Promise<ArrayBuffer> {
    const { job, frameBytes, readback, survivors, compiled, pathCount } = this;
    const { device } = this.workspace;
    const firstStart = job.systemCount ? pathCount : 0;
    const settings = Uint32Array.of(
      laneCount && pathCount,
      this.laneCount,
      iterations,
      0,
      0,
      0,
      job.pathsPerSystem ?? 1,
      firstStart,
    );
    new Float32Array(settings.buffer).set([job.earliest, job.largest], 4);
    device.queue.writeBuffer(this.settings, 0, settings);
    const workgroupCount = Math.ceil(
      (laneCount || 1) / (job.kernel.workgroup?.paths ?? compiled.workgroupSize),
    );
    const encoder = device.createCommandEncoder();
    for (let round = 0; round < roundCount; round++) {
      this.side = 1 - this.side;
      encoder.clearBuffer(survivors[this.side], 0, 4);
      dispatch(encoder, compiled.pipeline, this.bindings[this.side], workgroupCount);
      if (frameBytes > 0) encoder.copyBufferToBuffer(this.paths, 0, readback, round * frameBytes, frameBytes);
    }
    encoder.copyBufferToBuffer(survivors[this.side], 0, readback, roundCount * frameBytes, COUNT_BYTES);
    return readBack(device, encoder, readback, roundCount * frameBytes + COUNT_BYTES);
  }
}
