import { range } from '../../../host/vector.ts';
import type { Name } from '../../problem/syntax.ts';
import type { Cursor } from './cursor.ts';
import type { Value } from './matrix.ts';
import { indexed } from './names.ts';
import type { Reading } from './reading.ts';
import type { Token } from './tokens.ts';

/** Reads a name with its indices, if it has any. `counters` are the names that have values here, and `value` reads one. */
export function indexedName(
  cursor: Cursor,
  reading: Reading,
  counters: ReadonlyMap<string, unknown>,
  value: () => Value,
): Name {
  if (cursor.peek().kind !== 'name') cursor.fail('a name');
  const place = cursor.next();
  if (place.text === 'Subscript' && cursor.peek().text === '[' && !reading.spaces.has(place.text))
    return subscripted(cursor, () => indexedName(cursor, reading, counters, value));
  let { text } = place;
  const appendIndices = (index: () => string): void => {
    text = indexed(
      text,
      cursor.bracketed(cursor.peek().text, () => cursor.list(index)),
    );
  };
  while (!reading.spaces.has(text) && isIndexNext(cursor)) {
    if (cursor.peek().text === '(') reading.indexedCalls.push(place);
    appendIndices(() => cursor.next().text);
  }
  while (!reading.spaces.has(text) && isComputedIndexNext(cursor, reading, counters))
    appendIndices(() => String(reading.wholeNumber(value(), 'an index', 0)));
  return { kind: 'name', text, place };
}

function isIndexNext(cursor: Cursor): boolean {
  const { text, gap, indent } = cursor.peek();
  const past = text === '[' || (text === '(' && gap === 0) ? cursor.pastBracket() : undefined;
  if (past === undefined || past % 2 === 0 || indent !== undefined) return false;
  for (let ahead = 1; ahead < past - 1; ahead++) {
    if (!(ahead % 2 === 0 ? /^,$/ : /^\d+$/).test(cursor.peek(ahead).text)) return false;
  }
  return true;
}

/** As in x[k + 1], within a loop or after `let k = 2`. */
function isComputedIndexNext(
  cursor: Cursor,
  reading: Reading,
  counters: ReadonlyMap<string, unknown>,
): boolean {
  const { text, gap } = cursor.peek();
  const past = reading.isRich && text === '[' && gap === 0 ? (cursor.pastBracket() ?? 0) : 0;
  const mayBeInIndex = (token: Token): boolean =>
    token.kind === 'name'
      ? counters.has(token.text) || reading.definitions.has(token.text)
      : token.text !== '..';
  return past > 2 && range(past).every((ahead) => mayBeInIndex(cursor.peek(ahead)));
}

/** Mathematica's Subscript[x, 1]. */
function subscripted(cursor: Cursor, name: () => Name): Name {
  return cursor.bracketed('[', () => {
    const stem = cursor.nested(name);
    cursor.expect(',');
    const indices = cursor.list(() =>
      /^\w+$/.test(cursor.peek().text) ? cursor.next().text : cursor.fail('an index'),
    );
    return { ...stem, text: indexed(stem.text, indices) };
  });
}
