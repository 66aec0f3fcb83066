// What can be told of a factored polynomial in time that is proportional to its formula.
import type { Budget } from '../budget.ts';
import { Random } from '../random.ts';
import { largest, range } from '../vector.ts';
import { BigComplex } from './big-complex.ts';
import {
  type Expression,
  expander,
  formalDegrees,
  memoised,
  operandsOf,
  unknown,
  withOperands,
} from './expression.ts';
import { grevlex } from './order.ts';
import { Polynomial, type Sketch } from './polynomial.ts';

const TYPICAL_TERMS = 8;
/** A sum that loses so many of its bits at a random point has terms that cancel, but for one time in millions. */
const [BITS, CANCELLING_BITS] = [64, 12];

/** The values of a polynomial and of its terms of highest degree, at one random point. */
interface Probe {
  readonly degree: number;
  readonly value: BigComplex;
  readonly top: BigComplex;
}

/** A function that sketches an expression. It gives nothing for zero, or if terms cancel, since the formula then misleads. */
export function sketcher(variableCount: number, budget?: Budget): (node: Expression) => Sketch | undefined {
  const random = new Random(0, 'probe');
  const point = range(variableCount).map(() => BigComplex.fromGaussian(random.exactUnit(), BITS));
  const probe = memoised<Expression, Probe | undefined>((node, visit) => {
    if (node.kind === 'constant') return constantProbe(BigComplex.fromGaussian(node.value, BITS));
    if (node.kind === 'unknown') return { degree: 1, value: point[node.index], top: point[node.index] };
    const parts = operandsOf(node).flatMap((operand) => visit(operand) ?? []);
    if (parts.length < operandsOf(node).length) return undefined;
    if (node.kind === 'sum') return sumOf(parts);
    const factors = node.kind === 'power' ? range(node.exponent).map(() => parts[0]) : parts;
    return factors.reduce(productOf, constantProbe(BigComplex.ONE));
  });
  const typicalOf = expander(variableCount, budget, thinned);
  return (node) => {
    const degree = probe(node)?.degree ?? -1;
    return degree < 0 || typicalOf(node).isZero() ? undefined : { degree, typical: typicalOf(node) };
  };
}

function constantProbe(value: BigComplex): Probe {
  return { degree: value.isZero() ? Number.NEGATIVE_INFINITY : 0, value, top: value };
}

function productOf(a: Probe, b: Probe): Probe {
  return { degree: a.degree + b.degree, value: a.value.mul(b.value, BITS), top: a.top.mul(b.top, BITS) };
}

function sumOf(parts: readonly Probe[]): Probe | undefined {
  const added = (numbers: readonly BigComplex[]): BigComplex | undefined => {
    const result = numbers.reduce((a, b) => a.add(b, BITS), BigComplex.ZERO);
    return result.size >= largest(numbers.map(({ size }) => size)) - CANCELLING_BITS ? result : undefined;
  };
  const degree = largest(parts.map((part) => part.degree));
  const value = added(parts.map((part) => part.value));
  const top = added(parts.flatMap((part) => (part.degree === degree ? [part.top] : [])));
  return value && top && { degree, value, top };
}

/** Evenly spaced terms, from the greatest to the least. */
function thinned(polynomial: Polynomial): Polynomial {
  if (polynomial.size <= TYPICAL_TERMS) return polynomial;
  const terms = polynomial.sortedTerms(grevlex);
  return Polynomial.of(
    polynomial.variableCount,
    range(TYPICAL_TERMS).map((k) => terms[Math.round((k * (terms.length - 1)) / (TYPICAL_TERMS - 1))]),
  );
}

/**
 * Short equations with the same solutions. Each curved sum within a product becomes a further unknown, and the equations of those
 * come after the given ones. For a chain of links a Gröbner basis of these takes no longer than one of the products.
 */
export function withPartialProducts(expressions: readonly Expression[], variableCount: number): Polynomial[] {
  const degreeOf = formalDegrees();
  const named: Expression[] = [];
  const nameOf = memoised((node: Expression) => unknown(variableCount + named.push(node) - 1));
  const shortened = memoised<Expression, Expression>((node, visit) => {
    const operands = operandsOf(node).map(visit);
    const whole = withOperands(node, operands);
    if (node.kind === 'sum' || degreeOf(whole) <= 2) return whole;
    return withOperands(
      node,
      operands.map((operand) => (degreeOf(operand) > 1 ? nameOf(operand) : operand)),
    );
  });
  const given = expressions.map(shortened);
  const width = variableCount + named.length;
  const expand = expander(width);
  return [
    ...given.map(expand),
    ...named.map((node, k) => expand(node).sub(Polynomial.variable(width, variableCount + k))),
  ];
}
