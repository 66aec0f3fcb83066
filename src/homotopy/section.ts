// The Khovanskii homotopy of Burr, Sottile and Walker ("Numerical homotopies from Khovanskii bases"), pulled back
// to the original unknowns as in Betti and Borovik (arXiv:2506.06264). With bases of monomials it is the
// polyhedral homotopy.
import { Complex } from 'complex.js';
import type { Budget } from '../../host/budget.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Term } from '../../host/polynomial/polynomial.ts';
import { MixedSubdivision } from '../../host/polytope/mixed-cells.ts';
import { outerPoints, type Support } from '../../host/polytope/supports.ts';
import type { Random } from '../../host/random.ts';
import { dot, largest, range, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { type Compiled, Compiler, compileSystem, normalised } from '../program/compile.ts';
import { horner, powerOf, type Summand } from '../program/horner.ts';
import { type Instance, type Node, ZERO } from '../program/program.ts';
import type { Plan } from '../tracker/plan.ts';
import { startingIn } from '../tracker/starts.ts';
import type { Candidate, Method } from './candidate.ts';
import type { Task } from './method.ts';
import { coverOf, type Group } from './spaces.ts';
import { ToricStart } from './toric-start.ts';

/**
 * From a coefficient of the target to that of the start system. The first stage takes as many steps to any general system,
 * and the second few from one nearby. Below 0.2 the first stage begins to feel what is special about the target.
 */
const START_DISTANCE = 0.4;

export interface BasisElement extends TypedPolynomial {
  readonly initial: Term;
}

/** Equations that are linear combinations of one basis. */
export interface Section {
  readonly basis: readonly BasisElement[];
  /** One row for each equation. */
  readonly coefficients: readonly (readonly Gaussian[])[];
}

export interface StartSection extends Section {
  /** The elements that the start system has. */
  readonly outer: Vector;
}

/** Sections whose bases together are a Khovanskii basis, and what degenerates them. */
export interface DegenerateSections {
  readonly sections: readonly StartSection[];
  /** Under it each initial term is lighter than the other terms of its element. */
  readonly weight: Vector;
  /** Of the initial exponents of the outer elements, one support for each section. */
  readonly subdivision: MixedSubdivision;
}

/** Finds the mixed cells of the sections' initial terms, or as many as give `enough` paths to begin with. */
export async function subdivide(
  given: readonly Section[],
  weight: Vector,
  random: Random,
  budget: Budget,
  enough?: number,
): Promise<DegenerateSections> {
  const sections = startSections(given, budget);
  return {
    sections,
    weight,
    subdivision: await MixedSubdivision.of(sections.map(supportOf), random, budget, enough),
  };
}

/**
 * The number of roots depends on the polytopes alone, so the start system needs no term inside them. Small supports
 * come first, since they leave the search for cells fewer branches: cyclic-10 then takes a third of the work.
 */
export function startSections(sections: readonly Section[], budget: Budget): StartSection[] {
  return sections
    .map((section) => ({
      ...section,
      outer: outerPoints(
        section.basis.map(({ initial }) => initial.exponents),
        budget,
      ),
    }))
    .sort((a, b) => a.outer.length - b.outer.length);
}

export function supportOf({ basis, outer, coefficients }: StartSection): Support {
  return { points: outer.map((k) => basis[k].initial.exponents), equationCount: coefficients.length };
}

/** Its counts grow for as long as the subdivision does. */
export function sectionCandidate(
  method: Method,
  sections: DegenerateSections,
  groups: readonly Group[],
  { square, scales }: Pick<Task, 'square' | 'scales'>,
): Candidate {
  const covers = coverOf(groups, square);
  const plan = (random: Random): Plan => sectionPlan(sections, compileSystem(square, scales), scales, random);
  return {
    method,
    get pathCount() {
      return BigInt(sections.subdivision.mixedVolume);
    },
    reason:
      method === 'polyhedral'
        ? 'That is the mixed volume of the Newton polytopes.'
        : 'With 1 and the unknowns, the spaces are their own Khovanskii basis. A general section has a root for each path.',
    get bound() {
      return sections.subdivision.isWhole ? { count: this.pathCount, covers } : undefined;
    },
    isExhaustive: sections.sections.every(({ basis }) =>
      basis.some(({ polynomial }) => polynomial.degree() === 0),
    ),
    plan,
    directPlan: plan,
  };
}

/**
 * Both stages are sum_k (A_k + t B_k) exp(-rate_k t) b_k(x; u), where u = 0 leaves the initial term of b_k. The first
 * has B = 0, and solves a random section of the outer elements, near the user's, at u = 0. The second has no rates: it raises u to 1 and
 * moves the section to the user's.
 */
export function sectionPlan(
  { sections, weight, subdivision }: DegenerateSections,
  target: Instance,
  scales: Vector,
  random: Random,
): Plan {
  const builder = new ProgramBuilder(scales.length, 2);
  const time = builder.time();
  const u = builder.mul(builder.shared(Gaussian.ZERO, Gaussian.ONE), builder.sub(builder.one, time));
  const compiler = new Compiler(builder, scales, { degeneration: { weight, u } });
  const targets = sections.map((section) => targetsOf(section, scales));
  const starts = sections.map(({ outer }, index) =>
    targets[index].map((row) => outer.map((k) => startNear(row[k].toComplex(), random))),
  );

  const homotopy = sections.flatMap((section, index) =>
    equationsOf(section, starts[index], targets[index], { builder, compiler, scales, u }),
  );

  const elements = sections.flatMap(({ basis }) => basis.map(({ polynomial }) => polynomial));
  const toric = new ToricStart(subdivision, starts);
  return {
    get pathCount() {
      return subdivision.mixedVolume;
    },
    reach: subdivision.isWhole ? undefined : (count) => subdivision.reach(count),
    scales,
    stages: builder.build(homotopy),
    target,
    degree: largest(elements.map((element) => element.degree())),
    ...startingIn((path) => toric.cosetOf(path)),
  };
}

function leadsOf({ basis }: Section, scales: Vector): Gaussian[] {
  return basis.map(({ initial }) =>
    initial.coefficient.mul(Gaussian.powerOfTwo(dot(scales, initial.exponents))),
  );
}

/** The coefficients of the monic basis in the scaled unknowns. The largest of each row is about 1. */
function targetsOf(section: Section, scales: Vector): Gaussian[][] {
  const leads = leadsOf(section, scales);
  return section.coefficients.map((row) => normalised(row.map((entry, k) => entry.mul(leads[k]))));
}

/** It lies away from zero, since paths run far out when an outer coefficient is small. */
function startNear(target: Complex, random: Random): Complex {
  const direction = random.unit();
  const isOutward = direction.mul(target.conjugate()).re >= 0;
  return target.add(direction.mul(isOutward ? START_DISTANCE : -START_DISTANCE));
}

function equationsOf(
  section: StartSection,
  starts: readonly (readonly Complex[])[],
  targets: readonly (readonly Gaussian[])[],
  { builder, compiler, scales, u }: { builder: ProgramBuilder; compiler: Compiler; scales: Vector; u: Node },
): Node[] {
  const { basis, outer } = section;
  const leads = leadsOf(section, scales);
  const monic = (k: number): Pick<Compiled, 'node' | 'powers'> => {
    const compiled = compiler.compile(basis[k]);
    const toMonic = compiled.factor.div(leads[k]);
    if (toMonic.equals(Gaussian.ONE)) return compiled;
    const node = builder.mul(builder.shared(toMonic), compiled.node);
    return { node, powers: powerOf(node) };
  };
  /** A and t B. */
  const partsOf = (row: number, place: number): Node[] => {
    const [start, target] = [starts[row][place], targets[row][outer[place]]];
    return [
      builder.shared(start, target),
      builder.mul(builder.time(), builder.shared(Complex.ZERO, start.sub(target.toComplex()))),
    ];
  };

  const sums = targets.map(() => ZERO);
  if (targets.length === 1) {
    // A decay costs least in a coefficient, which has no derivative by the unknowns.
    const terms = outer.map((k, place): Summand => {
      const [standing, change] = partsOf(0, place);
      return {
        coefficient: builder.add(builder.mul(standing, builder.decay()), change),
        powers: monic(k).powers,
      };
    });
    sums[0] = horner(builder, terms);
  } else {
    // The rows share each faded element, and use it up before the next, so that few values are alive at once.
    for (const [place, k] of outer.entries()) {
      const faded = builder.mul(builder.decay(), monic(k).node);
      for (const row of sums.keys()) {
        const [standing, change] = partsOf(row, place);
        sums[row] = builder.add(sums[row], builder.mul(builder.add(standing, change), faded));
      }
    }
  }

  // An inner element starts with coefficient 0, so its A + t B is u times the target's.
  const isOuter = new Set(outer);
  const inner = range(basis.length).flatMap((k) => (isOuter.has(k) ? [] : [{ k, powers: monic(k).powers }]));
  return targets.map((target, row) => {
    const terms = inner.map(({ k, powers }) => ({ coefficient: builder.shared(target[k]), powers }));
    return builder.add(sums[row], builder.mul(u, horner(builder, terms)));
  });
}
