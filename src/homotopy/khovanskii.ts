import type { Budget } from '../../host/budget.ts';
import { extentOf } from '../../host/groebner/hilbert.ts';
import { withAffineCoordinates } from '../../host/khovanskii/basis.ts';
import { findKhovanskiiBasis } from '../../host/khovanskii/search.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { Random } from '../../host/random.ts';
import { degeneratingWeight, relationsOf } from '../../host/toric/degeneration.ts';
import { generalFibre } from '../../host/toric/fibre.ts';
import { distinct, total, type Vector } from '../../host/vector.ts';
import { plain } from '../problem/evaluate.ts';
import type { System } from '../problem/system.ts';
import type { Candidate } from './candidate.ts';
import { intrinsicWeight, sectionsIn } from './intrinsic.ts';
import { movePlan } from './move-section.ts';
import { subdivide } from './polyhedral.ts';
import { embed, imageSection } from './projective.ts';
import { pullBack } from './pull-back.ts';
import { sectionCandidate } from './section.ts';
import type { Group } from './spaces.ts';
import { squared } from './square.ts';
import type { Squaring } from './two-step.ts';

export interface KhovanskiiSetting {
  readonly system: System;
  readonly scales: Vector;
  readonly squaring: Squaring;
  readonly highestDegree: number;
  readonly budget: Budget;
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

export async function dimensionOf({ variety, variables }: System, budget: Budget): Promise<number> {
  return (
    await extentOf(
      variety.map(({ polynomial }) => polynomial),
      variables.length,
      budget,
    )
  ).dimension;
}

/**
 * In the unknowns themselves. The spaces must hold 1 and the unknowns, and be their own joint Khovanskii basis.
 * Paths beyond `enough` are found later, while the first are tracked.
 */
export async function intrinsicCandidate(
  groups: readonly Group[],
  work: number,
  { system, scales, budget }: KhovanskiiSetting,
  enough?: number,
): Promise<Candidate | undefined> {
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
  const equations = groups.flatMap((group) => group.equations);
  const method = distinctMonomials === found.algebra.degrees.length ? 'polyhedral' : 'khovanskii';
  return sectionCandidate(method, sections, equations, scales);
}

/**
 * As in the paper: a general section of the image of the Kodaira map, pulled back, and last moved to the user's.
 * `'unfit'` says that there is a finite basis, but no homotopy from it.
 */
export async function projectiveCandidate(
  groups: readonly Group[],
  work: number,
  setting: KhovanskiiSetting,
): Promise<Candidate | 'unfit' | undefined> {
  const { system, scales, squaring, highestDegree, budget } = setting;
  const variety = system.variety.map(({ polynomial }) => polynomial);
  const found = await findKhovanskiiBasis(
    { spaces: spacesOf(groups), variety, valuation: system.valuation, highestDegree },
    work,
    budget,
  );
  if (!found) return undefined;
  const isWeighted = found.algebra.degrees.some((degree) => degree > 1);
  if (isWeighted && groups.length > 1) return 'unfit';
  const candidate = await budget.attempt(work, async (share): Promise<Candidate | undefined> => {
    const algebra = found.algebra.chargedTo(share);
    const sections = sectionsIn(groups, algebra);
    const bases = sections.map(({ basis }) => basis.map(({ polynomial }) => polynomial));
    const fibre = await generalFibre(bases, variety, share);
    if (!fibre) return undefined;
    const relations = await relationsOf(algebra, share);
    const weight = degeneratingWeight(algebra, relations).onGenerators;
    const anderson = { algebra, relations, weight, isBirational: fibre.degree === 1 && variety.length === 0 };
    const embedding = await embed(
      anderson,
      groups.map(({ equations }) => equations.length),
      share,
    );
    if (!embedding) return undefined;
    const rootCount = embedding.degree * fibre.degree;
    return {
      method: isWeighted ? 'weighted-khovanskii' : 'khovanskii',
      pathCount: BigInt(Math.max(embedding.pathCount, rootCount)),
      rootCount: BigInt(rootCount),
      skipsBaseLocus: groups.some(
        ({ declared, elements }) => declared?.mayHaveBaseLocus && elements === declared.elements,
      ),
      async plan(random, legs) {
        const general = await imageSection(embedding, squaring, random, legs);
        const points = [];
        for (const image of general.points)
          points.push(...(await pullBack(image, fibre, bases, variety, legs)));
        legs.lose(general.points.length * fibre.degree - points.length);
        const fixed = squared(system.variety, scales.length - algebra.ring.dimension, scales, random);
        const moves = sections.map(({ basis, coefficients }, space) => ({
          basis,
          from: general.section[space],
          to: coefficients,
        }));
        return movePlan({ fixed, sections: moves, points }, scales, random);
      },
    };
  });
  return candidate ?? 'unfit';
}
