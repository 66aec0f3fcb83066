import { Complex } from 'complex.js';
import { Random } from '../../../host/random.ts';
import { range } from '../../../host/vector.ts';
import type { GpuRung } from './gpu.ts';

const TRIALS = 16;
/** Some hundred roundings of each precision. A device that has folded the error terms of df64 is off by 1e-7. */
const WORST = { f32: 1e-5, df64: 1e-12 };

/** The numbers for shaders/self-test.ts. In each trial a b + c all but cancels, as it does near a root. */
export function selfTestInput(): Float32Array<ArrayBuffer> {
  const random = new Random(0, 'self-test');
  const numbers = range(TRIALS).flatMap(() => {
    const [a, b] = [random.unit(), random.unit()];
    return [a, b, a.mul(b).neg().add(random.unit().mul(1e-6))];
  });
  return Float32Array.from(
    [Complex.ZERO, ...numbers].flatMap(({ re, im }) => [re, im, re - Math.fround(re), im - Math.fround(im)]),
  );
}

/** The rungs whose arithmetic came out right. */
export function soundRungs(input: Float32Array, output: Float32Array): GpuRung[] {
  const high = (numbers: Float32Array, at: number): Complex => Complex(numbers[4 * at], numbers[4 * at + 1]);
  const whole = (numbers: Float32Array, at: number): Complex =>
    high(numbers, at).add(numbers[4 * at + 2], numbers[4 * at + 3]);
  const places = range(TRIALS).map((trial) => 1 + 3 * trial);
  const single = places.every((at) => {
    const a = high(input, at);
    const decayError = Math.abs(output[4 * at + 6] - Math.exp(-Math.abs(a.re) - Math.abs(a.im)));
    return (
      high(output, at + 1)
        .sub(a.div(high(input, at + 1)))
        .abs() < WORST.f32 && decayError < WORST.f32
    );
  });
  const extended = places.every(
    (at) =>
      whole(input, at)
        .mul(whole(input, at + 1))
        .add(whole(input, at + 2))
        .sub(whole(output, at))
        .abs() < WORST.df64,
  );
  // The df64 rung takes its decays, and the first digits of its inverses, from single precision.
  return single ? (extended ? ['f32', 'df64'] : ['f32']) : [];
}
