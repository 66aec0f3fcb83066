// An undeclared i or I is the imaginary unit, but to an engineer it is as often a current.
import { type Formula, formulasIn, type Name, partsOf, type Statement } from '../../problem/syntax.ts';
import { quoted } from '../../wording.ts';
import type { Census } from './census.ts';
import type { Token } from './tokens.ts';

/** Makes i, I or both unknowns if that alone gives as many as there are equations. Returns their declaration. */
export function unitsAsUnknowns(census: Census): Statement[] {
  const { statements, reading, surplus } = census;
  const candidates = census.units.filter(({ text }) => !mustBeNumber(census, text));
  // A variety often has more generators than its codimension, so the count shows little.
  const hasVariety = statements.some((statement) => 'formulas' in statement);
  if (surplus < 1 || surplus > candidates.length || hasVariety) return [];

  const likely = candidates.filter(({ text }) => !looksLikeNumber(census, text));
  const isDeclared = census.dimension !== undefined;
  const mayBeMisplit = reading.tightCommas.length > 0 || reading.signedLines.some(({ isStrong }) => isStrong);
  const isClear = likely.length === surplus && !isDeclared && !mayBeMisplit && reading.edition >= 2;
  if (!isClear) {
    for (const { text, place } of isDeclared ? likely : candidates) {
      const cause = `${quoted(text)} is read as the imaginary unit, which leaves more equations than unknowns; if it is an unknown, declare it with 'variables'`;
      census.doubts.push({ cause, place, isStrong: false });
    }
    return [];
  }
  for (const name of likely) {
    const cause = `${quoted(name.text)} is read as an unknown, since as the imaginary unit it leaves more equations than unknowns; to be sure, declare the unknowns with 'variables'`;
    census.doubts.push({ cause, place: name.place, isStrong: false });
    census.free.set(name.text, name);
  }
  const names = [...census.uses.keys()].flatMap((text) => census.free.get(text) ?? []);
  return [{ kind: 'variables', names, place: names[0].place }];
}

/** As in 1 + 2i, from a writer who leaves out the sign of no other product. */
function looksLikeNumber({ uses, reading }: Census, text: string): boolean {
  return (
    text === 'i' &&
    reading.juxtaposed.every((factor) => factor.text === text) &&
    (uses.get(text) ?? []).every(({ place }) => reading.suffixes.has(place as Token))
  );
}

/** By its language, by a spelling that has no other meaning, or by standing where no unknown can. */
function mustBeNumber({ uses, reading, statements }: Census, text: string): boolean {
  const isSpeltOut = ({ place }: Name): boolean =>
    ['ⅈ', '\\[ImaginaryI]'].some((spelling) => place.source.text.startsWith(spelling, place.offset));
  return reading.reservesUnit || uses.get(text)?.some(isSpeltOut) || namesInConstants(statements).has(text);
}

/** Those that an exponent or a member's coefficient depends on. */
function namesInConstants(statements: readonly Statement[]): Set<string> {
  const names = new Set<string>();
  const seen = [new Set<Formula>(), new Set<Formula>()];
  const visit = (formula: Formula, isConstant: boolean): void => {
    if (seen[Number(isConstant)].has(formula)) return;
    seen[Number(isConstant)].add(formula);
    if (formula.kind === 'name' && isConstant) names.add(formula.text);
    for (const part of partsOf(formula))
      visit(
        part,
        isConstant || formula.kind === 'member' || (formula.kind === 'power' && part === formula.exponent),
      );
  };
  // A definition comes before its uses.
  for (const statement of statements.toReversed()) {
    const isConstant = statement.kind === 'let' && names.has(statement.name.text);
    for (const formula of formulasIn(statement)) visit(formula, isConstant);
  }
  return names;
}
