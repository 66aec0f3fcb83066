import { decadeOf, nearestWhole, POWERS_OF_TEN } from '../decimal-digits.ts';

const encoder = new TextEncoder();
const [ZERO, POINT, MINUS, EXPONENT] = encoder.encode('0.-e');
/** No double takes more characters. */
const LONGEST_NUMBER = 32;
const SHORT_DIGITS = 15;
/** JavaScript writes smaller numbers with an exponent. */
const LOWEST_PLAIN_DECADE = -6;

export function encoded(text: string): Uint8Array {
  return encoder.encode(text);
}

/** For each number below 10,000, its four digits. */
const FOUR_DIGITS = new Int32Array(10_000).map((_, value) =>
  [1, 10, 100, 1_000].reduce((word, unit) => (word << 8) | (ZERO + (Math.floor(value / unit) % 10)), 0),
);

/** A text that is written again and again, made ready to be copied four bytes at a time. */
export class Phrase {
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = encoded(text);
    this.length = bytes.length;
    this.words = new Int32Array(Math.ceil(bytes.length / 4));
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

  phrase({ words, length }: Phrase): void {
    this.roomFor(4 * words.length);
    const { view } = this;
    for (let word = 0, at = this.length; word < words.length; word++, at += 4)
      view.setInt32(at, words[word], true);
    this.length += length;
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
    const bytes = this.roomFor(text.length);
    for (let at = 0; at < text.length; at++) bytes[this.length + at] = text.charCodeAt(at);
    this.length += text.length;
  }

  /** As `String` would. */
  number(value: number): void {
    if (value === 0) {
      this.roomFor(1)[this.length++] = ZERO;
      return;
    }
    const size = Math.abs(value);
    const decade = decadeOf(size);
    const places = SHORT_DIGITS - 1 - decade;
    const whole =
      places >= 0 && places < POWERS_OF_TEN.length ? nearestWhole(size * POWERS_OF_TEN[places]) : 0;
    if (whole === 0 || whole / POWERS_OF_TEN[places] !== size) this.ascii(String(value));
    else {
      if (value < 0) this.roomFor(1)[this.length++] = MINUS;
      this.decimal(whole, decade, 0);
    }
  }

  /** A number of three digits, as `toPrecision(3)` would. */
  estimate(value: number): void {
    const decade = decadeOf(value);
    const places = 2 - decade;
    if (value > 0 && places >= 0 && places < POWERS_OF_TEN.length)
      this.decimal(1e12 * nearestWhole(value * POWERS_OF_TEN[places]), decade, 3);
    else this.ascii(value === 0 ? '0' : value.toPrecision(3));
  }

  /** `whole` has 15 digits, and the first stands for 10 to the `decade`. So many are shown, or without that all but the last zeros. */
  private decimal(whole: number, decade: number, shown: number): void {
    const bytes = this.roomFor(LONGEST_NUMBER);
    const { view, length: start } = this;
    const isPlain = decade >= LOWEST_PLAIN_DECADE;
    const before = isPlain ? decade + 1 : 1;
    // The digits go where those after the point belong, with a zero in front.
    const at = before > 0 ? start : start + 1 - before;
    const high = (whole / 1e8) | 0;
    const low = (whole - high * 1e8) | 0;
    const first = (high / 10_000) | 0;
    const third = (low / 10_000) | 0;
    view.setInt32(at, FOUR_DIGITS[first], true);
    view.setInt32(at + 4, FOUR_DIGITS[high - 10_000 * first], true);
    view.setInt32(at + 8, FOUR_DIGITS[third], true);
    view.setInt32(at + 12, FOUR_DIGITS[low - 10_000 * third], true);
    for (let place = start; place < start + before; place++) bytes[place] = bytes[place + 1];
    for (let place = start; place < at; place++) bytes[place] = ZERO;
    bytes[start + Math.max(1, before)] = POINT;
    let end = at + 1 + (shown || SHORT_DIGITS);
    while (shown === 0 && bytes[end - 1] === ZERO) end--;
    if (bytes[end - 1] === POINT) end--;
    if (!isPlain) {
      bytes[end++] = EXPONENT;
      bytes[end++] = MINUS;
      if (decade <= -10) bytes[end++] = ZERO + ((-decade / 10) | 0);
      bytes[end++] = ZERO + (-decade % 10);
    }
    this.length = end;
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
