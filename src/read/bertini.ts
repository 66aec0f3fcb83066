import { InputError, type Source } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { equationsOf, type Name, type Statement } from '../problem/syntax.ts';
import { quoted } from '../wording.ts';
import { settled } from './notation/ambiguity.ts';
import { dialectNamed } from './notation/dialect.ts';
import { Parser } from './notation/parser.ts';
import { Reading } from './notation/reading.ts';
import { type Token, tokenise } from './notation/tokens.ts';

type Group = Statement & { kind: 'variables' | 'projective' };

const SIGN =
  /^\s*(?:CONFIG|INPUT)\s+[A-Za-z][\s\S]*\b(?:END|function)\b|\b(?:hom_)?variable_group\s+[^\s*+\-/^=]/i;
const OWN_HOMOTOPY = 'a homotopy of your own cannot be tracked; give the system at its end';
/** The settings that must be 0, or for TrackType 1. The others only steer Bertini's numerics, or allow parameters. */
const QUESTIONS = new Map([
  ['tracktype', 'only 0 and 1 can be given here; sample and member work on what decompose writes'],
  ['userhomotopy', OWN_HOMOTOPY],
  ['sharpenonly', "the results of Bertini's earlier run cannot be sharpened"],
]);

export function isBertini(text: string): boolean {
  return SIGN.test(text.replace(/[%#][^\r\n]*/g, ''));
}

export function readBertini(
  source: Source,
  limits: Limits,
  edition: number,
  isRich: boolean,
): readonly Statement[] {
  const reading = new Reading(limits, dialectNamed('bertini'), edition, isRich);
  reading.reservesUnit = true;
  const groups: Group[] = [];
  const body: Statement[] = [];
  const functions: Name[][] = [];
  const promised: Name[][] = [];
  const onSetting = (setting: readonly Token[]): void => {
    body.push(...askedBy(setting));
  };
  for (const tokens of inputStatements(tokenise(source, limits, reading.dialect), onSetting)) {
    const parser = new Parser(tokens, tokens[0], reading);
    const place = parser.peek();
    if (parser.peek(1).kind !== 'name') {
      const name = parser.name();
      if (parser.peek().text === '(')
        throw new InputError(
          'a subfunction with arguments is not supported; write it out where it is used',
          place,
        );
      parser.expect('=');
      body.push({ kind: 'let', name, formula: parser.sum(), place });
      parser.finish();
      continue;
    }
    const keyword = parser.next().text.toLowerCase();
    const names = parser.list(() => parser.name());
    for (const { text } of names) reading.declared.add(text);
    parser.finish();
    if (/^variable(?:_group)?$/.test(keyword)) groups.push({ kind: 'variables', names, place });
    else if (keyword === 'hom_variable_group') groups.push({ kind: 'projective', names, place });
    else if (/^(?:parameter|random|random_real)$/.test(keyword))
      body.push({ kind: 'parameters', names, place });
    else if (keyword === 'function') functions.push(names);
    else if (keyword === 'constant' || keyword === 'subfunction') promised.push(names);
    else {
      const cause =
        keyword === 'pathvariable' ? OWN_HOMOTOPY : `the declaration ${quoted(place.text)} is not supported`;
      throw new InputError(cause, place);
    }
  }
  if (groups.length === 0) throw new InputError('there is no variable_group', { source, offset: 0 });
  const defined = new Set(body.map((statement) => statement.kind === 'let' && statement.name.text));
  const missing = [...functions, ...promised].flat().find(({ text }) => !defined.has(text));
  if (missing) throw new InputError(`${quoted(missing.text)} is declared but never defined`, missing.place);
  return settled([...asOneSpace(groups), ...body, ...equationsOf(functions.flat())], reading);
}

/** Affine groups only help Bertini to count paths. A projective one beside others needs a chart. */
function asOneSpace(groups: readonly Group[]): readonly Statement[] {
  if (groups.length === 1) return groups;
  return groups.flatMap(({ kind, names, place }): Statement[] => [
    { kind: 'variables', names, place },
    ...(kind === 'projective' ? [{ kind: 'homogeneous', group: names, place } as const] : []),
  ]);
}

/** The statements between INPUT and END. Bertini needs no ';' after END. */
function* inputStatements(
  tokens: Iterable<Token>,
  onSetting: (setting: readonly Token[]) => void,
): Generator<Token[]> {
  let isConfig = false;
  let pending: Token[] = [];
  const unended = (): InputError => new InputError("this statement does not end with ';'", pending[0]);
  let word: Token | undefined;
  for (const token of tokens) {
    // A word of the frame may also be a name, which shows in what follows it.
    if (word && token.text === '=') pending.push(word);
    else if (word?.text.toUpperCase() === 'END' && !isConfig) return;
    else if (word) isConfig = word.text.toUpperCase() === 'CONFIG';
    word = undefined;
    // Nor after a setting.
    if (isConfig && token.kind === 'name' && token.indent !== undefined && pending.length > 2)
      onSetting(pending.splice(0));
    if (pending.length === 0 && /^(?:CONFIG|INPUT|END)$/i.test(token.text)) word = token;
    else if (token.text === 'END') throw unended();
    else if (token.text !== ';') pending.push(token);
    else if (pending.length > 0) {
      if (isConfig) onSetting(pending);
      else yield pending;
      pending = [];
    }
  }
  if (pending.length > 0) throw unended();
}

function askedBy([name, colon, ...value]: readonly Token[]): Statement[] {
  const number = Number(value.map(({ text }) => text).join('') || Number.NaN);
  if (colon?.text !== ':' || Number.isNaN(number))
    throw new InputError("expected a setting such as 'TrackType: 0;', or END", name);
  if (name.text.toLowerCase() === 'tracktype' && number === 1) return [{ kind: 'components', place: name }];
  const cause = QUESTIONS.get(name.text.toLowerCase());
  if (cause && number !== 0)
    throw new InputError(`${name.text}: ${number} asks another question: ${cause}`, name);
  return [];
}
