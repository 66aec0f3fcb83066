import { largest } from '../../host/vector.ts';
import type { Instance } from '../program/program.ts';
import type { Settings } from '../solve/options.ts';
import { CLEAR } from '../tracker/ends.ts';
import { parcelWords } from '../tracker/gpu/finisher.ts';
import { canFinishOnDevice, finishingFor, type Target, takesAll } from '../tracker/gpu/finishing-kernels.ts';
import type { AdapterFacts, Gpu, Job } from '../tracker/gpu/gpu.ts';
import { kernelFor, PATH, pathWords, shapeFor, vectorWords } from '../tracker/gpu/kernel.ts';
import type { Point } from '../tracker/points.ts';
import { EARLIEST_TIME, largestInSingles } from '../tracker/step-control.ts';
import type { GenericMember } from './generic-member.ts';
import { Parcels } from './parcels.ts';
import type { PlainRows } from './plain-rows.ts';

/** With the noise of df64, the first leaves 11 digits. At the second, a Jacobian in f32 still gains two digits a step. */
const [LISTED_CONDITION, WORST_CONDITION] = [4e3, 1e5];
/** A row is near its start, and a jump would be seen. A longer one stalls more paths of hard families. */
const FIRST_STEP = 0.15;
/** Each path is compared with half of its row, in a loop that llvmpipe would leave after 65,535 turns. */
const MOST_PATHS_PER_ROW = 16_384;
/** The largest scaled parameter whose powers f32 is likely to hold, and the largest exponent of a scale. */
const [LARGEST_RATE, LARGEST_SCALE] = [2 ** 30, 900];
/** Half of the largest binding that WebGPU guarantees. */
const BUFFER_WORDS = 2 ** 24;
/** Software does best while a block stays in the caches. */
const PATHS_PER_BLOCK = { software: 2 ** 14, hardware: 2 ** 18 };

export interface DeviceAnswer {
  readonly parcels: Parcels;
  /** For each row, 0 if a value is unreadable or beyond single precision. Its parcels then mean nothing. */
  readonly isTaken: Uint8Array;
  /** For each row, whether its values are. The device takes them to be so when it calls a root real. */
  readonly isReal: Uint8Array;
}

/** The jobs that take rows from their parameters to their solutions on a device. */
export class RowJobs {
  /** For real values, and for complex ones. */
  private readonly jobs = new Map<number, Job>();

  constructor(
    private readonly generic: GenericMember,
    private readonly starts: readonly Point[],
    private readonly plain: PlainRows,
    private readonly settings: Settings,
  ) {}

  /** Whether the family fits the kernels of this adapter. */
  fit(adapter: AdapterFacts): boolean {
    return (
      adapter.rungs.includes('df64') &&
      this.starts.length <= MOST_PATHS_PER_ROW &&
      this.generic.homotopy.scales.every((scale) => Math.abs(scale) < LARGEST_SCALE) &&
      canFinishOnDevice(this.target(2)) &&
      shapeFor(this.stage(2).program, adapter, this.settings.kernel) !== undefined
    );
  }

  rowsPerBlock({ adapter }: Gpu): number {
    const n = this.generic.scales.length;
    const widest = Math.max(
      2 * pathWords(n),
      parcelWords(n) + 4,
      (4 * this.generic.parameters.length) / this.starts.length,
    );
    const paths = Math.min(
      BUFFER_WORDS / widest,
      PATHS_PER_BLOCK[adapter.software ? 'software' : 'hardware'],
    );
    return Math.ceil(paths / this.starts.length);
  }

  /** `values` has the real and imaginary part of each parameter, row after row. */
  async run(gpu: Gpu, values: Float64Array, signal?: AbortSignal): Promise<DeviceAnswer> {
    const { scales, homotopy } = this.generic;
    const factors = Float64Array.from(homotopy.scales.slice(scales.length), (scale) => 2 ** -scale);
    const rowCount = values.length / (2 * factors.length);
    const isReal = realRows(values, rowCount);
    const parts = isReal.includes(0) ? 2 : 1;
    const isTaken = new Uint8Array(rowCount).fill(1);
    const rates = ratesOf(values, factors, parts, isTaken);
    const job = this.jobs.get(parts) ?? this.jobFor(gpu, parts);
    this.jobs.set(parts, job);
    const words = await gpu.run({ ...job, rates, systemCount: rowCount }, { signal });
    return { parcels: new Parcels(words, scales, this.starts.length, rowCount), isTaken, isReal };
  }

