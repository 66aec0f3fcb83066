import { findKhovanskiiBasis } from '../../host/khovanskii/search.ts';
import type { Subalgebra } from '../../host/khovanskii/subduction.ts';
import { selectingWeight } from '../../host/khovanskii/weight.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { coordinatesIn } from '../../host/polynomial/span.ts';
import { Random } from '../../host/random.ts';
import { distinct, total, type Vector } from '../../host/vector.ts';
import { plain } from '../problem/typed.ts';
import type { Candidate } from './candidate.ts';
import type { Task } from './method.ts';
import type { Section } from './section.ts';
import { sectionCandidate, subdivide } from './section.ts';
import { type Group, spacesOf } from './spaces.ts';

/**
 * In the unknowns themselves. The spaces must hold 1 and the unknowns, and be their own joint Khovanskii basis.
 * Paths beyond `enough` are found later, while the first are tracked.
 */
export async function intrinsicCandidate(
  groups: readonly Group[],
  work: number,
  task: Task,
  enough?: number,
): Promise<Candidate | undefined> {
  const { system, budget } = task;
  const query = { spaces: spacesOf(groups), variety: [], valuation: system.valuation, highestDegree: 1 };
  const found = await findKhovanskiiBasis(query, work, budget);
  const weight = found && intrinsicWeight(found.algebra);
  if (!found || !weight) return undefined;
  const sections = await subdivide(
    sectionsIn(groups, found.algebra),
    weight,
    new Random(0, 'heights'),
    budget,
    enough,
  );
  const distinctMonomials = total(
    query.spaces.map((space) => distinct(space.flatMap((element) => element.support())).length),
  );
  const method = distinctMonomials === found.algebra.degrees.length ? 'polyhedral' : 'khovanskii';
  return sectionCandidate(method, sections, groups, task);
}

/** Each group's equations in terms of the elements of degree 1 of a Khovanskii basis. */
export function sectionsIn(
  groups: readonly Group[],
  { generators, ring }: Pick<Subalgebra, 'generators' | 'ring'>,
): Section[] {
  return groups.map(({ elements, equations }, space) => {
    const basis = generators
      .filter(({ degree }) => degree[space] === 1 && total(degree) === 1)
      .map(({ polynomial }) => polynomial);
    const embedded = ring
      .embed([...elements, ...equations].map(({ polynomial }) => polynomial))
      .slice(elements.length);
    return {
      basis: basis.map((polynomial) => ({
        ...(elements.find((element) => element.polynomial === polynomial) ?? plain(ring.affine(polynomial))),
        initial: polynomial.leadingTerm(ring.order),
      })),
      coefficients: embedded.map((polynomial) => {
        const coordinates = coordinatesIn(polynomial, basis, ring.order) as Map<number, Gaussian>;
        return basis.map((_, k) => coordinates.get(k) ?? Gaussian.ZERO);
      }),
    };
  });
}

/** The weight that degenerates a basis of polynomials to its initial terms. */
function intrinsicWeight({ generators, ring }: Subalgebra): Vector | undefined {
  return selectingWeight(
    generators.map((generator): Polynomial => generator.polynomial),
    ring.order,
  );
}
