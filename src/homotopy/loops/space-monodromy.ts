// The roots of a general section of some spaces, by monodromy over its coefficients. Off the base locus, the pairs of a
// section and a root of it form an irreducible variety, so loops lead from any root to all.
import type { CurveMap } from '../../../host/khovanskii/pencil.ts';
import { bitsOf } from '../../../host/polynomial/decimal.ts';
import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import { Polynomial } from '../../../host/polynomial/polynomial.ts';
import { expressionsIn } from '../../../host/polynomial/span.ts';
import type { Random } from '../../../host/random.ts';
import { range } from '../../../host/vector.ts';
import { pastLimit } from '../../limits.ts';
import type { TypedPolynomial } from '../../problem/typed.ts';
import type { Plan } from '../../tracker/plan.ts';
import { lengthOf, resolutionFor } from '../../tracker/resolution.ts';
import { type Evidence, type Legs, Outgrown } from '../candidate.ts';
import type { Task } from '../method.ts';
import { type Matrix, movePlan } from '../move-section.ts';
import { unscaledPoint } from '../scaling.ts';
import { type DegenerateSections, sectionPlan } from '../section.ts';
import type { Member } from './arcs.ts';
import { GeneralSections } from './general-sections.ts';
import { MemberGraph } from './graph.ts';
import { TraceTest } from './trace-test.ts';

/** Equations that are linear combinations of one basis. */
export interface TypedSection {
  readonly basis: readonly TypedPolynomial[];
  readonly coefficients: Matrix;
}

export interface SpaceLoops {
  /** Their coefficients are the user's. */
  readonly sections: readonly TypedSection[];
  /** Of other bases of the same spaces, in the same order. Without it there is one root to begin with. */
  readonly degeneration?: DegenerateSections;
  /** Of a general section, where that is proved. */
  readonly rootCount?: number;
  /** Where the trace test can be trusted. */
  readonly curveMap?: CurveMap;
  /** With more roots than this, another method would be quicker. */
  readonly mostRoots: number;
}

/** Enough for the first round to fill the lanes. Each further one would save less than its path costs. */
const MOST_TORIC_STARTS = 128;
/** Those of a later edge, and the fewest paths in one. */
const [PARTS, LEAST_PART] = [6, 8];
/** For a chain of six links, 2 moves of 14 passed too close to a pole. */
const MOST_DETOURS = 4;
/** A detour takes all paths again. Past about so many, that costs more than the last rung does for one that stalled. */
const MOST_PATHS_TO_DETOUR = 200;
/** New edges in a row that find nothing. One finds a last root of many nearly always, and one of two every other time. */
const patienceFor = (count: number): number => 6 + 80 / count;

/** Follows the loops, and gives the plan that moves their roots to the user's section. */
export async function spaceMonodromy(
  loops: SpaceLoops,
  task: Task,
  random: Random,
  legs: Legs,
): Promise<Plan> {
  const { sections } = loops;
  const { scales, system } = task;
  const shapes = sections.map(({ basis, coefficients }) => ({ basis, equationCount: coefficients.length }));
  const general = new GeneralSections(shapes, system.variety, scales, random);
  const graph = new MemberGraph(general, legs);
  graph.add(0, [general.seed]);
  if (loops.degeneration)
    graph.add(0, await legs.explore(toricPlan(loops, loops.degeneration, general, task, random)));

  const evidence = await exhausted(graph, loops, traceTestOf(graph, general, loops, task), task);
  legs.vouch(evidence ?? 'none');
  if (!evidence) legs.lose(loops.rootCount === undefined ? 1 : loops.rootCount - graph.count);

  const from = general.matricesOf(graph.fuller);
  const move = {
    fixed: general.fixed,
    sections: sections.map(({ basis, coefficients }, space) => ({
      basis,
      from: from[space],
      to: coefficients,
    })),
    points: graph.roots[graph.fuller].map(({ point }) => unscaledPoint(point, scales)),
  };
  const moved = (detours: number): Plan => ({
    ...movePlan(move, scales, random),
    expectsRegularEnds: true,
    detour: detours > 0 ? () => moved(detours - 1) : undefined,
  });
  return moved(move.points.length <= MOST_PATHS_TO_DETOUR ? MOST_DETOURS : 0);
}

