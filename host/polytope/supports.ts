import type { Budget } from '../budget.ts';
import { groupBy, keyOf, range, total, type Vector } from '../vector.ts';

/** Distinct lattice points, and how many equations have them as their monomials. */
export interface Support {
  readonly points: readonly Vector[];
  readonly equationCount: number;
}

export interface MixedCell {
  /** Ascending indices into all supports' points in a row: one more from each support than it has equations. */
  readonly points: Int32Array;
  /** The number of roots that the cell stands for. */
  readonly volume: number;
}

export function dimensionOf(supports: readonly Support[]): number {
  return total(supports.map((support) => support.equationCount));
}

/** Each point is paired with so many others at most, which keeps the work linear. A midpoint that is missed does no harm. */
const PARTNERS = 32;

/**
 * The indices of the points that are not found halfway between two others. They hold the vertices, and of a dense
 * support little else, for far less work than a linear program for each point.
 */
export function outerPoints(points: readonly Vector[], budget: Budget): number[] {
  const midpoints = new Set<string>();
  const middle = [...points[0]];
  for (const alike of groupBy(points, (point) => keyOf(point.map((entry) => entry & 1)))) {
    for (const [place, point] of alike.entries()) {
      for (const other of alike.slice(place + 1, place + 1 + PARTNERS)) {
        budget.spend(middle.length);
        for (let axis = 0; axis < middle.length; axis++) middle[axis] = (point[axis] + other[axis]) / 2;
        midpoints.add(middle.join());
      }
    }
  }
  return range(points.length).filter((index) => !midpoints.has(points[index].join()));
}
