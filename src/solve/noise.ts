// What double-double can say of a root by itself. Its errors are estimates, so between a value that is within its error
// and one that is far above it lies a band in which nothing is said, and more digits decide.
import { CLEAR, type Root } from '../tracker/ends.ts';
import { copyOf, isRealPoint, modulusAt, sizeAt } from '../tracker/points.ts';

/** Below half a unit in the last place of a double. */
const SHARP = 2 ** -54;

/** Whether a coordinate is clearly not zero, and has all the digits that its refinement promises. */
export function isSharp({ point, accuracy, isRough }: Root, axis: number): boolean {
  return accuracy[axis] < sizeAt(point, axis) * (isRough ? 1 / CLEAR : SHARP);
}

export function isNoise({ point, accuracy }: Root, axis: number): boolean {
  return Math.max(Math.abs(point[2 * axis]), Math.abs(point[2 * axis + 1])) <= accuracy[axis];
}

/** The bits to which all coordinates are right. One that is noise is measured by 1, unless the whole point is smaller. */
export function accuracyInDoubles(root: Root): number {
  const { point, accuracy } = root;
  let [largest, worstNoise, least] = [0, 0, Number.POSITIVE_INFINITY];
  for (let axis = 0; axis < accuracy.length; axis++) {
    if (isNoise(root, axis)) worstNoise = Math.max(worstNoise, accuracy[axis]);
    else {
      largest = Math.max(largest, modulusAt(point, axis));
      least = Math.min(least, modulusAt(point, axis) / accuracy[axis]);
    }
  }
  return Math.log2(Math.min(least, Math.min(1, largest || 1) / worstNoise));
}

/**
 * True if every imaginary part is within its error, and false if one is clearly not. A regular root is the only one
 * within its error, so with real coefficients the first means that it is its own conjugate.
 */
export function looksReal({ point, accuracy }: Root): boolean | undefined {
  let isWithin: true | undefined = true;
  for (let axis = 0; axis < accuracy.length; axis++) {
    const part = Math.abs(point[2 * axis + 1]);
    if (part <= accuracy[axis]) continue;
    if (part > CLEAR * accuracy[axis] + SHARP * sizeAt(point, axis)) return false;
    isWithin = undefined;
  }
  return isWithin;
}

/** Parts that are below their error become exactly zero. */
export function dropNoise({ point, low, accuracy }: Root): void {
  for (let part = 0; part < point.length; part++)
    if (Math.abs(point[part]) <= accuracy[part >> 1]) point[part] = low[part] = 0;
}

export function withoutNoise(root: Root): Root {
  if (root.big) return root;
  const clean = { ...root, point: copyOf(root.point), low: copyOf(root.low) };
  dropNoise(clean);
  return clean;
}

/** For a root without its noise. */
export function isReal({ point, big }: Root): boolean {
  return big ? big.coordinates.every(({ im }) => im === 0n) : isRealPoint(point);
}
