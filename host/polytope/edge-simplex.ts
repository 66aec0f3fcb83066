import { type CayleyConfiguration, replaceColumn } from './cayley.ts';

/**
 * A simplex of a Cayley configuration, held as the edges from one corner of each set, its base, to the set's other corners.
 * Their matrix has the order of the space alone, so with a set for each equation it is a quarter of that of a `Simplex`.
 */
export class EdgeSimplex {
  /** The end of each edge, and then the base of each set. */
  readonly corners: Int32Array;
  /** Row k, divided by the determinant, is the linear form that is 1 on edge k and 0 on the others. */
  readonly adjugate: Float64Array;
  /** Positive: the normalised volume. */
  determinant = 1;
  largestEntry = 1;
  private readonly weights: Float64Array;

  constructor(private readonly configuration: CayleyConfiguration) {
    const { rank, dimension } = configuration;
    this.corners = new Int32Array(rank);
    this.adjugate = new Float64Array(dimension * dimension);
    this.weights = new Float64Array(rank);
  }

  /** Becomes the simplex on these points. */
  moveTo(points: Int32Array): void {
    const { configuration, corners, adjugate, weights } = this;
    const { dimension, setOf } = configuration;
    corners.fill(-1);
    adjugate.fill(0);
    for (let edge = 0; edge < dimension; edge++) adjugate[edge * dimension + edge] = 1;
    this.determinant = 1;
    this.largestEntry = 1;
    for (let place = 0; place < points.length; place++) {
      const point = points[place];
      let corner = dimension + setOf[point];
      if (corners[corner] >= 0) {
        this.expressEdge(point, weights);
        corner = 0;
        while (corner < dimension && (weights[corner] === 0 || corners[corner] >= 0)) corner++;
        if (corner === dimension) throw new RangeError('the corners of a simplex are dependent');
        replaceColumn(this, this, dimension, corner, weights, 2 * configuration.reach);
      }
      corners[corner] = point;
    }
  }

  /** A bound on the rounding error of a point's height above the simplex, times the determinant. */
  roundingBound(highest: number): number {
    const { dimension, reach } = this.configuration;
    const size = this.determinant + 4 * reach * dimension * this.largestEntry;
    return Number.EPSILON * (dimension + 4) * highest * size;
  }

  /** Writes the point as a combination of the corners, times the determinant. */
  express(point: number, weights: Float64Array): void {
    const { dimension, rank, setOf } = this.configuration;
    this.expressEdge(point, weights);
    for (let base = dimension; base < rank; base++) weights[base] = 0;
    weights[dimension + setOf[point]] = this.determinant;
    for (let edge = 0; edge < dimension; edge++)
      weights[dimension + setOf[this.corners[edge]]] -= weights[edge];
  }

  /** The linear form, times the determinant, that agrees with the heights at every corner. */
  interpolate(heights: Float64Array, form: Float64Array): void {
    const { configuration, adjugate, corners } = this;
    const { dimension, rank, setOf } = configuration;
    for (let axis = 0; axis < dimension; axis++) form[axis] = 0;
    for (let edge = 0; edge < dimension; edge++) {
      const rise = heights[corners[edge]] - heights[corners[dimension + setOf[corners[edge]]]];
      if (rise === 0) continue;
      for (let axis = 0, at = edge * dimension; axis < dimension; axis++) form[axis] += rise * adjugate[at++];
    }
    for (let base = dimension; base < rank; base++)
      form[base] =
        this.determinant * heights[corners[base]] - configuration.applyInSpace(form, 0, corners[base]);
  }

  /** Becomes another simplex with one corner replaced by a point of the same set, which that one expressed. */
  pivot(source: EdgeSimplex, corner: number, point: number, weights: Float64Array): void {
    const { dimension, reach } = this.configuration;
    this.corners.set(source.corners);
    let edge = corner;
    if (corner < dimension) replaceColumn(this, source, dimension, edge, weights, 2 * reach);
    else {
      edge = this.changeBase(source, corner);
      this.weights.set(weights);
      this.weights[edge] = weights[corner];
      replaceColumn(this, this, dimension, edge, this.weights, 2 * reach);
    }
    this.corners[edge] = point;
  }

  /** Takes the source's inverse, but with this base and another corner of its set exchanged. Returns that corner. */
  private changeBase(source: EdgeSimplex, base: number): number {
    const { corners, adjugate } = this;
    const { dimension, setOf } = this.configuration;
    const set = base - dimension;
    let edge = 0;
    while (setOf[corners[edge]] !== set) edge++;
    adjugate.set(source.adjugate);
    this.determinant = source.determinant;
    this.largestEntry = source.largestEntry;
    for (let axis = 0; axis < dimension; axis++) {
      let entry = 0;
      for (let row = edge; row < dimension; row++)
        if (setOf[corners[row]] === set) entry -= adjugate[row * dimension + axis];
      adjugate[edge * dimension + axis] = entry;
      this.largestEntry = Math.max(this.largestEntry, Math.abs(entry));
    }
    corners[base] = corners[edge];
    return edge;
  }

  /** Writes the edge from the base of the point's set to the point as a combination of the edges. */
  private expressEdge(point: number, weights: Float64Array): void {
    const { configuration, adjugate } = this;
    const { dimension, setOf } = configuration;
    const base = this.corners[dimension + setOf[point]];
    for (let edge = 0, row = 0; edge < dimension; edge++, row += dimension)
      weights[edge] =
        configuration.applyInSpace(adjugate, row, point) - configuration.applyInSpace(adjugate, row, base);
  }
}
