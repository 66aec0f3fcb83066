import { parse } from 'csv-parse/sync';
import type { Chunk } from '../family/batch.ts';
import type { RowBlock } from '../family/row-block.ts';
import type { Answer, Cells, Readable } from '../family/rows.ts';
import type { PlainColumns, RowOutcome } from '../family/solved-rows.ts';
import type { Warning } from '../solve/result.ts';
import { type Bytes, encoded } from './bytes.ts';
import { csvLine, solutionCells, solutionTitles } from './csv.ts';
import { solutionAsJson } from './result-json.ts';

const FORMAT = 1;
export const KEY_LENGTH = 12;
const NEW_LINE = 10;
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

/** A file of rows is a header and then entries, one or more for each row. */
export interface TableFormat {
  readonly header: Uint8Array;
  /** For a header that counts the entries: what it must be for a file of this size. */
  readonly headerAt?: (byteCount: number) => Uint8Array;
  /** Whether a file can begin with these bytes, which are no more than the header has. */
  isHeader(bytes: Uint8Array): boolean;
  write(out: Bytes, chunk: Chunk, firstRow: number, keyOf: (index: number) => string): void;
  /** Of the entry that these bytes begin with, or 0 if it is not whole. */
  entryLength(bytes: Uint8Array): number;
  /** Undefined for an entry that `write` cannot have made. */
  read(entry: Uint8Array): Written | undefined;
  /** What the first entry must begin with, where there is no header to know the file by. */
  readonly opening?: string;
}

interface Lines {
  readonly header: string;
  linesFor(row: number, key: string, cells: Cells, outcome: RowOutcome): string;
  /** Gives a function that writes the same for row `index` of these columns. */
  writerFor(
    out: Bytes,
    columns: PlainColumns,
    rows: RowBlock,
  ): (row: number, key: string, index: number) => void;
  read(line: string): Written | undefined;
}

function textFormat({ header: text, linesFor, writerFor, read }: Lines): TableFormat {
  const [header, decoder] = [encoded(text), new TextDecoder()];
  return {
    header,
    isHeader: (bytes) => bytes.every((byte, at) => byte === header[at]),
    write(out, { rows, solved: { own, columns } }, firstRow, keyOf) {
      const writePlain = columns && writerFor(out, columns, rows);
      for (let index = 0; index < rows.count; index++) {
        const outcome = own[index];
        if (outcome) out.text(linesFor(firstRow + index, keyOf(index), rows.cells(index), outcome));
        else writePlain?.(firstRow + index, keyOf(index), index);
      }
    },
    entryLength: (bytes) => bytes.indexOf(NEW_LINE) + 1,
    read: (entry) => read(decoder.decode(entry.subarray(0, -1))),
  };
}

export function jsonLinesFormat(variables: readonly string[]): TableFormat {
  const format = textFormat({
    header: '',
    writerFor(out, { common, offsets, points, real, residual, condition }) {
      const width = 2 * variables.length;
      const [opening, keyed, rest, first, later, comma, nextAxis, conditioned, closing, end] = [
        `{"format":${FORMAT},"row":`,
        ',"key":"',
        `",${JSON.stringify(common).slice(1, -1)}${SOLUTIONS}`,
        '{"point":[[',
        ',{"point":[[',
        ',',
        '],[',
        ',"condition":',
        ',"certified":false}',
        ']}\n',
      ].map(encoded);
      const kinds = [false, true].map((isReal) =>
        encoded(`]],"real":${isReal},"singular":false,"multiplicity":1,"residual":`),
      );
      return (row, key, index) => {
        out.put(opening);
        out.number(row);
        out.put(keyed);
        out.ascii(key);
        out.put(rest);
        for (let at = offsets[index]; at < offsets[index + 1]; at++) {
          for (let part = 0; part < width; part++) {
            out.put(part % 2 === 1 ? comma : part > 0 ? nextAxis : at > offsets[index] ? later : first);
            out.number(points[at * width + part]);
          }
          out.put(kinds[real[at]]);
          out.estimate(residual[at]);
          out.put(conditioned);
          out.estimate(condition[at]);
          out.put(closing);
        }
        out.put(end);
      };
    },
    linesFor(row, key, _, outcome) {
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
  });
  return { ...format, opening: `{"format":${FORMAT},"row":1,` };
}

/** A line for each solution, or one for a row that has none. */
export function csvFormat(variables: readonly string[], parameters: readonly string[]): TableFormat {
  const titles = solutionTitles(variables);
  const blank = titles.map(() => '');
  const notesOf = ({ paths, warnings }: Pick<Answer, 'paths' | 'warnings'>): (string | number)[] => [
    paths.failed,
    warnings.map(({ code }) => code).join(' '),
    '',
  ];
  const partOf = (cells: Parameters<typeof csvLine>[0]): string => `${csvLine(cells).slice(0, -1)},`;
  return textFormat({
    writerFor(out, { common, offsets, points, real, residual, condition }, rows) {
      const width = 2 * variables.length;
      const notes = partOf(notesOf(common));
      const [comma, none, closing, end] = [',', partOf(blank) + notes, `,false,${notes}`, '\n'].map(encoded);
      const kinds = [false, true].map((isReal) => encoded(`${isReal},false,1,`));
      return (row, key, index) => {
        const from = out.length;
        out.text(partOf([row, ...(rows.cells(index) as Readable).cells]));
        const below = out.length;
        for (let at = offsets[index]; at < offsets[index + 1]; at++) {
          if (at > offsets[index]) {
            out.ascii(key);
            out.put(end);
            out.repeat(from, below);
          }
          for (let part = 0; part < width; part++) {
            out.number(points[at * width + part]);
            out.put(comma);
          }
          out.put(kinds[real[at]]);
          out.number(residual[at]);
          out.put(comma);
          out.number(condition[at]);
          out.put(closing);
        }
        if (offsets[index] === offsets[index + 1]) out.put(none);
        out.ascii(key);
        out.put(end);
      };
    },
    header: csvLine([
      'row',
      ...parameters,
      ...titles,
      'failed paths',
      'warnings',
      'error',
      `key (format ${FORMAT})`,
    ]),
    linesFor(row, key, cells, outcome) {
      const given = 'error' in cells ? parameters.map(() => '') : cells.cells;
      if ('error' in outcome) return csvLine([row, ...given, ...blank, '', '', outcome.error, key]);
      const notes = [...notesOf(outcome), key];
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
  });
}
