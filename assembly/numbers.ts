// Doubles as JavaScript writes them. A value is scaled to 15 digits before the point, in double-double, and what is left
// after the point tells whether these read back as the value or one or two more are needed. JavaScript settles a close call.
import { LETTER_E, MINUS, PLUS, POINT, putByte, ZERO } from './bytes';
import { powerOfTen, productError } from './powers';

/** Writes `value.toPrecision(digits)`, or without digits `String(value)`. */
declare function putByHost(at: usize, value: f64, digits: i32): usize;

/** From the top: 15 digits as a whole number, a bit for the sign and a byte for the decade. -1 if it takes more, or an exponent. */
type Short = i64;

const SMALLEST: f64 = 1e-99;
const TOO_LARGE: f64 = 1e14;
const HIGHEST_DECADE = 14;
/** JavaScript writes smaller numbers with an exponent. */
const LOWEST_PLAIN_DECADE = -6;
const SMALLEST_PLAIN: f64 = 1e-6;
/** In units of the last digit. The arithmetic is good to 1e-14 of them. */
const CLOSE: f64 = 1e-9;
/** A sum with it has the nearest whole number in its low bits. */
const ROUNDER: f64 = 4503599627370496;
const MANTISSA: u64 = ((<u64>1) << 52) - 1;
const HALF_EPSILON: f64 = 0.5 * f64.EPSILON;

/** For each number below 10,000, its digits from the first, one to a byte. */
const FOUR_DIGITS = memory.data(4 * 10_000, 16);
for (let value: u32 = 0; value < 10_000; value++)
  store<u32>(
    FOUR_DIGITS + 4 * value,
    (value / 1000) | (((value / 100) % 10) << 8) | (((value / 10) % 10) << 16) | ((value % 10) << 24),
  );

/** For each plain decade: which digit each of 32 characters takes, and then the zeros and the point that they are laid over. */
const LAYOUTS = memory.data(64 * (HIGHEST_DECADE - LOWEST_PLAIN_DECADE + 1), 16);
for (let decade = LOWEST_PLAIN_DECADE; decade <= HIGHEST_DECADE; decade++)
  for (let place = 0; place < 32; place++) {
    const point = max(decade, 0) + 1;
    const digit = place + min(decade, 0) - i32(place > point);
    store<i8>(layoutOf(decade) + place, place === point ? -1 : digit);
    store<u8>(layoutOf(decade) + place, place === point ? POINT : ZERO, 32);
  }

function layoutOf(decade: i32): usize {
  return LAYOUTS + 64 * (decade - LOWEST_PLAIN_DECADE);
}

/** The power of ten of the first digit. Within a rounding of a power it may be that of the other side. */
function decadeOf(size: f64): i32 {
  // 1233 / 4096 is nearly the logarithm of 2.
  const least = ((i32(reinterpret<u64>(size) >> 52) - 1023) * 1233) >> 12;
  return least + i32(size * powerOfTen(HIGHEST_DECADE - least).nearest >= 1e15);
}

/**
 * Makes a `Short` of each value. A processor overlaps many numbers in this loop and in that of `putShort`, but few in one
 * that does both.
 */
export function shorten(values: usize, count: usize, shorts: usize): void {
  for (let at: usize = 0; at < 8 * count; at += 8) {
    const value = load<f64>(values + at);
    const size = abs(value);
    // By the bits, which take one comparison and no branch.
    const isPlain =
      reinterpret<u64>(size) - reinterpret<u64>(SMALLEST_PLAIN) <
      reinterpret<u64>(TOO_LARGE) - reinterpret<u64>(SMALLEST_PLAIN);
    const decade = inline.always(
      decadeOf(reinterpret<f64>(select(reinterpret<u64>(size), reinterpret<u64>(1.0), isPlain))),
    );
    const power = powerOfTen(HIGHEST_DECADE - decade).nearest;
    const rounded = size * power + ROUNDER;
    const whole = reinterpret<u64>(rounded) & MANTISSA;
    // Both are exact, so their quotient is what the decimal reads back as.
    const isExact = (rounded - ROUNDER) / power === size;
    const isShort = i32(isExact) & i32(whole < 1_000_000_000_000_000) & (i32(isPlain) | i32(whole === 0));
    store<Short>(shorts + at, select<i64>((whole << 9) | (u64(value < 0) << 8) | u8(decade), -1, isShort));
  }
}

/** As `putNumber`, given the addresses of a value and of its `Short`. */
export function putShort(at: usize, value: usize, short: usize): usize {
  const word = load<Short>(short);
  if (word <= 0) return word === 0 ? putByte(at, ZERO) : putNumber(at, load<f64>(value));
  store<u8>(at, MINUS);
  const digits = inline.always(sixteenDigits(10 * (word >> 9)));
  return inline.always(putDigits(at + usize((word >> 8) & 1), digits, significantCount(digits), i8(word)));
}

