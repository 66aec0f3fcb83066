import { stat } from 'node:fs/promises';
import { InputError } from '../errors.ts';
import type { BatchRun } from '../family/batch.ts';
import { demandParameters } from '../problem/problem.ts';
import { openTable } from '../read/table.ts';
import type { Table } from '../read/table-columns.ts';
import { quoted } from '../wording.ts';
import { bytesOf, nameOf, unreadable } from './files.ts';
import type { BatchFlags } from './flags.ts';
import { axesOf, gridOf, rowCountOf } from './grid.ts';
import { warn } from './terminal.ts';

/** The rows of a batch, from a file or from sweeps. */
export interface TableInput extends Table {
  /** The kept cells of the rows that have been read, for the caller to take. */
  readonly kept: (readonly string[])[];
  /** About how many rows there are, if that can be told. */
  rowCount(): number | undefined;
}

/** Zero for standard input. */
export async function sizeOf(table: string | undefined): Promise<number> {
  if (table === undefined || table === '-') return 0;
  return (await stat(table).catch((error) => Promise.reject(unreadable(table, error)))).size;
}

export async function tableInput(
  table: string | undefined,
  run: BatchRun,
  { set = {}, sweep = {} }: BatchFlags,
  keptNames: readonly string[],
): Promise<TableInput> {
  const { problem, reader } = run.model;
  const columns = run.names.filter((name) => !Object.hasOwn(set, name));
  demandParameters(problem, Object.keys(sweep));
  const twice = Object.keys(sweep).find((name) => !columns.includes(name));
  if (twice) throw new InputError(`${quoted(twice)} has both a value from --set and a sweep`);
  if (columns.length === 0)
    throw new InputError('every parameter has a value from --set, so none is left for the table');
  const open = columns.find((name) => !Object.hasOwn(sweep, name) && !Object.hasOwn(reader.defaults, name));
  if (table === undefined && open)
    throw new InputError(`the parameter ${quoted(open)} has no value; give it one with --set or --sweep`);

  const [axes, size] = [axesOf(sweep, reader), await sizeOf(table)];
  const read = { bytes: 0, rows: 0 };
  async function* bytes(path: string): AsyncGenerator<Uint8Array> {
    for await (const piece of bytesOf(path)) {
      read.bytes += piece.length;
      yield piece;
    }
  }
  const kept: (readonly string[])[] = [];
  const { lacking, pieces } = await openTable(
    table === undefined ? gridOf(axes) : bytes(table),
    nameOf(table ?? 'the sweep'),
    {
      columns,
      defaults: reader.defaults,
      kept: keptNames,
      onKept: keptNames.length > 0 ? (cells) => kept.push(cells) : undefined,
      onIgnored: ignoredColumnWarner(run),
    },
  );
  if (table !== undefined && lacking.length > 0)
    warn([`The table has no column ${lacking.map(quoted).join(', ')}, so the default holds.`]);
  async function* counted(): Table['pieces'] {
    for await (const piece of pieces) {
      read.rows += Array.isArray(piece) ? piece.length : piece.count;
      yield piece;
    }
  }
  const rowCount = (): number | undefined =>
    table === undefined ? rowCountOf(axes) : size > 0 ? (read.rows * size) / read.bytes : undefined;
  return { lacking, pieces: counted(), kept, rowCount };
}

/** To be given the titles of the columns that are passed over. Warns once of each that was likely meant to count. */
function ignoredColumnWarner({ ignoredColumns, names }: BatchRun): (title: string) => void {
  const unsaid = new Map(ignoredColumns);
  return (title) => {
    for (const [name, { message }] of unsaid) {
      // A parameter's column may be in another letter case, but an index i is no I.
      const isAlike =
        names.includes(name) && name.toLowerCase() === title.toLowerCase() && !names.includes(title);
      if (name !== title && !isAlike) continue;
      warn([message]);
      unsaid.delete(name);
    }
  };
}
