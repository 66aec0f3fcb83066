// What the number of equations shows about how the text was meant.
import { InputError, type Place } from '../../errors.ts';
import { quoted } from '../../wording.ts';
import { greekName } from '../greek.ts';
import type { Census } from './census.ts';

const LATIN_TWINS = new Map(
  ['аa', 'еe', 'оo', 'рp', 'сc', 'уy', 'хx', 'οo'].map(([twin, latin]) => [twin, latin]),
);

export function checkCount(census: Census): void {
  if (census.surplus < 0) {
    checkLookalikes(census);
    checkLayout(census);
  }
  if (census.surplus <= 0) return;
  const { tightCommas, signedLines } = census.reading;
  if (tightCommas.length > 0) throw new InputError(tightCommas[0].cause, tightCommas[0].place);
  const line = signedLines.find(({ isStrong }) => isStrong) ?? signedLines[0];
  if (line?.isStrong) census.question(line.cause, line.place);
  // A variety often has more generators than its codimension, so the count shows little.
  else if (line && !census.statements.some((statement) => 'formulas' in statement))
    census.doubts.unshift(line);
}

/** With too few equations, two spellings of one unknown are the likely cause. */
function checkLookalikes(census: Census): void {
  const seen = new Map<string, string>();
  for (const { text, place } of census.free.values()) {
    const key = [...text.normalize('NFKC').replace(/(?<=\D)_/, '')]
      .map((letter) => LATIN_TWINS.get(letter) ?? greekName(letter) ?? letter)
      .join('');
    const twin = seen.get(key);
    if (twin)
      throw new InputError(
        `${quoted(text)} and ${quoted(twin)} are spelt differently, so there are too few equations; spell them alike`,
        place,
      );
    seen.set(key, text);
    const [, stem, digit] = /^(\D)([2-9])$/.exec(text) ?? [];
    if (stem && census.isName(stem) && !census.isName(`${stem}1`))
      throw new InputError(
        `there are too few equations if ${quoted(text)} is an unknown; is it ${quoted(`${stem}^${digit}`)}?`,
        place,
      );
  }
}

/** Other causes of too few equations, each named only if it accounts for all that are missing. */
function checkLayout(census: Census): void {
  const { indentedSigns, leftSides } = census.reading;
  const note = (cause: string, place: Place): void => {
    census.doubts.unshift({ cause, place, isStrong: false, explainsShortfall: true });
  };
  const labels = leftSides.filter(({ text }) => census.free.has(text) && census.uses.get(text)?.length === 1);
  if (labels.length === -census.surplus && labels.length === census.equationCount) {
    const advice = `if it only names the polynomial, remove ${quoted(`${labels[0].text} =`)}`;
    note(`there are too few equations if ${quoted(labels[0].text)} is an unknown; ${advice}`, labels[0]);
  } else if (indentedSigns.length === -census.surplus)
    note(
      "this line continues the one above, which leaves too few equations; if it is one itself, end that line with ';'",
      indentedSigns[0],
    );
}
