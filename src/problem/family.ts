import { Random } from '../../host/random.ts';
import { InputError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { boundsOf } from './bounds.ts';
import { Constants, precisionFor } from './constants.ts';
import { Evaluator } from './evaluate.ts';
import type { Problem } from './problem.ts';
import type { Equation } from './system.ts';
import type { TypedPolynomial } from './typed.ts';

/** A problem whose parameters are still open. The variables of its polynomials are the unknowns and then the parameters. */
export interface Family {
  readonly unknownCount: number;
  readonly parameterCount: number;
  readonly equations: readonly Equation[];
  /** Polynomials that are not negative at a wanted solution. */
  readonly bounds: readonly TypedPolynomial[];
  readonly poles: readonly TypedPolynomial[];
  readonly spaces: ReadonlyMap<string, readonly TypedPolynomial[]>;
}

/** Undefined if the members are no polynomial family in affine space, as when a parameter is an exponent. */
export function familyOf(
  problem: Problem,
  seed: number,
  limits: Limits,
  digits?: number,
): Family | undefined {
  if (problem.projective) return undefined;
  const { variables, parameters } = problem;
  const evaluator = new Evaluator(
    { ...problem, variables: [...variables, ...parameters] },
    new Random(seed, 'members'),
    limits,
    new Constants(precisionFor(problem.length, digits)),
    variables.length,
  );
  const nonzero = (polynomials: Equation[]): Equation[] =>
    polynomials.filter(({ polynomial }) => !polynomial.isZero());
  try {
    const formulas = [...problem.equations.map(({ formula }) => formula), ...problem.variety];
    const equations = nonzero(
      formulas.map((formula, index) => ({
        ...evaluator.numerators([formula])[0],
        defines: problem.equations[index]?.defines,
      })),
    );
    // Taken now, because a condition must not add poles.
    const poles = evaluator.poles;
    const spaces = new Map(
      [...problem.spaces].map(([name, basis]) => [name, nonzero(evaluator.numerators(basis))]),
    );
    const bounds = boundsOf(problem, evaluator);
    return {
      unknownCount: variables.length,
      parameterCount: parameters.length,
      equations,
      bounds,
      poles,
      spaces,
    };
  } catch (error) {
    // A fault of the problem itself shows again in any one member.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
