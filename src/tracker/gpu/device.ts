import { probe } from '../../../shaders/probe.ts';
import { selfTest } from '../../../shaders/self-test.ts';
import { DeviceError } from '../../errors.ts';
import { timed } from '../../stopwatch.ts';
import { transform } from './buffers.ts';
import { type Calibration, calibrate, UNCALIBRATED } from './calibration.ts';
import type { AdapterFacts, Gpu, Job, JobOptions, Kernel } from './gpu.ts';
import { type Compiled, Rounds } from './rounds.ts';
import { selfTestInput, soundRungs } from './self-test.ts';

const SOFTWARE = /llvmpipe|softpipe|lavapipe|swiftshader|basic.render|\bwarp\b/i;
const CACHED_PIPELINES = 32;
/** On a software adapter a smaller kernel is done before a calibration would be. */
const WORK_WORTH_CALIBRATING = 2_500;

/** Mesa's adapters do not call themselves fallbacks, so the name counts too. */
export function factsOf({ info, limits }: GPUAdapter): Omit<AdapterFacts, 'rungs'> {
  const name = [
    info.device.replaceAll('-', ' '),
    info.description,
    `${info.vendor} ${info.architecture}`,
  ].find((text) => text.trim());
  const software = SOFTWARE.exec([info.device, info.description, info.architecture].join(' '));
  return {
    name: software?.[0] ?? name?.trim() ?? 'WebGPU adapter',
    software: software !== null || info.isFallbackAdapter === true,
    uniformBytes: Math.min(limits.maxUniformBufferBindingSize, 2 ** 16),
  };
}

type Transformer = (input: Float32Array<ArrayBuffer>, workgroupCount: number) => Promise<Float32Array>;

/** A device in this thread. */
export class LocalGpu implements Gpu {
  usable = true;
  private lastJob: Promise<unknown> = Promise.resolve();
  private calibration?: Promise<Calibration>;
  private readonly warm = new WeakSet<Compiled>();
  private readonly pipelines = new Map<string, Promise<Compiled>>();

  private constructor(
    public adapter: AdapterFacts,
    private readonly device: GPUDevice,
  ) {
    void device.lost.then(() => {
      this.usable = false;
    });
  }

  static async open(adapter: GPUAdapter): Promise<LocalGpu> {
    const facts = factsOf(adapter);
    const requiredLimits = { maxUniformBufferBindingSize: facts.uniformBytes };
    const gpu = new LocalGpu({ ...facts, rungs: [] }, await adapter.requestDevice({ requiredLimits }));
    const input = selfTestInput();
    gpu.adapter = { ...facts, rungs: soundRungs(input, await (await gpu.transformer(selfTest))(input, 1)) };
    return gpu;
  }

  /** Compiles a shader that works on one storage buffer. */
  async transformer(source: string, constants?: Record<string, number>): Promise<Transformer> {
    const pipeline = await this.compile(source, constants);
    return (input, workgroupCount) => transform(this.device, pipeline, input, workgroupCount);
  }

  /** It is measured once. */
  calibrated(): Promise<Calibration> {
    const probes = new Map<number, Transformer>();
    this.calibration ??= calibrate(async (size, lanes) => {
      const run = probes.get(size) ?? (await this.transformer(probe(), { WORKGROUP_SIZE: size }));
      probes.set(size, run);
      const began = performance.now();
      await run(Float32Array.of(1, 0), lanes / size);
      return performance.now() - began;
    });
    return this.calibration;
  }

  /** Jobs take turns, since together they would only share the device and its memory. */
  run(job: Job, options: JobOptions = {}): Promise<Float32Array<ArrayBuffer>> {
    const result = this.lastJob.then(() => this.runNow(job, options));
    this.lastJob = result.catch(() => {});
    return result;
  }

  private async runNow(job: Job, options: JobOptions): Promise<Float32Array<ArrayBuffer>> {
    let rounds: Rounds | undefined;
    try {
      const compiled = await this.compiled(job.kernel);
      const allocate = (): Rounds => {
        rounds = new Rounds(this.device, compiled, job, this.adapter.software);
        return rounds;
      };
      const ready = await timed('transfer', () => this.checked(allocate));
      // Some drivers finish compiling only when a pipeline first runs.
      if (!this.warm.has(compiled)) await timed('compile', () => ready.idle());
      this.warm.add(compiled);
      return await ready.run(options);
    } catch (error) {
      options.signal?.throwIfAborted();
      throw new DeviceError((error as Error).message);
    } finally {
      rounds?.release();
    }
  }

  close(): void {
    this.usable = false;
    this.device.destroy();
  }

  private compiled({ source, work, workgroup }: Kernel): Promise<Compiled> {
    const build = async (): Promise<Compiled> => {
      const isWorthIt = this.calibration || !this.adapter.software || work >= WORK_WORTH_CALIBRATING;
      const calibration = isWorthIt ? await this.calibrated() : UNCALIBRATED;
      return {
        ...calibration,
        pipeline: await this.compile(source, {
          WORKGROUP_SIZE: workgroup?.size ?? calibration.workgroupSize,
        }),
      };
    };
    const compiled = this.pipelines.get(source) ?? timed('compile', build);
    // A map keeps the order of insertion, so its first key is the one least recently used.
    this.pipelines.delete(source);
    this.pipelines.set(source, compiled);
    if (this.pipelines.size > CACHED_PIPELINES) this.pipelines.delete([...this.pipelines.keys()][0]);
    return compiled;
  }

  private async compile(code: string, constants?: Record<string, number>): Promise<GPUComputePipeline> {
    const module = await this.checked(() => this.device.createShaderModule({ code }));
    return this.device.createComputePipelineAsync({ layout: 'auto', compute: { module, constants } });
  }

  /** WebGPU reports errors later and elsewhere; this makes them exceptions. */
  private async checked<T>(create: () => T): Promise<T> {
    const filters = ['validation', 'out-of-memory', 'internal'] as const;
    for (const filter of filters) this.device.pushErrorScope(filter);
    const created = create();
    const error = (await Promise.all(filters.map(() => this.device.popErrorScope()))).find(Boolean);
    if (error) throw new DeviceError(error.message);
    return created;
  }
}
