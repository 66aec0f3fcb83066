import { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { InputError } from '../errors.ts';
import type { FamilyModel } from './family-model.ts';
import type { Cells } from './rows.ts';

const MOST_SAMPLES = 64;

/** General values near these rows, or those `given` where the rows show no size. Undefined if none can be read. */
export function valuesNear(
  rows: readonly Cells[],
  given: readonly Gaussian[],
  { reader, origin }: FamilyModel,
): Gaussian[] | undefined {
  const samples = rows.slice(0, MOST_SAMPLES).flatMap((row) => {
    try {
      return 'error' in row ? [] : [reader.values(row)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  if (samples.length === 0) return undefined;
  const random = new Random(origin.seed, 'nearer');
  return given.map(
    (own, k) =>
      beside(
        samples.map((row) => Complex(row[2 * k], row[2 * k + 1])),
        random,
      ) ?? own,
  );
}

/** A random value off the real axis, about as far from the middle of the samples as they are. None if they are all zero. */
function beside(samples: readonly Complex[], random: Random): Gaussian | undefined {
  const median = (numbers: number[]): number => numbers.sort((a, b) => a - b)[numbers.length >> 1];
  const middle = Complex(median(samples.map(({ re }) => re)), median(samples.map(({ im }) => im)));
  const distance = Math.max(
    1.5 * median(samples.map((sample) => sample.sub(middle).abs())),
    0.15 * middle.abs(),
  );
  const offset = Complex({
    abs: distance * (0.8 + 0.4 * random.uniform()),
    arg: Math.PI * (0.3 + 0.4 * random.uniform() + random.integer(0, 1)),
  });
  const { re, im } = middle.add(offset);
  const short = [re, im].map((part) => Number(part.toPrecision(7)));
  if (!(distance > 0 && short.every(Number.isFinite))) return undefined;
  const [real, imaginary] = short.map((part) => Gaussian.fromDecimal(String(part)));
  return real.add(imaginary.mul(Gaussian.I));
}
