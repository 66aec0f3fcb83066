import type { Scalar } from '../read/definition.ts';
import type { NumberRows } from '../read/number-rows.ts';
import type { Warning } from '../solve/result.ts';
import { counted, quoted } from '../wording.ts';
import type { Cells, Row } from './rows.ts';

/** Rows as they come from a caller or from a table. */
export type Piece = Iterable<Row> | NumberRows;

/** Numbers are copied, since the caller may fill the same array again while its rows are still being solved. */
const ROWS_PER_COPY = 4_096;

/** Where the value of each parameter comes from: from its place in a row, or else from a constant. */
export class RowLayout {
  readonly open: readonly string[];
  /** -1 for a constant. */
  readonly places: readonly number[];
  /** Null for the others. */
  readonly constants: readonly (string | null)[];

  constructor(
    names: readonly string[],
    fixed: Readonly<Record<string, Scalar>>,
    private readonly ignored: ReadonlyMap<string, Warning> = new Map(),
    /** For a row by name that lacks one. */
    private readonly defaults: Readonly<Record<string, string>> = {},
  ) {
    this.open = names.filter((name) => !Object.hasOwn(fixed, name));
    this.places = names.map((name) => this.open.indexOf(name));
    this.constants = names.map((name, k) => (this.places[k] < 0 ? String(plainOf(fixed[name])) : null));
  }

  /** That of another's `constants`, without the names. */
  static of(constants: RowLayout['constants']): RowLayout {
    const fixed = constants.flatMap((constant, k) => (constant === null ? [] : [[k, constant]]));
    return new RowLayout(Object.keys(constants), Object.fromEntries(fixed));
  }

  /** Each row of a piece by itself, except for numbers, which stay together. */
  *split(piece: Piece): Generator<Cells | NumberRows> {
    const { length } = this.open;
    if (Object.hasOwn(piece, 'values')) yield piece as NumberRows;
    else
      for (const row of piece as Iterable<Row>) {
        if (!(row instanceof Float64Array && length > 0 && row.length % length === 0))
          yield this.cellsOf(row);
        else
          for (let first = 0; first < row.length; first += ROWS_PER_COPY * length) {
            const values = row.slice(first, first + ROWS_PER_COPY * length);
            yield { count: values.length / length, values };
          }
      }
  }

  cellsOf(row: Row): Cells {
    const { open } = this;
    if (row instanceof Error) return { error: row.message };
    if (Array.isArray(row) || ArrayBuffer.isView(row)) {
      const list = row as readonly Scalar[];
      return list.length === open.length
        ? { cells: this.merged((place) => list[place]) }
        : { error: `this row has ${counted(list.length, 'value')}, not ${open.length}` };
    }
    const sourceOf = (name: string): Readonly<Record<string, Scalar>> =>
      Object.hasOwn(Object(row), name) ? (row as Record<string, Scalar>) : this.defaults;
    const missing = open.find((name) => !Object.hasOwn(sourceOf(name), name));
    const warnings = [...this.ignored].flatMap(([name, warning]) =>
      Object.hasOwn(Object(row), name) ? warning : [],
    );
    return missing === undefined
      ? { cells: this.merged((place) => sourceOf(open[place])[open[place]]), warnings }
      : { error: `there is no value for ${quoted(missing)}` };
  }

  merged(given: (place: number) => Scalar): (string | number)[] {
    return this.places.map((place, k) => this.constants[k] ?? plainOf(given(place)));
  }
}

function plainOf(value: Scalar): string | number {
  if (typeof value === 'string' || Number.isFinite(value)) return value as string | number;
  const isPair = typeof value === 'object' && [value?.re, value?.im].every(Number.isFinite);
  return isPair ? `${value.re} + ${value.im}*i` : typeof value === 'bigint' ? String(value) : '?';
}
