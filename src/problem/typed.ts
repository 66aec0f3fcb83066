import { type Expression, expressionOf } from '../../host/polynomial/expression.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';

/** One polynomial in the form it was typed in and multiplied out. */
export interface TypedPolynomial {
  readonly expression: Expression;
  readonly polynomial: Polynomial;
}

/** A polynomial that was never typed. */
export function plain(polynomial: Polynomial): TypedPolynomial {
  return { polynomial, expression: expressionOf(polynomial) };
}
