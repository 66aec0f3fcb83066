import { type Code, type Local, signed, unsigned } from './encoding.ts';

const SIMD = 0xfd;
const [BLOCK, LOOP, IF, ELSE, END, BRANCH, BRANCH_IF, NO_RESULT] = [
  0x02, 0x03, 0x04, 0x05, 0x0b, 0x0c, 0x0d, 0x40,
];

const operation =
  (...opcode: number[]) =>
  (...operands: Code[]): Code => [operands, opcode];

export const int = {
  of: (value: number): Code => [0x41, signed(value)],
  load: (address: Code, offset = 0): Code => [address, 0x28, 2, unsigned(offset)],
  store: (address: Code, value: Code, offset = 0): Code => [address, value, 0x36, 2, unsigned(offset)],
  /** The first operand if the third is not zero, and else the second. */
  select: operation(0x1b),
  not: operation(0x45),
  equal: operation(0x46),
  differ: operation(0x47),
  atLeast: operation(0x4e),
  add: operation(0x6a),
  sub: operation(0x6b),
  mul: operation(0x6c),
  and: operation(0x71),
  half: operation(0x41, 1, 0x76),
};

export const double = { greater: operation(0x64) };

/** Two doubles; as a complex number, its real and imaginary part. */
export const pair = {
  of: (first: number, second = first): Code => [
    SIMD,
    0x0c,
    new Uint8Array(Float64Array.of(first, second).buffer),
  ],
  load: (address: Code, offset = 0): Code => [address, SIMD, 0x00, 4, unsigned(offset)],
  loadTwice: (address: Code, offset = 0): Code => [address, SIMD, 0x0a, 3, unsigned(offset)],
  store: (address: Code, value: Code, offset = 0): Code => [address, value, SIMD, 0x0b, 4, unsigned(offset)],
  first: operation(SIMD, 0x21, 0),
  isNonzero: operation(SIMD, 0x53),
  abs: operation(SIMD, 0xec, 1),
  neg: operation(SIMD, 0xed, 1),
  add: operation(SIMD, 0xf0, 1),
  sub: operation(SIMD, 0xf1, 1),
  mul: operation(SIMD, 0xf2, 1),
  div: operation(SIMD, 0xf3, 1),
  /** The first operand unless the second is greater. */
  max: operation(SIMD, 0xf7, 1),
};

/** Four singles, one for each lane. A comparison gives a mask: all bits set in the lanes where it holds. */
export const lanes = {
  of: (value: number): Code => [SIMD, 0x0c, new Uint8Array(new Float32Array(4).fill(value).buffer)],
  load: pair.load,
  store: pair.store,
  /** A vector whose lanes each come from an address of their own, at which a whole vector lies. */
  gather: (addresses: readonly Code[], offset = 0): Code =>
    addresses.reduce(
      (others, address, lane) => [
        address,
        lane === 0
          ? [SIMD, 0x5c, 2, unsigned(offset)]
          : [others, SIMD, 0x56, 2, unsigned(offset + 4 * lane), lane],
      ],
      [],
    ),
  /** The reverse. The value should be a local. */
  scatter: (addresses: readonly Code[], value: Code, offset = 0): Code =>
    addresses.map((address, lane) => [address, value, SIMD, 0x5a, 2, unsigned(offset + 4 * lane), lane]),
  equal: operation(SIMD, 0x41),
  less: operation(SIMD, 0x43),
  atMost: operation(SIMD, 0x45),
  and: operation(SIMD, 0x4e),
  andNot: operation(SIMD, 0x4f),
  or: operation(SIMD, 0x50),
  xor: operation(SIMD, 0x51),
  /** The first operand where the mask, which is the third, is set, and else the second. */
  select: operation(SIMD, 0x52),
  any: pair.isNonzero,
  /** Moves the lowest bits to where the exponent is. */
  asExponent: operation(0x41, 23, SIMD, 0xab, 1),
  abs: operation(SIMD, 0xe0, 1),
  neg: operation(SIMD, 0xe1, 1),
  sqrt: operation(SIMD, 0xe3, 1),
  add: operation(SIMD, 0xe4, 1),
  sub: operation(SIMD, 0xe5, 1),
  mul: operation(SIMD, 0xe6, 1),
  div: operation(SIMD, 0xe7, 1),
  /** The first operand unless the second is less. */
  min: operation(SIMD, 0xea, 1),
  /** The first operand unless the second is greater. */
  max: operation(SIMD, 0xeb, 1),
};

/** These read their operand twice, so it should be a local or a load. */
export const realParts = shuffle(0, 0);
export const imaginaryParts = shuffle(1, 1);
export const swapped = shuffle(1, 0);

const NEGATE_FIRST = pair.of(-1, 1);

export function timesI(value: Code): Code {
  return pair.mul(swapped(value), NEGATE_FIRST);
}

export function complexProduct(a: Code, b: Code): Code {
  return pair.add(pair.mul(a, realParts(b)), pair.mul(timesI(a), imaginaryParts(b)));
}

export function call(procedure: number, ...integers: Code[]): Code {
  return [integers, 0x10, unsigned(procedure)];
}

export function when(condition: Code, body: Code, otherwise: Code = []): Code {
  return [condition, IF, NO_RESULT, body, ELSE, otherwise, END];
}

/** do body while (condition) */
export function repeat(body: Code, condition: Code): Code {
  return [LOOP, NO_RESULT, body, condition, BRANCH_IF, 0, END];
}

/** Statements in turn, until the condition that comes with one of them holds after it. */
export function until(steps: readonly (readonly [statement: Code, isLast: Code])[]): Code {
  return [BLOCK, NO_RESULT, steps.map((step) => [step, BRANCH_IF, 0]), END];
}

/** for (counter = from; counter < below; counter += step) */
export function loop(counter: Local, from: Code, below: Code, step: Code, body: Code): Code {
  const leave = [int.atLeast(counter.get, below), BRANCH_IF, 1];
  const again = [counter.set(int.add(counter.get, step)), BRANCH, 0];
  return [counter.set(from), BLOCK, NO_RESULT, LOOP, NO_RESULT, leave, body, again, END, END];
}

function shuffle(first: number, second: number): (value: Code) => Code {
  const bytes = [first, second].flatMap((lane) => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte));
  const opcode = Uint8Array.of(SIMD, 0x0d, ...bytes);
  return (value) => [value, value, opcode];
}
