// Formulas that the program makes for itself. Zeros and ones are folded, so that sparse matrices give short ones.
import { memoised } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { InputError, type Place } from '../errors.ts';
import { type Elementary, type Formula, partsOf } from './syntax.ts';

export type Definitions = ReadonlyMap<string, Formula>;

/** Past this a power is no index, multiple or exponent. */
const MOST_BITS = 4_096;

export function literal(value: number | Gaussian, place: Place): Formula {
  return { kind: 'number', value: typeof value === 'number' ? Gaussian.of(BigInt(value)) : value, place };
}

export function isLiteral(formula: Formula, value: Gaussian): boolean {
  return formula.kind === 'number' && formula.value.equals(value);
}

export function added(terms: readonly Formula[], place: Place): Formula {
  const operands = terms.filter((term) => !isLiteral(term, Gaussian.ZERO));
  return operands.length > 1 ? { kind: 'sum', operands, place } : (operands[0] ?? literal(0, place));
}

export function multiplied(factors: readonly Formula[], place: Place): Formula {
  const zero = factors.find((factor) => isLiteral(factor, Gaussian.ZERO));
  const operands = zero ? [zero] : factors.filter((factor) => !isLiteral(factor, Gaussian.ONE));
  return operands.length > 1 ? { kind: 'product', operands, place } : (operands[0] ?? literal(1, place));
}

export function negated(operand: Formula, place = operand.place): Formula {
  return isLiteral(operand, Gaussian.ZERO) ? operand : { kind: 'negative', operand, place };
}

export function quotient(above: Formula, below: Formula, place: Place): Formula {
  return { kind: 'product', operands: [above, { kind: 'reciprocal', operand: below, place }], place };
}

export function raised(base: Formula, exponent: Formula, place: Place): Formula {
  return { kind: 'power', base, exponent, place };
}

export function called(name: Elementary, operand: Formula, place: Place): Formula {
  return { kind: 'call', name, operand, place };
}

/** A function that gives the value of a formula, if that is plain arithmetic on numbers. */
export function rationalValues(definitions: Definitions): (formula: Formula) => Gaussian | undefined {
  return memoised<Formula, Gaussian | undefined>((formula, of) => {
    const combined = (
      operands: readonly Formula[],
      start: Gaussian,
      by: 'add' | 'mul',
    ): Gaussian | undefined => {
      let result: Gaussian | undefined = start;
      for (const operand of operands) {
        const value: Gaussian | undefined = result && of(operand);
        result = value && result?.[by](value);
      }
      return result && result.bits() <= MOST_BITS ? result : undefined;
    };
    switch (formula.kind) {
      case 'number':
        return formula.value;
      case 'name': {
        const definition = definitions.get(formula.text);
        return definition && of(definition);
      }
      case 'sum':
        return combined(formula.operands, Gaussian.ZERO, 'add');
      case 'product':
        return combined(formula.operands, Gaussian.ONE, 'mul');
      case 'negative':
        return of(formula.operand)?.neg();
      case 'reciprocal': {
        const value = of(formula.operand);
        return value?.isZero() ? undefined : value?.inverse();
      }
      case 'power': {
        const [base, exponent] = [of(formula.base), of(formula.exponent)];
        if (!base || !exponent?.isInteger() || (base.isZero() && exponent.re < 0n)) return undefined;
        return base.bits() * Math.abs(Number(exponent.re)) <= MOST_BITS
          ? base.pow(Number(exponent.re))
          : undefined;
      }
      default:
        return undefined;
    }
  });
}

/** A function that differentiates formulas by one name. `meter` is told how many it makes. */
export function derivativesBy(
  name: string,
  definitions: Definitions,
  meter: (count: number, place: Place) => void,
): (formula: Formula) => Formula {
  return memoised<Formula, Formula>((formula, of) => {
    const { place } = formula;
    meter(formula.kind === 'product' ? formula.operands.length ** 2 : 1, place);
    const times = (...factors: Formula[]): Formula => multiplied(factors, place);
    switch (formula.kind) {
      case 'name': {
        const definition = definitions.get(formula.text);
        return definition ? of(definition) : literal(Number(formula.text === name), place);
      }
      case 'sum':
        return added(formula.operands.map(of), place);
      case 'product':
        return added(
          formula.operands.map((operand, at) => multiplied(formula.operands.with(at, of(operand)), place)),
          place,
        );
      case 'negative':
        return negated(of(formula.operand));
      case 'reciprocal':
        return negated(times(of(formula.operand), formula, formula));
      case 'power': {
        const { base, exponent } = formula;
        const lower = raised(base, added([exponent, literal(-1, place)], place), place);
        return added(
          [times(exponent, of(base), lower), times(of(exponent), called('log', base, place), formula)],
          place,
        );
      }
      case 'call': {
        const { operand } = formula;
        const slopes = {
          sin: called('cos', operand, place),
          cos: negated(called('sin', operand, place)),
          exp: formula,
          log: { kind: 'reciprocal', operand, place },
        } as const;
        return times(of(operand), slopes[formula.name]);
      }
      case 'member':
        throw new InputError('a member of a space cannot be differentiated; write it out', place);
      default:
        return literal(0, place);
    }
  });
}

/** A function that gives those of some names that a formula depends on. */
export function namesWithin(
  names: ReadonlySet<string>,
  definitions: Definitions,
): (formula: Formula) => ReadonlySet<string> {
  const none = new Set<string>();
  return memoised<Formula, ReadonlySet<string>>((formula, of) => {
    if (formula.kind === 'name') {
      const definition = definitions.get(formula.text);
      return definition ? of(definition) : names.has(formula.text) ? new Set([formula.text]) : none;
    }
    const sets = partsOf(formula)
      .map(of)
      .filter(({ size }) => size > 0);
    return sets.length > 1 ? new Set(sets.flatMap((set) => [...set])) : (sets[0] ?? none);
  });
}

/** A function that gives one number to formulas that are written alike, but for the order of terms and factors. */
export function shapeNumbers(definitions: Definitions): (formula: Formula) => number {
  const numbers = new Map<string, number>();
  return memoised<Formula, number>((formula, of) => {
    const definition = formula.kind === 'name' && definitions.get(formula.text);
    if (definition) return of(definition);
    const parts = partsOf(formula).map(of);
    const label =
      formula.kind === 'name'
        ? formula.text
        : formula.kind === 'number'
          ? formula.value
          : formula.kind === 'call'
            ? formula.name
            : formula.kind === 'member'
              ? numbers.size
              : '';
    const key = `${formula.kind} ${label} ${'operands' in formula ? parts.sort() : parts}`;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) as number;
  });
}
