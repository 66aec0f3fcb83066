import type { Source } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { equationsOf, type Statement } from '../problem/syntax.ts';
import { settled } from './notation/ambiguity.ts';
import { finiteField } from './notation/declarations.ts';
import { withoutComments } from './notation/dialect.ts';
import { ListReader } from './notation/lists.ts';
import { Parser } from './notation/parser.ts';
import { Reading } from './notation/reading.ts';
import { tokenise } from './notation/tokens.ts';

/** The unknowns, and then a line with the characteristic. */
const HEAD = /^\s*([^\s\d][^-+*/^=;(){}]*?)[\r\n][ \t]*(\d+)[ \t]*[\r\n]/;
const STATEMENT = /^(?:variables|projective|parameters)\s/i;

export function isMsolve(text: string): boolean {
  const [, names, characteristic] = HEAD.exec(withoutComments(text).trimStart()) ?? [];
  if (names === undefined || STATEMENT.test(names)) return false;
  return characteristic === '0' || names.split(',').every((name) => !/\s/.test(name.trim()));
}

export function readMsolve(source: Source, limits: Limits): readonly Statement[] {
  const reading = new Reading(limits);
  const tokens = [...tokenise(source, limits)];
  if (/^[;:]$/.test(tokens[tokens.length - 1].text)) tokens.pop();
  const parser = new Parser(tokens, tokens[0], reading);
  const names = [parser.name()];
  for (parser.take(','); parser.peek().kind === 'name'; parser.take(',')) names.push(parser.name());
  if (parser.peek().kind !== 'number') parser.fail('the characteristic');
  const characteristic = parser.next();
  if (Number(characteristic.text) !== 0) throw finiteField(characteristic);
  const { formulas } = new ListReader(parser).entries(true);
  parser.finish();
  return settled([{ kind: 'variables', names, place: tokens[0] }, ...equationsOf(formulas)], reading);
}
