import { newPivots } from './echelon.ts';
import { type Multiple, macaulayMatrix, renumber } from './macaulay.ts';
import type { Meter } from './meter.ts';
import { ONE } from './monomials.ts';
import { CriticalPairs } from './pairs.ts';
import type { Ring, Sparse } from './ring.ts';

/** A minimal, monic Gröbner basis by Faugère's F4, with the pairs of lowest degree first. */
export async function f4(generators: readonly Sparse[], ring: Ring, meter: Meter): Promise<Sparse[]> {
  const { monomials } = ring;
  const degreeOf = ({ places }: Sparse): number => monomials.degree(places[0]);
  const waiting = generators.toSorted((a, b) => degreeOf(b) - degreeOf(a));
  const pairs = new CriticalPairs(monomials, meter);
  for (;;) {
    const degree = Math.min(pairs.lowestDegree(), ...waiting.slice(-1).map(degreeOf));
    if (degree === Number.POSITIVE_INFINITY) return pairs.basis;
    const rows: Multiple[] = [];
    const pivots: Multiple[] = [];
    for (const { lcm, members } of pairs.take(degree)) {
      members.sort((a, b) => a.places.length - b.places.length);
      for (const polynomial of members)
        (polynomial === members[0] ? pivots : rows).push({ polynomial, lead: lcm });
    }
    for (const polynomial of waiting.splice(waiting.findLastIndex((each) => degreeOf(each) > degree) + 1))
      rows.push({ polynomial, lead: polynomial.places[0] });

    const matrix = await macaulayMatrix({ rows, pivots }, pairs.basis, monomials, meter);
    const elements = await newPivots(matrix, ring, meter);
    meter.release(matrix.bytes);
    for (const { places } of elements) renumber(places, matrix.columns);
    if (elements.at(-1)?.places[0] === ONE) return elements.slice(-1);
    // The greatest comes first, so that none is added after a divisor of its leading monomial.
    for (const element of elements) {
      pairs.add(element);
      if (meter.spend(element.places.length)) await meter.pause();
    }
  }
}
