// Arithmetic on unevaluated sums of two doubles, after Dekker, "A floating-point technique for extending the
// available precision". Errors are small against the operands, not against a result that cancels.
import { type Code, compileModule, type Local, Procedure, Type } from './encoding.ts';
import { imaginaryParts, int, loop, pair, realParts, timesI, when } from './instructions.ts';

/** An instruction is four integers: one of these, then the addresses of its result and its two operands. */
export const Action = { Multiply: 0, MultiplyByReal: 1, Add: 2, Subtract: 3 } as const;

/** A complex number is its high parts, then its low parts. */
export const NUMBER_BYTES = 32;

const SPLITTER = pair.of(2 ** 27 + 1);

/** An interpreter. Its arguments are the addresses at which its instructions begin and end. */
export function doubleDoubleModule(): WebAssembly.Module {
  const procedure = new Procedure(2);
  const [first, end] = procedure.parameters.map((parameter) => parameter.get);
  const [at, action, address] = procedure.locals(3, Type.int);
  const [a, aLow, b, bLow, x, y, small, sum, part] = procedure.locals(9, Type.pair);
  const [aTop, aRest, bTop, bRest] = procedure.locals(4, Type.pair);
  const { add, sub, mul } = pair;

  const fetch = (operand: number, high: Local, low: Local): Code => [
    address.set(int.load(at.get, 8 + 4 * operand)),
    high.set(pair.load(address.get)),
    low.set(pair.load(address.get, 16)),
  ];
  const split = (whole: Local, top: Local, rest: Local): Code => [
    part.set(mul(SPLITTER, whole.get)),
    top.set(sub(part.get, sub(part.get, whole.get))),
    rest.set(sub(whole.get, top.get)),
  ];
  /** Sets `rounded` to a product of a turned a and a part of b, and gives what is left of it. */
  const product = (rounded: Local, turn: (value: Code) => Code, pick: (value: Code) => Code): Code => {
    const term = (left: Local, right: Local): Code => mul(turn(left.get), pick(right.get));
    const error = add(
      add(add(sub(term(aTop, bTop), rounded.get), term(aTop, bRest)), term(aRest, bTop)),
      term(aRest, bRest),
    );
    return [rounded.set(term(a, b)), add(error, add(term(a, bLow), term(aLow, b)))];
  };
  /** Sets `sum` to the rounded sum, and gives its error. */
  const exactSum = (left: Local, right: Local): Code => [
    sum.set(add(left.get, right.get)),
    part.set(sub(sum.get, left.get)),
    add(sub(left.get, sub(sum.get, part.get)), sub(right.get, part.get)),
  ];

  const multiply = [
    split(a, aTop, aRest),
    split(b, bTop, bRest),
    small.set(product(x, (value) => value, realParts)),
    when(action.get, y.set(pair.of(0)), small.set(add(small.get, product(y, timesI, imaginaryParts)))),
  ];
  const combine = [
    when(int.equal(action.get, int.of(Action.Subtract)), [
      b.set(pair.neg(b.get)),
      bLow.set(pair.neg(bLow.get)),
    ]),
    x.set(a.get),
    y.set(b.get),
    small.set(add(aLow.get, bLow.get)),
  ];
  const storeSum = [
    small.set(add(exactSum(x, y), small.get)),
    x.set(sum.get),
    address.set(int.load(at.get, 4)),
    pair.store(address.get, exactSum(x, small), 16),
    pair.store(address.get, sum.get),
  ];
  procedure.body.push(
    loop(at, first, end, int.of(16), [
      action.set(int.load(at.get)),
      fetch(0, a, aLow),
      fetch(1, b, bLow),
      when(int.atLeast(action.get, int.of(Action.Add)), combine, multiply),
      storeSum,
    ]),
  );
  return compileModule({ run: procedure });
}
