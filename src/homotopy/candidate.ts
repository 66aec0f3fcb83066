import type { Complex } from 'complex.js';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { Random } from '../../host/random.ts';
import type { Root } from '../tracker/ends.ts';
import type { Plan } from '../tracker/plan.ts';

export type Method =
  | 'total-degree'
  | 'polyhedral'
  | 'khovanskii'
  | 'weighted-khovanskii'
  | 'toric-two-step'
  | 'monodromy'
  | 'parameter';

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
