import { Complex } from 'complex.js';
import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { largest, range, type Vector } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { scaledPoint, scalesFor, unscaledPoint } from '../homotopy/scaling.ts';
import { polynomialOf, randomSlice, type Slice } from '../homotopy/slices.ts';
import { type Problem, unknownsOf } from '../problem/problem.ts';
import type { Equation, System } from '../problem/system.ts';
import { bitsToHold, type Claim } from '../solve/examiner.ts';
import { withoutNoise } from '../solve/noise.ts';
import type { Settings } from '../solve/options.ts';
import { Presenter } from '../solve/presenter.ts';
import { systemAt } from '../solve/solve-system.ts';
import { bigPointOf, type Root } from '../tracker/ends.ts';
import { type BigPoint, coordinatesOf, type Point, pointOf } from '../tracker/points.ts';
import { lengthOf, resolutionFor } from '../tracker/resolution.ts';

/** The affine space in which the components of a problem are worked on, and the way between its points and the user's. */
export class Frame {
  readonly system: System;
  readonly variables: readonly string[];
  readonly scales: Vector;
  /** Those of the problem, and the chart of a projective one. */
  readonly equations: readonly Equation[];
  /** It is real, so that real points stay so. */
  readonly chart?: Slice;
  private readonly presenter?: Presenter;

  constructor(
    private readonly problem: Problem,
    readonly settings: Settings,
  ) {
    refuseUnfit(problem);
    this.system = systemAt(problem, settings, true);
    const { variety, equations, variables, projective, shownAs } = this.system;
    const given = [...variety, ...equations];
    this.variables = unknownsOf(problem).map(({ text }) => text);
    this.scales = scalesFor(
      given.map(({ polynomial }) => polynomial),
      variables.length,
    );
    const random = new Random(settings.seed, 'chart');
    const coefficient = (): Gaussian =>
      Gaussian.fromComplex({ re: Math.fround(0.5 + random.uniform()), im: 0 });
    this.chart = projective ? [...variables.map(coefficient), Gaussian.MINUS_ONE] : undefined;
    this.equations = this.chart ? [...given, polynomialOf(this.chart, this.scales)] : given;
    this.presenter = shownAs && Presenter.of(shownAs);
  }

  /** Of the whole affine or projective space. */
  get dimension(): number {
    return this.scales.length - Number(this.system.projective);
  }

  /** The bits to which a verdict must hold. */
  get resolution(): number {
    const { variety, equations, approximation } = this.system;
    const polynomials = [...variety, ...equations].map(({ polynomial }) => polynomial);
    return resolutionFor(lengthOf(polynomials, this.scales, approximation?.length));
  }

  /** A component of dimension d is cut by the first d of them. */
  randomSlices(): Slice[] {
    const [n, random] = [this.scales.length, new Random(this.settings.seed, 'slices')];
    return range(this.dimension)
      .map(() => randomSlice(n, random))
      .map((slice) => (this.chart ? slice.with(n, Gaussian.ZERO) : slice));
  }

  /** The user's coordinates of a root, which may have further unknowns. */
  shownAt(root: Root): Complex[] {
    const coordinates = unscaledPoint(withoutNoise(root).point, this.scales);
    if (!this.chart) return this.shown(coordinates);
    const first = coordinates.find((entry) => !entry.isZero()) as Complex;
    // Adding 0 turns -0 into 0.
    return coordinates.map((entry) => (entry === first ? Complex.ONE : entry.div(first).add(0)));
  }

  /** With each cosine and sine as their angle. */
  shown(coordinates: readonly Complex[]): Complex[] {
    this.presenter?.show(pointOf(coordinates));
    return this.presenter ? coordinatesOf(this.presenter.point) : [...coordinates];
  }

  /** The reverse. It is not finite for the zero vector of a projective problem. */
  pointAt(shown: readonly Complex[]): Point {
    const unknowns = this.problem.readout?.unknowns;
    const tracked = shown.flatMap((value, k) =>
      unknowns?.[k].isAngle ? [value.cos(), value.sin()] : [value],
    );
    const point = scaledPoint(tracked, this.scales);
    const { chart } = this;
    if (!chart) return point;
    const coordinates = coordinatesOf(point);
    const level = coordinates.reduce(
      (sum, entry, axis) => sum.add(entry.mul(chart[axis].toComplex())),
      Complex.ZERO,
    );
    return pointOf(coordinates.map((entry) => entry.div(level)));
  }

  /** A solve has each projective root in a chart of its own. */
  bigPointAt({ root, scales }: Claim): BigPoint {
    const [{ chart }, own] = [this, bigPointOf(root)];
    if (!chart) return own;
    const [bits, shifts] = [bitsToHold(own), scales.map((scale, axis) => scale - this.scales[axis])];
    const coordinates = own.coordinates.map((entry, axis) => entry.timesPowerOfTwo(shifts[axis]));
    const level = coordinates.reduce(
      (sum, entry, axis) => sum.add(entry.mul(BigComplex.fromGaussian(chart[axis], bits), bits), bits),
      BigComplex.ZERO,
    );
    const error = largest(own.errors.map((size, axis) => size + shifts[axis])) + 2 - level.size;
    const inChart = coordinates.map((entry) => entry.div(level, bits));
    return { coordinates: inChart, errors: inChart.map(({ size }) => error + Math.max(0, size) + 1) };
  }
}

function refuseUnfit({ readout, variables, homogeneousGroups }: Problem): void {
  const [radical] = readout?.radicals ?? [];
  if (radical)
    throw new InputError(
      'a component runs through all branches of a root; give the root a name and an equation, as in r^2 = x',
      variables[radical.axis].place,
    );
  if (homogeneousGroups.length > 0)
    throw new InputError(
      'a component has no one degree in a product of spaces; set a coordinate of each homogeneous group to 1',
      variables[homogeneousGroups[0][0]].place,
    );
}
