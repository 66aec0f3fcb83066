import { DoubleEvaluator } from './double.ts';
import type { Evaluator } from './evaluator.ts';
import { Interpreter } from './interpreter.ts';
import type { Instance } from './program.ts';

/** Runs a program in about 32 digits. */
export class DoubleDoubleEvaluator implements Evaluator {
  readonly rows: Float64Array;
  /** Each is made when it is first needed. */
  private forRows?: Interpreter;
  private forValues?: Interpreter;
  private rates: ArrayLike<number> = [];

  /** Without `hasRates` they are all zero. */
  constructor(
    private readonly instance: Instance,
    private readonly hasRates = true,
  ) {
    this.rows = new Float64Array(2 * instance.program.outputs.length);
  }

  setRates(rates: ArrayLike<number>): void {
    this.rates = rates;
  }

  /** `low` is what rounding left of the point. */
  evaluate(point: Float64Array, time: number, low?: Float64Array): void {
    this.forRows ??= new Interpreter(this.instance, 'dd', { hasRates: this.hasRates });
    this.forRows.setRates(this.rates);
    this.forRows.run(this.rows, point, time, low);
  }

  /** The values, without derivatives. */
  valuesAt(point: Float64Array, low: Float64Array | undefined, values: Float64Array, time = 0): void {
    this.forValues ??= new Interpreter(this.instance, 'dd', { hasRates: this.hasRates, valuesOnly: true });
    this.forValues.setRates(this.rates);
    this.forValues.run(values, point, time, low);
  }
}

/** Values in double-double and derivatives in doubles. That takes a third of the time, and does unless derivatives cancel. */
export class MixedEvaluator implements Evaluator {
  readonly rows: Float64Array;
  private readonly double: DoubleEvaluator;
  private readonly extended: DoubleDoubleEvaluator;
  private readonly values: Float64Array;

  constructor(instance: Instance, hasRates = true) {
    this.double = new DoubleEvaluator(instance, hasRates);
    this.extended = new DoubleDoubleEvaluator(instance, hasRates);
    this.rows = this.double.rows;
    this.values = new Float64Array(2 * instance.program.equationCount);
  }

  setRates(rates: ArrayLike<number>): void {
    this.double.setRates(rates);
    this.extended.setRates(rates);
  }

  evaluate(point: Float64Array, time: number): void {
    const { rows, values } = this;
    this.double.evaluate(point, time);
    this.extended.valuesAt(point, undefined, values, time);
    for (let part = 0; part < values.length; part++)
      rows[(part >> 1) * (point.length + 4) + point.length + (part & 1)] = values[part];
  }
}

/** Adds `change` to the number that `high` and `low` hold at an index. */
export function addExtended(high: Float64Array, low: Float64Array, index: number, change: number): void {
  const sum = high[index] + change;
  const rest = sumError(high[index], change, sum) + low[index];
  high[index] = sum + rest;
  low[index] = sumError(sum, rest, high[index]);
}

function sumError(x: number, y: number, sum: number): number {
  const part = sum - x;
  return x - (sum - part) + (y - part);
}
