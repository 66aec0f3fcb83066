import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Vector } from '../../host/vector.ts';
import type { Instance } from '../program/program.ts';
import type { Root } from './ends.ts';
import type { Position } from './points.ts';

/** The homotopies that paths pass through, and the square system that the last ends at. */
export interface Course {
  readonly stages: readonly Instance[];
  readonly target: Instance;
  /** The highest degree of a term, which says how large a point can be before it overflows. */
  readonly degree: number;
}

export interface Start extends Position {
  /** The path's own data for the first stage. In later stages all rates are zero. */
  readonly rates: ArrayLike<number>;
}

/** The roots of a binomial system: one point, times each product of powers of the generators. */
export interface Coset extends Start {
  /** The path that begins at that point. The others follow it, with the first generator's power changing fastest. */
  readonly firstPath: number;
  /** Each is a root of unity in every coordinate, as shares of a turn, with the number of its powers that are new. */
  readonly generators: readonly { readonly order: number; readonly turns: readonly number[] }[];
}

/**
 * All that the tracker knows of a method. Each stage is a homotopy whose time runs down to 0, from the start's
 * time in the first stage and from 1 in the others, and the last ends at the target system.
 */
export interface Plan extends Course {
  readonly pathCount: number;
  /** For a plan whose starts are still being found: raises `pathCount` to this, or as far as it goes. */
  readonly reach?: (pathCount: number) => Promise<void>;
  /** Each coordinate is 2 to this power times the unknown of the programs. */
  readonly scales: Vector;
  start(path: number): Start;
  /** Where starts come in cosets, a device or a thread works them out for itself. */
  readonly cosetOf?: (path: number) => Coset;
  /** Each run of so many paths ends at a system of its own, which its rates say. Left out, all end at one. */
  readonly pathsPerSystem?: number;
  /** It leads from a general member of a family to others, of which nearly all have a regular root for each path. */
  readonly expectsRegularEnds?: boolean;
  /** Another way from the same starts to the same system. Passing close to a pole costs far more than going round. */
  readonly detour?: () => Plan;
  /** False for an end that the path can have reached only by a jump. */
  readonly isSound?: (root: Root, path: number) => boolean;
  /** For a plan of one system whose rates stand for exact numbers: those numbers. */
  readonly exactRates?: readonly Gaussian[];
}
