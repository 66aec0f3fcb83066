// Near t = 0 each coordinate of a path is a Puiseux series, whose leading exponent tells where the path goes
// (Huber and Verschelde, "Polyhedral end games for polynomial continuation").
import { range } from '../../../host/vector.ts';
import { distanceAt, type Point, sizeAt, sizeOf } from '../points.ts';
import { ROUNDOFF, SMALL_SHARE } from '../roundoff.ts';
import { type Sample, valuationAt } from './log-walk.ts';

export const DECADE = Math.LN10;
/** A coordinate of a sample below this, or below this share of the point, may be nothing but rounding errors. */
export const NEGLIGIBLE = 1e4 * ROUNDOFF.double;
/** A point is still at this pace, with coordinates below the second share of it measured absolutely. */
const [STILL, STILL_FLOOR] = [100 * ROUNDOFF.double, 1e-8];
/** A slower growth would need a winding number above 10,000. */
const SLOWEST_GROWTH = -1e-4;
/** Two aims agree within this share of the pace, plus what rounding leaves of them. */
const [AIM_SHARE, AIM_NOISE] = [0.3, 1e3 * ROUNDOFF.double];
/** An exponent is whole to within this. */
const WHOLE = 0.05;

/** Samples of one path, about a decade of time apart, and what they show. */
export class Trail {
  readonly samples: Sample[] = [];
  private readonly axes: number[];

  constructor(unknownCount: number) {
    this.axes = range(unknownCount);
  }

  last(back = 0): Sample {
    return this.samples[Math.max(0, this.samples.length - 1 - back)];
  }

  /** How fast the point still moves, relative to its coordinates. Those below `floor` are measured absolutely. */
  pace(floor: number): number {
    const { point, velocity } = this.last();
    return Math.max(
      ...this.axes.map((axis) => sizeAt(velocity, axis) / (sizeAt(point, axis) + floor + Number.MIN_VALUE)),
    );
  }

  /** Whether the point has reached its limit, as far as doubles can tell. */
  isStill(): boolean {
    return this.pace(STILL_FLOOR * Math.min(1, sizeOf(this.last().point))) <= STILL;
  }

  /** Whether some coordinate, and its velocity too, grows like one negative power of t, to this relative tolerance. */
  diverges(tolerance: number): boolean {
    return this.divergesOver(1, tolerance);
  }

  divergesOver(decades: number, tolerance: number): boolean {
    const growsAt = (back: number, axis: number): boolean => {
      const [now, before] = [this.last(back), this.last(back + 1)];
      const valuation = valuationAt(now, axis);
      const agrees = (other: number): boolean => Math.abs(other - valuation) <= -tolerance * valuation;
      const isSteady = agrees(valuationAt(before, axis)) && agrees(velocityValuation(now, before, axis));
      return valuation < SLOWEST_GROWTH && sizeAt(now.point, axis) > NEGLIGIBLE && isSteady;
    };
    return this.axes.some((axis) => range(decades).every((back) => growsAt(back, axis)));
  }

  /**
   * Where the tangent points, and how far from there a regular root could be. Undefined while successive tangents
   * disagree: a path to a regular root is smooth at t = 0.
   */
  aim(): { point: Point; reach: (axis: number) => number } | undefined {
    const [now, before] = [this.last(), this.last(1)];
    const [point, earlier] = [now, before].map((sample) =>
      sample.point.map((value, part) => value + sample.velocity[part]),
    );
    const floor = NEGLIGIBLE * sizeOf(now.point) + SMALL_SHARE * sizeOf(now.velocity);
    const share = AIM_SHARE * Math.min(1, this.pace(floor)) + AIM_NOISE;
    const margin = (axis: number): number => share * (sizeAt(now.point, axis) + floor);
    const isSteady = this.axes.every(
      (axis) => distanceAt(point, earlier, axis) <= margin(axis) || fades(now, before, axis),
    );
    if (!isSteady && !this.isStill()) return undefined;
    return {
      point,
      reach: (axis) => margin(axis) + (fades(now, before, axis) ? 2 * sizeAt(point, axis) : 0),
    };
  }
}

function velocityValuation(now: Sample, before: Sample, axis: number): number {
  return Math.log(sizeAt(before.velocity, axis) / sizeAt(now.velocity, axis)) / (now.depth - before.depth);
}

/** Whether a coordinate goes to zero like a whole power of t. */
function fades(now: Sample, before: Sample, axis: number): boolean {
  const power = Math.round(valuationAt(now, axis));
  return power >= 1 && [now, before].every((sample) => Math.abs(valuationAt(sample, axis) - power) < WHOLE);
}
