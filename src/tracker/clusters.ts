import { groupBy } from '../../host/vector.ts';
import { type BigPoint, distanceAt, type Point, sizeAt } from './points.ts';

export interface Blot {
  readonly point: Point;
  /** The radius in each coordinate. */
  readonly accuracy: Float64Array;
  /** Two that both have this are told apart by it. */
  readonly big?: BigPoint;
}

const ROUNDING = 2 ** -51;
const FEW = 128;
const [middles, radii] = [new Float64Array(FEW), new Float64Array(FEW)];

/** The indices of blots, grouped where they overlap in every coordinate once their radii are multiplied by `margin`. */
export function clusters(blots: readonly Blot[], margin = 1): number[][] {
  const leaders = blots.map((_, index) => index);
  const leaderOf = (index: number): number => {
    while (leaders[index] !== index) index = leaders[index] = leaders[leaders[index]];
    return index;
  };
  let open: Shadow[] = [];
  for (const shadow of blots
    .map((blot, index) => shadowOf(blot, index, margin))
    .sort((a, b) => a.from - b.from)) {
    open = open.filter((other) => other.to >= shadow.from);
    for (const other of open) {
      if (overlap(blots[shadow.index], blots[other.index], margin))
        leaders[leaderOf(shadow.index)] = leaderOf(other.index);
    }
    open.push(shadow);
  }
  return groupBy(blots.keys(), leaderOf);
}

/** The clusters of more than one. */
export function overlapping(blots: readonly Blot[], margin = 1): number[][] {
  // For the few roots of one row of a batch, comparing all pairs is quickest.
  if (blots.length <= FEW && areApart(blots, margin)) return [];
  return clusters(blots, margin).filter((cluster) => cluster.length > 1);
}

function areApart(blots: readonly Blot[], margin: number): boolean {
  for (let index = 0; index < blots.length; index++) {
    const { point, accuracy } = blots[index];
    const [middle, radius] = [point[0] + point[1], margin * accuracy[0] + 4 * ROUNDING * sizeAt(point, 0)];
    for (let other = 0; other < index; other++)
      if (
        !(Math.abs(middle - middles[other]) > radius + radii[other]) &&
        overlap(blots[index], blots[other], margin)
      )
        return false;
    middles[index] = middle;
    radii[index] = radius;
  }
  return true;
}

interface Shadow {
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

/** A projection to a line, so that only neighbours are compared. Large parts are squashed, lest they hide the rest. */
function shadowOf({ point, accuracy }: Blot, index: number, margin: number): Shadow {
  let [middle, radius] = [0, 0];
  for (let part = 0; part < point.length; part++) {
    middle += Math.asinh(point[part]) / (part + Math.SQRT2);
    const error = margin * accuracy[part >> 1];
    radius += error / Math.max(1, Math.abs(point[part]) - error) + 1e-13;
  }
  return { index, from: middle - radius, to: middle + radius };
}

function overlap(a: Blot, b: Blot, margin: number): boolean {
  for (let axis = 0; axis < a.accuracy.length; axis++) {
    if (
      !(
        distanceAt(a.point, b.point, axis) <=
        margin * (a.accuracy[axis] + b.accuracy[axis]) + ROUNDING * sizeAt(a.point, axis)
      )
    )
      return false;
  }
  return !(a.big && b.big) || overlapInFull(a.big, b.big);
}

function overlapInFull(a: BigPoint, b: BigPoint): boolean {
  return a.coordinates.every((entry, axis) => {
    // Each error is doubled, since a part below it may have been made zero.
    const reach = Math.max(a.errors[axis], b.errors[axis]) + 3;
    const bits = Math.ceil(Math.max(0, entry.size - reach)) + 64;
    return entry.sub(b.coordinates[axis], bits).size <= reach;
  });
}
