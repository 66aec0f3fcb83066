import type { Meter } from './meter.ts';
import type { Monomial, MonomialTable } from './monomials.ts';
import { SPARSE_WORK, type Sparse } from './ring.ts';

/** A polynomial times the monomial that makes `lead` its leading one. */
export interface Multiple {
  readonly polynomial: Sparse;
  readonly lead: Monomial;
}

export interface Matrix {
  /** The monomial of each column, greatest first. */
  readonly columns: readonly Monomial[];
  /** For each column, the monic row that begins there, if any. */
  readonly pivots: (Sparse | undefined)[];
  /** To be reduced by the pivots. */
  readonly rows: readonly Sparse[];
  /** Held on the meter, for the caller to release. */
  readonly bytes: number;
}

/**
 * Symbolic preprocessing: the matrix of the multiples, with a pivot for each monomial that the basis can reduce. The
 * given pivots must be monic and have different leading monomials.
 */
export async function macaulayMatrix(
  given: { readonly rows: readonly Multiple[]; readonly pivots: readonly Multiple[] },
  basis: readonly Sparse[],
  monomials: MonomialTable,
  meter: Meter,
): Promise<Matrix> {
  const writer = new RowWriter(monomials, meter);
  const rows: Sparse[] = [];
  const pivots: Sparse[] = [];
  for (const [multiples, written] of [
    [given.rows, rows],
    [given.pivots, pivots],
  ] as const) {
    for (const multiple of multiples) {
      written.push(writer.write(multiple));
      if (meter.spend(0)) await meter.pause();
    }
  }
  const covered = new Set(given.pivots.map(({ lead }) => lead));
  const reducers = new Reducers(basis, monomials, meter);
  // Writing a row adds to the columns.
  for (const lead of writer.columns) {
    const polynomial = covered.has(lead) ? undefined : reducers.find(lead);
    if (polynomial) pivots.push(writer.write({ polynomial, lead }));
    if (meter.spend(0)) await meter.pause();
  }

  const columns = await greatestFirst(writer.columns, monomials, meter);
  const { columnOf } = writer;
  for (let column = 0; column < columns.length; column++) columnOf[columns[column]] = column;
  for (const { places } of rows.concat(pivots)) {
    renumber(places, columnOf);
    if (meter.spend(2 * places.length)) await meter.pause();
  }
  const byColumn = new Array<Sparse | undefined>(columns.length).fill(undefined);
  for (const pivot of pivots) byColumn[pivot.places[0]] = pivot;
  return { columns, pivots: byColumn, rows, bytes: writer.bytes };
}

const LONGEST_SORT = 10_000;

/** A long list is first split at its middle entry, so that there can be pauses. */
async function greatestFirst(list: Monomial[], monomials: MonomialTable, meter: Meter): Promise<Monomial[]> {
  const passes = list.length > LONGEST_SORT ? 2 : Math.log2(2 + list.length);
  if (meter.spend(passes * list.length * monomials.lookUpWork)) await meter.pause();
  if (list.length <= LONGEST_SORT) return list.sort((a, b) => monomials.compare(b, a));
  const middle = list[list.length >> 1];
  const side = (sign: number): Promise<Monomial[]> =>
    greatestFirst(
      list.filter((other) => sign * monomials.compare(other, middle) > 0),
      monomials,
      meter,
    );
  return (await side(1)).concat(middle, await side(-1));
}

export function renumber(places: Int32Array, numbers: ArrayLike<number>): void {
  for (let at = 0; at < places.length; at++) places[at] = numbers[places[at]];
}

/** Finds a polynomial whose leading monomial divides a given one. */
export class Reducers {
  private readonly masks: readonly number[];

  constructor(
    private readonly basis: readonly Sparse[],
    private readonly monomials: MonomialTable,
    private readonly meter: Meter,
  ) {
    meter.spend(10 * basis.length);
    this.masks = basis.map(({ places }) => monomials.mask(places[0]));
  }

  find(monomial: Monomial): Sparse | undefined {
    const { masks, basis, monomials } = this;
    const absent = ~monomials.mask(monomial);
    let work = 30;
    let at = 0;
    for (; at < masks.length; at++) {
      if (masks[at] & absent) continue;
      work += monomials.lookUpWork;
      if (monomials.divides(basis[at].places[0], monomial)) break;
    }
    this.meter.spend(work + at);
    return at < masks.length ? basis[at] : undefined;
  }
}

const LARGEST_CHUNK = 2 ** 18;
const ROW_BYTES = 200;

/** Multiplies out rows, and collects their monomials. */
class RowWriter {
  readonly columns: Monomial[] = [];
  /** Nonzero for the monomials among the columns. */
  columnOf: Int32Array;
  bytes = 0;
  /** Rows are cut from chunks, since an array of its own costs a short row more than its entries do. */
  private chunk = new Int32Array(0);
  private used = 0;

  constructor(
    private readonly monomials: MonomialTable,
    private readonly meter: Meter,
  ) {
    meter.spend(2000 + monomials.size);
    this.columnOf = new Int32Array(2 * monomials.size);
  }

  write({ polynomial, lead }: Multiple): Sparse {
    const { monomials, columns } = this;
    const terms = polynomial.places;
    this.meter.spend(SPARSE_WORK + terms.length * monomials.lookUpWork);
    const factor = monomials.quotient(lead, terms[0]);
    const places = this.allocate(terms.length);
    const { columnOf } = this;
    for (let at = 0; at < terms.length; at++) {
      const monomial = monomials.product(factor, terms[at]);
      places[at] = monomial;
      if (columnOf[monomial] !== 0) continue;
      columnOf[monomial] = 1;
      columns.push(monomial);
    }
    return { places, residues: polynomial.residues };
  }

  /** Makes room for a row, each of whose monomials may be new. */
  private allocate(length: number): Int32Array {
    if (this.columnOf.length < this.monomials.size + length) {
      const longer = new Int32Array(2 * (this.monomials.size + length));
      longer.set(this.columnOf);
      this.columnOf = longer;
    }
    const bytes = ROW_BYTES + 4 * length;
    this.meter.hold(bytes);
    this.bytes += bytes;
    if (this.used + length > this.chunk.length) {
      this.chunk = new Int32Array(Math.max(8 * length, Math.min(LARGEST_CHUNK, this.bytes)));
      this.used = 0;
    }
    this.used += length;
    return this.chunk.subarray(this.used - length, this.used);
  }
}
