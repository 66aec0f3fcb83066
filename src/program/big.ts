import { BigComplex, logSum, ROUNDING_BITS } from '../../host/polynomial/big-complex.ts';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { range } from '../../host/vector.ts';
import {
  type Datum,
  type Instance,
  type Node,
  Op,
  operandCount,
  rowLength,
  valueNode,
  ZERO,
} from './program.ts';
import { RoughRows } from './rough-rows.ts';

const EXACT = Number.NEGATIVE_INFINITY;

/** Converting an entry from double-double costs about as much as so many steps. */
const STEPS_PER_ENTRY = 20;

/** Those of a program that do not depend on the point, and those that do. */
type Steps = Readonly<Record<'eachTime' | 'eachPoint', Int32Array>>;

/** Runs a program at any precision, from its exact data. Radii are binary logarithms. */
export class BigEvaluator {
  readonly unknownCount: number;
  private readonly forRows: Steps;
  private readonly forValues: Steps;
  private readonly values: BigComplex[];
  private readonly radii: Float64Array;
  private rates: ArrayLike<number | Gaussian> = [];
  /** Of the last evaluation, and so of the data among the values. */
  private bits = 0;
  /** The steps whose values, and those whose radii, are up to date for this time and any point. */
  private time?: BigComplex;
  private evaluated?: Steps;
  private enclosed?: Steps;
  private rough?: RoughRows;

  constructor(private readonly instance: Instance) {
    const { ops, a, b, unknownCount, valueSteps } = instance.program;
    this.unknownCount = unknownCount;
    const moves = new Uint8Array(ops.length);
    for (const [node, op] of ops.entries()) {
      const count = operandCount(op);
      moves[node] =
        count === 0 ? Number(op === Op.Unknown) : moves[a[node]] | moves[count > 1 ? b[node] : a[node]];
    }
    [this.forRows, this.forValues] = [Int32Array.from(ops.keys()), valueSteps].map((steps) => ({
      eachTime: steps.filter((node) => !moves[node]),
      eachPoint: steps.filter((node) => moves[node]),
    }));
    this.values = Array.from(ops, () => BigComplex.ZERO);
    this.radii = new Float64Array(ops.length);
  }

  /** Missing rates are zero. A rate that decays must be a double. */
  setRates(rates: ArrayLike<number | Gaussian>): void {
    this.rates = rates;
    this.bits = 0;
  }

  /** For each equation its derivatives by the unknowns, its value, and its derivative by time. */
  rowsAt(point: readonly BigComplex[], time: BigComplex, bits: number): BigComplex[][] {
    this.run(this.forRows, point, time, bits);
    return this.inRows((node) => this.values[node] ?? BigComplex.ZERO);
  }

  /** The same with derivatives of only about 100 bits. Undefined if those cannot be had, or would save little. */
  roughRowsAt(point: readonly BigComplex[], time: BigComplex, bits: number): BigComplex[][] | undefined {
    const { instance, rates, forRows, forValues } = this;
    const saving = forRows.eachPoint.length - forValues.eachPoint.length;
    if (saving < STEPS_PER_ENTRY * instance.program.outputs.length || typeof rates[0] === 'object')
      return undefined;
    this.rough ??= new RoughRows(instance);
    const rows = this.rough.at(point, time, rates as ArrayLike<number>);
    return (
      rows && this.valuesAt(point, bits, time).map((value, row) => rows[row].with(this.unknownCount, value))
    );
  }

  valuesAt(point: readonly BigComplex[], bits: number, time = BigComplex.ZERO): BigComplex[] {
    const { program } = this.instance;
    this.run(this.forValues, point, time, bits);
    return range(program.equationCount).map((row) => this.values[valueNode(program, row)] ?? BigComplex.ZERO);
  }

  /**
   * After either evaluation: how far each equation's exact value, anywhere in these discs about the point, can be from
   * the computed one. This is ball arithmetic, and rigorous.
   */
  valueRadii(discs: readonly number[] = []): number[] {
    const { program } = this.instance;
    this.enclose(this.forValues, discs);
    return range(program.equationCount).map((row) => this.radii[valueNode(program, row)] ?? EXACT);
  }

