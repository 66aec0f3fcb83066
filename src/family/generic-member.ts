import { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { type Vector, zeros } from '../../host/vector.ts';
import { ParameterHomotopy, type Values, valuesOf } from '../homotopy/parameter.ts';
import { scaledPoint, scalesFor, unscaledPoint } from '../homotopy/scaling.ts';
import { squared } from '../homotopy/square.ts';
import type { Family } from '../problem/family.ts';
import type { Equation } from '../problem/system.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { clusters } from '../tracker/clusters.ts';
import { Refiner } from '../tracker/cpu/refine.ts';
import { QuickResidual } from '../tracker/cpu/residual.ts';
import { VanishingTest } from '../tracker/cpu/vanishing.ts';
import type { Root } from '../tracker/ends.ts';
import type { Plan } from '../tracker/plan.ts';
import { type Point, sizeAt, sizeOf } from '../tracker/points.ts';

/** As many equations as unknowns. They are the same for every member. */
export function squareOf({ equations, unknownCount, parameterCount }: Family, seed: number): Equation[] {
  return squared(equations, unknownCount, zeros(unknownCount + parameterCount), new Random(seed, 'family'));
}

/** One general member of a family, with all that is needed to follow its solutions to others. */
export class GenericMember {
  /** Of the unknowns. */
  readonly scales: Vector;
  readonly homotopy: ParameterHomotopy;
  private readonly refiner: Refiner;
  private readonly tests = new Map<unknown, VanishingTest>();
  private readonly ownRates: Float64Array;
  private residuals?: QuickResidual;

  constructor(
    readonly family: Family,
    readonly square: readonly TypedPolynomial[],
    readonly parameters: readonly Gaussian[],
  ) {
    this.scales = scalesFor(
      square.map(({ polynomial }) => polynomial),
      family.unknownCount,
      parameters.map((value) => value.log2()),
    );
    const sizes = parameters.map((value) => (value.isZero() ? 0 : Math.round(value.log2())));
    this.homotopy = new ParameterHomotopy(square, [...this.scales, ...sizes], parameters);
    this.refiner = new Refiner(this.homotopy.target);
    this.ownRates = this.ratesFor(valuesOf(parameters));
  }

  ratesFor(values: Values): Float64Array {
    return this.homotopy.ratesFor(values);
  }

  /** The regular root of the square system that the point is an approximation of: of this member's, or another's. */
  rootAt(
    coordinates: readonly { re: number; im: number }[],
    tolerance: number,
    other?: readonly Gaussian[],
  ): Root | undefined {
    const point = scaledPoint(
      coordinates.map(({ re, im }) => Complex(re, im)),
      this.scales,
    );
    this.refiner.setRates(other ? this.ratesFor(valuesOf(other)) : this.ownRates);
    return this.refiner.refine(
      point,
      (axis) => tolerance * (sizeAt(point, axis) + 1e-3 * sizeOf(point) + 1e-9),
    );
  }

  coordinatesOf({ point }: Pick<Root, 'point'>): Complex[] {
    return unscaledPoint(point, this.scales);
  }

  /** Left without rates, it is for this member. */
  test(polynomials: readonly TypedPolynomial[], rates = this.ownRates): VanishingTest {
    const test = this.tests.get(polynomials) ?? new VanishingTest(this.homotopy.compile(polynomials));
    this.tests.set(polynomials, test);
    test.setRates(rates);
    return test;
  }

  residual(point: Point, rates: Float64Array): number {
    this.residuals ??= new QuickResidual(this.homotopy.compile(this.family.equations));
    return this.residuals.at(point, rates);
  }

  solvesAll(root: Root, rates = this.ownRates): boolean {
    const { equations, unknownCount } = this.family;
    return equations.length === unknownCount || !this.test(equations, rates).vanishing(root).includes(false);
  }

  /** As `plan`, for one member that is known exactly. */
  planFor(points: readonly Point[], values: readonly Gaussian[], areSolutions: boolean): Plan {
    const plan = this.plan(points, [this.ratesFor(valuesOf(values))], areSolutions);
    return { ...plan, exactRates: this.homotopy.exactRatesFor(values) };
  }

  /** The roots at these points, if they are distinct regular ones that doubles can follow. */
  rootsAt(points: readonly (readonly { re: number; im: number }[])[]): Root[] | undefined {
    const roots = points.flatMap(
      (point) => (point.length === this.family.unknownCount && this.rootAt(point, 1e-8)) || [],
    );
    return clusters(roots).length === points.length ? roots : undefined;
  }

  /** `areSolutions` says that the points solve the spare equations too, as their ends then must. */
  plan(points: readonly Point[], members: readonly Float64Array[], areSolutions: boolean): Plan {
    const isSound = (root: Root, path: number): boolean =>
      this.solvesAll(root, members[Math.floor(path / points.length)]);
    return { ...this.homotopy.plan(points, members), isSound: areSolutions ? isSound : undefined };
  }
}

/** A random complex value of about each size. */
export function generalValues(sizes: Vector, random: Random): Gaussian[] {
  return sizes.map((size) =>
    random
      .exactUnit()
      .mul(Gaussian.of(BigInt(random.integer(48, 80))))
      .mul(Gaussian.powerOfTwo(size - 6)),
  );
}
