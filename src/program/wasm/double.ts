import { type Code, compileModule, Procedure, Type } from './encoding.ts';
import { complexProduct, pair, realParts } from './instructions.ts';
import { interpretation } from './runs.ts';

/** An interpreter of schedules, with one complex number to a SIMD vector. */
export function doubleModule(): WebAssembly.Module {
  const procedure = new Procedure(2);
  const address = procedure.local(Type.int);
  const operands = procedure.locals(3, Type.pair);
  const [a, b, c] = operands.map(({ get }) => get);
  const store = (value: Code): Code => pair.store(address.get, value);
  const [product, byReal] = [complexProduct(a, b), pair.mul(a, realParts(b))];
  procedure.body.push(
    interpretation(procedure, address, (operand) => operands[operand].set(pair.load(address.get)), {
      AddProduct: [[0, 1, 2], store(pair.add(c, product))],
      Product: [[0, 1], store(product)],
      Add: [[0, 2], store(pair.add(c, a))],
      AddProductByReal: [[0, 1, 2], store(pair.add(c, byReal))],
      ProductByReal: [[0, 1], store(byReal)],
      Subtract: [[0, 2], store(pair.sub(c, a))],
      SubtractProduct: [[0, 1, 2], store(pair.sub(c, product))],
      SubtractProductByReal: [[0, 1, 2], store(pair.sub(c, byReal))],
    }),
  );
  return compileModule({ interpret: procedure });
}
