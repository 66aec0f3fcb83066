import { parcelWords } from '../tracker/gpu/finisher.ts';
import type { AdapterFacts, Gpu } from '../tracker/gpu/gpu.ts';
import { PATH, pathWords, vectorWords } from '../tracker/gpu/kernel.ts';
import type { Point } from '../tracker/points.ts';
import type { GenericMember } from './generic-member.ts';
import { Parcels } from './parcels.ts';
import type { RowKernels } from './row-kernels.ts';

/** Each path is compared with half of its row, in a loop that llvmpipe would leave after 65,535 turns. */
const MOST_PATHS_PER_ROW = 16_384;
/** The largest scaled parameter whose powers f32 is likely to hold. */
const LARGEST_RATE = 2 ** 30;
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
  private readonly generic: GenericMember;
  private readonly paths: Float32Array<ArrayBuffer>;
  private readonly zeros: Uint32Array<ArrayBuffer>;

  /** `zeros` is as in `PlainRows`. */
  constructor(
    private readonly kernels: RowKernels,
    private readonly starts: readonly Point[],
    zeros: readonly (readonly boolean[])[],
  ) {
    this.generic = kernels.generic;
    const n = this.generic.scales.length;
    this.paths = new Float32Array(starts.length * pathWords(n));
    for (const [path, point] of starts.entries()) {
      const record = this.paths.subarray(path * pathWords(n));
      record[PATH.time] = record[PATH.checkpointTime] = 1;
      for (const at of [PATH.point, PATH.point + vectorWords(n)]) record.set(point, at);
    }
    this.zeros = Uint32Array.from(zeros, (axes) =>
      axes.reduce((mask, isZero, axis) => mask | (Number(isZero) << axis), 0),
    );
  }

  /** Whether the family fits the kernels of this adapter. */
  fit(adapter: AdapterFacts): boolean {
    return this.starts.length <= MOST_PATHS_PER_ROW && this.kernels.fit(adapter);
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
    const { finishing, ...tracking } = this.kernels.for(gpu.adapter, parts);
    const job = {
      ...tracking,
      rates,
      paths: this.paths,
      pathsPerSystem: this.starts.length,
      systemCount: rowCount,
      finishing: { ...finishing, zeros: this.zeros },
    };
    const words = await gpu.run(job, { signal });
    return { parcels: new Parcels(words, scales, this.starts.length, rowCount), isTaken, isReal };
  }

  /** Compiles the kernels for real values. */
  rehearse(gpu: Gpu, signal: AbortSignal): Promise<unknown> {
    return this.run(gpu, new Float64Array(2 * this.generic.parameters.length), signal);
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
