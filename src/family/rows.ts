import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { decimalOf } from '../../host/polynomial/decimal.ts';
import { rounded } from '../../host/polynomial/elementary.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { splitQuotient } from '../../host/polynomial/integer.ts';
import { Random } from '../../host/random.ts';
import { roughDecimal, splitDecimal } from '../decimal-digits.ts';
import { InputError } from '../errors.ts';
import type { Values } from '../homotopy/parameter.ts';
import type { Limits } from '../limits.ts';
import { Constants, precisionFor, typedLength } from '../problem/constants.ts';
import { Evaluator } from '../problem/evaluate.ts';
import { rationalValues } from '../problem/formulas.ts';
import { NumericFormulas } from '../problem/numeric.ts';
import type { Problem } from '../problem/problem.ts';
import type { Formula, Name } from '../problem/syntax.ts';
import { readScalar, type Scalar } from '../read/definition.ts';
import type { SolveResult, Warning } from '../solve/result.ts';

/**
 * Values by name, or in the order of the parameters. A `Float64Array` holds one or more whole rows of real numbers, each
 * taken as the double it is. An `Error` stands for a row that could not be read.
 */
export type Row = Readonly<Record<string, Scalar>> | readonly Scalar[] | Float64Array | Error;

export type Answer = Pick<SolveResult, 'variables' | 'paths' | 'complete' | 'warnings' | 'solutions'>;

/** `row` counts from 1. */
export type RowResult = { readonly row: number } & (Answer | { readonly error: string });

/** One row as plain data, which can be sent to another machine. With `doubles` the numbers are not decimals. */
export type Cells = Readable | { readonly error: string };

export interface Readable {
  readonly cells: readonly (string | number)[];
  readonly doubles?: boolean;
  /** About how the row was given. */
  readonly warnings?: readonly Warning[];
}

const DECIMAL = /^([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d{1,2}))?$/i;

/** The cell of a parameter that has its default, where that is no fraction. */
export const DEFAULT = 'default';
/** Derived values are worked out to so many bits for double-double. */
const DERIVED_BITS = 160;
/** The binary logarithm of the largest that doubles hold, and the error that a device's answer would not show. */
const [LARGEST_DERIVED, ROUGH_SHARE] = [1_000, 1e-13];
/** A cell has about so many, whatever the problem's own numbers. */
const DOUBLE_BITS = 64;

/** Turns cells into numbers: one for each parameter, and then one for each derived parameter. */
export class CellReader {
  /** The cell that stands for each default. */
  readonly defaults: Readonly<Record<string, string>>;
  private readonly numbers: Problem;
  private readonly derived: NumericFormulas;
  private readonly inputs: Float64Array;
  private readonly errors: Float64Array;

  /** `meanings` are those of the derived parameters. */
  constructor(
    private readonly problem: Problem,
    private readonly limits: Limits,
    private readonly digits?: number,
    private readonly meanings: readonly Formula[] = [],
  ) {
    this.numbers = { ...problem, variables: [], definitions: new Map() };
    this.derived = new NumericFormulas(
      meanings,
      problem.parameters.map(({ text }) => text),
      problem.definitions,
    );
    [this.inputs, this.errors] = [0, 1].map(() => new Float64Array(problem.parameters.length));
    const rationalIn = rationalValues(problem.definitions);
    this.defaults = Object.fromEntries(
      Array.from(problem.defaults, ([name, formula]) => [name, cellFor(rationalIn(formula))]),
    );
  }

  /** Of the values of a row. */
  get count(): number {
    return this.problem.parameters.length + this.meanings.length;
  }

  /** Text or decimals, so exact. */
  scalars({ cells, doubles }: Readable): Record<string, Scalar> {
    const exact = cells.map((cell) =>
      doubles && typeof cell === 'number' ? String(Gaussian.fromComplex({ re: cell, im: 0 })) : cell,
    );
    return Object.fromEntries(
      this.problem.parameters.flatMap(({ text }, k) =>
        this.isDefault(exact[k], text) ? [] : [[text, exact[k]]],
      ),
    );
  }

  exactValues(row: Readable): Gaussian[] {
    const scalars = this.scalars(row);
    const given = this.problem.parameters.map(({ text }) =>
      this.exact(Object.hasOwn(scalars, text) ? scalars[text] : DEFAULT, text),
    );
    return [...given, ...this.valuesAt(this.meanings, this.problem.parameters, given)];
  }

  /** Of formulas in these names. */
  valuesAt(formulas: readonly Formula[], names: readonly Name[], values: readonly Gaussian[]): Gaussian[] {
    if (formulas.length === 0) return [];
    const evaluator = this.evaluatorFor({ ...this.problem, variables: [] }, 0);
    for (const [k, { text }] of names.entries()) evaluator.assign(text, [values[k]]);
    return formulas.map((formula) => evaluator.number(formula, 'a value'));
  }

