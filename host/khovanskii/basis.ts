import { Budget } from '../budget.ts';
import { grevlex } from '../polynomial/order.ts';
import { Polynomial } from '../polynomial/polynomial.ts';
import { coordinatesIn, echelonBasis } from '../polynomial/span.ts';
import { groupBy, range, total, unitVector } from '../vector.ts';
import { type GradedElement, Subalgebra, type ValuedRing } from './subduction.ts';

export type Spaces = readonly (readonly Polynomial[])[];

/**
 * A Khovanskii basis of the algebra in which each space has its own grading variable, or undefined if that needs an
 * element above the given degree. It begins with a basis of each space. That each of those is a Khovanskii basis by
 * itself would not be enough.
 */
export async function khovanskiiBasis(
  spaces: Spaces,
  ring: ValuedRing,
  highestDegree: number,
  budget = new Budget(),
): Promise<Subalgebra | undefined> {
  const generators = elementsOfDegreeOne(spaces, ring, budget);
  let algebra = new Subalgebra(generators, ring, budget);
  if (
    generators.every(({ polynomial }) => polynomial.size === 1 && polynomial.variableCount === ring.dimension)
  )
    return algebra;
  if (await isDiagonalOfKhovanskiiBasis(generators, ring, budget)) return algebra;
  for (;;) {
    let lowest: GradedElement[] = [];
    const isWanted = (degree: number): boolean => lowest.length === 0 || degree <= total(lowest[0].degree);
    for await (const obstruction of algebra.obstructions(isWanted)) {
      const degree = total(obstruction.degree);
      if (degree > highestDegree) return undefined;
      lowest = [...lowest.filter((other) => total(other.degree) === degree), obstruction];
    }
    if (lowest.length === 0) return withoutRedundancy(algebra, budget);
    for (const obstruction of lowest) {
      const { polynomial, degree } = algebra.subduce(obstruction).remainder;
      if (polynomial.isZero()) continue;
      algebra = new Subalgebra(
        [...algebra.generators, { polynomial: polynomial.monic(ring.order), degree }],
        ring,
        budget,
      );
    }
  }
}

/** A basis of each space whose initial terms differ. */
export function elementsOfDegreeOne(spaces: Spaces, ring: ValuedRing, budget: Budget): GradedElement[] {
  return spaces.flatMap((spanning, space) =>
    echelonBasis(ring.embed(spanning), ring.order, budget).map((polynomial) => ({
      polynomial,
      degree: unitVector(spaces.length, space),
    })),
  );
}

/**
 * A shortcut for spaces with elements in common, whose copies would have very many relations. Give those elements once,
 * with a grading variable h, the others with h s_i, and each s_i alone. The joint algebra is the part of that one in
 * which the degree in h is the sum of the others, so it inherits a Khovanskii basis.
 */
async function isDiagonalOfKhovanskiiBasis(
  generators: readonly GradedElement[],
  ring: ValuedRing,
  budget: Budget,
): Promise<boolean> {
  const spaceCount = generators[0].degree.length;
  const copies = groupBy(generators, ({ polynomial }) => polynomial.keyUpToFactor());
  const common = copies.filter((group) => group.length === spaceCount);
  if (spaceCount < 2 || common.length < 2) return false;
  const one = Polynomial.constant(generators[0].polynomial.variableCount);
  const larger = [
    ...range(spaceCount).map((space) => ({ polynomial: one, degree: unitVector(spaceCount + 1, space) })),
    ...common.map(([{ polynomial }]) => ({ polynomial, degree: unitVector(spaceCount + 1, spaceCount) })),
    ...copies
      .filter((group) => group.length < spaceCount)
      .flatMap((group) => group.map(({ polynomial, degree }) => ({ polynomial, degree: [...degree, 1] }))),
  ];
  return (await new Subalgebra(larger, ring, budget).obstructions().next()).done === true;
}

/** An element found later, of lower degree, can make an earlier one unnecessary. */
function withoutRedundancy(complete: Subalgebra, budget: Budget): Subalgebra {
  const { generators, ring } = complete;
  const extra = generators
    .filter(({ degree }) => total(degree) > 1)
    .sort((a, b) => total(a.degree) - total(b.degree));
  let algebra = new Subalgebra(generators.slice(0, generators.length - extra.length), ring, budget);
  for (const generator of extra) {
    if (algebra.subduce(generator).taken.length === 0)
      algebra = new Subalgebra([...algebra.generators, generator], ring, budget);
  }
  return algebra;
}

/**
 * The spaces, enlarged where needed so that each holds 1 and each unknown lies in one of them. Their Kodaira
 * map then embeds affine space: it has no base locus and is injective.
 */
export function withAffineCoordinates(spaces: Spaces, budget?: Budget): Polynomial[][] {
  const { variableCount } = spaces[0][0];
  const bases = spaces.map((spanning) => echelonBasis(spanning, grevlex, budget));
  const one = Polynomial.constant(variableCount);
  const missing = range(variableCount)
    .map((index) => Polynomial.variable(variableCount, index))
    .filter((unknown) => !bases.some((basis) => coordinatesIn(unknown, basis, grevlex)));
  return spaces.map((spanning, space) => [
    ...spanning,
    ...(coordinatesIn(one, bases[space], grevlex) ? [] : [one]),
    ...(space === 0 ? missing : []),
  ]);
}
