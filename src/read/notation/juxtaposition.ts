// Products written without a sign, and what only looks like one.
import { InputError } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import { type Cursor, opens } from './cursor.ts';
import type { Reading } from './reading.ts';
import type { Token } from './tokens.ts';

/** A number does not: `x 2` may be a power, and `1 000` one number. */
export function beginsFactor(token: Token): boolean {
  return token.kind === 'name' || opens(token) || token.text === '\\frac';
}

/** To be called between two factors. Refuses what is ambiguous by itself, and notes what the rest must decide. */
export function noteJuxtaposition(cursor: Cursor, reading: Reading, followsDivisor: boolean): void {
  const [left, right] = [cursor.peek(-1), cursor.peek()];
  const doubt = doubtAt(cursor, reading, followsDivisor);
  if (doubt) throw new InputError(doubt, right);
  reading.juxtaposed.push(right);
  if (right.gap > 0) reading.words.push(...[left, right].filter(({ kind }) => kind === 'name'));
  else if (left.kind === 'number') reading.suffixes.add(right);
}

function doubtAt(cursor: Cursor, { dialect }: Reading, followsDivisor: boolean): string | undefined {
  const at = (ahead: number): Token => cursor.peek(ahead);
  const [left, right] = [at(-1), at(0)];
  const isFraction = left.kind === 'number' && at(-3).kind === 'number' && at(-4).text !== '^';
  if (followsDivisor && !(isFraction && (right.gap > 0 || dialect.name === 'singular')))
    return 'it is ambiguous whether this factor is above or below the line; add brackets, or write *';
  const endsLabel = at(-3).text === '(' && left.text === ')' && beginsLine(at(-3), at(-4));
  const isItemNumber = /^\d+\.$/.test(left.text) && right.gap > 0 && at(-2).kind === 'end';
  const isLabel = right.text === '(' && at(2).text === ')' && beginsLine(at(3), at(3));
  if (endsLabel || isItemNumber || isLabel)
    return 'it is ambiguous whether this is a product, or an equation and its label; remove the label, or write *';
  if (right.gap > 1)
    return 'it is ambiguous whether this wide gap is a product or parts two equations; write *, or begin a new line';
  if (right.text.startsWith('_')) return `the index ${quoted(right.text)} must come straight after its name`;
  if (left.kind === 'number' && at(-2).text !== '^' && right.text === '\\frac' && at(2).kind === 'number')
    return 'it is ambiguous whether this is a mixed number or a product; write + or \\cdot';
  return undefined;
}

function beginsLine(token: Token, edge: Token): boolean {
  return token.indent !== undefined || edge.kind === 'end';
}
