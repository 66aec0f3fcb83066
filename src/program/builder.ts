import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { range } from '../../host/vector.ts';
import {
  type Datum,
  type Instance,
  type Node,
  Op,
  operandCount,
  type Program,
  SLOT_SIZE,
  ZERO,
} from './program.ts';

/** The nonzero derivatives of a node, by the index of the unknown. Time comes after the unknowns. */
type Gradient = Map<number, Node>;

const NO_OPERAND = 0;
const KEY_BASE = 2 ** 24;

/** Builds one program, and the data for each stage that will run it. Equal nodes are made once. */
export class ProgramBuilder {
  readonly one: Node;
  private readonly ops: Op[] = [];
  private readonly a: number[] = [];
  private readonly b: number[] = [];
  private readonly known = new Map<number, Node>();
  private readonly slots: (readonly Datum[])[] = [];
  private rateCount = 0;

  constructor(
    readonly unknownCount: number,
    private readonly stageCount = 1,
  ) {
    this.one = this.emit(Op.One);
  }

  unknown(index: number): Node {
    return this.emit(Op.Unknown, index);
  }

  time(): Node {
    return this.emit(Op.Time);
  }

  /** A number with one value for all stages, or one for each. */
  shared(...values: Datum[]): Node {
    return this.emit(Op.Shared, this.slots.push(values) - 1);
  }

  /** The next of each path's own rates, as a plain real number. */
  rate(): Node {
    return this.emit(Op.Rate, this.rateCount++);
  }

  /** exp(-rate * time), for the next of each path's own rates. */
  decay(): Node {
    return this.emit(Op.Decay, this.rateCount++);
  }

  neg(a: Node): Node {
    if (a === ZERO) return ZERO;
    return this.ops[a] === Op.Neg ? this.a[a] : this.emit(Op.Neg, a);
  }

  add(a: Node, b: Node): Node {
    if (a === ZERO || b === ZERO) return Math.max(a, b);
    if (this.ops[b] === Op.Neg) return this.sub(a, this.a[b]);
    if (this.ops[a] === Op.Neg) return this.sub(b, this.a[a]);
    return this.emit(Op.Add, Math.min(a, b), Math.max(a, b));
  }

  sub(a: Node, b: Node): Node {
    if (a === b) return ZERO;
    if (a === ZERO || b === ZERO) return a === ZERO ? this.neg(b) : a;
    if (this.ops[b] === Op.Neg) return this.add(a, this.a[b]);
    return this.ops[a] === Op.Neg ? this.neg(this.add(this.a[a], b)) : this.emit(Op.Sub, a, b);
  }

  mul(a: Node, b: Node): Node {
    if (a === ZERO || b === ZERO) return ZERO;
    if (a === this.one || b === this.one) return a === this.one ? b : a;
    if (this.ops[a] === Op.Neg) return this.neg(this.mul(this.a[a], b));
    if (this.ops[b] === Op.Neg) return this.neg(this.mul(a, this.a[b]));
    return this.emit(Op.Mul, Math.min(a, b), Math.max(a, b));
  }

  power(base: Node, exponent: number): Node {
    if (exponent === 0) return this.one;
    if (exponent % 2 === 1) return this.mul(this.power(base, exponent - 1), base);
    const root = this.power(base, exponent / 2);
    return this.mul(root, root);
  }

  /** What an instruction of another program makes of these nodes, or, if it has no operands, of this index. */
  repeat(op: number, a: number, b: number): Node {
    if (op === Op.Neg) return this.neg(a);
    if (op === Op.Add) return this.add(a, b);
    if (op === Op.Sub) return this.sub(a, b);
    return op === Op.Mul ? this.mul(a, b) : this.emit(op as Op, a);
  }

  /** All nodes so far, needed or not. */
  instructions(): Pick<Program, 'ops' | 'a' | 'b'> {
    return { ops: Uint8Array.from(this.ops), a: Int32Array.from(this.a), b: Int32Array.from(this.b) };
  }

  /** The program for these equations, once with the data of each stage. The builder is then spent. */
  build(equations: readonly Node[]): Instance[] {
    const n = this.unknownCount;
    const { gradients, order } = this.differentiate(equations);
    const outputs = equations.flatMap((node) => {
      const derivative = (axis: number): Node => gradients.get(node)?.get(axis) ?? ZERO;
      return [...range(n).map(derivative), node, derivative(n)];
    });
    const [live, forValues] = [this.needed(outputs), this.needed(equations)];
    const kept = order.filter((node) => live[node]);
    const renumbered = new Int32Array(this.ops.length);
    for (const [position, node] of kept.entries()) renumbered[node] = position;
    const operands = (list: number[], which: number): Int32Array =>
      Int32Array.from(kept, (node) =>
        operandCount(this.ops[node]) > which ? renumbered[list[node]] : list[node],
      );
    const program: Program = {
      unknownCount: n,
      equationCount: equations.length,
      sharedCount: this.slots.length,
      rateCount: this.rateCount,
      ops: Uint8Array.from(kept, (node) => this.ops[node]),
      a: operands(this.a, 0),
      b: operands(this.b, 1),
      realSlots: Uint8Array.from(this.slots, (values) => Number(values.every((value) => !value.im))),
      outputs: Int32Array.from(outputs, (node) => (node === ZERO ? ZERO : renumbered[node])),
      valueSteps: Int32Array.from(
        kept.filter((node) => forValues[node]),
        (node) => renumbered[node],
      ),
    };
    return range(this.stageCount).map((stage) => {
      const exact = this.slots.map((values) => values[stage] ?? values[0]);
      return { program, data: rounded(exact), exact };
    });
  }

