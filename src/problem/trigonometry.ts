// Sines and cosines of sums, as polynomials in those of their terms.
import { memoised } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Place } from '../errors.ts';
import {
  added,
  called,
  type Definitions,
  derivativesBy,
  isLiteral,
  literal,
  multiplied,
  namesWithin,
  negated,
  rationalValues,
} from './formulas.ts';
import { type Formula, partsOf, withParts } from './syntax.ts';

export type CosSin = Readonly<Record<'cos' | 'sin', Formula>>;

/** Whole multiples of some names, and a rest that holds none of them. */
export interface Combination {
  readonly multiples: readonly (readonly [name: string, multiple: number])[];
  readonly rest: Formula;
}

/** Takes arguments apart into multiples of some angles. Each partial sum is made once, so a chain of links shares them. */
export class AngleSums {
  private readonly known = new Map<string, CosSin>();
  private readonly namesIn: (formula: Formula) => ReadonlySet<string>;
  private readonly rationalIn: (formula: Formula) => Gaussian | undefined;
  private readonly derivatives: (name: string) => (formula: Formula) => Formula;
  private readonly restOf: (formula: Formula) => Formula;

  constructor(
    private readonly names: readonly string[],
    definitions: Definitions,
    private readonly ofAngle: (name: string, place: Place) => CosSin,
  ) {
    this.namesIn = namesWithin(new Set(names), definitions);
    this.rationalIn = rationalValues(definitions);
    this.derivatives = memoised((name) => derivativesBy(name, definitions, () => {}));
    this.restOf = memoised<Formula, Formula>((formula, restOf) => {
      if (this.namesIn(formula).size === 0) return formula;
      if (formula.kind === 'name') return restOf(definitions.get(formula.text) ?? literal(0, formula.place));
      const parts = partsOf(formula).map(restOf);
      if (formula.kind === 'sum') return added(parts, formula.place);
      if (formula.kind === 'product') return multiplied(parts, formula.place);
      return formula.kind === 'negative' ? negated(parts[0]) : withParts(formula, parts);
    });
  }

  /** Undefined if the argument is none. */
  combinationIn(argument: Formula): Combination | undefined {
    const multiples: [string, number][] = [];
    for (const name of this.names.filter((each) => this.namesIn(argument).has(each))) {
      const slope = this.rationalIn(this.derivatives(name)(argument));
      if (!slope?.isInteger()) return undefined;
      if (!slope.isZero()) multiples.push([name, Number(slope.re)]);
    }
    return { multiples, rest: this.restOf(argument) };
  }

  of({ multiples, rest }: Combination, place: Place): CosSin {
    const ofRest = { cos: called('cos', rest, place), sin: called('sin', rest, place) };
    if (multiples.length === 0) return ofRest;
    const turn = this.ofMultiples(multiples, place);
    return isLiteral(rest, Gaussian.ZERO) ? turn : composed(turn, ofRest, place);
  }

  private ofMultiples(multiples: Combination['multiples'], place: Place): CosSin {
    const key = JSON.stringify(multiples);
    const turn = this.known.get(key) ?? this.made(multiples, place);
    this.known.set(key, turn);
    return turn;
  }

  private made(multiples: Combination['multiples'], place: Place): CosSin {
    const of = (some: Combination['multiples']): CosSin => this.ofMultiples(some, place);
    if (multiples.length > 1) return composed(of(multiples.slice(0, -1)), of(multiples.slice(-1)), place);
    const [[name, multiple]] = multiples;
    if (multiple === 1) return this.ofAngle(name, place);
    if (multiple > 1)
      return composed(of([[name, Math.floor(multiple / 2)]]), of([[name, Math.ceil(multiple / 2)]]), place);
    const { cos, sin } = of([[name, -multiple]]);
    return { cos, sin: negated(sin) };
  }
}

/** Of the sum of two angles. */
export function composed(first: CosSin, second: CosSin, place: Place): CosSin {
  const times = (a: Formula, b: Formula): Formula => multiplied([a, b], place);
  return {
    cos: added([times(first.cos, second.cos), negated(times(first.sin, second.sin))], place),
    sin: added([times(first.sin, second.cos), times(first.cos, second.sin)], place),
  };
}
