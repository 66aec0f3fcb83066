import { parse } from 'csv-parse/sync';
import { InputError } from '../errors.ts';

export interface CsvRecord {
  readonly cells: string[];
  readonly line: number;
}

const LONGEST_LINE = 2 ** 20;
const LONGEST_QUOTE = 2 ** 16;
const LENIENT = {
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
  record_delimiter: ['\r\n', '\n', '\r'],
};

/** A text in pieces that each end with a line. */
export async function* wholeLines(text: AsyncIterable<string>, name: string): AsyncGenerator<string> {
  let rest = '';
  for await (const piece of text) {
    const joined = rest + piece;
    // A last CR may be half of a CRLF.
    const end = 1 + Math.max(joined.lastIndexOf('\n'), joined.slice(0, -1).lastIndexOf('\r'));
    rest = joined.slice(end);
    if (rest.length > LONGEST_LINE)
      throw new InputError(`${name} has a line of more than ${LONGEST_LINE} characters`);
    if (end > 0) yield joined.slice(0, end);
  }
  if (rest !== '') yield `${rest}\n`;
}

export function linesIn(lines: string): string[] {
  return lines.split(/\r\n|\r|\n/).slice(0, -1);
}

/** None if a quote is left open. */
export function cellsIn(line: string, delimiter: string): string[] {
  if (delimiter === ' ') return line.trim().replace(/^#\s*/, '').split(/\s+/);
  if (line !== '' && !/["\s]/.test(line)) return line.split(delimiter);
  try {
    return parse(line, { ...LENIENT, delimiter })[0] ?? [];
  } catch {
    return [];
  }
}

/** A record goes on while a quote is open. Splitting by lines keeps a stray quote from swallowing the table in silence. */
export class RecordSplitter {
  /** The lines that have been read. */
  line = 0;
  private pending = '';

  constructor(
    private readonly delimiter: string,
    private readonly skipped: number,
    private readonly name: string,
  ) {}

  split(lines: readonly string[]): CsvRecord[] {
    const { delimiter } = this;
    const records: CsvRecord[] = [];
    for (let at = 0; at < lines.length && !this.isOverrun(); at++) {
      if (++this.line <= this.skipped) continue;
      const text = this.pending + lines[at];
      const isQuoted = text.includes('"');
      const cells = isQuoted || delimiter === ' ' ? cellsIn(text, delimiter) : text.split(delimiter);
      this.pending = cells.length === 0 ? `${text}\n` : '';
      if (cells.length > 0) records.push({ cells, line: this.line });
    }
    return records;
  }

  isBetweenRows(): boolean {
    return this.line >= this.skipped && this.pending === '';
  }

  /** A quote has been open for so long that it is taken never to close. */
  isOverrun(): boolean {
    return this.pending.length > LONGEST_QUOTE;
  }

  end(): void {
    if (this.pending === '') return;
    const opened = this.line - this.pending.split('\n').length + 2;
    throw new InputError(`${this.name}:${opened}: a quote on this line is never closed`);
  }
}
