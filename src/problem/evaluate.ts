import { Budget, BudgetExceeded } from '../../host/budget.ts';
import {
  constant,
  type Expression,
  expander,
  expressionOf,
  formalDegrees,
  memoised,
  unknown,
} from '../../host/polynomial/expression.ts';
import { DivisionByZero, type Fraction, FractionField, whole } from '../../host/polynomial/fraction.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { type Polynomial, TERM_WORK } from '../../host/polynomial/polynomial.ts';
import type { Random } from '../../host/random.ts';
import { zeros } from '../../host/vector.ts';
import { InputError, type Place } from '../errors.ts';
import { type Limits, pastLimit } from '../limits.ts';
import { quoted } from '../wording.ts';
import { isImaginaryUnit, type Problem } from './problem.ts';
import type { Formula, Name } from './syntax.ts';

/** One polynomial in the form it was typed in and multiplied out. */
export interface TypedPolynomial {
  readonly expression: Expression;
  readonly polynomial: Polynomial;
}

/** A polynomial that was never typed. */
export function plain(polynomial: Polynomial): TypedPolynomial {
  return { polynomial, expression: expressionOf(polynomial) };
}

const RANDOM_SCALE = 10 ** 6;

/** Gives formulas their exact values, within the limits. */
export class Evaluator {
  /** The coefficients of each `V[random]`, in order. */
  readonly drawn: { space: string; coefficients: Gaussian[] }[] = [];
  /** The largest share of a long decimal that its last digit makes up. */
  coarseness = 0;
  /** If this is set, each long decimal is moved by a unit of its last digit, in the direction that it gives. */
  nudge?: (value: Gaussian) => Gaussian;
  readonly valueOf = memoised<Formula, Fraction>((formula) =>
    this.located(formula.place, () => this.rule(formula)),
  );
  private readonly named = new Map<string, Fraction>();
  private readonly expand: (expression: Expression) => Polynomial;
  private readonly field: FractionField;
  private readonly degreeOf = formalDegrees();

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
    private readonly limits: Limits,
    /** Any further variables of the problem stand for parameters. */
    private readonly unknownCount = problem.variables.length,
  ) {
    this.expand = expander(problem.variables.length, new Budget(limits.expansion * (TERM_WORK + 1)));
    this.field = new FractionField((expression) => this.expand(this.withinDegree(expression)));
    for (const [index, { text }] of problem.variables.entries()) this.named.set(text, whole(unknown(index)));
  }

  get poles(): TypedPolynomial[] {
    return this.field.poles.map((expression) => ({ expression, polynomial: this.expand(expression) }));
  }

  assign(parameter: string, value: Gaussian): void {
    this.named.set(parameter, whole(constant(value)));
  }

  /** The formulas times their common denominator. */
  numerators(formulas: readonly Formula[]): TypedPolynomial[] {
    const { numerators } = this.field.overCommonDenominator(formulas.map(this.valueOf));
    return numerators.map((expression, index) =>
      this.located(formulas[index].place, () => ({
        expression,
        polynomial: this.expand(this.withinDegree(expression)),
      })),
    );
  }

  /** What `numerators` multiplies by. */
  denominator(formulas: readonly Formula[]): Polynomial {
    return this.expand(
      this.field.overCommonDenominator([whole(constant(Gaussian.ONE)), ...formulas.map(this.valueOf)])
        .numerators[0],
    );
  }

  /** The value of a formula that may hold no unknown. */
  number(formula: Formula, role: string): Gaussian {
    const [{ polynomial }] = this.numerators([formula]);
    if (polynomial.degree() > 0 || this.valueOf(formula).denominator.size > 0) {
      throw new InputError(`${role} cannot depend on an unknown`, formula.place);
    }
    return polynomial.coefficient(zeros(polynomial.variableCount));
  }

  private rule(formula: Formula): Fraction {
    const { field, valueOf: value } = this;
    switch (formula.kind) {
      case 'number':
        return whole(constant(this.literal(formula)));
      case 'name':
        return this.lookUp(formula);
      case 'sum':
        return field.sum(formula.operands.map(value));
      case 'product':
        return field.product(formula.operands.map(value));
      case 'negative':
        return field.product([whole(constant(Gaussian.MINUS_ONE)), value(formula.operand)]);
      case 'reciprocal':
        return field.inverse(value(formula.operand));
      case 'power':
        return field.power(value(formula.base), this.exponent(formula.exponent));
      case 'member': {
        const basis = this.problem.spaces.get(formula.space.text) ?? [];
        const coefficients =
          formula.coefficients === 'random'
            ? this.draw(formula.space.text, basis.length).map((number) => whole(constant(number)))
            : formula.coefficients.map((coefficient) => this.coefficient(coefficient));
        return field.sum(basis.map((element, k) => field.product([coefficients[k], value(element)])));
      }
    }
  }

  private literal({ value, lastDigit }: Formula & { kind: 'number' }): Gaussian {
    if (!lastDigit) return value;
    this.coarseness = Math.max(this.coarseness, 2 ** (lastDigit.log2() - value.log2()));
    return this.nudge ? value.add(lastDigit.mul(this.nudge(value))) : value;
  }

  private coefficient(formula: Formula): Fraction {
    if (this.unknownCount === this.problem.variables.length)
      return whole(constant(this.number(formula, 'a coefficient')));
    const support = [this.numerators([formula])[0].polynomial, this.denominator([formula])].flatMap((part) =>
      part.support(),
    );
    if (support.every((powers) => powers.slice(0, this.unknownCount).every((power) => power === 0)))
      return this.valueOf(formula);
    throw new InputError('a coefficient cannot depend on an unknown', formula.place);
  }

  private lookUp({ text, place }: Name): Fraction {
    const definition = this.problem.definitions.get(text);
    const value = definition ? this.valueOf(definition) : this.named.get(text);
    if (value) return value;
    if (isImaginaryUnit(text)) return whole(constant(Gaussian.I));
    throw new InputError(`${quoted(text)} is not a number`, place);
  }

  private exponent(formula: Formula): number {
    const value = formula.kind === 'number' ? formula.value : this.number(formula, 'an exponent');
    if (!value.isInteger()) throw new InputError('an exponent must be a whole number', formula.place);
    const exponent = Number(value.re);
    if (Math.abs(exponent) > this.limits.degree) {
      throw pastLimit(`the exponent is ${exponent}`, 'degree', this.limits, formula.place);
    }
    return exponent;
  }

  private draw(space: string, count: number): Gaussian[] {
    const part = (): bigint => BigInt(this.random.integer(-RANDOM_SCALE, RANDOM_SCALE));
    const coefficients = zeros(count).map(() => Gaussian.of(part(), part(), BigInt(RANDOM_SCALE)));
    this.drawn.push({ space, coefficients });
    return coefficients;
  }

  private withinDegree(expression: Expression): Expression {
    if (this.degreeOf(expression) > this.limits.degree)
      throw new DegreeExceeded(String(this.degreeOf(expression)));
    return expression;
  }

  /** The algebra knows no places, so its complaints get theirs here. */
  private located<T>(place: Place, compute: () => T): T {
    try {
      return compute();
    } catch (error) {
      if (error instanceof DivisionByZero) throw new InputError('division by zero', place);
      if (error instanceof DegreeExceeded)
        throw pastLimit(`the degree is ${error.message}`, 'degree', this.limits, place);
      if (!(error instanceof BudgetExceeded)) throw error;
      throw pastLimit(
        'multiplying this out takes too many products of terms',
        'expansion',
        this.limits,
        place,
      );
    }
  }
}

class DegreeExceeded extends Error {}
