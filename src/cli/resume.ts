import { createReadStream } from 'node:fs';
import { InputError } from '../errors.ts';
import type { TableFormat, Written } from '../write/rows.ts';

/** Reads the output of a run that was cut short, in step with the table that it came from. */
export class EarlierOutput {
  /** The bytes that hold whole rows, and so are kept. */
  keptBytes = 0;
  private readonly rows: AsyncGenerator<Written & { end: number; isLast: boolean }>;
  private count = 0;

  constructor(
    private readonly path: string,
    private readonly format: TableFormat,
  ) {
    this.rows = this.read();
  }

  /** What was written for the next row, or undefined if that row is still to do. */
  async next(fits: (key: string) => boolean): Promise<Written | undefined> {
    const { value: written, done } = await this.rows.next();
    if (done) return undefined;
    if (!fits(written.key) || written.row !== ++this.count)
      throw this.foreign(`its row ${written.row} is from another problem, table or options`);
    // A row of several lines may have lost some, so the last is always done again.
    if (written.isLast) return undefined;
    this.keptBytes = written.end;
    return written;
  }

  /** To be called when the table has no more rows. */
  async finish(): Promise<void> {
    if (!(await this.rows.next()).done) throw this.foreign('it has more rows than the table');
  }

  private async *read(): AsyncGenerator<Written & { end: number; isLast: boolean }> {
    const { format } = this;
    const { header, opening = '' } = format;
    const refusal = this.foreign('it is not the output of this batch');
    let [end, rest] = [0, Buffer.alloc(0)];
    let current: (Written & { end: number }) | undefined;
    for await (const piece of createReadStream(this.path)) {
      rest = Buffer.concat([rest, piece]);
      if (end < header.length) {
        if (!format.isHeader(rest.subarray(0, header.length))) throw refusal;
        if (rest.length < header.length) continue;
        [end, rest] = [header.length, rest.subarray(header.length)];
      }
      for (let length = format.entryLength(rest); length > 0; length = format.entryLength(rest)) {
        const written = format.read(rest.subarray(0, length));
        rest = rest.subarray(length);
        end += length;
        if (!written) throw refusal;
        if (current && current.row !== written.row) yield { ...current, isLast: false };
        current = { ...written, end };
      }
    }
    if (end === 0 && !opening.startsWith(rest.toString('utf8', 0, opening.length))) throw refusal;
    if (current) yield { ...current, isLast: true };
  }

  private foreign(cause: string): InputError {
    return new InputError(`cannot resume ${this.path}: ${cause}. It was left as it is`);
  }
}
