// Linear changes of coordinates over Q(i) that make the highest terms of a system sparser, as x ± iy does for x² + y².
import type { Budget } from '../budget.ts';
import { groupBy, range, total } from '../vector.ts';
import { Gaussian } from './gaussian.ts';
import { bitLength } from './integer.ts';
import { type Polynomial, TERM_WORK, type Term } from './polynomial.ts';

/** The unknowns x and y at these axes give way to x - r y, for each of the two slopes r. */
export interface IsotropicPair {
  readonly axes: readonly [number, number];
  readonly slopes: readonly [Gaussian, Gaussian];
}

/** The coefficients of a form in x and y, by rising powers of x. */
type BinaryForm = readonly Gaussian[];

/**
 * Disjoint pairs of unknowns. In the highest terms of the polynomials, whatever is not linear in a pair is a multiple of one
 * quadratic form, which has two factors over Q(i).
 */
export function isotropicPairs(polynomials: readonly Polynomial[], budget: Budget): IsotropicPair[] {
  const n = polynomials[0].variableCount;
  const highest = polynomials.map((polynomial) => {
    const degree = polynomial.degree();
    return polynomial.terms().filter(({ exponents }) => total(exponents) === degree);
  });
  const termCount = total(highest.map(({ length }) => length));
  budget.spend(n * termCount);
  // The two of a pair are squared in the same polynomials.
  const squaredIn = (axis: number): string =>
    highest
      .flatMap((terms, place) => (terms.some(({ exponents }) => exponents[axis] > 1) ? [place] : []))
      .join();
  const pairs: IsotropicPair[] = [];
  for (const open of groupBy(range(n).filter(squaredIn), squaredIn)) {
    for (let x = open.shift(); x !== undefined; x = open.shift()) {
      for (const [place, y] of open.entries()) {
        const slopes = commonSlopes(highest, x, y, budget);
        if (!slopes) continue;
        pairs.push({ axes: [x, y], slopes });
        open.splice(place, 1);
        break;
      }
    }
  }
  return pairs;
}

function commonSlopes(
  highest: readonly (readonly Term[])[],
  x: number,
  y: number,
  budget: Budget,
): IsotropicPair['slopes'] | undefined {
  let slopes: IsotropicPair['slopes'] | undefined;
  for (const terms of highest) {
    budget.spend(terms.length);
    for (const form of binaryForms(terms, x, y)) {
      budget.spend(form.length * TERM_WORK);
      slopes ??= form.length === 3 ? rootsOf(form) : [Gaussian.I, Gaussian.I.neg()];
      const isRoot = (slope: Gaussian): boolean =>
        form.reduceRight((value, entry) => value.mul(slope).add(entry)).isZero();
      if (!slopes?.every(isRoot)) return undefined;
    }
  }
  return slopes;
}

/** Those of degree 2 or more, one for each monomial in the other unknowns. */
function binaryForms(terms: readonly Term[], x: number, y: number): BinaryForm[] {
  const curved = terms.filter(({ exponents }) => exponents[x] + exponents[y] > 1);
  return groupBy(curved, ({ exponents }) => exponents.with(x, 0).with(y, 0).join()).map((alike) => {
    const form = range(alike[0].exponents[x] + alike[0].exponents[y] + 1).map(() => Gaussian.ZERO);
    for (const { exponents, coefficient } of alike) form[exponents[x]] = coefficient;
    return form;
  });
}

/** Undefined unless they are distinct, and the discriminant is a rational square or minus one. */
function rootsOf([c, b, a]: BinaryForm): IsotropicPair['slopes'] | undefined {
  if (a.isZero()) return undefined;
  const middle = b.div(a.add(a)).neg();
  const { re, im, denominator } = middle.mul(middle).sub(c.div(a));
  const root = im === 0n && exactRoot((re < 0n ? -re : re) * denominator);
  if (!root) return undefined;
  const offset = re < 0n ? Gaussian.of(0n, root, denominator) : Gaussian.of(root, 0n, denominator);
  return [middle.add(offset), middle.sub(offset)];
}

function exactRoot(square: bigint): bigint | undefined {
  let root = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  while (root * root > square) root = (root + square / root) >> 1n;
  return root * root === square ? root : undefined;
}
