// Equations that hold a long chain of links. They are not multiplied out, so their polynomials are deferred.
import {
  type Expression,
  expressionOf,
  formalDegrees,
  memoised,
  operandsOf,
  specialiser,
} from '../../host/polynomial/expression.ts';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { padded, specialised } from '../../host/polynomial/maps.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { sketcher, withPartialProducts } from '../../host/polynomial/sketch.ts';
import type { Problem } from './problem.ts';
import type { TypedPolynomial } from './typed.ts';

/** With fewer angles in a term, the terms are about as few as the operations of the formula. */
const SHORTEST_CHAIN = 5;

/** A function that tells whether an expression multiplies so many angles together. */
export function chainTest({ readout }: Problem): (node: Expression) => boolean {
  const angles = readout?.unknowns.filter(({ isAngle }) => isAngle).map(({ axis }) => axis) ?? [];
  const inOneTerm = memoised<Expression, readonly number[]>((node, visit) => {
    if (node.kind === 'unknown') return angles.filter((cos) => node.index === cos || node.index === cos + 1);
    const sets = operandsOf(node).map(visit);
    return node.kind === 'sum'
      ? sets.reduce((a, b) => (b.length > a.length ? b : a), [])
      : [...new Set(sets.flat())];
  });
  return (node) => angles.length >= SHORTEST_CHAIN && inOneTerm(node).length >= SHORTEST_CHAIN;
}

export function hasChain(polynomials: readonly TypedPolynomial[]): boolean {
  return polynomials.some(({ polynomial }) => polynomial.isDeferred);
}

/** Its coefficients, or of a chain the numbers that they are made of. */
export function numbersOf({ expression, polynomial }: TypedPolynomial): Gaussian[] {
  return polynomial.isDeferred
    ? constantsWithin([expression])
    : polynomial.terms().map(({ coefficient }) => coefficient);
}

/** The same, without those of its constant term. */
export function varyingNumbersOf({ expression, polynomial }: TypedPolynomial): Gaussian[] {
  if (!polynomial.isDeferred)
    return polynomial
      .terms()
      .flatMap(({ exponents, coefficient }) => (exponents.some(Boolean) ? coefficient : []));
  const degreeOf = formalDegrees();
  const summands = (node: Expression): Expression[] =>
    node.kind === 'sum' ? node.operands.flatMap(summands) : [node];
  return constantsWithin(summands(expression).filter((node) => degreeOf(node) > 0));
}

function constantsWithin(roots: readonly Expression[]): Gaussian[] {
  const nodes = new Set(roots);
  for (const node of nodes) for (const operand of operandsOf(node)) nodes.add(operand);
  return [...nodes].flatMap((node) => (node.kind === 'constant' ? node.value : []));
}

/** For a Gröbner basis: these in order, and then the equations of any further unknowns that chains need. */
export function idealOf(polynomials: readonly TypedPolynomial[], variableCount: number): Polynomial[] {
  if (!hasChain(polynomials))
    return polynomials.map(({ polynomial }) =>
      padded(polynomial, 0, variableCount - polynomial.variableCount),
    );
  return withPartialProducts(
    polynomials.map(({ expression, polynomial }) =>
      polynomial.isDeferred ? expression : expressionOf(polynomial),
    ),
    variableCount,
  );
}

/** A function that gives these values to the variables from `first` on. */
export function memberAt<T extends TypedPolynomial>(
  first: number,
  values: readonly Gaussian[],
): (typed: T) => T {
  const [change, sketchOf] = [specialiser(first, values), sketcher(first)];
  return (typed) => {
    const expression = change(typed.expression);
    const expand = (): Polynomial => specialised(typed.polynomial, values);
    const sketch = typed.polynomial.isDeferred ? sketchOf(expression) : undefined;
    return { ...typed, expression, polynomial: sketch ? Polynomial.deferred(sketch, expand) : expand() };
  };
}
