import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BigComplex, logSum, ROUNDING_BITS } from '../../dist/host/polynomial/big-complex.js';
import { decimalOf } from '../../dist/host/polynomial/decimal.js';
import { Gaussian } from '../../dist/host/polynomial/gaussian.js';

const part = fc
  .integer({ min: 0, max: 1500 })
  .chain((bits) => fc.bigInt(-(2n ** BigInt(bits)), 2n ** BigInt(bits)));
const number = fc
  .tuple(part, part, fc.integer({ min: -1600, max: 1600 }))
  .map(([re, im, exponent]) => BigComplex.of(re, im, exponent))
  .filter((value) => !value.isZero());
const precision = fc.integer({ min: 24, max: 1300 });
const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

const exact = ({ re, im, exponent }) => Gaussian.of(re, im).mul(Gaussian.powerOfTwo(exponent));
const sizeOf = (value) => (value.isZero() ? Number.NEGATIVE_INFINITY : value.log2());
const errorOf = (found, wanted) => sizeOf(exact(found).sub(wanted));

test.each(['add', 'sub', 'mul'])(
  '%s errs by no more than certificates allow for, and knows its size',
  (name) => {
    fc.assert(
      fc.property(number, number, precision, fc.boolean(), (a, other, bits, cancels) => {
        const b = cancels
          ? a.add(other.timesPowerOfTwo(Math.round(a.size - other.size - bits / 2)), 4000)
          : other;
        const found = a[name](b, bits);
        const scale = name === 'mul' ? a.size + b.size : Math.max(a.size, b.size);
        expect(errorOf(found, exact(a)[name](exact(b)))).toBeLessThan(scale + ROUNDING_BITS - bits);
        expect(found.size).toBeCloseTo(sizeOf(exact(found)), 6);
      }),
    );
  },
);

test('fractions, inverses and roots have the bits asked for', () => {
  fc.assert(
    fc.property(number, number, precision, fc.integer({ min: 2, max: 9 }), (a, b, bits, degree) => {
      const ratio = exact(a).div(exact(b));
      expect(errorOf(BigComplex.fromGaussian(ratio, bits), ratio)).toBeLessThan(
        ratio.log2() + ROUNDING_BITS - bits,
      );
      expect(errorOf(a.inverse(bits), exact(a).inverse())).toBeLessThan(ROUNDING_BITS - a.size - bits);
      const positive = BigComplex.polar(a.size);
      expect(errorOf(positive, exact(positive.root(degree, bits)).pow(degree))).toBeLessThan(
        a.size + 10 - bits,
      );
    }),
    { numRuns: 40 },
  );
});

test('doubles come back as they were', () => {
  fc.assert(
    fc.property(double, double, (re, im) => {
      expect(BigComplex.fromDoubles(re, im).toDoubles()).toEqual([re, im]);
    }),
  );
});

test('a sum of bounds is never too low', () => {
  expect([logSum(3, 3) > 4, logSum(0, -40) > Math.log2(1 + 2 ** -40), logSum(-Infinity, -Infinity)]).toEqual([
    true,
    true,
    -Infinity,
  ]);
});

test('a decimal is rounded and written as JavaScript would', () => {
  fc.assert(
    fc.property(
      fc.double({ min: -1e30, max: 1e30, noNaN: true }),
      fc.integer({ min: 1, max: 15 }),
      (value, digits) => {
        fc.pre(Math.abs(value) > 1e-300);
        const { re, denominator } = Gaussian.fromComplex({ re: value, im: 0 });
        expect(decimalOf(re, denominator, digits)).toBe(String(Number(value.toPrecision(digits))));
      },
    ),
  );
  expect([decimalOf(9999n, 10n, 3), decimalOf(1n, 10n ** 7n, 5), decimalOf(10n ** 21n, 1n, 30)]).toEqual([
    '1000',
    '1e-7',
    '1e+21',
  ]);
});
