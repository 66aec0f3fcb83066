import { Complex } from 'complex.js';
import type { Budget } from '../budget.ts';
import { dot, smallest, total, type Vector, zeros } from '../vector.ts';
import { Gaussian } from './gaussian.ts';
import { grevlex } from './order.ts';
import { Polynomial } from './polynomial.ts';

/** The same polynomial with new variables before and after its own. */
export function padded(polynomial: Polynomial, before: number, after: number): Polynomial {
  return polynomial.mapTerms(
    (term) => ({ ...term, exponents: [...zeros(before), ...term.exponents, ...zeros(after)] }),
    before + polynomial.variableCount + after,
  );
}

/** Sets the variables outside a range to 1. */
export function restricted(polynomial: Polynomial, from: number, below: number): Polynomial {
  return polynomial.mapTerms(
    (term) => ({ ...term, exponents: term.exponents.slice(from, below) }),
    below - from,
  );
}

/** Adds a last variable that brings every term to this degree. */
export function homogenised(polynomial: Polynomial, degree = polynomial.degree()): Polynomial {
  return polynomial.mapTerms(
    (term) => ({ ...term, exponents: [...term.exponents, degree - total(term.exponents)] }),
    polynomial.variableCount + 1,
  );
}

/** Whether all terms have one degree in the first variables, each with its own weight. */
export function isHomogeneous(polynomial: Polynomial, grading: Vector): boolean {
  return new Set(polynomial.support().map((exponents) => dot(grading, exponents))).size <= 1;
}

/** Gives the last variables these values. */
export function specialised(polynomial: Polynomial, values: readonly Gaussian[]): Polynomial {
  const kept = polynomial.variableCount - values.length;
  return polynomial.mapTerms(
    ({ exponents, coefficient }) => ({
      exponents: exponents.slice(0, kept),
      coefficient: values.reduce(
        (factor, value, k) => (exponents[kept + k] ? factor.mul(value.pow(exponents[kept + k])) : factor),
        coefficient,
      ),
    }),
    kept,
  );
}

/** With a polynomial in place of each variable. */
export function composed(polynomial: Polynomial, images: readonly Polynomial[], budget?: Budget): Polynomial {
  const { variableCount } = images[0];
  const terms = polynomial
    .terms()
    .map(({ exponents, coefficient }) =>
      images.reduce(
        (product, image, axis) =>
          exponents[axis] > 0 ? product.mul(image.pow(exponents[axis], budget), budget) : product,
        Polynomial.constant(variableCount, coefficient),
      ),
    );
  return Polynomial.sum(variableCount, terms);
}

/** f_t of the paper: a last variable t records how much heavier each term is than the lightest. */
export function degenerated(polynomial: Polynomial, weight: Vector): Polynomial {
  const least = smallest(polynomial.support().map((exponents) => dot(weight, exponents)));
  return polynomial.mapTerms(
    (term) => ({ ...term, exponents: [...term.exponents, dot(weight, term.exponents) - least] }),
    polynomial.variableCount + 1,
  );
}

/** The terms of least weight. */
export function initialForm(polynomial: Polynomial, weight: Vector): Polynomial {
  return specialised(degenerated(polynomial, weight), [Gaussian.ZERO]);
}

export function derivative(polynomial: Polynomial, axis: number): Polynomial {
  return polynomial.mapTerms(({ exponents, coefficient }) => ({
    exponents: exponents.with(axis, Math.max(0, exponents[axis] - 1)),
    coefficient: coefficient.mul(Gaussian.of(BigInt(exponents[axis]))),
  }));
}

export function linearForm(coefficients: readonly Gaussian[]): Polynomial {
  const n = coefficients.length;
  return Polynomial.sum(
    n,
    coefficients.map((coefficient, axis) => Polynomial.variable(n, axis).scale(coefficient)),
  );
}

/** The value in doubles, and the sum of the moduli of the terms. */
export function valueAt(polynomial: Polynomial, point: readonly Complex[]): { value: Complex; size: number } {
  let [value, size] = [Complex.ZERO, 0];
  for (const { exponents, coefficient } of polynomial.terms()) {
    let term = coefficient.toComplex();
    for (const [axis, power] of exponents.entries())
      for (let k = 0; k < power; k++) term = term.mul(point[axis]);
    value = value.add(term);
    size += term.abs();
  }
  return { value, size };
}

/** Whether a nonzero polynomial is a constant times a power of another. The root is found term by term. */
export function isPerfectPower(polynomial: Polynomial, exponent: number, budget: Budget): boolean {
  const monic = polynomial.monic(grevlex);
  const lead = monic.leadingTerm(grevlex).exponents.map((power) => power / exponent);
  if (!lead.every(Number.isInteger)) return false;
  for (let root = Polynomial.monomial(lead); ; ) {
    const rest = monic.sub(root.pow(exponent, budget));
    if (rest.isZero()) return true;
    const { exponents, coefficient } = rest.leadingTerm(grevlex);
    const next = exponents.map((power, axis) => power - (exponent - 1) * lead[axis]);
    if (next.some((power) => power < 0)) return false;
    root = root.add(Polynomial.monomial(next, coefficient.div(Gaussian.of(BigInt(exponent)))));
  }
}
