import { chunks } from '../../host/vector.ts';
import { type Node, Op, operandCount, type Program, ZERO } from './program.ts';

/** A value is an input, by its node, or the result of a sum, numbered on from the last node. */
export type Value = number;

/** The second factor of a term that needs none. */
export const UNIT: Value = -1;

export interface Term {
  /** At most one is a coefficient. */
  readonly factors: readonly [Value, Value];
  readonly isNegative: boolean;
  /** Where the program has it. */
  readonly node: Node;
}

export interface Sum {
  readonly value: Value;
  readonly terms: readonly Term[];
  /** Its place among the program's outputs, if it is one. No other sum needs it then. */
  readonly output?: number;
}

/** A longer sum is cut into parts, which can be worked out side by side. */
const MOST_TERMS = 16;

/** A program as sums of products. Only a factor, or a sum with several uses, has to be kept in memory. */
export function sumsOf({ ops, a, b, outputs }: Program): Sum[] {
  const uses = new Int32Array(ops.length);
  for (const [node, op] of ops.entries())
    for (const operand of [a[node], b[node]].slice(0, operandCount(op))) uses[operand]++;
  for (const node of outputs) if (node !== ZERO) uses[node]++;

  const sums: Sum[] = [];
  const kept = (terms: readonly Term[], output?: number): Term => {
    if (terms.length > MOST_TERMS) {
      const parts = chunks(terms, MOST_TERMS).map((part) => kept(part));
      return kept(parts, output);
    }
    const value = ops.length + sums.length;
    sums.push({ value, terms, output });
    return { factors: [value, UNIT], isNegative: false, node: Math.max(...terms.map(({ node }) => node)) };
  };

  const termsOf: Term[][] = [];
  const asFactor = (node: Node): Term => {
    const terms = termsOf[node];
    if (terms.length > 1 || terms[0].factors[1] !== UNIT) termsOf[node] = [kept(terms)];
    return termsOf[node][0];
  };
  const isCoefficient = ({ factors }: Term): boolean => ops[factors[0]] === Op.Shared;
  const negated = (node: Node): Term[] =>
    termsOf[node].map((term) => ({ ...term, isNegative: !term.isNegative }));
  const expand = (node: Node): Term[] => {
    const [op, x, y] = [ops[node], a[node], b[node]];
    if (operandCount(op) === 0)
      return [{ factors: [op === Op.One ? UNIT : node, UNIT], isNegative: false, node }];
    if (op === Op.Neg) return negated(x);
    if (op === Op.Mul) {
      if (isCoefficient(asFactor(x)) && isCoefficient(asFactor(y))) termsOf[x] = [kept(termsOf[x])];
      const [first, second] = [asFactor(x), asFactor(y)];
      const isNegative = first.isNegative !== second.isNegative;
      return [{ factors: [first.factors[0], second.factors[0]], isNegative, node }];
    }
    // A list with no other use grows in place, or a long sum would take quadratic time.
    const both = [termsOf[x], op === Op.Sub ? negated(y) : termsOf[y]];
    const [longer, shorter] = both[0].length < both[1].length ? both.toReversed() : both;
    if (longer.length === 1) return both.flat();
    for (const term of shorter) longer.push(term);
    return longer;
  };
  for (const node of ops.keys()) {
    termsOf[node] = expand(node);
    if (uses[node] > 1 && termsOf[node].length > 1) asFactor(node);
  }
  for (const [output, node] of outputs.entries()) if (node !== ZERO) kept(termsOf[node], output);
  return sums;
}
