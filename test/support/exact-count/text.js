import { Gaussian } from '../../../dist/host/polynomial/gaussian.js';
import { abs } from '../../../dist/host/polynomial/integer.js';
import { grevlex } from '../../../dist/host/polynomial/order.js';
import { Polynomial } from '../../../dist/host/polynomial/polynomial.js';
import { polynomialOf } from './systems.js';

const NAMES = ['x', 'y', 'z', 'w', 'v'];
const PARAMETERS = ['a', 'b', 'c'];

/** A decimal where there is one, since that is what people type. */
function realText(numerator, denominator) {
  const value = Gaussian.of(numerator, 0n, denominator);
  const places = 4 * String(value.denominator).length;
  const shifted = value.mul(Gaussian.of(10n ** BigInt(places)));
  if (value.isZero() || !shifted.isInteger()) return String(value);
  const all = String(abs(shifted.re));
  const digits = all.replace(/0+$/, '');
  const exponent = all.length - 1 - places;
  if (value.isInteger() && exponent < 6) return String(value);
  const mantissa = `${numerator < 0n ? '-' : ''}${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}`;
  return exponent === 0 ? mantissa : `${mantissa}e${exponent}`;
}

function numberText({ re, im, denominator }) {
  const real = realText(re, denominator);
  return im === 0n ? real : `(${real} + ${realText(im, denominator)}*i)`;
}

/**
 * The problem file of a draft. With `dice`, it is a family: some numbers become parameters, and `row` holds their
 * values.
 */
export function written({ equations, spaces, projective }, dice) {
  const n = polynomialOf(equations[0]).variableCount;
  const names = NAMES.slice(0, n);
  const row = {};
  const numberOrParameter = (number, probability = 0.25) => {
    const name = PARAMETERS[Object.keys(row).length];
    if (!(name && dice?.chance(name === PARAMETERS[0] ? 1 : probability))) return numberText(number);
    row[name] = numberText(number);
    return name;
  };
  const monomial = (exponents) => Polynomial.monomial(exponents).format(names);
  const sum = (polynomial, write = numberOrParameter) =>
    polynomial
      .sortedTerms(grevlex)
      .map(({ exponents, coefficient }) => `${write(coefficient)}*${monomial(exponents)}`)
      .map((term) => term.replace(/\*1$/, '').replace(/^(-?)1\*/, '$1'))
      .join(' + ') || '0';

  const elementText = (element, denominator) => {
    if (!denominator) return sum(element, numberText);
    return element === denominator ? '1' : `(${sum(element, numberText)})/(${sum(denominator, numberText)})`;
  };
  const equationText = (equation) => {
    const { space, coefficients, factors, denominator, quotient } = equation;
    if (space) return `${space.name}[${coefficients.map((each) => numberOrParameter(each)).join(', ')}]`;
    if (quotient) {
      const remainder = polynomialOf(equation).sub(quotient.mul(denominator));
      return `(${sum(remainder)})/(${sum(denominator)}) + ${sum(quotient)}`;
    }
    if (!denominator && factors.length === 1 && factors[0][1] === 1) return sum(factors[0][0]);
    const product = factors.map(([factor, power]) => `(${sum(factor)})${power > 1 ? `^${power}` : ''}`);
    return product.join('*') + (denominator ? `/(${sum(denominator)})` : '');
  };

  const body = equations.map(equationText);
  // A term that the row lacks sends roots of the general member to infinity.
  if (dice?.chance(0.25) && !projective && !equations[0].space) {
    row.d = '0';
    body[0] += ` + d*${dice.pick(names)}^${polynomialOf(equations[0]).degree() + dice.integer(0, 1)}`;
  }
  const lines = [
    `${projective ? 'projective' : 'variables'} ${names.join(', ')}`,
    ...(dice ? [`parameters ${Object.keys(row).join(', ')}`] : []),
    ...spaces.map(
      ({ name, elements, denominator }) =>
        `space ${name} = ${elements.map((element) => elementText(element, denominator)).join(', ')}`,
    ),
    ...body.map((equation) => `${equation} = 0`),
  ];
  return { text: lines.join('\n').replaceAll('+ -', '- '), row: dice && row };
}
