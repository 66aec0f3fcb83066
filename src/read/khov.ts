import type { Valuation } from '../../host/khovanskii/valuation.ts';
import { NAMED_ORDERS, type OrderName } from '../../host/polynomial/order.ts';
import { InputError, type Source } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { equationsOf, type Formula, type Statement } from '../problem/syntax.ts';
import { settled } from './notation/ambiguity.ts';
import { asDecimalComma, mayBeDecimalComma } from './notation/causes.ts';
import { parseDeclaration, parseDefinition } from './notation/definitions.ts';
import { dialectOf } from './notation/dialect.ts';
import { ListReader } from './notation/lists.ts';
import type { Parser } from './notation/parser.ts';
import { Reading } from './notation/reading.ts';
import { statementsIn } from './notation/statements.ts';
import { tokenise } from './notation/tokens.ts';
import { isScripted, Script } from './script.ts';

const NAME_LISTS = ['variables', 'projective', 'parameters'];
const KEYWORDS = [...NAME_LISTS, 'let', 'space', 'family', 'valuation', 'variety', 'weight'];

/** The program's own format. Equations pasted from elsewhere may stand among its statements. */
export function readKhov(
  source: Source,
  limits: Limits,
  edition: number,
  isRich: boolean,
): readonly Statement[] {
  const reading = new Reading(limits, dialectOf(source.text), edition, isRich);
  const all = statementsIn(
    tokenise(isRich ? withoutAnswers(source) : source, limits, reading.dialect),
    reading,
  );
  for (const parser of all) {
    const keyword = keywordOf(parser);
    if (keyword === 'space') reading.spaces.add(parser.peek(1).text);
    for (const name of keyword && isRich ? namesAfter(keyword, parser) : []) reading.declared.add(name);
  }
  const own = new Set(reading.declared);
  const script = new Script();
  const parsers = all.filter((parser) => keywordOf(parser) || !script.declares(parser));
  // An equation between matrices looks like the assignment of a list.
  const isScript =
    parsers.length < all.length ||
    parsers.some((parser) => !own.has(parser.peek().text) && isScripted(parser));
  const read = (parser: Parser): Statement[] => {
    const keyword = keywordOf(parser);
    if (keyword === 'for') return parseLoop(parser).flatMap((turn) => turn.nested(() => read(turn)));
    if (isScript && !keyword) {
      script.read(parser);
      return [];
    }
    return parser.whole(() =>
      keyword ? parseStatement(parser, keyword) : parseEquations(parser, all.length > 1),
    );
  };
  const statements = parsers.flatMap(read);
  return settled(isScript ? script.statements(statements) : statements, reading);
}

/** In a session of Python, a line without a prompt is what it printed. Places stay as they are. */
function withoutAnswers(source: Source): Source {
  if (!/^>>> /m.test(source.text)) return source;
  return { ...source, text: source.text.replace(/^(?!>>> |\.\.\. ).+/gm, (line) => ' '.repeat(line.length)) };
}

/** Those that a statement declares, without reading it. */
function namesAfter(keyword: string, parser: Parser): string[] {
  if (!NAME_LISTS.includes(keyword)) return keyword === 'let' ? [parser.peek(1).text] : [];
  const names: string[] = [];
  let isValue = false;
  for (let ahead = 1; parser.peek(ahead).kind !== 'end'; ahead = parser.pastBracket(ahead) ?? ahead + 1) {
    const { kind, text } = parser.peek(ahead);
    if (text === '=' || text === ',') isValue = text === '=';
    if (kind === 'name' && !isValue) names.push(text);
  }
  return names;
}

export function isLoopAt(parser: Parser): boolean {
  return parser.reading.isRich && parser.peek().text === 'for' && /^(?:in|∈)$/.test(parser.peek(2).text);
}

export function parseLoop(parser: Parser): Parser[] {
  parser.next();
  return parser.loop(() => {
    parser.expect(':');
    return parser.peek().kind === 'end' ? parser.fail('a statement') : parser.skip();
  });
}

