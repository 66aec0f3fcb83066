import { abs, bitLength } from './integer.ts';

/** A numeral with an exponent is written outside this range of them. That of JavaScript is -6 to 20. */
export type PlainExponents = readonly [least: number, greatest: number];

/** The fraction rounded to so many significant digits, without zeros at its end. The denominator must be positive. */
export function decimalOf(
  numerator: bigint,
  denominator: bigint,
  digits: number,
  [least, greatest]: PlainExponents = [-6, 20],
): string {
  if (numerator === 0n) return '0';
  const roundedAt = (place: number): string => {
    const power = 10n ** BigInt(Math.abs(place));
    const [above, below] =
      place < 0 ? [abs(numerator) * power, denominator] : [abs(numerator), denominator * power];
    return String((2n * above + below) / (2n * below));
  };
  // This is the exponent of the first digit, or a little less.
  let exponent = Math.floor((bitLength(numerator) - bitLength(denominator) - 1) * Math.log10(2));
  let whole = roundedAt(exponent - digits + 1);
  while (whole.length > digits) whole = roundedAt(++exponent - digits + 1);
  let length = whole.length;
  while (whole[length - 1] === '0') length--;
  const figures = whole.slice(0, length);
  const sign = numerator < 0n ? '-' : '';
  const pointAfter = (count: number): string =>
    figures.length > count
      ? `${figures.slice(0, count)}.${figures.slice(count)}`
      : figures.padEnd(count, '0');
  if (exponent < least || exponent > greatest)
    return `${sign}${pointAfter(1)}e${exponent < 0 ? '' : '+'}${exponent}`;
  return sign + (exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${figures}` : pointAfter(exponent + 1));
}

export function bitsOf(digits: number): number {
  return Math.ceil(digits * Math.log2(10));
}
