import { Budget } from '../budget.ts';
import { largest, total, zeros } from '../vector.ts';
import { Gaussian } from './gaussian.ts';
import { Polynomial, TERM_WORK, type Term } from './polynomial.ts';

/** Deeper products may be shared, and longer numbers must be charged for. */
const [TERM_DEPTH, TERM_BITS] = [2, 256];

/** A polynomial in factored form. Nodes may be shared, and whatever walks them visits each once. */
export type Expression =
  | { readonly kind: 'constant'; readonly value: Gaussian }
  | { readonly kind: 'unknown'; readonly index: number }
  | { readonly kind: 'sum'; readonly operands: readonly Expression[] }
  | { readonly kind: 'product'; readonly operands: readonly Expression[] }
  | { readonly kind: 'power'; readonly base: Expression; readonly exponent: number };

export function constant(value: Gaussian): Expression {
  return { kind: 'constant', value };
}

export function unknown(index: number): Expression {
  return { kind: 'unknown', index };
}

export function sum(operands: readonly Expression[]): Expression {
  return operands.length === 1 ? operands[0] : { kind: 'sum', operands };
}

export function product(operands: readonly Expression[]): Expression {
  return operands.length === 1 ? operands[0] : { kind: 'product', operands };
}

/** The exponent must not be negative. */
export function power(base: Expression, exponent: number): Expression {
  return exponent === 1 ? base : { kind: 'power', base, exponent };
}

/** A polynomial as a plain sum of its terms. */
export function expressionOf(polynomial: Polynomial): Expression {
  return sum(
    polynomial.terms().map(({ exponents, coefficient }) => {
      const powers = exponents.flatMap((exponent, index) =>
        exponent ? power(unknown(index), exponent) : [],
      );
      return product([constant(coefficient), ...powers]);
    }),
  );
}

/** Turns a rule for one node into a function that works out each shared node once. */
export function memoised<Node, Value>(
  rule: (node: Node, visit: (child: Node) => Value) => Value,
): (node: Node) => Value {
  const known = new Map<Node, Value>();
  const visit = (node: Node): Value => {
    const old = known.get(node);
    if (old !== undefined || known.has(node)) return old as Value;
    const value = rule(node, visit);
    known.set(node, value);
    return value;
  };
  return visit;
}

/** A function that gives the highest degree met in working an expression out. Cancellation is not noticed. */
export function formalDegrees(): (node: Expression) => number {
  return memoised<Expression, number>((node, degreeOf) => {
    if (node.kind === 'sum') return largest([0, ...node.operands.map(degreeOf)]);
    if (node.kind === 'product') return total(node.operands.map(degreeOf));
    return node.kind === 'power'
      ? Math.max(1, node.exponent) * degreeOf(node.base)
      : Number(node.kind === 'unknown');
  });
}

export function operandsOf(node: Expression): readonly Expression[] {
  return node.kind === 'power' ? [node.base] : 'operands' in node ? node.operands : [];
}

export function withOperands(node: Expression, operands: readonly Expression[]): Expression {
  if (node.kind === 'power') return { ...node, base: operands[0] };
  return 'operands' in node ? { ...node, operands } : node;
}

/** A function that gives these values to the unknowns from `first` on. What was shared stays so. */
export function specialiser(first: number, values: readonly Gaussian[]): (node: Expression) => Expression {
  return memoised<Expression, Expression>((node, change) =>
    node.kind === 'unknown' && node.index >= first
      ? constant(values[node.index - first])
      : withOperands(node, operandsOf(node).map(change)),
  );
}

/** Of a product of numbers and powers of unknowns. Most summands of a long polynomial are such, and need no polynomial each. */
function termOf(node: Expression, variableCount: number): Term | undefined {
  const exponents = zeros(variableCount);
  let coefficient = Gaussian.ONE;
  const take = (factor: Expression, depth: number): boolean => {
    if (factor.kind === 'constant') {
      coefficient = factor.value.mul(coefficient);
      return coefficient.bits() <= TERM_BITS;
    }
    if (factor.kind === 'unknown') exponents[factor.index]++;
    else if (factor.kind === 'power' && factor.base.kind === 'unknown')
      exponents[factor.base.index] += factor.exponent;
    else
      return (
        factor.kind === 'product' &&
        depth < TERM_DEPTH &&
        factor.operands.every((each) => take(each, depth + 1))
      );
    return true;
  };
  return take(node, 0) ? { exponents, coefficient } : undefined;
}

/** A function that multiplies expressions out. `kept` may thin out each result on the way. */
export function expander(
  variableCount: number,
  budget = new Budget(),
  kept = (polynomial: Polynomial): Polynomial => polynomial,
): (node: Expression) => Polynomial {
  return memoised<Expression, Polynomial>((node, expand) => {
    switch (node.kind) {
      case 'constant':
        return Polynomial.constant(variableCount, node.value);
      case 'unknown':
        return Polynomial.variable(variableCount, node.index);
      case 'sum': {
        const terms = node.operands.flatMap((operand) => {
          const term = termOf(operand, variableCount);
          const own = term ? [term] : expand(operand).terms();
          budget.spend(own.length * TERM_WORK);
          return own;
        });
        return kept(Polynomial.of(variableCount, terms));
      }
      case 'product':
        if (node.operands.length === 0) return Polynomial.constant(variableCount, Gaussian.ONE);
        return node.operands.map(expand).reduce((a, b) => kept(a.mul(b, budget)));
      case 'power':
        return kept(expand(node.base).pow(node.exponent, budget));
    }
  });
}
