// The trace test of Sommese, Verschelde and Wampler, as in Leykin, Rodriguez and Sottile, "Trace test". The parallel
// hyperplanes are so close that Newton's method reaches them, and no path is followed.
import { BigComplex, logSum } from '../../../host/polynomial/big-complex.ts';
import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import { range } from '../../../host/vector.ts';
import { BigEvaluator } from '../../program/big.ts';
import { ProgramBuilder } from '../../program/builder.ts';
import type { Instance, Node } from '../../program/program.ts';
import { clusters } from '../../tracker/clusters.ts';
import { Refiner } from '../../tracker/cpu/refine.ts';
import { bigPointOf, CLEAR, lostBitsOf, type Root } from '../../tracker/ends.ts';
import { BigNewton } from '../../tracker/mp/newton.ts';
import { type BigPoint, newPoint, type Point, sizeAt, sizeOf } from '../../tracker/points.ts';
import { ROUNDOFF, SMALL_SHARE } from '../../tracker/roundoff.ts';

/** A curve, cut by a hyperplane that moves with `offset`. */
export interface Pencil {
  readonly equations: readonly Node[];
  /** The linear form that is 1 in the chart in which the hyperplanes are parallel. */
  readonly chart: Node;
  /** Makes a random linear form. */
  form(): Node;
}

export interface TraceTask {
  readonly unknownCount: number;
  /** Each call may draw another pencil through the same hyperplane. */
  pencil(builder: ProgramBuilder, offset: Node): Pencil;
  /** The bits to which the trace of these points must be linear. */
  resolution(points: readonly Point[]): number;
  readonly mostBits: number;
  pause(): Promise<void> | undefined;
}

/** One would do, unless the missing points happened to cancel in it. */
const FORMS = 2;
/** Binary logarithms of the offset. If Newton's method fails, a branch point is near, and the next is tried. */
const OFFSETS = [-14, -20, -28];
/** Within this share of itself a point is still on its own branch. */
const REACH = 0.05;
/** A second difference is less than this share of the first, or else within this share of the point. */
const [WORST_BEND, ROUNDING] = [0.1, 10 * ROUNDOFF.double];
/** For sums of double-doubles of any size. */
const SUM_BITS = 512;

/**
 * Tells whether some points of a hyperplane section make up that of whole components: just then their sum moves linearly
 * with the hyperplane.
 */
export class TraceTest {
  private attempt = 0;
  private trace?: Trace;

  constructor(private readonly task: TraceTask) {}

  /**
   * The number of the points that have one image, if the test passes. Those of earlier calls are not worked on again.
   * Undefined also if it cannot be told.
   */
  async fibreSize(points: readonly Point[]): Promise<number | undefined> {
    for (; this.attempt < OFFSETS.length; this.attempt++) {
      this.trace ??= new Trace(this.task, OFFSETS[this.attempt]);
      const isLinear = await this.trace.isLinear(points);
      if (isLinear !== undefined) return isLinear ? this.trace.fibreSize(points) : undefined;
      this.trace = undefined;
    }
    return undefined;
  }
}

/** What a point adds to the second difference of each form, and the values of the forms at the point. */
interface Term {
  difference: BigPoint;
  readonly image: Pick<Root, 'point' | 'accuracy'>;
}

/** The forms are further unknowns, so that refinement gives them with their errors, to any precision. */
class Trace {
  private readonly sections: readonly Instance[];
  private readonly refiners: readonly Refiner[];
  private readonly newtons: BigNewton[] = [];
  private readonly terms = new Map<Point, Term>();

  constructor(
    private readonly task: TraceTask,
    private readonly offsetSize: number,
  ) {
    const n = task.unknownCount;
    const builder = new ProgramBuilder(n + FORMS, 3);
    const offset = Gaussian.powerOfTwo(offsetSize);
    const { equations, chart, form } = task.pencil(
      builder,
      builder.shared(Gaussian.ZERO, offset, offset.neg()),
    );
    const ratios = range(FORMS).map((k) => builder.sub(builder.mul(builder.unknown(n + k), chart), form()));
    this.sections = builder.build([...equations, ...ratios]);
    this.refiners = this.sections.map((section) => new Refiner(section));
  }

