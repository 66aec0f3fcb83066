import type { Valuation } from '../../host/khovanskii/valuation.ts';
import { NAMED_ORDERS, type OrderName } from '../../host/polynomial/order.ts';
import { InputError, type Source } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { equationsOf, type Formula, type Name, type Statement } from '../problem/syntax.ts';
import { settled } from './notation/ambiguity.ts';
import { asDecimalComma, mayBeDecimalComma } from './notation/causes.ts';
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
export function readKhov(source: Source, limits: Limits, edition: number): readonly Statement[] {
  const reading = new Reading(limits, dialectOf(source.text), edition);
  const all = statementsIn(tokenise(source, limits, reading.dialect), reading);
  for (const parser of all) if (keywordOf(parser) === 'space') reading.spaces.add(parser.peek(1).text);
  const script = new Script();
  const parsers = all.filter((parser) => keywordOf(parser) || !script.declares(parser));
  const isScript = parsers.length < all.length || parsers.some(isScripted);
  const statements = parsers.flatMap((parser) => {
    const keyword = keywordOf(parser);
    if (isScript && !keyword) {
      script.read(parser);
      return [];
    }
    const read = keyword ? [parseStatement(parser, keyword)] : parseEquations(parser, all.length > 1);
    parser.finish();
    return read;
  });
  return settled(isScript ? script.statements(statements) : statements, reading);
}

/** A keyword counts only before what could hardly follow an unknown, so that one may be called `space`. */
function keywordOf(parser: Parser): string | undefined {
  const [first, second, third, fourth] = [0, 1, 2, 3].map((ahead) => parser.peek(ahead));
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
  const names = hasOthers && formulas.length > 1 && formulas.every(({ kind }) => kind === 'name');
  const list = names ? formulas : reader.listsOfNames.find(({ length }) => length < formulas.length);
  if (list)
    throw new InputError(
      "it is ambiguous whether these are the unknowns or equations; put 'variables' before them, or '= 0' after each",
      list[0].place,
    );
  return equationsOf(formulas);
}

function parseNames(parser: Parser): Name[] {
  parser.take(':');
  const names = [parser.name()];
  while (parser.take(',') || (parser.peek().kind === 'name' && parser.peek().indent === undefined))
    names.push(parser.name());
  return names;
}

function parseStatement(parser: Parser, keyword: string): Statement {
  const place = parser.next();
  const equations = (): Formula[] => parser.list(() => parser.equation());
  switch (keyword) {
    case 'variables':
    case 'projective':
    case 'parameters':
      return { kind: keyword, names: parseNames(parser), place };
    case 'let':
    case 'space':
    case 'family': {
      const name = parser.name();
      if (!parser.take(':=', '==')) parser.expect('=');
      if (keyword === 'let') return { kind: 'let', name, formula: parser.sum(), place };
      noteDecimalCommas(parser);
      if (keyword === 'family') return { kind: 'family', name, formulas: equations(), place };
      return { kind: 'space', name, basis: parser.list(() => parser.sum()), place };
    }
    case 'valuation':
      return { kind: 'valuation', valuation: parseValuation(parser), place };
    case 'variety':
      noteDecimalCommas(parser);
      return { kind: 'variety', formulas: equations(), place };
    default:
      return { kind: 'weight', weight: parser.list(() => parser.integer()), place };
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
