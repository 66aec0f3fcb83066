import { withoutControls } from './wording.ts';

/** A text and the name that messages call it by. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

export interface Place {
  readonly source: Source;
  readonly offset: number;
}

const EXCERPT_WIDTH = 100;

/** The problem or an option is wrong, or past a limit. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** Counted from 1, where a place is known. */
  readonly line?: number;
  readonly column?: number;
  /** The faulty line, and under it a caret. */
  readonly excerpt?: string;

  /** @internal */
  constructor(cause: string, place?: Place) {
    super(cause);
    if (!place) return;
    const { line, before, after } = locate(place);
    this.message = `${place.source.name}:${line}:${before.length + 1}: ${cause}`;
    this.line = line;
    this.column = before.length + 1;
    const left = printable(before, -EXCERPT_WIDTH / 2);
    this.excerpt = `${left}${printable(after, EXCERPT_WIDTH - left.length)}\n${' '.repeat(left.length)}^`;
  }
}

/** @internal */
export class LimitError extends InputError {
  constructor(
    readonly limit: string,
    cause: string,
    place?: Place,
  ) {
    super(cause, place);
  }
}

/** @internal The file itself asks for a decomposition, which has another kind of result. */
export class ComponentsAsked extends InputError {
  constructor(place: Place) {
    super('TrackType: 1 asks another question: decompose answers it', place);
  }
}

/** @internal */
export function isTooLarge(error: unknown): boolean {
  return error instanceof LimitError && (error.limit === 'paths' || error.limit === 'work');
}

/** A GPU was demanded and none can be used. */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';
}

/** @internal */
export class OpeningError extends DeviceError {
  /** With its remedy. */
  constructor(readonly reason: string) {
    super(`there is no GPU to use: ${reason}`);
  }
}

/** @internal The machine may well have a GPU, but Dawn does not load there. */
export class LoadError extends OpeningError {}

/** Something around the program failed, such as a disk or a server. */
export class EnvironmentError extends Error {}

export function locate({ source, offset }: Place): { line: number; before: string[]; after: string[] } {
  const lines = source.text.slice(0, offset).split(/\r\n|\r|\n/);
  const [rest] = source.text.slice(offset, offset + 2 * EXCERPT_WIDTH).split(/[\r\n]/);
  return { line: lines.length, before: [...lines[lines.length - 1]], after: [...rest] };
}

/** The first characters, or the last for a negative width. */
function printable(characters: readonly string[], width: number): string {
  const text = withoutControls((width < 0 ? characters.slice(width) : characters.slice(0, width)).join(''));
  if (characters.length <= Math.abs(width)) return text;
  return width < 0 ? `...${text}` : `${text}...`;
}
