import { type Code, Procedure, Type } from './encoding.ts';
import { lanes } from './instructions.ts';
import { complex, complexLocals, type Parts } from './lane-complex.ts';
import { interpretation } from './runs.ts';

/** A decay below 2 to this power is zero. Singles cannot feel it, and its products would be subnormal, which is slow. */
const LEAST_EXPONENT = -40;
/** Adding this rounds a single to a whole number, and leaves the exponent of 2 to that power in the lowest bits. */
const ROUNDER = 1.5 * 2 ** 23 + 127;
/** Of Taylor's series for 2^x, which is then right to the last bit for |x| up to 1/2. */
const DEGREE = 7;

/** An interpreter of schedules, on all lanes. */
export function laneInterpreter(): Procedure {
  const procedure = new Procedure(2);
  const address = procedure.local(Type.int);
  const operands = complexLocals(procedure, 5);
  const [a, b, c, d, e] = operands;
  const [exponent, rounded, fraction] = procedure.locals(3, Type.pair);
  const { add, sub, mul, of } = lanes;

  const store = (value: Parts): Code => complex.store(address.get, value);
  const [product, byReal] = [complex.mul(a.get, b.get), complex.scale(a.get, b.get[0])];
  const [second, secondByReal] = [complex.mul(d.get, e.get), complex.scale(d.get, e.get[0])];
  let series = of(1);
  for (let power = DEGREE; power > 0; power--)
    series = add(of(1), mul(mul(fraction.get, of(Math.LN2 / power)), series));
  const decay = [
    exponent.set(mul(mul(a.get[0], b.get[0]), of(-Math.LOG2E))),
    rounded.set(add(exponent.get, of(ROUNDER))),
    fraction.set(sub(exponent.get, sub(rounded.get, of(ROUNDER)))),
    mul(series, lanes.and(lanes.asExponent(rounded.get), lanes.less(of(LEAST_EXPONENT), exponent.get))),
  ];
  procedure.body.push(
    interpretation(procedure, address, (operand) => operands[operand].set(complex.load(address.get)), {
      AddProduct: [[0, 1, 2], store(complex.add(c.get, product))],
      Product: [[0, 1], store(product)],
      AddTwoProducts: [[0, 1, 2, 3, 4], store(complex.add(complex.add(c.get, product), second))],
      TwoProducts: [[0, 1, 3, 4], store(complex.add(product, second))],
      Add: [[0, 2], store(complex.add(c.get, a.get))],
      AddProductByReal: [[0, 1, 2], store(complex.add(c.get, byReal))],
      ProductByReal: [[0, 1], store(byReal)],
      AddTwoProductsByReal: [[0, 1, 2, 3, 4], store(complex.add(complex.add(c.get, byReal), secondByReal))],
      TwoProductsByReal: [[0, 1, 3, 4], store(complex.add(byReal, secondByReal))],
      Subtract: [[0, 2], store(complex.sub(c.get, a.get))],
      SubtractProduct: [[0, 1, 2], store(complex.sub(c.get, product))],
      SubtractProductByReal: [[0, 1, 2], store(complex.sub(c.get, byReal))],
      Decay: [[0, 1], store([decay, of(0)])],
    }),
  );
  return procedure;
}
