import type { Budget } from '../budget.ts';
import { type CayleyConfiguration, Simplex } from './cayley.ts';
import { Race } from './race.ts';

/**
 * The simplices of a regular triangulation of one point set, each valid until the next. The first must lie on the lower
 * hull of the lifted points. Every other has one parent, across the facet opposite its lowest corner that has a negative
 * weight in the centre of the first, so none need be remembered (Avis and Fukuda, "Reverse search for enumeration").
 */
export function* regularTriangulation(
  configuration: CayleyConfiguration,
  heights: Float64Array,
  first: Simplex,
  budget: Budget,
): Generator<Simplex> {
  const { rank, size } = configuration;
  const [form, weights, centre, term] = [0, 0, 0, 0].map(() => new Float64Array(rank));
  const gaps = new Float64Array(size);
  const highest = heights.reduce((most, height) => Math.max(most, Math.abs(height)), 0);
  const firstCorners = [...first.corners];
  const [waiting, spare]: Simplex[][] = [[first], []];
  for (let simplex = waiting.pop(); simplex; simplex = waiting.pop()) {
    budget.spend(2 * rank * (size + rank));
    yield simplex;
    simplex.interpolate(heights, form);
    for (let point = 0; point < size; point++)
      gaps[point] = simplex.determinant * heights[point] - configuration.apply(form, 0, point);
    const error = simplex.roundingBound(highest);
    centre.fill(0);
    for (const point of firstCorners) {
      simplex.express(point, term);
      for (let corner = 0; corner < rank; corner++) centre[corner] += term[corner];
    }
    for (let corner = 0; corner < rank; corner++) {
      const point = centre[corner] > 0 ? pointAcross(configuration, simplex, corner, gaps, error) : undefined;
      if (point === undefined) continue;
      simplex.express(point, weights);
      if (!isParent(simplex, corner, point, weights, centre)) continue;
      const child = spare.pop() ?? new Simplex(configuration);
      child.pivot(simplex, corner, point, weights);
      waiting.push(child);
    }
    spare.push(simplex);
  }
}

/** Whether, with the point in place of this corner, no lower corner would have a negative weight in the centre. */
function isParent(
  { corners }: Simplex,
  corner: number,
  point: number,
  weights: Float64Array,
  centre: Float64Array,
): boolean {
  for (let other = 0; other < corners.length; other++) {
    if (other === corner || corners[other] > point) continue;
    if (isProductLess(weights[other], centre[corner], weights[corner], centre[other])) return false;
  }
  return true;
}

/** Whether a b < c d, for integers. Rounding keeps their order, but can make large products equal. */
function isProductLess(a: number, b: number, c: number, d: number): boolean {
  return a * b === c * d && !Number.isSafeInteger(a * b)
    ? BigInt(a) * BigInt(b) < BigInt(c) * BigInt(d)
    : a * b < c * d;
}

/** The point that the supporting hyperplane meets first as it turns about the facet opposite a corner. */
function pointAcross(
  configuration: CayleyConfiguration,
  simplex: Simplex,
  corner: number,
  gaps: Float64Array,
  error: number,
): number | undefined {
  const race = new Race();
  for (let point = 0; point < configuration.size; point++) {
    const beyond = -configuration.apply(simplex.adjugate, corner * configuration.rank, point);
    if (beyond > 0) race.enter(point, gaps[point], error, beyond);
  }
  return race.winner();
}
