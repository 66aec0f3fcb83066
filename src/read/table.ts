import { range } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { counted, quoted } from '../wording.ts';
import { encodingOf } from './encoding.ts';
import { cellAt, type NumberRows } from './number-rows.ts';
import { plainLines } from './plain-lines.ts';
import { type CsvRecord, cellsIn, linesIn, RecordSplitter, wholeLines } from './records.ts';
import { ignoredAmong, layoutIn, placesOf, type Table, type TableRow, type Wishes } from './table-columns.ts';
import { decimalMarkOf, numberIn } from './table-numbers.ts';

const HEAD_BYTES = 2 ** 16;
/** That of UTF-8, as Latin-1. */
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const DELIMITERS = [';', '\t', ',', '|', ' '];
/** A comment, or the fence of a block of Markdown. */
const REMARK = /^\s*(?:#|\/\/|```)/;
const TOTAL = /^\s*(?:grand )?(?:totals?|sum)\s*:?\s*$/i;

/** By their first bytes, as Latin-1. */
const OTHER_KINDS: readonly (readonly [RegExp, string])[] = [
  [/^\xd0\xcf\p{Cc}\xe0/u, 'a workbook in the old format of Excel, or one with a password'],
  [/^%PDF-|^\{\\rtf|^(?:\xef\xbb\xbf)?\s*<(?:[?!]|html|table)/i, 'a document'],
  [/^(?:\p{Cc}\x8b|BZh\d|\xfd7zXZ|\(\xb5\/\xfd|7z\xbc)/u, 'compressed'],
  [/^(?:PAR1|ARROW1)\p{Cc}/u, 'a file of Parquet or Arrow'],
  [/^\x89HDF|^MATLAB \d/, 'a file of HDF5 or MATLAB'],
  [/^SQLite format/, 'a database'],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8/, 'a picture'],
];
const NUMBERS_ONLY = /^[\s\d.,;|eE+-]*\d[\s\d.,;|eE+-]*$/;

/** Opens a table of CSV, JSON Lines, NumPy or Excel, which it knows by their content. Rows then stream, some at a time. */
export async function openTable(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  wishes: Wishes,
): Promise<Table> {
  const source = bytes[Symbol.asyncIterator]();
  const first: Uint8Array[] = [];
  let next = await source.next();
  for (let size = 0; !next.done && size < HEAD_BYTES; next = await source.next()) {
    first.push(next.value);
    size += next.value.length;
  }
  const start = Buffer.concat(first);
  async function* rest(): AsyncGenerator<Uint8Array> {
    try {
      for (; !next.done; next = await source.next()) yield next.value;
    } finally {
      await source.return?.();
    }
  }
  const opening = start.toString('latin1', 0, 64);
  if (opening.startsWith('\x93NUMPY')) return (await import('./npy.ts')).openNpy(start, rest(), name, wishes);
  if (/^PK[^ -~]{2}/.test(opening))
    return openTable((await import('./workbook.ts')).sheetAsCsv(start, rest(), name), name, wishes);
  const [, kind] = OTHER_KINDS.find(([pattern]) => pattern.test(opening)) ?? [];
  if (kind)
    throw new InputError(`${name} is ${kind}, not a table that can be read; save it as CSV, .xlsx or .npy`);

  const decoder = new TextDecoder(encodingOf(start));
  const head = decoder.decode(start, { stream: true });
  async function* text(): AsyncGenerator<Uint8Array> {
    const isUtf8 = decoder.encoding === 'utf-8';
    yield isUtf8
      ? start.subarray(opening.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0)
      : Buffer.from(head);
    for await (const piece of rest())
      yield isUtf8 ? piece : Buffer.from(decoder.decode(piece, { stream: true }));
  }
  if (head.trim() === '') throw new InputError(`${name} is empty`);
  const lines = head.split(/\r\n|\r|\n/).slice(0, next.done ? undefined : -1);
  if (/^\s*\[\s*[[{]/.test(head))
    throw new InputError(`${name} is a JSON array; write JSON Lines, with one object to a line`);
  const firstLine = lines.find((line) => line.trim() !== '' && !REMARK.test(line)) ?? head;
  if (firstLine.trimStart().startsWith('{')) return { lacking: [], pieces: jsonRows(text(), name, wishes) };
  const header = headerOf(lines, name, wishes.columns);
  if (!header && NUMBERS_ONLY.test(firstLine))
    throw new InputError(
      `${name} has no header; its first line must name the columns, as in ${wishes.columns.slice(0, 8).join(',')}`,
    );
  const { line, delimiter, titles } = header ?? { line: 0, delimiter: ',', titles: [] };
  const layout = layoutIn(titles, wishes, `${name}:${line + 1}`);
  return {
    lacking: layout.lacking,
    pieces: csvRows(text(), lines, { line, delimiter, titles }, layout, name, wishes),
  };
}

interface Header {
  readonly line: number;
  readonly delimiter: string;
  readonly titles: readonly string[];
}

/** The first line with the most of these columns, if one has any. */
function headerOf(lines: readonly string[], name: string, columns: readonly string[]): Header | undefined {
  let best: Header | undefined;
  let most = 0;
  for (const [line, text] of lines.slice(0, 200).entries()) {
    for (const delimiter of text.startsWith('sep=') ? [] : DELIMITERS) {
      const titles = cellsIn(text, delimiter);
      const count = placesOf(columns, titles, `${name}:${line + 1}`).filter((place) => place >= 0).length;
      // Words with spaces between them are a title, unless numbers follow.
      const isProse =
        delimiter === ' ' &&
        !/^[\s\d.,eE+-]+$/.test(lines.slice(line + 1).find((other) => other.trim()) ?? '');
      if (count > most && !isProse) [best, most] = [{ line, delimiter, titles }, count];
      if (most === columns.length) return best;
    }
  }
  return best;
}

async function* csvRows(
  text: AsyncIterable<Uint8Array>,
  head: readonly string[],
  { line: headerLine, delimiter, titles }: Header,
  { columns, places, kept }: ReturnType<typeof layoutIn>,
  name: string,
  { onKept }: Wishes,
): AsyncGenerator<TableRow[] | NumberRows> {
  const width = titles.length;
  const keep = (cells: readonly string[]): void => onKept?.(kept.map((place) => cells[place] ?? ''));
  const samples = head
    .slice(headerLine + 1, headerLine + 300)
    .flatMap((line) => cellsIn(line, delimiter).filter((_, at) => places.includes(at)));
  const shown = decimalMarkOf(samples);
  const mark =
    shown === 'unknown' && delimiter === ';' && width > 1 && !samples.some((cell) => cell.includes('.'))
      ? 'comma'
      : shown;
  const isTotal = totalTest();
  const rowFor = ({ cells, line }: CsvRecord): TableRow => {
    keep(cells);
    const used = cells.length > width ? cells.findLastIndex((cell) => cell !== '') + 1 : width;
    if (used > width) {
      const advice =
        delimiter === ',' ? '; a decimal comma needs quotes, or semicolons between the cells' : '';
      return new Error(
        `${name}:${line}: this row has ${counted(used, 'cell')}, and the header ${width}${advice}`,
      );
    }
    const values = places.map((place) => numberIn(cells[place] ?? '', mark));
    return isTotal(cells[0], Number(values[0]))
      ? new Error(`${name}:${line}: this row is the total of those above it; remove it`)
      : rowOf(values, columns, name, line);
  };
  const splitter = new RecordSplitter(delimiter, headerLine + 1, name);
  for await (const lines of wholeLines(text, name)) {
    const mayBePlain = mark !== 'comma' && delimiter !== ' ' && splitter.isBetweenRows();
    const plain = mayBePlain ? plainLines(lines, delimiter, width, places) : undefined;
    for (let row = 0; plain && row < plain.count; row++) isTotal('', plain.values[row * places.length]);
    if (plain && onKept) for (const line of linesIn(lines)) keep(line.split(delimiter));
    splitter.line += plain?.count ?? 0;
    yield plain ??
      splitter
        .split(linesIn(lines))
        .filter(({ cells }) => !(cells.every((cell) => cell.trim() === '') || isRemark(cells, width)))
        .map(rowFor);
    if (splitter.isOverrun()) break;
  }
  splitter.end();
}

function isRemark(cells: readonly string[], width: number): boolean {
  return cells.length < width ? REMARK.test(cells[0]) : cells[0] === '```';
}

/** To be given each row's label and first value. A spreadsheet's last line shows by both. */
function totalTest(): (label: string, value: number) => boolean {
  let [sum, count] = [0, 0];
  return (label, value) => {
    if (count > 1 && Math.abs(value - sum) <= 1e-6 * Math.abs(sum) && TOTAL.test(label)) return true;
    sum += value;
    count++;
    return false;
  };
}

async function* jsonRows(
  text: AsyncIterable<Uint8Array>,
  name: string,
  { columns, defaults = {}, kept = [], onKept, onIgnored }: Wishes,
): AsyncGenerator<TableRow[] | NumberRows> {
  let line = 0;
  const rowsIn = (piece: string): TableRow[] => {
    const where = `${name}:${++line}`;
    if (piece.trim() === '' || REMARK.test(piece)) return [];
    let texts = kept.map(() => '');
    try {
      const entries = Object.entries(JSON.parse(piece.trim()) ?? {});
      const titles = entries.map(([key]) => key);
      const places = placesOf(columns, titles, where);
      texts = placesOf(kept, titles, where).map((place) => textOf(entries[place]?.[1]));
      for (const title of ignoredAmong(titles, places)) onIgnored?.(title);
      const values = places.map((place, k) =>
        place < 0 && Object.hasOwn(defaults, columns[k])
          ? defaults[columns[k]]
          : numberIn(textOf(entries[place]?.[1]), 'point'),
      );
      return [rowOf(values, columns, name, line)];
    } catch (error) {
      return [error instanceof InputError ? error : new Error(`${where}: this line is not a JSON object`)];
    } finally {
      onKept?.(texts);
    }
  };
  for await (const lines of wholeLines(text, name)) yield linesIn(lines).flatMap(rowsIn);
}

/** A complex value may be [re, im] or {re, im}. */
function textOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  const parts = Array.isArray(value)
    ? value
    : [(value as { re?: unknown }).re, (value as { im?: unknown }).im];
  return parts.length === 2 && parts.every(Number.isFinite)
    ? `${parts[0]}${parts[1] < 0 ? '' : '+'}${parts[1]}i`
    : JSON.stringify(value);
}

function rowOf(
  values: readonly (string | { cause: string })[],
  columns: readonly string[],
  name: string,
  line: number,
): TableRow {
  const wrong = values.findIndex((value) => typeof value !== 'string');
  return wrong < 0
    ? (values as string[])
    : new Error(
        `${name}:${line}: in column ${quoted(columns[wrong])}, ${(values[wrong] as { cause: string }).cause}`,
      );
}

/** With each cell as text. */
export function rowsOf(piece: TableRow[] | NumberRows, width: number): TableRow[] {
  if (Array.isArray(piece)) return piece;
  return range(piece.count).map((row) => range(width).map((k) => String(cellAt(piece, row * width + k))));
}
