import { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { timesPowerOfTwo } from '../../host/polynomial/integer.ts';
import { range, type Vector } from '../../host/vector.ts';
import type { Root } from '../tracker/ends.ts';
import type { ListedResult, Solution } from './result.ts';

/** An array will do too. */
export type Solutions = ListedResult['solutions'];

/** What few solutions have. */
type Extras = Omit<Solution, 'point' | 'real' | 'residual' | 'condition'>;

/** Well above the 11 digits that the roughest refinement leaves. */
const ROUGHLY = 1e-9;

const NO_EXTRAS: Extras = { singular: false, multiplicity: 1, certified: false };

export type Columns = Pick<SolutionList, 'points' | 'real' | 'residual' | 'condition'>;

/** Solutions as columns. One becomes an object only when that is asked for. */
export class SolutionList implements Iterable<Solution> {
  length = 0;
  /** For each solution and unknown, the real and the imaginary part. */
  readonly points: Float64Array;
  readonly real: Uint8Array;
  readonly residual: Float64Array;
  readonly condition: Float64Array;
  private readonly extras: (Extras | undefined)[] = [];
  private readonly width: number;

  constructor(unknownCount: number, capacity: number) {
    this.width = 2 * unknownCount;
    this.points = new Float64Array(capacity * this.width);
    this.real = new Uint8Array(capacity);
    [this.residual, this.condition] = [new Float64Array(capacity), new Float64Array(capacity)];
  }

  push({ point, real, residual, condition, ...extras }: Solution): void {
    for (const [axis, { re, im }] of point.entries()) {
      this.points[this.length * this.width + 2 * axis] = re;
      this.points[this.length * this.width + 2 * axis + 1] = im;
    }
    this.finishEntry(real, residual, condition, extras);
  }

  /** A regular solution, as the real and imaginary part of each coordinate. */
  pushParts(parts: Float64Array, isReal: boolean, residual: number, condition: number): void {
    this.points.set(parts, this.length * this.width);
    this.finishEntry(isReal, residual, condition);
  }

  /** A regular root without its noise. False, and it is not added, if doubles cannot hold a part of it. */
  pushRoot({ point, condition }: Root, scales: Vector, residual: number): boolean {
    let isReal = true;
    for (let part = 0; part < point.length; part++) {
      const value = timesPowerOfTwo(point[part], scales[part >> 1]);
      if (!Number.isFinite(value) || (value === 0) !== (point[part] === 0)) return false;
      this.points[this.length * this.width + part] = value;
      isReal &&= part % 2 === 0 || value === 0;
    }
    this.finishEntry(isReal, residual, condition);
    return true;
  }

  at(index: number): Solution {
    const { points, width } = this;
    const point: Complex[] = [];
    for (let at = index * width; at < (index + 1) * width; at += 2)
      point.push(new Complex(points[at], points[at + 1]));
    const { singular, multiplicity, certified, ...rare } = this.extras[index] ?? NO_EXTRAS;
    const [residual, condition] = [this.residual[index], this.condition[index]];
    return {
      point,
      real: this.real[index] === 1,
      singular,
      multiplicity,
      residual,
      condition,
      certified,
      ...rare,
    };
  }

  *[Symbol.iterator](): Iterator<Solution> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  /** Those from `first` on: real ones first, and then by their coordinates. */
  sort(first = 0): void {
    if (this.length - first < 2) return;
    const sources = range(this.length - first).sort((a, b) => this.compare(first + a, first + b));
    // Each cycle of the permutation is walked once.
    for (let start = 0; start < sources.length; start++) {
      let at = start;
      while (sources[at] !== start) {
        const next = sources[at];
        this.swap(first + at, first + next);
        sources[at] = at;
        at = next;
      }
      sources[at] = at;
    }
  }

  private finishEntry(isReal: boolean, residual: number, condition: number, extras?: Extras): void {
    this.real[this.length] = Number(isReal);
    this.residual[this.length] = residual;
    this.condition[this.length] = condition;
    this.extras[this.length++] = extras;
  }

  private compare(a: number, b: number): number {
    const { points, width, real, extras } = this;
    if (real[a] !== real[b]) return real[b] - real[a];
    let fine = 0;
    for (let part = 0; part < width; part++) {
      const [x, y] = [points[a * width + part], points[b * width + part]];
      if (!isRoughlyEqual(x, y)) return x - y;
      fine ||= x - y;
    }
    if (fine) return fine;
    const [mine, theirs] = [a, b].map((index) => extras[index]?.digits?.flat() ?? []);
    const at = mine.findIndex((part, index) => part !== (theirs[index] ?? part));
    return at < 0 ? 0 : Gaussian.fromDecimal(mine[at]).sub(Gaussian.fromDecimal(theirs[at])).re < 0n ? -1 : 1;
  }

  private swap(a: number, b: number): void {
    const { points, width, extras } = this;
    for (let part = 0; part < width; part++) exchange(points, a * width + part, b * width + part);
    exchange(this.residual, a, b);
    exchange(this.condition, a, b);
    [this.real[a], this.real[b]] = [this.real[b], this.real[a]];
    [extras[a], extras[b]] = [extras[b], extras[a]];
  }
}

/** At first the last digits do not count, so that the order is the same on every run. */
export function isRoughlyEqual(x: number, y: number): boolean {
  return Math.abs(x - y) <= ROUGHLY * Math.abs(x);
}

function exchange(column: Float64Array, a: number, b: number): void {
  const value = column[a];
  column[a] = column[b];
  column[b] = value;
}
