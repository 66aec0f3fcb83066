// Which columns of a table hold what is wanted.
import { InputError } from '../errors.ts';
import { quoted } from '../wording.ts';
import type { NumberRows } from './number-rows.ts';

/** The values of the wanted columns, or why the row has none. */
export type TableRow = string[] | Error;

export interface Wishes {
  readonly columns: readonly string[];
  /** The cells of those that a table may lack. */
  readonly defaults?: Readonly<Record<string, string>>;
  /** Columns that are wanted as text. `onKept` is given those of each row, before the row is yielded. */
  readonly kept?: readonly string[];
  readonly onKept?: (cells: readonly string[]) => void;
  /** It is told the titles of the other columns. */
  readonly onIgnored?: (title: string) => void;
  /** The advice for a missing column. */
  readonly remedy?: string;
}

export interface Table {
  /** Columns with defaults that it has not, and that its rows leave out. */
  readonly lacking: readonly string[];
  readonly pieces: AsyncGenerator<TableRow[] | NumberRows>;
}

export function tidied(title: string): string {
  return title.normalize().replace(/^[\s\ufeff#]+|\s+$/g, '');
}

export function ignoredAmong(titles: readonly string[], places: readonly number[]): string[] {
  return titles.filter((_, at) => !places.includes(at)).map(tidied);
}

function missingColumns(
  where: string,
  missing: readonly string[],
  { remedy = 'add one, or give a value with --set' }: Wishes,
): InputError {
  return new InputError(
    `${where}: the header has no column ${missing.slice(0, 8).map(quoted).join(', ')}; ${remedy}`,
  );
}

/** The wanted columns among these titles. It refuses a table that lacks one without a default, or has none at all. */
export function layoutIn(
  titles: readonly string[],
  wishes: Wishes,
  where: string,
): { columns: string[]; places: number[]; lacking: string[]; kept: number[] } {
  const { columns, defaults = {}, kept = [], onIgnored } = wishes;
  const all = placesOf(columns, titles, where);
  const lacking = columns.filter((_, k) => all[k] < 0);
  const missing =
    lacking.length === columns.length
      ? lacking
      : lacking.filter((column) => !Object.hasOwn(defaults, column));
  if (missing.length > 0) throw missingColumns(where, missing, wishes);
  const keptPlaces = placesOf(kept, titles, where);
  if (keptPlaces.includes(-1))
    throw new InputError(`${where}: there is no column ${quoted(kept[keptPlaces.indexOf(-1)])} to keep`);
  for (const title of ignoredAmong(titles, [...all, ...keptPlaces])) onIgnored?.(title);
  return {
    columns: columns.filter((_, k) => all[k] >= 0),
    places: all.filter((place) => place >= 0),
    lacking,
    kept: keptPlaces,
  };
}

/** The place of each column among the titles, or -1. A title in another letter case will do if nothing else fits. */
export function placesOf(columns: readonly string[], titles: readonly string[], where: string): number[] {
  const tidy = titles.map(tidied);
  return columns.map((column) => {
    const exact = [...tidy.keys()].filter((at) => tidy[at] === column);
    const loose = [...tidy.keys()].filter(
      (at) => tidy[at].toLowerCase() === column.toLowerCase() && !columns.includes(tidy[at]),
    );
    const found = exact.length > 0 ? exact : loose;
    const rivals =
      exact.length > 0
        ? []
        : columns.filter(
            (other) =>
              other !== column && other.toLowerCase() === column.toLowerCase() && !tidy.includes(other),
          );
    if (found.length > 1 || (found.length > 0 && rivals.length > 0))
      throw new InputError(`${where}: it is ambiguous which column holds ${quoted(column)}`);
    return found[0] ?? -1;
  });
}
