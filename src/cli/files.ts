import { randomUUID } from 'node:crypto';
import { constants, createReadStream, createWriteStream, readFileSync, statSync } from 'node:fs';
import { access, realpath, rename, rm, stat } from 'node:fs/promises';
import { devNull } from 'node:os';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { getSystemErrorMap } from 'node:util';
import { EnvironmentError, InputError } from '../errors.ts';
import { type Limits, pastLimit } from '../limits.ts';
import { decodeText } from '../read/encoding.ts';
import { DOUBLE_DIGITS } from '../solve/options.ts';

const PIECE_LENGTH = 2 ** 16;
/** Each reading of a file wakes a thread. */
const READ_LENGTH = 2 ** 20;
/** The format of ours that each ending names, if any. */
const ENDINGS: Readonly<Record<string, string>> = {
  csv: 'csv',
  npy: 'npy',
  json: 'json',
  jsonl: 'jsonl',
  ndjson: 'jsonl',
  ...Object.fromEntries(
    'xlsx xls ods tsv npz mat h5 hdf5 parquet feather pkl zip gz xml html pdf svg png'
      .split(' ')
      .map((ending) => [ending, '']),
  ),
};

export function nameOf(path: string): string {
  return path === '-' ? 'stdin' : path;
}

export async function readText(path: string, limits: Limits): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of chunksOf(path, limits)) {
      size += chunk.length;
      if (size > limits.size) throw pastLimit(`${nameOf(path)} has too many bytes`, 'size', limits);
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(path, error);
  }
  return decodeText(Buffer.concat(chunks));
}

export async function* bytesOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    const source = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: READ_LENGTH });
    for await (const bytes of source)
      for (let at = 0; at < bytes.length; at += PIECE_LENGTH) yield bytes.subarray(at, at + PIECE_LENGTH);
  } catch (error) {
    throw unreadable(path, error);
  }
}

export function unreadable(path: string, error: unknown): InputError {
  return new InputError(`cannot read ${nameOf(path)}: ${causeOf(error)}`);
}

/** Loading Node's file streams takes a twentieth of a small solve, so a plain file within the limit is read at once. */
function chunksOf(path: string, limits: Limits): Iterable<Buffer> | AsyncIterable<Buffer> {
  if (path === '-') return process.stdin;
  const facts = statSync(path);
  return facts.isFile() && facts.size <= limits.size ? [readFileSync(path)] : createReadStream(path);
}

/** Refuses before any work is done, so that neither the work nor an input is lost. */
export async function checkOutput(path: string | undefined, inputs: readonly string[]): Promise<void> {
  if (path === undefined || path === '-') return;
  const [existing, ...others] = await Promise.all(
    [path, ...inputs].map((file) => stat(file).catch(() => undefined)),
  );
  if (existing?.isDirectory()) throw new InputError(`cannot write ${path}: it is a folder`);
  if (
    existing?.isFile() &&
    others.some((input) => input?.ino === existing.ino && input.dev === existing.dev)
  ) {
    throw new InputError(`cannot write ${path}: it is an input`);
  }
  // A file is replaced by a draft beside it.
  const folder = existing?.isFile() ? [dirname(await realpath(path))] : [];
  const needed = existing ? [path, ...folder] : [dirname(path)];
  await Promise.all(needed.map((each) => access(each, constants.W_OK))).catch((error) => {
    throw new InputError(`cannot write ${path}: ${causeOf(error)}`);
  });
}

/** The format that a file's name asks for, if it is one of these. */
export function endingOf<Format extends string>(
  path: string | undefined,
  formats: readonly Format[],
): Format | undefined {
  return formats.find((format) => path?.toLowerCase().endsWith(`.${format}`));
}

/** A warning, if the file's name promises another format than it gets. */
export function misleadingEnding(path: string | undefined, format: string): string[] {
  const ending = endingOf(path, Object.keys(ENDINGS));
  if (!ending || ENDINGS[ending] === format) return [];
  const written =
    ({ jsonl: 'JSON Lines', table: 'a table for reading' } as Record<string, string>)[format] ??
    `the format ${format}`;
  return [`${path} ends in .${ending}, but it gets ${written}. A spreadsheet opens .csv, and NumPy .npy.`];
}

export async function checkArrayOutput(path: string | undefined, digits = 0): Promise<void> {
  const existing = path && (await stat(path).catch(() => undefined));
  if (!path || path === '-' || (existing && !existing.isFile() && path !== devNull))
    throw new InputError('the format npy needs an ordinary file, given with -o');
  if (digits > DOUBLE_DIGITS)
    throw new InputError(`the format npy holds ${DOUBLE_DIGITS} digits; for more, write JSON or CSV`);
}

export function writeText(path: string | undefined, pieces: Iterable<string>): Promise<void> {
  return writeBytes(path, joined(pieces));
}

/** To standard output, or to a file that appears whole or not at all. A reader that stops early is no error. */
export async function writeBytes(
  path: string | undefined,
  pieces: Iterable<string | Uint8Array>,
): Promise<void> {
  try {
    if (path === undefined || path === '-') await pipeline(pieces, process.stdout, { end: false });
    else await writeFile(path, pieces);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
    throw new EnvironmentError(`cannot write ${path ?? 'the output'}: ${causeOf(error)}`);
  }
}

async function writeFile(path: string, pieces: Iterable<string | Uint8Array>): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // A device or a pipe must not be replaced.
  if (existing && !existing.isFile()) return pipeline(pieces, createWriteStream(path));
  const target = existing ? await realpath(path) : path;
  const draft = `${target}.${randomUUID().slice(0, 8)}.part`;
  try {
    await pipeline(pieces, createWriteStream(draft, { flags: 'wx', mode: existing?.mode, flush: true }));
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

function* joined(pieces: Iterable<string>): Generator<string> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < PIECE_LENGTH) continue;
    yield text;
    text = '';
  }
  yield text;
}

export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
