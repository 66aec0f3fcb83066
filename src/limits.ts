import { InputError, LimitError, type Place } from './errors.ts';

/** Bounds that stop a mistaken or oversized problem early. */
export interface Limits {
  /** Characters of problem text. */
  size: number;
  /** Depth of brackets and of definitions within definitions. */
  nesting: number;
  /** Degree of an expression, and size of an exponent. */
  degree: number;
  unknowns: number;
  /** Products of terms made in multiplying the equations out. */
  expansion: number;
  paths: number;
  /** Degree of an element of a Khovanskii basis. */
  basis: number;
  /** Millions of elementary steps in the search for a plan. */
  work: number;
  /** The working precision at which a path is given up. */
  digits: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  size: 20_000_000,
  nesting: 200,
  degree: 2_000,
  unknowns: 256,
  expansion: 1_000_000,
  paths: 10_000_000,
  basis: 6,
  work: 20_000,
  digits: 1_000,
};

/** Past these the call stack, the keys of monomials or the indices of arrays would give out. */
const CEILINGS: Partial<Limits> = { nesting: 600, degree: 30_000, paths: 2 ** 31 - 1, digits: 1_000_000 };
/** A multiple root needs several digits of working precision for each of its own. */
const DIGITS_PER_DIGIT = 6;

/** `digits` is the number that solutions are wanted to, if that is more than doubles have. */
export function resolveLimits(chosen: Partial<Limits> = {}, digits = 0): Limits {
  const limits = { ...DEFAULT_LIMITS, digits: DEFAULT_LIMITS.digits + DIGITS_PER_DIGIT * digits };
  for (const [name, value] of Object.entries(chosen) as [keyof Limits, number | undefined][]) {
    if (value === undefined) continue;
    if (!Object.hasOwn(limits, name)) throw new InputError(`there is no limit called ${name}`);
    const ceiling = CEILINGS[name] ?? Number.MAX_SAFE_INTEGER;
    if (!Number.isInteger(value) || value < 1 || value > ceiling) {
      throw new InputError(`the limit on ${name} must be a whole number from 1 to ${ceiling}`);
    }
    limits[name] = value;
  }
  if (digits > limits.digits) throw pastLimit(`${digits} digits are asked for`, 'digits', limits);
  return limits;
}

/** The limit on work, in the steps of a `Budget`. */
export function stepsAllowed({ work }: Limits): number {
  return 1e6 * work;
}

export function pastLimit(what: string, name: keyof Limits, limits: Limits, place?: Place): InputError {
  return new LimitError(
    name,
    `${what}, past the limit of ${limits[name]}; raise it with --max-${name}`,
    place,
  );
}
