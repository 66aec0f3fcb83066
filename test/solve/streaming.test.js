import { expect, test } from 'vitest';
import { MixedSubdivision } from '../../dist/host/polytope/mixed-cells.js';
import { Random } from '../../dist/host/random.js';
import { InputError, solve } from '../../dist/src/index.js';
import { DEVICES, example, expectRoots, systemOf } from '../support/problems.js';

const SPARSE = `
  x^9*y^5 + 2*y^7*z^6 - 3*z^8*w^3 + w^9*x^2 + 5*x*y*z - 7
  2*x^8*z^5 - y^9*w^4 + 3*z^9*y + 4*w^7*x^5 - y*w + 3
  x^7*w^6 + 5*y^8*x^3 - z^7*x^6 + 2*w^8*y^5 + x*z - 2
  3*x^9*y + y^7*w^5 + 2*z^9*w^4 - w^9*z^2 + x*w + 1`;
const supportsOf = (text) =>
  systemOf(text).equations.map(({ polynomial }) => ({ points: polynomial.support(), equationCount: 1 }));

test.each([
  ['mixed cells', supportsOf(example('cyclic-7'))],
  ['a triangulation', [{ ...supportsOf('(1 + x + y + z)^4; x; y')[0], equationCount: 3 }]],
])('%s can be found in parts', async (_, supports) => {
  const whole = await MixedSubdivision.of(supports, new Random(1));
  const growing = await MixedSubdivision.of(supports, new Random(1), undefined, 10);
  expect(growing.mixedVolume).toBeLessThan(whole.mixedVolume);
  await Promise.all([growing.reach(30), growing.reach(Number.POSITIVE_INFINITY)]);
  expect([growing.isWhole, growing.cells]).toEqual([true, whole.cells]);
});

test.each(DEVICES)('the %s begins to track before all cells are found', async (device) => {
  const { mixedVolume } = await MixedSubdivision.of(supportsOf(SPARSE), new Random(2));
  const totals = [];
  const result = await solve(SPARSE, {
    device,
    method: 'polyhedral',
    torus: true,
    onProgress: ({ total }) => total && totals.push(total),
  });
  expectRoots(SPARSE, result, mixedVolume);
  expect(totals[0]).toBeLessThan(mixedVolume);
  expect(totals.at(-1)).toBe(mixedVolume);
});

test('the limit on paths holds for cells that are found late', async () => {
  const solving = solve(SPARSE, { device: 'cpu', method: 'polyhedral', limits: { paths: 12_000 } });
  await expect(solving).rejects.toThrow(InputError);
  await expect(solving).rejects.toThrow(/at least [\d,]+ paths.*--max-paths/);
});

test('the limit on work holds for cells that are found late', async () => {
  const solving = solve(example('cyclic-10'), { device: 'cpu', method: 'polyhedral', limits: { work: 100 } });
  await expect(solving).rejects.toThrow(/--max-work/);
});
