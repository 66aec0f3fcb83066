// The JSON files that the solver writes for itself to read again.
import { InputError } from '../errors.ts';
import { quoted } from '../wording.ts';

type Check = (value: unknown) => boolean;

/** A file of this kind and format whose fields pass their checks. `called` names the kind in messages. */
export function readStored<File>(
  input: unknown,
  name: string,
  { kind, format, called }: { kind: string; format: number; called: string },
  checksFor: (file: Record<string, unknown>) => Partial<Record<keyof File & string, Check>>,
): File {
  const damaged = (cause: string): InputError => new InputError(`${name} is not ${called}: ${cause}`);
  let file: Record<string, unknown>;
  try {
    file = typeof input === 'string' ? JSON.parse(input.trimStart()) : input;
  } catch {
    throw damaged('it is not valid JSON, and may have been cut short');
  }
  if (file.kind !== kind)
    throw damaged(
      `its "kind" is not "${kind}"${typeof file.kind === 'string' ? `, but ${quoted(file.kind)}` : ''}`,
    );
  if (!Number.isInteger(file.format)) throw damaged('its "format" is not a whole number');
  if (file.format !== format)
    throw new InputError(`${name} is in format ${file.format}, and this version reads format ${format}`);
  for (const [field, isValid] of Object.entries<Check | undefined>(checksFor(file)))
    if (!isValid?.(file[field])) throw damaged(`"${field}" is missing or wrong`);
  return file as File;
}

/** As it would be after storing, with any BigInt as text. */
export function asPlainJson<T>(contents: T): T {
  return JSON.parse(
    JSON.stringify(contents, (_, value) => (typeof value === 'bigint' ? String(value) : value)),
  );
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

export function isCount(value: unknown): boolean {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

export function listOf(isEntry: Check): Check {
  return (value) => Array.isArray(value) && value.every((entry) => isEntry(entry));
}

export function isTexts(value: unknown): boolean {
  return isObject(value) && Object.values(value).every((entry) => typeof entry === 'string');
}

export const isPoints = listOf(
  listOf((pair) => listOf(Number.isFinite)(pair) && (pair as unknown[]).length === 2),
);

/** Control characters would steer the terminal. */
export const isWarnings = listOf(
  (entry) =>
    isObject(entry) &&
    [entry.code, entry.message].every((text) => typeof text === 'string' && !/\p{C}/u.test(text)),
);
