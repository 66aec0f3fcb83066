import type { Gaussian } from './gaussian.ts';
import { abs, bitLength, timesPowerOfTwo } from './integer.ts';

/** An operation that is rounded to b bits errs by less than 2^(this - b) of its largest operand or its result. */
export const ROUNDING_BITS = 3;

/** Integers of so many bits can be squared in doubles. */
const WINDOW = 480;
/** Doubles are precise to this many bits, less a few for the functions of `Math`. */
const DOUBLE_BITS = 44;

/**
 * A complex floating-point number (re + im i) 2^exponent, of any precision and range. Its parts share the exponent, which
 * halves the work, so errors are relative to the modulus. Each operation is told how many bits to keep.
 */
export class BigComplex {
  static readonly ZERO = new BigComplex(0n, 0n, 0, Number.NEGATIVE_INFINITY);
  static readonly ONE = new BigComplex(1n, 0n, 0, 0);

  private constructor(
    readonly re: bigint,
    readonly im: bigint,
    readonly exponent: number,
    /** The binary logarithm of the modulus, to the precision of a double. */
    readonly size: number,
  ) {}

  /** Neither part may be longer than `length` bits. */
  static of(re: bigint, im: bigint, exponent: number, length = bitLength(abs(re) | abs(im))): BigComplex {
    for (let drop = length - WINDOW; drop > 0; drop -= WINDOW - 64) {
      const x = Number(re >> count(drop));
      const y = Number(im >> count(drop));
      const square = x * x + y * y;
      if (square > 2 ** 120) return new BigComplex(re, im, exponent, exponent + drop + Math.log2(square) / 2);
    }
    const x = Number(re);
    const y = Number(im);
    if (x === 0 && y === 0) return BigComplex.ZERO;
    return new BigComplex(re, im, exponent, exponent + Math.log2(x * x + y * y) / 2);
  }

  /** Exactly (re + im i) 2^scale, for finite doubles. */
  static fromDoubles(re: number, im = 0, scale = 0): BigComplex {
    const lastBitOf = (part: number): number => Math.floor(Math.log2(Math.abs(part))) - 53;
    if (re === 0 && im === 0) return BigComplex.ZERO;
    const exponent = Math.min(lastBitOf(re || im), lastBitOf(im || re));
    const whole = (part: number): bigint =>
      part ? BigInt(timesPowerOfTwo(part, -lastBitOf(part))) << count(lastBitOf(part) - exponent) : 0n;
    return BigComplex.of(whole(re), whole(im), exponent + scale);
  }

  static fromGaussian({ re, im, denominator }: Gaussian, bits: number): BigComplex {
    const shift = bits + 2 + bitLength(denominator) - bitLength(abs(re) | abs(im));
    return BigComplex.of(shifted(re, shift) / denominator, shifted(im, shift) / denominator, -shift);
  }

  /** About 2^size, at this angle. */
  static polar(size: number, angle = 0): BigComplex {
    if (size === Number.NEGATIVE_INFINITY) return BigComplex.ZERO;
    const exponent = Math.floor(size) - 52;
    const modulus = 2 ** (size - exponent);
    const re = BigInt(Math.round(modulus * Math.cos(angle)));
    return BigComplex.of(re, BigInt(Math.round(modulus * Math.sin(angle))), exponent, 54);
  }

  isZero(): boolean {
    return this === BigComplex.ZERO;
  }

  neg(): BigComplex {
    return this.isZero() ? this : new BigComplex(-this.re, -this.im, this.exponent, this.size);
  }

  conjugate(): BigComplex {
    return this.isZero() ? this : new BigComplex(this.re, -this.im, this.exponent, this.size);
  }

  timesPowerOfTwo(power: number): BigComplex {
    return this.isZero() ? this : new BigComplex(this.re, this.im, this.exponent + power, this.size + power);
  }

  add(other: BigComplex, bits: number): BigComplex {
    return other.isZero() ? this : this.isZero() ? other : this.combined(other, bits, false);
  }

  sub(other: BigComplex, bits: number): BigComplex {
    return other.isZero() ? this : this.isZero() ? other.neg() : this.combined(other, bits, true);
  }

