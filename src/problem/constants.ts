// Irrational numbers, as fractions that are far longer than any verdict on a solution looks.
import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { bitsOf } from '../../host/polynomial/decimal.ts';
import { cos, exp, log, pi, raisedTo, rounded, sin } from '../../host/polynomial/elementary.ts';
import { DivisionByZero } from '../../host/polynomial/fraction.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { abs, floorDivide } from '../../host/polynomial/integer.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { InputError, type Place } from '../errors.ts';
import { type Elementary, type Formula, formulasWithin } from './syntax.ts';

/** What has been done to the numbers of a system that has irrational ones. */
export interface Approximation {
  /** Its coefficients are right to about so many bits. */
  readonly precision: number;
  /** They stand for input with numbers of this length, in bits. */
  readonly length: number;
  /** Something that vanishes to that precision was taken for zero, which no proof allows. */
  readonly hasGuess: boolean;
}

/** Whether a coefficient stands for an irrational number. Where all came out short, as cos(90°) does, exact algebra still holds. */
export function isRounded(coefficient: Gaussian, approximation?: Approximation): boolean {
  return approximation !== undefined && coefficient.bits() > approximation.precision / 2;
}

export const ELEMENTARY = { sin, cos, exp, log } satisfies Record<Elementary, unknown>;

/** A twin evaluation has so many more bits. What the two do not agree on to half of them is rounding. */
export const TWIN_BITS = 64;
const [LEAST_PRECISION, PER_TYPED_BIT, PER_WANTED_BIT] = [512, 8, 6];
/** The exponential of this has 10,000 digits, and the second is the binary logarithm of the largest argument of all. */
const [LARGEST_EXPONENT, LARGEST_SIZE] = [23_000, 1_024];
const HIGHEST_EXACT_ROOT = 64n;
/** Farther than this from a multiple of 90°, single precision tells an angle from it. */
const NEAR_AXIS = 1e-6;

/** In bits, that of the longest number in these formulas. */
export function typedLength(formulas: readonly Formula[]): number {
  let length = 0;
  for (const formula of formulasWithin(formulas))
    if (formula.kind === 'number') length = Math.max(length, formula.value.bits());
  return length;
}

/** Rounding splits a root of multiplicity m at an m-th of the precision, which must be beyond what is resolved or shown. */
export function precisionFor(length: number, digits = 0): number {
  return LEAST_PRECISION + PER_TYPED_BIT * length + (digits > 16 ? PER_WANTED_BIT * bitsOf(digits) : 0);
}

/** The cosine and sine of twice the angle with this tangent. */
export function circlePointAt(slope: Gaussian): [cos: Gaussian, sin: Gaussian] {
  const square = slope.mul(slope);
  const norm = Gaussian.ONE.add(square);
  return [Gaussian.ONE.sub(square).div(norm), slope.add(slope).div(norm)];
}

/** Undefined for a complex angle, and for one so near an axis that its own values are, or should stay, special. */
function circlePointNear(angle: Gaussian): [cos: Gaussian, sin: Gaussian] | undefined {
  const { re } = angle.toComplex();
  if (!(angle.isReal() && Math.abs(Math.sin(2 * re)) > NEAR_AXIS)) return undefined;
  return circlePointAt(Gaussian.fromComplex({ re: Math.fround(Math.tan(re / 2)), im: 0 }));
}

/** Works out constants to one precision. A pair of twins shares its `notes`. */
export class Constants {
  private knownPi?: Gaussian;

  constructor(
    readonly precision: number,
    readonly notes = { isInexact: false, hasGuess: false },
    /** The cosine and sine of a real angle are a rational point of the circle nearby, so that rotations stay exact. */
    readonly keepsCircle = false,
  ) {}

  pi(): Gaussian {
    this.knownPi ??= this.fraction(pi(this.working));
    return this.knownPi;
  }

