import type { Random } from '../random.ts';
import { range, type Vector } from '../vector.ts';
import type { Meter } from './meter.ts';

/** The number of a monomial in its table. */
export type Monomial = number;

export const ONE: Monomial = 0;

const [HASH, DEGREE, MASK, EXPONENTS] = [0, 1, 2, 3];

/** What a matrix keeps for each monomial, besides the table's own record and slots. */
const BYTES_AS_COLUMN = 64;

/** Numbers monomials as they appear. The hash is linear in the exponents, so that of a product is a sum. */
export class MonomialTable {
  size = 0;
  /** What it costs to find a monomial, in the units of a Budget. */
  readonly lookUpWork: number;
  private readonly stride: number;
  private readonly weights: Int32Array;
  private readonly bitsPerVariable: number;
  /** The record after the last one is where a candidate is put together. */
  private records: Int32Array;
  /** Open addressing; each entry is a monomial plus 1. */
  private slots = new Int32Array(128);

  constructor(
    readonly variableCount: number,
    random: Random,
    public meter: Meter,
  ) {
    this.stride = EXPONENTS + variableCount;
    this.lookUpWork = 16 + 2 * variableCount;
    this.weights = new Int32Array(range(variableCount).map(() => random.integer(0, 2 ** 32) | 1));
    this.bitsPerVariable = Math.max(1, Math.floor(32 / variableCount));
    this.records = new Int32Array((this.slots.length / 2) * this.stride);
    this.intern();
  }

  of(exponents: Vector): Monomial {
    this.records.set(exponents, this.size * this.stride + EXPONENTS);
    return this.intern();
  }

  exponent(monomial: Monomial, axis: number): number {
    return this.records[monomial * this.stride + EXPONENTS + axis];
  }

  exponents(monomial: Monomial): number[] {
    return range(this.variableCount).map((axis) => this.exponent(monomial, axis));
  }

  degree(monomial: Monomial): number {
    return this.records[monomial * this.stride + DEGREE];
  }

  /** The bits of a divisor's mask are among those of its multiple's. */
  mask(monomial: Monomial): number {
    return this.records[monomial * this.stride + MASK];
  }

  product(a: Monomial, b: Monomial): Monomial {
    const { records, slots, stride } = this;
    const first = a * stride;
    const second = b * stride;
    const hash = (records[first + HASH] + records[second + HASH]) | 0;
    const last = slots.length - 1;
    for (let slot = scatter(hash) & last; slots[slot] !== 0; slot = (slot + 1) & last) {
      const found = (slots[slot] - 1) * stride;
      if (records[found + HASH] !== hash) continue;
      let at = EXPONENTS;
      while (at < stride && records[found + at] === records[first + at] + records[second + at]) at++;
      if (at === stride) return slots[slot] - 1;
    }
    for (let at = EXPONENTS; at < stride; at++)
      records[this.size * stride + at] = records[first + at] + records[second + at];
    return this.intern();
  }

  quotient(a: Monomial, b: Monomial): Monomial {
    const { records, stride } = this;
    for (let at = EXPONENTS; at < stride; at++)
      records[this.size * stride + at] = records[a * stride + at] - records[b * stride + at];
    return this.intern();
  }

  lcm(a: Monomial, b: Monomial): Monomial {
    const { records, stride } = this;
    for (let at = EXPONENTS; at < stride; at++)
      records[this.size * stride + at] = Math.max(records[a * stride + at], records[b * stride + at]);
    return this.intern();
  }

  lcmDegree(a: Monomial, b: Monomial): number {
    const { records, stride } = this;
    let degree = 0;
    for (let at = EXPONENTS; at < stride; at++)
      degree += Math.max(records[a * stride + at], records[b * stride + at]);
    return degree;
  }

  divides(a: Monomial, b: Monomial): boolean {
    return this.dividesLcm(a, b, b);
  }

  /** Whether a divides the least common multiple of b and c. */
  dividesLcm(a: Monomial, b: Monomial, c: Monomial): boolean {
    if (this.mask(a) & ~(this.mask(b) | this.mask(c))) return false;
    const { records, stride } = this;
    for (let at = EXPONENTS; at < stride; at++) {
      const power = records[a * stride + at];
      if (power > records[b * stride + at] && power > records[c * stride + at]) return false;
    }
    return true;
  }

  /** In grevlex: positive when a is the greater. */
  compare(a: Monomial, b: Monomial): number {
    const { records, stride } = this;
    let difference = this.degree(a) - this.degree(b);
    for (let at = stride - 1; difference === 0 && at >= EXPONENTS; at--)
      difference = records[b * stride + at] - records[a * stride + at];
    return difference;
  }

  /** The number of the candidate, which is kept if it is new. */
  private intern(): Monomial {
    const { records, slots, stride, weights, bitsPerVariable } = this;
    const candidate = this.size * stride;
    let hash = 0;
    let degree = 0;
    let mask = 0;
    for (let axis = 0; axis < weights.length; axis++) {
      const power = records[candidate + EXPONENTS + axis];
      if (power === 0) continue;
      hash = (hash + Math.imul(power, weights[axis])) | 0;
      degree += power;
      mask |= (-1 >>> (32 - Math.min(power, bitsPerVariable))) << ((axis * bitsPerVariable) % 32);
    }
    const last = slots.length - 1;
    let slot = scatter(hash) & last;
    for (; slots[slot] !== 0; slot = (slot + 1) & last) {
      const found = (slots[slot] - 1) * stride;
      if (records[found + HASH] !== hash) continue;
      let at = EXPONENTS;
      while (at < stride && records[found + at] === records[candidate + at]) at++;
      if (at === stride) return slots[slot] - 1;
    }
    records[candidate + HASH] = hash;
    records[candidate + DEGREE] = degree;
    records[candidate + MASK] = mask;
    slots[slot] = ++this.size;
    if (2 * this.size === slots.length) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const { size, stride } = this;
    this.meter.hold(size * (8 * stride + 8 + BYTES_AS_COLUMN));
    this.meter.release(this.records.byteLength);
    const records = new Int32Array(2 * size * stride);
    records.set(this.records);
    const slots = new Int32Array(4 * size);
    const last = slots.length - 1;
    for (let monomial = 0; monomial < size; monomial++) {
      let slot = scatter(records[monomial * stride + HASH]) & last;
      while (slots[slot] !== 0) slot = (slot + 1) & last;
      slots[slot] = monomial + 1;
    }
    this.records = records;
    this.slots = slots;
  }
}

/** Exponents that are multiples of a power of two would otherwise leave the low bits equal. */
function scatter(hash: number): number {
  return hash ^ (hash >>> 15);
}
