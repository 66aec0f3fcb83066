// The Khovanskii homotopy and the weighted one, Algorithms 14 and 20 of the paper.
import { Complex } from 'complex.js';
import type { Budget } from '../../host/budget.ts';
import { sectionDegree } from '../../host/khovanskii/body.ts';
import type { Subalgebra } from '../../host/khovanskii/subduction.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { degenerated, initialForm } from '../../host/polynomial/maps.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { Random } from '../../host/random.ts';
import { degeneratingWeight, relationsOf } from '../../host/toric/degeneration.ts';
import { toricComponents } from '../../host/toric/kodaira.ts';
import { inOneComponent, lifted } from '../../host/toric/lift.ts';
import { range, total, type Vector } from '../../host/vector.ts';
import { clusters } from '../tracker/clusters.ts';
import type { Plan } from '../tracker/plan.ts';
import { pointOf } from '../tracker/points.ts';
import { counted } from '../wording.ts';
import { Ambient, type Block } from './ambient.ts';
import type { Candidate, Legs } from './candidate.ts';
import type { CountedSpaces } from './counted-spaces.ts';
import { fibreAt } from './given-degeneration.ts';
import { combinationsOf } from './linear-section.ts';
import type { Squaring, Task } from './method.ts';
import { type Matrix, movePlan } from './move-section.ts';
import { pullBack } from './pull-back.ts';
import { scalesFor, unscaledPoint } from './scaling.ts';
import { coverOf, skipsBaseLocus } from './spaces.ts';
import { squared } from './square.ts';
import { degreeOf, type ToricFamily, toricComponent, twoStep, type WitnessSet } from './two-step.ts';

/** Anderson's degeneration in ordinary projective space: G_t, or its lift. */
export interface Embedding extends ToricFamily {
  readonly blocks: readonly Block[];
  /** The coordinates that are elements of the spaces themselves. They come first. */
  readonly linearCount: number;
  /** The points of a section of the image of the Kodaira map. */
  readonly degree: number;
  readonly pathCount: number;
}

export interface Anderson {
  readonly algebra: Subalgebra;
  /** Relations among the basis whose initial forms generate the toric ideal. */
  readonly relations: readonly Polynomial[];
  readonly weight: Vector;
  /** The basis is known to generate all rational functions of its variables. */
  readonly isBirational: boolean;
}

