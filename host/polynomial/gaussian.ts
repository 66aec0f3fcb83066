import { Complex } from 'complex.js';
import { abs, bitLength, gcd, splitQuotient, timesPowerOfTwo } from './integer.ts';

/** An exact number (re + im i) / denominator of Q(i), in lowest terms with a positive denominator. */
export class Gaussian {
  static readonly ZERO = new Gaussian(0n, 0n, 1n);
  static readonly ONE = new Gaussian(1n, 0n, 1n);
  static readonly MINUS_ONE = new Gaussian(-1n, 0n, 1n);
  static readonly I = new Gaussian(0n, 1n, 1n);

  private constructor(
    readonly re: bigint,
    readonly im: bigint,
    readonly denominator: bigint,
  ) {}

  static of(re: bigint, im = 0n, denominator = 1n): Gaussian {
    if (denominator === 1n) return new Gaussian(re, im, 1n);
    if (denominator === 0n) throw new RangeError('division by zero');
    if (denominator < 0n) return Gaussian.of(-re, -im, -denominator);
    const common = im === 0n ? gcd(re, denominator) : gcd(gcd(re, denominator), im);
    if (common === 1n) return new Gaussian(re, im, denominator);
    return new Gaussian(re / common, im && im / common, denominator / common);
  }

  /** The exact value of a decimal numeral such as `-1.25e-3`. */
  static fromDecimal(numeral: string): Gaussian {
    const [mantissa, exponent = '0'] = numeral.toLowerCase().split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    const digits = BigInt(whole + fraction);
    const power = BigInt(exponent) - BigInt(fraction.length);
    return power >= 0n ? Gaussian.of(digits * 10n ** power) : Gaussian.of(digits, 0n, 10n ** -power);
  }

  /** The exact value of a finite complex double. */
  static fromComplex({ re, im }: { readonly re: number; readonly im: number }): Gaussian {
    const [real, imaginary] = [re, im].map((part) => {
      const exponent = part === 0 ? 0 : Math.floor(Math.log2(Math.abs(part))) - 54;
      return Gaussian.of(BigInt(timesPowerOfTwo(part, -exponent))).mul(Gaussian.powerOfTwo(exponent));
    });
    return real.add(imaginary.mul(Gaussian.I));
  }

  static powerOfTwo(exponent: number): Gaussian {
    const power = 1n << BigInt(Math.abs(exponent));
    return exponent >= 0 ? new Gaussian(power, 0n, 1n) : new Gaussian(1n, 0n, power);
  }

  isZero(): boolean {
    return this.re === 0n && this.im === 0n;
  }

  isReal(): boolean {
    return this.im === 0n;
  }

  isInteger(): boolean {
    return this.im === 0n && this.denominator === 1n;
  }

  equals(other: Gaussian): boolean {
    return this.re === other.re && this.im === other.im && this.denominator === other.denominator;
  }

  neg(): Gaussian {
    return new Gaussian(-this.re, -this.im, this.denominator);
  }

  add(other: Gaussian): Gaussian {
    const mine = this.denominator;
    const theirs = other.denominator;
    if (mine === theirs) return Gaussian.of(this.re + other.re, this.im + other.im, mine);
    const im = this.im === 0n && other.im === 0n ? 0n : this.im * theirs + other.im * mine;
    return Gaussian.of(this.re * theirs + other.re * mine, im, mine * theirs);
  }

  sub(other: Gaussian): Gaussian {
    return this.add(other.neg());
  }

  mul(other: Gaussian): Gaussian {
    if (other === Gaussian.ONE) return this;
    const denominator = this.denominator * other.denominator;
    if (this.im === 0n && other.im === 0n) return Gaussian.of(this.re * other.re, 0n, denominator);
    return Gaussian.of(
      this.re * other.re - this.im * other.im,
      this.re * other.im + this.im * other.re,
      denominator,
    );
  }

  inverse(): Gaussian {
    if (this.im === 0n) return Gaussian.of(this.denominator, 0n, this.re);
    const norm = this.re * this.re + this.im * this.im;
    return Gaussian.of(this.re * this.denominator, -this.im * this.denominator, norm);
  }

  div(other: Gaussian): Gaussian {
    return this.mul(other.inverse());
  }

  pow(exponent: number): Gaussian {
    if (exponent < 0) return this.inverse().pow(-exponent);
    if (this.im === 0n) {
      return new Gaussian(this.re ** BigInt(exponent), 0n, this.denominator ** BigInt(exponent));
    }
    if (exponent === 0) return Gaussian.ONE;
    const root = this.pow(exponent >> 1);
    return exponent % 2 === 0 ? root.mul(root) : root.mul(root).mul(this);
  }

  /** The number of bits in the longest of the three integers. */
  bits(): number {
    return bitLength(abs(this.re) | abs(this.im) | this.denominator);
  }

  /** The binary logarithm of the modulus, also far outside the range of doubles. The number must not be 0. */
  log2(): number {
    const modulus = Math.hypot(Number(this.re), Number(this.im)) / Number(this.denominator);
    if (modulus > 1e-300 && Number.isFinite(modulus)) return Math.log2(modulus);
    const rough = bitLength(abs(this.re) | abs(this.im)) - bitLength(this.denominator);
    if (Math.abs(rough) < 400) return Math.log2(this.toComplex().abs());
    return rough + this.mul(Gaussian.powerOfTwo(-rough)).log2();
  }

  toComplex(): Complex {
    if (this.denominator === 1n) return Complex(Number(this.re), Number(this.im));
    return this.toComplexPair()[0];
  }

  /** The number rounded to doubles, and what the rounding left over. */
  toComplexPair(): [high: Complex, low: Complex] {
    const [re, reLow] = splitQuotient(this.re, this.denominator);
    const [im, imLow] = splitQuotient(this.im, this.denominator);
    return [Complex(re, im), Complex(reLow, imLow)];
  }

  /** Text that a problem file reads back as the same number, safe to use as a factor. */
  toString(): string {
    const over = this.denominator === 1n ? '' : `/${this.denominator}`;
    if (this.im === 0n) return `${this.re}${over}`;
    const imaginary = abs(this.im) === 1n ? 'i' : `${abs(this.im)}*i`;
    if (this.re === 0n) return `${this.im < 0n ? '-' : ''}${imaginary}${over}`;
    return `(${this.re} ${this.im < 0n ? '-' : '+'} ${imaginary})${over}`;
  }
}
