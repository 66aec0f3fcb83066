import { asciiIn } from '../decimal-digits.ts';

/** Rows of real numbers. Without `text` each is just the double that it is. */
export interface NumberRows {
  readonly count: number;
  /** Row after row. Those from a text are right to about 15 digits. */
  readonly values: Float64Array;
  readonly text?: {
    /** The rows as lines of CSV. */
    readonly bytes: Uint8Array;
    /** For each value where its decimal begins, and then the length of all. */
    readonly starts: Uint32Array;
  };
}

/** The exact value that has this place among `values`. */
export function cellAt({ values, text }: NumberRows, at: number): string | number {
  return text ? asciiIn(text.bytes, text.starts[at], text.starts[at + 1] - 1) : values[at];
}

/** Those that hold nothing else. */
export function ownBuffersOf({ values, text }: NumberRows): ArrayBuffer[] {
  return (text ? [values, text.bytes, text.starts] : [values])
    .filter(({ buffer, byteLength }) => byteLength === buffer.byteLength)
    .map(({ buffer }) => buffer as ArrayBuffer);
}
