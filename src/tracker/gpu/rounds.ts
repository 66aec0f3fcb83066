import { DeviceError } from '../../errors.ts';
import { charge, timed } from '../../stopwatch.ts';
import { readBack, Usage } from './buffers.ts';
import type { Calibration } from './calibration.ts';
import type { Job, JobOptions } from './gpu.ts';

/** Far below the two seconds after which drivers reset a GPU. */
const ROUND_MILLISECONDS = 100;
/** Lanes whose paths have ended idle until the round does, so long rounds are wasteful. */
const MOST_ITERATIONS = 24;
/** The host waits for the device once in so many rounds, if they are short. */
const MOST_ROUNDS_AT_ONCE = 16;
const MOST_LANES = 32_768;
const COUNT_BYTES = 8;
/** A real kernel may be so many times slower than the probe, if it outgrows the registers. */
const CAUTION = 4;
const LANE_STORAGE_WORDS = 24e6;

export interface Compiled extends Calibration {
  readonly pipeline: GPUComputePipeline;
}

/** The buffers of one job, and the loop that dispatches shaders/queue.ts until its paths have ended. */
export class Rounds {
  private readonly buffers: GPUBuffer[] = [];
  private readonly pathCount: number;
  private readonly laneCount: number;
  private readonly settings: GPUBuffer;
  private readonly paths: GPUBuffer;
  private readonly survivors: GPUBuffer[];
  private readonly bindings: GPUBindGroup[];
  private readonly readback: GPUBuffer;
  private readonly frameBytes: number;
  private side = 0;

  constructor(
    private readonly device: GPUDevice,
    private readonly compiled: Compiled,
    private readonly job: Job,
    private readonly software: boolean,
  ) {
    const { kernel, coefficients, rates, rateCount, paths, watched = 0 } = job;
    this.pathCount = paths.length / kernel.pathWords;
    this.laneCount = Math.min(this.pathCount, MOST_LANES, Math.floor(LANE_STORAGE_WORDS / kernel.laneWords));
    this.settings = this.allocate(8, Usage.Uniform);
    this.paths = this.allocate(paths.length, Usage.Storage | Usage.CopySource, paths);
    this.survivors = [0, 1].map(() => this.allocate(2 + this.laneCount, Usage.Storage | Usage.CopySource));
    this.frameBytes = 4 * watched * kernel.pathWords;
    this.readback = this.allocate(
      Math.max(paths.length, (COUNT_BYTES + MOST_ROUNDS_AT_ONCE * this.frameBytes) / 4),
      Usage.MapRead,
    );
    const common = [
      this.settings,
      this.allocate(
        coefficients.length + this.laneCount * kernel.laneWords,
        Usage.Uniform | Usage.Storage,
        coefficients,
      ),
      this.allocate(this.pathCount * Math.max(1, rateCount), Usage.Storage, rates),
      this.paths,
      this.allocate(this.pathCount * kernel.strideWords, Usage.Storage),
    ];
    const table = kernel.table ? [this.allocate(kernel.table.length, Usage.Storage, kernel.table)] : [];
    this.bindings = [this.survivors.toReversed(), this.survivors].map((lists) =>
      device.createBindGroup({
        layout: compiled.pipeline.getBindGroupLayout(0),
        entries: [...common, ...lists, ...table].map((buffer, binding) => ({
          binding,
          resource: { buffer },
        })),
      }),
    );
  }

  async run({ signal, onRound }: JobOptions): Promise<Float32Array<ArrayBuffer>> {
    const { kernel, watched } = this.job;
    const most = watched ? 1 : Math.min(MOST_ITERATIONS, kernel.mostIterations);
    // Later rounds would have the size of the first. llvmpipe gives each thread a run of workgroups, so some would get only empty ones.
    const mostRounds = this.software && !watched ? 1 : MOST_ROUNDS_AT_ONCE;
    // The iterations of all the rounds that are submitted at once.
    let allowance =
      (ROUND_MILLISECONDS * this.compiled.workPerMillisecond) / (CAUTION * this.laneCount * kernel.work);
    for (let left = this.pathCount; left > 0; ) {
      signal?.throwIfAborted();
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
    const encoder = this.device.createCommandEncoder();
    encoder.copyBufferToBuffer(this.paths, 0, this.readback, 0, this.paths.size);
    return new Float32Array(
      await timed('transfer', () => readBack(this.device, encoder, this.readback, this.paths.size)),
    );
  }

  /** A round in which no lane has a path. */
  async idle(): Promise<void> {
    await this.submit(0, 0, 1);
  }

  release(): void {
    for (const buffer of this.buffers) buffer.destroy();
  }

  /** Returns the watched paths after each round, and then the counts after the last. */
  private submit(laneCount: number, iterations: number, roundCount: number): Promise<ArrayBuffer> {
    const { device, job, frameBytes, readback, survivors } = this;
    device.queue.writeBuffer(
      this.settings,
      0,
      Uint32Array.of(laneCount && this.pathCount, this.laneCount, iterations),
    );
    device.queue.writeBuffer(this.settings, 16, Float32Array.of(job.earliest, job.largest));
    device.queue.writeBuffer(this.settings, 24, Uint32Array.of(job.pathsPerSystem ?? 1));
    const encoder = device.createCommandEncoder();
    for (let round = 0; round < roundCount; round++) {
      this.side = 1 - this.side;
      encoder.clearBuffer(survivors[this.side], 0, 4);
      const pass = encoder.beginComputePass();
      pass.setPipeline(this.compiled.pipeline);
      pass.setBindGroup(0, this.bindings[this.side]);
      pass.dispatchWorkgroups(
        Math.ceil((laneCount || 1) / (job.kernel.workgroup?.paths ?? this.compiled.workgroupSize)),
      );
      pass.end();
      if (frameBytes > 0) encoder.copyBufferToBuffer(this.paths, 0, readback, round * frameBytes, frameBytes);
    }
    encoder.copyBufferToBuffer(survivors[this.side], 0, readback, roundCount * frameBytes, COUNT_BYTES);
    return readBack(device, encoder, readback, roundCount * frameBytes + COUNT_BYTES);
  }

  private allocate(words: number, usage: number, contents?: ArrayBufferView<ArrayBuffer>): GPUBuffer {
    const buffer = this.device.createBuffer({ size: 4 * words, usage: usage | Usage.CopyTarget });
    this.buffers.push(buffer);
    if (contents) this.device.queue.writeBuffer(buffer, 0, contents);
    return buffer;
  }
}
