import type { PlainColumns, RowOutcome } from '../family/solved-rows.ts';
import type { Warning } from '../solve/result.ts';
import { type Bytes, Phrase } from './bytes.ts';
import { solutionAsJson } from './result-json.ts';
import { asLines, statusOf, type TableFormat, type Written } from './rows.ts';

const FORMAT = 1;
const OPENING = `{"format":${FORMAT},"row":`;
const SOLUTIONS = ',"solutions":[';

const [ROW, KEY, END] = [OPENING, ',"key":"', ']}\n'].map((text) => new Phrase(text));
/** What comes before a part: of a row's first solution, of a later one, of a later coordinate, and before an imaginary one. */
const [FIRST, LATER, NEXT_AXIS, COMMA] = ['{"point":[[', ',{"point":[[', '],[', ','].map(
  (text) => new Phrase(text),
);
const KINDS = [false, true].map(
  (isReal) => new Phrase(`]],"real":${isReal},"singular":false,"multiplicity":1,"residual":`),
);
const [CONDITION, CLOSING] = [',"condition":', ',"certified":false}'].map((text) => new Phrase(text));

export function jsonLinesFormat(variables: readonly string[]): TableFormat {
  return {
    ...asLines('', (line) => writtenIn(line, variables)),
    opening: `${OPENING}1,`,
    write(out, { solved: { own, columns } }, firstRow, keyOf) {
      const common = new Phrase(`",${JSON.stringify(columns?.common ?? {}).slice(1, -1)}${SOLUTIONS}`);
      for (let index = 0; index < own.length; index++) {
        const outcome = own[index];
        if (outcome) out.text(lineFor(firstRow + index, keyOf(index), outcome));
        else {
          out.phrase(ROW);
          out.number(firstRow + index);
          out.phrase(KEY);
          out.ascii(keyOf(index));
          out.phrase(common);
          writeSolutions(out, columns as PlainColumns, index);
          out.phrase(END);
        }
      }
    },
  };
}

function lineFor(row: number, key: string, outcome: RowOutcome): string {
  if ('error' in outcome) return `${JSON.stringify({ format: FORMAT, row, key, error: outcome.error })}\n`;
  const { solutions, ...rest } = outcome;
  return `${JSON.stringify({ format: FORMAT, row, key, ...rest }).slice(0, -1)}${SOLUTIONS}${solutions.map(solutionAsJson)}]}\n`;
}

/** As `solutionAsJson` would. */
function writeSolutions(
  out: Bytes,
  { common, offsets, points, real, residual, condition }: PlainColumns,
  index: number,
): void {
  const width = 2 * common.variables.length;
  for (let at = offsets[index]; at < offsets[index + 1]; at++) {
    for (let part = 0; part < width; part++) {
      out.phrase(part % 2 === 1 ? COMMA : part > 0 ? NEXT_AXIS : at > offsets[index] ? LATER : FIRST);
      out.number(points[at * width + part]);
    }
    out.phrase(KINDS[real[at]]);
    out.estimate(residual[at]);
    out.phrase(CONDITION);
    out.estimate(condition[at]);
    out.phrase(CLOSING);
  }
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
