import { InputError } from '../errors.ts';
import { DEFAULT } from '../family/rows.ts';
import type { Limits } from '../limits.ts';
import { unknownsOf } from '../problem/problem.ts';
import { isPrepared, readProblem } from '../read/read.ts';
import { openTable, rowsOf } from '../read/table.ts';
import { counted } from '../wording.ts';
import { nameOf, readText } from './files.ts';

/** The one row of a table that has a column for each unknown and each parameter. A prepared family will refuse any. */
export async function readStart(
  file: string,
  text: string,
  name: string,
  limits: Limits,
): Promise<Record<string, string>> {
  if (isPrepared(text)) return {};
  const problem = readProblem(text, name, limits);
  const wanted = [...unknownsOf(problem), ...problem.parameters].map((each) => each.text);
  const table = await readText(file, limits);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    yield new TextEncoder().encode(table);
  }
  const remedy = 'a start needs one for each unknown and each parameter';
  const rows: (readonly string[] | Error)[] = [];
  const defaults = Object.fromEntries(
    Array.from(problem.defaults.keys(), (parameter) => [parameter, DEFAULT]),
  );
  const { lacking, pieces } = await openTable(bytes(), nameOf(file), { columns: wanted, defaults, remedy });
  const columns = wanted.filter((column) => !lacking.includes(column));
  for await (const piece of pieces) rows.push(...rowsOf(piece, columns.length));
  const [row] = rows;
  if (rows.length !== 1)
    throw new InputError(`${nameOf(file)} has ${counted(rows.length, 'row')}, and a start is one`);
  if (row instanceof Error) throw new InputError(row.message);
  return Object.fromEntries(columns.map((column, k) => [column, row[k]]));
}
