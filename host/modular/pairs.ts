import { groupBy } from '../vector.ts';
import type { Meter } from './meter.ts';
import type { Monomial, MonomialTable } from './monomials.ts';
import type { Sparse } from './ring.ts';

interface Pair {
  readonly first: Sparse;
  readonly second: Sparse;
  readonly lcm: Monomial;
}

const PAIR_BYTES = 64;

/** A growing basis, and those of its critical pairs that the criteria of Gebauer and Möller leave. */
export class CriticalPairs {
  /** No leading monomial divides another. */
  basis: Sparse[] = [];
  private pairs: Pair[] = [];

  constructor(
    private readonly monomials: MonomialTable,
    private readonly meter: Meter,
  ) {}

  /** Infinite if no pair is left. */
  lowestDegree(): number {
    this.meter.spend(8 * this.pairs.length);
    return this.pairs.reduce(
      (lowest, { lcm }) => Math.min(lowest, this.monomials.degree(lcm)),
      Number.POSITIVE_INFINITY,
    );
  }

  /** Removes the pairs of a degree, and gives their members by least common multiple. */
  take(degree: number): { lcm: Monomial; members: Sparse[] }[] {
    const taken = this.remove(({ lcm }) => this.monomials.degree(lcm) === degree);
    this.meter.spend(300 * taken.length);
    return groupBy(taken, ({ lcm }) => lcm).map((group) => ({
      lcm: group[0].lcm,
      members: [...new Set(group.flatMap(({ first, second }) => [first, second]))],
    }));
  }

  /** No leading monomial of the basis may divide that of the new element. */
  add(element: Sparse): void {
    const { monomials, basis } = this;
    const lead = element.places[0];
    this.remove(
      ({ first, second, lcm }) =>
        monomials.divides(lead, lcm) &&
        monomials.lcmDegree(first.places[0], lead) < monomials.degree(lcm) &&
        monomials.lcmDegree(second.places[0], lead) < monomials.degree(lcm),
    );
    // A coprime pair needs no reduction, so among equals it goes first and rules out the others.
    const candidates = basis
      .map((partner) => {
        const other = partner.places[0];
        const degree = monomials.lcmDegree(other, lead);
        const coprime = degree === monomials.degree(other) + monomials.degree(lead);
        return { partner, other, coprime, rank: 2 * degree - Number(coprime) };
      })
      .sort((a, b) => a.rank - b.rank);
    const minimal: Monomial[] = [];
    let tests = 0;
    for (const { partner, other, coprime } of candidates) {
      let at = 0;
      while (at < minimal.length && !monomials.dividesLcm(minimal[at], other, lead)) at++;
      tests += at;
      if (at < minimal.length) continue;
      minimal.push(other);
      if (coprime) continue;
      this.meter.hold(PAIR_BYTES);
      this.pairs.push({ first: partner, second: element, lcm: monomials.lcm(other, lead) });
    }
    this.meter.spend(basis.length * (100 + 2 * monomials.lookUpWork) + 5 * tests);
    this.basis = basis.filter(({ places }) => !monomials.divides(lead, places[0]));
    this.basis.push(element);
  }

  private remove(condition: (pair: Pair) => boolean): Pair[] {
    const { pairs } = this;
    this.meter.spend(12 * pairs.length);
    const removed: Pair[] = [];
    let kept = 0;
    for (const pair of pairs) {
      if (condition(pair)) removed.push(pair);
      else pairs[kept++] = pair;
    }
    pairs.length = kept;
    this.meter.release(PAIR_BYTES * removed.length);
    return removed;
  }
}
