import type { Chunk } from '../family/batch.ts';
import type { Answer } from '../family/rows.ts';
import type { Bytes } from './bytes.ts';

export const KEY_LENGTH = 12;

/** How a row went, in as much detail as every format keeps. */
export interface RowStatus {
  readonly error?: string;
  /** Paths. */
  readonly failed: number;
  readonly warnings: readonly { readonly code: string; readonly message?: string }[];
}

/** What a line of earlier output says of its row. */
export interface Written extends RowStatus {
  readonly row: number;
  /** A digest of the problem, the options and the row's values. */
  readonly key: string;
}

export function statusOf(outcome: { error: string } | Pick<Answer, 'paths' | 'warnings'>): RowStatus {
  return 'error' in outcome
    ? { error: outcome.error, failed: 0, warnings: [] }
    : { failed: outcome.paths.failed, warnings: outcome.warnings };
}

/** A file of rows is a header and then entries, one or more for each row. */
export interface TableFormat {
  readonly header: Uint8Array;
  /** For a header that counts the entries: what it must be for a file of this size. */
  readonly headerAt?: (byteCount: number) => Uint8Array;
  /** Whether a file can begin with these bytes, which are no more than the header has. */
  isHeader(bytes: Uint8Array): boolean;
  /** `kept` has the cells of each row that are copied from the table, if there are any. */
  write(
    out: Bytes,
    chunk: Chunk,
    firstRow: number,
    keyOf: (index: number) => string,
    kept?: readonly (readonly string[])[],
  ): void;
  /** Of the entry that these bytes begin with, or 0 if it is not whole. */
  entryLength(bytes: Uint8Array): number;
  /** Undefined for an entry that `write` cannot have made. */
  read(entry: Uint8Array): Written | undefined;
  /** What the first entry must begin with, where there is no header to know the file by. */
  readonly opening?: string;
}

const NEW_LINE = 10;

/** What the formats whose entries are lines share. `read` is as a format's own. */
export function asLines(
  text: string,
  read: (line: string) => Written | undefined,
): Omit<TableFormat, 'write'> {
  const [header, decoder] = [new TextEncoder().encode(text), new TextDecoder()];
  return {
    header,
    isHeader: (bytes) => bytes.every((byte, at) => byte === header[at]),
    entryLength: (bytes) => bytes.indexOf(NEW_LINE) + 1,
    read: (entry) => read(decoder.decode(entry.subarray(0, -1))),
  };
}
