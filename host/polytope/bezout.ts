import type { Budget } from '../budget.ts';
import { largest, range, total, type Vector } from '../vector.ts';

/**
 * Whether n supports in dimension n, each with the origin added, have the product of their degrees as their
 * mixed volume. That is so when every face of the simplex with k vertices meets at least k of them (Bihan and
 * Soprunov, "Criteria for strict monotonicity of the mixed volume of convex polytopes"). This is far cheaper
 * than finding the cells.
 */
export function meetsBezoutBound(supports: readonly (readonly Vector[])[], budget: Budget): boolean {
  const n = supports.length;
  // Faces through the origin meet every support, so only the terms of top degree matter.
  const axes = range(n);
  const topTerms = supports.map((points) => {
    const degree = largest(points.map(total));
    return points
      .filter((point) => total(point) === degree)
      .map((point) => axes.filter((axis) => point[axis] > 0));
  });
  const termCount = total(topTerms.map((terms) => terms.length));
  const inFace = new Array<boolean>(n).fill(false);

  const hasPoorFace = (vertexCount: number, nextAxis: number): boolean => {
    budget.spend(4 * termCount);
    const met = topTerms.filter((terms) => terms.some((term) => term.every((axis) => inFace[axis]))).length;
    if (met < vertexCount) return true;
    for (let axis = nextAxis; met < vertexCount + n - axis; axis++) {
      inFace[axis] = true;
      if (hasPoorFace(vertexCount + 1, axis + 1)) return true;
      inFace[axis] = false;
    }
    return false;
  };
  return !hasPoorFace(0, 0);
}
