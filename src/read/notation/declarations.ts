// How other programs declare their unknowns.
import { InputError } from '../../errors.ts';
import { pastLimit } from '../../limits.ts';
import { literal, multiplied } from '../../problem/formulas.ts';
import type { Formula, Name } from '../../problem/syntax.ts';
import { quoted } from '../../wording.ts';
import { opens } from './cursor.ts';
import { declaredName } from './definitions.ts';
import { entriesOf } from './matrix.ts';
import { indexed } from './names.ts';
import type { Parser } from './parser.ts';
import type { Token } from './tokens.ts';

export interface Declaration {
  readonly names: readonly Name[];
  /** Every variable of a ring is an unknown. A mere symbol may go unused. */
  readonly isRing: boolean;
  /** What the ring is called. */
  readonly ring?: string;
  /** SymPy's assumptions, for each of the names. */
  readonly conditions?: (name: Name) => Formula[];
}

/** The sign that each gives a name, and whether zero is left out. */
const ASSUMPTIONS = new Map<string, readonly [sign: number, isStrict: boolean]>([
  ['real', [0, false]],
  ['positive', [1, true]],
  ['nonnegative', [1, false]],
  ['negative', [-1, true]],
  ['nonpositive', [-1, false]],
]);
const OTHER_ASSUMPTION = /^(?:integer|rational|imaginary|nonzero)$/;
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
  if (parser.reading.isRich && second.text === ',' && tokens.some(({ text }) => text === 'QQ'))
    return oscarRing(parser);
  if (parser.reading.isRich && first.text === '@' && /^(?:(?:poly)?var|variables)$/.test(second.text))
    return juliaMacro(parser);
  const symbols = symbolTokens(tokens);
  if (!symbols) return undefined;
  const assumed = tokens.filter(
    ({ text }, at) =>
      (ASSUMPTIONS.has(text) || OTHER_ASSUMPTION.test(text)) && tokens[at + 2]?.text !== 'None',
  );
  const odd = assumed.find(
    (token) =>
      !parser.reading.isRich ||
      !ASSUMPTIONS.has(token.text) ||
      tokens[tokens.indexOf(token) + 2]?.text === 'False',
  );
  if (odd)
    throw new InputError(
      `the assumption ${quoted(odd.text)} cannot be made here; only that a name is real, or has a sign`,
      odd,
    );
  const names = symbols.filter((token) => token.kind === 'name' && !assumed.includes(token));
  const conditions = (name: Name): Formula[] =>
    assumed.map((place) => {
      const [sign, isStrict] = ASSUMPTIONS.get(place.text) as [number, boolean];
      return { kind: 'condition', operand: multiplied([literal(sign, place), name], place), isStrict, place };
    });
  return {
    names: names.map((place) => ({ kind: 'name', text: place.text, place })),
    isRing: false,
    conditions,
  };
}

/** `@var x y[1:3]`. */
function juliaMacro(parser: Parser): Declaration {
  parser.skip(2);
  const names: Name[][] = [];
  while (parser.peek().kind !== 'end') {
    if (!parser.take(',', '(', ')')) names.push(entriesOf(declaredName(parser)) as Name[]);
  }
  return { names: names.flat(), isRing: false };
}

/** `R, (x, y) = polynomial_ring(QQ, ["x", "y"])`, or with `QQ["x", "y"]`. */
function oscarRing(parser: Parser): Declaration | undefined {
  const [ring, , opener] = parser.tokens;
  const past = parser.pastBracket(2) ?? 3;
  if (parser.peek(past).text !== '=') return undefined;
  parser.skip(2);
  if (opens(opener))
    return {
      names: parser.bracketed(opener.text, () => parser.list(() => parser.name())),
      isRing: true,
      ring: ring.text,
    };
  const arrow = parser.tokens.findIndex(({ text }) => text === '=>');
  if (arrow < 0) return { names: [parser.name()], isRing: true, ring: ring.text };
  throw new InputError(
    'name each variable of the ring, as in R, (x, y) = polynomial_ring(QQ, ["x", "y"])',
    opener,
  );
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
      parser.skip(parser.distanceTo(','));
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
