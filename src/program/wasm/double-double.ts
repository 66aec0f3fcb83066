// Arithmetic on unevaluated sums of two doubles, after Dekker, "A floating-point technique for extending the
// available precision". Errors are small against the operands, not against a result that cancels.
import { type Code, compileModule, type Local, Procedure, Type } from './encoding.ts';
import { imaginaryParts, pair, realParts, timesI } from './instructions.ts';
import { interpretation } from './runs.ts';

const SPLITTER = pair.of(2 ** 27 + 1);

/** An interpreter of schedules. A cell has the high parts of a complex number, and then its low parts. */
export function doubleDoubleModule(): WebAssembly.Module {
  const procedure = new Procedure(2);
  const address = procedure.local(Type.int);
  const [a, aLow, b, bLow, c, cLow] = procedure.locals(6, Type.pair);
  // The result so far is `large` plus `small`.
  const [large, small, other, sum, part] = procedure.locals(5, Type.pair);
  const [aTop, aRest, bTop, bRest] = procedure.locals(4, Type.pair);
  const { add, sub, mul } = pair;

  const load = (operand: number): Code => [
    [a, b, c][operand].set(pair.load(address.get)),
    [aLow, bLow, cLow][operand].set(pair.load(address.get, 16)),
  ];
  const split = (whole: Local, top: Local, rest: Local): Code => [
    part.set(mul(SPLITTER, whole.get)),
    top.set(sub(part.get, sub(part.get, whole.get))),
    rest.set(sub(whole.get, top.get)),
  ];
  /** Sets `rounded` to a product of a and a part of b, and gives what is left of it. */
  const product = (rounded: Local, pick: (value: Code) => Code): Code => {
    const term = (left: Local, right: Local): Code => mul(left.get, pick(right.get));
    const error = add(
      add(add(sub(term(aTop, bTop), rounded.get), term(aTop, bRest)), term(aRest, bTop)),
      term(aRest, bRest),
    );
    return [rounded.set(term(a, b)), add(error, add(term(a, bLow), term(aLow, b)))];
  };
  /** Adds to `large`, and gives the error of that. */
  const exactSum = (term: Local): Code => [
    sum.set(add(large.get, term.get)),
    part.set(sub(sum.get, large.get)),
    add(sub(large.get, sub(sum.get, part.get)), sub(term.get, part.get)),
    large.set(sum.get),
  ];
  const gather = (value: Code): Code => small.set(add(value, small.get));

  const byReal = [split(a, aTop, aRest), split(b, bTop, bRest), small.set(product(large, realParts))];
  const byComplex = [
    byReal,
    part.set(product(other, imaginaryParts)),
    gather(timesI(part.get)),
    other.set(timesI(other.get)),
    gather(exactSum(other)),
  ];
  const alone = [large.set(a.get), small.set(aLow.get)];
  const negate = [large, small].map((local) => local.set(pair.neg(local.get)));
  const store = [pair.store(address.get, exactSum(small), 16), pair.store(address.get, large.get)];
  const storeSum = [gather(cLow.get), gather(exactSum(c)), store];
  procedure.body.push(
    interpretation(procedure, address, load, {
      AddProduct: [
        [0, 1, 2],
        [byComplex, storeSum],
      ],
      Product: [
        [0, 1],
        [byComplex, store],
      ],
      Add: [
        [0, 2],
        [alone, storeSum],
      ],
      AddProductByReal: [
        [0, 1, 2],
        [byReal, storeSum],
      ],
      ProductByReal: [
        [0, 1],
        [byReal, store],
      ],
      Subtract: [
        [0, 2],
        [alone, negate, storeSum],
      ],
      SubtractProduct: [
        [0, 1, 2],
        [byComplex, negate, storeSum],
      ],
      SubtractProductByReal: [
        [0, 1, 2],
        [byReal, negate, storeSum],
      ],
    }),
  );
  return compileModule({ interpret: procedure });
}
