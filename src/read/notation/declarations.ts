// How other programs declare their unknowns.
import { InputError } from '../../errors.ts';
import { pastLimit } from '../../limits.ts';
import type { Name } from '../../problem/syntax.ts';
import { quoted } from '../../wording.ts';
import { opens } from './cursor.ts';
import { indexed } from './names.ts';
import type { Parser } from './parser.ts';
import type { Token } from './tokens.ts';

export interface Declaration {
  readonly names: readonly Name[];
  /** Every variable of a ring is an unknown. A mere symbol may go unused. */
  readonly isRing: boolean;
}

const ASSUMPTION = /^(?:real|integer|rational|imaginary|nonzero|(?:non)?(?:posi|nega)tive)$/;
const FIELD = /^(?:QQ|(?:RR|CC)(?:_\d+)?)$/;

export function finiteField(place: Token): InputError {
  const cause =
    'finite fields are not supported: solutions are complex numbers, so the characteristic must be 0';
  return new InputError(cause, place);
}

/** The statement as a declaration, if it is one. */
export function declarationIn(parser: Parser): Declaration | undefined {
  const { tokens } = parser;
  const finite = tokens.find(({ text }, at) => {
    const next = tokens[at + 1]?.text;
    return text === 'ZZ'
      ? next === '/' && !/^[-+*/^=]/.test(tokens[at + 3]?.text ?? '')
      : text === 'Modulus'
        ? next === '->'
        : /^(?:GF|FiniteField)$/.test(text) && next === '(';
  });
  if (finite) throw finiteField(finite);
  const [first, second, third] = [0, 1, 2].map((ahead) => parser.peek(ahead));
  if (first.text === 'ring' && second.kind === 'name' && third.text === '=') return singularRing(parser);
  const fieldAt = second.text === '=' || second.text === ':=' ? 2 : 0;
  if (
    FIELD.test(parser.peek(fieldAt).text) &&
    parser.peek(fieldAt + 1).text === '[' &&
    parser.reading.spaces.size === 0
  )
    return macaulay2Ring(parser, fieldAt + 1);
  const symbols = symbolTokens(tokens);
  if (!symbols) return undefined;
  const assumption = tokens.find(({ text }) => ASSUMPTION.test(text));
  if (assumption) {
    const cause = `the assumption ${quoted(assumption.text)} would change the question; remove it (--real lists only the real solutions)`;
    throw new InputError(cause, assumption);
  }
  const names = symbols.filter(({ kind }) => kind === 'name');
  return { names: names.map((place) => ({ kind: 'name', text: place.text, place })), isRing: false };
}

/** The part that names them in `x, y = symbols('x y')`, `var('x y')`, `syms x y` or `@var x y`. */
function symbolTokens(tokens: readonly Token[]): readonly Token[] | undefined {
  const [first, second, third] = tokens;
  if (first?.text === '@' && /^(?:poly)?var$/.test(second?.text)) return tokens.slice(2);
  if (first?.text === 'syms' && second?.kind === 'name') return tokens.slice(1);
  if (first?.text === 'var' && second?.text === '(' && /^['"]$/.test(third?.text)) return tokens.slice(1);
  const equals = tokens.findIndex(({ text }) => text === '=');
  const isCall =
    /^(?:symbols|Symbol|var)$/.test(tokens[equals + 1]?.text) && tokens[equals + 2]?.text === '(';
  return equals > 0 && isCall ? tokens.slice(0, equals) : undefined;
}

/** `R = QQ[x, y_1..y_3, MonomialOrder => Lex]`. */
function macaulay2Ring(parser: Parser, bracketAt: number): Declaration {
  for (let skipped = 0; skipped < bracketAt; skipped++) parser.next();
  const names = parser.bracketed('[', () =>
    parser.list(() => {
      const from = parser.name();
      if (parser.take('..')) return between(from, parser.name().text, parser);
      if (!parser.take('=>')) return [from];
      while (![',', ']', ''].includes(parser.peek().text)) skip(parser);
      return [];
    }),
  );
  parser.finish();
  return { names: names.flat(), isRing: true };
}

/** `ring r = 0, (x, y(1..3)), dp`. The term order does not bear on the solutions. */
function singularRing(parser: Parser): Declaration {
  for (let skipped = 0; skipped < 3; skipped++) parser.next();
  if (/^[1-9]/.test(parser.peek(Number(opens(parser.peek()))).text)) throw finiteField(parser.peek());
  if (!parser.take('0', 'QQ', 'real', 'complex')) parser.fail('the field 0, real or complex');
  parser.expect(',');
  const variables = (): Name[] => {
    if (parser.peek(3).text !== '..') return [parser.name()];
    const stem = parser.name();
    return parser.bracketed('(', () => {
      const from = { ...stem, text: indexed(stem.text, [String(parser.integer())]) };
      parser.expect('..');
      return between(from, indexed(stem.text, [String(parser.integer())]), parser);
    });
  };
  const names = opens(parser.peek())
    ? parser.bracketed('(', () => parser.list(variables).flat())
    : variables();
  for (const { text } of names) parser.reading.ringVariables.add(text);
  return { names, isRing: true };
}

/** The names from x_1 to x_9, or from a to f. */
function between(from: Name, to: string, { reading: { limits } }: Parser): Name[] {
  const [[, stem, low], [, sameStem, high]] = [from.text, to].map(
    (text) => /^(.*\D)(\d{1,6})$/.exec(text) ?? [],
  );
  const areLetters = /^(?:[a-z]{2}|[A-Z]{2})$/.test(from.text + to);
  const [first, last] = areLetters
    ? [from.text.charCodeAt(0), to.charCodeAt(0)]
    : [Number(low), Number(high)];
  if (!(first <= last) || stem !== sameStem)
    throw new InputError('this range is not supported; list its names', from.place);
  if (last - first >= limits.unknowns)
    throw pastLimit(`there are ${last - first + 1} unknowns`, 'unknowns', limits, from.place);
  return Array.from({ length: last - first + 1 }, (_, step) => ({
    ...from,
    text: areLetters ? String.fromCharCode(first + step) : `${stem}${first + step}`,
  }));
}

/** One token, or a whole bracket. */
function skip(parser: Parser): void {
  for (let left = parser.pastBracket() ?? 1; left > 0; left--) parser.next();
}
