import type { Budget } from '../../host/budget.ts';
import { grevlex } from '../../host/polynomial/order.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { MixedSubdivision } from '../../host/polytope/mixed-cells.ts';
import type { Support } from '../../host/polytope/supports.ts';
import type { Random } from '../../host/random.ts';
import { distinct, groupBy, keyOf, type Vector, zeros } from '../../host/vector.ts';
import { plain, type TypedPolynomial } from '../problem/evaluate.ts';
import type { DegenerateSections, Section } from './section.ts';

/**
 * Equations with the same monomials as one section each. With the origin added to every support, the homotopy also
 * finds the roots that have zero coordinates (Li and Wang, "The BKK root count in C^n").
 */
export function monomialSections(equations: readonly TypedPolynomial[], withOrigin: boolean): Section[] {
  const supported = equations.map(({ polynomial }) => {
    const origin = withOrigin ? [zeros(polynomial.variableCount)] : [];
    return { polynomial, support: distinct([...origin, ...polynomial.support()]).sort(grevlex) };
  });
  return groupBy(supported, ({ support }) => support.map(keyOf).join('')).map((group) => ({
    basis: group[0].support.map((exponents) => {
      const polynomial = Polynomial.monomial(exponents);
      return { ...plain(polynomial), initial: polynomial.terms()[0] };
    }),
    coefficients: group.map(({ polynomial, support }) =>
      support.map((exponents) => polynomial.coefficient(exponents)),
    ),
  }));
}

/** Finds the mixed cells of the sections' initial terms, or as many as give `enough` paths to begin with. */
export async function subdivide(
  sections: readonly Section[],
  weight: Vector,
  random: Random,
  budget: Budget,
  enough?: number,
): Promise<DegenerateSections> {
  const subdivision = await MixedSubdivision.of(supportsOf(sections), random, budget, enough);
  return { sections, weight, subdivision };
}

export function supportsOf(sections: readonly Section[]): Support[] {
  return sections.map(({ basis, coefficients }) => ({
    points: basis.map(({ initial }) => initial.exponents),
    equationCount: coefficients.length,
  }));
}
