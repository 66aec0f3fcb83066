import { Budget, BudgetExceeded } from '../../host/budget.ts';
import {
  constant,
  type Expression,
  expander,
  formalDegrees,
  memoised,
  unknown,
} from '../../host/polynomial/expression.ts';
import { DivisionByZero, type Fraction, FractionField, whole } from '../../host/polynomial/fraction.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Polynomial, type Sketch, TERM_WORK } from '../../host/polynomial/polynomial.ts';
import { sketcher } from '../../host/polynomial/sketch.ts';
import type { Random } from '../../host/random.ts';
import { zeros } from '../../host/vector.ts';
import { InputError, type Place } from '../errors.ts';
import { type Limits, pastLimit } from '../limits.ts';
import { quoted } from '../wording.ts';
import { chainTest } from './chains.ts';
import { Constants, precisionFor, TWIN_BITS } from './constants.ts';
import { isImaginaryUnit, type Problem } from './problem.ts';
import type { Formula, Name } from './syntax.ts';
import { plain, type TypedPolynomial } from './typed.ts';

const RANDOM_SCALE = 10 ** 6;

/** A number, and if it is irrational the same to more bits. */
export type Twins = readonly [Gaussian, Gaussian?];

/** Gives formulas their values, within the limits. They are exact but for irrational constants. */
export class Evaluator {
  /** The largest share of a long decimal that its last digit makes up. */
  coarseness = 0;
  /** If this is set, each long decimal is moved by a unit of its last digit, in the direction that it gives. */
  nudge?: (value: Gaussian) => Gaussian;
  readonly valueOf = memoised<Formula, Fraction>((formula) =>
    this.located(formula.place, () => this.rule(formula)),
  );
  private readonly named = new Map<string, Fraction>();
  private readonly expand: (expression: Expression) => Polynomial;
  private readonly sketchOfChain: (expression: Expression) => Sketch | undefined;
  private readonly field: FractionField;
  private readonly degreeOf = formalDegrees();
  private readonly assigned = new Map<string, Twins>();
  private draws = new Map<Formula & { kind: 'member' }, Gaussian[]>();
  private other?: Evaluator;

  constructor(
    private readonly problem: Problem,
    private readonly random: Random,
    private readonly limits: Limits,
    readonly constants = new Constants(precisionFor(problem.length)),
    /** Any further variables of the problem stand for parameters. */
    private readonly unknownCount = problem.variables.length,
  ) {
    const budget = new Budget(limits.expansion * (TERM_WORK + 1));
    this.expand = expander(problem.variables.length, budget);
    const [isChain, sketchOf] = [chainTest(problem), sketcher(problem.variables.length, budget)];
    this.sketchOfChain = (expression) => (isChain(expression) ? sketchOf(expression) : undefined);
    this.field = new FractionField((expression) => this.expand(this.withinDegree(expression)));
    for (const [index, { text }] of problem.variables.entries()) this.named.set(text, whole(unknown(index)));
  }

  /** The coefficients of each `V[random]`, in order. */
  get drawn(): { space: string; coefficients: Gaussian[] }[] {
    return Array.from(this.draws, ([{ space }, coefficients]) => ({ space: space.text, coefficients }));
  }

  get poles(): TypedPolynomial[] {
    return this.field.poles.map((expression) => ({ expression, polynomial: this.expand(expression) }));
  }

  assign(parameter: string, values: Twins): void {
    this.named.set(parameter, whole(constant(values[0])));
    this.assigned.set(parameter, values);
    if (values[1]) this.constants.notes.isInexact = true;
  }

  /** The formulas times their common denominator. */
  numerators(formulas: readonly Formula[]): TypedPolynomial[] {
    const expressions = this.cleared(formulas);
    const twins = this.constants.notes.isInexact ? this.twin.cleared(formulas) : undefined;
    return expressions.map((expression, index) => {
      const { place } = formulas[index];
      const expanded = (): TypedPolynomial => {
        const own = this.expanded(expression, place);
        const clean = twins ? this.constants.cleaned(own, this.twin.expanded(twins[index], place)) : own;
        return clean === own ? { expression, polynomial: own } : plain(clean);
      };
      const sketch = this.located(place, () => this.sketchOfChain(this.withinDegree(expression)));
      return sketch
        ? { expression, polynomial: Polynomial.deferred(sketch, () => expanded().polynomial) }
        : expanded();
    });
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

  twins(formula: Formula, role: string): Twins {
    const own = this.number(formula, role);
    return this.constants.notes.isInexact ? [own, this.twin.number(formula, role)] : [own];
  }

  /** It takes the same steps with more bits, and so shows which coefficients are zero but for rounding. */
  private get twin(): Evaluator {
    if (this.other) return this.other;
    const { precision, notes, keepsCircle } = this.constants;
    const twin = new Evaluator(
      this.problem,
      this.random,
      this.limits,
      new Constants(precision + TWIN_BITS, notes, keepsCircle),
      this.unknownCount,
    );
    for (const [parameter, [own, longer = own]] of this.assigned) twin.assign(parameter, [longer]);
    [twin.nudge, twin.draws, twin.other, this.other] = [this.nudge, this.draws, this, twin];
    return twin;
  }

  private cleared(formulas: readonly Formula[]): Expression[] {
    return this.field.overCommonDenominator(formulas.map(this.valueOf)).numerators;
  }

  private expanded(expression: Expression, place: Place): Polynomial {
    return this.located(place, () => this.expand(expression));
  }

  private divisor(formula: Formula): Fraction {
    const value = this.valueOf(formula);
    return this.constants.notes.isInexact
      ? { ...value, numerator: this.numerators([formula])[0].expression }
      : value;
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
        return field.inverse(this.divisor(formula.operand));
      case 'power':
        return this.power(formula);
      case 'pi':
        return whole(constant(this.constants.pi()));
      case 'call':
        return whole(
          constant(
            this.constants.call(
              formula.name,
              this.number(formula.operand, `the argument of ${formula.name}`),
              formula.place,
            ),
          ),
        );
      case 'condition':
        throw new InputError('a condition cannot stand here', formula.place);
      case 'member': {
        const basis = this.problem.spaces.get(formula.space.text) ?? [];
        const coefficients =
          formula.coefficients === 'random'
            ? this.draw(formula, basis.length).map((number) => whole(constant(number)))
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

  private power({ base, exponent: formula, place }: Formula & { kind: 'power' }): Fraction {
    const value = formula.kind === 'number' ? formula.value : this.number(formula, 'an exponent');
    if (!value.isInteger()) {
      const role = 'the base of a power whose exponent is not a fixed fraction';
      return whole(constant(this.constants.power(this.number(base, role), value, place)));
    }
    const exponent = Number(value.re);
    if (Math.abs(exponent) > this.limits.degree) {
      throw pastLimit(`the exponent is ${exponent}`, 'degree', this.limits, formula.place);
    }
    return this.field.power(exponent < 0 ? this.divisor(base) : this.valueOf(base), exponent);
  }

  private draw(member: Formula & { kind: 'member' }, count: number): Gaussian[] {
    const part = (): bigint => BigInt(this.random.integer(-RANDOM_SCALE, RANDOM_SCALE));
    const coefficients =
      this.draws.get(member) ?? zeros(count).map(() => Gaussian.of(part(), part(), BigInt(RANDOM_SCALE)));
    this.draws.set(member, coefficients);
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
