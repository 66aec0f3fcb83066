import { Budget } from '../../../dist/host/budget.js';
import { groebnerBasis } from '../../../dist/host/groebner/buchberger.js';
import { Reducer } from '../../../dist/host/groebner/reducer.js';
import { Gaussian } from '../../../dist/host/polynomial/gaussian.js';
import { abs, bitLength, gcd } from '../../../dist/host/polynomial/integer.js';
import { grevlex } from '../../../dist/host/polynomial/order.js';
import { Polynomial } from '../../../dist/host/polynomial/polynomial.js';
import { distinct, largest, range } from '../../../dist/host/vector.js';
import { combination } from './dice.js';

/**
 * The number of real roots of a real ideal with `count` distinct ones, by Sturm's theorem on the values of a linear
 * form in its first n unknowns. Undefined if that is too much work, or the form fails to tell the roots apart.
 */
export async function realRootCount(ideal, n, count, random, work) {
  if (count <= 1) return count;
  const unknowns = range(n).map((axis) => Polynomial.variable(ideal[0].variableCount, axis));
  const weights = range(n).map((axis) => Gaussian.of(BigInt(axis === 0 ? 1 : random.integer(2, 999))));
  return new Budget().attempt(work, async (budget) => {
    const reducer = new Reducer(grevlex, budget, await groebnerBasis(ideal, grevlex, budget));
    const chain = sturmChain(minimalPolynomial(combination(unknowns, weights), reducer, budget), budget);
    if (chain[0].length - chain.at(-1).length !== count) return undefined;
    const changes = (signs) => signs.filter((sign, k) => k > 0 && sign !== signs[k - 1]).length;
    return (
      changes(chain.map((p) => p[0] > 0n === (p.length % 2 === 1))) - changes(chain.map((p) => p[0] > 0n))
    );
  });
}

/** Whole coefficients, highest power first: the first relation among the normal forms of the powers. */
function minimalPolynomial(form, reducer, budget) {
  const powers = [Polynomial.constant(form.variableCount)];
  const monomials = () => distinct(powers.flatMap((power) => power.support()));
  while (powers.length <= monomials().length)
    powers.push(reducer.normalForm(powers.at(-1).mul(form, budget)));
  const columns = monomials();
  const echelon = [];
  for (const [degree, power] of powers.entries()) {
    const tag = powers.map((_, k) => (k === degree ? Gaussian.ONE : Gaussian.ZERO));
    let row = cleared([...columns.map((exponents) => power.coefficient(exponents)), ...tag]);
    // Bareiss: the previous pivot divides every entry.
    let previous = 1n;
    for (const { pivot, column } of echelon) {
      budget.spend(row.length * workOn(row));
      row = row.map((entry, at) => (entry * pivot[column] - pivot[at] * row[column]) / previous);
      previous = pivot[column];
    }
    const column = row.findIndex((entry) => entry !== 0n);
    if (column >= columns.length) return primitive(trimmed(row.slice(columns.length).reverse()), budget);
    echelon.push({ pivot: row, column });
  }
}

/** It ends with the greatest common divisor of the polynomial and its derivative. */
function sturmChain(polynomial, budget) {
  const chain = [
    polynomial,
    polynomial.slice(0, -1).map((entry, at) => entry * BigInt(polynomial.length - 1 - at)),
  ];
  for (;;) {
    const divisor = chain.at(-1);
    const sign = divisor[0] > 0n ? 1n : -1n;
    let rest = chain.at(-2);
    while (rest.length >= divisor.length)
      rest = trimmed(rest.map((entry, at) => sign * (entry * divisor[0] - rest[0] * (divisor[at] ?? 0n))));
    if (rest.length === 0) return chain;
    chain.push(primitive(rest, budget).map((entry) => -entry));
  }
}

function workOn(integers) {
  return 10 + Math.round((largest(integers.map(bitLength)) / 64) ** 1.6);
}

function cleared(fractions) {
  const common = fractions.reduce((lcm, { denominator }) => (lcm / gcd(lcm, denominator)) * denominator, 1n);
  return fractions.map(({ re, denominator }) => re * (common / denominator));
}

function primitive(integers, budget) {
  budget.spend((50 + 2 * integers.length) * workOn(integers));
  const content = integers.reduce((common, entry) => gcd(common, entry), abs(integers[0]));
  return integers.map((entry) => entry / content);
}

function trimmed(coefficients) {
  const lead = coefficients.findIndex((entry) => entry !== 0n);
  return lead < 0 ? [] : coefficients.slice(lead);
}
