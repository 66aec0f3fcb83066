import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { Interpreter } from './interpreter.ts';
import { type Instance, rowLength } from './program.ts';

/** Binary logarithms. Beyond these, products of coordinates and of the time may leave the range of doubles. */
const [WIDEST_COORDINATE, WIDEST_TIME] = [40, 200];
/** Enough to hold the sum of two doubles to its accuracy. */
const BITS = 128;

/** The rows of a program at a long point, to the 100 bits or so of double-double, which is some fifty times as fast. */
export class RoughRows {
  private readonly interpreter: Interpreter;
  private readonly width: number;
  private readonly highs: Float64Array;
  private readonly lows: Float64Array;

  constructor(instance: Instance) {
    this.interpreter = new Interpreter(instance, 'dd', { hasRates: true });
    this.width = rowLength(instance.program);
    this.highs = new Float64Array(2 * instance.program.outputs.length);
    this.lows = this.highs.slice();
  }

  /** Undefined if doubles cannot hold the time or the range of the numbers. */
  at(point: readonly BigComplex[], time: BigComplex, rates: ArrayLike<number>): BigComplex[][] | undefined {
    const { interpreter, width, highs, lows } = this;
    const isInRange = point.every((entry) => entry.isZero() || Math.abs(entry.size) <= WIDEST_COORDINATE);
    if (!isInRange || Math.abs(time.size) > WIDEST_TIME || !restOf(time).isZero()) return undefined;
    const [high, low] = [point, point.map(restOf)].map((entries) =>
      Float64Array.from(entries.flatMap((entry) => entry.toDoubles())),
    );
    interpreter.setRates(rates);
    interpreter.run(highs, high, time.toDoubles()[0], low);
    interpreter.readLows(lows);
    if (!highs.every(Number.isFinite) || !lows.every(Number.isFinite)) return undefined;
    const entryAt = (at: number): BigComplex =>
      BigComplex.fromDoubles(highs[at], highs[at + 1]).add(
        BigComplex.fromDoubles(lows[at], lows[at + 1]),
        BITS,
      );
    return Array.from({ length: highs.length / (2 * width) }, (_, row) =>
      Array.from({ length: width }, (_, column) => entryAt(2 * (row * width + column))),
    );
  }
}

function restOf(entry: BigComplex): BigComplex {
  return entry.sub(BigComplex.fromDoubles(...entry.toDoubles()), 2 * BITS);
}
