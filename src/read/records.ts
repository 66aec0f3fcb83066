import { parse } from 'csv-parse/sync';
import { InputError } from '../errors.ts';

export interface CsvRecord {
  readonly cells: string[];
  readonly line: number;
}

const LONGEST_LINE = 2 ** 20;
const LONGEST_QUOTE = 2 ** 16;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const LENIENT = {
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
  record_delimiter: ['\r\n', '\n', '\r'],
};

/** UTF-8, in pieces that each end with a line. */
export async function* wholeLines(text: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  let rest: Uint8Array = new Uint8Array();
  for await (const piece of text) {
    const joined = Buffer.concat([rest, piece]);
    let end = 1 + joined.lastIndexOf('\n');
    // A last CR may be half of a CRLF.
    end += 1 + joined.subarray(end, -1).lastIndexOf('\r');
    rest = joined.subarray(end);
    if (rest.length > LONGEST_LINE && decoder.decode(rest).length > LONGEST_LINE)
      throw new InputError(`${name} has a line of more than ${LONGEST_LINE} characters`);
    if (end > 0) yield joined.subarray(0, end);
  }
  if (rest.length > 0) yield Buffer.concat([rest, Buffer.from('\n')]);
}

export function linesIn(lines: Uint8Array): string[] {
  return decoder
    .decode(lines)
    .split(/\r\n|\r|\n/)
    .slice(0, -1);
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
