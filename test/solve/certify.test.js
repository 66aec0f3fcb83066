import { describe, expect, test } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { solve } from '../../dist/src/index.js';
import { certify } from '../../dist/src/solve/certify.js';
import { Domain } from '../../dist/src/solve/domain.js';
import { example, systemOf, warningCodes } from '../support/problems.js';

test.each([
  ['the mixed volume', example('cyclic-5'), {}],
  ['a Khovanskii basis', example('grassmannian-3-6'), {}],
  ['a joint basis', example('duffing-3'), {}],
  ['a basis with elements of higher degree', example('cubics'), {}],
  ['a basis that the method did not use', example('bott-samelson'), { method: 'total-degree' }],
  [
    'a Kodaira map of degree two',
    'space V = 1, x + y, x*y, x^2 + y^2; V[3, -8, 1, 7]; V[5, 2, -9, 4]',
    { method: 'khovanskii' },
  ],
  ['a toric degeneration', example('quasi-symmetry'), {}],
  [
    'exact values, where double-double cancels',
    systemOf(
      range(20)
        .map((k) => `(x - ${k + 1.1})`)
        .join('*'),
    ).equations[0].polynomial.format(['x']),
    {},
  ],
  ['all roots, though only the real ones are listed', 'x^3 = 2', { real: true }],
  ['zero coordinates and complex coefficients', 'x*(x - 1); y = i*x', {}],
])('nothing is missing, by %s', async (_, problem, options) => {
  const { complete, solutions } = await solve(problem, { ...options, certify: true });
  expect([complete, new Set(solutions.map((solution) => solution.certified))]).toEqual([
    true,
    new Set([true]),
  ]);
});

test.each([
  ['paths diverge', 'x*y + x = 1; x*y + x + y = 2', [true]],
  ['a root is multiple', '(x - 1)^2*(x - 2)', [false, true]],
  ['there is a curve', '(x - y)*(x - 1); (x - y)*(y - 2)', [true]],
  ['there are spare equations', 'x^2 = 1; x^3 = 1', [false]],
])('the answer is not called complete when %s', async (_, problem, certified) => {
  const result = await solve(problem, { certify: true, method: 'total-degree' });
  expect([result.complete, result.solutions.map((solution) => solution.certified)]).toEqual([
    false,
    certified,
  ]);
});

test('without a proof nothing is claimed, and a proof that cannot be given is said to be missing', async () => {
  expect(await solve('x^2 = 2')).toMatchObject({
    complete: false,
    solutions: [{ certified: false }, { certified: false }],
  });
  expect(warningCodes(await solve('x^2 = 1; x^3 = 1', { certify: true }))).toEqual(['not-certified']);
});

describe('claims', () => {
  const judge = (problem, points, poles = []) => {
    const claims = points.map((point) => ({
      scales: [0],
      root: {
        kind: 'regular',
        point: Float64Array.from(point),
        low: new Float64Array(2),
        accuracy: Float64Array.of(1e-15),
      },
    }));
    return certify(claims, new Domain({ ...systemOf(problem), poles }, {}), () => {});
  };

  test('a wrong point is refused', async () => {
    expect(
      await judge('x^2 = 2', [
        [-Math.SQRT2, 0],
        [Math.SQRT2 + 1e-9, 0],
        [3, 0],
        [0, 0],
      ]),
    ).toEqual([true, false, false, false]);
  });

  test('a point given twice is refused', async () => {
    expect(
      await judge('x^2 = 2', [
        [Math.SQRT2, 0],
        [Math.SQRT2 + 2 ** -52, 0],
        [-Math.SQRT2, 0],
      ]),
    ).toEqual([false, false, true]);
  });

  test('a multiple root is refused, and so is a real point between two that are not', async () => {
    expect([await judge('(x - 1)^2', [[1, 0]]), await judge('(x - 1)^2 + 1e-36', [[1, 0]])]).toEqual([
      [false],
      [false],
    ]);
  });

  test('a root is not called real, or not real, without proof', async () => {
    expect([await judge('x = 1 + 1e-20*i', [[1, 0]]), await judge('x^2 = 2', [[Math.SQRT2, 1e-17]])]).toEqual(
      [[false], [false]],
    );
  });

  test('a pole is refused', async () => {
    expect(
      await judge(
        'x^2 = 4',
        [
          [2, 0],
          [-2, 0],
        ],
        systemOf('x - 2').equations,
      ),
    ).toEqual([false, true]);
  });
});
