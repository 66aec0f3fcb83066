import { type FileHandle, open, truncate } from 'node:fs/promises';
import type { Chunk } from '../family/batch.ts';
import { largeBuffersOf } from '../family/solved-rows.ts';
import { timed } from '../stopwatch.ts';
import type { KeySeeds } from '../write/cell-texts.ts';
import { csvFormat } from '../write/csv-rows.ts';
import { jsonLinesFormat } from '../write/json-lines.ts';
import { npyFormat } from '../write/npy.ts';
import { RowWriter } from '../write/row-writer.ts';
import type { TableFormat } from '../write/rows.ts';

/** So many may gather while a piece is being written. */
const MOST_WAITING_BYTES = 2 ** 21;
const FORMATS = { jsonl: jsonLinesFormat, csv: csvFormat, npy: npyFormat };

export interface Columns {
  readonly kind: keyof typeof FORMATS;
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
  readonly keptNames: readonly string[];
}

export interface OutputPlan extends Columns {
  /** Without one it is standard output. */
  readonly path?: string;
  readonly seeds: KeySeeds;
  /** Of an earlier file. */
  readonly keptBytes: number;
}

export interface RowOutput {
  /** As that of a `RowWriter`, but it uses up the chunk. It throws if earlier rows could not be written. */
  add(chunk: Chunk, firstRow: number, kept: readonly (readonly string[])[]): Promise<void>;
  close(): Promise<void>;
}

export function formatOf({ kind, variables, parameters, keptNames }: Columns): TableFormat {
  return FORMATS[kind](variables, parameters, keptNames);
}

/** Those that nobody needs once the chunk is written. */
export function spentBuffersOf({ rows, solved }: Chunk): ArrayBuffer[] {
  return [...rows.spentBuffers(), ...largeBuffersOf(solved)];
}

/** Where the rows of a batch go, while the next are made. After each piece a file is whole, so a kill loses little. */
export class GrowingOutput implements RowOutput {
  /** What is transferred to a closed port is freed at once. Otherwise it would take a collection of the whole heap. */
  private readonly nowhere = new MessageChannel().port1;
  private flushing?: Promise<void>;
  private piece?: Promise<void>;
  private hasFailed = false;

  private constructor(
    private readonly file: FileHandle | undefined,
    private readonly format: TableFormat,
    private readonly writer: RowWriter,
    private size: number,
  ) {
    this.nowhere.close();
  }

  static async open(plan: OutputPlan): Promise<GrowingOutput> {
    const [{ path, seeds, keptBytes }, format] = [plan, formatOf(plan)];
    if (path && keptBytes > 0) await truncate(path, keptBytes);
    const flags = keptBytes === 0 ? 'w' : format.headerAt ? 'r+' : 'a';
    const file = path === undefined ? undefined : await open(path, flags);
    const output = new GrowingOutput(file, format, new RowWriter(format, seeds), keptBytes);
    await output.write(keptBytes === 0 ? format.header : new Uint8Array());
    return output;
  }

  async add(chunk: Chunk, firstRow: number, kept: readonly (readonly string[])[]): Promise<void> {
    const { writer } = this;
    await timed('writing', () => writer.add(chunk, firstRow, kept));
    this.nowhere.postMessage(undefined, spentBuffersOf(chunk));
    if (writer.length > 0) this.flushing ??= this.drain();
    if (this.hasFailed || writer.length > MOST_WAITING_BYTES) await this.piece;
  }

  async close(): Promise<void> {
    await this.flushing;
    await this.file?.close();
    await this.piece;
  }

  private async drain(): Promise<void> {
    const { writer } = this;
    try {
      while (writer.length > 0) {
        this.piece = this.write(writer.take());
        await this.piece;
      }
      this.flushing = undefined;
    } catch {
      this.hasFailed = true;
    }
  }

  private async write(bytes: Uint8Array): Promise<void> {
    const { file, format } = this;
    if (!file)
      return new Promise((resolve, reject) =>
        process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())),
      );
    // A pipe has no places.
    await writeAll(file, bytes, format.headerAt && this.size);
    this.size += bytes.length;
    if (format.headerAt) await writeAll(file, format.headerAt(this.size), 0);
  }
}

async function writeAll(file: FileHandle, bytes: Uint8Array, place?: number): Promise<void> {
  for (let done = 0; done < bytes.length; )
    done += (await file.write(bytes, done, bytes.length - done, place === undefined ? null : place + done))
      .bytesWritten;
}
