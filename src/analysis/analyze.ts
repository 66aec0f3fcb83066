import type { Budget } from '../../host/budget.ts';
import { extentOf } from '../../host/groebner/hilbert.ts';
import { bodyVertices, sectionDegree } from '../../host/khovanskii/body.ts';
import { findKhovanskiiBasis, type ValuedBasis } from '../../host/khovanskii/search.ts';
import { formatValuation } from '../../host/khovanskii/valuation.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { degenerated } from '../../host/polynomial/maps.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { extremeRays } from '../../host/polytope/hull.ts';
import { degeneratingWeight, groebnerRelations, relationsOf } from '../../host/toric/degeneration.ts';
import { generalFibre } from '../../host/toric/fibre.ts';
import { distinct, total } from '../../host/vector.ts';
import type { ProblemInput } from '../family/prepared.ts';
import { fibreAt, flatEquations } from '../homotopy/given-degeneration.ts';
import { guessedGroups } from '../homotopy/guessed-spaces.ts';
import { sectionsIn } from '../homotopy/intrinsic.ts';
import { mixedVolumeOf } from '../homotopy/polyhedral.ts';
import {
  declaredGroups,
  type Group,
  sectionEquations,
  spacesOf,
  withCoordinates,
  withoutBaseLocus,
} from '../homotopy/spaces.ts';
import { bezoutNumber } from '../homotopy/total-degree.ts';
import { stepsAllowed } from '../limits.ts';
import { warningsOf } from '../problem/doubts.ts';
import type { Degeneration, System } from '../problem/system.ts';
import { Planner } from '../solve/choose-plan.ts';
import type { Settings, SolveOptions } from '../solve/options.ts';
import { pauser } from '../solve/pause.ts';
import { readSystem, squareSystem } from '../solve/solve-system.ts';
import { withinLimit } from '../solve/work-limit.ts';
import type { Analysis, BasisEntry, SpaceAnalysis } from './analysis.ts';
import { basisEntries, formatFamily, freshName, freshNames } from './describe.ts';
import { planFor } from './plan.ts';
import { unwrapped } from './unwrapped.ts';

export type AnalyzeOptions = Pick<SolveOptions, 'parameters' | 'seed' | 'limits' | 'name' | 'signal'>;

type Structure = Omit<Analysis, 'variables' | 'rootCounts' | 'plan'> & { readonly count: number | null };

const NO_STRUCTURE: Structure = {
  count: null,
  valuation: null,
  spaces: [],
  mixedElements: [],
  kodairaDegree: null,
  degeneration: null,
  warnings: [],
};

/** An analysis has up to about so many steps, which share the limit on work. */
const STEPS = 40;
/** Of a step's work. A search for a finite basis may never end, and a guess that only chance speaks for seldom has one. */
const SHARES = { declaredBasis: 1 / 5, longShot: 1 / 50, degeneration: 1 / 2 };

/** Root counts, Khovanskii basis, Newton-Okounkov bodies and toric degeneration of a problem, without solving it. */
export async function analyze(problem: ProblemInput, options: AnalyzeOptions = {}): Promise<Analysis> {
  const { source, settings } = unwrapped(problem, options);
  const system = readSystem(source, settings);
  const { variables } = system;
  if ([...system.variety, ...system.equations].some(({ polynomial }) => polynomial.degree() === 0)) {
    const { count: _, ...nothing } = NO_STRUCTURE;
    return { variables, rootCounts: { bezout: 0, mixedVolume: 0, khovanskii: null }, plan: null, ...nothing };
  }
  const { scales, square } = squareSystem(system, settings.seed);
  const plan = await planFor(system, settings);
  return withinLimit(settings.limits, pauser(settings.signal), async (budget) => {
    const { task } = new Planner(system, square, scales, settings, budget);
    const analyst = new Analyst(system, settings, budget);
    const groups = system.projective ? [] : declaredGroups(await sectionEquations(task));
    const { count, ...structure } = await (system.degeneration
      ? analyst.ofDegeneration(system.degeneration)
      : analyst.ofSpaces(groups));
    // A basis in other coordinates has no value or body in these.
    const isElsewhere = structure.spaces.length === 0 && plan?.method === 'khovanskii';
    const mixedVolume = await mixedVolumeOf(task, analyst.work);
    return {
      variables,
      rootCounts: {
        bezout: Number(bezoutNumber(square)),
        mixedVolume,
        khovanskii: isElsewhere ? plan.paths : count,
      },
      plan,
      ...structure,
      warnings: [...warningsOf(system.doubts), ...(isElsewhere ? [] : structure.warnings)],
    };
  });
}

class Analyst {
  /** For each step. One that runs out leaves a gap in the analysis. */
  readonly work: number;
  private readonly variety: Polynomial[];

  constructor(
    private readonly system: System,
    private readonly settings: Settings,
    private readonly budget: Budget,
  ) {
    this.work = stepsAllowed(settings.limits) / STEPS;
    this.variety = system.variety.map(({ polynomial }) => polynomial);
  }

  async ofDegeneration(given: Degeneration): Promise<Structure> {
    const { variables: coordinates } = this.system;
    const equations = await flatEquations(given, this.variety, coordinates.length, this.budget);
    const { degree } = await extentOf(fibreAt(equations, Gaussian.ZERO), coordinates.length, this.budget);
    const parameter = freshName('t', coordinates);
    const family = equations.map((member) => formatFamily(member, coordinates, parameter));
    return {
      ...NO_STRUCTURE,
      count: degree,
      degeneration: { coordinates, parameter, weight: 'weight' in given ? given.weight : null, family },
    };
  }

