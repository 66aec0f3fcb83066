import { decadeOf, POWERS_OF_TEN } from '../decimal-digits.ts';

const encoder = new TextEncoder();
const [ZERO, POINT, MINUS, EXPONENT] = encoder.encode('0.-e');
/** No double takes more characters. */
const LONGEST_NUMBER = 32;
/** Copying so few bytes one by one is quicker than a call. */
const FEW_BYTES = 24;
const SHORT_DIGITS = 15;
/** JavaScript writes smaller numbers with an exponent. */
const LOWEST_PLAIN_DECADE = -6;

export function encoded(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Text as it goes to a file. A million rows would spend most of their time on strings. */
export class Bytes {
  length = 0;
  private bytes = new Uint8Array(2 ** 16);

  /** What has been written, which is then forgotten. Further writing overwrites it. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  put(piece: Uint8Array): void {
    const bytes = this.roomFor(piece.length);
    if (piece.length > FEW_BYTES) bytes.set(piece, this.length);
    else for (let at = 0; at < piece.length; at++) bytes[this.length + at] = piece[at];
    this.length += piece.length;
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
    const size = Math.abs(value);
    const decade = decadeOf(size);
    const places = SHORT_DIGITS - 1 - decade;
    const whole = places >= 0 && places < POWERS_OF_TEN.length ? Math.round(size * POWERS_OF_TEN[places]) : 0;
    if (value === 0) this.roomFor(1)[this.length++] = ZERO;
    else if (whole === 0 || whole / POWERS_OF_TEN[places] !== size) this.ascii(String(value));
    else {
      if (value < 0) this.roomFor(1)[this.length++] = MINUS;
      this.decimal(whole, SHORT_DIGITS, decade, true);
    }
  }

  /** A number of three digits, as `toPrecision(3)` would. */
  estimate(value: number): void {
    const decade = decadeOf(value);
    const places = 2 - decade;
    if (!(value > 0 && places >= 0 && places < POWERS_OF_TEN.length))
      this.ascii(value === 0 ? '0' : value.toPrecision(3));
    else this.decimal(Math.round(value * POWERS_OF_TEN[places]), 3, decade, false);
  }

  /** `whole` has `count` digits, of which the first stands for a power `decade` of ten, below `count`. */
  private decimal(whole: number, count: number, decade: number, dropsZeros: boolean): void {
    const bytes = this.roomFor(LONGEST_NUMBER);
    let at = this.length;
    const isPlain = decade >= LOWEST_PLAIN_DECADE;
    const before = isPlain ? Math.max(0, decade + 1) : 1;
    if (before === 0) {
      bytes[at++] = ZERO;
      bytes[at++] = POINT;
      for (let zeros = -1 - decade; zeros > 0; zeros--) bytes[at++] = ZERO;
    }
    const point = before > 0 ? at + before : -1;
    let end = at + count + Number(before > 0);
    // Each half fits an integer, whose division is quick.
    const high = Math.floor(whole / 1e8) | 0;
    let rest = (whole - high * 1e8) | 0;
    for (let place = end - 1, done = 0; place >= at; place--) {
      if (place === point) bytes[place] = POINT;
      else {
        const next = (rest / 10) | 0;
        bytes[place] = ZERO + rest - 10 * next;
        rest = ++done === 8 ? high : next;
      }
    }
    while (dropsZeros && bytes[end - 1] === ZERO) end--;
    this.length = bytes[end - 1] === POINT ? end - 1 : end;
    if (isPlain) return;
    bytes[this.length++] = EXPONENT;
    bytes[this.length++] = MINUS;
    if (decade <= -10) bytes[this.length++] = ZERO + ((-decade / 10) | 0);
    bytes[this.length++] = ZERO + (-decade % 10);
  }

  private roomFor(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this.bytes;
  }
}
