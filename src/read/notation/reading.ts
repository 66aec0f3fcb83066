import { InputError, type Place } from '../../errors.ts';
import { type Limits, pastLimit } from '../../limits.ts';
import type { Doubt } from '../../problem/doubts.ts';
import { rationalValues } from '../../problem/formulas.ts';
import type { Formula } from '../../problem/syntax.ts';
import { type Dialect, PLAIN } from './dialect.ts';
import { type Matrix, scalarOf, type Value } from './matrix.ts';
import type { Token } from './tokens.ts';

/**
 * Of the rules by which text is read. A prepared family holds its problem as text, and so keeps the edition that read it.
 * In the first, an undeclared i or I is never an unknown.
 */
export const EDITION = 2;

export interface Definition {
  readonly parameters: readonly string[];
  readonly body: readonly Token[];
}

const LARGEST_INDEX = 1e9;

/** What the parsers of one problem share. The tokens listed have two meanings, and `settled` judges them at the end. */
export class Reading {
  /** Before a square bracket, any other name has an index. */
  readonly spaces = new Set<string>();
  /** What a declaration or a definition names. No function or constant of the program's own hides these. */
  readonly declared = new Set<string>();
  /** The scalars, the vectors and matrices, and the functions that have been defined so far. */
  readonly definitions = new Map<string, Formula>();
  readonly arrays = new Map<string, Matrix>();
  readonly functions = new Map<string, Definition>();
  /** The first use of each name in an expression. */
  readonly mentioned = new Map<string, Place>();
  private readonly rationalOf = rationalValues(this.definitions);
  private made = 0;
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
    /** The text has no meaning as plain polynomials, so functions, constants, matrices and loops are read. */
    readonly isRich = false,
  ) {}

  /** Counts what loops, functions and matrices make of a short text. */
  readonly meter = (count: number, place: Place): void => {
    this.made += count;
    if (this.made > this.limits.expansion)
      throw pastLimit(
        'writing out the loops, functions and matrices takes too many terms',
        'expansion',
        this.limits,
        place,
      );
  };

  wholeNumber(value: Value, role: string, least = -LARGEST_INDEX, most = LARGEST_INDEX): number {
    const number = this.rationalOf(scalarOf(value));
    if (!number?.isInteger())
      throw new InputError(
        `${role} must be a whole number, which no unknown or parameter decides`,
        value.place,
      );
    if (number.re < least || number.re > most)
      throw new InputError(`${role} is ${number.re}, and must be from ${least} to ${most}`, value.place);
    return Number(number.re);
  }

  /** Whether the writer is seen to follow print, where a product needs no sign. */
  get isTypeset(): boolean {
    return this.hasSuperscripts || this.juxtaposed.length > 0;
  }
}
