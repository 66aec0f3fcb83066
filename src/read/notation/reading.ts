import type { Limits } from '../../limits.ts';
import type { Doubt } from '../../problem/doubts.ts';
import { type Dialect, PLAIN } from './dialect.ts';
import type { Token } from './tokens.ts';

/**
 * Of the rules by which text is read. A prepared family holds its problem as text, and so keeps the edition that read it.
 * In the first, an undeclared i or I is never an unknown.
 */
export const EDITION = 2;

/** What the parsers of one problem share. The tokens listed have two meanings, and `settled` judges them at the end. */
export class Reading {
  /** Before a square bracket, any other name has an index. */
  readonly spaces = new Set<string>();
  /** In Singular, x2y is a monomial in the variables of the ring. */
  readonly ringVariables = new Set<string>();
  /** Whether the format leaves an undeclared i or I no meaning but the imaginary unit. */
  reservesUnit = false;
  hasStars = false;
  hasSuperscripts = false;
  /** The right factor of each product that has no `*`. */
  readonly juxtaposed: Token[] = [];
  /** The x of x(y + 1). */
  readonly calls: Token[] = [];
  /** The x of x(1). */
  readonly indexedCalls: Token[] = [];
  /** Names with only a space between them and another factor, as in a sentence. */
  readonly words: Token[] = [];
  /** Names that stand right after a number, as in 2j. */
  readonly suffixes = new Set<Token>();
  /** Numbers such as 2e-1. */
  readonly scientific: Token[] = [];
  /** Commas that are decimal ones if there are more equations than unknowns. */
  readonly tightCommas: Omit<Doubt, 'isStrong'>[] = [];
  /** Lines that may then be the rest of the one above. */
  readonly signedLines: Doubt[] = [];
  /** The signs that begin indented lines. They may be new equations if there are too few. */
  readonly indentedSigns: Token[] = [];
  /** The f of f = x + 1, which may then be a label. */
  readonly leftSides: Token[] = [];
  /** What is in doubt whatever the counts. */
  readonly questions: Omit<Doubt, 'isStrong'>[] = [];

  constructor(
    readonly limits: Limits,
    readonly dialect: Dialect = PLAIN,
    readonly edition: number = EDITION,
  ) {}

  /** Whether the writer is seen to follow print, where a product needs no sign. */
  get isTypeset(): boolean {
    return this.hasSuperscripts || this.juxtaposed.length > 0;
  }
}
