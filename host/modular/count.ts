import type { Budget } from '../budget.ts';
import { monomialExtentInSteps } from '../groebner/hilbert.ts';
import type { Polynomial } from '../polynomial/polynomial.ts';
import type { Random } from '../random.ts';
import { distinctRoots } from './distinct.ts';
import { f4 } from './f4.ts';
import { Meter } from './meter.ts';
import { moduloRandomPrime } from './ring.ts';

const BYTES_PER_ROOT = 200;

export interface ExactCount {
  /** Of the affine variety; -1 if it is empty. */
  readonly dimension: number;
  /** In dimension 0, the number of roots with multiplicity; 0 if empty; otherwise the degree of the top components. */
  readonly degree: number;
  /**
   * The number of distinct roots, of which there must be finitely many. It may err only by being too low, when a
   * random linear form fails to separate them, and that rarely.
   */
  distinct(budget: Budget): Promise<number>;
}

/**
 * Counts by a Gröbner basis modulo a random prime. The count is that over the complex numbers for all but finitely
 * many primes. A unit of the budget is a nanosecond or two, and it is also exceeded when memory runs short.
 */
export async function countModuloPrime(
  ideal: readonly Polynomial[],
  variableCount: number,
  random: Random,
  budget: Budget,
): Promise<ExactCount> {
  const meter = new Meter(budget);
  const { ring, generators } = await moduloRandomPrime(ideal, variableCount, random, meter);
  const basis = await f4(generators, ring, meter);
  const leads = basis.map(({ places }) => ring.monomials.exponents(places[0]));
  const steps = monomialExtentInSteps(leads, variableCount);
  let step = steps.next();
  for (; !step.done; step = steps.next()) if (meter.spend(100 + 8 * step.value)) await meter.pause();
  const { dimension, degree } = step.value;
  return {
    dimension,
    degree,
    async distinct(share: Budget): Promise<number> {
      if (dimension > 0) throw new RangeError('there are infinitely many roots');
      if (degree <= 1) return degree;
      ring.monomials.meter = new Meter(share, meter.held);
      ring.monomials.meter.hold(degree * BYTES_PER_ROOT);
      return distinctRoots(basis, ring, ring.monomials.meter);
    },
  };
}
