import { probe } from '../../../shaders/probe.ts';
import { selfTest } from '../../../shaders/self-test.ts';
import { nextStage, start } from '../../../shaders/start.ts';
import { DeviceError } from '../../errors.ts';
import { timed } from '../../stopwatch.ts';
import { transform, Usage, Workspace } from './buffers.ts';
import { type Calibration, calibrate, UNCALIBRATED } from './calibration.ts';
import { FINISHING_STEPS, FINISHING_WORKGROUP, finisher } from './finisher.ts';
import type { AdapterFacts, Gpu, Job, JobOptions, WideJob } from './gpu.ts';
import { Rounds } from './rounds.ts';
import { selfTestInput, soundRungs } from './self-test.ts';
import { STAGE_WORKGROUP, stager } from './stages.ts';
import { WIDE_WORKGROUP, wideRunner } from './wide-rounds.ts';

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
  /** A job waits for the first of these. */
  private readonly turns: (Promise<Workspace | undefined> | undefined)[];
  private calibration?: Promise<Calibration>;
  private readonly warm = new WeakSet<GPUComputePipeline>();
  private readonly pipelines = new Map<string, Promise<GPUComputePipeline>>();

  private constructor(
    public adapter: AdapterFacts,
    private readonly device: GPUDevice,
  ) {
    // Hardware has work to go on with while the host hears how a round went. On software, jobs would only share the caches.
    this.turns = adapter.software ? [undefined] : [undefined, undefined];
    void device.lost.then(() => {
      this.usable = false;
    });
  }

  static async open(adapter: GPUAdapter): Promise<LocalGpu> {
    const facts = factsOf(adapter);
    const requiredLimits = { maxUniformBufferBindingSize: facts.uniformBytes };
    const gpu = new LocalGpu({ ...facts, rungs: [] }, await adapter.requestDevice({ requiredLimits }));
    const input = selfTestInput();
    gpu.adapter = {
      ...facts,
      rungs: soundRungs(input, await (await gpu.transformer(selfTest(facts.software)))(input, 1)),
    };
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

  run(job: Job | WideJob, options: JobOptions = {}): Promise<Float32Array<ArrayBuffer>> {
    const result = Promise.resolve(this.turns.shift()).then(async (earlier) => {
      const workspace = new Workspace(this.device, earlier);
      try {
        const running =
          'kernel' in job ? this.track(workspace, job, options) : this.walk(workspace, job, options);
        return { workspace, records: await running };
      } catch (error) {
        workspace.release();
        options.signal?.throwIfAborted();
        throw new DeviceError((error as Error).message);
      }
    });
    // The blocks of a batch are alike, so each leaves its buffers to the next.
    this.turns.push(
      result.then(
        ({ workspace }) => ('systemCount' in job ? workspace : void workspace.release()),
        () => undefined,
      ),
    );
    return result.then(({ records }) => records);
  }

  private async track(
    workspace: Workspace,
    job: Job,
    options: JobOptions,
  ): Promise<Float32Array<ArrayBuffer>> {
    const { kernel, finishing, polishing } = job;
    const isWorthIt = !this.adapter.software || kernel.work >= WORK_WORTH_CALIBRATING;
    const calibration = isWorthIt ? await timed('compile', () => this.calibrated()) : UNCALIBRATED;
    const [pipeline, begins, goesOn, polishes, ...later] = await timed('compile', () =>
      Promise.all([
        this.cached(kernel.source, kernel.workgroup?.size ?? calibration.workgroupSize),
        job.starts && this.cached(start, STAGE_WORKGROUP),
        job.laterStages?.length ? this.cached(nextStage, STAGE_WORKGROUP) : undefined,
        polishing && this.cached(polishing.source, WIDE_WORKGROUP),
        ...(finishing
          ? FINISHING_STEPS.map((step) => this.cached(finishing[step], FINISHING_WORKGROUP))
          : []),
      ]),
    );
    const { rounds, follow, finish, polish } = await timed('transfer', () =>
      this.checked(() => {
        const own = new Rounds(workspace, { ...calibration, pipeline }, job, this.adapter.software);
        return {
          rounds: own,
          follow: stager(workspace, { start: begins, nextStage: goesOn }, job, own),
          finish: finishing && finisher(workspace, later, finishing, own, job.systemCount ?? 1),
          polish:
            polishing &&
            polishes &&
            wideRunner(workspace, { ...calibration, pipeline: polishes }, polishing, own.paths),
        };
      }),
    );
    // Some drivers finish compiling only when a pipeline first runs.
    if (!this.warm.has(pipeline)) await timed('compile', () => rounds.idle());
    this.warm.add(pipeline);
    await follow(options);
    if (finish) return timed('kernel', finish);
    const records = await timed('transfer', () => rounds.records());
    if (!polish) return records;
    const samples = await timed('kernel', () => polish(options.signal));
    const both = new Float32Array(records.length + samples.length);
    both.set(records);
    both.set(samples, records.length);
    return both;
  }

  private async walk(
    workspace: Workspace,
    job: WideJob,
    { signal }: JobOptions,
  ): Promise<Float32Array<ArrayBuffer>> {
    const [calibration, pipeline] = await timed('compile', () =>
      Promise.all([this.calibrated(), this.cached(job.source, WIDE_WORKGROUP)]),
    );
    const run = await this.checked(() => {
      const paths = workspace.allocate(job.paths.length, Usage.Storage, job.paths);
      return wideRunner(workspace, { ...calibration, pipeline }, job, paths);
    });
    return timed('kernel', () => run(signal));
  }

  close(): void {
    this.usable = false;
    this.device.destroy();
  }

  private cached(source: string, workgroupSize: number): Promise<GPUComputePipeline> {
    const compiled = this.pipelines.get(source) ?? this.compile(source, { WORKGROUP_SIZE: workgroupSize });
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
