// Follows the mixed cells of one type while some points rise from far below to far above the rest.
// After Jensen, "Tropical homotopy continuation" (arXiv:1601.02818), extended to semimixed cells. Where he
// perturbs symbolically, the heights here are random doubles and each decision carries a bound on its error.
import type { Budget } from '../budget.ts';
import type { CayleyConfiguration } from './cayley.ts';
import { EdgeSimplex } from './edge-simplex.ts';
import { Race } from './race.ts';

export class TropicalHomotopy {
  private readonly heightForm: Float64Array;
  private readonly speedForm: Float64Array;
  private readonly weights: Float64Array;
  private readonly highest: number;
  private readonly spare: EdgeSimplex[] = [];

  /** A point stands at height + speed * time, for all real times. Speeds are 0 or 1. */
  constructor(
    private readonly configuration: CayleyConfiguration,
    private readonly heights: Float64Array,
    private readonly speeds: Float64Array,
  ) {
    this.heightForm = new Float64Array(configuration.rank);
    this.speedForm = new Float64Array(configuration.rank);
    this.weights = new Float64Array(configuration.rank);
    this.highest = heights.reduce((most, height) => Math.max(most, Math.abs(height)), 0);
  }

  /** The cells without a rising point that descend from a cell of the earliest times. Each is valid until the next. */
  *descendants(corners: Int32Array, budget: Budget): Generator<EdgeSimplex> {
    const { rank, size } = this.configuration;
    const first = this.spare.pop() ?? new EdgeSimplex(this.configuration);
    first.moveTo(corners);
    const waiting = [first];
    for (let cell = waiting.pop(); cell; cell = waiting.pop()) {
      budget.spend(3 * rank * rank + 8 * size);
      if (!this.hasRisingCorner(cell)) yield cell;
      else {
        const point = this.nextToTouch(cell);
        if (point !== undefined) this.flip(cell, point, waiting);
      }
      this.spare.push(cell);
    }
  }

  private hasRisingCorner({ corners }: EdgeSimplex): boolean {
    for (let corner = 0; corner < corners.length; corner++)
      if (this.speeds[corners[corner]] !== 0) return true;
    return false;
  }

  /** The first point that the cell's supporting hyperplane reaches. */
  private nextToTouch(cell: EdgeSimplex): number | undefined {
    const { configuration, heights, speeds, heightForm, speedForm } = this;
    const { determinant } = cell;
    cell.interpolate(heights, heightForm);
    cell.interpolate(speeds, speedForm);
    const error = cell.roundingBound(this.highest);
    const race = new Race();
    for (let point = 0; point < configuration.size; point++) {
      const approach = configuration.apply(speedForm, 0, point) - determinant * speeds[point];
      if (approach <= 0) continue;
      race.enter(
        point,
        determinant * heights[point] - configuration.apply(heightForm, 0, point),
        error,
        approach,
      );
    }
    return race.winner();
  }

  /** Several cells meet the same circuit at once. The one that lacks its lowest point makes all the new cells. */
  private flip(cell: EdgeSimplex, point: number, waiting: EdgeSimplex[]): void {
    const { configuration, weights } = this;
    const { setOf, rank } = configuration;
    cell.express(point, weights);
    for (let corner = 0; corner < rank; corner++) {
      const other = cell.corners[corner];
      if (setOf[other] === setOf[point] && weights[corner] < 0 && other < point) return;
    }
    for (let corner = 0; corner < rank; corner++) {
      if (setOf[cell.corners[corner]] !== setOf[point] || weights[corner] <= 0) continue;
      const child = this.spare.pop() ?? new EdgeSimplex(configuration);
      child.pivot(cell, corner, point, weights);
      waiting.push(child);
    }
  }
}