  call(name: Elementary, argument: Gaussian, place: Place): Gaussian {
    if (name === 'log' && argument.isZero())
      throw new InputError('the logarithm of zero is not a number', place);
    if (argument.equals(name === 'log' ? Gaussian.ONE : Gaussian.ZERO))
      return name === 'cos' || name === 'exp' ? Gaussian.ONE : Gaussian.ZERO;
    const onCircle =
      this.keepsCircle && (name === 'cos' || name === 'sin') ? circlePointNear(argument) : undefined;
    if (onCircle) return onCircle[Number(name === 'sin')];
    const z = this.big(argument);
    const growth = z.toDoubles()[name === 'exp' ? 0 : 1];
    if (name !== 'log' && (z.size > LARGEST_SIZE || Math.abs(growth) > LARGEST_EXPONENT))
      throw new InputError(`the argument of ${name} is too large`, place);
    const value = ELEMENTARY[name](z, this.working);
    // What the rounding of the argument accounts for is zero. So cos(90°) is, and a product of matrices can stay as it was typed.
    const moved = name === 'log' ? 0 : z.size + (name === 'exp' ? value.size : Math.max(0, value.size));
    const clean = this.notes.isInexact ? value.above(moved - this.precision + TWIN_BITS / 2) : value;
    this.notes.hasGuess ||= clean.re !== value.re || clean.im !== value.im;
    return clean.isZero() ? Gaussian.ZERO : this.fraction(clean);
  }

  /** The principal value, for an exponent that is not whole. It is exact where it is rational. */
  power(base: Gaussian, exponent: Gaussian, place: Place): Gaussian {
    if (base.isZero()) {
      if (exponent.re <= 0n) throw new DivisionByZero();
      return base;
    }
    if (exponent.toComplex().abs() * (Math.PI + Math.abs(base.log2()) * Math.LN2) > LARGEST_EXPONENT)
      throw new InputError('this power is too large or too small', place);
    const root =
      exponent.isReal() &&
      exponent.denominator <= HIGHEST_EXACT_ROOT &&
      this.exactRoot(base, exponent.denominator);
    return root
      ? root.pow(Number(exponent.re))
      : this.fraction(raisedTo(this.big(base), this.big(exponent), this.working));
  }

  /** Without the parts of coefficients that are only rounding, as its twin shows. */
  cleaned(polynomial: Polynomial, twin: Polynomial): Polynomial {
    let isChanged = false;
    const clean = polynomial.mapTerms(({ exponents, coefficient }) => {
      const other = twin.coefficient(exponents);
      const [re, im] = (['re', 'im'] as const).map((part) => {
        const [own, theirs] = [coefficient[part] * other.denominator, other[part] * coefficient.denominator];
        return abs(own - theirs) << BigInt(TWIN_BITS / 2) <= abs(own) ? coefficient[part] : 0n;
      });
      if (re === coefficient.re && im === coefficient.im) return { exponents, coefficient };
      isChanged = true;
      return { exponents, coefficient: Gaussian.of(re, im, coefficient.denominator) };
    });
    this.notes.hasGuess ||= isChanged || twin.size > polynomial.size;
    return isChanged ? clean : polynomial;
  }

  /** Times its denominator, a rational root is a Gaussian integer. */
  private exactRoot(base: Gaussian, degree: bigint): Gaussian | undefined {
    const root = raisedTo(this.big(base), this.big(Gaussian.of(1n, 0n, degree)), 2 * base.bits() + TWIN_BITS);
    const { re, im, denominator } = rounded(root, 2 * base.bits() + TWIN_BITS).mul(
      Gaussian.of(base.denominator),
    );
    const [x, y] = [re, im].map((part) => floorDivide(2n * part + denominator, 2n * denominator));
    const candidate = Gaussian.of(x, y, base.denominator);
    return candidate.pow(Number(degree)).equals(base) ? candidate : undefined;
  }

  /** A value such as cos(60°) keeps its few bits, and the system its short numbers. */
  private fraction(value: BigComplex): Gaussian {
    this.notes.isInexact = true;
    const short = rounded(value, TWIN_BITS);
    const isShort =
      value.sub(this.big(short), this.working).size < value.size - this.precision + TWIN_BITS / 2;
    this.notes.hasGuess ||= isShort;
    return isShort ? short : rounded(value, this.precision);
  }

  private get working(): number {
    return this.precision + TWIN_BITS;
  }

  private big(value: Gaussian): BigComplex {
    return BigComplex.fromGaussian(value, this.working + Math.min(LARGEST_SIZE, value.bits()));
  }
}
