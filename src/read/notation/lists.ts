// Lists of equations, as Python, Mathematica, Maple, Macaulay2, Singular, Julia and MATLAB write them.
import { InputError } from '../../errors.ts';
import { difference, type Formula } from '../../problem/syntax.ts';
import { quoted } from '../../wording.ts';
import { asDecimalComma, mayBeDecimalComma } from './causes.ts';
import { closes, opens } from './cursor.ts';
import type { Parser } from './parser.ts';
import type { Token } from './tokens.ts';

export interface Entries {
  /** Nested lists are flattened. */
  readonly formulas: readonly Formula[];
  /** It is one expression, and neither a list nor an equation. */
  readonly isExpression: boolean;
}

type Entry = Entries & { readonly hasSides?: boolean };

/** Calls that only hold a list. */
const HOLDERS = new Set([
  'ideal',
  'Ideal',
  'matrix',
  'Matrix',
  'vector',
  'Vector',
  'array',
  'List',
  'And',
  'System',
  'polySystem',
]);
const SEPARATORS = [',', ';', '&&'];

/** What the lists of a script may hold besides equations. */
export interface ScriptScope {
  listNamed(name: string): readonly Formula[] | undefined;
  /** Reads an argument such as `variables = [x, y]`, if one is next. */
  takesOption(reader: ListReader): boolean;
}

export class ListReader {
  /** Brackets that hold nothing but several names, as the unknowns of a solver do. */
  readonly listsOfNames: (readonly Formula[])[] = [];
  /** A program has no decimal commas. */
  private isCode: boolean;

  constructor(
    readonly parser: Parser,
    private readonly script?: ScriptScope,
  ) {
    this.isCode = script !== undefined;
  }

  /** Whether what stands so far ahead can only be a list or an equation. */
  static isListAt(parser: Parser, ahead: number): boolean {
    const first = parser.peek(ahead);
    if (parser.reading.spaces.has(first.text)) return false;
    if (opens(parser.peek(ahead + 1)) && (HOLDERS.has(first.text) || first.text === 'Eq')) return true;
    const past = parser.pastBracket(ahead) ?? 0;
    for (let at = ahead + 1; at < past; at = parser.pastBracket(at) ?? at + 1) {
      if (parser.peek(at).text === ',') return parser.peek(past).kind === 'end';
    }
    return false;
  }

  entries(isBracketed = false): Entries {
    const { parser } = this;
    const entries = [this.entry()];
    const tight: { before: Token; comma: Token; after: Token; isZero: boolean }[] = [];
    let hasSpacedComma = false;
    while (SEPARATORS.includes(parser.peek().text)) {
      const [lead, before, comma, after] = [-2, -1, 0, 1].map((ahead) => parser.peek(ahead));
      parser.next();
      parser.take('&&');
      if (after.kind === 'end' || closes(after)) break;
      const [left, right] = [entries[entries.length - 1], this.entry()];
      entries.push(right);
      const isStray = after.kind === 'number' && parser.peek(-1) === after && left.hasSides && after.gap > 0;
      if (isStray)
        throw new InputError(
          `${quoted(after.text)} is no equation; is the comma before it a decimal one?`,
          comma,
        );
      hasSpacedComma ||= after.gap > 0 && after.indent === undefined;
      if (mayBeDecimalComma(before, comma, after) && lead.text !== '^' && !(left.hasSides && right.hasSides))
        tight.push({ before, comma, after, isZero: before.text === '0' && !lead.text.startsWith('=') });
    }
    for (const { before, comma, after, isZero } of tight) {
      const cause = asDecimalComma(before, after);
      if (isZero || (!this.isCode && (!isBracketed || hasSpacedComma))) throw new InputError(cause, comma);
      if (!this.isCode) parser.reading.tightCommas.push({ cause, place: comma });
    }
    // As a set, since a list that holds another twice could double at each step.
    const formulas = [...new Set(entries.flatMap((entry) => entry.formulas))];
    return { formulas, isExpression: entries.length === 1 && entries[0].isExpression };
  }

  /** One argument of a call. */
  conjunction(): readonly Formula[] {
    const entries = [this.entry()];
    while (this.parser.take('&&')) entries.push(this.entry());
    return entries.flatMap(({ formulas }) => formulas);
  }

  private entry(): Entry {
    const { parser } = this;
    const [first, second] = [parser.peek(), parser.peek(1)];
    if (first.text === '"' || first.text === "'") return this.quotation();
    if (first.text === 'Eq' && second.text === '(') return this.sympyEquation();
    if (
      HOLDERS.has(first.text) &&
      !parser.reading.spaces.has(first.text) &&
      this.endsEntry(parser.pastBracket(1))
    ) {
      parser.next();
      this.isCode = true;
      return { ...this.group(), isExpression: false };
    }
    if (this.script?.takesOption(this)) return { formulas: [], isExpression: false };
    if (this.endsEntry(parser.pastBracket()) && !this.isLoopNext()) return this.group();
    const known = first.kind === 'name' && this.endsEntry(1) && this.script?.listNamed(first.text);
    if (known) {
      parser.next();
      return { formulas: known, isExpression: false };
    }
    const { formulas, hasSides } = parser.relation();
    return { formulas, isExpression: !hasSides && formulas.length === 1, hasSides };
  }

  /** As in [e for k in 1..n]. */
  private isLoopNext(): boolean {
    const { parser } = this;
    const past = parser.reading.isRich ? (parser.pastBracket() ?? 0) : 0;
    for (let at = 1; at < past; at = parser.pastBracket(at) ?? at + 1)
      if (parser.peek(at).text === 'for') return true;
    return false;
  }

  private endsEntry(ahead: number | undefined): boolean {
    if (ahead === undefined) return false;
    const token = this.parser.peek(ahead);
    return token.kind === 'end' || closes(token) || SEPARATORS.includes(token.text);
  }

  private group(): Entries {
    const { parser } = this;
    const opener = parser.peek().text;
    const { formulas, isExpression } = parser.nested(() =>
      parser.bracketed(opener, () => this.entries(true)),
    );
    if (formulas.length > 1 && formulas.every(({ kind }) => kind === 'name'))
      this.listsOfNames.push(formulas);
    return { formulas, isExpression: isExpression && opener === '(' };
  }

  /** The interfaces to PHCpack and msolve take polynomials as strings. */
  private quotation(): Entry {
    const quote = this.parser.next().text;
    const { formulas } = this.parser.relation();
    this.parser.take(';');
    this.parser.expect(quote);
    return { formulas, isExpression: false };
  }

  private sympyEquation(): Entry {
    const { parser } = this;
    parser.next();
    const formula = parser.bracketed('(', () => {
      const left = parser.sum();
      return parser.take(',') ? difference(left, parser.sum()) : left;
    });
    return { formulas: [formula], isExpression: false, hasSides: true };
  }
}
