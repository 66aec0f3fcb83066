import { sectionDegree } from '../../host/khovanskii/body.ts';
import { findKhovanskiiBasis } from '../../host/khovanskii/search.ts';
import type { Subalgebra } from '../../host/khovanskii/subduction.ts';
import { type GeneralFibre, generalFibre } from '../../host/toric/fibre.ts';
import { sectionsIn } from './intrinsic.ts';
import type { Task } from './method.ts';
import type { Section } from './section.ts';
import { type Group, spacesOf } from './spaces.ts';

/** Spaces with a finite Khovanskii basis. */
export interface CountedSpaces {
  readonly groups: readonly Group[];
  readonly algebra: Subalgebra;
  readonly sections: readonly Section[];
  readonly fibre: GeneralFibre;
  /** Of a general section: the volume of the Newton-Okounkov body, times the degree of the Kodaira map. */
  readonly rootCount: number;
}

/**
 * Takes so much work for the basis, and as much again for the count. `'unfit'` says that there is a finite basis, but no
 * count from it.
 */
export async function countedSpaces(
  groups: readonly Group[],
  work: number,
  { system, options, budget }: Task,
): Promise<CountedSpaces | 'unfit' | undefined> {
  const variety = system.variety.map(({ polynomial }) => polynomial);
  const found = await findKhovanskiiBasis(
    { spaces: spacesOf(groups), variety, valuation: system.valuation, highestDegree: options.limits.basis },
    work,
    budget,
  );
  if (!found) return undefined;
  const { algebra } = found;
  const counted = await budget.attempt(work, async (share) => {
    const sections = sectionsIn(groups, algebra);
    const bases = sections.map(({ basis }) => basis.map(({ polynomial }) => polynomial));
    const fibre = await generalFibre(bases, variety, share);
    if (!fibre) return undefined;
    const degree = await sectionDegree(
      algebra.values,
      groups.map(({ equations }) => equations.length),
      share,
    );
    return { groups, algebra, sections, fibre, rootCount: Number(degree) * fibre.degree };
  });
  return counted ?? 'unfit';
}
