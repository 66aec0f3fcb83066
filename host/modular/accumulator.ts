import { LARGEST_SUM, type PrimeField } from './field.ts';
import { type Meter, STRETCH } from './meter.ts';
import { bytesOf, SPARSE_WORK, type Sparse } from './ring.ts';

/** Rows are reduced four at a time, so that each entry of a pivot is read once for all of them. */
export const LANES = 4;

export const ENTRY_WORK = 6;
const COLUMN_WORK = 4;

/** Dense rows, interleaved, whose entries are reduced modulo the prime only when they must be. */
export class Accumulator {
  /** What the next `add` multiplies its row by, for each lane. */
  readonly factors = new Float64Array(LANES);
  private readonly sums: Float64Array;
  /** After `reduce`, the columns that may be nonzero. */
  private readonly occupied: number[] = [];

  constructor(
    private readonly pivots: readonly (Sparse | undefined)[],
    private readonly field: PrimeField,
    private readonly meter: Meter,
  ) {
    this.sums = new Float64Array(LANES * pivots.length);
  }

  add({ places, residues }: Sparse): void {
    const { sums, field, factors } = this;
    const first = factors[0];
    const second = factors[1];
    const third = factors[2];
    const fourth = factors[3];
    for (let entry = 0; entry < places.length; entry++) {
      const at = places[entry] << 2;
      const residue = residues[entry];
      const a = sums[at] + first * residue;
      const b = sums[at + 1] + second * residue;
      const c = sums[at + 2] + third * residue;
      const d = sums[at + 3] + fourth * residue;
      sums[at] = a;
      sums[at + 1] = b;
      sums[at + 2] = c;
      sums[at + 3] = d;
      if (Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(d) > LARGEST_SUM) {
        sums[at] = field.reduce(a);
        sums[at + 1] = field.reduce(b);
        sums[at + 2] = field.reduce(c);
        sums[at + 3] = field.reduce(d);
      }
    }
  }

  /** Puts each row in a lane of its own. */
  load(rows: readonly Sparse[]): void {
    rows.forEach(({ places, residues }, lane) => {
      this.meter.spend(2 * places.length);
      for (let at = 0; at < places.length; at++) this.sums[LANES * places[at] + lane] = residues[at];
    });
  }

  /** Clears every column that has a pivot. All columns before the given one must be zero. */
  async reduce(from: number): Promise<void> {
    this.occupied.length = 0;
    for (let column = from; column < this.pivots.length; ) {
      column = this.reduceStretch(column);
      if (this.meter.spend(0)) await this.meter.pause();
    }
  }

  /** Clears the leading column of a monic row that was taken from another lane. */
  eliminate(pivot: Sparse): void {
    this.meter.spend(ENTRY_WORK * pivot.places.length);
    if (this.aimAt(pivot.places[0])) this.add(pivot);
  }

  /** Empties a lane after `reduce`. The memory of the row is held on the meter. */
  take(lane: number): Sparse {
    const { sums, field, occupied } = this;
    let length = 0;
    for (const column of occupied) {
      const residue = field.reduce(sums[LANES * column + lane]);
      sums[LANES * column + lane] = residue;
      if (residue !== 0) length++;
    }
    this.meter.spend(12 * occupied.length + (length && 2 * SPARSE_WORK));
    if (length === 0) return ZERO_ROW;
    this.meter.hold(bytesOf(length));
    const [places, residues] = [new Int32Array(length), new Int32Array(length)];
    let at = 0;
    for (const column of occupied) {
      if (sums[LANES * column + lane] === 0) continue;
      places[at] = column;
      residues[at++] = sums[LANES * column + lane];
      sums[LANES * column + lane] = 0;
    }
    return { places, residues };
  }

  /** Returns the column to go on from. */
  private reduceStretch(from: number): number {
    const { sums, pivots } = this;
    let work = 0;
    let column = from;
    for (; column < pivots.length && work < STRETCH; column++) {
      work += COLUMN_WORK;
      const at = LANES * column;
      if (sums[at] === 0 && sums[at + 1] === 0 && sums[at + 2] === 0 && sums[at + 3] === 0) continue;
      const pivot = pivots[column];
      if (pivot === undefined) {
        this.occupied.push(column);
        continue;
      }
      if (this.aimAt(column)) {
        this.add(pivot);
        work += 40 + ENTRY_WORK * pivot.places.length;
      }
    }
    this.meter.spend(work);
    return column;
  }

  /** Sets the factors with which a monic row cancels a column, and tells whether any is nonzero. */
  private aimAt(column: number): boolean {
    const { sums, field, factors } = this;
    let needed = false;
    for (let lane = 0; lane < LANES; lane++) {
      const residue = field.reduce(sums[LANES * column + lane]);
      sums[LANES * column + lane] = residue;
      factors[lane] = -residue;
      if (residue !== 0) needed = true;
    }
    return needed;
  }
}

const ZERO_ROW: Sparse = { places: new Int32Array(0), residues: new Int32Array(0) };
