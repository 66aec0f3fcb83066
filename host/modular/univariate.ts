import { LARGEST_SUM, type PrimeField } from './field.ts';
import type { Meter } from './meter.ts';

/** The residues of a polynomial in one unknown, highest power first. The first is not zero. */
export type Univariate = Float64Array;

const TERM_WORK = 3;

/** The least recurrence of a sequence that is at least twice as long as it, by Berlekamp and Massey. */
export async function minimalPolynomial(
  sequence: Float64Array,
  field: PrimeField,
  meter: Meter,
): Promise<Univariate> {
  const current = new Float64Array(sequence.length + 1);
  current[0] = 1;
  let order = 0;
  let previous = { recurrence: current.slice(0, 1), step: -1, inverseDiscrepancy: 1 };
  for (let step = 0; step < sequence.length; step++) {
    if (meter.spend(300 + 2 * TERM_WORK * order)) await meter.pause();
    const discrepancy = convolution(current, order, sequence, step, field);
    if (discrepancy === 0) continue;
    const earlier = previous;
    if (2 * order <= step) {
      previous = {
        recurrence: current.slice(0, order + 1),
        step,
        inverseDiscrepancy: field.inverse(discrepancy),
      };
      order = step + 1 - order;
    }
    const factor = field.reduce(discrepancy * earlier.inverseDiscrepancy);
    subtract(current, step - earlier.step, earlier.recurrence, factor, field);
  }
  return current.subarray(0, order + 1);
}

/** In the algebraic closure. The degree must be below the prime. */
export async function distinctRootCount(
  polynomial: Univariate,
  field: PrimeField,
  meter: Meter,
): Promise<number> {
  const degree = polynomial.length - 1;
  let dividend: Univariate = polynomial.slice();
  let divisor: Univariate = polynomial
    .slice(0, -1)
    .map((residue, at) => field.reduce(residue * (degree - at)));
  while (divisor.length > 0) {
    const inverse = field.inverse(divisor[0]);
    let lead = 0;
    for (; lead + divisor.length <= dividend.length; lead++) {
      if (dividend[lead] === 0) continue;
      subtract(dividend, lead, divisor, field.reduce(dividend[lead] * inverse), field);
      if (meter.spend(200 + TERM_WORK * divisor.length)) await meter.pause();
    }
    while (lead < dividend.length && dividend[lead] === 0) lead++;
    [dividend, divisor] = [divisor, dividend.subarray(lead)];
  }
  return polynomial.length - dividend.length;
}

function convolution(
  a: Float64Array,
  degree: number,
  b: Float64Array,
  index: number,
  field: PrimeField,
): number {
  let sum = 0;
  for (let at = 0; at <= degree; at++) {
    sum += a[at] * b[index - at];
    if (Math.abs(sum) > LARGEST_SUM) sum = field.reduce(sum);
  }
  return field.reduce(sum);
}

function subtract(
  from: Float64Array,
  offset: number,
  other: Float64Array,
  factor: number,
  field: PrimeField,
): void {
  for (let at = 0; at < other.length; at++)
    from[offset + at] = field.reduce(from[offset + at] - factor * other[at]);
}
