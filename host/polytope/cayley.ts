import { range, type Vector } from '../vector.ts';

/** The integers of a cell grew past those that doubles hold exactly. */
export class CellOverflow extends Error {}

/** For a `catch`, where another method can take over. */
export function unlessOverflow(error: unknown): undefined {
  if (error instanceof CellOverflow) return undefined;
  throw error;
}

/** Below this, a product divided exactly by a determinant rounds back to the right integer. */
const EXACT_LIMIT = 2 ** 49;

/**
 * Point sets in Z^n as one configuration in Z^(n + sets): each point gets a 1 in the coordinate of its set.
 * Simplices of this configuration are the cells of mixed subdivisions (the Cayley trick).
 */
export class CayleyConfiguration {
  readonly rank: number;
  readonly size: number;
  readonly setOf: Int32Array;
  /** The largest sum of absolute coordinates of a point. */
  readonly reach: number;
  private readonly starts: Int32Array;
  private readonly coordinates: Int32Array;
  private readonly entries: Float64Array;

  constructor(
    readonly dimension: number,
    sets: readonly (readonly Vector[])[],
  ) {
    const points = sets.flatMap((set, index) =>
      set.map((point) => [...point, ...sets.map((_, other) => Number(other === index))]),
    );
    const nonzero = points.map((point) => range(point.length).filter((index) => point[index] !== 0));
    this.rank = dimension + sets.length;
    this.size = points.length;
    this.setOf = Int32Array.from(sets.flatMap((set, index) => set.map(() => index)));
    this.reach = points.reduce(
      (most, point) =>
        Math.max(
          most,
          point.reduce((sum, x) => sum + Math.abs(x), 0),
        ),
      0,
    );
    this.starts = new Int32Array(points.length + 1);
    for (const [point, indices] of nonzero.entries())
      this.starts[point + 1] = this.starts[point] + indices.length;
    this.coordinates = Int32Array.from(nonzero.flat());
    this.entries = Float64Array.from(points.flatMap((point) => point.filter((entry) => entry !== 0)));
  }

  /** The value at a point of the linear form stored in `forms` from `offset` on. */
  apply(forms: Float64Array, offset: number, point: number): number {
    return this.applyInSpace(forms, offset, point) + forms[offset + this.dimension + this.setOf[point]];
  }

  /** Likewise for a form on Z^n, which has no entries for the sets. */
  applyInSpace(forms: Float64Array, offset: number, point: number): number {
    const { entries, coordinates } = this;
    let value = 0;
    for (let at = this.starts[point], end = this.starts[point + 1] - 1; at < end; at++)
      value += entries[at] * forms[offset + coordinates[at]];
    return value;
  }
}

/** The inverse of an integer matrix, times its determinant, which is made positive. */
export interface ScaledInverse {
  readonly adjugate: Float64Array;
  determinant: number;
  /** No entry is larger. */
  largestEntry: number;
}

/**
 * Makes `target`, which may be `source`, the inverse with one column of the matrix replaced. The weights are the source's
 * adjugate times the new column, and `reach` bounds that column's sum of absolute entries.
 */
export function replaceColumn(
  target: ScaledInverse,
  source: ScaledInverse,
  order: number,
  column: number,
  weights: Float64Array,
  reach: number,
): void {
  const { adjugate: from, determinant } = source;
  const to = target.adjugate;
  const pivot = weights[column];
  const sign = Math.sign(pivot);
  const scale = sign / determinant;
  let { largestEntry } = source;
  if (largestEntry * reach * Math.max(order, largestEntry / determinant) > EXACT_LIMIT)
    throw new CellOverflow('a mixed cell is too large');
  const first = column * order;
  for (let row = 0; row < order; row++) {
    const weight = weights[row];
    if (row === column || (to === from && weight === 0 && Math.abs(pivot) === determinant)) continue;
    for (let at = row * order, above = first; above < first + order; at++, above++) {
      const entry = Math.floor((from[at] * pivot - weight * from[above]) * scale + 0.5);
      to[at] = entry;
      if (Math.abs(entry) > largestEntry) largestEntry = Math.abs(entry);
    }
  }
  for (let at = first; at < first + order; at++) to[at] = sign * from[at];
  target.determinant = Math.abs(pivot);
  target.largestEntry = largestEntry;
}

