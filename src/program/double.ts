import type { Evaluator } from './evaluator.ts';
import { Interpreter } from './interpreter.ts';
import type { Instance } from './program.ts';

export class DoubleEvaluator implements Evaluator {
  readonly rows: Float64Array;
  private readonly interpreter: Interpreter;

  /** Without `hasRates` they are all zero. */
  constructor(instance: Instance, hasRates = true) {
    this.interpreter = new Interpreter(instance, 'f64', { hasRates });
    this.rows = new Float64Array(2 * instance.program.outputs.length);
  }

  setRates(rates: ArrayLike<number>): void {
    this.interpreter.setRates(rates);
  }

  evaluate(point: Float64Array, time: number): void {
    this.interpreter.run(this.rows, point, time);
  }
}
