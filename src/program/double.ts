// A program as WebAssembly, with one complex number to a SIMD vector.

import type { Evaluator } from './evaluator.ts';
import {
  type Instance,
  type Node,
  Op,
  operandCount,
  type Program,
  realNodes,
  SLOT_SIZE,
  ZERO,
} from './program.ts';
import { type Code, compileModule, type Local, ORIGIN, Procedure, Type } from './wasm/encoding.ts';
import { instantiate } from './wasm/instance.ts';
import { call, complexProduct, pair, realParts } from './wasm/instructions.ts';

/** Instructions in one procedure. The optimiser's time grows faster than their number. */
const CHUNK = 400;
const CELL_BYTES = 16;

/** Where each part of memory begins, in complex numbers. The outputs come first. */
type Layout = Readonly<
  Record<'unknowns' | 'time' | 'one' | 'shared' | 'rates' | 'decays' | 'spilled', number>
>;

const modules = new WeakMap<Program, WebAssembly.Module>();

export class DoubleEvaluator implements Evaluator {
  readonly rows: Float64Array;
  private readonly memory: Float64Array;
  private readonly layout: Layout;
  private readonly run: () => void;
  private readonly rates: Float64Array;
  private readonly hasDecays: boolean;
  private given?: ArrayLike<number>;

  constructor({ program, data }: Instance) {
    this.layout = layoutOf(program);
    const module = modules.get(program) ?? emit(program, this.layout);
    modules.set(program, module);
    const { routines, doubles } = instantiate(
      module,
      CELL_BYTES * (this.layout.spilled + program.ops.length),
    );
    this.run = routines.run;
    this.memory = doubles;
    this.rows = this.memory.subarray(0, 2 * program.outputs.length);
    this.hasDecays = program.ops.includes(Op.Decay);
    this.rates = new Float64Array(program.rateCount);
    this.memory[2 * this.layout.one] = 1;
    this.setRates([]);
    for (let slot = 0; slot < program.sharedCount; slot++) {
      this.memory.set(data.subarray(SLOT_SIZE * slot, SLOT_SIZE * slot + 2), 2 * (this.layout.shared + slot));
    }
  }

  setRates(rates: ArrayLike<number>): void {
    if (rates === this.given) return;
    this.given = rates;
    for (let index = 0; index < this.rates.length; index++) {
      this.rates[index] = rates[index] ?? 0;
      this.memory[2 * (this.layout.rates + index)] = this.rates[index];
      this.memory[2 * (this.layout.decays + index)] = 1;
    }
    this.memory[2 * this.layout.time] = 0;
  }

  evaluate(point: Float64Array, time: number): void {
    const { memory, layout, rates } = this;
    memory.set(point, 2 * layout.unknowns);
    if (this.hasDecays && time !== memory[2 * layout.time]) {
      for (let index = 0; index < rates.length; index++) {
        if (rates[index] !== 0) memory[2 * (layout.decays + index)] = Math.exp(-rates[index] * time);
      }
    }
    memory[2 * layout.time] = time;
    this.run();
  }
}

function layoutOf({ outputs, unknownCount, sharedCount, rateCount }: Program): Layout {
  const time = outputs.length + unknownCount;
  const rates = time + 2 + sharedCount;
  const decays = rates + rateCount;
  return {
    unknowns: outputs.length,
    time,
    one: time + 1,
    shared: time + 2,
    rates,
    decays,
    spilled: decays + rateCount,
  };
}

function emit(program: Program, layout: Layout): WebAssembly.Module {
  const { ops, a, b, outputs } = program;
  const real = realNodes(program);
  const chunkOf = (node: Node): number => Math.floor(node / CHUNK);
  const inputs = [layout.unknowns, layout.time, layout.one, layout.shared, layout.rates, layout.decays];
  const write = (cell: number, value: Code): Code => pair.store(ORIGIN, value, CELL_BYTES * cell);
  const read = (node: Node): Code =>
    node === ZERO ? pair.of(0) : pair.load(ORIGIN, CELL_BYTES * cells[node][0]);

  // A node lives in a local of its procedure, and in these cells too if something beyond that needs it.
  const cells: number[][] = Array.from(ops, (op, node) =>
    operandCount(op) === 0 ? [inputs[op] + a[node]] : [],
  );
  const main = new Procedure();
  for (const [cell, node] of outputs.entries()) {
    if (node !== ZERO && operandCount(ops[node]) > 0) cells[node].push(cell);
    else main.body.push(write(cell, read(node)));
  }
  let cellCount = layout.spilled;
  for (const [node, op] of ops.entries()) {
    for (const operand of [a[node], b[node]].slice(0, operandCount(op))) {
      if (chunkOf(operand) !== chunkOf(node) && cells[operand].length === 0) cells[operand].push(cellCount++);
    }
  }

  const procedures = Array.from({ length: Math.ceil(ops.length / CHUNK) }, () => new Procedure());
  const locals = new Map<Node, Local>();
  for (const [node, op] of ops.entries()) {
    if (node % CHUNK === 0) locals.clear();
    if (operandCount(op) === 0) continue;
    const procedure = procedures[chunkOf(node)];
    const [x, y] = [a[node], b[node]]
      .slice(0, operandCount(op))
      .map((operand) => locals.get(operand)?.get ?? read(operand));
    const product = (): Code =>
      real[a[node]]
        ? pair.mul(y, realParts(x))
        : real[b[node]]
          ? pair.mul(x, realParts(y))
          : complexProduct(x, y);
    const value =
      op === Op.Mul ? product() : op === Op.Neg ? pair.neg(x) : (op === Op.Add ? pair.add : pair.sub)(x, y);
    const local = procedure.local(Type.pair);
    locals.set(node, local);
    procedure.body.push(
      local.set(value),
      cells[node].map((cell) => write(cell, local.get)),
    );
  }
  main.body.push(procedures.map((_, index) => call(index)));
  return compileModule({ run: main }, procedures);
}