  async ofSpaces(declared: readonly Group[]): Promise<Structure> {
    if (declared.some((group) => group.declared)) {
      const groups = withoutBaseLocus(declared, false);
      const found = await this.basisOf(groups, this.settings.limits.basis, SHARES.declaredBasis * this.work);
      if (found) return this.describe(groups, found);
      const spaces = groups.map((group, index) => this.outline(group, index));
      return {
        ...NO_STRUCTURE,
        spaces,
        warnings: [noBasis('No finite Khovanskii basis was found within the limits.')],
      };
    }
    const equations = this.variety.length === 0 ? declared.flatMap((group) => group.equations) : [];
    const varied = equations.every((equation, index) => equation === this.system.equations[index])
      ? this.system.varied
      : undefined;
    const guesses = await this.budget.attempt(this.work, (share) =>
      equations.length > 0 ? [...guessedGroups(equations, varied, share)] : [],
    );
    let best: Structure | undefined;
    for (const guess of guesses ?? []) {
      const groups = withCoordinates(guess.groups);
      const found = await this.basisOf(groups, 1, guess.isLikely ? this.work : SHARES.longShot * this.work);
      const structure = found && (await this.describe(groups, found));
      if (structure?.count != null && structure.count < (best?.count ?? Number.POSITIVE_INFINITY))
        best = structure;
    }
    return (
      best ?? {
        ...NO_STRUCTURE,
        warnings: [noBasis('No space with a Khovanskii basis was found in the equations.')],
      }
    );
  }

  private basisOf(
    groups: readonly Group[],
    highestDegree: number,
    work: number,
  ): Promise<ValuedBasis | undefined> {
    const query = {
      spaces: spacesOf(groups),
      variety: this.variety,
      valuation: this.system.valuation,
      highestDegree,
    };
    return findKhovanskiiBasis(query, work, this.budget);
  }

  private async describe(groups: readonly Group[], { algebra, valuation }: ValuedBasis): Promise<Structure> {
    const { variables } = this.system;
    const step = <T>(compute: (share: Budget) => Promise<T>): Promise<T | undefined> =>
      this.budget.attempt(this.work, compute);
    const denominators = groups.map(
      ({ declared }) => declared?.denominator ?? Polynomial.constant(variables.length),
    );
    const entries = basisEntries(
      algebra,
      denominators,
      this.system.poles.map(({ polynomial }) => polynomial),
      variables,
    ).map((entry, k) => ({ ...entry, degrees: algebra.generators[k].degree }));
    const degree = await step((share) =>
      sectionDegree(
        algebra.values,
        groups.map(({ equations }) => equations.length),
        share,
      ),
    );
    const bases = sectionsIn(groups, algebra).map(({ basis }) => basis.map(({ polynomial }) => polynomial));
    const fibre = await step((share) => generalFibre(bases, this.variety, share));

    const spaces: SpaceAnalysis[] = [];
    for (const [index, group] of groups.entries()) {
      const basis = entries
        .filter((entry) => entry.degrees[index] === entry.degree)
        .map(({ element, degree, value }): BasisEntry => ({ element, degree, value }));
      const values = basis.map((entry) => [...entry.value, entry.degree]);
      const volume =
        groups.length === 1
          ? degree
          : await step((share) => sectionDegree(values, [algebra.ring.dimension], share));
      const vertices = bodyVertices(values).map((vertex) => vertex.map(String));
      spaces.push({
        ...this.outline(group, index),
        basis,
        vertices,
        volume: volume === undefined ? null : Number(volume),
      });
    }
    const degeneration = await this.budget.attempt(SHARES.degeneration * this.work, async (share) => {
      const charged = algebra.chargedTo(share);
      const weight = degeneratingWeight(charged, await relationsOf(charged, share)).onGenerators;
      const coordinates = freshNames('x', weight.length, variables);
      const parameter = freshName('t', variables);
      const basis = await groebnerRelations(charged, weight, share);
      return {
        coordinates,
        parameter,
        weight,
        family: basis.map((element) => formatFamily(degenerated(element, weight), coordinates, parameter)),
      };
    });
    return {
      count: degree === 0n ? 0 : degree === undefined || !fibre ? null : Number(degree) * fibre.degree,
      valuation: formatValuation(valuation),
      spaces,
      mixedElements: entries.filter((entry) => !entry.degrees.includes(total(entry.degrees))),
      kodairaDegree: fibre?.degree ?? null,
      degeneration: degeneration ?? null,
      warnings: [],
    };
  }

  private outline({ declared, elements, equations }: Group, index: number): SpaceAnalysis {
    const isPolynomial = this.variety.length === 0 && (declared?.denominator.degree() ?? 0) === 0;
    const support = isPolynomial ? distinct(elements.flatMap(({ polynomial }) => polynomial.support())) : [];
    return {
      name: declared?.name ?? `space ${index + 1}`,
      declared: declared !== undefined,
      equationCount: equations.length,
      basis: [],
      vertices: [],
      volume: null,
      newtonPolytope: extremeRays(support.map((exponents) => [...exponents, 1])).map(
        (vertex) => support[vertex],
      ),
    };
  }
}

function noBasis(message: string): Analysis['warnings'][number] {
  return { code: 'no-khovanskii-basis', message };
}
