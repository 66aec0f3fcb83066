import type { WideTable } from '../../program/wide-table.ts';

export type GpuRung = 'f32' | 'df64';

export interface AdapterFacts {
  readonly name: string;
  /** It runs on the CPU. */
  readonly software: boolean;
  readonly uniformBytes: number;
  /** Those whose arithmetic passed the self-test. */
  readonly rungs: readonly GpuRung[];
}

export interface Kernel {
  readonly source: string;
  /** The sizes of the shader's `StoredPath` and `StoredStride`, in 32-bit words. */
  readonly pathWords: number;
  readonly strideWords: number;
  /** Roughly the complex multiplications of one iteration, which sets the length of the first round. */
  readonly work: number;
  /** The most iterations that one round may have. */
  readonly mostIterations: number;
  /** For a team kernel: its program, and the storage that each team needs after the coefficients. */
  readonly table?: Uint32Array<ArrayBuffer>;
  readonly laneWords: number;
  /** For a kernel with several lanes to a path. The others take the calibrated size, and a path to each lane. */
  readonly workgroup?: { readonly size: number; readonly paths: number };
}

export interface BuiltKernel {
  readonly kernel: Kernel;
  /** The shared data of a stage, as the kernel reads them. */
  coefficientsOf(data: Float64Array): Float32Array<ArrayBuffer>;
}

/** The kernels of shaders/refine.ts and shaders/ends.ts, which take the paths of a job on to solutions. */
export interface Finishing extends Readonly<Record<'refine' | 'sift' | 'pack', string>> {
  readonly unknownCount: number;
  readonly coefficients: Float32Array<ArrayBuffer>;
  readonly zeros: Uint32Array<ArrayBuffer>;
}

/** `Starts` of src/tracker/starts.ts, as shaders/start.ts reads them. */
export interface DeviceStarts {
  readonly unknownCount: number;
  readonly places: Uint32Array<ArrayBuffer>;
  readonly cosets: Uint32Array<ArrayBuffer>;
  readonly rows: Float32Array<ArrayBuffer>;
}

/** Work for shaders/polish.ts or shaders/walk.ts. It gives each path room for so many samples. */
export interface WideWork extends WideTable {
  readonly source: string;
  readonly unknownCount: number;
  readonly sampleRoom: number;
  /** For each path, the shared cell at which its rates begin. */
  readonly firstRates: Uint32Array<ArrayBuffer>;
}

/** Such work on the records of paths that are not on the device yet. */
export interface WideJob extends WideWork {
  readonly paths: Float32Array<ArrayBuffer>;
}

/** Paths to be taken through stages. It is plain data, so that the device may be in another process. */
export interface Job {
  readonly kernel: Kernel;
  readonly coefficients: Float32Array<ArrayBuffer>;
  /** Those of the stages that follow. They begin at time 1, and their rates are zero. */
  readonly laterStages?: readonly Float32Array<ArrayBuffer>[];
  /** Left out, they are all zero. */
  readonly rates?: Float32Array<ArrayBuffer>;
  readonly rateCount: number;
  /** Each run of so many paths shares its rates. Left out, each path has its own. */
  readonly pathsPerSystem?: number;
  readonly paths: Float32Array<ArrayBuffer>;
  /** If it is given, `paths` has only the starts of one system, and they are followed to each of so many. */
  readonly systemCount?: number;
  /** If they are given, the device works out the paths and their rates from them. */
  readonly starts?: DeviceStarts;
  readonly finishing?: Finishing;
  /** Its samples follow the paths in the result. */
  readonly polishing?: WideWork;
  readonly earliest: number;
  readonly largest: number;
  /** So many of the first paths are reported after every iteration. */
  readonly watched?: number;
}

export interface JobOptions {
  readonly signal?: AbortSignal;
  /** Called every few rounds, with the number of paths that have ended, and the watched ones after each of those rounds. */
  readonly onRound?: (ended: number, film: Float32Array) => void;
}

/** An open device. */
export interface Gpu {
  readonly adapter: AdapterFacts;
  /** False once the device is lost. */
  readonly usable: boolean;
  /** The paths when none is running any more, with `finishing` their parcels, or the samples of a `WideJob`. Rejects if the device fails. */
  run(job: Job | WideJob, options?: JobOptions): Promise<Float32Array<ArrayBuffer>>;
  close(): void;
}