/** A keyword counts only before what could hardly follow an unknown, so that one may be called `space`. */
function keywordOf(parser: Parser): string | undefined {
  const [first, second, third, fourth] = [0, 1, 2, 3].map((ahead) => parser.peek(ahead));
  if (isLoopAt(parser)) return 'for';
  const word = KEYWORDS.find((keyword) => keyword === first.text.toLowerCase());
  if (second.kind === 'name' || (second.text === ':' && NAME_LISTS.includes(word ?? ''))) return word;
  if (word === 'variety')
    return second.kind === 'number' || /^(?:[-(]|\\frac)$/.test(second.text) ? word : undefined;
  const isNumberList =
    second.kind === 'number' ||
    (/^[+-]$/.test(second.text) && third.kind === 'number' && fourth.text === ',');
  return word === 'weight' && isNumberList ? word : undefined;
}

function parseEquations(parser: Parser, hasOthers: boolean): Statement[] {
  const reader = new ListReader(parser);
  const { formulas } = reader.entries();
  const names =
    hasOthers &&
    formulas.length > 1 &&
    parser.tokens.length > 1 &&
    formulas.every(({ kind }) => kind === 'name');
  const list = names ? formulas : reader.listsOfNames.find(({ length }) => length < formulas.length);
  if (list)
    throw new InputError(
      "it is ambiguous whether these are the unknowns or equations; put 'variables' before them, or '= 0' after each",
      list[0].place,
    );
  return equationsOf(formulas);
}

function parseStatement(parser: Parser, keyword: string): Statement[] {
  const place = parser.next();
  const equations = (): Formula[] => parser.list(() => parser.equations()).flat();
  switch (keyword) {
    case 'variables':
    case 'projective':
    case 'parameters':
      return parseDeclaration(parser, keyword, place);
    case 'let':
      return parseDefinition(parser, place);
    case 'space':
    case 'family': {
      const name = parser.name();
      if (!parser.take(':=', '==')) parser.expect('=');
      noteDecimalCommas(parser);
      return [
        keyword === 'family'
          ? { kind: 'family', name, formulas: equations(), place }
          : { kind: 'space', name, basis: parser.entries(), place },
      ];
    }
    case 'valuation':
      return [{ kind: 'valuation', valuation: parseValuation(parser), place }];
    case 'variety':
      noteDecimalCommas(parser);
      return [{ kind: 'variety', formulas: equations(), place }];
    default:
      return [{ kind: 'weight', weight: parser.list(() => parser.integer()), place }];
  }
}

/** In a list of polynomials, a tight comma between digits stands out if the others have a space, or there are none. */
function noteDecimalCommas({ tokens, reading }: Parser): void {
  const commas = [...tokens.keys()].filter((at) => tokens[at].text === ',' && at + 1 < tokens.length);
  const hasSpaces = commas.some((at) => tokens[at + 1].gap > 0);
  for (const at of commas) {
    const [lead, before, comma, after] = tokens.slice(at - 2, at + 2);
    if (
      after &&
      mayBeDecimalComma(before, comma, after) &&
      lead.text !== '^' &&
      (hasSpaces || commas.length === 1)
    )
      reading.questions.push({ cause: asDecimalComma(before, after), place: comma });
  }
}

export function parseValuation(parser: Parser): Valuation {
  const side = parser.peek().text.toLowerCase();
  if (side !== 'highest' && side !== 'lowest') return parser.fail("'highest' or 'lowest'");
  parser.next();
  if (parser.peek().text === '[') {
    return {
      side,
      order: parser.list(() => parser.bracketed('[', () => parser.list(() => parser.integer()))),
    };
  }
  if (!Object.hasOwn(NAMED_ORDERS, parser.peek().text.toLowerCase())) {
    parser.fail('lex, deglex, grevlex or rows of weights such as [2, 3]');
  }
  return { side, order: parser.next().text.toLowerCase() as OrderName };
}
