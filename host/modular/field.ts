import type { Gaussian } from '../polynomial/gaussian.ts';
import type { Random } from '../random.ts';

const PRIME_BOUND = 2 ** 26;

/**
 * A product of two residues is below 2^50, so one more can be added exactly to a sum up to this size. Their signs
 * vary, so that a sum passes it only once in hundreds of terms.
 */
export const LARGEST_SUM = 6 * 2 ** 50;

/** Adding this and taking it away again rounds to an integer, faster than `Math.round`. */
const ROUNDER = 1.5 * 2 ** 52;

/** The integers modulo a prime below 2^26 that is 1 modulo 4. Residues lie between -p/2 and p/2. */
export class PrimeField {
  private readonly reciprocal: number;
  private readonly rootOfMinusOne: number;

  constructor(readonly prime: number) {
    this.reciprocal = 1 / prime;
    let nonSquare = 2;
    while (this.power(nonSquare, (prime - 1) / 2) === 1) nonSquare++;
    this.rootOfMinusOne = this.power(nonSquare, (prime - 1) / 4);
  }

  /** One of about 950,000 fields. */
  static random(random: Random): PrimeField {
    for (;;) {
      const candidate = 4 * random.integer(PRIME_BOUND / 8, PRIME_BOUND / 4 - 1) + 1;
      if (isOddPrime(candidate | 0)) return new PrimeField(candidate);
    }
  }

  reduce(integer: number): number {
    return integer - this.prime * (integer * this.reciprocal + ROUNDER - ROUNDER);
  }

  power(base: number, exponent: number): number {
    let result = 1;
    for (let square = base, rest = exponent; rest > 0; rest >>= 1) {
      if (rest & 1) result = this.reduce(result * square);
      square = this.reduce(square * square);
    }
    return result;
  }

  /** By Fermat's theorem, which gives 0 for 0. */
  inverse(residue: number): number {
    return residue === 1 ? 1 : this.power(residue, this.prime - 2);
  }

  /** It is 0 also if the prime divides the denominator. */
  residueOf({ re, im, denominator }: Gaussian): number {
    const modulus = BigInt(this.prime);
    const numerator = this.reduce(Number(re % modulus) + Number(im % modulus) * this.rootOfMinusOne);
    return this.reduce(numerator * this.inverse(Number(denominator % modulus)));
  }

  randomResidue(random: Random): number {
    return this.reduce(random.integer(1, this.prime));
  }
}

function isOddPrime(odd: number): boolean {
  for (let divisor = 3; divisor * divisor <= odd; divisor += 2) if (odd % divisor === 0) return false;
  return true;
}
