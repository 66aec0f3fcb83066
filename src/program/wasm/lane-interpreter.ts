import { Operation, type Run } from '../schedule.ts';
import { type Code, Procedure, Type } from './encoding.ts';
import { int, lanes, loop, repeat, when } from './instructions.ts';
import { CELL_BYTES, complex, complexLocals, type Parts } from './lane-complex.ts';

const INSTRUCTION_BYTES = 16;
/** A decay below 2 to this power is zero. Singles cannot feel it, and its products would be subnormal, which is slow. */
const LEAST_EXPONENT = -40;
/** Adding this rounds a single to a whole number, and leaves the exponent of 2 to that power in the lowest bits. */
const ROUNDER = 1.5 * 2 ** 23 + 127;
/** Of Taylor's series for 2^x, which is then right to the last bit for |x| up to 1/2. */
const DEGREE = 7;

export function wordCount(runs: readonly Run[]): number {
  return runs.reduce((count, { cells }) => count + INSTRUCTION_BYTES / 4 + cells.length, 0);
}

/** Each run is its operation and the address of its end, in the room of one instruction, and then its instructions. */
export function writeRuns(words: Int32Array, runs: readonly Run[], firstCell: number): void {
  let at = 0;
  for (const { operation, cells } of runs) {
    words[at] = operation;
    words[at + 1] = words.byteOffset + 4 * (at + cells.length) + INSTRUCTION_BYTES;
    at += INSTRUCTION_BYTES / 4;
    for (let index = 0; index < cells.length; index++) words[at++] = firstCell + CELL_BYTES * cells[index];
  }
}

/** Carries out the runs between two addresses, on all lanes. */
export function laneInterpreter(): Procedure {
  const procedure = new Procedure(2);
  const [first, last] = procedure.parameters.map((parameter) => parameter.get);
  const [at, operation, end, address] = procedure.locals(4, Type.int);
  const [a, b, c] = complexLocals(procedure, 3);
  const [exponent, rounded, fraction] = procedure.locals(3, Type.pair);
  const { add, sub, mul, of } = lanes;

  const fetch = (operand: number): Code => [
    address.set(int.load(at.get, 4 + 4 * operand)),
    [a, b, c][operand].set(complex.load(address.get)),
  ];
  const [product, byReal] = [complex.mul(a.get, b.get), complex.scale(a.get, b.get[0])];
  let series = of(1);
  for (let power = DEGREE; power > 0; power--)
    series = add(of(1), mul(mul(fraction.get, of(Math.LN2 / power)), series));
  const decay = [
    exponent.set(mul(mul(a.get[0], b.get[0]), of(-Math.LOG2E))),
    rounded.set(add(exponent.get, of(ROUNDER))),
    fraction.set(sub(exponent.get, sub(rounded.get, of(ROUNDER)))),
    mul(series, lanes.and(lanes.asExponent(rounded.get), lanes.less(of(LEAST_EXPONENT), exponent.get))),
  ];
  const forms: Record<keyof typeof Operation, [operands: number[], result: Parts]> = {
    AddProduct: [[0, 1, 2], complex.add(c.get, product)],
    Product: [[0, 1], product],
    Add: [[0, 2], complex.add(c.get, a.get)],
    AddProductByReal: [[0, 1, 2], complex.add(c.get, byReal)],
    ProductByReal: [[0, 1], byReal],
    Subtract: [[0, 2], complex.sub(c.get, a.get)],
    SubtractProduct: [[0, 1, 2], complex.sub(c.get, product)],
    SubtractProductByReal: [[0, 1, 2], complex.sub(c.get, byReal)],
    Decay: [
      [0, 1],
      [decay, of(0)],
    ],
  };
  const advance = at.set(int.add(at.get, int.of(INSTRUCTION_BYTES)));
  const dispatch = Object.entries(forms).reduceRight<Code>(
    (otherwise, [name, [operands, result]]) =>
      when(
        int.equal(operation.get, int.of(Operation[name as keyof typeof Operation])),
        repeat(
          [operands.map(fetch), address.set(int.load(at.get)), complex.store(address.get, result), advance],
          int.differ(at.get, end.get),
        ),
        otherwise,
      ),
    [],
  );
  procedure.body.push(
    loop(at, first, last, int.of(0), [
      operation.set(int.load(at.get)),
      end.set(int.load(at.get, 4)),
      advance,
      dispatch,
    ]),
  );
  return procedure;
}
