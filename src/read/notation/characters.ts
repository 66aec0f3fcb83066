import type { Source } from '../../errors.ts';

/** What word processors put in place of a plain character. What cannot be seen is dropped. */
const LOOKALIKES: readonly (readonly [plain: string, fancy: RegExp])[] = [
  ['', /[\u200b-\u200f\u2060\u2061\ufeff]/g],
  ['\n', /[\v\f\x85\u2028\u2029]/g],
  [' ', /[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]/g],
  ['-', /[\u2010-\u2014\u2212\ufe63]/g],
  ['*', /[·×•∗∙⋅✕⨯\u2062]/g],
  ['/', /[÷⁄∕]/g],
  ['^', /ˆ/g],
  ['"', /[“”„]/g],
  ["'", /[‘’′]/g],
];
const FULL_WIDTH = /[\uff01-\uff5e]/g;
/** What a terminal's output holds when it is saved. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape character is what it looks for
const COLOUR_CODE = /\x1b\[[\d;]*[mK]/g;
const END_OF_FILE = '\x1a';

/** The text in the characters that the readers know. It looks the same, so places in it hold for the original. */
export function sourceOf(name: string, original: string): Source {
  const text = original.endsWith(END_OF_FILE) ? original.slice(0, -1) : original;
  if (!/[^\t\n\r -~]/.test(text)) return { name, text };
  const narrow = text
    .replace(COLOUR_CODE, '')
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'));
  return { name, text: LOOKALIKES.reduce((result, [plain, fancy]) => result.replace(fancy, plain), narrow) };
}

export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}
