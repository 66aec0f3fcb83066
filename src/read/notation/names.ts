import { InputError, type Source } from '../../errors.ts';
import { greekLetter } from '../greek.ts';
import { matchAt } from './characters.ts';

/** A name as results show it, and the offset past it. */
export interface Spelling {
  readonly text: string;
  readonly end: number;
}

const LONGEST = 500;
const ASCII = new RegExp(String.raw`[A-Za-z_]\w{0,${LONGEST}}`, 'y');
/** An equation editor's letters are one unknown each. */
const STYLED = /[\u{1d400}-\u{1d7cb}ℎⅈ]/uy;
const NOT_IN_A_NAME = /[\u02b0-\u02ff\u1d2c-\u1d61\u1d9b-\u1dbf\u2070-\u208f\u{1d400}-\u{1d7cb}ℎⅈ]/u;
const MATHEMATICA_LETTER = /\\\[(Capital)?(\w+)\](\w*)/y;
const SUBSCRIPT = /([₀-₉]+)|_\{ *(\w+(?: *, *\w+)*) *\}|_\( *(\d+(?: *, *\d+)*) *\)/y;
/** Made only when needed, since Unicode's classes are slow to compile. */
let anyLetters: RegExp | undefined;

const FUNCTION =
  /^(?:(?:a|ar|arc)?(?:sin|cos|tan|cot|sec|csc)h?|exp|ln|lg|log(?:_?\d+)?|sqrt|cbrt|abs|conj(?:ugate)?|floor|ceil(?:ing)?)$/i;

export function isFunction(name: string): boolean {
  return FUNCTION.test(name);
}

/** x[1, 2], x_{1,2} and x_(1,2) are all x_1_2. */
export function indexed(stem: string, indices: readonly string[]): string {
  return [stem, ...indices].join('_');
}

export function nameAt(source: Source, offset: number): Spelling | undefined {
  const stem = stemAt(source.text, offset);
  if (!stem) return undefined;
  if (stem.end - offset > LONGEST)
    throw new InputError(`this name is past the limit of ${LONGEST} characters`, { source, offset });
  const opensIndex = stem.text.endsWith('_') && matchAt(SUBSCRIPT, source.text, stem.end - 1);
  return withSubscript(opensIndex ? { text: stem.text.slice(0, -1), end: stem.end - 1 } : stem, source.text);
}

export function withSubscript(stem: Spelling, text: string): Spelling {
  const found = matchAt(SUBSCRIPT, text, stem.end);
  if (!found) return stem;
  const indices = (found[1]?.normalize('NFKC') ?? found[2] ?? found[3]).replaceAll(' ', '').split(',');
  return { text: indexed(stem.text, indices), end: stem.end + found[0].length };
}

function stemAt(text: string, offset: number): Spelling | undefined {
  const ascii = matchAt(ASCII, text, offset)?.[0] ?? '';
  const end = offset + ascii.length;
  if (text.charCodeAt(end) > 127) return foreignStemAt(text, offset);
  if (ascii) return { text: ascii, end };
  const [whole, capital, name, rest] = matchAt(MATHEMATICA_LETTER, text, offset) ?? [];
  if (!whole) return undefined;
  const letter = name === 'ImaginaryI' ? 'I' : greekLetter(capital ? name : name.toLowerCase());
  return letter ? { text: letter + rest, end: offset + whole.length } : undefined;
}

function foreignStemAt(text: string, offset: number): Spelling | undefined {
  const styled = matchAt(STYLED, text, offset)?.[0];
  if (styled) {
    const end = offset + styled.length;
    const index = matchAt(/_(?:\d+|(?=[{(]))/y, text, end)?.[0] ?? '';
    return { text: styled.normalize('NFKC') + index, end: end + index.length };
  }
  anyLetters ??= new RegExp(String.raw`[\p{L}_][\p{L}\p{M}\d_]{0,${LONGEST}}`, 'uy');
  const [name] = (matchAt(anyLetters, text, offset)?.[0] ?? '').split(NOT_IN_A_NAME, 1);
  return name ? { text: name.normalize(), end: offset + name.length } : undefined;
}
