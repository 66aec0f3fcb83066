// No number of digits shows that something is exactly zero. But exact input of a given length can come only so close to
// a degenerate system without being one, and a verdict that holds to that many bits is taken as decided.
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { abs, bitLength, gcd } from '../../host/polynomial/integer.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { dot, largest, smallest, type Vector } from '../../host/vector.ts';

/** However short the input, one in a billion of the quantities that decide a verdict is so small by accident. */
const CHANCE_BITS = 30;
/** For the degrees and the numbers of terms, which also multiply into such a quantity. */
const SPARE_BITS = 16;
/** An irrational number counts as so many bits. */
const IRRATIONAL_BITS = 8;

/** The bits that a verdict must hold to. A rounded coefficient can enter it squared. */
export function resolutionFor(length: number): number {
  return Math.max(CHANCE_BITS, 2 * length + SPARE_BITS);
}

/** What the last rung must see a path diverge to. As long as it has bits to spare, that also allows for a cube. */
export function divergenceFor(resolution: number, mostBits = Number.POSITIVE_INFINITY): number {
  return Math.ceil(Math.max(resolution, Math.min(1.5 * resolution, mostBits / 4)));
}

/** What it must make out a finite end to, which is then compared with others. */
export function aimFor(resolution: number, mostBits = Number.POSITIVE_INFINITY): number {
  return Math.ceil(Math.max(resolution, Math.min(1.5 * resolution + SPARE_BITS, mostBits / 4)) + CHANCE_BITS);
}

/**
 * In bits: the longest coefficient, or the widest spread in size among the terms of one polynomial. Where coefficients stand for
 * irrational numbers, the length of those that were `typed` counts.
 */
export function lengthOf(polynomials: readonly Polynomial[], scales: Vector, typed?: number): number {
  const lengths = polynomials.map((polynomial) => {
    const terms = polynomial.typical.terms();
    const sizes = terms.map(({ coefficient, exponents }) => coefficient.log2() + dot(scales, exponents));
    const longest =
      typed !== undefined
        ? 2 * typed + IRRATIONAL_BITS
        : largest(terms.map(({ coefficient }) => significantBits(coefficient)));
    return Math.max(longest, largest(sizes) - smallest(sizes));
  });
  return Math.ceil(largest([0, ...lengths]));
}

/** Powers of 2 and 5 only place the point. */
function significantBits({ re, im, denominator }: Gaussian): number {
  const common = gcd(re, im);
  const direction = bitLength((abs(re) | abs(im)) / common);
  return direction + bitLength(coprimeToTen(common) * coprimeToTen(denominator)) - 2;
}

function coprimeToTen(n: bigint): bigint {
  const odd = n / (n & -n);
  return odd % 5n === 0n ? odd / gcd(odd, 5n ** BigInt(Math.ceil(bitLength(odd) / 2))) : odd;
}
