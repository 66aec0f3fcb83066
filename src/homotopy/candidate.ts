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
  | 'regeneration'
  | 'parameter';

/**
 * Why no solution should be missing: a proved count was reached, every path of a direct method was followed to its end, the
 * trace test passed, or the user's count was reached.
 */
export type Evidence = (typeof EVIDENCE)[number];

export const EVIDENCE = ['proof', 'all-paths', 'trace-test', 'root-count', 'none'] as const;

/** A number of isolated solutions that cannot be exceeded. */
export interface Bound {
  readonly count: bigint;
  /** Whether its proof holds for these equations too, in place of those of the square system. */
  covers(equations: readonly Polynomial[]): boolean;
}

/** A method that applies to a system. Other random numbers give another plan for the same roots. */
export interface Candidate {
  readonly method: Method;
  /** An estimate, if there is a `cost`. */
  readonly pathCount: bigint;
  /** In paths of a direct method. */
  readonly cost?: bigint;
  /** The estimate rests on a guess, and may be far too low. */
  readonly isGuess?: boolean;
  /** Why it takes so many paths, as a sentence for the user. */
  readonly reason: string;
  readonly bound?: Bound;
  /** The plan does not lead to the common zeros of a whole space. */
  readonly skipsBaseLocus?: boolean;
  /** It leads to every isolated root of the square system, so a path that jumps to one meets another there. */
  readonly isExhaustive?: boolean;
  /** The last plan, which ends in the user's unknowns. A method with several legs follows the others first. */
  plan(random: Random, legs: Legs): Plan | Promise<Plan>;
  /** The same, for a method with one leg. */
  readonly directPlan?: (random: Random) => Plan;
}

export function costOf({ cost, pathCount }: Candidate): bigint {
  return cost ?? pathCount;
}

/** Thrown on the way by a plan whose estimate was so low that a direct method is quicker. */
export class Outgrown extends Error {}

/** What a method may ask of the solver on its way. */
export interface Legs {
  /** The ends of a plan whose paths should all lead to distinct regular points. Any other path counts as failed. */
  regularEnds(plan: Plan): Promise<Root[]>;
  /** The regular ends of a plan, path by path. Nothing rests on the other paths, so they have not failed. `care` is a level of `CARE`. */
  explore(plan: Plan, care?: number): Promise<(Root | undefined)[]>;
  /** Says why the last plan has a start for every root, if not because all paths were followed. */
  vouch(evidence: Evidence): void;
  /** Counts paths as failed, since points that should be there are not. */
  lose(count: number): void;
  /** The regular solutions of a small system that belongs to the set-up. */
  solve(equations: readonly Polynomial[]): Promise<Complex[][]>;
}
