import { type FileHandle, open, truncate } from 'node:fs/promises';
import type { TableFormat } from '../write/rows.ts';

/** Where the rows of a batch go. After each piece a file is whole, so a kill loses little. */
export class GrowingOutput {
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
    await output.append(kept === 0 ? format.header : new Uint8Array());
    return output;
  }

  /** The bytes may be overwritten once this is done. */
  async append(bytes: Uint8Array): Promise<void> {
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

  async close(): Promise<void> {
    await this.file?.close();
  }
}

async function writeAll(file: FileHandle, bytes: Uint8Array, place?: number): Promise<void> {
  for (let done = 0; done < bytes.length; )
    done += (await file.write(bytes, done, bytes.length - done, place === undefined ? null : place + done))
      .bytesWritten;
}
