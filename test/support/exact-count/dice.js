import { Gaussian } from '../../../dist/host/polynomial/gaussian.js';
import { specialised } from '../../../dist/host/polynomial/maps.js';
import { Polynomial } from '../../../dist/host/polynomial/polynomial.js';
import { Random } from '../../../dist/host/random.js';
import { range, total } from '../../../dist/host/vector.js';

export const powerOfTen = (exponent) => Gaussian.fromDecimal(`1e${exponent}`);

export function productOf(polynomials) {
  return polynomials.reduce((product, factor) => product.mul(factor));
}

export function combination(polynomials, coefficients) {
  const summands = polynomials.map((polynomial, k) => polynomial.scale(coefficients[k]));
  return Polynomial.sum(polynomials[0].variableCount, summands);
}

export class Dice extends Random {
  chance(probability) {
    return this.uniform() < probability;
  }

  pick(items) {
    return items[this.integer(0, items.length - 1)];
  }

  /** A key of the object, as likely as its value is large. */
  weighted(weights) {
    return this.pick(Object.entries(weights).flatMap(([key, weight]) => range(weight).map(() => key)));
  }

  some(items, count) {
    const left = [...items];
    return range(Math.min(count, items.length)).map(
      () => left.splice(this.integer(0, left.length - 1), 1)[0],
    );
  }

  /** From 1e-5 to 1e-60, and mostly where doubles and double-doubles give out. */
  epsilon() {
    return powerOfTen(-this.integer(5, this.pick([12, 20, 35, 60])));
  }
}

/** Draws the numbers and polynomials of one problem. Roots, poles and base points are all planted at its `point`. */
export class Ingredients {
  constructor(dice, n, { complex, fractions, zeros, scaled }) {
    Object.assign(this, { dice, n, complex, fractions });
    const units = range(n).map(() => powerOfTen(scaled ? dice.integer(-1, 1) * dice.integer(2, 25) : 0));
    this.one = Polynomial.constant(n);
    /** The unknowns in units that make the roots moderate. */
    this.coordinates = units.map((unit, axis) => Polynomial.variable(n, axis).scale(unit.inverse()));
    const vanishing = zeros ? dice.some(range(n), dice.integer(1, n)) : [];
    this.point = units.map((unit, axis) =>
      vanishing.includes(axis) ? Gaussian.ZERO : this.number(4).mul(unit),
    );
  }

  /** Never zero. */
  number(size = 9) {
    const { dice } = this;
    const part = () => BigInt(dice.pick([-1, 1]) * dice.integer(1, size));
    const denominator = this.fractions ? dice.pick([1n, 3n, 7n, 9n, 11n]) : 1n;
    return Gaussian.of(part(), this.complex && dice.chance(0.5) ? part() : 0n, denominator);
  }

  numbers(count) {
    return range(count).map(() => this.number());
  }

  mixture(polynomials) {
    return combination(polynomials, this.numbers(polynomials.length));
  }

  /** All products of the given polynomials, with from `lowest` to `highest` factors. */
  monomials(lowest, highest, variables = this.coordinates) {
    const exponents = variables.reduce(
      (lists) => lists.flatMap((list) => range(highest - total(list) + 1).map((power) => [...list, power])),
      [[]],
    );
    return exponents
      .filter((powers) => total(powers) >= lowest)
      .map((powers) => productOf(variables.map((variable, axis) => variable.pow(powers[axis]))));
  }

  dense(degree) {
    return this.mixture(this.monomials(0, degree));
  }

  sparse(degree) {
    const lower = this.dice.some(this.monomials(0, degree - 1), this.dice.integer(1, 3));
    return this.mixture([
      ...this.dice.some(this.monomials(degree, degree), this.dice.integer(1, 2)),
      ...lower,
    ]);
  }

  /** Changes the constant term so that the polynomial vanishes at the point. */
  throughPoint(polynomial) {
    return polynomial.add(this.one, specialised(polynomial, this.point).coefficient([]).neg());
  }

  /** Degrees of a square system whose Bézout number is about 30 at most. */
  degrees(lowest = 1) {
    const highest = [9, 5, 3, 2][this.n - 1];
    return range(this.n).map(() => Math.max(lowest, this.dice.integer(this.dice.pick([1, 2]), highest)));
  }
}
