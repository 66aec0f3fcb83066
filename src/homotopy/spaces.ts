import type { Budget } from '../../host/budget.ts';
import { extentOf } from '../../host/groebner/hilbert.ts';
import { withAffineCoordinates } from '../../host/khovanskii/basis.ts';
import { grevlex } from '../../host/polynomial/order.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { coordinatesIn, echelonBasis } from '../../host/polynomial/span.ts';
import { Random } from '../../host/random.ts';
import { groupBy } from '../../host/vector.ts';
import type { Equation, Space } from '../problem/system.ts';
import { plain, type TypedPolynomial } from '../problem/typed.ts';
import { PATIENT_WORK } from './allowances.ts';
import type { Bound } from './candidate.ts';
import type { Task } from './method.ts';
import { squared } from './square.ts';

/** Equations, and polynomials whose span holds them. */
export interface Group {
  readonly declared?: Space;
  readonly elements: readonly TypedPolynomial[];
  readonly equations: readonly Equation[];
}

/** An equation outside every declared space has the space of its monomials. */
export function declaredGroups(equations: readonly Equation[]): Group[] {
  return groupBy(
    equations,
    ({ space, polynomial }) => space ?? polynomial.support().sort(grevlex).join(' '),
  ).map((members) => {
    const [{ space, polynomial }] = members;
    const elements =
      space?.elements ?? polynomial.support().map((exponents) => plain(Polynomial.monomial(exponents)));
    return { declared: space, elements, equations: members };
  });
}

export function spacesOf(groups: readonly Group[]): Polynomial[][] {
  return groups.map(({ elements }) => elements.map(({ polynomial }) => polynomial));
}

/** The groups, enlarged where needed so that their Kodaira map embeds affine space. */
export function withCoordinates(groups: readonly Group[], budget?: Budget): Group[] {
  return withAffineCoordinates(spacesOf(groups), budget).map((space, index) => {
    const { elements } = groups[index];
    return space.length === elements.length
      ? groups[index]
      : { ...groups[index], elements: [...elements, ...space.slice(elements.length).map(plain)] };
  });
}

/** Adds 1 to each space whose common zeros are wanted. Those of a space that the user did not declare always are. */
export function withoutBaseLocus(groups: readonly Group[], evenDeclared: boolean): Group[] {
  return groups.map((group) => {
    const { declared, elements } = group;
    if (declared && !(evenDeclared && declared.mayHaveBaseLocus)) return group;
    return {
      ...group,
      elements: [
        ...elements,
        plain(declared?.denominator ?? Polynomial.constant(elements[0].polynomial.variableCount)),
      ],
    };
  });
}

export function skipsBaseLocus(groups: readonly Group[]): boolean {
  return groups.some(
    ({ declared, elements }) => declared?.mayHaveBaseLocus && elements === declared.elements,
  );
}

/** For a `Bound` that holds for all members of the groups' spaces. Equations of the square system in no group must stay. */
export function coverOf(groups: readonly Group[], square: readonly Equation[]): Bound['covers'] {
  let bases: Polynomial[][] | undefined;
  return (equations) => {
    bases ??= spacesOf(groups).map((space) => echelonBasis(space, grevlex));
    return square.every((own, place) => {
      const basis = bases?.[groups.findIndex((group) => group.equations.includes(own))] ?? [own.polynomial];
      return coordinatesIn(equations[place], basis, grevlex) !== undefined;
    });
  };
}

/** As many equations as the variety has dimensions, or none if there are too few. */
export async function sectionEquations({
  system,
  square,
  scales,
  options,
  budget,
}: Task): Promise<readonly Equation[]> {
  if (system.variety.length === 0) return square;
  const variety = system.variety.map(({ polynomial }) => polynomial);
  const extent = await budget.attempt(PATIENT_WORK, (share) => extentOf(variety, scales.length, share));
  const dimension = extent?.dimension ?? 0;
  return dimension < 1 || system.equations.length < dimension
    ? []
    : squared(system.equations, dimension, scales, new Random(options.seed, 'sections'));
}
