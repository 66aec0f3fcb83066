import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { splitQuotient } from '../../host/polynomial/integer.ts';
import { Random } from '../../host/random.ts';
import { roughDecimal } from '../decimal-digits.ts';
import { InputError } from '../errors.ts';
import type { Values } from '../homotopy/parameter.ts';
import type { Limits } from '../limits.ts';
import { Evaluator } from '../problem/evaluate.ts';
import type { Problem } from '../problem/problem.ts';
import { readScalar, type Scalar } from '../read/definition.ts';
import type { SolveResult, Warning } from '../solve/result.ts';
import { counted, quoted } from '../wording.ts';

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

/** Puts the values of rows in the order of the parameters, with those that are the same in all. */
export function* cellsOf(
  rows: Iterable<Row>,
  names: readonly string[],
  fixed: Readonly<Record<string, Scalar>>,
  ignored: ReadonlyMap<string, Warning> = new Map(),
): Generator<Cells> {
  const open = names.filter((name) => !Object.hasOwn(fixed, name));
  const places = names.map((name) => open.indexOf(name));
  const constants = names.map((name, k) => (places[k] < 0 ? String(plainOf(fixed[name])) : ''));
  const merged = (given: ArrayLike<Scalar>, first = 0): (string | number)[] =>
    places.map((place, k) => (place < 0 ? constants[k] : plainOf(given[first + place])));
  for (const row of rows) {
    if (row instanceof Error) yield { error: row.message };
    else if (row instanceof Float64Array && open.length > 0 && row.length % open.length === 0) {
      for (let first = 0; first < row.length; first += open.length)
        yield { cells: merged(row, first), doubles: true };
    } else if (Array.isArray(row) || ArrayBuffer.isView(row)) {
      const list = row as readonly Scalar[];
      yield list.length === open.length
        ? { cells: merged(list) }
        : { error: `this row has ${counted(list.length, 'value')}, not ${open.length}` };
    } else {
      const missing = open.find((name) => !Object.hasOwn(Object(row), name));
      const warnings = [...ignored].flatMap(([name, warning]) =>
        Object.hasOwn(Object(row), name) ? warning : [],
      );
      yield missing === undefined
        ? { cells: merged(open.map((name) => (row as Record<string, Scalar>)[name])), warnings }
        : { error: `there is no value for ${quoted(missing)}` };
    }
  }
}

function plainOf(value: Scalar): string | number {
  if (typeof value === 'string' || Number.isFinite(value)) return value as string | number;
  const isPair = typeof value === 'object' && [value?.re, value?.im].every(Number.isFinite);
  return isPair ? `${value.re} + ${value.im}*i` : typeof value === 'bigint' ? String(value) : '?';
}

/** Turns cells into numbers. */
export class CellReader {
  private readonly numbers: Problem;

  constructor(
    private readonly problem: Problem,
    private readonly limits: Limits,
  ) {
    this.numbers = { ...problem, variables: [], definitions: new Map() };
  }

  /** Text or decimals, so exact. */
  scalars({ cells, doubles }: Readable): Record<string, Scalar> {
    const exact = cells.map((cell) =>
      doubles && typeof cell === 'number' ? String(Gaussian.fromComplex({ re: cell, im: 0 })) : cell,
    );
    return Object.fromEntries(this.problem.parameters.map(({ text }, k) => [text, exact[k]]));
  }

  exactValues(row: Readable): Gaussian[] {
    const scalars = this.scalars(row);
    return this.problem.parameters.map(({ text }, k) => this.exact(scalars[text] as string | number, k));
  }

  values({ cells, doubles }: Readable): Values {
    const values = new Float64Array(4 * cells.length);
    for (const [k, cell] of cells.entries()) {
      const parts =
        doubles && typeof cell === 'number' ? [cell, 0] : (decimalParts(String(cell)) ?? this.parts(cell, k));
      for (const [at, part] of parts.entries())
        values[2 * k + (at >> 1) + (at % 2) * 2 * cells.length] = part;
    }
    return values;
  }

  /** The real and imaginary part of each value, to about 15 digits. Returns whether all are real. */
  roughValues({ cells }: Readable, into: Float64Array, first: number): boolean {
    let isReal = true;
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k];
      const plain = typeof cell === 'number' ? cell : roughDecimal(cell);
      const parts = Number.isNaN(plain) ? this.parts(cell, k) : undefined;
      into[first + 2 * k] = parts ? parts[0] : plain;
      into[first + 2 * k + 1] = parts ? parts[2] : 0;
      isReal &&= !parts?.[2];
    }
    return isReal;
  }

  /** The real part and what rounding left of it, then the same for the imaginary part. */
  private parts(cell: string | number, k: number): number[] {
    const exact = this.exact(cell, k);
    const [high, low] = exact.toComplexPair();
    // However small an imaginary part is, the value must not pass for real.
    return [high.re, low.re, high.im || (exact.im === 0n ? 0 : Number.MIN_VALUE), low.im];
  }

  exact(cell: string | number, k: number): Gaussian {
    const field = `the value of ${this.problem.parameters[k].text}`;
    if (cell === '?') throw new InputError(`${field} is not a finite number`);
    return new Evaluator(this.numbers, new Random(0), this.limits).number(
      readScalar(cell, field, this.limits),
      field,
    );
  }
}

/** Nearly every cell is a plain decimal, and needs no parser. */
function decimalParts(text: string): number[] | undefined {
  const [, sign, whole, fraction, exponent = 0] = DECIMAL.exec(text) ?? [];
  if (!(whole || fraction) || text.length > 60) return undefined;
  const power = Number(exponent) - fraction.length;
  const digits = BigInt(sign + whole + fraction);
  return power < 0
    ? splitQuotient(digits, 10n ** BigInt(-power))
    : splitQuotient(digits * 10n ** BigInt(power), 1n);
}
