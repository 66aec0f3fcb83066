// Elementary functions of complex numbers, to any precision. A real argument gives an exactly real value where it should.
import { BigComplex } from './big-complex.ts';
import { Gaussian } from './gaussian.ts';
import { abs, bitLength } from './integer.ts';

const GUARD_BITS = 32;
/** The logarithm of doubles is right to so many bits after the point, however large the number. */
const FIRST_BITS = 24;
const I = BigComplex.of(0n, 1n, 0);

/** By Taylor's series at z / 2^k, and k squarings. */
export function exp(z: BigComplex, bits: number): BigComplex {
  if (z.isZero()) return BigComplex.ONE;
  const halvings = Math.max(0, Math.ceil(z.size + Math.sqrt(bits)));
  const working = bits + halvings + GUARD_BITS;
  const small = z.timesPowerOfTwo(-halvings);
  let sum = BigComplex.ONE;
  for (let k = 1n, term = small; term.size > -working; ) {
    sum = sum.add(term, working);
    const { re, im, exponent } = term.mul(small, working);
    k++;
    // A short argument has short powers, whose quotients must still have all their bits.
    const shift = Math.max(0, working - bitLength(abs(re) | abs(im))) + GUARD_BITS;
    term = BigComplex.of((re << BigInt(shift)) / k, (im << BigInt(shift)) / k, exponent - shift);
  }
  for (let left = halvings; left > 0; left--) sum = sum.mul(sum, working);
  return sum;
}

/** The principal value, by Newton's method. Its error is absolute. The number must not be zero. */
export function log(z: BigComplex, bits: number): BigComplex {
  if (z.sub(BigComplex.ONE, 2 * bits).isZero()) return BigComplex.ZERO;
  const [re, im] = z.timesPowerOfTwo(-Math.round(z.size)).toDoubles();
  let value = BigComplex.fromDoubles(z.size * Math.LN2, (z.im < 0n ? -1 : 1) * Math.atan2(Math.abs(im), re));
  for (let known = FIRST_BITS; known < bits + GUARD_BITS; ) {
    known = 2 * known - 2;
    const working = Math.min(known, bits + GUARD_BITS) + GUARD_BITS;
    value = value.add(z.mul(exp(value.neg(), working), working).sub(BigComplex.ONE, working), working);
  }
  return value;
}

export function pi(bits: number): BigComplex {
  return imaginaryPart(log(BigComplex.ONE.neg(), bits));
}

export function cos(z: BigComplex, bits: number): BigComplex {
  const turn = exp(z.mul(I, bits + GUARD_BITS + Math.max(0, Math.ceil(z.size))), bits);
  return z.im === 0n ? realPart(turn) : turn.add(turn.inverse(bits), bits).timesPowerOfTwo(-1);
}

export function sin(z: BigComplex, bits: number): BigComplex {
  if (z.isZero()) return z;
  const working = bits + GUARD_BITS + Math.ceil(Math.abs(z.size));
  const turn = exp(z.mul(I, working), working);
  if (z.im === 0n) return imaginaryPart(turn);
  return turn.inverse(working).sub(turn, working).mul(I, working).timesPowerOfTwo(-1);
}

/** The principal value. The base must not be zero. */
export function raisedTo(base: BigComplex, exponent: BigComplex, bits: number): BigComplex {
  const working = bits + GUARD_BITS + Math.max(0, Math.ceil(exponent.size));
  return exp(log(base, working).mul(exponent, working), bits);
}

/** The angle with this cosine and sine. Its real part is in (-π, π]. */
export function angleOf(cosine: BigComplex, sine: BigComplex, bits: number): BigComplex {
  const side = sine.mul(I, bits);
  const real = imaginaryPart(
    log(
      BigComplex.of(cosine.re, 0n, cosine.exponent).add(BigComplex.of(0n, sine.re, sine.exponent), bits),
      bits,
    ),
  );
  // Of e^(iz) and its inverse, the smaller has lost digits.
  const [turn, back] = [cosine.add(side, bits), cosine.sub(side, bits)];
  if (cosine.im === 0n && sine.im === 0n) return real;
  const growth = turn.size > back.size ? log(turn, bits).neg() : log(back, bits);
  return real.add(BigComplex.of(0n, growth.re, growth.exponent), bits);
}

export function realPart({ re, exponent }: BigComplex): BigComplex {
  return BigComplex.of(re, 0n, exponent);
}

export function imaginaryPart({ im, exponent }: BigComplex): BigComplex {
  return BigComplex.of(im, 0n, exponent);
}

/** The nearest number whose larger part has so many bits. */
export function rounded({ re, im, exponent }: BigComplex, bits: number): Gaussian {
  const drop = Math.max(0, bitLength(abs(re) | abs(im)) - bits);
  const nearest = (part: bigint): bigint => (((part << 1n) >> BigInt(drop)) + 1n) >> 1n;
  return Gaussian.of(nearest(re), nearest(im)).mul(Gaussian.powerOfTwo(exponent + drop));
}
