import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { splitQuotient } from '../../host/polynomial/integer.ts';
import { Random } from '../../host/random.ts';
import { roughDecimal, splitDecimal } from '../decimal-digits.ts';
import { InputError } from '../errors.ts';
import type { Values } from '../homotopy/parameter.ts';
import type { Limits } from '../limits.ts';
import { Evaluator } from '../problem/evaluate.ts';
import type { Problem } from '../problem/problem.ts';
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
      values[2 * k] = parts[0];
      values[2 * k + 1] = parts[2] ?? 0;
      values[2 * (cells.length + k)] = parts[1];
      values[2 * (cells.length + k) + 1] = parts[3] ?? 0;
    }
    return values;
  }

  /** The real and the imaginary part, to about 15 digits. */
  roughParts(cell: string | number, k: number): number[] {
    const plain = typeof cell === 'number' ? cell : roughDecimal(cell);
    return Number.isNaN(plain) ? this.parts(cell, k).filter((_, at) => at % 2 === 0) : [plain, 0];
  }

  /** The real part and what rounding left of it, then the same for the imaginary part. */
  private parts(cell: string | number, k: number): number[] {
    const exact = this.exact(cell, k);
    const [high, low] = exact.toComplexPair();
    // However small an imaginary part is, the value must not pass for real.
    return [high.re, low.re, high.im || (exact.im === 0n ? 0 : Number.MIN_VALUE), low.im];
  }

  exact(cell: Scalar, k: number): Gaussian {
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
  const quick = power <= 0 && splitDecimal(whole + fraction, -power);
  if (quick) return sign === '-' ? [0 - quick[0], 0 - quick[1]] : quick;
  const digits = BigInt(sign + whole + fraction);
  return power < 0
    ? splitQuotient(digits, 10n ** BigInt(-power))
    : splitQuotient(digits * 10n ** BigInt(power), 1n);
}
