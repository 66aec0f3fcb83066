import type { Budget } from '../budget.ts';
import { grevlex } from '../polynomial/order.ts';
import type { Polynomial } from '../polynomial/polynomial.ts';
import { divides, largest, range, smallest, total, unitVector, type Vector } from '../vector.ts';
import { groebnerBasis } from './buchberger.ts';

export interface Extent {
  /** Of the affine variety; -1 if it is empty. */
  readonly dimension: number;
  /** Of its components of that dimension, with their multiplicities. */
  readonly degree: number;
}

export async function extentOf(
  ideal: readonly Polynomial[],
  variableCount: number,
  budget: Budget,
): Promise<Extent> {
  const basis = await groebnerBasis(ideal, grevlex, budget);
  return monomialExtent(
    basis.map((element) => element.leadingTerm(grevlex).exponents),
    variableCount,
    budget,
  );
}

export function monomialExtent(monomials: readonly Vector[], variableCount: number, budget: Budget): Extent {
  const steps = monomialExtentInSteps(monomials, variableCount);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    budget.spend(step.value);
  }
}

/**
 * Yields the work of each step. The Hilbert polynomial is a sum over the ideals left by splitting on a power of the
 * commonest variable (Bigatti, "Computation of Hilbert-Poincaré series"), and only its leading term is kept.
 */
export function* monomialExtentInSteps(monomials: readonly Vector[], n: number): Generator<number, Extent> {
  let extent: Extent = { dimension: -1, degree: 0 };
  const waiting = [monomials];
  for (let generators = waiting.pop(); generators; generators = waiting.pop()) {
    yield 200;
    const minimal: Vector[] = [];
    for (const monomial of generators.toSorted((a, b) => total(a) - total(b))) {
      if (!minimal.some((other) => divides(other, monomial))) minimal.push(monomial);
      yield n + 2 * minimal.length;
    }
    const counts = range(n).map((axis) => minimal.filter((monomial) => monomial[axis] > 0).length);
    if (largest(counts) <= 1) {
      // Coprime monomials are a complete intersection.
      const dimension = n - minimal.length;
      const degree = minimal.reduce((product, monomial) => product * total(monomial), 1);
      if (degree > 0 && dimension >= extent.dimension)
        extent = { dimension, degree: degree + (dimension === extent.dimension ? extent.degree : 0) };
      continue;
    }
    const axis = counts.indexOf(largest(counts));
    const power = smallest(minimal.map((monomial) => monomial[axis] || Number.POSITIVE_INFINITY));
    waiting.push(
      minimal.map((monomial) => (monomial[axis] ? monomial.with(axis, monomial[axis] - power) : monomial)),
      [...minimal.filter((monomial) => monomial[axis] === 0), unitVector(n, axis, power)],
    );
  }
  return extent;
}
