import type { RowOutcome } from '../family/solved-rows.ts';
import { spelledIn } from '../family/spelled-solutions.ts';
import type { Warning } from '../solve/result.ts';
import { solutionAsJson } from './result-json.ts';
import { asLines, remembered, statusOf, type TableFormat, type Written } from './rows.ts';

const FORMAT = 1;
const NOTATION = 'json';
const OPENING = `{"format":${FORMAT},"row":`;
const SOLUTIONS = ',"solutions":[';
/** The `JsonPhrases` of assembly/rows.ts that are the same in every row. */
const PHRASES = [
  ...[false, true].map((isReal) => `]],"real":${isReal},"singular":false,"multiplicity":1,"residual":`),
  ',"condition":',
  ',"certified":false}',
  OPENING,
  ',"key":"',
  '{"point":[[',
  ']}\n',
];

export function jsonLinesFormat(
  variables: readonly string[],
  _parameters?: readonly string[],
  keptNames: readonly string[] = [],
): TableFormat {
  const named = (texts: readonly string[]): object | undefined =>
    texts.length > 0 ? Object.fromEntries(keptNames.map((name, k) => [name, texts[k]])) : undefined;
  return {
    ...asLines('', (line) => writtenIn(line, variables)),
    opening: `${OPENING}1,`,
    entriesOf: ({ row, key, kept }, outcome) =>
      lineFor({ format: FORMAT, row, key, kept: named(kept) }, outcome),
    notation: NOTATION,
    stretchWriter(space, columns) {
      const spelled = space.words(spelledIn(space, columns, NOTATION));
      const fixed = PHRASES.map((text) => space.phrase(text));
      const summarised = remembered((summary) =>
        space.phrase(`,${JSON.stringify(summary).slice(1, -1)}${SOLUTIONS}`),
      );
      return (stretch, summary, kept) => {
        const afterKey = space.phrase(kept.length > 0 ? `","kept":${JSON.stringify(named(kept))}` : '"');
        const phrases = space.words([...fixed, afterKey, summarised(summary)]);
        space.appendWith((at) => space.routines.putJsonRows(at, stretch, spelled, phrases));
      };
    },
  };
}

function lineFor(head: object, outcome: RowOutcome): string {
  if ('error' in outcome) return `${JSON.stringify({ ...head, error: outcome.error })}\n`;
  const { solutions, ...rest } = outcome;
  return `${JSON.stringify({ ...head, ...rest }).slice(0, -1)}${SOLUTIONS}${solutions.map(solutionAsJson)}]}\n`;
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
