import { type Instance, type Node, Op, operandCount, realNodes, SLOT_SIZE } from './program.ts';

/** Of the halves into which shaders/df64.ts splits a factor. */
const HALF_BITS = 12;

/**
 * Writes WGSL for the values of a program: each node's `w` in df64, and the size of its `terms`. The second half of the
 * rates has the low parts of the first.
 */
export class ExtendedValues {
  /** What `coefficients` must hold from `FIRST_CONSTANT` on. Each is there once, since reads are slow to compile. */
  readonly constants: number[][] = [];
  private readonly places = new Map<string, number>();
  private readonly unwritten: Set<Node>;
  private readonly real: Uint8Array;

  constructor(private readonly instance: Instance) {
    this.unwritten = new Set(instance.program.valueSteps);
    this.real = realNodes(instance.program);
  }

  /** For `emitWgsl`, whose derivatives can be made from the high parts. */
  supply(node: Node): string | undefined {
    if (!this.unwritten.delete(node)) return undefined;
    return `${this.define(node)} let v${node} = w${node}.${this.real[node] ? 'x' : 'xy'};`;
  }

  /** The statements that were not supplied. */
  rest(): string[] {
    return Array.from(this.unwritten, (node) => this.define(node));
  }

  private define(node: Node): string {
    return `let w${node} = ${this.value(node)}; let terms${node} = ${this.termSize(node)};`;
  }

  private value(node: Node): string {
    const { real } = this;
    const { ops, a, b, rateCount } = this.instance.program;
    const [op, x, y] = [ops[node], a[node], b[node]];
    if (op === Op.Unknown) return `vec4f(x[${x}], low[${x}])`;
    if (op === Op.Shared) return `coefficients[FIRST_CONSTANT + ${this.placeOf(x)}]`;
    if (op === Op.Rate) return `vec4f(rates[${x}], 0.0, rates[${x + rateCount / 2}], 0.0)`;
    if (op === Op.One) return 'vec4f(1.0, 0.0, 0.0, 0.0)';
    if (op === Op.Neg) return `-w${x}`;
    const [other, factor] = real[y] && !(real[x] && this.bitsOf(x) < this.bitsOf(y)) ? [x, y] : [y, x];
    const value =
      op !== Op.Mul
        ? `addCompensated(w${x}, ${op === Op.Sub ? '-' : ''}w${y})`
        : `${real[factor] ? scalingFor(this.bitsOf(factor)) : 'multiplyCompensated'}(w${other}, w${factor})`;
    return real[node] ? `realPart(${value})` : value;
  }

  /** As `TermSizes`. The Jacobian's entries would not do, since they too have cancelled. */
  private termSize(node: Node): string {
    const { ops, a, b } = this.instance.program;
    const [op, x, y] = [ops[node], a[node], b[node]];
    if (op === Op.Unknown) return `weights[${x}]`;
    if (operandCount(op) === 0) return this.real[node] ? `abs(w${node}.x)` : `length(w${node}.xy)`;
    return op === Op.Neg ? `terms${x}` : `terms${x} ${op === Op.Mul ? '*' : '+'} terms${y}`;
  }

  private placeOf(slot: number): number {
    const parts = [...this.instance.data.subarray(SLOT_SIZE * slot, SLOT_SIZE * slot + 2)];
    const constant = [...parts, ...parts.map((part) => part - Math.fround(part))];
    const place = this.places.get(String(parts)) ?? this.constants.push(constant) - 1;
    this.places.set(String(parts), place);
    return place;
  }

  private bitsOf(node: Node): number {
    const { program, data } = this.instance;
    const [high, , low] =
      program.ops[node] === Op.Shared ? data.subarray(SLOT_SIZE * program.a[node]) : [1, 0, 1];
    return low === 0 ? significantBits(high) : Number.POSITIVE_INFINITY;
  }
}

/** Typed coefficients are mostly short, and their products are then far shorter to write. */
function scalingFor(bits: number): string {
  return bits <= 1 ? 'scaleExactly' : bits <= HALF_BITS ? 'scaleByHalf' : 'scaleExtended';
}

function significantBits(value: number): number {
  return Math.abs(value)
    .toString(2)
    .replace('.', '')
    .replace(/^0+|0+$/g, '').length;
}
