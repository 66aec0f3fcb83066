import { InputError } from '../../errors.ts';
import { closes, opens } from './cursor.ts';
import { Parser } from './parser.ts';
import type { Reading } from './reading.ts';
import type { Token } from './tokens.ts';

const CARRIES_ON = new Set(['+', '-', '*', '/', '^', '=', '==', ':=', ',', '&&']);
const JOINS = new Set([',', '&&']);
const NAMING_KEYWORD = /^(?:variables|projective|parameters|let|space|variety|family)$/i;
const BULLETS =
  "it is ambiguous whether '- ' is a sign or marks the items of a list; remove the space, or the mark";

interface Piece {
  readonly tokens: Token[];
  readonly hasSemicolon: boolean;
}

/** A parser for each statement of a text in which the end of a line may end one. */
export function statementsIn(tokens: Iterable<Token>, reading: Reading): Parser[] {
  const pieces = [...split(withConjunctions([...tokens]))];
  for (const [index, piece] of pieces.entries()) {
    const above = pieces[index - 1];
    if (above && !above.hasSemicolon) noteContinuation(above.tokens, piece, reading);
  }
  if (
    pieces.length > 1 &&
    pieces.every(
      ({ tokens: [sign, next] }) => sign.text === '-' && sign.indent !== undefined && next?.gap > 0,
    )
  )
    reading.questions.push({ cause: BULLETS, place: pieces[0].tokens[0] });
  return pieces.map((piece) => new Parser(withoutFullStop(piece.tokens), piece.tokens[0], reading));
}

/** A parser for each statement of a text in which only ';' ends one. Tokens are read no further than needed. */
export function* terminatedStatementsIn(
  tokens: Iterable<Token>,
  reading: Reading,
): Generator<Parser, Token[]> {
  let pending: Token[] = [];
  for (const token of tokens) {
    if (token.text !== ';') pending.push(token);
    else {
      yield new Parser(pending, token, reading);
      pending = [];
    }
  }
  return pending;
}

/** The word `and` joins equations where it has an operand beside it. Elsewhere it is a name. */
function withConjunctions(tokens: readonly Token[]): Token[] {
  const isOperand = ({ kind }: Token): boolean => kind !== 'symbol';
  return tokens.map((token, at) => {
    if (token.text !== 'and') return token;
    const [before, after] = [tokens[at - 1], tokens[at + 1]];
    const follows = token.indent === undefined && before && (isOperand(before) || closes(before));
    const precedes = after && after.indent === undefined && (isOperand(after) || after.text === '(');
    const isJoin = follows ? !NAMING_KEYWORD.test(before.text) : precedes;
    return isJoin ? { ...token, kind: 'symbol', text: '&&' } : token;
  });
}

function* split(all: Iterable<Token>): Generator<Piece> {
  let tokens: Token[] = [];
  let lineIndent = 0;
  let firstIndent = 0;
  let openBrackets = 0;
  for (const token of all) {
    lineIndent = token.indent ?? lineIndent;
    const last = tokens.at(-1);
    const hasSemicolon = token.text === ';' && openBrackets <= 0;
    const isWildImport = tokens[0]?.text === 'from' && tokens.at(-2)?.text === 'import';
    const carriesOn =
      openBrackets > 0 ||
      lineIndent > firstIndent ||
      JOINS.has(token.text) ||
      (CARRIES_ON.has(last?.text ?? '') && !isWildImport);
    if (last && (hasSemicolon || (token.indent !== undefined && !carriesOn))) {
      yield { tokens, hasSemicolon };
      tokens = [];
      openBrackets = 0;
    }
    if (hasSemicolon || (token.text === '.' && tokens.length === 0)) continue;
    if (tokens.length === 0) firstIndent = lineIndent;
    openBrackets += Number(opens(token)) - Number(closes(token));
    tokens.push(token);
  }
  if (tokens.length > 0) yield { tokens, hasSemicolon: false };
}

/** A sentence may end with a point, and a statement of Maple with a colon. */
function withoutFullStop(tokens: readonly Token[]): readonly Token[] {
  const { text } = tokens[tokens.length - 1];
  return text === '.' || (text === ':' && tokens.length > 2) ? tokens.slice(0, -1) : tokens;
}

/** A line that begins with a sign or a bracket may be the rest of the one above, whose writer did not indent it. */
function noteContinuation(above: readonly Token[], { tokens, hasSemicolon }: Piece, reading: Reading): void {
  const [place, second] = tokens;
  const hasSides = (statement: readonly Token[]): boolean =>
    statement.some(({ text }) => text === '=' || text === '==');
  const isDefinition = above[1]?.kind === 'name' && /^(?:let|space|variety|family)$/i.test(above[0].text);
  const isDeclaration =
    above[1]?.kind === 'name' && /^(?:variables|projective|parameters|valuation)$/i.test(above[0].text);
  if (/^(?:[*/^]|==?)$/.test(place.text))
    throw new InputError(
      `a line that begins with '${place.text}' must be indented to continue the one above`,
      place,
    );
  const mayJoin = /^[+-]$/.test(place.text) || (place.text === '(' && hasSides(above) !== hasSides(tokens));
  if (!mayJoin || isDeclaration || (hasSides(above) && hasSides(tokens))) return;
  const cause = `this line begins with '${place.text}', so it is ambiguous whether it continues the one above; indent it if it does, or else end that one with ';'`;
  if (place.text === '+') throw new InputError(cause, place);
  const looksCut = second?.gap > 0 || hasSemicolon || (!isDefinition && hasSides(above) !== hasSides(tokens));
  const isConstant = tokens.every(({ kind }) => kind !== 'name');
  reading.signedLines.push({ cause, place, isStrong: place.text === '-' && (looksCut || isConstant) });
}
