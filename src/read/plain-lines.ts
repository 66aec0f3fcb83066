import { roughDecimalIn } from '../decimal-digits.ts';

/** Rows of real numbers. Without `text` each is just the double that it is. */
export interface NumberRows {
  readonly count: number;
  /** Row after row. Those from a text are right to about 15 digits. */
  readonly values: Float64Array;
  readonly text?: {
    readonly bytes: Uint8Array;
    /** For each value, where its decimal begins and ends. */
    readonly bounds: Int32Array;
  };
}

const encoder = new TextEncoder();
const [NEW_LINE, RETURN, SPACE] = encoder.encode('\n\r ');
/** Quotes, a fence, a lone CR, or what may be the label of a total. */
const NEEDS_CARE = /["`]|\r(?!\n)|total|sum/i;

/**
 * Whole lines of a table, read without an object for any row. Undefined unless each has `width` cells, with plain decimals
 * at these places.
 */
export function plainLines(
  lines: string,
  delimiter: string,
  width: number,
  places: readonly number[],
): NumberRows | undefined {
  if (NEEDS_CARE.test(lines) || !lines.endsWith('\n')) return undefined;
  let count = 0;
  for (let end = lines.indexOf('\n'); end >= 0; end = lines.indexOf('\n', end + 1)) count++;
  const columnAt = new Int32Array(width).map((_, place) => places.indexOf(place));
  const values = new Float64Array(count * places.length);
  const text = { bytes: encoder.encode(lines), bounds: new Int32Array(2 * values.length) };
  const separator = delimiter.charCodeAt(0);
  let from = 0;
  for (let row = 0; row < count && from >= 0; row++)
    from = readLine(text, from, separator, columnAt, values, row * places.length);
  return from < 0 ? undefined : { count, values, text };
}

/** Sets the values from `first` on, and their bounds. Returns where the next line begins, or -1 if this one is not plain. */
function readLine(
  { bytes, bounds }: NonNullable<NumberRows['text']>,
  start: number,
  separator: number,
  columnAt: Int32Array,
  values: Float64Array,
  first: number,
): number {
  let from = start;
  for (let place = 0; place < columnAt.length; place++) {
    let end = from;
    while (bytes[end] !== separator && bytes[end] !== NEW_LINE) end++;
    if ((bytes[end] === NEW_LINE) !== (place === columnAt.length - 1)) return -1;
    if (columnAt[place] >= 0) {
      const at = first + columnAt[place];
      const below = bytes[end - 1] === RETURN ? end - 1 : end;
      while (bytes[from] === SPACE) from++;
      values[at] = roughDecimalIn(bytes, from, below);
      if (Number.isNaN(values[at])) return -1;
      bounds[2 * at] = from;
      bounds[2 * at + 1] = below;
    }
    from = end + 1;
  }
  return from;
}
