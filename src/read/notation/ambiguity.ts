// What can be judged only when the whole problem has been read.
import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import { InputError } from '../../errors.ts';
import type { Name, Statement } from '../../problem/syntax.ts';
import { quoted } from '../../wording.ts';
import { greekLetter } from '../greek.ts';
import { asFunctionOrFactor } from './causes.ts';
import { Census } from './census.ts';
import { checkCount } from './counts.ts';
import { unitsAsUnknowns } from './imaginary-unit.ts';
import type { Reading } from './reading.ts';
import type { Token } from './tokens.ts';

const DECLARE = "declare it with 'variables'";
const MOST_DOUBTS = 5;

/** The statements, once it is clear that they have one meaning, and after them any doubts that remain. */
export function settled(statements: readonly Statement[], reading: Reading): readonly Statement[] {
  const census = new Census(statements, reading);
  for (const { cause, place } of reading.questions) census.question(cause, place);
  checkCalls(census);
  checkWords(census);
  checkScientificNumbers(census);
  const units = imaginaryUnits(census);
  const unknowns = unitsAsUnknowns(census);
  checkNames(census);
  checkCount(census);
  const definitions = units.map(
    (name): Statement => ({
      kind: 'let',
      name,
      formula: { kind: 'number', value: Gaussian.I, place: name.place },
      place: name.place,
    }),
  );
  const doubts = census.doubts.slice(0, MOST_DOUBTS).map((doubt): Statement => ({ kind: 'doubt', ...doubt }));
  return [...unknowns, ...definitions, ...statements, ...doubts];
}

/** x(y + 1) is a product only if x is an unknown elsewhere, and x(1) has an index only if it is not. */
function checkCalls(census: Census): void {
  const counts = new Map<string, number>();
  for (const { text } of census.reading.calls) counts.set(text, 1 + (counts.get(text) ?? 0));
  const call = census.reading.calls.find(
    ({ text }) => census.free.has(text) && counts.get(text) === census.uses.get(text)?.length,
  );
  if (call) throw new InputError(asFunctionOrFactor(call.text), call);
  const stem = census.reading.indexedCalls.find(({ text }) => census.isName(text));
  if (stem) {
    const cause = `it is ambiguous whether ${quoted(stem.text)} has an index here or a factor; write _ or *`;
    throw new InputError(cause, stem);
  }
}

/** A title or a misspelt keyword would read as a product of new unknowns. */
function checkWords(census: Census): void {
  const alone = census.statements.flatMap((statement) =>
    statement.kind === 'equation' && statement.formula.kind === 'name' && statement.formula.text.length > 2
      ? [statement.formula.place as Token]
      : [],
  );
  const word = [...census.reading.words, ...alone].find(
    ({ text }) =>
      /^[A-Za-z\xc0-\u024f\u0400-\u04ff]{2,}$/.test(text) &&
      census.free.has(text) &&
      census.uses.get(text)?.length === 1 &&
      text !== 'ii' &&
      !greekLetter(text) &&
      !census.factorsOf(text),
  );
  if (!word) return;
  const advice = `Begin a comment with #; if it is an unknown, ${DECLARE}`;
  throw new InputError(`${quoted(word.text)} looks like a word, and is no keyword. ${advice}`, word);
}

/** 2e-1 is also 2*e - 1, unless the writer is seen to give every product its sign. */
function checkScientificNumbers(census: Census): void {
  if (census.reading.hasStars && !census.reading.isTypeset) return;
  for (const token of census.reading.scientific) {
    const typed = token.source.text.slice(token.offset, token.end);
    const [name] = /[de]\d*/i.exec(typed) ?? [];
    if (!name || !census.isName(name)) continue;
    const cause = `it is ambiguous whether ${quoted(typed)} is a number or a multiple of ${quoted(name)}; write * or a power of 10`;
    census.question(cause, token);
  }
}

/** Macaulay2's ii, Julia's im and Python's j, where they cannot be meant as unknowns. */
function imaginaryUnits(census: Census): Name[] {
  const { suffixes, juxtaposed, hasStars, dialect } = census.reading;
  const units = ['ii', 'im', 'j', 'J'].flatMap((text) => {
    const first = census.free.get(text);
    if (!first) return [];
    const isSuffix = census.uses.get(text)?.every(({ place }) => suffixes.has(place as Token));
    if (text === 'ii') return census.dimension !== undefined || census.surplus < 0 ? [first] : [];
    if (text === 'im' && (isSuffix || dialect.name === 'julia')) return [first];
    if (!isSuffix || !hasStars || juxtaposed.some((factor) => factor.text !== text)) return [];
    if (census.dimension !== undefined || census.surplus < 0) return [first];
    const cause = `it is ambiguous whether ${quoted(text)} is the imaginary unit; write i, or ${DECLARE}`;
    throw new InputError(cause, first.place);
  });
  for (const { text } of units) census.free.delete(text);
  return units;
}

function checkNames(census: Census): void {
  for (const { text, place } of census.free.values()) {
    if (/^(?:pi|π)$/i.test(text) && !census.reading.isRich)
      census.question(
        `${quoted(text)} is read as an unknown, since there is an equation for it; for the constant, declare the unknowns with 'variables'`,
        place,
      );
    if (/^(?:nan|inf|infinity|oo|true|false|indeterminate)$/i.test(text) && census.surplus < 0)
      throw new InputError(`${quoted(text)} is not a number`, place);
    const factors = greekLetter(text) ? undefined : census.factorsOf(text);
    const asProduct = (pieces: readonly string[]): string =>
      `it is ambiguous whether ${quoted(text)} is one name or a product; write ${quoted(pieces.join('*'))}, or ${DECLARE}`;
    if (factors) census.question(asProduct(factors), place);
    else if (mayHideFactor(census, text))
      census.doubts.push({ cause: asProduct([...text]), place, isStrong: false });
  }
}

/** As the xy of x^2 + 2xy, where y never stands alone. */
function mayHideFactor(census: Census, text: string): boolean {
  if (!/^[A-Za-z]{2,3}$/.test(text) || greekLetter(text)) return false;
  const isTight = census.reading.suffixes.size > 0 || census.reading.hasSuperscripts;
  const isFactor = (letter: string): boolean =>
    census.uses.has(letter) ? isTight : census.declared.has(letter);
  return /^[xyz]+$/.test(text) || [...text].some(isFactor);
}
