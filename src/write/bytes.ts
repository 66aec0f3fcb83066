import { decadeOf, nearestWhole, POWERS_OF_TEN } from '../decimal-digits.ts';

const encoder = new TextEncoder();
const [ZERO, POINT, MINUS, EXPONENT] = encoder.encode('0.-e');
/** No double takes more characters. */
export const LONGEST_NUMBER = 32;
/** Whole words are written, so up to this many bytes after the end of a text. */
const OVERRUN = 8;
const SHORT_DIGITS = 15;
/** JavaScript writes smaller numbers with an exponent. */
const LOWEST_PLAIN_DECADE = -6;

const single = new Float64Array(1);

export function encoded(text: string): Uint8Array {
  return encoder.encode(text);
}

/** For each number below 10,000, its four digits. */
const FOUR_DIGITS = new Int32Array(10_000).map((_, value) =>
  [1, 10, 100, 1_000].reduce((word, unit) => (word << 8) | (ZERO + (Math.floor(value / unit) % 10)), 0),
);

/** A text that is written again and again, made ready to be copied eight bytes at a time. No eight of UTF-8 spell a NaN. */
export class Phrase {
  readonly length: number;
  readonly words: Float64Array;

  constructor(text: string) {
    const bytes = encoded(text);
    this.length = bytes.length;
    this.words = new Float64Array(Math.ceil(bytes.length / 8));
    new Uint8Array(this.words.buffer).set(bytes);
  }
}

/** Text as it goes to a file. A million rows would spend most of their time on strings. */
export class Bytes {
  length = 0;
  private bytes = new Uint8Array(2 ** 16);
  private view = new DataView(this.bytes.buffer);

  /** What has been written, which is then forgotten. Further writing overwrites it. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  put(piece: Uint8Array): void {
    this.roomFor(piece.length).set(piece, this.length);
    this.length += piece.length;
  }

  phrase(phrase: Phrase): void {
    this.length = putPhrase(this.viewFor(phrase.length), this.length, phrase);
  }

  /** Writes again what was written between two lengths. */
  repeat(from: number, below: number): void {
    this.roomFor(below - from).copyWithin(this.length, from, below);
    this.length += below - from;
  }

  text(text: string): void {
    this.length += encoder.encodeInto(text, this.roomFor(3 * text.length).subarray(this.length)).written;
  }

  ascii(text: string): void {
    this.length = putAscii(this.viewFor(text.length), this.length, text);
  }

  /** As `String` would. */
  number(value: number): void {
    single[0] = value;
    this.length = putNumber(this.viewFor(LONGEST_NUMBER), this.length, single, 0);
  }

  /** For the functions below, which then may put so many bytes from `length` on. It is for the caller to move that. */
  viewFor(count: number): DataView {
    this.roomFor(count + OVERRUN);
    return this.view;
  }

  private roomFor(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return this.bytes;
  }
}

// Each of these writes at a place and returns the next. They take a number by its index, since a call would box a double.

export function putPhrase(view: DataView, at: number, { words, length }: Phrase): number {
  for (let word = 0; word < words.length; word++) view.setFloat64(at + 8 * word, words[word], true);
  return at + length;
}

function putAscii(view: DataView, at: number, text: string): number {
  for (let place = 0; place < text.length; place++) view.setUint8(at + place, text.charCodeAt(place));
  return at + text.length;
}

/** As `String` would. */
export function putNumber(view: DataView, start: number, values: Float64Array, index: number): number {
  const value = values[index];
  if (value === 0) return putAscii(view, start, '0');
  const size = Math.abs(value);
  const decade = decadeOf(size);
  const places = SHORT_DIGITS - 1 - decade;
  const whole = places >= 0 && places < POWERS_OF_TEN.length ? nearestWhole(size * POWERS_OF_TEN[places]) : 0;
  if (whole === 0 || whole / POWERS_OF_TEN[places] !== size) return putAscii(view, start, String(value));
  view.setUint8(start, MINUS);
  const high = (whole / 1e8) | 0;
  return putDecimal(view, start + +(value < 0), high, (whole - high * 1e8) | 0, decade, 0);
}

/** A number of three digits, as `toPrecision(3)` would. */
export function putEstimate(view: DataView, at: number, values: Float64Array, index: number): number {
  const value = values[index];
  const decade = decadeOf(value);
  const places = 2 - decade;
  return value > 0 && places >= 0 && places < POWERS_OF_TEN.length
    ? putDecimal(view, at, 10_000 * (nearestWhole(value * POWERS_OF_TEN[places]) | 0), 0, decade, 3)
    : putAscii(view, at, value === 0 ? '0' : value.toPrecision(3));
}

/** Of seven digits and eight more, the first stands for 10 to the `decade`. So many are shown, or without that all but the last zeros. */
function putDecimal(
  view: DataView,
  start: number,
  high: number,
  low: number,
  decade: number,
  shown: number,
): number {
  const isPlain = decade >= LOWEST_PLAIN_DECADE;
  const before = isPlain ? decade + 1 : 1;
  // The digits go where those after the point belong, with a zero in front.
  const at = before > 0 ? start : start + 1 - before;
  const first = (high / 10_000) | 0;
  view.setInt32(at, FOUR_DIGITS[first], true);
  if (shown === 0) {
    const third = (low / 10_000) | 0;
    view.setInt32(at + 4, FOUR_DIGITS[high - 10_000 * first], true);
    view.setInt32(at + 8, FOUR_DIGITS[third], true);
    view.setInt32(at + 12, FOUR_DIGITS[low - 10_000 * third], true);
  }
  for (let place = start; place < start + before; place++) view.setUint8(place, view.getUint8(place + 1));
  for (let place = start; place < at; place++) view.setUint8(place, ZERO);
  view.setUint8(start + Math.max(1, before), POINT);
  let end = at + 1 + (shown || SHORT_DIGITS);
  while (shown === 0 && view.getUint8(end - 1) === ZERO) end--;
  if (view.getUint8(end - 1) === POINT) end--;
  if (isPlain) return end;
  view.setUint8(end++, EXPONENT);
  view.setUint8(end++, MINUS);
  if (decade <= -10) view.setUint8(end++, ZERO + ((-decade / 10) | 0));
  view.setUint8(end, ZERO + (-decade % 10));
  return end + 1;
}
