import { type Blot, overlapping } from './clusters.ts';
import { CLEAR, isRoot, type PathEnd, type Root } from './ends.ts';
import { sizeAt, sizeOf } from './points.ts';

/**
 * The paths that went astray, and the groups of paths that cannot all be right: only one path ends at a regular root,
 * and no two meet before the end. In each group a path with a regular end comes first.
 */
export function suspects(
  ends: readonly PathEnd[],
  isSound: (root: Root, path: number) => boolean,
): { lost: number[]; collisions: number[][] } {
  const grouped = (blotOf: (end: PathEnd) => Blot | undefined, margin?: number): number[][] => {
    const [paths, blots]: [number[], Blot[]] = [[], []];
    for (let path = 0; path < ends.length; path++) {
      const blot = blotOf(ends[path]);
      if (blot) paths[blots.push(blot) - 1] = path;
    }
    return overlapping(blots, margin).map((cluster) => cluster.map((index) => paths[index]));
  };
  const isRegular = (path: number): boolean => ends[path].outcome.kind === 'regular';
  // A singular end of a lower rung is too vague to collide, and goes to the last rung anyway.
  const atRoots = grouped(
    ({ outcome }) => (outcome.kind === 'regular' || (isRoot(outcome) && outcome.big) ? outcome : undefined),
    CLEAR,
  ).filter((group) => group.some(isRegular));
  const onTheWay = grouped(
    ({ entrance }) => entrance && { point: entrance, accuracy: toleranceAt(entrance) },
  );
  return {
    lost: [...ends.keys()].filter((path) => {
      const { outcome, entrance } = ends[path];
      // One that failed in the endgame needs more digits, not shorter steps.
      return isRoot(outcome) ? !isSound(outcome, path) : outcome.kind === 'failed' && !entrance;
    }),
    collisions: [...atRoots, ...onTheWay].map((group) =>
      group.sort((a, b) => Number(isRegular(b)) - Number(isRegular(a)) || a - b),
    ),
  };
}

function toleranceAt(point: Float64Array): Float64Array {
  return new Float64Array(point.length / 2).map(
    (_, axis) => 1e-10 * sizeAt(point, axis) + 1e-14 * Math.min(1, sizeOf(point)),
  );
}