/** As in the paper: a general section of the image of the Kodaira map, pulled back, and last moved to the user's. */
export async function projectiveCandidate(
  { groups, algebra: found, sections, fibre, rootCount }: CountedSpaces,
  work: number,
  { system, square, scales, options, budget }: Task,
): Promise<Candidate | undefined> {
  const variety = system.variety.map(({ polynomial }) => polynomial);
  const isWeighted = found.degrees.some((degree) => degree > 1);
  if (isWeighted && groups.length > 1) return undefined;
  return budget.attempt(work, async (share): Promise<Candidate | undefined> => {
    const algebra = found.chargedTo(share);
    const bases = sections.map(({ basis }) => basis.map(({ polynomial }) => polynomial));
    const relations = await relationsOf(algebra, share);
    const weight = degeneratingWeight(algebra, relations).onGenerators;
    const anderson = { algebra, relations, weight, isBirational: fibre.degree === 1 && variety.length === 0 };
    const embedding = await embed(
      anderson,
      groups.map(({ equations }) => equations.length),
      share,
    );
    if (!embedding) return undefined;
    return {
      method: isWeighted ? 'weighted-khovanskii' : 'khovanskii',
      pathCount: BigInt(Math.max(embedding.pathCount, rootCount)),
      reason: `A general section has ${counted(rootCount, 'root')}, by the volume of the Newton-Okounkov body${isWeighted ? ', and the lift from weighted projective space multiplies them' : ''}.`,
      bound: { count: BigInt(rootCount), covers: coverOf(groups, square) },
      skipsBaseLocus: skipsBaseLocus(groups),
      async plan(random, legs) {
        const general = await imageSection(embedding, options.squaring, random, legs);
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
}

/** Undefined if no section is finite. Elements of higher degree need the space to be the only one. */
export async function embed(
  { algebra, relations, weight, isBirational }: Anderson,
  equationCounts: Vector,
  budget: Budget,
): Promise<Embedding | undefined> {
  const { degrees, generators, values } = algebra;
  const degree = Number(await sectionDegree(values, equationCounts, budget));
  if (degree === 0) return undefined;
  const blocks = equationCounts.map((equationCount, space) => ({
    size: generators.filter((each) => each.degree[space] > 0).length,
    equationCount,
  }));
  const firsts = blocks.map((_, block) => total(blocks.slice(0, block).map(({ size }) => size)));
  const fibre = toricComponents(
    relations.map((relation) => lifted(initialForm(relation, weight), degrees)),
    degrees.length,
    firsts,
  );
  const basis = generators.map(({ polynomial }) => polynomial);
  const components = [];
  for (const map of isBirational ? inOneComponent(fibre, basis, degrees, budget) : fibre.maps) {
    components.push(await toricComponent(map, blocks, budget));
  }
  const equations = relations.map((relation) => lifted(degenerated(relation, weight), degrees));
  const linearCount = degrees.filter((each) => each === 1).length;
  return { equations, components, blocks, linearCount, degree, pathCount: degreeOf(components) };
}

export function ambientOf({ equations, blocks }: Embedding, random: Random): Ambient {
  return new Ambient(
    blocks,
    scalesFor(fibreAt(equations, Gaussian.ONE), total(blocks.map(({ size }) => size))),
    random,
  );
}

/** A general section of the image of the Kodaira map, in the coordinates of the spaces. */
async function imageSection(
  embedding: Embedding,
  squaring: Squaring,
  random: Random,
  legs: Legs,
): Promise<WitnessSet> {
  const ambient = ambientOf(embedding, random);
  const general = await twoStep(embedding, ambient, squaring, random, legs);
  const { linearCount, degree } = embedding;
  if (linearCount === ambient.coordinateCount) return general;
  const section = ambient.randomSection(linearCount);
  const ends = await legs.regularEnds(liftedMove(embedding, ambient, general, section, random));
  const points = projected(
    ends.map(({ point }) => unscaledPoint(point, ambient.scales).slice(0, linearCount)),
    ambient.scales,
  );
  legs.lose(degree - points.length);
  return { section: section.map((rows) => rows.map((row) => row.slice(0, linearCount))), points };
}

/** From a general section of the fibre at 1 to any other. */
export function liftedMove(
  embedding: Embedding,
  ambient: Ambient,
  from: WitnessSet,
  to: readonly Matrix[],
  random: Random,
): Plan {
  const variety = combinationsOf(fibreAt(embedding.equations, Gaussian.ONE), ambient, random);
  return movePlan(ambient.move(variety, from.section, to, from.points), ambient.scales, random);
}

/** Ends of paths are good to about 1e-14 of their size. This leaves room for the division by a pivot. */
const PROJECTION_ERROR = 1e-11;

/** The distinct points of projective space among these. */
export function projected(points: readonly Complex[][], scales: Vector): Complex[][] {
  const balls = points.map((point) => {
    const scaled = point.map((entry, axis) => entry.mul(2 ** -scales[axis]));
    const pivot = scaled.reduce(
      (sum, entry, axis) => sum.add(entry.mul(Complex({ abs: 1, arg: (axis + 1) ** 2 }))),
      Complex.ZERO,
    );
    const normal = scaled.map((entry) => entry.div(pivot));
    const size = Math.max(...normal.map((entry) => entry.abs()));
    return {
      point: pointOf(normal),
      accuracy: Float64Array.from(range(point.length), () => PROJECTION_ERROR * size),
    };
  });
  return clusters(balls).map(([first]) => points[first]);
}
