// The homotopy membership test of Sommese, Verschelde and Wampler. The slices stop just beside the point, where all paths are
// still regular, even if components meet there.
import { Complex } from 'complex.js';
import { range } from '../../host/vector.ts';
import { valueOn } from '../homotopy/slices.ts';
import type { HomotopyRun } from '../solve/homotopy-run.ts';
import { isRoot } from '../tracker/ends.ts';
import { distanceAt, type Point, sizeOf } from '../tracker/points.ts';
import type { WitnessSet } from './witness-set.ts';

/** As shares of the tolerance: how far beside a point the slices stop, and how far from it they may then meet its component. */
const [BESIDE, REACH] = [0.01, 10];

/** For a point with this share of error, in units that are those of its largest coordinate or 1. */
export function isNear(found: Point, given: Point, tolerance: number): boolean {
  const reach = REACH * tolerance * Math.max(1, sizeOf(given));
  return range(given.length / 2).every((axis) => distanceAt(found, given, axis) <= reach);
}

/** For each point, whether it lies on the components. Undefined where a path that might have shown that has failed. */
export async function liesOn(
  { stratum, roots }: WitnessSet,
  points: readonly Point[],
  tolerance: number,
  run: HomotopyRun,
): Promise<(boolean | undefined)[]> {
  if (points.length === 0) return [];
  const offsets = points.map((point) =>
    stratum.slices.map((slice, k) =>
      valueOn(slice, point).add(
        Complex({ abs: BESIDE * tolerance * Math.max(1, sizeOf(point)), arg: (k + 1) ** 2 }),
      ),
    ),
  );
  run.restart();
  const ends = await run.follow(stratum.translated(roots, offsets));
  return points.map((point, row) => {
    const outcomes = roots.map((_, k) => ends.at(row * roots.length + k).outcome);
    const found = outcomes.filter(isRoot);
    if (found.some((root) => isNear(root.point, point, tolerance))) return true;
    return found.length === roots.length ? false : undefined;
  });
}
