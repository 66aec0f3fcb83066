// Leykin, Verschelde and Zhao, "Newton's method with deflation for isolated singularities", applied to a whole component. The
// slices are no part of the Jacobian here, so one deflated system serves wherever they move.
import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { derivative, linearForm, padded } from '../../host/polynomial/maps.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { Random } from '../../host/random.ts';
import { largest, range, type Vector, zeros } from '../../host/vector.ts';
import { squared } from '../homotopy/square.ts';
import type { Equation } from '../problem/system.ts';
import { plain } from '../problem/typed.ts';
import { BigEvaluator } from '../program/big.ts';
import { compileSystem } from '../program/compile.ts';
import { accuracyOf, bitsToHold } from '../solve/examiner.ts';
import { nullSpace } from '../tracker/mp/null-space.ts';
import type { BigPoint } from '../tracker/points.ts';

/** Each step may double the unknowns, and multiplies the terms by those that it adds. */
export const [MOST_UNKNOWNS, MOST_TERMS] = [100, 200_000];
/** A pivot is zero unless it exceeds the errors by this share of the point's bits. */
const CLEAR_SHARE = 1 / 3;
/** What solving for the new unknowns is taken to cost. */
const LOST_BITS = 4;

/** As many equations as a component's codimension. Each step adds unknowns for a null vector of their Jacobian. */
export class Deflation {
  readonly equations: readonly Equation[];
  private readonly steps = new Map<number, { directions: Gaussian[][]; next: Deflation }>();
  private evaluator?: BigEvaluator;

  constructor(
    equations: readonly Equation[],
    readonly scales: Vector,
    private readonly dimension: number,
    private readonly seed: number,
    /** Of the Jacobian, before each step that has led here. */
    readonly ranks: readonly number[] = [],
  ) {
    this.equations = squared(
      equations,
      scales.length - dimension,
      scales,
      new Random(seed, `mixing ${ranks}`),
    );
  }

  /** The system in which this general point of a component is regular, and the point there. Undefined if that is too large. */
  at(point: BigPoint): { deflation: Deflation; point: BigPoint } | undefined {
    const tolerance = CLEAR_SHARE * accuracyOf(point);
    const n = this.scales.length;
    const rank = n - nullSpace(this.jacobianAt(point), n, tolerance, bitsToHold(point)).length;
    if (rank === this.equations.length) return { deflation: this, point };
    const lifted = tolerance > LOST_BITS ? this.step(point, rank) : undefined;
    return lifted?.deflation.at(lifted.point);
  }

  /** The same where the ranks are known, so that the point may have few digits. */
  along(point: BigPoint, [rank, ...others]: readonly number[]): ReturnType<Deflation['at']> {
    if (rank === undefined) return { deflation: this, point };
    const lifted = rank < this.equations.length ? this.step(point, rank) : undefined;
    return lifted?.deflation.along(lifted.point, others);
  }

  /** Each row is in units of its own error. */
  private jacobianAt(point: BigPoint): BigComplex[][] {
    const [n, bits] = [this.scales.length, bitsToHold(point)];
    this.evaluator ??= new BigEvaluator(compileSystem(this.equations, this.scales));
    const rows = this.evaluator
      .rowsAt(point.coordinates, BigComplex.ZERO, bits)
      .map((row) => row.slice(0, n));
    const radii = this.evaluator.rowRadii(point.errors);
    return rows.map((row, k) => {
      const error = largest([...radii[k].slice(0, n), ...row.map(({ size }) => size - bits)]);
      return Number.isFinite(error) ? row.map((entry) => entry.timesPowerOfTwo(-Math.round(error))) : row;
    });
  }

  private step(point: BigPoint, rank: number): ReturnType<Deflation['at']> {
    const step = this.steps.get(rank) ?? this.stepFor(rank);
    if (!step) return undefined;
    this.steps.set(rank, step);
    const bits = bitsToHold(point);
    const along = (row: readonly BigComplex[], k: number): BigComplex =>
      row.reduce(
        (sum, entry, axis) =>
          sum.add(entry.mul(BigComplex.fromGaussian(step.directions[axis][k], bits), bits), bits),
        BigComplex.ZERO,
      );
    const rows = this.jacobianAt(point).map((row) => range(rank + 1).map((k) => along(row, k)));
    const [vector] = nullSpace(rows, rank + 1, Number.NEGATIVE_INFINITY, bits, rank);
    if (vector[rank].isZero()) return undefined;
    const added = vector.slice(0, rank).map((entry) => entry.div(vector[rank], bits));
    const share = LOST_BITS - accuracyOf(point);
    return {
      deflation: step.next,
      point: {
        coordinates: [...point.coordinates, ...added],
        errors: [...point.errors, ...added.map(({ size }) => Math.max(0, size) + share)],
      },
    };
  }

  /** The null vector is a random direction, plus the new unknowns times others. */
  private stepFor(rank: number): { directions: Gaussian[][]; next: Deflation } | undefined {
    const { equations, scales, dimension, seed } = this;
    const [n, ranks] = [scales.length, [...this.ranks, rank]];
    const terms = largest(equations.map(({ polynomial }) => polynomial.size)) * equations.length * (rank + 1);
    if (n + rank > MOST_UNKNOWNS || ranks.length > MOST_UNKNOWNS || terms > MOST_TERMS) return undefined;
    const random = new Random(seed, `deflation ${ranks}`);
    const directions = scales.map(() => range(rank + 1).map(() => random.exactUnit()));
    const vector = directions.map((row, axis) =>
      linearForm([...zeros(n).map(() => Gaussian.ZERO), ...row.slice(0, rank)])
        .add(Polynomial.constant(n + rank, row[rank]))
        .scale(Gaussian.powerOfTwo(scales[axis])),
    );
    const widened = equations.map(({ polynomial }) => padded(polynomial, 0, rank));
    const slopes = widened.map((polynomial) =>
      Polynomial.sum(
        n + rank,
        vector.map((entry, axis) => derivative(polynomial, axis).mul(entry)),
      ),
    );
    const all = [...widened, ...slopes].map(plain);
    return { directions, next: new Deflation(all, [...scales, ...zeros(rank)], dimension, seed, ranks) };
  }
}
