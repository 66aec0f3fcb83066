import { InputError, type Source } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { isImaginaryUnit } from '../problem/problem.ts';
import { equationsOf, type Formula, namesUsedIn, type Statement } from '../problem/syntax.ts';
import { counted } from '../wording.ts';
import { settled } from './notation/ambiguity.ts';
import { matchAt } from './notation/characters.ts';
import { PLAIN, withoutComments } from './notation/dialect.ts';
import { Reading } from './notation/reading.ts';
import { terminatedStatementsIn } from './notation/statements.ts';
import { type Token, tokenise } from './notation/tokens.ts';

/** The number of polynomials, and of unknowns if that differs. */
const COUNTS_LINE = /^\s*\d+(?:[ \t]+(\d+))?[ \t]*[\r\n]/;
/** Sums of terms up to a semicolon. */
const POLYNOMIAL = /\s*[-+(\w][-+*/^().\w\s]*;/y;
const RAISED_EXPONENTS =
  "are these exponents, on a line of their own? Print the equations with toString in Macaulay2, or lprint in Maple. In a file of PHCpack, each polynomial ends in ';'";

export function isPhcpack(text: string): boolean {
  const code = withoutComments(text);
  return COUNTS_LINE.test(text) || (COUNTS_LINE.test(code) && code.includes(';'));
}

/** Whatever follows the last polynomial, such as notes and solutions, is not read. */
export function readPhcpack(source: Source, limits: Limits, edition: number): readonly Statement[] {
  const reading = new Reading(limits, PLAIN, edition);
  const tokens = tokenise(source, limits);
  const first = tokens.next().value as Token;
  const unknowns = COUNTS_LINE.exec(withoutComments(source.text))?.[1] && (tokens.next().value as Token).text;
  const broken = (promised: string, noun: string, found: string): InputError =>
    new InputError(`the first line promises ${counted(BigInt(promised), noun)}${found}`, first);
  if (first.gap > 1 && !source.text.includes(';')) throw new InputError(RAISED_EXPONENTS, first);
  const count = Number(first.text);
  const formulas: Formula[] = [];
  let end = first.end;
  for (const parser of terminatedStatementsIn(tokens, reading)) {
    formulas.push(...parser.equations());
    parser.finish();
    end = source.text.indexOf(';', parser.peek().offset) + 1;
    if (formulas.length >= count) break;
  }
  if (formulas.length !== count)
    throw broken(first.text, 'polynomial', `, each ending in ';', but the file has ${formulas.length}`);
  const equations = equationsOf(formulas);
  const uses = namesUsedIn(equations);
  const names = [...uses.values()].map(([name]) => name).filter(({ text }) => !isImaginaryUnit(text));
  if (isPolynomialAt(source.text, end, (name) => uses.has(name))) {
    const cause = `the first line promises ${counted(count, 'polynomial')}, so the one that follows them is left out`;
    equations.push({ kind: 'doubt', cause, place: first, isStrong: false });
  }
  // The counts of a square system may show that i or I is among its unknowns.
  const isSquareWithUnits = Number(unknowns) === count && names.length < count && count <= uses.size;
  if (unknowns && names.length !== Number(unknowns) && !isSquareWithUnits)
    throw broken(unknowns, 'unknown', `, but the polynomials have ${names.length}`);
  // Where the counts bear the names out, one such as xy is not in doubt.
  const isBorneOut = names.length === Number(unknowns ?? count);
  reading.reservesUnit = isBorneOut;
  return settled(
    isBorneOut ? [{ kind: 'variables', names, place: first }, ...equations] : equations,
    reading,
  );
}

function isPolynomialAt(text: string, offset: number, isKnown: (name: string) => boolean): boolean {
  const found = matchAt(POLYNOMIAL, text, offset)?.[0];
  const words = found?.match(/(?<![\w.])[A-Za-z]\w*/g) ?? [];
  return words.length > 0 && words.every((word) => isKnown(word) || isImaginaryUnit(word));
}
