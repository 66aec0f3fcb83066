import { COMMA, LETTER_E, MINUS, NEW_LINE, PLUS, POINT, putByte, putBytes, ZERO } from './bytes';
import { powerOfTen } from './powers';

/** Where the decimals of the lines go, row after row. */
@unmanaged
class Found {
  /** Of a row. */
  cellCount: usize;
  values: usize;
  /** They are copied here, with commas and line ends between them and nothing else. */
  text: usize;
  starts: usize;
  /** Room for two words for each cell of a row. */
  bounds: usize;
}

const RETURN: u8 = 0x0d;
const SPACE: u8 = 0x20;
const QUOTE: u8 = 0x22;
const BACKTICK: u8 = 0x60;
const LOWER_CASE: u8 = 0x20;
/** In ASCII. */
const SUM: u32 = 0x73756d;
const TOT: u32 = 0x746f74;
const LONGEST_DECIMAL: usize = 60;
/** Further digits are below a double's last. */
const FULL: i64 = 100_000_000_000_000_000;

/**
 * Returns the number of lines, or -1 unless each has `width` cells and plain decimals where they are wanted. `columns` has
 * for each cell its place in a row of `found`, or -1. The last byte is a line end.
 */
export function scanLines(
  from: usize,
  below: usize,
  delimiter: u8,
  columns: usize,
  width: usize,
  found: Found,
): i32 {
  const cellCount = found.cellCount;
  const bounds = found.bounds;
  let copied = found.text;
  let row: usize = 0;
  store<u32>(found.starts, 0);
  for (let at = from; at < below; row++) {
    for (let place: usize = 0; place < width; place++) {
      const column = load<i32>(columns + 4 * place);
      if (column < 0) at = afterText(at, delimiter);
      else {
        while (load<u8>(at) === SPACE) at++;
        store<u32>(bounds + 8 * column, at);
        at = afterDecimal(at, found.values + 8 * (row * cellCount + column));
        store<u32>(bounds + 8 * column, at, 4);
      }
      if (!at) return -1;
      const isLast = place === width - 1;
      if (isLast && load<u8>(at) === RETURN) at++;
      if (load<u8>(at++) !== (isLast ? NEW_LINE : delimiter)) return -1;
    }
    for (let column: usize = 0; column < cellCount; column++) {
      const first = load<u32>(bounds + 8 * column);
      copied = putByte(putBytes(copied, first, load<u32>(bounds + 8 * column, 4) - first), COMMA);
      store<u32>(found.starts + 4 * (row * cellCount + column), copied - found.text, 4);
    }
    store<u8>(copied - 1, NEW_LINE);
  }
  return i32(row);
}

/** 0 if the cell has a quote, a fence, or what may be the label of a total. */
function afterText(from: usize, delimiter: u8): usize {
  let lastThree: u32 = 0;
  let at = from;
  for (
    let byte = load<u8>(at);
    byte !== delimiter && byte !== NEW_LINE && byte !== RETURN;
    byte = load<u8>(++at)
  ) {
    lastThree = ((lastThree << 8) | byte | LOWER_CASE) & 0xffffff;
    if (byte === QUOTE || byte === BACKTICK || lastThree === SUM || lastThree === TOT) return 0;
  }
  return at;
}

function digitAt(at: usize): u32 {
  return u32(load<u8>(at)) - ZERO;
}

/** Stores its value, to within two units of a double's last place. 0 if there is no decimal of ordinary size. */
function afterDecimal(from: usize, value: usize): usize {
  const sign = load<u8>(from);
  const first = from + usize(sign === MINUS) + usize(sign === PLUS);
  let at = first;
  let whole: i64 = 0;
  let exponent = 0;
  for (; digitAt(at) < 10; at++)
    if (whole < FULL) whole = 10 * whole + digitAt(at);
    else exponent++;
  const hasPoint = load<u8>(at) === POINT;
  for (at += usize(hasPoint); digitAt(at) < 10; at++)
    if (whole < FULL) {
      whole = 10 * whole + digitAt(at);
      exponent--;
    }
  if (at - first === usize(hasPoint)) return 0;
  if ((load<u8>(at) | LOWER_CASE) === LETTER_E) {
    const isNegative = load<u8>(++at) === MINUS;
    at += usize(isNegative || load<u8>(at) === PLUS);
    if (digitAt(at) >= 10) return 0;
    let given = digitAt(at++);
    if (digitAt(at) < 10) given = 10 * given + digitAt(at++);
    exponent += isNegative ? -given : given;
  }
  if (at - from > LONGEST_DECIMAL) return 0;
  const size =
    exponent > 0 ? f64(whole) * powerOfTen(exponent).nearest : f64(whole) / powerOfTen(-exponent).nearest;
  store<u64>(value, reinterpret<u64>(size) | (u64(sign === MINUS) << 63));
  return at;
}
