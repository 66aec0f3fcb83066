import { parse } from 'csv-parse/sync';
import type { RowOutcome } from '../family/row-solver.ts';
import type { Answer, Cells } from '../family/rows.ts';
import type { Warning } from '../solve/result.ts';
import { csvLine, solutionCells, solutionTitles } from './csv.ts';
import { solutionAsJson } from './result-json.ts';

const FORMAT = 1;
const SOLUTIONS = ',"solutions":[';

/** How a row went, in as much detail as every format keeps. */
export interface RowStatus {
  readonly error?: string;
  /** Paths. */
  readonly failed: number;
  readonly warnings: readonly { readonly code: string; readonly message?: string }[];
}

/** What a line of earlier output says of its row. */
export interface Written extends RowStatus {
  readonly row: number;
  /** A digest of the problem, the options and the row's values. */
  readonly key: string;
}

export function statusOf(outcome: { error: string } | Pick<Answer, 'paths' | 'warnings'>): RowStatus {
  return 'error' in outcome
    ? { error: outcome.error, failed: 0, warnings: [] }
    : { failed: outcome.paths.failed, warnings: outcome.warnings };
}

export interface TableFormat {
  readonly header: string;
  /** One or more whole lines. */
  write(row: number, key: string, cells: Cells, outcome: RowOutcome): string;
  /** Undefined for a line that `write` cannot have made. */
  read(line: string): Written | undefined;
}

export function jsonLinesFormat(variables: readonly string[]): TableFormat {
  return {
    header: '',
    write(row, key, _, outcome) {
      if ('error' in outcome)
        return `${JSON.stringify({ format: FORMAT, row, key, error: outcome.error })}\n`;
      const { solutions, ...rest } = outcome;
      return `${JSON.stringify({ format: FORMAT, row, key, ...rest }).slice(0, -1)}${SOLUTIONS}${solutions.map(solutionAsJson)}]}\n`;
    },
    read(line) {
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
    },
  };
}

/** A line for each solution, or one for a row that has none. */
export function csvFormat(parameters: readonly string[], variables: readonly string[]): TableFormat {
  const titles = solutionTitles(variables);
  const blank = titles.map(() => '');
  return {
    header: csvLine([
      'row',
      ...parameters,
      ...titles,
      'failed paths',
      'warnings',
      'error',
      `key (format ${FORMAT})`,
    ]),
    write(row, key, cells, outcome) {
      const given = 'error' in cells ? parameters.map(() => '') : cells.cells;
      if ('error' in outcome) return csvLine([row, ...given, ...blank, '', '', outcome.error, key]);
      const notes = [outcome.paths.failed, outcome.warnings.map(({ code }) => code).join(' '), '', key];
      const lines = outcome.solutions.length > 0 ? outcome.solutions.map(solutionCells) : [blank];
      return lines.map((line) => csvLine([row, ...given, ...line, ...notes])).join('');
    },
    read(line) {
      const cells: string[] = line.includes('"')
        ? (parse(line, { skip_records_with_error: true })[0] ?? [])
        : line.split(',');
      if (cells.length !== parameters.length + titles.length + 5) return undefined;
      const [failed, codes, error, key] = cells.slice(-4);
      const warnings = codes === '' ? [] : codes.split(' ').map((code) => ({ code }));
      return { row: Number(cells[0]), key, error: error || undefined, failed: Number(failed), warnings };
    },
  };
}
