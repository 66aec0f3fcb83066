import { InputError } from '../errors.ts';
import { counted, quoted } from '../wording.ts';
import { encodingOf } from './encoding.ts';
import { type NumberRows, plainLines } from './plain-lines.ts';
import { type CsvRecord, cellsIn, linesIn, RecordSplitter, wholeLines } from './records.ts';
import { decimalMarkOf, numberIn } from './table-numbers.ts';

/** The values of the wanted columns, or why the row has none. */
export type TableRow = string[] | Error;

const HEAD_BYTES = 2 ** 16;
const DELIMITERS = [';', '\t', ',', '|', ' '];
/** A comment, or the fence of a block of Markdown. */
const REMARK = /^\s*(?:#|\/\/|```)/;
const TOTAL = /^\s*(?:grand )?(?:totals?|sum)\s*:?\s*$/i;

/**
 * Streams a CSV or JSON Lines table, some rows at a time. The columns are found by name, and
 * `onIgnored` is told the titles of the others.
 * `remedy` is the advice for a missing one.
 */
export async function* readTable(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  columns: readonly string[],
  onIgnored: (title: string) => void = () => {},
  remedy = 'add one, or give a value with --set',
): AsyncGenerator<TableRow[] | NumberRows> {
  const source = bytes[Symbol.asyncIterator]();
  const first: Uint8Array[] = [];
  let next = await source.next();
  for (let size = 0; !next.done && size < HEAD_BYTES; next = await source.next()) {
    first.push(next.value);
    size += next.value.length;
  }
  const start = Buffer.concat(first);
  const decoder = new TextDecoder(encodingOf(start));
  const head = decoder.decode(start, { stream: true });
  async function* text(): AsyncGenerator<string> {
    try {
      yield head;
      for (; !next.done; next = await source.next()) yield decoder.decode(next.value, { stream: true });
    } finally {
      await source.return?.();
    }
  }
  if (head.trim() === '') throw new InputError(`${name} is empty`);
  const lines = head.split(/\r\n|\r|\n/).slice(0, next.done ? undefined : -1);
  if (/^\s*\[\s*[[{]/.test(head))
    throw new InputError(`${name} is a JSON array; write JSON Lines, with one object to a line`);
  const opening = lines.find((line) => line.trim() !== '' && !REMARK.test(line)) ?? head;
  yield* opening.trimStart().startsWith('{')
    ? jsonRows(text(), name, columns, onIgnored)
    : csvRows(text(), lines, headerOf(lines, name, columns, remedy), name, columns, onIgnored);
}

function tidied(title: string): string {
  return title.normalize().replace(/^[\s\ufeff#]+|\s+$/g, '');
}

function ignoredAmong(titles: readonly string[], places: readonly number[]): string[] {
  return titles.filter((_, at) => !places.includes(at)).map(tidied);
}

/** The place of each column among the titles, or -1. A title in another letter case will do if nothing else fits. */
function placesOf(columns: readonly string[], titles: readonly string[], where: string): number[] {
  const tidy = titles.map(tidied);
  return columns.map((column) => {
    const exact = [...tidy.keys()].filter((at) => tidy[at] === column);
    const loose = [...tidy.keys()].filter(
      (at) => tidy[at].toLowerCase() === column.toLowerCase() && !columns.includes(tidy[at]),
    );
    const found = exact.length > 0 ? exact : loose;
    const rivals =
      exact.length > 0
        ? []
        : columns.filter(
            (other) =>
              other !== column && other.toLowerCase() === column.toLowerCase() && !tidy.includes(other),
          );
    if (found.length > 1 || (found.length > 0 && rivals.length > 0))
      throw new InputError(`${where}: it is ambiguous which column holds ${quoted(column)}`);
    return found[0] ?? -1;
  });
}

interface Header {
  readonly line: number;
  readonly delimiter: string;
  readonly places: readonly number[];
  readonly titles: readonly string[];
}

function headerOf(
  lines: readonly string[],
  name: string,
  columns: readonly string[],
  remedy: string,
): Header {
  let best = { line: 0, missing: [...columns] };
  for (const [line, text] of lines.slice(0, 200).entries()) {
    for (const delimiter of text.startsWith('sep=') ? [] : DELIMITERS) {
      const titles = cellsIn(text, delimiter);
      const places = placesOf(columns, titles, `${name}:${line + 1}`);
      const missing = columns.filter((_, k) => places[k] < 0);
      // Words with spaces between them are a title, unless numbers follow.
      const isProse =
        delimiter === ' ' &&
        !/^[\s\d.,eE+-]+$/.test(lines.slice(line + 1).find((other) => other.trim()) ?? '');
      if (missing.length === 0 && !isProse) return { line, delimiter, places, titles };
      if (missing.length < best.missing.length && !isProse) best = { line, missing };
    }
  }
  const listed = best.missing.slice(0, 8).map(quoted).join(', ');
  throw new InputError(`${name}:${best.line + 1}: the header has no column ${listed}; ${remedy}`);
}

async function* csvRows(
  text: AsyncIterable<string>,
  head: readonly string[],
  { line: headerLine, delimiter, places, titles }: Header,
  name: string,
  columns: readonly string[],
  onIgnored: (title: string) => void,
): AsyncGenerator<TableRow[] | NumberRows> {
  const width = titles.length;
  for (const title of ignoredAmong(titles, places)) onIgnored(title);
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
  text: AsyncIterable<string>,
  name: string,
  columns: readonly string[],
  onIgnored: (title: string) => void,
): AsyncGenerator<TableRow[] | NumberRows> {
  let line = 0;
  const rowsIn = (piece: string): TableRow[] => {
    const where = `${name}:${++line}`;
    if (piece.trim() === '' || REMARK.test(piece)) return [];
    try {
      const entries = Object.entries(JSON.parse(piece.trim()) ?? {});
      const titles = entries.map(([key]) => key);
      const places = placesOf(columns, titles, where);
      for (const title of ignoredAmong(titles, places)) onIgnored(title);
      const values = places.map((place) => numberIn(textOf(entries[place]?.[1]), 'point'));
      return [rowOf(values, columns, name, line)];
    } catch (error) {
      return [error instanceof InputError ? error : new Error(`${where}: this line is not a JSON object`)];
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
