// The numbers of solutions as text. A worker makes it, so that its coordinator need only copy.
import { COMMA, LETTER_E, PLUS, putByte } from './bytes';
import { putEstimate, putNumber, putShort, shorten } from './numbers';

/** As in `PlainColumns`. */
@unmanaged
export class Numbers {
  unknownCount: usize;
  points: usize;
  residual: usize;
  condition: usize;
}

/** As in `SpelledSolutions`, but with a byte for each character. */
@unmanaged
export class Spelled {
  text: usize;
  starts: usize;
  estimateLengths: usize;
}

const OPEN: u8 = 0x5b;
const CLOSE: u8 = 0x5d;

/** `shorts` has as much room as the points take. */
export function spellSolutions(
  numbers: Numbers,
  count: usize,
  isJson: bool,
  shorts: usize,
  spelled: Spelled,
): void {
  const pointBytes: usize = 16 * numbers.unknownCount;
  const points = numbers.points;
  shorten(points, (pointBytes / 8) * count, shorts);
  const nextAxis: u32 = isJson ? u32(CLOSE) | (u32(COMMA) << 8) | (u32(OPEN) << 16) : COMMA;
  const nextAxisLength: usize = isJson ? 3 : 1;
  let at = spelled.text;
  store<u32>(spelled.starts, 0);
  for (let solution: usize = 0, part: usize = 0; solution < count; solution++) {
    for (const below = part + pointBytes; part < below; part += 16) {
      at = putByte(inline.always(putShort(at, points + part, shorts + part)), COMMA);
      at = inline.always(putShort(at, points + part + 8, shorts + part + 8));
      store<u32>(at, nextAxis);
      at += nextAxisLength;
    }
    at -= nextAxisLength;
    for (let which: usize = 0; which < 2; which++) {
      const estimate = load<f64>((which ? numbers.condition : numbers.residual) + 8 * solution);
      const end = isJson ? putEstimate(at, estimate) : putNumber(at, estimate);
      store<u8>(spelled.estimateLengths + 2 * solution + which, end - at);
      at = end;
    }
    store<u32>(spelled.starts + 4 * solution, at - spelled.text, 4);
  }
}

/** "0123456789.-e,[]". A bracket after an e stands for a plus. */
const ALPHABET = memory.data<u8>([48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 46, 45, 101, 44, 91, 93]);
const NO_CODE: u8 = 0xff;
const CODES = memory.data(256);
memory.fill(CODES, NO_CODE, 256);
for (let code: usize = 0; code < 16; code++) store<u8>(CODES + load<u8>(ALPHABET + code), code);
store<u8>(CODES + PLUS, load<u8>(CODES + OPEN));

/** Two characters to a byte, the first in its low half. False if one is not in the alphabet. */
export function packText(text: usize, length: usize, packed: usize): bool {
  // An odd length needs one more character of the alphabet.
  store<u8>(text + length, COMMA);
  let all: u32 = 0;
  for (let at: usize = 0; at < length; at += 2) {
    const first = load<u8>(CODES + load<u8>(text + at));
    const second = load<u8>(CODES + load<u8>(text + at, 1));
    store<u8>(packed + at / 2, first | (second << 4));
    all |= first | second;
  }
  return all < 16;
}

export function unpackText(packed: usize, byteCount: usize, text: usize): void {
  const alphabet = v128.load(ALPHABET);
  const lowHalf = i8x16.splat(15);
  let earlier = i8x16.splat(0);
  for (let at: usize = 0; at < byteCount; at += 16) {
    const bytes = v128.load(packed + at);
    const firsts = v128.swizzle(alphabet, v128.and(bytes, lowHalf));
    const seconds = v128.swizzle(alphabet, v128.and(i16x8.shr_u(bytes, 4), lowHalf));
    const before = v128.shuffle<u8>(
      earlier,
      seconds,
      15,
      16,
      17,
      18,
      19,
      20,
      21,
      22,
      23,
      24,
      25,
      26,
      27,
      28,
      29,
      30,
    );
    const even = withPluses(firsts, before);
    const odd = withPluses(seconds, firsts);
    v128.store(
      text + 2 * at,
      v128.shuffle<u8>(even, odd, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23),
    );
    v128.store(
      text + 2 * at,
      v128.shuffle<u8>(even, odd, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      16,
    );
    earlier = seconds;
  }
}

function withPluses(characters: v128, before: v128): v128 {
  const isPlus = v128.and(i8x16.eq(before, i8x16.splat(LETTER_E)), i8x16.eq(characters, i8x16.splat(OPEN)));
  return v128.xor(characters, v128.and(isPlus, i8x16.splat(OPEN ^ PLUS)));
}
