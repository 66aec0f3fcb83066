import type { Budget } from '../budget.ts';
import { PrimeField } from '../modular/field.ts';
import type { TermOrder } from '../polynomial/order.ts';
import type { Polynomial } from '../polynomial/polynomial.ts';
import { distinct, keyOf, range, type Vector } from '../vector.ts';

const FIELD = new PrimeField(67_108_837);

/**
 * A space modulo a prime, for questions that exact fractions would make slow. Its answers are nearly always those for
 * the space itself, which is enough to guide a search.
 */
export class ResidueSpace {
  private readonly monomials: readonly Vector[];
  private readonly rows: readonly Int32Array[];

  constructor(spanning: readonly Polynomial[]) {
    this.monomials = distinct(spanning.flatMap((element) => element.support()));
    const columns = new Map(this.monomials.map((exponents, column) => [keyOf(exponents), column]));
    this.rows = spanning.map((element) => {
      const row = new Int32Array(columns.size);
      // No residue is zero, so that no term is lost.
      for (const { exponents, coefficient } of element.terms())
        row[columns.get(keyOf(exponents)) as number] = FIELD.residueOf(coefficient) || 1;
      return row;
    });
  }

  /** The leading exponents of an echelon basis. */
  initialExponents(order: TermOrder, budget: Budget): Vector[] {
    const { monomials } = this;
    budget.spend(monomials.length * (30 + this.rows.length));
    const descending = range(monomials.length).sort((a, b) => order(monomials[b], monomials[a]));
    return pivotsOf(this.rows, descending, budget).map((column) => monomials[column]);
  }
}

/** The first nonzero column, in this order, of each row of an echelon form. */
function pivotsOf(rows: readonly Int32Array[], columns: Vector, budget: Budget): number[] {
  const leaders = new Map<number, Int32Array>();
  for (const given of rows) {
    const row = given.slice();
    for (let place = 0; place < columns.length; place++) {
      const column = columns[place];
      if (row[column] === 0) continue;
      const leader = leaders.get(column);
      if (!leader) {
        leaders.set(column, row);
        break;
      }
      budget.spend(20 * row.length);
      cancel(row, leader, columns, place);
    }
  }
  return [...leaders.keys()];
}

function cancel(row: Int32Array, leader: Int32Array, columns: Vector, place: number): void {
  const keep = leader[columns[place]];
  const take = row[columns[place]];
  for (let at = place; at < columns.length; at++)
    row[columns[at]] = FIELD.reduce(row[columns[at]] * keep - leader[columns[at]] * take);
}
