// The series of mp/puiseux.ts in doubles, from the points alone, since tangents lose the condition. It settles to some
// 45 bits at best, which is enough for short input.
import { newPoint, type Point, sizeAt, sizeOf } from '../points.ts';
import { type Sample, valuationAt } from './log-walk.ts';
import { NEGLIGIBLE } from './trail.ts';

export interface Extrapolation {
  /** The limit, and for a coordinate that grows, the coefficient of its leading power. */
  readonly point: Point;
  readonly accuracy: Float64Array;
  readonly grows: boolean;
  /** The bits to which it has settled, and those by which a term that fits no series would have grown. */
  readonly resolution: number;
}

const LARGEST_WINDING = 12;
/** With more, rounding errors would outweigh the gain. */
export const MOST_SAMPLES = 8;
const FEWEST_SAMPLES = 3;
/** The error of a coefficient is taken to be this many times the gap between two estimates, plus their rounding. */
const [GAP_MARGIN, ROUNDING] = [4, 2 ** -47];
/** A limit below this share of the first sample is the origin, whose own size can be no measure. */
const AT_ORIGIN = 1e-9;

/** A series that has not settled this far says nothing. */
const WORST_ERROR = 1e-6;

/** By Richardson's method in u = t^(1/m), for the m under which the last two estimates agree best. The samples must be exact. */
export function extrapolated(samples: readonly Sample[]): Extrapolation | undefined {
  const count = Math.min(MOST_SAMPLES, samples.length - 1);
  if (count < FEWEST_SAMPLES) return undefined;
  const window = samples.slice(-count - 1);
  const last = window[count];
  let best: Extrapolation | undefined;
  let least = WORST_ERROR;
  for (let winding = 1; winding <= LARGEST_WINDING; winding++) {
    const powers = Array.from({ length: last.point.length / 2 }, (_, axis) =>
      sizeAt(last.point, axis) > NEGLIGIBLE ? Math.min(0, Math.round(winding * valuationAt(last, axis))) : 0,
    );
    const nodes = window.map(({ depth }) => Math.exp((last.depth - depth) / winding));
    const [earlier, point] = [0, 1].map((first) =>
      atZero(nodes.slice(first, first + count), window.slice(first, first + count), powers),
    );
    const unit = Math.min(1, sizeOf(point) > AT_ORIGIN * sizeOf(window[0].point) ? sizeOf(point) : 1);
    const sizes = powers.map((power, axis) => Math.max(sizeAt(point, axis), power < 0 ? 0 : unit));
    const gaps = sizes.map(
      (size, axis) =>
        (Math.abs(point[2 * axis] - earlier[2 * axis]) +
          Math.abs(point[2 * axis + 1] - earlier[2 * axis + 1])) /
        size,
    );
    const error = GAP_MARGIN * Math.max(...gaps) + ROUNDING;
    const resolution = last.depth / Math.LN2 / winding - Math.log2(error);
    if (error < least / GAP_MARGIN) {
      least = error;
      const accuracy = Float64Array.from(sizes, (size) => size * error);
      best = { point, accuracy, grows: powers.some((power) => power < 0), resolution };
    }
  }
  return best;
}

/** The value at zero of the polynomial through the samples, with each coordinate divided by its power of the nodes. */
function atZero(nodes: readonly number[], samples: readonly Sample[], powers: readonly number[]): Point {
  const last = nodes.length - 1;
  const weights = nodes.map((node) =>
    nodes.reduce((product, other) => (other === node ? product : (product * other) / (other - node)), 1),
  );
  const limit = newPoint(2 * powers.length);
  for (let part = 0; part < limit.length; part++) {
    const power = -powers[part >> 1];
    // The weights are large and sum to 1, so they are applied to the changes.
    const latest = samples[last].point[part] * (power ? nodes[last] ** power : 1);
    let change = 0;
    for (let at = 0; at < last; at++)
      change += weights[at] * (samples[at].point[part] * (power ? nodes[at] ** power : 1) - latest);
    limit[part] = latest + change;
  }
  return limit;
}
