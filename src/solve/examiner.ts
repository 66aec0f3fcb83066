import { largest, smallest, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { BigEvaluator } from '../program/big.ts';
import { compileSystem } from '../program/compile.ts';
import { VanishingTest } from '../tracker/cpu/vanishing.ts';
import { CLEAR, type Root } from '../tracker/ends.ts';
import { type BigPoint, type Point, weightsOf } from '../tracker/points.ts';
import { lengthOf, resolutionFor } from '../tracker/resolution.ts';
import { areReal, type Domain } from './domain.ts';
import { withFirstCoordinateOne } from './homogeneous.ts';
import { accuracyInDoubles, isNoise, isReal, isSharp, looksReal, withoutNoise } from './noise.ts';

/** A root without its noise, with the scales of its unknowns. Each chart of a projective problem has its own. */
export interface Claim {
  readonly root: Root;
  readonly scales: Vector;
}

/** `undecided` means that the root has too few digits to tell. */
export type Finding = Claim | 'undecided' | 'excluded' | 'nearMiss' | 'baseLocus';

/** A point that misses the spare equations by less than this was probably meant to solve them. */
const NEAR_MISS = 1e-7;

/** Judges single roots of the square system: whether each is a solution, which coordinates are zero, and whether it is real. */
export class Examiner {
  /** How many times the resolution has been doubled. */
  doublings = 0;
  private readonly tests = new Map<unknown, VanishingTest>();
  private readonly evaluators = new Map<unknown, BigEvaluator>();
  private length?: number;
  private hasRealCoefficients?: boolean;

  constructor(
    readonly domain: Domain,
    readonly scales: Vector,
  ) {}

  /** The bits to which a thing must vanish to be taken for zero. */
  get resolution(): number {
    const { equations, exclusions, system } = this.domain;
    // A general hyperplane brings nothing close to degenerate, however long its coefficients.
    const given = equations.slice(0, equations.length - (system.sliceCount ?? 0));
    this.length ??= lengthOf(
      [...given, ...exclusions.flat()].map(({ polynomial }) => polynomial),
      this.scales,
      system.approximation?.length,
    );
    return resolutionFor(this.length) * 2 ** this.doublings;
  }

  examine(end: Root): Finding {
    const doubt = this.doubtAbout(end);
    if (doubt) return doubt;
    const { root, scales } = this.domain.system.projective
      ? withFirstCoordinateOne(end, this.scales)
      : { root: end, scales: this.scales };
    return this.knowsIfReal(root, end) ? { root: withoutNoise(root), scales } : 'undecided';
  }

  /** Whether a root is a solution just as it stands, but for its noise. */
  isPlain(end: Root): boolean {
    return !this.domain.system.projective && !this.doubtAbout(end) && this.knowsIfReal(end, end);
  }

  private doubtAbout(end: Root): Exclude<Finding, Claim> | undefined {
    const { equations, isSquare, nonzero, spaces } = this.domain;
    const spare = isSquare ? [] : this.vanishing(equations, end);
    if (spare.includes(false)) return this.residual(end.point) < NEAR_MISS ? 'nearMiss' : 'excluded';
    const atPoles = nonzero.length > 0 ? this.vanishing(nonzero, end) : [];
    if (atPoles.includes(true)) return 'excluded';
    const inSpaces = spaces
      .map((space) => this.vanishing(space, end))
      .filter((each) => !each.includes(false));
    if ([spare, atPoles, ...inSpaces].some((answers) => answers.includes(undefined))) return 'undecided';
    if (inSpaces.length > 0) return 'baseLocus';
    return end.kind === 'regular' && !end.big && !this.hasClearCoordinates(end) ? 'undecided' : undefined;
  }

  /** `root` is the end in its chart. */
  private knowsIfReal(root: Root, end: Root): boolean {
    const real = root.big ? isReal(root) : looksReal(root);
    if (real) this.hasRealCoefficients ??= areReal(this.domain.equations);
    return (
      end.kind !== 'regular' ||
      (real !== undefined && (!real || this.hasRealCoefficients || this.resolves(end)))
    );
  }

  /** The largest value of an equation, as a share of the size of its terms. */
  residual(point: Point): number {
    return this.testOf(this.domain.equations).residual(point);
  }

  private hasClearCoordinates(root: Root): boolean {
    for (let axis = 0; axis < root.accuracy.length; axis++)
      if (!isSharp(root, axis) && !(isNoise(root, axis) && this.resolves(root))) return false;
    return true;
  }

  private resolves(root: Root): boolean {
    return (root.big ? accuracyOf(root.big) : accuracyInDoubles(root)) >= this.resolution;
  }

  /** For each polynomial, whether it vanishes at the root, if that can be told. */
  private vanishing(polynomials: readonly TypedPolynomial[], root: Root): (boolean | undefined)[] {
    const excesses = root.big
      ? this.excessesAt(polynomials, root.big)
      : this.testOf(polynomials).excesses(root);
    const isResolved = excesses.some((excess) => excess <= 1) && this.resolves(root);
    return excesses.map((excess) => (excess > CLEAR ? false : (excess <= 1 && isResolved) || undefined));
  }

  /** Ball arithmetic leaves no doubt about a value that it keeps from zero. */
  private excessesAt(polynomials: readonly TypedPolynomial[], point: BigPoint): number[] {
    const evaluator =
      this.evaluators.get(polynomials) ?? new BigEvaluator(compileSystem(polynomials, this.scales));
    this.evaluators.set(polynomials, evaluator);
    const values = evaluator.valuesAt(point.coordinates, bitsToHold(point));
    const radii = evaluator.valueRadii(point.errors.map((error) => error + 2));
    return values.map(({ size }, row) => (size > radii[row] ? Number.POSITIVE_INFINITY : 0));
  }

  private testOf(polynomials: readonly TypedPolynomial[]): VanishingTest {
    const test = this.tests.get(polynomials) ?? new VanishingTest(compileSystem(polynomials, this.scales));
    this.tests.set(polynomials, test);
    return test;
  }
}

/** The bits to which all coordinates are right. */
export function accuracyOf(point: BigPoint): number {
  return smallest(accuraciesOf(point));
}

/** A precision whose rounding is well below the errors of a point. */
export function bitsToHold(point: BigPoint): number {
  return 64 * Math.ceil(1 + Math.max(0, largest(accuraciesOf(point).filter(Number.isFinite))) / 64);
}

function accuraciesOf({ coordinates, errors }: BigPoint): number[] {
  return weightsOf(coordinates).map((size, axis) => size - errors[axis]);
}
