import type { PlainColumns, RowOutcome } from '../family/solved-rows.ts';
import type { Warning } from '../solve/result.ts';
import { type Bytes, LONGEST_NUMBER, Phrase, putEstimate, putNumber, putPhrase } from './bytes.ts';
import { solutionAsJson } from './result-json.ts';
import { asLines, statusOf, type TableFormat, type Written } from './rows.ts';

const FORMAT = 1;
const OPENING = `{"format":${FORMAT},"row":`;
const SOLUTIONS = ',"solutions":[';

const [ROW, KEY, QUOTE, END] = [OPENING, ',"key":"', '"', ']}\n'].map((text) => new Phrase(text));
/** What comes before a part: of a row's first solution, and an imaginary one. */
const [FIRST, COMMA] = ['{"point":[[', ','].map((text) => new Phrase(text));
/** After an imaginary part, and in place of a zero one: before a later coordinate, and before the figures of each kind of root. */
const [NEXT_AXIS, ...KINDS] = [
  '],[',
  ...[false, true].map((isReal) => `]],"real":${isReal},"singular":false,"multiplicity":1,"residual":`),
].map((text) => ({ after: new Phrase(text), withZero: new Phrase(`,0${text}`) }));
const [CONDITION, LATER, CLOSING] = [
  ',"condition":',
  ',"certified":false},{"point":[[',
  ',"certified":false}',
].map((text) => new Phrase(text));
/** More than a solution takes, apart from its coordinates. */
const FIGURES_BYTES = 256;

export function jsonLinesFormat(
  variables: readonly string[],
  _parameters?: readonly string[],
  keptNames: readonly string[] = [],
): TableFormat {
  return {
    ...asLines('', (line) => writtenIn(line, variables)),
    opening: `${OPENING}1,`,
    write(out, { solved: { own, columns } }, firstRow, keyOf, texts = []) {
      const common = new Phrase(`,${JSON.stringify(columns?.common ?? {}).slice(1, -1)}${SOLUTIONS}`);
      for (let index = 0; index < own.length; index++) {
        const [outcome, key] = [own[index], keyOf(index)];
        const kept = texts[index] && Object.fromEntries(keptNames.map((name, k) => [name, texts[index][k]]));
        if (outcome) {
          out.text(lineFor({ format: FORMAT, row: firstRow + index, key, kept }, outcome));
          continue;
        }
        out.phrase(ROW);
        out.number(firstRow + index);
        out.phrase(KEY);
        out.ascii(key);
        if (kept) out.text(`","kept":${JSON.stringify(kept)}`);
        else out.phrase(QUOTE);
        writeRest(out, common, columns as PlainColumns, index);
      }
    },
  };
}

function lineFor(head: object, outcome: RowOutcome): string {
  if ('error' in outcome) return `${JSON.stringify({ ...head, error: outcome.error })}\n`;
  const { solutions, ...rest } = outcome;
  return `${JSON.stringify({ ...head, ...rest }).slice(0, -1)}${SOLUTIONS}${solutions.map(solutionAsJson)}]}\n`;
}

/** As `lineFor` would. `shared` is what comes between the head and the solutions. */
function writeRest(
  out: Bytes,
  shared: Phrase,
  { common, offsets, points, real, residual, condition }: PlainColumns,
  index: number,
): void {
  const width = 2 * common.variables.length;
  const below = offsets[index + 1];
  const solutionBytes = width * (LONGEST_NUMBER + 2) + FIGURES_BYTES;
  const view = out.viewFor(shared.length + (below - offsets[index] + 1) * solutionBytes);
  let at = putPhrase(view, out.length, shared);
  if (offsets[index] < below) at = putPhrase(view, at, FIRST);
  for (let own = offsets[index]; own < below; own++) {
    for (let part = own * width, last = part + width - 2; part <= last; part += 2) {
      const { after, withZero } = part < last ? NEXT_AXIS : KINDS[real[own]];
      at = putNumber(view, at, points, part);
      const isZero = points[part + 1] === 0;
      if (!isZero) at = putNumber(view, putPhrase(view, at, COMMA), points, part + 1);
      at = putPhrase(view, at, isZero ? withZero : after);
    }
    at = putPhrase(view, putEstimate(view, at, residual, own), CONDITION);
    at = putPhrase(view, putEstimate(view, at, condition, own), own + 1 < below ? LATER : CLOSING);
  }
  out.length = putPhrase(view, at, END);
}

function writtenIn(line: string, variables: readonly string[]): Written | undefined {
  if (!/^\{"format":1,"row":\d+,"key":"\w+",.*\}$/s.test(line)) return undefined;
  // The solutions are most of a line, and are not needed.
  const end = line.indexOf(SOLUTIONS);
  try {
    const head = JSON.parse(end < 0 ? line : `${line.slice(0, end)}}`);
    // The key stands for the problem's text, in which another version may have found other unknowns.
    const isOurs =
      'error' in head ||
      (String(head.variables) === String(variables) &&
        head.warnings.every(({ code }: Warning) => typeof code === 'string'));
    return isOurs ? { row: head.row, key: head.key, ...statusOf(head) } : undefined;
  } catch {
    return undefined;
  }
}
