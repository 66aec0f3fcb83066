// What the search for a plan may cost. Work is counted in the steps of a `Budget`, of which a core does some 1e8 a second.
import { total } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';

/** Too little to be noticed: a few hundredths of a second. */
export const PETTY_WORK = 3e6;
/** For a search that only chance speaks for: enough for the spaces of a small system, and not felt even in its solve. */
export const LONG_SHOT_WORK = 4e5;
/** The most for a search that may well find nothing: what a user will wait for, about ten seconds. */
export const PATIENT_WORK = 1e9;

/** For a Khovanskii basis that is wanted whatever it saves. Its steps are Gröbner bases, ten times as slow as most. */
export const PROJECTIVE_WORK = PATIENT_WORK / 10;

const likelyToPay = (saving: number): number => Math.min(PATIENT_WORK, 10 * PETTY_WORK + saving);

/** The work allowed for each kind of search, given the most that it could save. They are made in this order. */
export const ALLOWANCES = {
  /** The count is a formula. */
  free: () => 0,
  /** The options ask for this method, whatever it saves. */
  demanded: () => PATIENT_WORK,
  /** The problem declares a structure, so the search is likely to pay, and is worth a short wait in any case. */
  declared: likelyToPay,
  /** Enough for the count of a small system, which tells the later searches how little is left to save. */
  glance: () => 2 * PETTY_WORK,
  /** Any declared structure will do for loops, and they leave little to save for the search that may never end. */
  loops: likelyToPay,
  /** That search, for a Khovanskii basis with elements of any degree. */
  completion: likelyToPay,
  /** Most guesses fail, and then should have slowed the solve by no more than an eighth. */
  guess: (saving) => Math.min(PATIENT_WORK / 2, LONG_SHOT_WORK + saving / 8),
  /** The search is sure to succeed in the end, so it is worth all that it could save. */
  thorough: (saving) => PETTY_WORK + saving,
  /** Only for a problem that would be refused as too large. */
  lastResort: () => PATIENT_WORK / 2,
} satisfies Record<string, (saving: number) => number>;

export type Allowance = keyof typeof ALLOWANCES;

/** A path takes some 30 steps of several evaluations each, but compiled code does several operations to a step of work. */
const WORK_PER_OPERATION = 30;
/** An evaluation's share of the step control, in complex operations. */
const OVERHEAD = 200;
/** For a term's value and its derivatives. */
const OPERATIONS_PER_TERM = 4;

/** Each evaluation is followed by an elimination. */
export function workToTrack(pathCount: bigint, equations: readonly TypedPolynomial[]): number {
  const terms = total(equations.map(({ polynomial }) => polynomial.typical.size));
  const operations = equations.length ** 3 / 3 + OPERATIONS_PER_TERM * terms + OVERHEAD;
  return Number(pathCount) * WORK_PER_OPERATION * operations;
}
