import { type Expression, expressionOf, formalDegrees, memoised } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { dot, groupBy, largest, smallest, type Vector, zeros } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { ProgramBuilder } from './builder.ts';
import { horner, type Powers, powerOf, times } from './horner.ts';
import type { Instance, Node } from './program.ts';

/** An exact factor, kept out of the program so that the numbers in it stay near 1, times a node. */
export interface Compiled {
  readonly factor: Gaussian;
  readonly node: Node;
  /** The node as a product. */
  readonly powers: Powers;
  /** The least weight of a term. */
  readonly weight: number;
}

/** Turns each term x^a into u^(weight . a) x^a, and then divides by the least power of u. */
export interface Degeneration {
  readonly weight: Vector;
  readonly u: Node;
}

interface Reading {
  /** They stand for the variables from `firstOther` on, which by default are those past the program's unknowns. */
  readonly others?: readonly Node[];
  readonly firstOther?: number;
  readonly degeneration?: Degeneration;
}

/** A typed form is dropped if its terms are this many binary orders larger than their sum. */
const LARGEST_CANCELLATION = 12;

/** In binary orders. A sum's factor must stand for its size, since cancellation is judged by it. */
const LARGEST_COEFFICIENT = 1;

/** Puts polynomials into a program, in the form they were typed in unless that would lose digits. */
export class Compiler {
  private readonly compiled = memoised<Expression, Compiled>((expression) => this.rule(expression));
  private readonly degreeOf = formalDegrees();

  private readonly others: readonly Node[];
  private readonly firstOther: number;
  private readonly degeneration: Degeneration;

  /** Variable j of the polynomials is 2^(scales[j]) times unknown j of the program. */
  constructor(
    private readonly builder: ProgramBuilder,
    private readonly scales: Vector = zeros(builder.unknownCount),
    { others = [], firstOther = Math.min(builder.unknownCount, scales.length), degeneration }: Reading = {},
  ) {
    this.others = others;
    this.firstOther = firstOther;
    this.degeneration = degeneration ?? { weight: zeros(firstOther), u: builder.one };
  }

  compile({ expression, polynomial }: TypedPolynomial): Compiled {
    const typed = this.compiled(expression);
    // A sketch has shown that nothing cancels, but knows no weights.
    if (polynomial.isDeferred && !this.degeneration.weight.some(Boolean)) return typed;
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
        return this.atom(expression.value, builder.one);
      case 'unknown': {
        const { index } = expression;
        const factor = Gaussian.powerOfTwo(this.scales[index] ?? 0);
        return index < this.firstOther
          ? this.atom(factor, builder.unknown(index), this.degeneration.weight[index])
          : this.atom(factor, this.others[index - this.firstOther]);
      }
      case 'sum':
        return this.sum(expression.operands.map(this.compiled));
      case 'product':
        return expression.operands.map(this.compiled).reduce(
          (a, b) => ({
            factor: a.factor.mul(b.factor),
            node: builder.mul(a.node, b.node),
            powers: times(a.powers, b.powers),
            weight: a.weight + b.weight,
          }),
          this.atom(Gaussian.ONE, builder.one),
        );
      case 'power': {
        const { factor, node, powers, weight } = this.compiled(expression.base);
        const { exponent } = expression;
        return {
          factor: factor.pow(exponent),
          node: builder.power(node, exponent),
          powers: new Map(exponent > 0 ? Array.from(powers, ([base, own]) => [base, own * exponent]) : []),
          weight: weight * exponent,
        };
      }
    }
  }

  private atom(factor: Gaussian, node: Node, weight = 0): Compiled {
    return { factor, node, powers: powerOf(node, node === this.builder.one ? 0 : 1), weight };
  }

  private sum(summands: readonly Compiled[]): Compiled {
    const { builder } = this;
    const terms = groupBy(summands, ({ node, weight }) => `${node} ${weight}`)
      .map((like) => ({ ...like[0], factor: like.map((term) => term.factor).reduce((a, b) => a.add(b)) }))
      .filter((term) => !term.factor.isZero());
    if (terms.length === 0) return this.atom(Gaussian.ZERO, builder.one);
    const weight = smallest(terms.map((term) => term.weight));
    const factors = terms.map((term) => term.factor);
    const common = commonFactor(factors);
    const factor = common ?? powerOfTwoAbove(factors);
    const [inverse, negative] = [factor.inverse(), factor.neg()];
    const coefficientOf = (own: Gaussian): Node => {
      if (common && own.equals(factor)) return builder.one;
      return common && own.equals(negative) ? builder.neg(builder.one) : builder.shared(own.mul(inverse));
    };
    const { u } = this.degeneration;
    const scaled = terms.map((term) => ({
      coefficient: coefficientOf(term.factor),
      powers: times(term.powers, powerOf(u, term.weight - weight)),
    }));
    return this.atom(factor, horner(builder, scaled), weight);
  }
}

/** What most of the numbers are, up to sign, if none is much larger. Taking it out leaves sums without products. */
function commonFactor(numbers: readonly Gaussian[]): Gaussian | undefined {
  const isLike = (a: Gaussian, b: Gaussian): boolean => a.equals(b) || a.equals(b.neg());
  // Boyer and Moore's vote: only the last leader can have a majority.
  let [leader, lead] = [numbers[0], 0];
  for (const number of numbers) {
    if (lead === 0) leader = number;
    lead += isLike(number, leader) ? 1 : -1;
  }
  const others = numbers.filter((number) => !isLike(number, leader));
  const isModest = (number: Gaussian): boolean => number.log2() <= leader.log2() + LARGEST_COEFFICIENT;
  return 2 * others.length < numbers.length && others.every(isModest) ? leader : undefined;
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

/** By its first polynomial, the last system that was compiled. Tracking and judging ask for the same one. */
const lastCompiled = new WeakMap<
  TypedPolynomial,
  { polynomials: readonly TypedPolynomial[]; scales: string; instance: Instance }
>();

/** A program for nonzero polynomials, each up to a constant factor. */
export function compileSystem(polynomials: readonly TypedPolynomial[], scales: Vector): Instance {
  const last = lastCompiled.get(polynomials[0]);
  const isSame =
    last?.scales === String(scales) &&
    last.polynomials.length === polynomials.length &&
    polynomials.every((each, at) => each === last.polynomials[at]);
  if (isSame) return last.instance;
  const builder = new ProgramBuilder(scales.length);
  const compiler = new Compiler(builder, scales);
  const [instance] = builder.build(polynomials.map((polynomial) => compiler.compile(polynomial).node));
  if (polynomials.length > 0)
    lastCompiled.set(polynomials[0], { polynomials: [...polynomials], scales: String(scales), instance });
  return instance;
}