/** A simplex of a Cayley configuration with its exact inverse, kept by fraction-free pivoting. */
export class Simplex {
  /** The point at each corner; -1 where a unit vector still stands in. */
  readonly corners: Int32Array;
  /** Row k, divided by the determinant, is the linear form that is 1 at corner k and 0 at the others. */
  readonly adjugate: Float64Array;
  /** Positive: the normalised volume. */
  determinant = 1;
  largestEntry = 1;
  private readonly weights: Float64Array;

  constructor(private readonly configuration: CayleyConfiguration) {
    const { rank } = configuration;
    this.corners = new Int32Array(rank).fill(-1);
    this.adjugate = new Float64Array(rank * rank);
    this.weights = new Float64Array(rank);
    for (let corner = 0; corner < rank; corner++) this.adjugate[corner * rank + corner] = 1;
  }

  /** The simplex on the first independent ones among the points; undefined if they do not span the space. */
  static spannedBy(configuration: CayleyConfiguration, points: Iterable<number>): Simplex | undefined {
    const simplex = new Simplex(configuration);
    const { weights } = simplex;
    for (const point of points) {
      simplex.express(point, weights);
      const corner = weights.findIndex((weight, at) => weight !== 0 && simplex.corners[at] < 0);
      if (corner >= 0) simplex.pivot(simplex, corner, point, weights);
    }
    return simplex.corners.includes(-1) ? undefined : simplex;
  }

  /**
   * Becomes the simplex on these points, in their order, by one pivot for each that is not yet a corner. Nothing shows
   * what it was before, since the numbers of a cell's paths follow the order of its corners.
   */
  moveTo(points: Int32Array): void {
    const { corners, adjugate, weights } = this;
    for (let place = 0; place < points.length; place++) {
      if (corners.includes(points[place])) continue;
      this.express(points[place], weights);
      let corner = 0;
      while (corner < corners.length && (weights[corner] === 0 || points.includes(corners[corner]))) corner++;
      if (corner === corners.length) throw new RangeError('the corners of a simplex are dependent');
      this.pivot(this, corner, points[place], weights);
    }
    for (let place = 0; place < points.length; place++) this.swap(place, corners.indexOf(points[place]));
    let largestEntry = 1;
    for (let at = 0; at < adjugate.length; at++)
      largestEntry = Math.max(largestEntry, Math.abs(adjugate[at]));
    this.largestEntry = largestEntry;
  }

  private swap(a: number, b: number): void {
    if (a === b) return;
    const { corners, adjugate } = this;
    const rank = corners.length;
    [corners[a], corners[b]] = [corners[b], corners[a]];
    for (let at = 0; at < rank; at++) {
      const entry = adjugate[a * rank + at];
      adjugate[a * rank + at] = adjugate[b * rank + at];
      adjugate[b * rank + at] = entry;
    }
  }

  /** A bound on the rounding error of a point's height above the simplex, times the determinant. */
  roundingBound(highest: number): number {
    const { rank, reach } = this.configuration;
    return Number.EPSILON * (rank + 2) * highest * (this.determinant + reach * rank * this.largestEntry);
  }

  /** Writes the point as a combination of the corners, times the determinant. */
  express(point: number, weights: Float64Array): void {
    const { rank } = this.configuration;
    for (let corner = 0; corner < rank; corner++) {
      weights[corner] = this.configuration.apply(this.adjugate, corner * rank, point);
    }
  }

  /** The linear form, times the determinant, that agrees with the heights at every corner. */
  interpolate(heights: Float64Array, form: Float64Array): void {
    const { adjugate, corners } = this;
    const { rank } = this.configuration;
    form.fill(0);
    for (let corner = 0; corner < rank; corner++) {
      const height = heights[corners[corner]];
      if (height === 0) continue;
      for (let at = 0; at < rank; at++) form[at] += height * adjugate[corner * rank + at];
    }
  }

  /** Becomes `source`, which may be itself, with one corner replaced by a point that `source` expressed. */
  pivot(source: Simplex, corner: number, point: number, weights: Float64Array): void {
    const { rank, reach } = this.configuration;
    replaceColumn(this, source, rank, corner, weights, reach);
    this.corners.set(source.corners);
    this.corners[corner] = point;
  }
}
