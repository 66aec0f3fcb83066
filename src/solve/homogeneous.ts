import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { range, smallest, type Vector } from '../../host/vector.ts';
import { bigPointOf, lostBitsOf, type Root, rootAt } from '../tracker/ends.ts';
import type { BigPoint } from '../tracker/points.ts';

/** The same point of projective space with its first nonzero coordinate 1, and scales that keep that so. */
export function withFirstCoordinateOne(root: Root, scales: Vector): { root: Root; scales: Vector } {
  const given = bigPointOf(root);
  const first = given.coordinates.findIndex((entry) => !entry.isZero());
  if (first < 0) return { root, scales };
  const { point, low, accuracy, big } = rootAt(normalised(given, range(scales.length)), lostBitsOf(root));
  return {
    scales: scales.map((scale) => scale - scales[first]),
    root: { ...root, point, low, accuracy, big: root.big && big },
  };
}

/** With the coordinates on these axes divided by the first of them that is not zero. */
export function normalised(point: BigPoint, axes: Vector): BigPoint {
  const [coordinates, errors] = [[...point.coordinates], [...point.errors]];
  const first = axes.find((axis) => !coordinates[axis].isZero());
  if (first === undefined) return point;
  const [divisor, share] = [coordinates[first], errors[first] - coordinates[first].size];
  const bits = Math.ceil(64 - Math.max(-1e7, smallest([share, -128])));
  for (const axis of axes) {
    errors[axis] = 2 + Math.max(errors[axis], coordinates[axis].size + share) - divisor.size;
    coordinates[axis] =
      axis === first ? BigComplex.ONE : coordinates[axis].div(divisor, bits).above(errors[axis]);
  }
  return { coordinates, errors };
}
