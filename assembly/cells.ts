import { COMMA, lengthOf, Phrase, putByte, putBytes, putPhrase, textOf } from './bytes';
import { putNumber } from './numbers';

/** The parameters' values in some rows, as text. */
@unmanaged
export class Cells {
  /** A row has `width` cells here. Each begins at `text` plus its start, and ends a byte before the next. */
  text: usize;
  starts: usize;
  width: usize;
  parameterCount: usize;
  /** For each parameter the phrase of its value in all rows, or 0 if it takes the row's next cell. */
  constants: usize;
}

export const KEY_LENGTH: usize = 12;
const FACTOR_A: u32 = 0x9e3779b1;
const FACTOR_B: u32 = 0x85ebca6b;
const LETTER_M: u8 = 0x6d;

/** Makes the `text` and the `starts` of cells. */
export function spellDoubles(values: usize, count: usize, text: usize, starts: usize): void {
  let at = text;
  store<u32>(starts, 0);
  for (let cell: usize = 0; cell < count; cell++) {
    at = putByte(putNumber(at, load<f64>(values + 8 * cell)), COMMA);
    store<u32>(starts + 4 * cell, at - text, 4);
  }
}

/** No fewer bytes than `putCells` writes. */
export function cellBytes(cells: Cells, row: usize): usize {
  const starts = cells.starts + 4 * row * cells.width;
  let length: usize = load<u32>(starts + 4 * cells.width) - load<u32>(starts);
  for (let k: usize = 0; k < cells.parameterCount; k++) {
    const constant = load<Phrase>(cells.constants + 4 * k);
    if (constant) length += lengthOf(constant) + 1;
  }
  return length;
}

/** Each with a comma after it. */
export function putCells(start: usize, cells: Cells, row: usize): usize {
  let at = start;
  let next = cells.starts + 4 * row * cells.width;
  for (let k: usize = 0; k < cells.parameterCount; k++) {
    const constant = load<Phrase>(cells.constants + 4 * k);
    if (constant) at = putPhrase(at, constant);
    else {
      at = putBytes(at, cells.text + load<u32>(next), load<u32>(next, 4) - load<u32>(next) - 1);
      next += 4;
    }
    at = putByte(at, COMMA);
  }
  return at;
}

/** For each row two multiplicative hashes of its cells, since a digest would take longer than solving it. Stored files hold them. */
export function putKeys(start: usize, cells: Cells, rowCount: usize, seedA: u32, seedB: u32): usize {
  let next = cells.starts;
  const below = start + KEY_LENGTH * rowCount;
  for (let at = start; at < below; at += KEY_LENGTH) {
    let a = seedA;
    let b = seedB;
    for (let k: usize = 0; k < cells.parameterCount; k++) {
      const constant = load<Phrase>(cells.constants + 4 * k);
      let from = constant ? textOf(constant) : cells.text + load<u32>(next);
      let left = i32(constant ? lengthOf(constant) : load<u32>(next, 4) - load<u32>(next) - 1);
      if (!constant) next += 4;
      for (a += left; left > 0; left -= 3, from += 3) {
        const codes = load<u32>(from) & ((1 << (8 * min(left, 3))) - 1);
        a = (a ^ codes) * FACTOR_A;
        b = (b + codes) * FACTOR_B;
        a ^= a >> 15;
        b ^= b >> 13;
      }
    }
    putKey(at, (a + b) * FACTOR_A, b * FACTOR_B);
  }
  return below;
}

/** A letter for its kind, and then hexadecimal digits of the two in turn, from the highest. */
function putKey(at: usize, a: u32, b: u32): void {
  const first = i8x16.swizzle(
    i32x4.splat(a),
    i8x16(3, -1, 3, -1, 2, -1, 2, -1, 1, -1, 1, -1, -1, -1, -1, -1),
  );
  const second = i8x16.swizzle(
    i32x4.splat(b),
    i8x16(-1, 3, -1, 3, -1, 2, -1, 2, -1, 1, -1, 1, -1, -1, -1, -1),
  );
  const bytes = v128.or(first, second);
  const nibbles = v128.and(
    v128.bitselect(i16x8.shr_u(bytes, 4), bytes, i32x4.splat(0xffff)),
    i8x16.splat(15),
  );
  const hexadecimal = i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102);
  v128.store(putByte(at, LETTER_M), i8x16.swizzle(hexadecimal, nibbles));
}
