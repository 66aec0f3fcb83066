import { type BigPoint, copyOf, distanceAt, newPoint, type Point, sizeAt } from './points.ts';

export interface Blot {
  readonly point: Point;
  /** The radius in each coordinate. */
  readonly accuracy: Float64Array;
  /** Two that both have this are told apart by it. */
  readonly big?: BigPoint;
}

/** Two units in the last place of a double, and the same for a part of a shadow, whose logarithm may be some hundreds. */
const [ROUNDING, SHADOW_ROUNDING] = [2 ** -51, 1e-13];

/** The indices of blots, grouped where they overlap in every coordinate once their radii are multiplied by `margin`. */
export function clusters(blots: readonly Blot[], margin = 1): number[][] {
  const leaders = leadersOf(blots, margin);
  const groups: number[][] = [];
  const places = new Int32Array(blots.length);
  for (let index = 0; index < blots.length; index++) {
    if (leaders[index] === index) places[index] = groups.push([index]) - 1;
    else groups[places[leaders[index]]].push(index);
  }
  return groups;
}

/** The clusters of more than one. */
export function overlapping(blots: readonly Blot[], margin = 1): number[][] {
  return blots.length < 2 ? [] : clusters(blots, margin).filter((cluster) => cluster.length > 1);
}

/** For each blot, the first of its cluster. */
function leadersOf(blots: readonly Blot[], margin: number): Int32Array {
  const leaders = new Int32Array(blots.length).map((_, index) => index);
  const leaderOf = (index: number): number => {
    while (leaders[index] !== index) index = leaders[index] = leaders[leaders[index]];
    return index;
  };
  const { froms, tos } = shadowsOf(blots, margin);
  const order = Array.from(leaders).sort((a, b) => froms[a] - froms[b]);
  for (let at = 0; at < order.length; at++) {
    const own = order[at];
    for (let later = at + 1; later < order.length && froms[order[later]] <= tos[own]; later++) {
      const [mine, theirs] = [leaderOf(own), leaderOf(order[later])];
      if (mine !== theirs && overlap(blots[order[later]], blots[own], margin))
        leaders[Math.max(mine, theirs)] = Math.min(mine, theirs);
    }
  }
  return leaders.map((_, index) => leaderOf(index));
}

function shadowsOf(blots: readonly Blot[], margin: number): Shadows {
  const shadows = new Shadows(blots.length);
  for (let index = 0; index < blots.length; index++) shadows.cast(index, blots[index], margin);
  return shadows;
}

/** Projections of blots to a line, so that only neighbours are compared. */
export class Shadows {
  readonly froms: Float64Array;
  readonly tos: Float64Array;

  constructor(count: number) {
    [this.froms, this.tos] = [newPoint(count), newPoint(count)];
  }

  /** Large parts are squashed, lest they hide the rest. */
  cast(index: number, { point, accuracy }: Blot, margin: number): void {
    let middle = 0;
    let radius = 0;
    for (let part = 0; part < point.length; part++) {
      const size = Math.abs(point[part]);
      middle +=
        (size <= 1 ? point[part] : Math.sign(point[part]) * (1 + Math.log(size))) / (part + Math.SQRT2);
      const error = margin * accuracy[part >> 1];
      radius += error / Math.max(1, size - error) + SHADOW_ROUNDING;
    }
    const isKnown = Number.isFinite(middle + radius);
    this.froms[index] = isKnown ? middle - radius : Number.NEGATIVE_INFINITY;
    this.tos[index] = isKnown ? middle + radius : Number.POSITIVE_INFINITY;
  }

  /** The indices of those that meet another. */
  crowded(): number[] {
    const [froms, tos] = [copyOf(this.froms).sort(), copyOf(this.tos).sort()];
    // With both ends sorted, the k-th shadow is alone just if all before it have ended, and it ends before the next begins.
    const starts = new Set<number>();
    for (let rank = 1; rank < froms.length; rank++)
      if (tos[rank - 1] >= froms[rank]) starts.add(froms[rank - 1]).add(froms[rank]);
    return starts.size === 0 ? [] : [...froms.keys()].filter((index) => starts.has(this.froms[index]));
  }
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
