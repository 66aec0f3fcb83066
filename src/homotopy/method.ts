import type { Budget } from '../../host/budget.ts';
import type { Vector } from '../../host/vector.ts';
import type { Limits } from '../limits.ts';
import type { Equation, System } from '../problem/system.ts';
import type { Point } from '../tracker/points.ts';
import type { Allowance } from './allowances.ts';
import type { Bound, Candidate, Method } from './candidate.ts';
import type { Slicing } from './slices.ts';

export type Squaring = 'auto' | 'subsystem' | 'random';

/** The options of a solve that bear on its plan. */
export interface PlanOptions {
  readonly method: string;
  readonly embedding: 'auto' | 'intrinsic' | 'projective';
  readonly squaring: Squaring;
  readonly seed: number;
  readonly baseLocus: boolean;
  readonly certify: boolean;
  readonly torus: boolean;
  readonly limits: Limits;
}

/** With `next` in place of its last slice, its equations are as good as those of a square system. */
export interface Curve {
  readonly slicing: Slicing;
  /** The witness points of those of its components that are not made of solutions. */
  readonly points: readonly Point[];
  readonly next: Equation;
}

/** A system to be planned for. */
export interface Task {
  readonly system: System;
  /** As many equations as unknowns, with every isolated solution of the system. */
  readonly square: readonly Equation[];
  readonly scales: Vector;
  readonly options: PlanOptions;
  readonly budget: Budget;
  /** A plan that wins whatever its count may be offered as soon as it has so many paths, and find the others later. */
  readonly enough?: number;
  /** Only candidates that know their number of paths are wanted. */
  readonly isDirect?: boolean;
  readonly curve?: Curve;
  /** The user is not told if a candidate of the method `unless` is taken after all. */
  warn(warning: { readonly code: string; readonly message: string }, unless?: Method): void;
}

export interface Offer {
  readonly candidate: Candidate;
  /** It was asked for, or no later search is likely to beat it. */
  readonly isFinal?: boolean;
  readonly winsTies?: boolean;
  /** Any other that the search came by. */
  readonly bound?: Bound;
}

/** Looks for a candidate with about so much work. `best` is the one to beat, if there is one yet. */
export type Search = (work: number, best?: Candidate) => Promise<Offer | undefined>;

/** The searches that a method would make for a task, each under the allowance that it needs. None if it does not apply. */
export type HomotopyMethod = (task: Task) => Partial<Record<Allowance, Search>>;
