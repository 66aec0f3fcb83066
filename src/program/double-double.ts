import type { Evaluator } from './evaluator.ts';
import {
  type Instance,
  type Node,
  Op,
  operandCount,
  type Program,
  realNodes,
  SLOT_SIZE,
  valueNode,
} from './program.ts';
import { Action, doubleDoubleModule, NUMBER_BYTES } from './wasm/double-double.ts';
import { instantiate, type Routine } from './wasm/instance.ts';

let module: WebAssembly.Module | undefined;

/** Runs a program in about 32 digits. */
export class DoubleDoubleEvaluator implements Evaluator {
  readonly rows: Float64Array;
  private readonly program: Program;
  private readonly run: Routine;
  /** Zero, and then the result of each instruction, laid out like slots of shared data. */
  private readonly numbers: Float64Array;
  /** Where the instructions for everything begin, where those for the values begin, and where they end. */
  private readonly bounds: number[];
  private readonly inputs: Node[];
  private readonly exact: Float64Array;
  private rates: ArrayLike<number> = [];

  constructor({ program, data }: Instance) {
    const { ops, a, outputs, unknownCount, valueSteps } = program;
    const [all, values] = [[...ops.keys()], [...valueSteps]].map((steps) => instructionsFor(program, steps));
    const first = NUMBER_BYTES * (ops.length + 1);
    const bounds = [first, first + 4 * all.length, first + 4 * (all.length + values.length)];
    module ??= doubleDoubleModule();
    const { routines, doubles } = instantiate(module, bounds[2]);
    const placed = (address: number): number => doubles.byteOffset + address;
    this.run = routines.run;
    this.bounds = bounds.map(placed);
    new Int32Array(doubles.buffer, this.bounds[0]).set(
      all.concat(values).map((word, at) => (at % 4 === 0 ? word : placed(word))),
    );
    this.numbers = doubles;
    this.program = program;
    this.rows = new Float64Array(2 * outputs.length);
    this.exact = new Float64Array(2 * unknownCount);
    this.inputs = [...ops.keys()].filter((node) => operandCount(ops[node]) === 0 && ops[node] !== Op.Shared);
    for (const [node, op] of ops.entries()) {
      if (op === Op.Shared)
        this.numbers.set(data.subarray(SLOT_SIZE * a[node], SLOT_SIZE * (a[node] + 1)), placeOf(node));
    }
  }

  setRates(rates: ArrayLike<number>): void {
    this.rates = rates;
  }

  /** `low` is what rounding left of the point. */
  evaluate(point: Float64Array, time: number, low = this.exact): void {
    const { numbers, rows } = this;
    const { outputs } = this.program;
    this.load(point, low, time);
    this.run(this.bounds[0], this.bounds[1]);
    for (let cell = 0; cell < outputs.length; cell++) {
      rows[2 * cell] = numbers[placeOf(outputs[cell])];
      rows[2 * cell + 1] = numbers[placeOf(outputs[cell]) + 1];
    }
  }

  /** The values at time zero, without derivatives. */
  valuesAt(point: Float64Array, low: Float64Array, values: Float64Array): void {
    this.load(point, low, 0);
    this.run(this.bounds[1], this.bounds[2]);
    for (let equation = 0; equation < this.program.equationCount; equation++) {
      const at = placeOf(valueNode(this.program, equation));
      values[2 * equation] = this.numbers[at];
      values[2 * equation + 1] = this.numbers[at + 1];
    }
  }

  private load(point: Float64Array, low: Float64Array, time: number): void {
    const { numbers, inputs } = this;
    const { ops, a } = this.program;
    for (let input = 0; input < inputs.length; input++) {
      const op = ops[inputs[input]];
      const index = a[inputs[input]];
      const to = placeOf(inputs[input]);
      if (op === Op.Unknown) {
        numbers[to] = point[2 * index];
        numbers[to + 1] = point[2 * index + 1];
        numbers[to + 2] = low[2 * index];
        numbers[to + 3] = low[2 * index + 1];
      } else if (op === Op.Time) {
        numbers[to] = time;
      } else {
        const rate = index < this.rates.length ? this.rates[index] : 0;
        numbers[to] = op === Op.Rate ? rate : op === Op.One || rate === 0 ? 1 : Math.exp(-rate * time);
      }
    }
  }
}

function placeOf(node: Node): number {
  return SLOT_SIZE * (node + 1);
}

function instructionsFor(program: Program, steps: readonly Node[]): number[] {
  const { ops, a, b } = program;
  const real = realNodes(program);
  const instructions: number[] = [];
  for (const node of steps) {
    const op = ops[node];
    const [to, x, y] = [8 * placeOf(node), 8 * placeOf(a[node]), 8 * placeOf(b[node])];
    if (op === Op.Neg) instructions.push(Action.Subtract, to, 0, x);
    else if (op === Op.Add || op === Op.Sub)
      instructions.push(op === Op.Add ? Action.Add : Action.Subtract, to, x, y);
    else if (op === Op.Mul && real[a[node]]) instructions.push(Action.MultiplyByReal, to, y, x);
    else if (op === Op.Mul)
      instructions.push(real[b[node]] ? Action.MultiplyByReal : Action.Multiply, to, x, y);
  }
  return instructions;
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
