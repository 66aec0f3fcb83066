// Horner's scheme in several variables, greedy as in Ceberio and Kreinovich, "Greedy algorithms for optimizing
// multivariate Horner schemes". Its rounding errors are bounded by the sum of the terms' moduli, as a plain sum's are.
import { groupBy } from '../../host/vector.ts';
import type { ProgramBuilder } from './builder.ts';
import { type Node, ZERO } from './program.ts';

/** A product of nodes, each with its exponent. */
export type Powers = ReadonlyMap<Node, number>;

export interface Summand {
  readonly coefficient: Node;
  readonly powers: Powers;
}

export function powerOf(base: Node, exponent = 1): Powers {
  return new Map(exponent > 0 ? [[base, exponent]] : []);
}

export function times(a: Powers, b: Powers): Powers {
  if (a.size === 0 || b.size === 0) return a.size === 0 ? b : a;
  const product = new Map(a);
  for (const [base, exponent] of b) product.set(base, exponent + (a.get(base) ?? 0));
  return product;
}

/** The sum, with common factors taken out. Its form depends on the powers alone, so alike equations get alike nodes. */
export function horner(builder: ProgramBuilder, summands: readonly Summand[]): Node {
  const uses = new Map<Node, number>();
  for (const { powers } of summands)
    for (const base of powers.keys()) uses.set(base, 1 + (uses.get(base) ?? 0));
  const commonest = ({ powers }: Summand): Node | undefined => {
    let [best, most] = [undefined as Node | undefined, 1];
    for (const base of powers.keys()) {
      const count = uses.get(base) ?? 0;
      if (count > most || (count === most && best !== undefined && base < best)) [best, most] = [base, count];
    }
    return best;
  };
  let sum = ZERO;
  for (const kin of groupBy(summands, commonest)) {
    const base = commonest(kin[0]);
    sum = builder.add(
      sum,
      base === undefined || kin.length === 1 ? plainSum(builder, kin) : inPowersOf(builder, base, kin),
    );
  }
  return sum;
}

function plainSum(builder: ProgramBuilder, summands: readonly Summand[]): Node {
  let sum = ZERO;
  for (const { coefficient, powers } of summands)
    sum = builder.add(sum, builder.mul(coefficient, productOf(builder, powers)));
  return sum;
}

/** In one order, so that products with the same beginning share it. */
function productOf(builder: ProgramBuilder, powers: Powers): Node {
  let product = builder.one;
  for (const [base, exponent] of [...powers].sort(([a], [b]) => a - b))
    product = builder.mul(product, builder.power(base, exponent));
  return product;
}

function inPowersOf(builder: ProgramBuilder, base: Node, summands: readonly Summand[]): Node {
  const exponentOf = ({ powers }: Summand): number => powers.get(base) ?? 0;
  const levels = groupBy(summands, exponentOf).sort(([a], [b]) => exponentOf(b) - exponentOf(a));
  let sum = ZERO;
  for (const [place, level] of levels.entries()) {
    const others = level.map(({ coefficient, powers }) => {
      const rest = new Map(powers);
      rest.delete(base);
      return { coefficient, powers: rest };
    });
    const next = place + 1 < levels.length ? exponentOf(levels[place + 1][0]) : 0;
    sum = builder.mul(
      builder.add(sum, horner(builder, others)),
      builder.power(base, exponentOf(level[0]) - next),
    );
  }
  return sum;
}
