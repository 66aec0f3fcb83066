/** For a decimal of 60 characters with an exponent of two digits. */
export const HIGHEST_POWER = 160;

/** A power of ten, to some 30 digits. */
@unmanaged
export class Power {
  nearest: f64;
  /** The halves of `nearest`, whose products with the halves of another double are exact. */
  top: f64;
  bottom: f64;
  rest: f64;
}

const TABLE = memory.data((HIGHEST_POWER + 1) * offsetof<Power>(), 32);
const SPLITTER: f64 = 2 ** 27 + 1;

export function powerOfTen(exponent: i32): Power {
  return changetype<Power>(TABLE + exponent * offsetof<Power>());
}

/** What `value * power.nearest`, as it is rounded, lacks of the true product (Dekker). */
export function productError(value: f64, power: Power): f64 {
  const top = reinterpret<f64>(reinterpret<i64>(value) & ((<i64>-1) << 27));
  const bottom = value - top;
  const lost = top * power.top - value * power.nearest + top * power.bottom + bottom * power.top;
  return lost + bottom * power.bottom + value * power.rest;
}

function setPower(exponent: i32, large: f64, small: f64): void {
  const power = powerOfTen(exponent);
  const nearest = large + small;
  power.nearest = nearest;
  power.top = SPLITTER * nearest - (SPLITTER * nearest - nearest);
  power.bottom = nearest - power.top;
  power.rest = large - nearest + small;
}

setPower(0, 1, 0);
for (let exponent = 0; exponent < HIGHEST_POWER; exponent++)
  setPower(exponent + 1, 10 * powerOfTen(exponent).nearest, productError(10, powerOfTen(exponent)));
