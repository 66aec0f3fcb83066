import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { pi, raisedTo } from '../../host/polynomial/elementary.ts';
import { memoised } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { InputError } from '../errors.ts';
import { ELEMENTARY } from './constants.ts';
import { type Definitions, rationalValues } from './formulas.ts';
import { type Formula, partsOf } from './syntax.ts';

interface Step {
  readonly formula: Formula;
  /** The earlier steps that it takes. */
  readonly parts: readonly number[];
  /** The place of a name among the inputs, or -1. */
  readonly input: number;
  /** If it is plain arithmetic on numbers, and the same as a double, which is not a number unless it is real. */
  readonly exact?: Gaussian;
  readonly double: number;
}

/** Covers an operation's rounding, and that of the functions of `Math`. */
const ROUNDING = 2 ** -51;
/** The binary logarithm of the largest argument of a function. */
const LARGEST_SIZE = 64;

/** Formulas of any kind, to be worked out at many points. */
export class NumericFormulas {
  /** For each formula, after `roughly`: its value, and about the most that this is off by. */
  readonly values: Float64Array;
  readonly errors: Float64Array;
  private readonly steps: Step[] = [];
  private readonly results: readonly number[];
  private readonly work: readonly [values: Float64Array, errors: Float64Array];

  constructor(formulas: readonly Formula[], inputs: readonly string[], definitions: Definitions) {
    const rationalIn = rationalValues(definitions);
    const stepFor = memoised<Formula, number>((formula, of) => {
      const definition = formula.kind === 'name' && definitions.get(formula.text);
      if (definition) return of(definition);
      if (formula.kind === 'condition') return of(formula.operand);
      if (formula.kind === 'member')
        throw new InputError('a member of a space cannot stand here; write it out', formula.place);
      const input = formula.kind === 'name' ? inputs.indexOf(formula.text) : -1;
      const exact = formula.kind === 'name' && input < 0 ? Gaussian.I : rationalIn(formula);
      const double = exact?.isReal() ? exact.toComplex().re : Number.NaN;
      return (
        this.steps.push({ formula, parts: exact ? [] : partsOf(formula).map(of), input, exact, double }) - 1
      );
    });
    this.results = formulas.map(stepFor);
    [this.values, this.errors] = [new Float64Array(formulas.length), new Float64Array(formulas.length)];
    this.work = [new Float64Array(this.steps.length), new Float64Array(this.steps.length)];
  }

  /** In real doubles, so whatever is complex on the way is not a number. */
  roughly(inputs: Float64Array, inputErrors: Float64Array): void {
    const [values, errors] = this.work;
    for (let at = 0; at < values.length; at++) {
      const { formula, parts, input, exact, double } = this.steps[at];
      const x = values[parts[0]];
      const dx = errors[parts[0]];
      let value = formula.kind === 'pi' ? Math.PI : input < 0 ? double : inputs[input];
      let error = input < 0 ? 0 : inputErrors[input];
      switch (exact ? 'number' : formula.kind) {
        case 'sum':
          value = 0;
          for (const part of parts) {
            value += values[part];
            error += errors[part] + ROUNDING * Math.abs(value);
          }
          break;
        case 'product':
          value = 1;
          for (const part of parts) {
            error = error * (Math.abs(values[part]) + errors[part]) + Math.abs(value) * errors[part];
            value *= values[part];
          }
          break;
        case 'negative':
          value = -x;
          error = dx;
          break;
        case 'reciprocal':
          value = Math.abs(x) > 2 * dx ? 1 / x : Number.NaN;
          error = 2 * dx * value * value;
          break;
        case 'power': {
          const [y, dy] = [values[parts[1]], errors[parts[1]]];
          value = x ** y;
          error =
            Math.abs((x + dx) ** y - value) +
            Math.abs((x - dx) ** y - value) +
            (x && dy * Math.abs(value * Math.log(Math.abs(x))));
          break;
        }
        case 'call': {
          const { name } = formula as Formula & { kind: 'call' };
          value = Math[name](x);
          error = dx * (name === 'exp' ? 2 * value : name === 'log' ? 2 / x : 1);
        }
      }
      values[at] = value;
      // A product or a power that underflows is no zero.
      errors[at] =
        error +
        ROUNDING * Math.abs(value) +
        (value === 0 && parts.length > 0 && parts.every((part) => values[part]) ? Number.MIN_VALUE : 0);
    }
    for (let k = 0; k < this.results.length; k++) {
      this.values[k] = values[this.results[k]];
      this.errors[k] = errors[this.results[k]];
    }
  }

  /** Undefined for a formula that has no value there. */
  precisely(inputs: readonly BigComplex[], bits: number): (BigComplex | undefined)[] {
    const values: (BigComplex | undefined)[] = [];
    for (const step of this.steps) {
      const parts = step.parts.map((part) => values[part]);
      values.push(
        parts.includes(undefined)
          ? undefined
          : (inputs[step.input] ?? this.precise(step, parts as BigComplex[], bits)),
      );
    }
    return this.results.map((at) => values[at]);
  }

  private precise(
    { formula, exact, parts: places }: Step,
    parts: readonly BigComplex[],
    bits: number,
  ): BigComplex | undefined {
    if (exact) return exact.isZero() ? BigComplex.ZERO : BigComplex.fromGaussian(exact, bits);
    const [x, y] = parts;
    switch (formula.kind) {
      case 'sum':
        return parts.reduce((sum, part) => sum.add(part, bits), BigComplex.ZERO);
      case 'product':
        return parts.reduce((product, part) => product.mul(part, bits), BigComplex.ONE);
      case 'negative':
        return x.neg();
      case 'reciprocal':
        return x.isZero() ? undefined : x.inverse(bits);
      case 'power': {
        if (y.size > LARGEST_SIZE / 2) return undefined;
        if (x.isZero()) return y.isZero() ? BigComplex.ONE : y.re > 0n ? x : undefined;
        const exponent = this.steps[places[1]].exact;
        return exponent?.isInteger() ? x.pow(Number(exponent.re), bits) : raisedTo(x, y, bits);
      }
      case 'call':
        return (formula.name === 'log' ? x.isZero() : x.size > LARGEST_SIZE)
          ? undefined
          : ELEMENTARY[formula.name](x, bits);
      default:
        return pi(bits);
    }
  }
}
