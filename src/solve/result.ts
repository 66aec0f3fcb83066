import type { Complex } from 'complex.js';
import type { Evidence, Method } from '../homotopy/candidate.ts';
import type { Rung } from '../tracker/step-control.ts';
import type { RecordedLeg } from './recording.ts';

export interface Solution {
  /** One coordinate for each of the result's `variables`. */
  readonly point: readonly Complex[];
  readonly real: boolean;
  readonly singular: boolean;
  readonly multiplicity: number;
  /** The largest value of an equation, as a share of the size of its terms. With a `tolerance` it is the misfit. */
  readonly residual: number;
  /** Roughly how much the point magnifies relative errors in the coefficients. Infinite if it is singular. */
  readonly condition: number;
  readonly certified: boolean;
  /**
   * The real and imaginary part of each coordinate as decimal text. It is there if more than 16 digits were asked for, or
   * if doubles cannot tell this solution from another, or from a real point.
   */
  readonly digits?: readonly (readonly [re: string, im: string])[];
  /** It is right for the input as typed, but the last digit of a long decimal decides its first. */
  readonly sensitive?: true;
}

export interface Warning {
  /** For programs. More codes may be added. */
  readonly code: string;
  readonly message: string;
  /** In a batch: it holds for the whole family, and says nothing of this row in particular. */
  readonly scope?: 'family';
}

export interface Device {
  readonly kind: 'webgpu' | 'cpu';
  readonly name: string;
  /** True for an adapter that runs its shaders on the CPU. */
  readonly software: boolean;
}

export interface PathCounts {
  /** Start solutions. A path through several stages counts once, but under monodromy every leg of every loop counts. */
  readonly tracked: number;
  /** These three are of the paths that went on to the user's system. */
  readonly finite: number;
  readonly diverged: number;
  /** If any failed, solutions may be missing. */
  readonly failed: number;
  /** The highest precision that tracking needed, final refinement aside. */
  readonly finishedIn: Readonly<Record<Rung, number>>;
}

export interface SolveResult {
  readonly variables: readonly string[];
  readonly method: Method;
  readonly seed: number;
  readonly device: Device;
  readonly paths: PathCounts;
  /** True only when it is proved that no solution is missing. */
  readonly complete: boolean;
  /** Why none should be missing. It is `none` if a path failed. */
  readonly evidence: Evidence;
  readonly warnings: readonly Warning[];
  /** Real ones first, then in order of their coordinates. */
  readonly solutions: readonly Solution[];
  /** If the problem has conditions: how many solutions are not listed, since they are not real or do not meet one. */
  readonly leftOut?: number;
  /** The exact coefficients drawn for each `V[random]`, as a problem file would write them. */
  readonly drawn: readonly { readonly space: string; readonly coefficients: readonly string[] }[];
  /** The legs of the method in order, if `record` asked for them. */
  readonly recording?: readonly RecordedLeg[];
}

/** A result whose solutions may still be columns. */
export type ListedResult = Omit<SolveResult, 'solutions'> & {
  readonly solutions: Iterable<Solution> & { readonly length: number };
};

/** `ofStarts` is why there was a start for every root. */
export function evidenceOf(complete: boolean, { failed }: PathCounts, ofStarts: Evidence): Evidence {
  return complete ? 'proof' : failed > 0 ? 'none' : ofStarts;
}
