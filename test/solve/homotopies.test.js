import { describe, expect, test } from 'vitest';
import { solve } from '../../dist/src/index.js';
import { DEVICES, example, expectRoots, findPoint, realPoints, warningCodes } from '../support/problems.js';

describe.each(DEVICES)('on the %s', (device) => {
  test.each([
    ['bott-samelson', 'khovanskii', 6, 4],
    ['grassmannian-2-5', 'khovanskii', 5, 1],
    ['grassmannian-3-6', 'khovanskii', 42],
    ['duffing-3', 'khovanskii', 125],
    ['cyclic-5', 'polyhedral', 70, 10],
    ['cyclic-7', 'polyhedral', 924, 56],
    ['katsura-10', 'total-degree', 1024],
  ])('%s takes one %s path for each of its %i roots', async (name, method, count, real) => {
    const result = await solve(example(name), { device });
    expectRoots(example(name), result, count);
    expect(result).toMatchObject({
      method,
      paths: { tracked: count },
      device: { kind: device === 'gpu' ? 'webgpu' : 'cpu' },
    });
    // For a few paths the CPU begins in doubles.
    const first = device === 'gpu' || count >= 128 ? 'f32' : 'f64';
    expect(result.paths.finishedIn[first]).toBeGreaterThanOrEqual(0.8 * count);
    if (real) expect(realPoints(result).length).toBe(real);
  });

  test("the paper's Bott-Samelson point is found", async () => {
    const result = await solve(example('bott-samelson'), { device });
    expect(findPoint(result, [-0.689522, 0.928435, -1.35986], 1e-5)).toMatchObject({ real: true });
  });

  test('the polyhedral homotopy finds roots with zero coordinates, and they are exactly zero', async () => {
    const result = await solve('x*(x + y - 3); y*(x - 2*y + 6)', { device, method: 'polyhedral' });
    expect(realPoints(result)).toEqual([
      [0, 0],
      [0, 3],
      [3, 0],
    ]);
  });

  test('roots come out correctly rounded', async () => {
    expect(realPoints(await solve('x^2 = 2; 3*y = x^2', { device }))).toEqual([
      [-Math.SQRT2, 2 / 3],
      [Math.SQRT2, 2 / 3],
    ]);
  });
});

test('all methods give the same roots', async () => {
  const methods = ['khovanskii', 'polyhedral', 'total-degree'];
  const results = await Promise.all(methods.map((method) => solve(example('bott-samelson'), { method })));
  expect(results.map((result) => result.method)).toEqual(methods);
  for (const { solutions } of results) {
    expect(solutions.filter(({ point }) => findPoint(results[0], point)).length).toBe(6);
  }
});

test.each([
  [
    'bases that are not a joint one',
    'space A = 1, x, y, x^2 + y^2; space B = 1, x, y, x^2 + 2*y^2; A[2, 9, -4, 1]; B[-3, 1, 8, 5]',
    4,
  ],
  ['a Kodaira map of degree two', 'space V = 1, x + y, x*y, x^2 + y^2; V[3, -8, 1, 7]; V[5, 2, -9, 4]', 4],
  ['no finite Khovanskii basis', 'space V = 1, x + y, x*y, x*y^2; V[3, -8, 1, 7]; V[5, 2, -9, 4]', 3],
  ['a special section', 'space V = 1, x, y, x^2 + y^2; V[0, -2, 0, 1]; V[0, 1, -1, 0]', 2],
  ['an equation outside the space', 'space V = 1, x, y, x^2 + y^2; V[-5, 0, 0, 1]; x*y = 2', 4],
])('no root is lost with %s', async (_, problem, count) => {
  for (const method of ['auto', 'khovanskii']) expectRoots(problem, await solve(problem, { method }), count);
});

test('a method that does not apply is replaced, with a warning', async () => {
  const result = await solve('x^3 - 2', { method: 'khovanskii' });
  expectRoots('x^3 - 2', result, 3);
  expect(warningCodes(result)).toEqual(['no-khovanskii-basis']);
});

test('the base locus is left out unless it is asked for', async () => {
  const without = await solve(example('cubics'));
  expectRoots(example('cubics'), without, 5);
  expect(warningCodes(without)).toEqual(['base-locus']);
  const all = await solve(example('cubics'), { baseLocus: true });
  expectRoots(example('cubics'), all, 9);
  expect(realPoints(all)).toEqual(
    expect.arrayContaining([
      [4, 4],
      [-3, -1],
      [-1, -1],
      [3, 3],
    ]),
  );
});
