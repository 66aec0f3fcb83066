import type { Method } from '../homotopy/candidate.ts';

export interface BasisEntry {
  /** As a problem file would write it. */
  readonly element: string;
  /** The number of factors from the spaces that it is made of. */
  readonly degree: number;
  readonly value: readonly number[];
}

export interface SpaceAnalysis {
  readonly name: string;
  /** False for a space that was found in the equations. */
  readonly declared: boolean;
  readonly equationCount: number;
  /** The part of the Khovanskii basis that lies in powers of this space. Empty if none was found. */
  readonly basis: readonly BasisEntry[];
  /** Of the Newton-Okounkov body, as exact fractions. */
  readonly vertices: readonly (readonly string[])[];
  /** Of the body, normalised in the lattice of the values. */
  readonly volume: number | null;
  /** The vertices of the Newton polytope, where it lies in the same space as the body. */
  readonly newtonPolytope: readonly (readonly number[])[];
}

export interface DegenerationAnalysis {
  /** One for each element of the basis: those of degree 1 space by space, then the others. */
  readonly coordinates: readonly string[];
  readonly parameter: string;
  /** The weight of each coordinate, unless the family was given. */
  readonly weight: readonly number[] | null;
  /** G_t. Its fibre at 0 is toric, and that at 1 is the variety. */
  readonly family: readonly string[];
}

/** What `solve` would do with default options. */
export interface PlanAnalysis {
  readonly method: Method;
  /** Under monodromy an estimate, of the legs of all loops. */
  readonly paths: number;
  /** In plain words. */
  readonly reason: string;
  /** The other methods that were found to apply. */
  readonly rivals: readonly { readonly method: Method; readonly paths: number }[];
}

/** A number is null where it was not found within the limits, or does not apply. */
export interface Analysis {
  readonly variables: readonly string[];
  readonly rootCounts: {
    readonly bezout: number;
    readonly mixedVolume: number | null;
    readonly khovanskii: number | null;
  };
  /** Null if no path is needed, or no plan was found within the limits. */
  readonly plan: PlanAnalysis | null;
  readonly valuation: string | null;
  readonly spaces: readonly SpaceAnalysis[];
  /** Elements of the joint basis that mix spaces, with their degree in each. */
  readonly mixedElements: readonly (BasisEntry & { readonly degrees: readonly number[] })[];
  /** How many points the Kodaira map sends to one. */
  readonly kodairaDegree: number | null;
  readonly degeneration: DegenerationAnalysis | null;
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
}
