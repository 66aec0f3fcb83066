import type { Complex } from 'complex.js';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';

/** What an instruction does with its operands `a` and `b`. */
export const Op = {
  /** Unknown number a. */
  Unknown: 0,
  Time: 1,
  One: 2,
  /** Slot a of the data that all paths of a stage share. */
  Shared: 3,
  /** Rate a of the path's own data. */
  Rate: 4,
  /** exp(-rate a * time). */
  Decay: 5,
  Neg: 6,
  Add: 7,
  Sub: 8,
  Mul: 9,
} as const;

export type Op = (typeof Op)[keyof typeof Op];

/** The index of an instruction, which stands for its result, or ZERO. */
export type Node = number;

export const ZERO: Node = -1;

/**
 * A straight-line program for equations H(x, t; data) and their derivatives. It holds no coefficient and no
 * name, so one program serves every system of its shape. It is plain data and can be sent to another thread.
 */
export interface Program {
  readonly unknownCount: number;
  readonly equationCount: number;
  readonly sharedCount: number;
  readonly rateCount: number;
  readonly ops: Uint8Array;
  readonly a: Int32Array;
  readonly b: Int32Array;
  /** For each slot of shared data, 1 if it is always real. */
  readonly realSlots: Uint8Array;
  /** One row for each equation: its derivatives by the unknowns, its value, and its derivative by time. */
  readonly outputs: Int32Array;
  /** The instructions that the values alone need. */
  readonly valueSteps: Int32Array;
}

export type Datum = Gaussian | Complex;

/** A program with its shared data. */
export interface Instance {
  readonly program: Program;
  /** For each slot the real and imaginary part, then what rounding left of each. */
  readonly data: Float64Array;
  /** For each slot. In another thread than the one that made them, they have only their fields. */
  readonly exact: readonly Datum[];
}

export const SLOT_SIZE = 4;

export function rowLength(program: Program): number {
  return program.unknownCount + 2;
}

export function valueNode(program: Program, equation: number): Node {
  return program.outputs[equation * rowLength(program) + program.unknownCount];
}

export function operandCount(op: number): number {
  return op < Op.Neg ? 0 : op === Op.Neg ? 1 : 2;
}

/** Marks the nodes that are real. */
export function realNodes({ ops, a, b, realSlots }: Program): Uint8Array {
  const real = new Uint8Array(ops.length);
  for (const [node, op] of ops.entries()) {
    if (op === Op.Shared) real[node] = realSlots[a[node]];
    else if (operandCount(op) === 0) real[node] = Number(op !== Op.Unknown);
    else real[node] = real[a[node]] & (op === Op.Neg ? 1 : real[b[node]]);
  }
  return real;
}
