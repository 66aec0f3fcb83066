// The algorithms take and give polynomials as text, so that no internal type has to stay as it is.
import type { Complex } from 'complex.js';
import type { Budget } from '../../host/budget.ts';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { Random } from '../../host/random.ts';
import { InputError } from '../errors.ts';
import { problemOf } from '../problem/assemble.ts';
import { Evaluator } from '../problem/evaluate.ts';
import type { Problem } from '../problem/problem.ts';
import { readDefinition, type Scalar } from '../read/definition.ts';
import { type Settings, type SolveOptions, settingsOf } from '../solve/options.ts';
import { pauser } from '../solve/pause.ts';
import { withinLimit } from '../solve/work-limit.ts';

export type AlgorithmOptions = Pick<SolveOptions, 'limits' | 'signal'>;
export type HomotopyOptions = Pick<
  SolveOptions,
  'limits' | 'signal' | 'device' | 'seed' | 'squaring' | 'onProgress'
>;

/** Reads the arguments of one call. */
export class Reader {
  readonly settings: Settings;

  constructor(options: HomotopyOptions) {
    this.settings = settingsOf(options);
  }

  working<T>(compute: (budget: Budget) => Promise<T>): Promise<T> {
    return withinLimit(this.settings.limits, pauser(this.settings.signal), compute);
  }

  /** Rational functions, over their common denominator. */
  fractions(
    variables: readonly string[],
    texts: readonly Scalar[],
    field: string,
  ): { numerators: Polynomial[]; denominator: Polynomial; poles: Polynomial[] } {
    const problem = this.problem(variables, field, texts);
    const evaluator = new Evaluator(problem, new Random(0), this.settings.limits);
    const formulas = problem.spaces.get(`${field}_`) ?? [];
    return {
      numerators: evaluator.numerators(formulas).map(({ polynomial }) => polynomial),
      denominator: evaluator.denominator(formulas),
      poles: evaluator.poles.map(({ polynomial }) => polynomial),
    };
  }

  polynomials(variables: readonly string[], texts: readonly Scalar[], field: string): Polynomial[] {
    if (Array.isArray(texts) && texts.length === 0) return [];
    const { numerators, denominator } = this.fractions(variables, texts, field);
    if (denominator.degree() > 0) throw new InputError(`${field} must hold polynomials, not fractions`);
    return numerators;
  }

  /** Exact rows of the given length. */
  matrix(rows: readonly (readonly Scalar[])[], length: number, field: string): Gaussian[][] {
    if (!Array.isArray(rows) || rows.some((row) => row?.length !== length))
      throw new InputError(`${field} must be rows of ${length} numbers`);
    return rows.map((row) =>
      this.polynomials(['x'], row, field).map((entry) => {
        if (entry.degree() > 0) throw new InputError(`${field} must hold numbers`);
        return entry.coefficient([0]);
      }),
    );
  }

  points(rows: readonly (readonly Scalar[])[], length: number): Complex[][] {
    return this.matrix(rows, length, 'points').map((row) => row.map((entry) => entry.toComplex()));
  }

  valuation(variables: readonly string[], valuation: string | undefined): Problem['valuation'] {
    return problemOf(
      readDefinition({ variables, valuation, equations: ['0'] }, this.settings.limits),
      'valuation',
      this.settings.limits,
    ).valuation;
  }

  private problem(variables: readonly string[], field: string, texts: readonly Scalar[]): Problem {
    const { limits } = this.settings;
    if (!Array.isArray(variables) || variables.length === 0)
      throw new InputError('variables must name the unknowns');
    if (!Array.isArray(texts)) throw new InputError(`${field} must be an array`);
    const elements = texts.map((text) =>
      typeof text === 'string' ? text : [{ coefficient: text, exponents: variables.map(() => 0) }],
    );
    return problemOf(
      readDefinition({ variables, spaces: { [`${field}_`]: elements }, equations: ['0'] }, limits),
      field,
      limits,
    );
  }
}

export function integers(
  vector: readonly number[],
  length: number,
  field: string,
  least = -30_000,
): readonly number[] {
  if (
    Array.isArray(vector) &&
    vector.length === length &&
    vector.every((entry) => Number.isInteger(entry) && entry >= least && entry <= 30_000)
  )
    return vector;
  throw new InputError(`${field} must be ${length} whole numbers from ${least} to 30000`);
}
