// The toric two-step homotopy, Algorithm 3 of the paper.
import { Complex } from 'complex.js';
import type { Budget } from '../../host/budget.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { specialised } from '../../host/polynomial/maps.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { MixedSubdivision } from '../../host/polytope/mixed-cells.ts';
import { Random } from '../../host/random.ts';
import type { KodairaMap } from '../../host/toric/kodaira.ts';
import { dot, groupBy, keyOf, largest, range, total, type Vector } from '../../host/vector.ts';
import { plain } from '../problem/typed.ts';
import { compileSystem } from '../program/compile.ts';
import { VanishingTest } from '../tracker/cpu/vanishing.ts';
import type { Start } from '../tracker/plan.ts';
import { coordinatesOf } from '../tracker/points.ts';
import { startingIn } from '../tracker/starts.ts';
import type { Ambient, Block } from './ambient.ts';
import type { Legs } from './candidate.ts';
import { combinationsOf, linearSectionStages, subsystemOf } from './linear-section.ts';
import type { Squaring } from './method.ts';
import type { Matrix } from './move-section.ts';
import { scaledPoint, unscaledPoint } from './scaling.ts';
import { ToricStart } from './toric-start.ts';

/** A component of the special fibre, ready for the polyhedral homotopy. */
export interface ToricComponent extends KodairaMap {
  /** For each block and each distinct monomial in it, the coordinates that are multiples of that monomial. */
  readonly monomials: readonly (readonly Vector[])[];
  readonly subdivision: MixedSubdivision;
}

export interface ToricFamily {
  /** In the coordinates and then t. */
  readonly equations: readonly Polynomial[];
  readonly components: readonly ToricComponent[];
  /** The points of a section on the components of the special fibre that are not toric. */
  readonly otherPoints?: (ambient: Ambient, section: readonly Matrix[], legs: Legs) => Promise<Complex[][]>;
}

export interface WitnessSet {
  readonly section: readonly Matrix[];
  readonly points: readonly Complex[][];
}

export async function toricComponent(
  map: KodairaMap,
  blocks: readonly Block[],
  budget: Budget,
): Promise<ToricComponent> {
  const axes = range(map.exponents.length);
  const monomials = blocks.map(({ size }) => {
    const present = axes.splice(0, size).filter((axis) => !map.translation[axis].isZero());
    return groupBy(present, (axis) => keyOf(map.exponents[axis]));
  });
  const supports = blocks.map(({ equationCount }, block) => ({
    points: monomials[block].map(([axis]) => map.exponents[axis]),
    equationCount,
  }));
  return {
    ...map,
    monomials,
    subdivision: await MixedSubdivision.of(supports, new Random(0, 'heights'), budget),
  };
}

export function degreeOf(components: readonly ToricComponent[]): number {
  return total(components.map(({ subdivision }) => subdivision.mixedVolume));
}

/** A general section of the fibre at t = 1. Each point is checked against all the equations of the family. */
export async function twoStep(
  family: ToricFamily,
  ambient: Ambient,
  squaring: Squaring,
  random: Random,
  legs: Legs,
): Promise<WitnessSet> {
  const { equations, components } = family;
  const { scales } = ambient;
  const section = ambient.randomSection();
  const others = (await family.otherPoints?.(ambient, section, legs)) ?? [];
  const inTorus =
    others.length === 0 &&
    components.every(({ translation }) => translation.every((entry) => !entry.isZero()));
  const subsystem =
    inTorus && squaring !== 'random' ? subsystemOf(equations, ambient.codimension) : undefined;
  const square = subsystem ?? combinationsOf(equations, ambient, random);
  const stages = linearSectionStages(square, ambient, section, random);

  const starts = [
    ...components.flatMap((component) => startsOn(component, ambient, section)),
    ...others.map((point) => (): Start => ({ time: 0, point: scaledPoint(point, scales), rates: [] })),
  ];
  const fibre = equations
    .map((equation) => specialised(equation, [Gaussian.ONE]))
    .filter((equation) => !equation.isZero());
  const test = new VanishingTest(compileSystem(fibre.map(plain), scales));
  const degree = largest([1, ...fibre.map((equation) => equation.degree())]);
  const plan = {
    scales,
    stages,
    target: stages[1],
    pathCount: starts.length,
    degree,
    start: (path: number) => starts[path](),
  };
  const ends = await legs.regularEnds({ ...plan, isSound: (root) => !test.vanishing(root).includes(false) });
  return { section, points: ends.map(({ point }) => unscaledPoint(point, scales)) };
}

/** The section pulls back along the Kodaira map to a sparse system, whose start points are mapped forward again. */
function startsOn(
  { translation, exponents, monomials, subdivision }: ToricComponent,
  ambient: Ambient,
  section: readonly Matrix[],
): (() => Start)[] {
  const coefficients = section.map((rows, block) =>
    rows.map((row) =>
      monomials[block].map((axes) =>
        axes.reduce(
          (sum, axis) => sum.add(translation[axis].mul(row[axis - ambient.firsts[block]].toComplex())),
          Complex.ZERO,
        ),
      ),
    ),
  );
  const toric = new ToricStart(subdivision, coefficients);
  const onTorus = startingIn((path) => toric.cosetOf(path));
  return range(subdivision.mixedVolume).map((path) => () => {
    const start = onTorus.start(path);
    const logs = coordinatesOf(start.point).map((entry) => entry.log());
    const [sizes, angles] = [logs.map(({ re }) => re), logs.map(({ im }) => im)];
    const point = translation.map((entry, axis) =>
      entry.mul(Complex(dot(exponents[axis], sizes), dot(exponents[axis], angles)).exp()),
    );
    const rates = new Float64Array(point.length);
    for (const [index, axes] of monomials.flat().entries())
      for (const axis of axes) rates[axis] = start.rates[index];
    return { time: start.time, rates, point: scaledPoint(ambient.inChart(point), ambient.scales) };
  });
}