  mul(other: BigComplex, bits: number): BigComplex {
    if (this.isZero() || other.isZero()) return BigComplex.ZERO;
    const size = this.size + other.size;
    const exponent = this.exponent + other.exponent;
    let re = this.re * other.re;
    let im: bigint;
    if (other.im === 0n) im = this.im * other.re;
    else if (this.im === 0n) im = this.re * other.im;
    else {
      re -= this.im * other.im;
      im = this.re * other.im + this.im * other.re;
    }
    const excess = Math.ceil(size) - exponent - bits;
    if (excess <= 0) return new BigComplex(re, im, exponent, size);
    const drop = count(excess);
    return new BigComplex(re >> drop, im >> drop, exponent + excess, size);
  }

  /** It must not be zero. */
  inverse(bits: number): BigComplex {
    const norm = this.re * this.re + this.im * this.im;
    const shift = bits + 2 + Math.ceil(this.size - this.exponent);
    const re = (this.re << count(shift)) / norm;
    return new BigComplex(re, (-this.im << count(shift)) / norm, -this.exponent - shift, -this.size);
  }

  div(other: BigComplex, bits: number): BigComplex {
    return this.mul(other.inverse(bits), bits);
  }

  pow(exponent: number, bits: number): BigComplex {
    if (exponent < 0) return this.inverse(bits).pow(-exponent, bits);
    if (exponent <= 1) return exponent === 0 ? BigComplex.ONE : this;
    const root = this.pow(Math.floor(exponent / 2), bits);
    const square = root.mul(root, bits);
    return exponent % 2 === 0 ? square : square.mul(this, bits);
  }

  /** The positive root of a positive number, by Newton's method. */
  root(degree: number, bits: number): BigComplex {
    if (degree === 1) return this;
    const loss = Math.ceil(Math.log2(degree));
    let root = BigComplex.polar(this.size / degree);
    for (let known = Math.floor(DOUBLE_BITS - Math.log2(1 + Math.abs(root.size))); known < bits; ) {
      known = 2 * known - loss;
      const working = Math.min(bits, known + 2 * loss + ROUNDING_BITS);
      const power = root.pow(degree, working);
      const share = this.sub(power, working).div(power.mul(BigComplex.fromDoubles(degree), working), working);
      root = root.add(root.mul(share, working), working);
    }
    return root;
  }

  /** With each part that is no larger than 2^size made zero. */
  above(size: number): BigComplex {
    const kept = (part: bigint): bigint => (bitLength(part) - 1 + this.exponent > size ? part : 0n);
    return BigComplex.of(kept(this.re), kept(this.im), this.exponent);
  }

  /** The nearest doubles, which may be infinite. */
  toDoubles(): [re: number, im: number] {
    return [toDouble(this.re, this.exponent), toDouble(this.im, this.exponent)];
  }

  private combined(other: BigComplex, bits: number, subtracts: boolean): BigComplex {
    const top = Math.ceil(Math.max(this.size, other.size));
    const exponent = Math.max(Math.min(this.exponent, other.exponent), top - bits);
    const mine = this.exponent - exponent;
    const theirs = other.exponent - exponent;
    const re = shifted(this.re, mine);
    const im = shifted(this.im, mine);
    const otherRe = shifted(other.re, theirs);
    const otherIm = shifted(other.im, theirs);
    const length = top - exponent + 2;
    return subtracts
      ? BigComplex.of(re - otherRe, im - otherIm, exponent, length)
      : BigComplex.of(re + otherRe, im + otherIm, exponent, length);
  }
}

/** Covers the errors of `size`, and of the functions of `Math`, in a bound that is a binary logarithm. */
const LOG_SLACK = 2 ** -24;

/** The binary logarithm of 2^a + 2^b, from above. */
export function logSum(a: number, b: number): number {
  const larger = Math.max(a, b);
  const gap = Math.min(a, b) - larger;
  return larger + (gap > -32 ? Math.log2(1 + 2 ** gap) : 0) + LOG_SLACK;
}

/** Making a BigInt of a count takes as long as shifting by it. */
const counts: bigint[] = [];
const MOST_COUNTS = 8_192;

function count(bits: number): bigint {
  if (bits >= MOST_COUNTS) return BigInt(bits);
  while (counts.length <= bits) counts.push(BigInt(counts.length));
  return counts[bits];
}

function shifted(n: bigint, bits: number): bigint {
  return bits === 0 ? n : bits > 0 ? n << count(bits) : n >> count(-bits);
}

function toDouble(n: bigint, exponent: number): number {
  if (n === 0n) return 0;
  const drop = bitLength(n) - 128;
  return timesPowerOfTwo(Number(shifted(n, -drop)), Math.max(-2_000, Math.min(2_000, exponent + drop))) + 0;
}
