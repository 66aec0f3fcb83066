import { total, type Vector } from '../vector.ts';

/** Distinct lattice points, and how many equations have them as their monomials. */
export interface Support {
  readonly points: readonly Vector[];
  readonly equationCount: number;
}

export interface MixedCell {
  /** Ascending indices into all supports' points in a row: one more from each support than it has equations. */
  readonly points: Int32Array;
  /** The number of roots that the cell stands for. */
  readonly volume: number;
}

export function dimensionOf(supports: readonly Support[]): number {
  return total(supports.map((support) => support.equationCount));
}
