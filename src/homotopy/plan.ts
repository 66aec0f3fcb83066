import type { Complex } from 'complex.js';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { Random } from '../../host/random.ts';
import type { Vector } from '../../host/vector.ts';
import type { Course } from '../tracker/cpu/cpu-tracker.ts';
import type { Position } from '../tracker/cpu/track.ts';
import type { Root } from '../tracker/ends.ts';

export type Method =
  | 'total-degree'
  | 'polyhedral'
  | 'khovanskii'
  | 'weighted-khovanskii'
  | 'toric-two-step'
  | 'monodromy'
  | 'parameter';

export interface Start extends Position {
  /** The path's own data for the first stage. In later stages all rates are zero. */
  readonly rates: ArrayLike<number>;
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
  /** The highest degree of a term, which says how large a point can be before it overflows. */
  readonly degree: number;
  start(path: number): Start;
  /** Each run of so many paths ends at a system of its own, which its rates say. Left out, all end at one. */
  readonly pathsPerSystem?: number;
  /** False for an end that the path can have reached only by a jump. */
  readonly isSound?: (root: Root, path: number) => boolean;
  /** For a plan of one system whose rates stand for exact numbers: those numbers. */
  readonly exactRates?: readonly Gaussian[];
  /** The 13 digits of df64 will do for regular ends. */
  readonly refinesOnDevice?: boolean;
}

/** A method that applies to a system. Other random numbers give another plan for the same roots. */
export interface Candidate {
  readonly method: Method;
  readonly pathCount: bigint;
  /** A number of isolated solutions that cannot be exceeded. */
  readonly rootCount: bigint;
  /** The plan does not lead to the common zeros of a whole space. */
  readonly skipsBaseLocus?: boolean;
  /** It leads to every isolated root of the square system, so a path that jumps to one meets another there. */
  readonly isExhaustive?: boolean;
  /** The last plan, which ends in the user's unknowns. A method with several legs follows the others first. */
  plan(random: Random, legs: Legs): Plan | Promise<Plan>;
}

/** What a method may ask of the solver on its way. */
export interface Legs {
  /** The ends of a plan whose paths should all lead to distinct regular points. Any other path counts as failed. */
  regularEnds(plan: Plan): Promise<Root[]>;
  /** Counts paths as failed, since points that should be there are not. */
  lose(count: number): void;
  /** The regular solutions of a small system that belongs to the set-up. */
  solve(equations: readonly Polynomial[]): Promise<Complex[][]>;
}