  /** Undefined if a point cannot be moved. */
  async isLinear(points: readonly Point[]): Promise<boolean | undefined> {
    for (const point of points) {
      if (this.terms.has(point)) continue;
      const roots = this.rootsAt(point);
      if (!roots) return undefined;
      const image = { point: roots[0].point.slice(-2 * FORMS), accuracy: roots[0].accuracy.slice(-FORMS) };
      this.terms.set(point, { difference: secondDifference(roots.map(formsOf), SUM_BITS), image });
      await this.task.pause();
    }
    const resolution = this.task.resolution(points);
    if (!this.cancels(points, resolution)) return false;
    // Half of the error that is allowed goes to the best terms as they are, and the others share the rest.
    const half = 2 * this.offsetSize - resolution - 1;
    const errorAt = (point: Point): number => Math.max(...(this.terms.get(point) as Term).difference.errors);
    let error = Number.NEGATIVE_INFINITY;
    for (const point of points.toSorted((a, b) => errorAt(a) - errorAt(b))) {
      error = logSum(error, errorAt(point));
      if (error <= half) continue;
      const term = this.terms.get(point) as Term;
      const sharper = this.sharpened(point, half - Math.log2(points.length), resolution);
      if (!sharper) return undefined;
      term.difference = sharper;
      await this.task.pause();
    }
    return this.cancels(points, resolution);
  }

  /** Where the trace is linear, each image has equally many. */
  fibreSize(points: readonly Point[]): number {
    const images = points.map((point) => (this.terms.get(point) as Term).image);
    return Math.floor(points.length / clusters(images, CLEAR).length);
  }

  private cancels(points: readonly Point[], resolution: number): boolean {
    const bits = SUM_BITS + resolution;
    return range(FORMS).every((k) => {
      let [sum, error] = [BigComplex.ZERO, Number.NEGATIVE_INFINITY];
      for (const point of points) {
        const { coordinates, errors } = (this.terms.get(point) as Term).difference;
        [sum, error] = [sum.add(coordinates[k], bits), logSum(error, errors[k])];
      }
      return sum.size <= error;
    });
  }

  /** On the three hyperplanes. */
  private rootsAt(given: Point): Root[] | undefined {
    const least = SMALL_SHARE * sizeOf(given) + 2 ** (this.offsetSize / 2);
    const reach = (axis: number): number =>
      axis < this.task.unknownCount ? REACH * sizeAt(given, axis) + least : Number.POSITIVE_INFINITY;
    let point = newPoint(given.length + 2 * FORMS);
    point.set(given);
    const roots: Root[] = [];
    for (const refiner of this.refiners) {
      const root = refiner.refine(point, reach);
      if (!root) return undefined;
      roots.push(root);
      point = roots[0].point;
    }
    // Next to a branch point Newton's method may have crossed to the other branch.
    const [middle, above, below] = roots.map((root) => root.point);
    const bend = sizeOf(middle.map((part, at) => above[at] + below[at] - 2 * part));
    return bend <= WORST_BEND * sizeOf(above.map((part, at) => part - below[at])) + ROUNDING * sizeOf(middle)
      ? roots
      : undefined;
  }

  /** `allowed` is the binary logarithm of the error. */
  private sharpened(point: Point, allowed: number, resolution: number): BigPoint | undefined {
    const { mostBits } = this.task;
    const sharper = (this.rootsAt(point) as Root[]).flatMap((root, section) => {
      this.newtons[section] ??= new BigNewton(new BigEvaluator(this.sections[section]), mostBits);
      const size = Math.max(...formsOf(root).coordinates.map((entry) => entry.size));
      const demand = {
        accuracy: size - allowed + 3,
        condition: lostBitsOf(root),
        isRough: true,
        maySpare: true,
      };
      return this.newtons[section].converge(bigPointOf(root).coordinates, BigComplex.ZERO, demand) ?? [];
    });
    if (sharper.length < this.sections.length) return undefined;
    const forms = sharper.map(({ coordinates, errors }) => ({
      coordinates: coordinates.slice(-FORMS),
      errors: errors.slice(-FORMS),
    }));
    return secondDifference(forms, SUM_BITS + resolution);
  }
}

function formsOf({ point, low, accuracy, ...rest }: Root): BigPoint {
  return bigPointOf({
    ...rest,
    point: point.subarray(-2 * FORMS),
    low: low.subarray(-2 * FORMS),
    accuracy: accuracy.subarray(-FORMS),
  });
}

function secondDifference([middle, above, below]: readonly BigPoint[], bits: number): BigPoint {
  return {
    coordinates: middle.coordinates.map((entry, k) =>
      above.coordinates[k].add(below.coordinates[k], bits).sub(entry.timesPowerOfTwo(1), bits),
    ),
    errors: middle.errors.map((error, k) => Math.max(error, above.errors[k], below.errors[k]) + 2),
  };
}
