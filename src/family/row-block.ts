import { asciiIn } from '../decimal-digits.ts';
import { InputError } from '../errors.ts';
import type { NumberRows } from '../read/plain-lines.ts';
import type { Warning } from '../solve/result.ts';
import { type Piece, RowLayout, utf8 } from './row-layout.ts';
import type { CellReader, Cells } from './rows.ts';

/** Consecutive rows. One that came as plain numbers becomes an object only when that is asked for. */
export class RowBlock {
  /** For each row its cells, or the numbers that it is among and its place there. */
  private readonly sources: (Cells | NumberRows)[] = [];
  private readonly places: number[] = [];

  constructor(readonly layout: RowLayout) {}

  static of(rows: readonly Cells[]): RowBlock {
    const block = new RowBlock(new RowLayout([], {}));
    for (const row of rows) block.add(row);
    return block;
  }

  get count(): number {
    return this.sources.length;
  }

  add(source: Cells | NumberRows, first = 0, count = 1): void {
    for (let place = first; place < first + count; place++) {
      this.sources.push(source);
      this.places.push(place);
    }
  }

  /** Drops so many of the first rows. */
  skip(count: number): void {
    this.sources.splice(0, count);
    this.places.splice(0, count);
  }

  /** The rows as they were added. */
  *runs(): Generator<{ source: Cells | NumberRows; first: number; count: number }> {
    const { sources, places } = this;
    for (let row = 0, count = 1; row < sources.length; row += count) {
      const [source, first] = [sources[row], places[row]];
      for (count = 1; sources[row + count] === source && places[row + count] === first + count; ) count++;
      yield { source, first, count };
    }
  }

  cells(row: number): Cells {
    const { layout } = this;
    const source = this.sources[row];
    if (!('values' in source)) return source;
    const first = this.places[row] * layout.open.length;
    const { values, text } = source;
    if (!text) return { cells: layout.merged((place) => values[first + place]), doubles: true };
    const { bytes, bounds } = text;
    return {
      cells: layout.merged((place) =>
        asciiIn(bytes, bounds[2 * (first + place)], bounds[2 * (first + place) + 1]),
      ),
    };
  }

  all(): Cells[] {
    return this.sources.map((_, row) => this.cells(row));
  }

  /** About how a row was given. */
  warnings(row: number): readonly Warning[] | undefined {
    const source = this.sources[row];
    return 'warnings' in source && source.warnings?.length ? source.warnings : undefined;
  }

  /** Whether a row's numbers are doubles, and not decimals. */
  hasDoubles(row: number): boolean {
    const source = this.sources[row];
    return 'values' in source ? !source.text : 'doubles' in source && source.doubles === true;
  }

  /** Shows each cell of a row, as a stretch of UTF-8. */
  eachText(row: number, reader: { read(bytes: Uint8Array, from: number, below: number): void }): void {
    const { places, spelled, open } = this.layout;
    const source = this.sources[row];
    if ('values' in source && source.text) {
      const { bytes, bounds } = source.text;
      for (let k = 0; k < places.length; k++) {
        const at = 2 * (this.places[row] * open.length + places[k]);
        if (places[k] < 0) reader.read(spelled[k], 0, spelled[k].length);
        else reader.read(bytes, bounds[at], bounds[at + 1]);
      }
      return;
    }
    const cells = this.cells(row);
    for (const bytes of 'error' in cells ? [] : cells.cells.map(utf8)) reader.read(bytes, 0, bytes.length);
  }

  /** The real and imaginary part of each value, row after row, to about 15 digits. What cannot be read is not a number. */
  roughValues(reader: CellReader, parameterCount: number): Float64Array {
    const { places, constants, open } = this.layout;
    const values = new Float64Array(2 * reader.count * this.count);
    const partsOf = (cell: string | number, k: number): readonly number[] => {
      try {
        return reader.roughParts(cell, k);
      } catch (error) {
        if (error instanceof InputError) return [Number.NaN, 0];
        throw error;
      }
    };
    const fixed = places.map((place, k) => (place < 0 ? partsOf(constants[k], k) : []));
    for (let row = 0; row < this.count; row++) {
      const source = this.sources[row];
      for (let k = 0, at = 2 * reader.count * row; k < parameterCount; k++, at += 2) {
        if ('values' in source && places[k] >= 0)
          values[at] = source.values[this.places[row] * open.length + places[k]];
        else
          values.set(
            'error' in source ? [Number.NaN] : 'cells' in source ? partsOf(source.cells[k], k) : fixed[k],
            at,
          );
      }
      reader.deriveRoughly(values, 2 * reader.count * row);
    }
    return values;
  }
}

/** Cuts pieces of any size into blocks of the sizes wanted. */
export class BlockSource {
  private readonly pieces: AsyncIterator<Piece>;
  private piece: Iterator<Cells | NumberRows> = [].values();
  private numbers: NumberRows = { count: 0, values: new Float64Array() };
  private taken = 0;

  constructor(
    pieces: AsyncIterable<Piece>,
    private readonly layout: RowLayout,
  ) {
    this.pieces = pieces[Symbol.asyncIterator]();
  }

  /** It has fewer rows only at the end. */
  async take(count: number): Promise<RowBlock> {
    const block = new RowBlock(this.layout);
    while (block.count < count) {
      const more = Math.min(count - block.count, this.numbers.count - this.taken);
      if (more > 0) {
        block.add(this.numbers, this.taken, more);
        this.taken += more;
        continue;
      }
      const { done, value } = this.piece.next();
      if (done) {
        const next = await this.pieces.next();
        if (next.done) break;
        this.piece = this.layout.split(next.value);
      } else if ('values' in value) [this.numbers, this.taken] = [value, 0];
      else block.add(value);
    }
    return block;
  }

  async close(): Promise<void> {
    this.piece.return?.();
    await this.pieces.return?.();
  }
}
