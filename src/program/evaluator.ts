/** Runs a program on the CPU. Complex vectors are held as real and imaginary parts in turn. */
export interface Evaluator {
  /** The program's outputs after `evaluate`, rounded to doubles. */
  readonly rows: Float64Array;
  /** Missing rates are zero. */
  setRates(rates: ArrayLike<number>): void;
  evaluate(point: Float64Array, time: number): void;
}
