// What every input format is read into.
import type { Valuation } from '../../host/khovanskii/valuation.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Place } from '../errors.ts';
import type { Doubt } from './doubts.ts';

export interface Name {
  readonly kind: 'name';
  readonly text: string;
  readonly place: Place;
}

export type Elementary = 'sin' | 'cos' | 'exp' | 'log';

export type Formula =
  | Name
  | ({
      readonly place: Place;
    } & ( // `lastDigit` is the unit of the last digit of a long decimal, which was probably rounded there.
      | { readonly kind: 'number'; readonly value: Gaussian; readonly lastDigit?: Gaussian }
      | { readonly kind: 'sum' | 'product'; readonly operands: readonly Formula[] }
      | { readonly kind: 'negative' | 'reciprocal'; readonly operand: Formula }
      | { readonly kind: 'pi' }
      | { readonly kind: 'call'; readonly name: Elementary; readonly operand: Formula }
      // It stands only where an equation could, and says that the operand is positive, or else not negative.
      | { readonly kind: 'condition'; readonly operand: Formula; readonly isStrict: boolean }
      | { readonly kind: 'power'; readonly base: Formula; readonly exponent: Formula }
      | {
          readonly kind: 'member';
          readonly space: Name;
          readonly coefficients: readonly Formula[] | 'random';
        }
    ));

export type Statement = { readonly place: Place } & (
  | { readonly kind: 'equation' | 'condition'; readonly formula: Formula }
  | { readonly kind: 'default'; readonly parameter: Name; readonly value: Formula }
  | { readonly kind: 'variables' | 'projective' | 'parameters'; readonly names: readonly Name[] }
  // Some of the variables are the homogeneous coordinates of one factor of a product.
  | { readonly kind: 'homogeneous'; readonly group: readonly Name[] }
  | { readonly kind: 'let'; readonly name: Name; readonly formula: Formula }
  | { readonly kind: 'space'; readonly name: Name; readonly basis: readonly Formula[] }
  | { readonly kind: 'valuation'; readonly valuation: Valuation }
  | { readonly kind: 'variety'; readonly formulas: readonly Formula[] }
  | { readonly kind: 'weight'; readonly weight: readonly number[] }
  | { readonly kind: 'family'; readonly name: Name; readonly formulas: readonly Formula[] }
  | { readonly kind: 'components' }
  | ({ readonly kind: 'doubt' } & Doubt)
);

/** Fewer significant digits are taken to be meant exactly. */
export const LONG_DECIMAL = 6;

/** For a long decimal such as `1.23456e-3`, the unit of its last digit that is not zero. */
export function lastDigitOf(numeral: string): Gaussian | undefined {
  const [mantissa, exponent = '0'] = numeral.toLowerCase().split('e');
  const [whole, fraction] = mantissa.split('.');
  if (!fraction) return undefined;
  const figures = whole + fraction;
  let end = figures.length;
  while (figures[end - 1] === '0') end--;
  const isLong = end - figures.search(/[1-9]|$/) >= LONG_DECIMAL && end > whole.length;
  return isLong ? Gaussian.fromDecimal(`1e${Number(exponent) - (end - whole.length)}`) : undefined;
}

export function difference(left: Formula, right: Formula): Formula {
  return {
    kind: 'sum',
    operands: [left, { kind: 'negative', operand: right, place: right.place }],
    place: left.place,
  };
}

export function equationsOf(formulas: readonly Formula[]): Statement[] {
  return formulas.map((formula) => ({
    kind: formula.kind === 'condition' ? 'condition' : 'equation',
    formula,
    place: formula.place,
  }));
}

export function namesDeclaredIn(statement: Statement): readonly Name[] {
  return 'names' in statement ? statement.names : 'name' in statement ? [statement.name] : [];
}

/** Every use of each name, in the order of first use. */
export function namesUsedIn(statements: readonly Statement[]): Map<string, Name[]> {
  const uses = new Map<string, Name[]>();
  for (const formula of formulasWithin(statements.flatMap(formulasIn))) {
    if (formula.kind !== 'name') continue;
    if (uses.has(formula.text)) uses.get(formula.text)?.push(formula);
    else uses.set(formula.text, [formula]);
  }
  return uses;
}

/** These formulas and all their parts, from left to right. One that several share comes once. */
export function* formulasWithin(
  roots: readonly Formula[],
  partsIn: (formula: Formula) => readonly Formula[] = partsOf,
): Generator<Formula> {
  const seen = new Set<Formula>();
  const waiting = roots.toReversed();
  for (let formula = waiting.pop(); formula; formula = waiting.pop()) {
    if (seen.has(formula)) continue;
    seen.add(formula);
    yield formula;
    const parts = partsIn(formula);
    for (let at = parts.length - 1; at >= 0; at--) waiting.push(parts[at]);
  }
}

export function formulasIn(statement: Statement): readonly Formula[] {
  if ('formula' in statement) return [statement.formula];
  return 'formulas' in statement ? statement.formulas : 'basis' in statement ? statement.basis : [];
}

export function partsOf(formula: Formula): readonly Formula[] {
  switch (formula.kind) {
    case 'name':
    case 'number':
    case 'pi':
      return [];
    case 'sum':
    case 'product':
      return formula.operands;
    case 'negative':
    case 'reciprocal':
    case 'call':
    case 'condition':
      return [formula.operand];
    case 'power':
      return [formula.base, formula.exponent];
    case 'member':
      return formula.coefficients === 'random' ? [] : formula.coefficients;
  }
}

/** The same formula with other parts, or itself if they are the same. */
export function withParts(formula: Formula, parts: readonly Formula[]): Formula {
  if (partsOf(formula).every((part, at) => part === parts[at])) return formula;
  if ('operands' in formula) return { ...formula, operands: parts };
  if ('operand' in formula) return { ...formula, operand: parts[0] };
  if (formula.kind === 'power') return { ...formula, base: parts[0], exponent: parts[1] };
  return formula.kind === 'member' ? { ...formula, coefficients: parts } : formula;
}
