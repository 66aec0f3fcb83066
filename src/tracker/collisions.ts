import { type Blot, overlapping, Shadows } from './clusters.ts';
import { type EndTable, rootCursor } from './end-table.ts';
import { CLEAR, isRoot, type PathEnd, type Root } from './ends.ts';
import { sizeAt, sizeOf } from './points.ts';

/** An entrance is polished in doubles. These shares, of a coordinate and of the point, allow for a condition of a million. */
const [SAME_ENTRANCE, ENTRANCE_FLOOR] = [1e-10, 1e-14];

/** The paths of one system. */
export interface Span {
  readonly first: number;
  readonly count: number;
}

/**
 * The paths that went astray, and the groups of paths that cannot all be right: only one path ends at a regular root,
 * and no two meet before the end. In each group a path with a regular end comes first.
 */
export function suspects(
  ends: EndTable,
  isSound?: (root: Root, path: number) => boolean,
  span: Span = { first: 0, count: ends.length },
): { lost: number[]; collisions: number[][] } {
  // A singular end of a lower rung is too vague to collide, and goes to the last rung anyway.
  const rootOf = ({ outcome }: PathEnd): Root | undefined =>
    outcome.kind === 'regular' || (isRoot(outcome) && outcome.big) ? outcome : undefined;
  const { alone, others } = apart(ends, rootOf, CLEAR, span);
  const cursor = isSound && rootCursor(ends.unknownCount);
  const unsound = cursor ? alone.filter((path) => !isSound(ends.read(path, cursor), path)) : [];
  if (others.length === 0) return { lost: unsound, collisions: [] };

  const grouped = (blotOf: (end: PathEnd) => Blot | undefined, margin?: number): number[][] => {
    const [paths, blots]: [number[], Blot[]] = [[], []];
    for (const path of others) {
      const blot = blotOf(ends.at(path));
      if (blot) paths[blots.push(blot) - 1] = path;
    }
    return overlapping(blots, margin).map((cluster) => cluster.map((index) => paths[index]));
  };
  const isRegular = (path: number): boolean => ends.at(path).outcome.kind === 'regular';
  const atRoots = grouped(rootOf, CLEAR).filter((group) => group.some(isRegular));
  const onTheWay = grouped(
    ({ entrance }) => entrance && { point: entrance, accuracy: toleranceAt(entrance) },
  );
  const astray = others.filter((path) => {
    const { outcome, entrance } = ends.at(path);
    // One that failed in the endgame needs more digits, not shorter steps.
    return isRoot(outcome) ? isSound?.(outcome, path) === false : outcome.kind === 'failed' && !entrance;
  });
  return {
    lost: [...unsound, ...astray],
    collisions: [...atRoots, ...onTheWay].map((group) =>
      group.sort((a, b) => Number(isRegular(b)) - Number(isRegular(a)) || a - b),
    ),
  };
}

/** Parts the ordinary ends that are far from every other root, with radii times `margin`, from all the rest. Both are in order. */
export function apart(
  ends: EndTable,
  rootOf: (end: PathEnd) => Root | undefined,
  margin: number,
  { first, count }: Span = { first: 0, count: ends.length },
): { alone: number[]; others: number[] } {
  const cursor = rootCursor(ends.unknownCount);
  const finite: number[] = [];
  for (let path = first; path < first + count; path++)
    if (ends.isOrdinary(path) || rootOf(ends.at(path))) finite.push(path);
  const shadows = new Shadows(finite.length);
  for (let index = 0; index < finite.length; index++) {
    const path = finite[index];
    shadows.cast(
      index,
      ends.isOrdinary(path) ? ends.read(path, cursor) : (rootOf(ends.at(path)) as Root),
      margin,
    );
  }
  for (const index of shadows.crowded()) ends.at(finite[index]);
  const [alone, others]: number[][] = [[], []];
  for (let path = first; path < first + count; path++) (ends.isOrdinary(path) ? alone : others).push(path);
  return { alone, others };
}

function toleranceAt(point: Float64Array): Float64Array {
  return new Float64Array(point.length / 2).map(
    (_, axis) => SAME_ENTRANCE * sizeAt(point, axis) + ENTRANCE_FLOOR * Math.min(1, sizeOf(point)),
  );
}
