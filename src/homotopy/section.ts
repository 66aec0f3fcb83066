// The Khovanskii homotopy of Burr, Sottile and Walker ("Numerical homotopies from Khovanskii bases"), pulled back
// to the original unknowns as in Betti and Borovik (arXiv:2506.06264). With bases of monomials it is the
// polyhedral homotopy.
import { Complex } from 'complex.js';
import type { Budget } from '../../host/budget.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Term } from '../../host/polynomial/polynomial.ts';
import { MixedSubdivision } from '../../host/polytope/mixed-cells.ts';
import type { Support } from '../../host/polytope/supports.ts';
import type { Random } from '../../host/random.ts';
import { dot, largest, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/evaluate.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler, compileSystem, normalised } from '../program/compile.ts';
import { ZERO } from '../program/program.ts';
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

/** Sections whose bases together are a Khovanskii basis, and what degenerates them. */
export interface DegenerateSections {
  readonly sections: readonly Section[];
  /** Under it each initial term is lighter than the other terms of its element. */
  readonly weight: Vector;
  /** Of the initial exponents, one support for each section. */
  readonly subdivision: MixedSubdivision;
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
 * Both stages are sum_k (A_k + t B_k) exp(-rate_k t) b_k(x; u), where u = 0 leaves the initial term of b_k. The
 * first solves a random section at u = 0. The second raises u to 1 and moves the section to the user's.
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
  const starts = sections.map(({ coefficients }) => coefficients.map((row) => row.map(() => random.unit())));

  const homotopy = sections.flatMap(({ basis, coefficients }, section) => {
    const leads = basis.map(({ initial }) =>
      initial.coefficient.mul(Gaussian.powerOfTwo(dot(scales, initial.exponents))),
    );
    const targets = coefficients.map((row) => normalised(row.map((entry, k) => entry.mul(leads[k]))));
    const sums = targets.map(() => ZERO);
    for (const [k, element] of basis.entries()) {
      const { factor, node } = compiler.compile(element);
      const toMonic = factor.div(leads[k]);
      const monic = toMonic.equals(Gaussian.ONE) ? node : builder.mul(builder.shared(toMonic), node);
      const faded = builder.mul(builder.decay(), monic);
      for (const [row, target] of targets.entries()) {
        const start = starts[section][row][k];
        const change = builder.mul(time, builder.shared(Complex.ZERO, start.sub(target[k].toComplex())));
        sums[row] = builder.add(
          sums[row],
          builder.mul(builder.add(builder.shared(start, target[k]), change), faded),
        );
      }
    }
    return sums;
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
