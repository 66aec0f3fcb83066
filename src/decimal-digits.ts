// A whole number below 2^53 and a power of ten up to 1e22 are exact doubles, so their quotient is rounded only once
// (Clinger, "How to read floating point numbers accurately"). That makes short decimals cheap to make and to recognise.

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const LOWEST_DECADE = -64;
const DECADES = Float64Array.from({ length: 1 - 2 * LOWEST_DECADE }, (_, at) =>
  Number(`1e${at + LOWEST_DECADE}`),
);
const double = new Float64Array(1);
const highWord = new Uint32Array(double.buffer, 4);

/** The power of ten of a positive number's first digit. It stops at some 60 places from the point. */
function decadeOf(size: number): number {
  double[0] = size;
  // 1233 / 4096 is nearly the logarithm of 2.
  const decade = (((highWord[0] >>> 20) - 1023) * 1233) >> 12;
  if (decade <= LOWEST_DECADE || decade >= -LOWEST_DECADE) return decade < 0 ? LOWEST_DECADE : -LOWEST_DECADE;
  return decade + +(size >= DECADES[decade + 1 - LOWEST_DECADE]);
}

/** `Math.round` has branches, which random digits defeat. */
function nearestWhole(value: number): number {
  return Math.floor(value + 0.5);
}

/** The double nearest to a decimal of so many significant digits, up to 15, that is next to this one. */
export function toDigits(value: number, digits: number): number {
  const places = digits - 1 - decadeOf(Math.abs(value));
  const power = Math.abs(places);
  if (power >= POWERS_OF_TEN.length) return value && Number(value.toPrecision(digits));
  // Both ways take the same steps, so that the rare one does not send optimised callers back to the compiler.
  const unit = POWERS_OF_TEN[power];
  const above = places < 0 ? 1 : unit;
  const below = places < 0 ? unit : 1;
  return (nearestWhole((value * above) / below) * below) / above;
}

const [ZERO, POINT, MINUS, PLUS] = new TextEncoder().encode('0.-+');
const WITH_EXPONENT = /^[+-]?(?:\d+\.?\d*|\.\d+)e[+-]?\d\d?$/i;
const LONGEST_DECIMAL = 60;
const spelled = new Uint8Array(LONGEST_DECIMAL);

/** A plain decimal of ordinary size, to within a few units of a double's last place. Not a number for any other text. */
export function roughDecimal(text: string): number {
  if (text.length > LONGEST_DECIMAL) return Number.NaN;
  for (let at = 0; at < text.length; at++) spelled[at] = Math.min(0xff, text.charCodeAt(at));
  return roughDecimalIn(spelled, 0, text.length);
}

/** The same for a stretch of UTF-8, which is read several times as fast as a part of a string. */
export function roughDecimalIn(bytes: Uint8Array, from: number, below: number): number {
  if (below - from > LONGEST_DECIMAL) return Number.NaN;
  const first = bytes[from] === MINUS || bytes[from] === PLUS ? from + 1 : from;
  let whole = 0;
  let point = -1;
  for (let at = first; at < below; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) whole = 10 * whole + digit;
    else if (digit === POINT - ZERO && point < 0) point = at;
    else {
      const text = asciiIn(bytes, from, below);
      return WITH_EXPONENT.test(text) ? Number(text) : Number.NaN;
    }
  }
  const places = point < 0 ? 0 : below - 1 - point;
  if (below - first <= Number(point >= 0)) return Number.NaN;
  if (places >= POWERS_OF_TEN.length || whole > 1e20) return Number(asciiIn(bytes, from, below));
  return (bytes[from] === MINUS ? -whole : whole) / POWERS_OF_TEN[places];
}

export function asciiIn(bytes: Uint8Array, from: number, below: number): string {
  return Reflect.apply(String.fromCharCode, undefined, bytes.subarray(from, below));
}

const SPLITTER = 2 ** 27 + 1;
const WHOLE_DIGITS = 15;

/** A decimal without an exponent, as two doubles whose sum has some 31 digits. Undefined if it is too long for this. */
export function splitDecimal(digits: string, places: number): [high: number, low: number] | undefined {
  if (digits.length > 2 * WHOLE_DIGITS - 2 || places >= POWERS_OF_TEN.length) return undefined;
  const [head, tail] = [Number(digits.slice(0, -WHOLE_DIGITS)), Number(digits.slice(-WHOLE_DIGITS))];
  const [unit, divisor] = [POWERS_OF_TEN[WHOLE_DIGITS], POWERS_OF_TEN[places]];
  const whole = head * unit + tail;
  // These are all whole numbers below 2^53, so nothing is rounded.
  const rest = head * unit - whole + tail + productError(head, unit);
  const quotient = whole / divisor;
  const more = (whole - quotient * divisor - productError(quotient, divisor) + rest) / divisor;
  const high = quotient + more;
  return [high, quotient - high + more];
}

/** What rounding takes from a product (Dekker). */
function productError(a: number, b: number): number {
  const [aTop, bTop] = [SPLITTER * a - (SPLITTER * a - a), SPLITTER * b - (SPLITTER * b - b)];
  return aTop * bTop - a * b + aTop * (b - bTop) + (a - aTop) * bTop + (a - aTop) * (b - bTop);
}