  /** Compiles the kernels for real values. */
  rehearse(gpu: Gpu, signal: AbortSignal): Promise<unknown> {
    return this.run(gpu, new Float64Array(2 * this.generic.parameters.length), signal);
  }

  private jobFor({ adapter }: Gpu, parts: number): Job {
    const { generic, plain, starts, settings } = this;
    const { program, data } = this.stage(parts);
    const n = program.unknownCount;
    const shape = shapeFor(program, adapter, settings.kernel) ?? 'team';
    const { kernel, coefficientsOf } = kernelFor(program, shape, 'f32', adapter, FIRST_STEP);
    const paths = new Float32Array(starts.length * kernel.pathWords);
    for (const [path, point] of starts.entries()) {
      const record = paths.subarray(path * kernel.pathWords);
      record[PATH.time] = record[PATH.checkpointTime] = 1;
      for (const at of [PATH.point, PATH.point + vectorWords(n)]) record.set(point, at);
    }
    const polynomials = [...generic.family.equations, ...plain.excluded.flat()];
    const criteria = {
      listedCondition: LISTED_CONDITION,
      condition: WORST_CONDITION,
      clear: CLEAR,
      degree: largest([1, ...polynomials.map(({ polynomial }) => polynomial.degree())]),
      isSelfConjugate: plain.hasRealCoefficients,
      onlyReal: settings.real,
      onlyTorus: settings.torus,
    };
    const zeros = Uint32Array.from(plain.zeros, (axes) =>
      axes.reduce((mask, isZero, axis) => mask | (Number(isZero) << axis), 0),
    );
    return {
      kernel,
      coefficients: coefficientsOf(data),
      rateCount: program.rateCount,
      pathsPerSystem: starts.length,
      paths,
      earliest: EARLIEST_TIME,
      largest: largestInSingles(generic.homotopy.degree),
      finishing: finishingFor(this.target(parts), criteria, zeros, adapter),
    };
  }

  private stage(parts: number): Instance {
    return this.generic.homotopy.compile(this.generic.square, { parts, pieces: 2, used: 1 }, 'along');
  }

  private target(parts: number): Target {
    const { homotopy, square, family } = this.generic;
    const { excluded } = this.plain;
    const { equations, unknownCount } = family;
    const mixed = takesAll(equations.length, unknownCount) ? [] : square;
    return {
      checks: homotopy.compile([...mixed, ...equations, ...excluded.flat()], { parts, pieces: 2, used: 1 }),
      rowCount: mixed.length || equations.length,
      excluded: excluded.map((set) => set.length),
    };
  }
}

function realRows(values: Float64Array, rowCount: number): Uint8Array {
  const isReal = new Uint8Array(rowCount).fill(1);
  const width = values.length / rowCount;
  for (let at = 1; at < values.length; at += 2) if (values[at] !== 0) isReal[Math.floor(at / width)] = 0;
  return isReal;
}

/** The scaled values in df64, as a `RateLayout` of two pieces has them. Clears `isTaken` for a row that f32 cannot hold. */
function ratesOf(
  values: Float64Array,
  factors: Float64Array,
  parts: number,
  isTaken: Uint8Array,
): Float32Array<ArrayBuffer> {
  const count = parts * factors.length;
  const rates = new Float32Array(2 * count * isTaken.length);
  for (let row = 0; row < isTaken.length; row++) {
    for (let at = 0; at < count; at++) {
      const k = at >> (parts - 1);
      const value = values[2 * (row * factors.length + k) + (at & (parts - 1))] * factors[k];
      if (Math.abs(value) < LARGEST_RATE) {
        rates[2 * count * row + at] = value;
        rates[2 * count * row + count + at] = value - Math.fround(value);
      } else isTaken[row] = 0;
    }
  }
  return rates;
}
