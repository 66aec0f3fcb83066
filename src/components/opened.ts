import { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { InputError } from '../errors.ts';
import type { Slice } from '../homotopy/slices.ts';
import { compileSystem } from '../program/compile.ts';
import { readProblem } from '../read/read.ts';
import { type Settings, type SolveOptions, settingsOf } from '../solve/options.ts';
import { clusters } from '../tracker/clusters.ts';
import { VanishingTest } from '../tracker/cpu/vanishing.ts';
import { bigCoordinatesOf, newPoint, type Point, sizeAt, sizeOf } from '../tracker/points.ts';
import { type Component, type Decomposition, readDecomposition } from './decomposition.ts';
import { Frame } from './frame.ts';
import { Strata, type WitnessSet } from './witness-set.ts';

/** The share of error that a stored point may have. */
const STORED_ERROR = 1e-13;

/** A stored decomposition, whose components are checked against its problem as they are used. */
export class OpenedDecomposition {
  readonly file: Decomposition;
  readonly frame: Frame;
  readonly settings: Settings;
  private readonly slices: readonly Slice[];
  private readonly strata: Strata[] = [];
  private readonly test?: VanishingTest;

  constructor(input: unknown, options: SolveOptions) {
    this.settings = settingsOf({ ...options, name: options.name ?? 'the input' });
    const { name, limits } = this.settings;
    this.file = readDecomposition(input, name);
    const { problem, edition, parameters, seed, variables, slices, components } = this.file;
    this.frame = new Frame(readProblem(problem, name, limits, edition), {
      ...this.settings,
      parameters,
      seed,
    });
    const { scales, equations, dimension } = this.frame;
    if (String(variables) !== String(this.frame.variables))
      throw this.damaged('its "variables" are not those of its problem');
    if (slices.length > dimension || slices.some(({ length }) => length !== scales.length + 1))
      throw this.damaged('its "slices" do not fit its problem');
    if (
      components.some(
        (each) =>
          each.dimension > slices.length || each.points.some(({ length }) => length !== variables.length),
      )
    )
      throw this.damaged('its "components" do not fit its problem');
    this.slices = slices.map((slice) =>
      slice.map(([re, im], axis) =>
        Gaussian.fromComplex({ re, im }).mul(Gaussian.powerOfTwo(scales[axis] ?? 0)),
      ),
    );
    this.test = equations.length > 0 ? new VanishingTest(compileSystem(equations, scales)) : undefined;
  }

  /** Whether errors of this share, in each coordinate or in 1 if that is more, could account for the values of the equations. */
  solves(point: Point, share: number): boolean {
    const accuracy = Float64Array.from(
      this.frame.scales,
      (_, axis) => share * Math.max(1, sizeAt(point, axis)),
    );
    return !this.test?.vanishing({ point, low: newPoint(point.length), accuracy }).includes(false);
  }

  /** Of the component at this index. */
  pointsOf(index: number): Point[] {
    const points = this.file.components[index].points.map((pairs) =>
      this.frame.pointAt(pairs.map(([re, im]) => Complex(re, im))),
    );
    if (points.every((point) => this.solves(point, STORED_ERROR * Math.max(1, sizeOf(point))))) return points;
    throw this.damaged(`a point of component ${index + 1} does not solve its problem`);
  }

  /** For a component of positive dimension. Undefined if it could not be deflated. */
  async witnessSetOf(index: number): Promise<WitnessSet | undefined> {
    const { dimension, deflation = [], confirmed }: Component = this.file.components[index];
    const points = this.pointsOf(index);
    if (deflation === null) return undefined;
    this.strata[dimension] ??= new Strata(this.frame, this.slices.slice(0, dimension));
    const placed = points.flatMap((point) => {
      const coordinates = bigCoordinatesOf(point);
      const errors = coordinates.map(({ size }) => Math.max(0, size) + Math.log2(STORED_ERROR));
      return this.strata[dimension].place({ coordinates, errors }, deflation) ?? [];
    });
    const roots = placed.map(({ root }) => root);
    if (clusters(roots).length < points.length)
      throw this.damaged(`the points of component ${index + 1} are not distinct witness points`);
    const [{ stratum }] = placed;
    if (confirmed && !(await stratum.isWhole(roots)))
      throw this.damaged(`component ${index + 1} fails the trace test, so points of it are missing`);
    return { stratum, roots };
  }

  private damaged(cause: string): InputError {
    return new InputError(`${this.settings.name} is damaged: ${cause}`);
  }
}
