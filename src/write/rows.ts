import type { Answer, Cells } from '../family/rows.ts';
import type { Notation, PlainColumns, RowOutcome, Summary } from '../family/solved-rows.ts';
import type { Workspace } from '../workspace.ts';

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

/** What an entry tells of its row, besides the outcome. */
export interface GivenRow {
  readonly row: number;
  readonly key: string;
  /** The cells that are copied from the table. */
  readonly kept: readonly string[];
  readonly values: Cells;
}

/** Appends the rows of a `Stretch` of assembly/rows.ts. `cells` gives the address of their `Cells`. */
export type StretchWriter = (
  stretch: number,
  summary: Summary,
  kept: readonly string[],
  cells: (spell: (cell: string | number) => string) => number,
) => void;

/** A file of rows is a header and then entries, one or more for each row. */
export interface TableFormat {
  readonly header: Uint8Array;
  /** Of its numbers, if they are text. */
  readonly notation?: Notation;
  /** For a header that counts the entries: what it must be for a file of this size. */
  readonly headerAt?: (byteCount: number) => Uint8Array;
  /** Whether a file can begin with these bytes, which are no more than the header has. */
  isHeader(bytes: Uint8Array): boolean;
  entriesOf(given: GivenRow, outcome: RowOutcome): string | Uint8Array;
  /** It writes just what `entriesOf` would, until the workspace is cleared. */
  stretchWriter(space: Workspace, columns: PlainColumns): StretchWriter;
  /** Of the entry that these bytes begin with, or 0 if it is not whole. */
  entryLength(bytes: Uint8Array): number;
  /** Undefined for an entry that this format cannot have made. */
  read(entry: Uint8Array): Written | undefined;
  /** What the first entry must begin with, where there is no header to know the file by. */
  readonly opening?: string;
}

const NEW_LINE = 10;

/** What the formats whose entries are lines share. `read` is as a format's own. */
export function asLines(
  text: string,
  read: (line: string) => Written | undefined,
): Omit<TableFormat, 'entriesOf' | 'stretchWriter'> {
  const [header, decoder] = [new TextEncoder().encode(text), new TextDecoder()];
  return {
    header,
    isHeader: (bytes) => bytes.every((byte, at) => byte === header[at]),
    entryLength: (bytes) => bytes.indexOf(NEW_LINE) + 1,
    read: (entry) => read(decoder.decode(entry.subarray(0, -1))),
  };
}

/** For what is made of a summary. Most rows of a chunk share one. */
export function remembered<T>(make: (summary: Summary) => T): (summary: Summary) => T {
  const made = new Map<Summary, T>();
  return (summary) => {
    if (!made.has(summary)) made.set(summary, make(summary));
    return made.get(summary) as T;
  };
}
