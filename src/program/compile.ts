import { type Expression, expressionOf, formalDegrees, memoised } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { dot, groupBy, largest, smallest, type Vector, zeros } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/evaluate.ts';
import { ProgramBuilder } from './builder.ts';
import { type Instance, type Node, ZERO } from './program.ts';

/** An exact factor, kept out of the program so that the numbers in it stay near 1, times a node. */
export interface Compiled {
  readonly factor: Gaussian;
  readonly node: Node;
  /** The least weight of a term. */
  readonly weight: number;
}

/** Turns each term x^a into u^(weight . a) x^a, and then divides by the least power of u. */
export interface Degeneration {
  readonly weight: Vector;
  readonly u: Node;
}

/** A typed form is dropped if its terms are this many binary orders larger than their sum. */
const LARGEST_CANCELLATION = 12;

/** Puts polynomials into a program, in the form they were typed in unless that would lose digits. */
export class Compiler {
  private readonly compiled = memoised<Expression, Compiled>((expression) => this.rule(expression));
  private readonly degreeOf = formalDegrees();

  /** Variable j of the polynomials is 2^(scales[j]) times unknown j of the program. Any further ones are `others`. */
  constructor(
    private readonly builder: ProgramBuilder,
    private readonly scales: Vector = zeros(builder.unknownCount),
    private readonly others: readonly Node[] = [],
    private readonly degeneration: Degeneration = { weight: zeros(builder.unknownCount), u: builder.one },
  ) {}

  compile({ expression, polynomial }: TypedPolynomial): Compiled {
    const typed = this.compiled(expression);
    if (polynomial.isZero() || this.isFaithful(typed, expression, polynomial)) return typed;
    return this.compiled(expressionOf(polynomial));
  }

  private isFaithful(typed: Compiled, expression: Expression, polynomial: Polynomial): boolean {
    const terms = polynomial.terms();
    const size = largest(terms.map((term) => term.coefficient.log2() + dot(this.scales, term.exponents)));
    return (
      this.degreeOf(expression) === polynomial.degree() &&
      typed.weight === smallest(terms.map((term) => dot(this.degeneration.weight, term.exponents))) &&
      typed.factor.log2() <= size + LARGEST_CANCELLATION
    );
  }

  private rule(expression: Expression): Compiled {
    const { builder } = this;
    switch (expression.kind) {
      case 'constant':
        return { factor: expression.value, node: builder.one, weight: 0 };
      case 'unknown': {
        const { index } = expression;
        if (index >= builder.unknownCount)
          return {
            factor: Gaussian.powerOfTwo(this.scales[index] ?? 0),
            node: this.others[index - builder.unknownCount],
            weight: 0,
          };
        const weight = this.degeneration.weight[index];
        return { factor: Gaussian.powerOfTwo(this.scales[index]), node: builder.unknown(index), weight };
      }
      case 'sum':
        return this.sum(expression.operands.map(this.compiled));
      case 'product':
        return expression.operands.map(this.compiled).reduce(
          (a, b) => ({
            factor: a.factor.mul(b.factor),
            node: builder.mul(a.node, b.node),
            weight: a.weight + b.weight,
          }),
          { factor: Gaussian.ONE, node: builder.one, weight: 0 },
        );
      case 'power': {
        const { factor, node, weight } = this.compiled(expression.base);
        const { exponent } = expression;
        return {
          factor: factor.pow(exponent),
          node: builder.power(node, exponent),
          weight: weight * exponent,
        };
      }
    }
  }

  private sum(summands: readonly Compiled[]): Compiled {
    const { builder } = this;
    const terms = groupBy(summands, ({ node, weight }) => `${node} ${weight}`)
      .map((like) => ({ ...like[0], factor: like.map((term) => term.factor).reduce((a, b) => a.add(b)) }))
      .filter((term) => !term.factor.isZero());
    if (terms.length === 0) return { factor: Gaussian.ZERO, node: builder.one, weight: 0 };
    const weight = smallest(terms.map((term) => term.weight));
    const first = terms[0].factor;
    const onlySigns = terms.every((term) => term.factor.equals(first) || term.factor.equals(first.neg()));
    const factor = onlySigns ? first : powerOfTwoAbove(terms.map((term) => term.factor));
    let node = ZERO;
    for (const term of terms) {
      const faded = builder.mul(term.node, builder.power(this.degeneration.u, term.weight - weight));
      if (!onlySigns) node = builder.add(node, builder.mul(builder.shared(term.factor.div(factor)), faded));
      else node = term.factor.equals(first) ? builder.add(node, faded) : builder.sub(node, faded);
    }
    return { factor, node, weight };
  }
}

/** The least power of two that is about as large as each number. They must not all be zero. */
function powerOfTwoAbove(numbers: readonly Gaussian[]): Gaussian {
  const sizes = numbers.filter((number) => !number.isZero()).map((number) => number.log2());
  return Gaussian.powerOfTwo(Math.ceil(largest(sizes)));
}

/** The numbers, all divided by one power of two, so that the largest is about 1. Zeros alone stay as they are. */
export function normalised(numbers: readonly Gaussian[]): Gaussian[] {
  if (numbers.every((number) => number.isZero())) return [...numbers];
  const inverse = powerOfTwoAbove(numbers).inverse();
  return numbers.map((number) => number.mul(inverse));
}

/** A program for nonzero polynomials, each up to a constant factor. */
export function compileSystem(polynomials: readonly TypedPolynomial[], scales: Vector): Instance {
  const builder = new ProgramBuilder(scales.length);
  const compiler = new Compiler(builder, scales);
  return builder.build(polynomials.map((polynomial) => compiler.compile(polynomial).node))[0];
}