  values({ cells, doubles }: Readable): Values {
    const { count } = this;
    const values = new Float64Array(4 * count);
    const set = (k: number, parts: readonly number[]): void => {
      values[2 * k] = parts[0];
      values[2 * k + 1] = parts[2] ?? 0;
      values[2 * (count + k)] = parts[1];
      values[2 * (count + k) + 1] = parts[3] ?? 0;
    };
    for (const [k, cell] of cells.entries())
      set(
        k,
        doubles && typeof cell === 'number' ? [cell, 0] : (decimalParts(String(cell)) ?? this.parts(cell, k)),
      );
    if (this.meanings.length === 0) return values;
    const at = (k: number): BigComplex => BigComplex.fromDoubles(values[2 * k], values[2 * k + 1]);
    const inputs = values.every(Number.isFinite)
      ? cells.map((_, k) => at(k).add(at(count + k), DERIVED_BITS))
      : undefined;
    const derived = inputs && this.derived.precisely(inputs, DERIVED_BITS);
    // Where one has no value, the exact evaluation tells why.
    const exact = derived?.every((value) => value && value.size < LARGEST_DERIVED)
      ? derived.map((value) => rounded(value as BigComplex, DERIVED_BITS))
      : this.exactValues({ cells, doubles }).slice(cells.length);
    for (const [k, value] of exact.entries()) set(cells.length + k, partsOf(value));
    return values;
  }

  /** Sets the derived values of the row that begins at `first`, as real and imaginary parts. One that is in doubt is not a number. */
  deriveRoughly(values: Float64Array, first: number): void {
    const { derived, inputs, errors } = this;
    if (this.meanings.length === 0) return;
    for (let k = 0; k < inputs.length; k++) {
      inputs[k] = values[first + 2 * k + 1] === 0 ? values[first + 2 * k] : Number.NaN;
      errors[k] = Number.EPSILON * Math.abs(inputs[k]);
    }
    derived.roughly(inputs, errors);
    for (const [k, value] of derived.values.entries())
      values[first + 2 * (inputs.length + k)] =
        derived.errors[k] <= ROUGH_SHARE * Math.max(1, Math.abs(value)) ? value : Number.NaN;
  }

  /** The real and the imaginary part, to about 15 digits. */
  roughParts(cell: string | number, k: number): number[] {
    const plain = typeof cell === 'number' ? cell : roughDecimal(cell);
    return Number.isNaN(plain) ? this.parts(cell, k).filter((_, at) => at % 2 === 0) : [plain, 0];
  }

  /** The real part and what rounding left of it, then the same for the imaginary part. */
  private parts(cell: string | number, k: number): number[] {
    return partsOf(this.exact(cell, this.problem.parameters[k].text));
  }

  exact(cell: Scalar, name: string): Gaussian {
    const field = `the value of ${name}`;
    if (cell === '?') throw new InputError(`${field} is not a finite number`);
    if (this.isDefault(cell, name))
      return this.valuesAt([this.problem.defaults.get(name) as Formula], [], [])[0];
    const formula = readScalar(cell, field, this.limits);
    return this.evaluatorFor(this.numbers, typedLength([formula])).number(formula, field);
  }

  private isDefault(cell: Scalar, name: string): boolean {
    return cell === DEFAULT && this.problem.defaults.has(name);
  }

  private evaluatorFor(problem: Problem, length: number): Evaluator {
    const constants = new Constants(precisionFor(Math.max(problem.length, length, DOUBLE_BITS), this.digits));
    return new Evaluator(problem, new Random(0), this.limits, constants);
  }
}

function partsOf(exact: Gaussian): number[] {
  const [high, low] = exact.toComplexPair();
  // However small an imaginary part is, the value must not pass for real.
  return [high.re, low.re, high.im || (exact.im === 0n ? 0 : Number.MIN_VALUE), low.im];
}

function cellFor(value: Gaussian | undefined): string {
  if (!value) return DEFAULT;
  const decimal = decimalOf(value.re, value.denominator, 30);
  return Gaussian.fromDecimal(decimal).equals(value) ? decimal : String(value);
}

/** Nearly every cell is a plain decimal, and needs no parser. */
function decimalParts(text: string): number[] | undefined {
  const [, sign, whole, fraction, exponent = 0] = DECIMAL.exec(text) ?? [];
  if (!(whole || fraction) || text.length > 60) return undefined;
  const power = Number(exponent) - fraction.length;
  const quick = power <= 0 && splitDecimal(whole + fraction, -power);
  if (quick) return sign === '-' ? [0 - quick[0], 0 - quick[1]] : quick;
  const digits = BigInt(sign + whole + fraction);
  return power < 0
    ? splitQuotient(digits, 10n ** BigInt(-power))
    : splitQuotient(digits * 10n ** BigInt(power), 1n);
}
