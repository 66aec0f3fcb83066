import { type Polynomial, TERM_WORK } from '../polynomial/polynomial.ts';
import type { Random } from '../random.ts';
import { range, zeros } from '../vector.ts';
import { PrimeField } from './field.ts';
import type { Meter } from './meter.ts';
import { MonomialTable } from './monomials.ts';

/** A polynomial, greatest term first, or a row of a matrix, leftmost entry first. */
export interface Sparse {
  /** Monomials or columns. */
  readonly places: Int32Array;
  readonly residues: Int32Array;
}

/** The memory of a Sparse with arrays of its own. All empty ones share theirs. */
export function bytesOf(length: number): number {
  return length && 400 + 8 * length;
}

/** What making a Sparse costs, besides filling it. */
export const SPARSE_WORK = 400;

/** Polynomials modulo a prime, in grevlex. */
export interface Ring {
  readonly field: PrimeField;
  readonly monomials: MonomialTable;
  readonly random: Random;
}

const PRIME_WORK = 15_000;

/** The nonzero generators modulo a random prime that keeps all their terms. The unknowns may be reordered. */
export async function moduloRandomPrime(
  ideal: readonly Polynomial[],
  variableCount: number,
  random: Random,
  meter: Meter,
): Promise<{ ring: Ring; generators: Sparse[] }> {
  const monomials = new MonomialTable(variableCount, random, meter);
  const axes = axesByDegree(ideal, variableCount);
  for (;;) {
    meter.spend(PRIME_WORK);
    const field = PrimeField.random(random);
    const generators: Sparse[] = [];
    for (const polynomial of ideal.filter((each) => !each.isZero())) {
      const termWork = 8 * (TERM_WORK + polynomial.words() + variableCount);
      if (meter.spend(SPARSE_WORK + polynomial.size * termWork)) await meter.pause();
      const terms = polynomial
        .terms()
        .map(({ exponents, coefficient }) => ({
          monomial: monomials.of(axes.map((axis) => exponents[axis])),
          coefficient,
        }))
        .sort((a, b) => monomials.compare(b.monomial, a.monomial));
      generators.push({
        places: new Int32Array(terms.map((term) => term.monomial)),
        residues: new Int32Array(terms.map((term) => field.residueOf(term.coefficient))),
      });
    }
    if (generators.every(({ residues }) => !residues.includes(0)))
      return { ring: { field, monomials, random }, generators };
  }
}

/** Earlier unknowns are written in terms of later ones, which costs most for one that has high powers. */
function axesByDegree(ideal: readonly Polynomial[], variableCount: number): number[] {
  const highest = zeros(variableCount);
  for (const exponents of ideal.flatMap((polynomial) => polynomial.support()))
    for (let axis = 0; axis < variableCount; axis++) highest[axis] = Math.max(highest[axis], exponents[axis]);
  return range(variableCount).sort((a, b) => highest[a] - highest[b]);
}
