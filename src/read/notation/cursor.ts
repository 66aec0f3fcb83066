import { InputError, type Place } from '../../errors.ts';
import { type Limits, pastLimit } from '../../limits.ts';
import { quoted } from '../../wording.ts';
import { likelyCause } from './causes.ts';
import type { Token } from './tokens.ts';

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

export function opens(token: Token): boolean {
  return CLOSERS.has(token.text);
}

export function closes({ text }: Token): boolean {
  return text === ')' || text === ']' || text === '}';
}

/** A position among the tokens of one statement. */
export class Cursor {
  private at = 0;
  private readonly end: Token;
  /** The index of the closing bracket, by that of the opening one. */
  private readonly partners = new Map<number, number>();

  /** `start` locates the error when there are no tokens. */
  constructor(
    readonly tokens: readonly Token[],
    start: Place,
    private readonly limits: Limits,
    /** Of the text that this one is a part of. */
    protected depth = 0,
  ) {
    const offset = tokens.at(-1)?.end ?? start.offset;
    this.end = { kind: 'end', text: '', source: start.source, offset, end: offset, gap: 0 };
    const open: number[] = [];
    tokens.forEach((token, index) => {
      if (opens(token)) open.push(index);
      else if (closes(token) && open.length > 0) this.partners.set(open.pop() as number, index);
    });
  }

  /** Negative numbers look back. Outside the statement there is its end. */
  peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] ?? this.end;
  }

  next(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  take(...texts: string[]): Token | undefined {
    return texts.includes(this.peek().text) ? this.next() : undefined;
  }

  expect(text: string): Token {
    return this.take(text) ?? this.fail(`'${text}'`);
  }

  fail(expected: string): never {
    const token = this.peek();
    const found = token.kind === 'end' ? 'the end of the statement' : quoted(token.text);
    const cause = likelyCause(this.tokens[this.at - 1], token, this.peek(1));
    throw new InputError(cause ?? `expected ${expected}, found ${found}`, token);
  }

  /** Demands that nothing is left. */
  finish(): void {
    if (this.peek().kind !== 'end') this.fail("an operator such as '*', or the end of the statement");
  }

  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    return items;
  }

  integer(): number {
    const sign = this.take('+', '-')?.text === '-' ? -1 : 1;
    if (!/^\d{1,6}$/.test(this.peek().text)) this.fail('a whole number of at most six digits');
    return sign * Number(this.next().text) + 0;
  }

  /** How far ahead the token is that follows the bracket opening so far ahead, if one opens there and is closed. */
  pastBracket(ahead = 0): number | undefined {
    const partner = this.partners.get(this.at + ahead);
    return partner === undefined ? undefined : partner + 1 - this.at;
  }

  /** How far ahead the first of these texts is, outside inner brackets. It looks no further than the bracket that it is in. */
  distanceTo(...texts: string[]): number {
    let ahead = 0;
    for (
      let token = this.peek();
      token.kind !== 'end' && !closes(token) && !texts.includes(token.text);
      token = this.peek(ahead)
    )
      ahead = this.pastBracket(ahead) ?? ahead + 1;
    return ahead;
  }

  /** Passes over so many tokens, and gives them. */
  skip(count = this.tokens.length - this.at): readonly Token[] {
    this.at += count;
    return this.tokens.slice(this.at - count, this.at);
  }

  bracketed<T>(opener: string, inner: () => T): T {
    const isClosed = this.partners.has(this.at);
    const opening = this.expect(opener);
    if (!isClosed) throw new InputError(`this '${opener}' is never closed`, opening);
    const result = inner();
    this.expect(CLOSERS.get(opener) as string);
    return result;
  }

  /** Each recursion goes through here, so that none can exhaust the stack. */
  nested<T>(inner: () => T): T {
    if (++this.depth > this.limits.nesting)
      throw pastLimit('this is nested too deeply', 'nesting', this.limits, this.peek());
    const result = inner();
    this.depth--;
    return result;
  }
}
