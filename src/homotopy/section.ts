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
import type { TypedPolynomial } from '../problem/evaluate.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler, compileSystem, normalised } from '../program/compile.ts';
import { horner, powerOf, type Summand } from '../program/horner.ts';
import type { Plan } from '../tracker/plan.ts';
import type { Candidate, Method } from './candidate.ts';
import { ToricStart } from './toric-start.ts';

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
  equations: readonly TypedPolynomial[],
  scales: Vector,
): Candidate {
  return {
    method,
    get pathCount() {
      return BigInt(sections.subdivision.mixedVolume);
    },
    get rootCount() {
      return this.pathCount;
    },
    isExhaustive: sections.sections.every(({ basis }) =>
      basis.some(({ polynomial }) => polynomial.degree() === 0),
    ),
    plan: (random) => sectionPlan(sections, equations, scales, random),
  };
}

/**
 * Both stages are sum_k (A_k + t B_k) exp(-rate_k t) b_k(x; u), where u = 0 leaves the initial term of b_k. The first
 * has B = 0, and solves a random section of the outer elements at u = 0. The second has no rates: it raises u to 1 and
 * moves the section to the user's.
 */
function sectionPlan(
  { sections, weight, subdivision }: DegenerateSections,
  equations: readonly TypedPolynomial[],
  scales: Vector,
  random: Random,
): Plan {
  const builder = new ProgramBuilder(scales.length, 2);
  const time = builder.time();
  const u = builder.mul(builder.shared(Gaussian.ZERO, Gaussian.ONE), builder.sub(builder.one, time));
  const compiler = new Compiler(builder, scales, [], { weight, u });
  const starts = sections.map(({ coefficients, outer }) =>
    coefficients.map(() => outer.map(() => random.unit())),
  );

  const homotopy = sections.flatMap(({ basis, coefficients, outer }, section) => {
    const leads = basis.map(({ initial }) =>
      initial.coefficient.mul(Gaussian.powerOfTwo(dot(scales, initial.exponents))),
    );
    const monic = basis.map((element, k) => {
      const { factor, node, powers } = compiler.compile(element);
      const toMonic = factor.div(leads[k]);
      if (toMonic.equals(Gaussian.ONE)) return { node, powers };
      const scaled = builder.mul(builder.shared(toMonic), node);
      return { node: scaled, powers: powerOf(scaled) };
    });
    const isOuter = new Set(outer);
    const inner = range(basis.length).filter((k) => !isOuter.has(k));
    const decays = outer.map(() => builder.decay());
    return coefficients.map((row, equation) => {
      const target = normalised(row.map((entry, k) => entry.mul(leads[k])));
      const terms = outer.map((k, place): Summand => {
        const start = starts[section][equation][place];
        const standing = builder.shared(start, target[k]);
        const change = builder.mul(time, builder.shared(Complex.ZERO, start.sub(target[k].toComplex())));
        // A decay costs least where it need not be differentiated by the unknowns, unless several rows can share it.
        if (coefficients.length === 1)
          return {
            coefficient: builder.add(builder.mul(standing, decays[place]), change),
            powers: monic[k].powers,
          };
        return {
          coefficient: builder.add(standing, change),
          powers: powerOf(builder.mul(decays[place], monic[k].node)),
        };
      });
      const rest = inner.map((k) => ({ coefficient: builder.shared(target[k]), powers: monic[k].powers }));
      return builder.add(horner(builder, terms), builder.mul(u, horner(builder, rest)));
    });
  });

  const elements = sections.flatMap(({ basis }) => basis.map(({ polynomial }) => polynomial));
  const toric = new ToricStart(subdivision, starts);
  return {
    get pathCount() {
      return subdivision.mixedVolume;
    },
    reach: subdivision.isWhole ? undefined : (count) => subdivision.reach(count),
    scales,
    stages: builder.build(homotopy),
    target: compileSystem(equations, scales),
    degree: largest(elements.map((element) => element.degree())),
    start: (path) => toric.at(path),
  };
}
