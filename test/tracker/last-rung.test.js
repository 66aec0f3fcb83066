import { expect, onTestFinished, test, vi } from 'vitest';
import { BigComplex } from '../../dist/host/polynomial/big-complex.js';
import { Random } from '../../dist/host/random.js';
import { totalDegreePlan } from '../../dist/src/homotopy/total-degree.js';
import { solve } from '../../dist/src/index.js';
import { BigEvaluator } from '../../dist/src/program/big.js';
import { BigWalk } from '../../dist/src/tracker/mp/walk.js';
import { systemOf } from '../support/problems.js';

function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test('a root beyond the reach of double-double is found from where that left its path', async () => {
  const begin = spyOn(BigWalk.prototype, 'begin');
  const text = 'x^2 + y^2 = 1; x^2 + (1 + 1/10^45)*y^2 + x = 3';
  const { solutions, paths } = await solve(text, { device: 'cpu', method: 'total-degree' });
  expect(paths).toMatchObject({ finite: 4, failed: 0 });
  expect(solutions.filter(({ point }) => point[0].abs() > 1e44)).toHaveLength(2);
  expect(Math.max(...begin.mock.calls.map(([depth]) => depth))).toBeGreaterThan(15);
});

const dense = (degree, shift) =>
  Array.from({ length: degree + 1 }, (_, a) =>
    Array.from({ length: degree + 1 - a }, (_, b) => `${((7 * a + 3 * b + shift) % 11) + 1}/3*x^${a}*y^${b}`),
  )
    .flat()
    .join(' + ');

test('rough rows have the very values, derivatives to 90 bits, and are refused out of range', () => {
  const { equations } = systemOf(`${dense(16, 0)}; ${dense(16, 5)}`);
  const evaluator = new BigEvaluator(totalDegreePlan(equations, [0, 0], new Random(1)).stages[0]);
  const point = [3, 7].map((part) => BigComplex.fromDoubles(part, 1).inverse(256));
  const time = BigComplex.polar(-20.5);
  const [rough, full] = [evaluator.roughRowsAt(point, time, 256), evaluator.rowsAt(point, time, 256)];
  for (const [row, entries] of full.entries()) {
    expect(rough[row][2]).toEqual(entries[2]);
    for (const [column, entry] of entries.entries())
      expect(entry.sub(rough[row][column], 256).size).toBeLessThan(entry.size - 90);
  }
  const far = point.map((entry) => entry.timesPowerOfTwo(100));
  expect(evaluator.roughRowsAt(far, time, 256)).toBeUndefined();
  expect(evaluator.roughRowsAt(point, BigComplex.polar(-2_000), 256)).toBeUndefined();
});
