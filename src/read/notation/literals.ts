// Numbers and monomials, as each program spells them.
import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import { InputError } from '../../errors.ts';
import { quotient } from '../../problem/formulas.ts';
import { type Formula, lastDigitOf } from '../../problem/syntax.ts';
import { type Cursor, opens } from './cursor.ts';
import type { Reading } from './reading.ts';
import type { Token } from './tokens.ts';

const LONGEST_NUMBER = 10_000;

export function numberOf(place: Token): Formula {
  const [above, below] = place.text.split('/');
  if (above.length + Math.abs(Number(above.split('e')[1] ?? 0)) > LONGEST_NUMBER)
    throw new InputError(`this number is past the limit of ${LONGEST_NUMBER} digits`, place);
  const value = Gaussian.fromDecimal(above);
  if (below) return { kind: 'number', value: value.div(Gaussian.fromDecimal(below)), place };
  return { kind: 'number', value, lastDigit: lastDigitOf(above), place };
}

/** An exact number as SymPy or Mathematica builds it. `argument` reads one of its parts. */
export function construction(
  cursor: Cursor,
  { dialect }: Reading,
  argument: () => Formula,
): Formula | undefined {
  const [place, bracket] = [cursor.peek(), cursor.peek(1)];
  if (!opens(bracket)) return undefined;
  const isFraction = place.text === 'Rational' || place.text === 'Fraction';
  const isCast = place.text === 'Integer' || (place.text === 'S' && dialect.name === 'python');
  if (!isFraction && !isCast) return undefined;
  cursor.next();
  return cursor.bracketed(bracket.text, () => {
    const above = argument();
    return isFraction && cursor.take(',') ? quotient(above, argument(), place) : above;
  });
}

/** Singular's short form, such as x2y. */
export function singularMonomial(cursor: Cursor, { ringVariables }: Reading): Formula | undefined {
  if (ringVariables.size === 0) return undefined;
  const place = cursor.peek();
  const powers = ringVariables.has(place.text) ? [] : [...place.text.matchAll(/(\D)(\d*)/g)];
  if (!powers.every(([, letter]) => ringVariables.has(letter))) return undefined;
  const hasCoefficient = place.gap === 0 && cursor.peek(-1).kind === 'number';
  if (cursor.peek(1).text === '^' && (powers.length > 0 || hasCoefficient))
    throw new InputError(
      'Singular would raise this whole monomial, coefficient and all; write it with *',
      place,
    );
  if (powers.length === 0) return undefined;
  cursor.next();
  const operands = powers.map(([, text, digits]): Formula => {
    const exponent = numberOf({ ...place, text: digits || '1' });
    return { kind: 'power', base: { kind: 'name', text, place }, exponent, place };
  });
  return { kind: 'product', operands, place };
}
