import { chunks } from '../vector.ts';
import { Accumulator, ENTRY_WORK, LANES } from './accumulator.ts';
import type { PrimeField } from './field.ts';
import type { Matrix } from './macaulay.ts';
import type { Meter } from './meter.ts';
import { bytesOf, type Ring, type Sparse } from './ring.ts';

/** If a block is not yet spanned, this many of its random combinations vanish with a chance of about 1e-15. */
const CONVINCING_ZEROS = 2;

/**
 * What the rows add to the span of the pivots, in reduced echelon form, leftmost first. Most rows add nothing, so
 * blocks of them are replaced by as many random combinations as it takes (Monagan and Pearce, "A compact parallel
 * implementation of F4").
 */
export async function newPivots(matrix: Matrix, { field, random }: Ring, meter: Meter): Promise<Sparse[]> {
  const { pivots } = matrix;
  const accumulator = new Accumulator(pivots, field, meter);
  const found: Sparse[] = [];
  const rows = matrix.rows.toSorted((a, b) => b.places[0] - a.places[0]);
  for (const block of chunks(rows, Math.max(64, Math.ceil(8 * Math.sqrt(rows.length))))) {
    const most = found.length + block.length;
    for (let zeros = 0; zeros < CONVINCING_ZEROS && found.length < most; ) {
      const direct = block.length <= LANES;
      if (direct) accumulator.load(block);
      else {
        for (const row of block) {
          for (let lane = 0; lane < LANES; lane++) accumulator.factors[lane] = field.randomResidue(random);
          accumulator.add(row);
          if (meter.spend(100 + ENTRY_WORK * row.places.length)) await meter.pause();
        }
      }
      await accumulator.reduce(block[block.length - 1].places[0]);
      for (let lane = 0; lane < LANES; lane++) {
        const row = accumulator.take(lane);
        if (row.places.length === 0) {
          zeros++;
          continue;
        }
        makeMonic(row, field);
        accumulator.eliminate(row);
        pivots[row.places[0]] = row;
        found.push(row);
      }
      if (direct) break;
    }
  }
  return backSubstitute(found, pivots, accumulator, meter);
}

/** The rows reduced by the pivots, in their order. */
export async function remainders(matrix: Matrix, field: PrimeField, meter: Meter): Promise<Sparse[]> {
  const accumulator = new Accumulator(matrix.pivots, field, meter);
  const reduced: Sparse[] = [];
  for (const group of chunks(matrix.rows, LANES)) {
    accumulator.load(group);
    await accumulator.reduce(Math.min(...group.map(({ places }) => places[0])));
    reduced.push(...group.map((_, lane) => accumulator.take(lane)));
  }
  return reduced;
}

async function backSubstitute(
  found: readonly Sparse[],
  pivots: Matrix['pivots'],
  accumulator: Accumulator,
  meter: Meter,
): Promise<Sparse[]> {
  const reduced: Sparse[] = [];
  const rightmostFirst = found.toSorted((a, b) => b.places[0] - a.places[0]);
  for (const group of chunks(rightmostFirst, LANES)) {
    for (const { places } of group) pivots[places[0]] = undefined;
    accumulator.load(group);
    await accumulator.reduce(group[group.length - 1].places[0]);
    group.forEach(({ places }, lane) => {
      const row = accumulator.take(lane);
      accumulator.eliminate(row);
      pivots[places[0]] = row;
      reduced.push(row);
      meter.release(bytesOf(places.length));
    });
  }
  return reduced.reverse();
}

function makeMonic({ residues }: Sparse, field: PrimeField): void {
  const inverse = field.inverse(residues[0]);
  for (let at = 0; at < residues.length; at++) residues[at] = field.reduce(residues[at] * inverse);
}
