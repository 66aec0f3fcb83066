import { type FileHandle, open, truncate } from 'node:fs/promises';
import type { RowWriter } from '../write/row-writer.ts';
import type { TableFormat } from '../write/rows.ts';

/** So many may gather while a piece is being written. */
const MOST_WAITING_BYTES = 2 ** 21;

/** Where the rows of a batch go. After each piece a file is whole, so a kill loses little. */
export class GrowingOutput {
  private flushing?: Promise<void>;
  private piece?: Promise<void>;
  private hasFailed = false;

  private constructor(
    private readonly file: FileHandle | undefined,
    private readonly format: TableFormat,
    private size: number,
  ) {}

  /** Without a path it is standard output. So many bytes of an earlier file are kept. */
  static async open(path: string | undefined, format: TableFormat, kept: number): Promise<GrowingOutput> {
    if (path && kept > 0) await truncate(path, kept);
    const flags = kept === 0 ? 'w' : format.headerAt ? 'r+' : 'a';
    const output = new GrowingOutput(path === undefined ? undefined : await open(path, flags), format, kept);
    await output.write(kept === 0 ? format.header : new Uint8Array());
    return output;
  }

  /** Has the writer's bytes written while the caller makes more. It throws if earlier ones could not be. */
  async flush(writer: RowWriter): Promise<void> {
    if (writer.length > 0) this.flushing ??= this.drain(writer);
    if (this.hasFailed || writer.length > MOST_WAITING_BYTES) await this.piece;
  }

  async close(): Promise<void> {
    await this.flushing;
    await this.file?.close();
    await this.piece;
  }

  private async drain(writer: RowWriter): Promise<void> {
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
