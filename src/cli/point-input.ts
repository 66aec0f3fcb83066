import { InputError } from '../errors.ts';
import type { Scalar } from '../read/definition.ts';
import { openTable, rowsOf } from '../read/table.ts';
import { quoted } from '../wording.ts';
import { bytesOf, nameOf } from './files.ts';

/** The cell of a column that the table does not have. */
const ABSENT = 'absent';

/** The points of a table. A coordinate is one column, or its real and imaginary part as `solve` and `sample` write them. */
export async function pointsIn(
  table: string,
  variables: readonly string[],
): Promise<AsyncIterable<Scalar[] | Error>> {
  const titlesOf = (name: string): string[] => [name, `re(${name})`, `im(${name})`];
  const wanted = variables.flatMap(titlesOf);
  const { lacking, pieces } = await openTable(bytesOf(table), nameOf(table), {
    columns: wanted,
    defaults: Object.fromEntries(wanted.map((title) => [title, ABSENT])),
    remedy: 'each unknown needs one',
  });
  const missing = variables.find((name) =>
    titlesOf(name)
      .slice(0, 2)
      .every((title) => lacking.includes(title)),
  );
  if (missing)
    throw new InputError(`${nameOf(table)} has no column ${quoted(missing)} or ${quoted(`re(${missing})`)}`);
  const columns = wanted.filter((title) => !lacking.includes(title));
  const pointOf = (cells: readonly string[]): Scalar[] | Error => {
    const values = variables.map((name) => {
      const [whole, re, im] = titlesOf(name)
        .map((title) => cells[columns.indexOf(title)])
        .map((cell) => (cell === ABSENT ? undefined : cell));
      return whole ?? (re && im ? `(${re}) + (${im})*i` : re);
    });
    const open = values.indexOf(undefined);
    return open < 0
      ? (values as Scalar[])
      : new InputError(`there is no value for ${quoted(variables[open])}`);
  };
  return (async function* (): AsyncGenerator<Scalar[] | Error> {
    for await (const piece of pieces)
      for (const row of rowsOf(piece, columns.length)) yield row instanceof Error ? row : pointOf(row);
  })();
}
