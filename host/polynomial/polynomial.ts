import { Budget } from '../budget.ts';
import { keyOf, largest, plus, total, unitVector, type Vector, zeros } from '../vector.ts';
import { Gaussian } from './gaussian.ts';
import { grevlex, type TermOrder } from './order.ts';

export interface Term {
  readonly exponents: Vector;
  readonly coefficient: Gaussian;
}

/** What one product of two terms costs, in the units of a Budget. */
export const TERM_WORK = 100;

/** What bringing a fraction to lowest terms costs, for each pair of machine words. */
const GCD_WORK = 30;

/** What is known of a polynomial that has not been multiplied out. */
export interface Sketch {
  readonly degree: number;
  /** A few terms like its own, to judge their sizes and lengths by. */
  readonly typical: Polynomial;
}

/** An immutable sparse polynomial over Q(i). */
export class Polynomial {
  #degree?: number;

  private constructor(
    readonly variableCount: number,
    private known: ReadonlyMap<string, Term> | (() => Polynomial),
    private readonly sketch?: Sketch,
  ) {}

  /** A nonzero polynomial whose terms are made only if they are asked for. */
  static deferred(sketch: Sketch, expand: () => Polynomial): Polynomial {
    return new Polynomial(sketch.typical.variableCount, expand, sketch);
  }

  /** The sum of the terms; like terms are collected. */
  static of(variableCount: number, terms: Iterable<Term>): Polynomial {
    const byMonomial = new Map<string, Term>();
    for (const term of terms) accumulate(byMonomial, term);
    return new Polynomial(variableCount, byMonomial);
  }

  static monomial(exponents: Vector, coefficient = Gaussian.ONE): Polynomial {
    return Polynomial.of(exponents.length, [{ exponents, coefficient }]);
  }

  static constant(variableCount: number, value = Gaussian.ONE): Polynomial {
    return Polynomial.monomial(zeros(variableCount), value);
  }

  static variable(variableCount: number, index: number): Polynomial {
    return Polynomial.monomial(unitVector(variableCount, index));
  }

  static sum(variableCount: number, summands: readonly Polynomial[]): Polynomial {
    return Polynomial.of(
      variableCount,
      summands.flatMap((summand) => summand.terms()),
    );
  }

  get isDeferred(): boolean {
    return this.sketch !== undefined;
  }

  /** Itself, unless it is deferred. */
  get typical(): Polynomial {
    return this.sketch?.typical ?? this;
  }

  private get byMonomial(): ReadonlyMap<string, Term> {
    if (typeof this.known === 'function') this.known = this.known().byMonomial;
    return this.known;
  }

  get size(): number {
    return this.byMonomial.size;
  }

  terms(): Term[] {
    return [...this.byMonomial.values()];
  }

  /** The terms, greatest first. */
  sortedTerms(order: TermOrder): Term[] {
    return this.terms().sort((a, b) => order(b.exponents, a.exponents));
  }

  support(): Vector[] {
    return this.terms().map((term) => term.exponents);
  }

  coefficient(exponents: Vector): Gaussian {
    return this.byMonomial.get(keyOf(exponents))?.coefficient ?? Gaussian.ZERO;
  }

  isZero(): boolean {
    return !this.sketch && this.size === 0;
  }

  /** The total degree; minus infinity for zero. */
  degree(): number {
    this.#degree ??= this.sketch?.degree ?? largest(this.support().map(total));
    return this.#degree;
  }

  /** The greatest term. The polynomial must not be zero. */
  leadingTerm(order: TermOrder): Term {
    return this.terms().reduce((best, term) => (order(term.exponents, best.exponents) > 0 ? term : best));
  }

  monic(order: TermOrder): Polynomial {
    return this.scale(this.leadingTerm(order).coefficient.inverse());
  }

  /** A map key that is the same for all nonzero multiples. */
  keyUpToFactor(): string {
    return this.monic(grevlex)
      .sortedTerms(grevlex)
      .map((term) => `${term.coefficient} ${term.exponents}`)
      .join(' ');
  }

  equals(other: Polynomial): boolean {
    return this.sub(other).isZero();
  }

  scale(factor: Gaussian): Polynomial {
    return this.mapTerms(({ exponents, coefficient }) => ({
      exponents,
      coefficient: coefficient.mul(factor),
    }));
  }

  mapTerms(change: (term: Term) => Term, variableCount = this.variableCount): Polynomial {
    return Polynomial.of(variableCount, this.terms().map(change));
  }

  /** this + factor * other. */
  add(other: Polynomial, factor = Gaussian.ONE): Polynomial {
    if (factor.isZero()) return this;
    const byMonomial = new Map(this.byMonomial);
    for (const { exponents, coefficient } of other.byMonomial.values()) {
      accumulate(byMonomial, { exponents, coefficient: coefficient.mul(factor) });
    }
    return new Polynomial(this.variableCount, byMonomial);
  }

  sub(other: Polynomial): Polynomial {
    return this.add(other, Gaussian.MINUS_ONE);
  }

  mul(other: Polynomial, budget = new Budget()): Polynomial {
    budget.spend(
      this.size *
        other.size *
        (TERM_WORK + (this.isIntegral() && other.isIntegral() ? 1 : GCD_WORK) * this.words() * other.words()),
    );
    const byMonomial = new Map<string, Term>();
    for (const a of this.byMonomial.values()) {
      for (const b of other.byMonomial.values()) {
        accumulate(byMonomial, {
          exponents: plus(a.exponents, b.exponents),
          coefficient: a.coefficient.mul(b.coefficient),
        });
      }
    }
    return new Polynomial(this.variableCount, byMonomial);
  }

  pow(exponent: number, budget = new Budget()): Polynomial {
    const [term] = this.terms();
    if (this.size === 1 && term.coefficient.equals(Gaussian.ONE))
      return Polynomial.monomial(term.exponents.map((power) => power * exponent));
    let result = Polynomial.constant(this.variableCount);
    for (let step = 0; step < exponent; step++) result = result.mul(this, budget);
    return result;
  }

  /** Text that a problem file reads back, greatest term first. */
  format(names: readonly string[], order: TermOrder = grevlex): string {
    const summands = this.sortedTerms(order).map((term) => formatTerm(term, names));
    return summands.join(' + ').replaceAll('+ -', '- ') || '0';
  }

  private isIntegral(): boolean {
    return this.terms().every((term) => term.coefficient.denominator === 1n);
  }

  /** The length of the longest coefficient in machine words. */
  words(): number {
    return Math.ceil(largest([1, ...this.terms().map((term) => term.coefficient.bits())]) / 64);
  }
}

function accumulate(byMonomial: Map<string, Term>, term: Term): void {
  const key = keyOf(term.exponents);
  const old = byMonomial.get(key);
  const sum = old ? { exponents: old.exponents, coefficient: old.coefficient.add(term.coefficient) } : term;
  if (sum.coefficient.isZero()) byMonomial.delete(key);
  else byMonomial.set(key, sum);
}

function formatTerm({ exponents, coefficient }: Term, names: readonly string[]): string {
  const monomial = exponents
    .flatMap((power, index) => (power === 0 ? [] : power === 1 ? names[index] : `${names[index]}^${power}`))
    .join('*');
  if (monomial === '') return coefficient.toString();
  if (coefficient.equals(Gaussian.ONE)) return monomial;
  return coefficient.equals(Gaussian.MINUS_ONE) ? `-${monomial}` : `${coefficient}*${monomial}`;
}
