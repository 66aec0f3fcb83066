import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Budget, BudgetExceeded } from '../../dist/host/budget.js';
import { extentOf } from '../../dist/host/groebner/hilbert.js';
import { countModuloPrime } from '../../dist/host/modular/count.js';
import { PrimeField } from '../../dist/host/modular/field.js';
import { Random } from '../../dist/host/random.js';
import { range } from '../../dist/host/vector.js';
import { polynomial } from '../support/arbitraries.js';
import { systemOf } from '../support/problems.js';

function count(problem, budget = new Budget(), seed = 1) {
  const { variables, equations } = systemOf(problem);
  const ideal = equations.map((equation) => equation.polynomial);
  return countModuloPrime(ideal, variables.length, new Random(seed), budget);
}

async function figures(problem, seed) {
  const { dimension, degree, distinct } = await count(problem, new Budget(), seed);
  return dimension > 0 ? [dimension, degree] : [dimension, degree, await distinct(new Budget())];
}

function cyclic(n) {
  const product = (from, length) =>
    range(length)
      .map((k) => `x${(from + k) % n}`)
      .join('*');
  const sums = range(n - 1).map((k) =>
    range(n)
      .map((from) => product(from, k + 1))
      .join(' + '),
  );
  return [...sums, `${product(0, n)} = 1`].join('\n');
}

test.each([
  ['cyclic-4', cyclic(4), [1, 4]],
  ['cyclic-5', cyclic(5), [0, 70, 70]],
  ['cyclic-6', cyclic(6), [0, 156, 156]],
  ['no root', 'x*y = 1; x^2 = 0', [-1, 0, 0]],
  ['a multiple root beside simple ones', 'x^2*(x - 1); (y - x)^3*(y + 2)', [0, 12, 4]],
  ['a fat point', 'x^2; x*y; y^2', [0, 3, 1]],
  ['roots 1e-60 apart', '(x - 1)*(x - 1 - 1e-60); y^2 = x', [0, 4, 4]],
  ['the imaginary unit', 'variables x, y; x^2 + 1; (x - i)*y; y^2 = y', [0, 3, 3]],
  ['a surface and a line', 'x*z*(z - 1); y*z*(z - 1); x*y*z*(z - 1)', [2, 2]],
  ['a high degree', 'x^2000 = 2', [0, 2000, 2000]],
  ['a high multiplicity', 'x^700*(x^300 - 2)', [0, 1000, 301]],
  ['a long chain', ['x0^2 = 2', ...range(255).map((k) => `x${k + 1} = x${k} + 1`)].join('\n'), [0, 2, 2]],
])('the dimension, degree and distinct roots of %s', async (_, problem, wanted) => {
  expect(await figures(problem)).toEqual(wanted);
});

test('dimension and degree agree with those over the rationals', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(polynomial(3, 2, 4), { maxLength: 4 }), fc.nat(), async (ideal, seed) => {
      const wanted = await new Budget().attempt(3e6, (budget) => extentOf(ideal, 3, budget));
      fc.pre(wanted !== undefined);
      expect(await countModuloPrime(ideal, 3, new Random(seed), new Budget())).toMatchObject(wanted);
    }),
    { numRuns: 200 },
  );
});

test('planted roots are counted with and without multiplicity, in skew coordinates', async () => {
  const multiplicities = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.tuple(multiplicities, multiplicities), fc.nat(), async (axes, seed) => {
      const [f, g] = ['x + y^2', 'y + 3*(x + y^2)'].map((coordinate, axis) =>
        axes[axis].map((power, root) => `(${coordinate} - ${root})^${power}`).join('*'),
      );
      const [first, second] = axes.map((powers) => powers.reduce((sum, power) => sum + power));
      const distinct = axes[0].length * axes[1].length;
      expect(await figures(`${f}; ${g} + x*${f}`, seed)).toEqual([0, first * second, distinct]);
    }),
  );
});

test('a prime that would lose a term is passed over', async () => {
  const unlucky = [67_108_837, 67_108_777];
  const draw = vi.spyOn(PrimeField, 'random');
  for (const prime of unlucky) draw.mockReturnValueOnce(new PrimeField(prime));
  expect(await figures(`${unlucky[0]}*x^2 + x = 1; y^2/${unlucky[1]} + y = 1`)).toEqual([0, 4, 4]);
  expect(draw).toHaveBeenCalledTimes(3);
  draw.mockRestore();
});

test('a count stops at the end of its budget, and when it is no longer wanted', async () => {
  await expect(count(cyclic(9), new Budget(1e7))).rejects.toThrow(BudgetExceeded);
  const cancel = () => Promise.reject(new Error('cancelled'));
  await expect(count(cyclic(9), new Budget(2e7, cancel))).rejects.toThrow('cancelled');
  const { distinct } = await count('x^40 = y + 1; y^40 = x + 2');
  await expect(distinct(new Budget(1e6))).rejects.toThrow(BudgetExceeded);
  await expect(distinct(new Budget(2e7, cancel))).rejects.toThrow('cancelled');
  expect(await distinct(new Budget())).toBe(1600);
});
