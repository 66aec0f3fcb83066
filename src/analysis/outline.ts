import type { Complex } from 'complex.js';
import { grevlex } from '../../host/polynomial/order.ts';
import type { ProblemInput } from '../family/prepared.ts';
import { CellReader } from '../family/rows.ts';
import { unknownsOf } from '../problem/problem.ts';
import { readProblem } from '../read/read.ts';
import type { SolveOptions } from '../solve/options.ts';
import { readSystem } from '../solve/solve-system.ts';
import { unwrapped } from './unwrapped.ts';

export interface Outline {
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
  /** Of those parameters that have one, rounded to doubles. It is there only if any has. */
  readonly defaults?: Readonly<Record<string, Complex>>;
  /** The variables are homogeneous coordinates. */
  readonly projective: boolean;
}

export interface Term {
  readonly coefficient: Complex;
  /** One for each variable. */
  readonly exponents: readonly number[];
}

/** The names in a problem. It only reads, so it is quick, and parameters need no values. Throws an `InputError`. */
export function outline(problem: ProblemInput, options: Pick<SolveOptions, 'limits' | 'name'> = {}): Outline {
  const { source, settings } = unwrapped(problem, options);
  const read = readProblem(source, settings.name, settings.limits);
  const { parameters, projective } = read;
  const reader = new CellReader(read, settings.limits);
  const defaults = Object.entries(reader.defaults).map(([name, cell]) => [
    name,
    reader.exact(cell, name).toComplex(),
  ]);
  return {
    variables: unknownsOf(read).map(({ text }) => text),
    parameters: parameters.map(({ text }) => text),
    ...(defaults.length > 0 && { defaults: Object.fromEntries(defaults) }),
    projective,
  };
}

/**
 * The terms of each equation, those of a `variety` first, multiplied out and rounded to doubles. Denominators are
 * cleared, and an equation that cancels to zero is left out. An angle has two exponents, those of its cosine and sine, and
 * each root of an unknown has one after the others. Throws an `InputError`.
 */
export function expand(
  problem: ProblemInput,
  options: Pick<SolveOptions, 'parameters' | 'seed' | 'limits' | 'name'> = {},
): Term[][] {
  const { source, settings } = unwrapped(problem, options);
  const { variety, equations } = readSystem(source, settings);
  return [...variety, ...equations].map(({ polynomial }) =>
    polynomial.sortedTerms(grevlex).map(({ coefficient, exponents }) => ({
      coefficient: coefficient.toComplex(),
      exponents: [...exponents],
    })),
  );
}
