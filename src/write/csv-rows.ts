import { parse } from 'csv-parse/sync';
import type { Summary } from '../family/solved-rows.ts';
import { spelledIn } from '../family/spelled-solutions.ts';
import { csvLine, solutionCells, solutionTitles } from './csv.ts';
import { asLines, remembered, type TableFormat, type Written } from './rows.ts';

type Cell = string | number;

const FORMAT = 1;
const NOTATION = 'csv';
/** The `SolutionPhrases` of assembly/rows.ts. */
const PHRASES = [',false,false,1,', ',true,false,1,', ',', ',false,'];

/** A line for each solution, or one for a row that has none. */
export function csvFormat(
  variables: readonly string[],
  parameters: readonly string[],
  keptNames: readonly string[] = [],
): TableFormat {
  const titles = solutionTitles(variables);
  const blank = titles.map(() => '');
  const header = [
    'row',
    ...keptNames,
    ...parameters,
    ...titles,
    'failed paths',
    'warnings',
    'error',
    `key (format ${FORMAT})`,
  ];
  return {
    ...asLines(csvLine(header), (line) => writtenIn(line, header.length)),
    entriesOf({ row, key, kept, values }, outcome) {
      const given = [row, ...kept, ...('error' in values ? parameters.map(() => '') : values.cells)];
      if ('error' in outcome) return csvLine([...given, ...blank, '', '', outcome.error, key]);
      const lines = outcome.solutions.length > 0 ? outcome.solutions.map(solutionCells) : [blank];
      return lines.map((line) => csvLine([...given, ...line, ...notesOf(outcome), key])).join('');
    },
    notation: NOTATION,
    stretchWriter(space, columns) {
      const spelled = space.words(spelledIn(space, columns, NOTATION));
      const fixed = [...PHRASES, openLine(blank)].map((text) => space.phrase(text));
      const notes = remembered((summary) => space.phrase(openLine(notesOf(summary))));
      return (stretch, summary, kept, cellsBy) => {
        const phrases = space.words([...fixed, space.phrase(openLine(['', ...kept])), notes(summary)]);
        const cells = cellsBy((cell) => csvLine([cell]).slice(0, -1));
        space.appendWith((at) => space.routines.putCsvRows(at, stretch, spelled, phrases, cells));
      };
    },
  };
}

function notesOf({ paths, warnings }: Summary): Cell[] {
  return [paths.failed, warnings.map(({ code }) => code).join(' '), ''];
}

/** Cells that more will follow. */
function openLine(cells: readonly Cell[]): string {
  return `${csvLine(cells).slice(0, -1)},`;
}

function writtenIn(line: string, width: number): Written | undefined {
  const cells: string[] = line.includes('"')
    ? (parse(line, { skip_records_with_error: true })[0] ?? [])
    : line.split(',');
  if (cells.length !== width) return undefined;
  const [failed, codes, error, key] = cells.slice(-4);
  const warnings = codes === '' ? [] : codes.split(' ').map((code) => ({ code }));
  return { row: Number(cells[0]), key, error: error || undefined, failed: Number(failed), warnings };
}
