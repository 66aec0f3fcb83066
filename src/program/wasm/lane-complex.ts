// Complex arithmetic on four paths at once. A cell of memory holds their real parts, and then their imaginary parts.
import { type Code, type Procedure, Type } from './encoding.ts';
import { lanes } from './instructions.ts';

export const LANES = 4;
export const CELL_BYTES = 32;

/** The operations read their operands more than once, so those should be locals or loads. */
export type Parts = readonly [re: Code, im: Code];

const { add, sub, mul, abs } = lanes;

export interface ComplexLocal {
  readonly get: Parts;
  set(value: Parts): Code;
}

export function complexLocals(procedure: Procedure, count: number): ComplexLocal[] {
  return Array.from({ length: count }, () => {
    const [re, im] = procedure.locals(2, Type.pair);
    // Both parts are computed before either is set.
    return { get: [re.get, im.get], set: (value) => re.set([value[0], im.set(value[1])]) };
  });
}

export const complex = {
  load: (address: Code, offset = 0): Parts => [lanes.load(address, offset), lanes.load(address, offset + 16)],
  /** The real part is stored first, so the imaginary part must not be computed from it. */
  store: (address: Code, [re, im]: Parts, offset = 0): Code => [
    lanes.store(address, re, offset),
    lanes.store(address, im, offset + 16),
  ],
  add: (a: Parts, b: Parts): Parts => [add(a[0], b[0]), add(a[1], b[1])],
  sub: (a: Parts, b: Parts): Parts => [sub(a[0], b[0]), sub(a[1], b[1])],
  mul: (a: Parts, b: Parts): Parts => [
    sub(mul(a[0], b[0]), mul(a[1], b[1])),
    add(mul(a[0], b[1]), mul(a[1], b[0])),
  ],
  scale: (a: Parts, factor: Code): Parts => [mul(a[0], factor), mul(a[1], factor)],
  select: (a: Parts, b: Parts, mask: Code): Parts => [
    lanes.select(a[0], b[0], mask),
    lanes.select(a[1], b[1], mask),
  ],
  /** The modulus to within a factor of 1.42. */
  size: (a: Parts): Code => add(abs(a[0]), abs(a[1])),
};

/** Replaces a number by its reciprocal. It is scaled to about 1 first, so that its square stays in range. */
export function invert(procedure: Procedure, number: ComplexLocal): Code {
  const factor = procedure.local(Type.pair);
  const [re, im] = number.get;
  return [
    factor.set(lanes.div(lanes.of(1), complex.size(number.get))),
    number.set(complex.scale(number.get, factor.get)),
    factor.set(lanes.div(factor.get, add(mul(re, re), mul(im, im)))),
    number.set(complex.scale([re, lanes.neg(im)], factor.get)),
  ];
}
