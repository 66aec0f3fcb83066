import { parse } from 'csv-parse/sync';
import type { Answer } from '../family/rows.ts';
import type { PlainColumns, RowOutcome } from '../family/solved-rows.ts';
import { type Bytes, Phrase } from './bytes.ts';
import { csvLine, solutionCells, solutionTitles } from './csv.ts';
import { asLines, type TableFormat, type Written } from './rows.ts';

type Cell = string | number;

const FORMAT = 1;
const [COMMA, UNCERTIFIED, END] = [',', ',false,', '\n'].map((text) => new Phrase(text));
const KINDS = [false, true].map((isReal) => new Phrase(`${isReal},false,1,`));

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
  const linesFor = (given: readonly Cell[], key: string, outcome: RowOutcome): string => {
    if ('error' in outcome) return csvLine([...given, ...blank, '', '', outcome.error, key]);
    const lines = outcome.solutions.length > 0 ? outcome.solutions.map(solutionCells) : [blank];
    return lines.map((line) => csvLine([...given, ...line, ...notesOf(outcome), key])).join('');
  };
  return {
    ...asLines(csvLine(header), (line) => writtenIn(line, header.length)),
    write(out, { rows, solved: { own, columns } }, firstRow, keyOf, kept = []) {
      const [none, notes] = [blank, columns ? notesOf(columns.common) : []].map(
        (cells) => new Phrase(openLine(cells)),
      );
      for (let index = 0; index < own.length; index++) {
        const [outcome, row, key] = [own[index], rows.cells(index), keyOf(index)];
        const given = [
          firstRow + index,
          ...(kept[index] ?? []),
          ...('error' in row ? parameters.map(() => '') : row.cells),
        ];
        if (outcome) {
          out.text(linesFor(given, key, outcome));
          continue;
        }
        const { offsets } = columns as PlainColumns;
        const from = out.length;
        out.text(openLine(given));
        const below = out.length;
        for (let at = offsets[index]; at < Math.max(offsets[index] + 1, offsets[index + 1]); at++) {
          if (at > offsets[index]) out.repeat(from, below);
          if (at < offsets[index + 1]) writeSolution(out, columns as PlainColumns, at);
          else out.phrase(none);
          out.phrase(notes);
          out.ascii(key);
          out.phrase(END);
        }
      }
    },
  };
}

function notesOf({ paths, warnings }: Pick<Answer, 'paths' | 'warnings'>): Cell[] {
  return [paths.failed, warnings.map(({ code }) => code).join(' '), ''];
}

/** Cells that more will follow. */
function openLine(cells: readonly Cell[]): string {
  return `${csvLine(cells).slice(0, -1)},`;
}

/** As `solutionCells` would. */
function writeSolution(
  out: Bytes,
  { common, points, real, residual, condition }: PlainColumns,
  at: number,
): void {
  const width = 2 * common.variables.length;
  for (let part = 0; part < width; part++) {
    out.number(points[at * width + part]);
    out.phrase(COMMA);
  }
  out.phrase(KINDS[real[at]]);
  out.number(residual[at]);
  out.phrase(COMMA);
  out.number(condition[at]);
  out.phrase(UNCERTIFIED);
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
