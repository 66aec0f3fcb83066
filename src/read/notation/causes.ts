// Messages that name what the writer probably meant, where "expected this, found that" would not.
import { quoted } from '../../wording.ts';
import type { Token } from './tokens.ts';

const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [/^(?:≠|[!/]=|\\neq?)$/, 'to leave out the zeros of an expression, divide an equation by it'],
  [/^[<>]=?$/, 'a condition cannot stand here; give it a line of its own'],
  [/^[√∛∜]$/, 'write a root as a power, such as x^(1/3)'],
  [/^(?:\|\||[±∓∨]|\\(?:pm|mp|lor))$/, 'alternatives are not supported; multiply them into one equation'],
  [/^(?:\||\\[lr]?vert)$/, 'absolute values are not supported'],
  [
    /^(?:\.\.\.?|[…⋯⋮∑∏]|\\(?:[clv]?dots|sum|prod))$/,
    'write the terms out, or with a loop such as sum(x[k] for k in 1..9)',
  ],
  [/^(?:≡|\\equiv|\\[pb]?mod)$/, 'congruences are not supported: the characteristic must be 0'],
  [/^:$/, 'labels and headings are not read; remove it, or begin a comment with #'],
  [/^!$/, 'factorials are not supported'],
  [/^'$/, 'write a derivative as diff(f, x), and a primed name as x1'],
  [/^[ⁿⁱ\u02b0-\u02ff\u1d2c-\u1d61]$/, 'write a raised letter with ^'],
  [/^(?:\/\/|%)$/, "it could be an operator or a comment; write '/' or '#'"],
  [/^\ufffd$/, 'a character was lost when the file was saved; save it as UTF-8'],
  [/^\\(?!frac$)./, 'this command is not supported'],
];
const KNOWN_SYMBOL = /^(?:[-+*/^=,;()[\]{}]|==|&&|\\frac)$/;

export const DOUBLE_DASH =
  "it is ambiguous whether '--' is two signs, a dash or a comment; write '+', '-' or '#'";

export function asFunction(name: string): string {
  return `${quoted(name)} is used as a function, but none of that name is known`;
}

export function asFunctionOrFactor(name: string): string {
  return `${asFunction(name)}; for a product write ${quoted(`${name}*(`)}`;
}

/** Digits, a comma and digits, with nothing between them. */
export function mayBeDecimalComma(before: Token | undefined, comma: Token, after: Token): boolean {
  if (comma.text !== ',' || before?.kind !== 'number' || after.kind !== 'number') return false;
  return after.offset === before.end + 1 && /^[\d.]+,\d+(?:\.\d+|e.*)?$/.test(`${before.text},${after.text}`);
}

export function asDecimalComma(before: Token, after: Token): string {
  const grouping =
    /^\d{3}(?:\.|$)/.test(after.text) && before.text !== '0' ? ', or one between thousands' : '';
  return `is ${quoted(`${before.text},${after.text}`)} a decimal comma${grouping}? Write numbers like 1234.5, and put a space after a comma that separates`;
}

/** Why reading may have stopped at this token. */
export function likelyCause(before: Token | undefined, token: Token, after: Token): string | undefined {
  if (token.kind === 'symbol' && !KNOWN_SYMBOL.test(token.text)) {
    const [, cause] = UNSUPPORTED.find(([pattern]) => pattern.test(token.text)) ?? [];
    return cause ? `${quoted(token.text)}: ${cause}` : `unexpected character ${quoted(token.text)}`;
  }
  if (!before || (before.kind === 'symbol' && !')]}'.includes(before.text))) return undefined;
  if (mayBeDecimalComma(before, token, after)) return asDecimalComma(before, after);
  if (token.indent !== undefined && (token.kind !== 'symbol' || '([{'.includes(token.text))) {
    return 'this line continues the statement above it, and no operator joins them; is it indented by mistake, or is a comma or semicolon missing?';
  }
  if (before.text === 'mod') return 'congruences are not supported: the characteristic must be 0';
  if (token.kind === 'number' && before.kind === 'number')
    return 'two numbers stand side by side; write a number without spaces, and a product with *';
  if (token.kind === 'number')
    return 'a number after a factor could be a power, an index or a product; write ^, _ or *';
  return undefined;
}