  private emit(op: Op, a = NO_OPERAND, b = NO_OPERAND): Node {
    const key = (op * KEY_BASE + a) * KEY_BASE + b;
    let node = this.known.get(key);
    if (node === undefined) {
      node = this.ops.push(op) - 1;
      this.a.push(a);
      this.b.push(b);
      this.known.set(key, node);
    }
    return node;
  }

  private needed(roots: readonly Node[]): Uint8Array {
    const marks = new Uint8Array(this.ops.length);
    for (const root of roots) if (root !== ZERO) marks[root] = 1;
    for (let node = marks.length - 1; node >= 0; node--) {
      if (!marks[node]) continue;
      if (operandCount(this.ops[node]) > 0) marks[this.a[node]] = 1;
      if (operandCount(this.ops[node]) > 1) marks[this.b[node]] = 1;
    }
    return marks;
  }

  /**
   * Forward mode. The order returned keeps few values alive: each node is followed by its derivatives, and one that is
   * free of the unknowns waits until it is needed.
   */
  private differentiate(equations: readonly Node[]): { gradients: Map<Node, Gradient>; order: Node[] } {
    const gradients = new Map<Node, Gradient>();
    const order = new Set<Node>();
    const waiting: Node[] = [];
    const schedule = (root: Node): void => {
      if (root !== ZERO && !order.has(root)) waiting.push(root);
      while (waiting.length > 0) {
        const node = waiting[waiting.length - 1];
        const count = operandCount(this.ops[node]);
        if (count > 0 && !order.has(this.a[node])) waiting.push(this.a[node]);
        else if (count > 1 && !order.has(this.b[node])) waiting.push(this.b[node]);
        else order.add(waiting.pop() as Node);
      }
    };
    const isEquation = new Set(equations);
    const isDifferentiated = (node: Node): boolean => {
      const gradient = gradients.get(node) as Gradient;
      return gradient.size > Number(gradient.has(this.unknownCount));
    };
    const needed = this.needed(equations);
    const uses = new Uint32Array(needed.length);
    for (let node = 0; node < needed.length; node++) {
      if (needed[node] && operandCount(this.ops[node]) > 0) uses[this.a[node]]++;
      if (needed[node] && operandCount(this.ops[node]) > 1) uses[this.b[node]]++;
    }
    for (let node = 0; node < needed.length; node++) {
      if (!needed[node]) continue;
      const [op, a] = [this.ops[node], this.a[node]];
      // A long sum hands one gradient on, where copies would take time as the square of its length.
      const inherits =
        (op === Op.Add || op === Op.Sub) && uses[a] === 1 && !isEquation.has(a) && isDifferentiated(a);
      const gradient = this.gradientOf(node, gradients, inherits);
      gradients.set(node, gradient);
      if (!isDifferentiated(node) && !isEquation.has(node)) continue;
      schedule(node);
      const changed = inherits ? (gradients.get(this.b[node]) as Gradient) : gradient;
      for (const axis of changed.keys()) schedule(gradient.get(axis) as Node);
    }
    return { gradients, order: [...order] };
  }

  private gradientOf(node: Node, gradients: ReadonlyMap<Node, Gradient>, inherits: boolean): Gradient {
    const [op, a, b] = [this.ops[node], this.a[node], this.b[node]];
    const gradient = (inherits && gradients.get(a)) || new Map<number, Node>();
    const include = (operand: Node, factor: (derivative: Node) => Node): void => {
      for (const [axis, derivative] of gradients.get(operand) ?? []) {
        gradient.set(axis, this.add(gradient.get(axis) ?? ZERO, factor(derivative)));
      }
    };
    if (op === Op.Unknown) gradient.set(a, this.one);
    else if (op === Op.Time) gradient.set(this.unknownCount, this.one);
    else if (op === Op.Decay)
      gradient.set(this.unknownCount, this.neg(this.mul(this.emit(Op.Rate, a), node)));
    else if (op === Op.Neg) include(a, (derivative) => this.neg(derivative));
    else if (op === Op.Mul) {
      include(a, (derivative) => this.mul(derivative, b));
      include(b, (derivative) => this.mul(derivative, a));
    } else if (op === Op.Add || op === Op.Sub) {
      if (!inherits) include(a, (derivative) => derivative);
      include(b, (derivative) => (op === Op.Add ? derivative : this.neg(derivative)));
    }
    return gradient;
  }
}

function rounded(exact: readonly Datum[]): Float64Array {
  const data = new Float64Array(SLOT_SIZE * exact.length);
  for (const [slot, value] of exact.entries()) {
    const parts = value instanceof Gaussian ? value.toComplexPair() : [value];
    data.set(
      parts.flatMap(({ re, im }) => [re, im]),
      SLOT_SIZE * slot,
    );
  }
  return data;
}