/** From roots of the initial terms to roots of the first member. */
function toricPlan(
  { rootCount, sections: typed }: SpaceLoops,
  degeneration: DegenerateSections,
  general: GeneralSections,
  { scales }: Task,
  random: Random,
): Plan {
  const matrices = general.matricesOf(0);
  const sections = degeneration.sections.map((section, space) => {
    const express = expressionsIn(section.basis.map(({ polynomial }) => polynomial));
    const elements = typed[space].basis.map(({ polynomial }) => express(polynomial) as Gaussian[]);
    const converted = (row: readonly Gaussian[]): Gaussian[] =>
      section.basis.map((_, k) =>
        row.reduce((sum, entry, own) => sum.add(entry.mul(elements[own][k])), Gaussian.ZERO),
      );
    return { ...section, coefficients: matrices[space].map(converted) };
  });
  const plan = sectionPlan({ ...degeneration, sections }, general.programOf(0), scales, random);
  const pathCount = plan.pathCount === rootCount ? rootCount : Math.min(plan.pathCount, MOST_TORIC_STARTS);
  return { ...plan, pathCount, reach: undefined };
}

/** Follows loops until there is evidence that one member has all its roots. Undefined if some are missing, or may be. */
async function exhausted(
  graph: MemberGraph,
  { rootCount, mostRoots }: SpaceLoops,
  passesTraceTest: (() => Promise<boolean>) | undefined,
  { options: { limits } }: Task,
): Promise<Evidence | undefined> {
  let [tested, stale] = [0, 0];
  while (graph.count > 0 && stale < patienceFor(graph.count)) {
    if (rootCount !== undefined && graph.count >= rootCount)
      return graph.count === rootCount ? 'proof' : undefined;
    if (rootCount === undefined && graph.exceeds(mostRoots)) throw new Outgrown();
    if (rootCount === undefined && graph.exceeds(limits.paths))
      throw pastLimit('monodromy finds too many solutions', 'paths', limits);
    // Once the first edges are done few roots are missing, and a part of a new edge may find them.
    const isOpen = await graph.advance(
      tested > 0 ? Math.max(LEAST_PART, Math.ceil(graph.count / PARTS)) : undefined,
    );
    if (graph.count > tested && (tested > 0 || !isOpen)) {
      [tested, stale] = [graph.count, 0];
      if (await passesTraceTest?.()) return 'trace-test';
    }
    if (isOpen) continue;
    stale++;
    graph.addEdge();
  }
  return graph.count > 0 && rootCount === undefined && !passesTraceTest ? 'none' : undefined;
}

function traceTestOf(
  graph: MemberGraph,
  general: GeneralSections,
  { sections, curveMap }: SpaceLoops,
  { system, scales, options, budget }: Task,
): (() => Promise<boolean>) | undefined {
  if (!curveMap) return undefined;
  // The user's coefficients are no part of the curve, and nor are constant terms in a space that holds 1.
  const elements = sections.flatMap(({ basis }) => {
    const all = basis.map(({ polynomial }) => polynomial.typical);
    const varying = (polynomial: Polynomial): Polynomial =>
      Polynomial.of(
        scales.length,
        polynomial.terms().filter(({ exponents }) => exponents.some(Boolean)),
      );
    return all.some((polynomial) => polynomial.degree() === 0)
      ? all.map(varying).filter(({ size }) => size > 0)
      : all;
  });
  const tests = range(2).map(
    (member) =>
      new TraceTest({
        unknownCount: scales.length,
        pencil: (builder, offset) => general.pencil(member as Member, curveMap.space, builder, offset),
        resolution: () => resolutionFor(lengthOf(elements, scales, system.approximation?.length)),
        mostBits: bitsOf(options.limits.digits),
        pause: budget.pause,
      }),
  );
  return async () =>
    (await tests[graph.fuller].fibreSize(graph.roots[graph.fuller].map(({ point }) => point))) ===
    curveMap.degree;
}
