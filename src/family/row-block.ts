import { InputError } from '../errors.ts';
import { cellAt, type NumberRows, ownBuffersOf } from '../read/number-rows.ts';
import type { Warning } from '../solve/result.ts';
import { type Piece, RowLayout } from './row-layout.ts';
import type { CellReader, Cells } from './rows.ts';

/** One row with its cells, or some that are together among plain numbers. */
export interface Run {
  readonly source: Cells | NumberRows;
  /** The place of its first row in the block, and in the source. */
  readonly first: number;
  readonly place: number;
  readonly count: number;
}

/** Consecutive rows. One that came as plain numbers becomes an object only when that is asked for. */
export class RowBlock {
  count = 0;
  readonly runs: Run[] = [];

  constructor(readonly layout: RowLayout) {}

  static of(rows: readonly Cells[]): RowBlock {
    const block = new RowBlock(new RowLayout([], {}));
    for (const row of rows) block.add(row);
    return block;
  }

  add(source: Cells | NumberRows, place = 0, count = 1): void {
    this.runs.push({ source, first: this.count, place, count });
    this.count += count;
  }

  slice(from: number, below = this.count): RowBlock {
    const part = new RowBlock(this.layout);
    for (const { source, first, place, count } of this.runs) {
      const [start, end] = [Math.max(0, from - first), Math.min(count, below - first)];
      if (start < end) part.add(source, place + start, end - start);
    }
    return part;
  }

  cells(row: number): Cells {
    const { layout } = this;
    const { source, first, place } = this.runOf(row);
    if (!('values' in source)) return source;
    const cells = layout.merged((k) => cellAt(source, (place + row - first) * layout.open.length + k));
    return source.text ? { cells } : { cells, doubles: true };
  }

  all(): Cells[] {
    return Array.from({ length: this.count }, (_, row) => this.cells(row));
  }

  /** The buffers that hold no later row. */
  spentBuffers(): ArrayBuffer[] {
    return this.runs.flatMap(({ source, place, count }) =>
      'values' in source && place + count === source.count ? ownBuffersOf(source) : [],
    );
  }

  /** About how a row was given. */
  warnings(row: number): readonly Warning[] | undefined {
    const { source } = this.runOf(row);
    return 'warnings' in source && source.warnings?.length ? source.warnings : undefined;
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
    const fixed = constants.map((constant, k) => (constant === null ? [] : partsOf(constant, k)));
    for (const { source, first, place, count } of this.runs)
      for (let row = first; row < first + count; row++) {
        for (let k = 0, at = 2 * reader.count * row; k < parameterCount; k++, at += 2) {
          if ('values' in source && places[k] >= 0)
            values[at] = source.values[(place + row - first) * open.length + places[k]];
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

  private runOf(row: number): Run {
    const { runs } = this;
    // Each run has a row at least.
    let [low, high] = [Math.max(0, row - this.count + runs.length), Math.min(row, runs.length - 1)];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (runs[middle].first <= row) low = middle;
      else high = middle - 1;
    }
    return runs[low];
  }
}

/** Cuts pieces of any size into blocks of the sizes wanted. */
export class BlockSource {
  private readonly pieces: AsyncIterator<Piece>;
  private piece: Iterator<Cells | NumberRows> = [].values();
  private numbers: NumberRows = { count: 0, values: new Float64Array() };
  private taken = 0;
  private peeked?: RowBlock;

  constructor(
    pieces: AsyncIterable<Piece>,
    private readonly layout: RowLayout,
  ) {
    this.pieces = pieces[Symbol.asyncIterator]();
  }

  /** The first rows, which are still to be taken. */
  async peek(count: number): Promise<RowBlock> {
    this.peeked = await this.take(count);
    return this.peeked;
  }

  /** It has fewer rows only at the end, and at the end of those that were peeked at, so that their answers come soon. */
  async take(count: number): Promise<RowBlock> {
    const { peeked } = this;
    if (peeked?.count) {
      this.peeked = peeked.slice(count);
      return peeked.slice(0, count);
    }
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