  /** The same for all that `rowsAt` gave. */
  rowRadii(discs: readonly number[]): number[][] {
    this.enclose(this.forRows, discs);
    return this.inRows((node) => (node === ZERO ? EXACT : this.radii[node]));
  }

  private inRows<T>(entryFor: (node: Node) => T): T[][] {
    const { program } = this.instance;
    const width = rowLength(program);
    const rows: T[][] = [];
    for (let cell = 0; cell < program.outputs.length; cell++) {
      if (cell % width === 0) rows.push([]);
      rows[rows.length - 1].push(entryFor(program.outputs[cell]));
    }
    return rows;
  }

  private run(steps: Steps, point: readonly BigComplex[], time: BigComplex, bits: number): void {
    if (bits !== this.bits) this.load(bits);
    if (time !== this.time) [this.time, this.evaluated, this.enclosed] = [time, undefined, undefined];
    if (steps !== this.evaluated) this.carryOut(steps.eachTime, point, time);
    this.evaluated = steps;
    this.carryOut(steps.eachPoint, point, time);
  }

  private carryOut(steps: Int32Array, point: readonly BigComplex[], time: BigComplex): void {
    const { values, bits } = this;
    const { ops, a, b } = this.instance.program;
    for (let step = 0; step < steps.length; step++) {
      const node = steps[step];
      const op = ops[node];
      if (op === Op.Mul) values[node] = values[a[node]].mul(values[b[node]], bits);
      else if (op === Op.Add) values[node] = values[a[node]].add(values[b[node]], bits);
      else if (op === Op.Sub) values[node] = values[a[node]].sub(values[b[node]], bits);
      else if (op === Op.Neg) values[node] = values[a[node]].neg();
      else if (op === Op.Unknown) values[node] = point[a[node]];
      else if (op === Op.Time) values[node] = time;
      // Coefficients that decay are random, so it does no harm to round them.
      else if (op === Op.Decay) {
        const rate = this.rates[a[node]] as number | undefined;
        values[node] = rate ? BigComplex.fromDoubles(Math.exp(-rate * time.toDoubles()[0])) : BigComplex.ONE;
      }
    }
  }

  private load(bits: number): void {
    const { program, exact } = this.instance;
    const rounded = (datum: Datum | number): BigComplex => {
      if (typeof datum === 'number') return BigComplex.fromDoubles(datum);
      // Data that another thread has sent have no class.
      return 'denominator' in datum
        ? BigComplex.fromGaussian(datum, bits)
        : BigComplex.fromDoubles(datum.re, datum.im);
    };
    for (const [node, op] of program.ops.entries()) {
      if (op === Op.One) this.values[node] = BigComplex.ONE;
      else if (op === Op.Shared) this.values[node] = rounded(exact[program.a[node]]);
      else if (op === Op.Rate) this.values[node] = rounded(this.rates[program.a[node]] ?? 0);
    }
    [this.bits, this.time] = [bits, undefined];
  }

  private enclose(steps: Steps, discs: readonly number[]): void {
    if (steps !== this.enclosed) this.bound(steps.eachTime, discs);
    this.enclosed = steps;
    this.bound(steps.eachPoint, discs);
  }

  private bound(steps: Int32Array, discs: readonly number[]): void {
    const { values, radii } = this;
    const { ops, a, b } = this.instance.program;
    const rounding = ROUNDING_BITS - this.bits;
    for (let step = 0; step < steps.length; step++) {
      const node = steps[step];
      const op = ops[node];
      const x = a[node];
      const y = b[node];
      if (op === Op.Mul) {
        const inherited = logSum(values[x].size + radii[y], logSum(values[y].size, radii[y]) + radii[x]);
        radii[node] = logSum(inherited, values[node].size + rounding);
      } else if (op === Op.Add || op === Op.Sub)
        radii[node] = logSum(logSum(radii[x], radii[y]), Math.max(values[x].size, values[y].size) + rounding);
      else if (op === Op.Neg) radii[node] = radii[x];
      else if (op === Op.Unknown) radii[node] = discs[x] ?? EXACT;
      else radii[node] = op === Op.Shared || op === Op.Rate ? values[node].size + rounding : EXACT;
    }
  }
}