/** As `String` would. */
export function putNumber(start: usize, value: f64): usize {
  const size = abs(value);
  if (!(size >= SMALLEST && size < TOO_LARGE))
    return size === 0 ? putByte(start, ZERO) : putByHost(start, value, 0);
  const decade = decadeOf(size);
  const power = powerOfTen(HIGHEST_DECADE - decade);
  const scaled = size * power.nearest;
  const whole = reinterpret<u64>(scaled + ROUNDER) & MANTISSA;
  const left = scaled - (scaled + ROUNDER - ROUNDER) + productError(size, power);
  // Half the gap to the next double. Below a power of two the gap is half as wide.
  const reach = reinterpret<f64>(reinterpret<u64>(size) & ~MANTISSA) * HALF_EPSILON * power.nearest;
  const isLopsided = (reinterpret<u64>(size) & MANTISSA) === 0;
  let digits = 10 * whole;
  let last: u32 = 0;
  if (abs(left) >= (isLopsided ? 0.5 * reach : reach) - CLOSE || whole >= 1_000_000_000_000_000) {
    // Next to a power of ten the decade may be wrong.
    const more =
      isLopsided || u64(whole - 100_000_000_000_001) >= 899_999_999_999_999
        ? NaN
        : furtherDigits(left, reach);
    if (F64.isNaN(more)) return putByHost(start, value, 0);
    const all = 100 * whole + i64(more);
    digits = all / 10;
    last = u32(all % 10);
  }
  store<u8>(start, MINUS);
  const at = start + usize(value < 0);
  const spelled = sixteenDigits(digits);
  const count = last ? 17 : significantCount(spelled);
  const isPlain = decade >= LOWEST_PLAIN_DECADE;
  const end = putDigits(at, spelled, count, isPlain ? decade : 0);
  if (last) store<u8>(end - 1, ZERO + last);
  return isPlain ? end : putExponent(end, decade);
}

/** In hundredths, the shortest fraction within `reach` of `left`, which zero is not. Not a number if it is a close call. */
function furtherDigits(left: f64, reach: f64): f64 {
  const tenths = nearest(10 * left);
  const hundredths = nearest(100 * left);
  const miss = abs(10 * left - tenths);
  const margin = min(
    min(abs(abs(left) - reach), abs(miss - 10 * reach)),
    0.5 - (miss < 10 * reach ? miss : abs(100 * left - hundredths)),
  );
  if (margin <= 2 * CLOSE) return NaN;
  return miss < 10 * reach ? 10 * tenths : hundredths;
}

/** As `toPrecision(3)` would, but zero is 0. */
export function putEstimate(at: usize, value: f64): usize {
  if (!(value >= SMALLEST && value < TOO_LARGE))
    return value === 0 ? putByte(at, ZERO) : putByHost(at, value, 3);
  const decade = decadeOf(value);
  const scaled = value * powerOfTen(HIGHEST_DECADE - decade).nearest * 1e-12;
  const whole = u32(reinterpret<u64>(scaled + ROUNDER));
  if (whole >= 1000 || abs(scaled - f64(whole)) > 0.5 - CLOSE) return putByHost(at, value, 3);
  const isPlain = decade >= LOWEST_PLAIN_DECADE && decade < 3;
  const end = putDigits(at, v128.load_zero<u32>(FOUR_DIGITS + 40 * whole), 3, isPlain ? decade : 0);
  return isPlain ? end : putExponent(end, decade);
}

function sixteenDigits(whole: u64): v128 {
  const high = u32(whole / 100_000_000);
  const low = u32(whole) - 100_000_000 * high;
  const first = high / 10_000;
  const third = low / 10_000;
  let digits = v128.load_zero<u32>(FOUR_DIGITS + 4 * first);
  digits = v128.load_lane<u32>(FOUR_DIGITS + 4 * (high - 10_000 * first), digits, 1);
  digits = v128.load_lane<u32>(FOUR_DIGITS + 4 * third, digits, 2);
  return v128.load_lane<u32>(FOUR_DIGITS + 4 * (low - 10_000 * third), digits, 3);
}

function significantCount(digits: v128): i32 {
  return 32 - clz(i8x16.bitmask(i8x16.gt_s(digits, i8x16.splat(0))));
}

/** So many digits, of which the first stands for 10 to the `decade`. It has no branch, which random digits would defeat. */
function putDigits(at: usize, digits: v128, count: i32, decade: i32): usize {
  const layout = layoutOf(decade);
  v128.store(at, v128.or(v128.swizzle(digits, v128.load(layout)), v128.load(layout, 32)));
  v128.store(at, v128.or(v128.swizzle(digits, v128.load(layout, 16)), v128.load(layout, 48)), 16);
  return at + select(count + 1 - min(decade, 0), decade + 1, count > decade + 1);
}

function putExponent(at: usize, decade: i32): usize {
  const isShort = i32(abs(decade) < 10);
  store<u8>(at, LETTER_E);
  store<u8>(at, select(MINUS, PLUS, decade < 0), 1);
  store<u16>(at, (load<u32>(FOUR_DIGITS + 4 * abs(decade)) | 0x30303030) >> (16 + 8 * isShort), 2);
  return at + 4 - isShort;
}
