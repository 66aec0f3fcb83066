import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { batch, solve } from '../../dist/src/index.js';
import { vector } from '../support/arbitraries.js';
import { DEVICES, findPoint, realPoints, systemOf, warningCodes } from '../support/problems.js';

const expanded = (text) =>
  systemOf(text)
    .equations.map(({ polynomial }) => polynomial.format(['x', 'y']))
    .join('\n');
const WILKINSON = expanded(
  range(20)
    .map((k) => `(x - ${k + 1})`)
    .join('*'),
);

describe.each(DEVICES)('on the %s', (device) => {
  test.each([
    ['one linear equation', '3*x = 1', [[1 / 3]]],
    ['a linear system', 'x + y = 3; x - y = 3', [[3, 0]]],
    ["Wilkinson's polynomial", WILKINSON, range(20).map((k) => [k + 1])],
    ['roots 1e-9 apart', expanded('(x - 1)*(x - 1.000000001)'), [[1], [1.000000001]]],
    ['a far root', expanded('(x - 1)*(x - 2)*(x - 1e18)'), [[1], [2], [1e18]]],
    ['a far root hidden in a cancellation', 'x + y = 1; x + (1 + 1e-12)*y = 2', [[1 - 1e12, 1e12]]],
    [
      'a tiny coordinate',
      'x*y = 1e-40; (x - 1)*(x - 1e-40)',
      [
        [1e-40, 1],
        [1, 1e-40],
      ],
    ],
    [
      'numbers beyond doubles',
      '1e400*x^2 = 4e600; 1e-500*x*y = 2e-550',
      [
        [-2e100, -1e-150],
        [2e100, 1e-150],
      ],
    ],
    [
      'spare equations',
      'x^2 + y^2 = 25; x*y = 12; x + y = 7',
      [
        [3, 4],
        [4, 3],
      ],
    ],
    ['no common root', 'x^2 + y^2 = 1; x^2 + y^2 = 2', []],
    ['parallel lines', 'x + y = 1; x + y = 2', []],
    ['a constant equation', 'x*y = 1; x + 1 = x', []],
    ['an equation that cancels', 'x = 2; x - x', [[2]]],
    ['a pole', '(x^2 - 1)/(x - 1) = 2*x + 3', [[-2]]],
  ])('%s', async (_, problem, points) => {
    const result = await solve(problem, { device });
    expect(result).toMatchObject({
      paths: { failed: 0 },
      warnings: [],
      solutions: points.map(() => ({ singular: false })),
    });
    expect(realPoints(result)).toEqual(points);
  });

  test.each([
    ['homogeneous equations', 'x^2 - 5*y^2; x*y', [[[0, 0], 4]]],
    ['a root at which Newton diverges', '29/16*x^3 - 2*x*y; y - x^2', [[[0, 0], 3]]],
    [
      'tangent curves',
      'x^2 + y^2 = 9; x^2 + 4*y^2 = 9',
      [
        [[-3, 0], 2],
        [[3, 0], 2],
      ],
    ],
    [
      'a high multiplicity, multiplied out',
      expanded('(x - 0.3)^9*(x + 1)'),
      [
        [[-1], 1],
        [[0.3], 9],
      ],
    ],
    ['spare equations', 'x^2; x*y; y^2', [[[0, 0], 3]]],
  ])('singular roots are listed once: %s', async (_, problem, roots) => {
    const result = await solve(problem, { device });
    expect(result).toMatchObject({ paths: { failed: 0 }, warnings: [] });
    expect(result.solutions).toEqual(roots.map(([point]) => findPoint(result, point, 1e-12)));
    expect(result.solutions).toMatchObject(
      roots.map(([, multiplicity]) => ({ multiplicity, singular: multiplicity > 1, real: true })),
    );
  });

  test.each([
    [
      'a line',
      '(x + y - 1)*(x^2 - 4); (x + y - 1)*(y - 5)',
      [
        [-2, 5],
        [2, 5],
      ],
    ],
    ['a line that no path meets', 'variables x, y; x - 1; x^2 - 1', []],
    ['a double line', 'x^2*(x - 3); x^2*(y - 1)', [[3, 1]]],
    [
      'two lines that cross, with an embedded point',
      'x*y*(x - 2*y)*(x - 1); x*y*(x + y)*(y - 3)',
      [
        [1, -1],
        [1, 3],
        [6, 3],
      ],
    ],
  ])('%s of solutions is left out, with a warning', async (_, problem, points) => {
    const result = await solve(problem, { device });
    expect([warningCodes(result), result.solutions.length, realPoints(result)]).toEqual([
      ['positive-dimensional'],
      points.length,
      points,
    ]);
  });

  test('a pair just off the real line is not real', async () => {
    const { solutions } = await solve('(x - 1)^2 + 1e-18', { device });
    expect(solutions.map(({ point, real }) => [point[0].re, point[0].im, real])).toEqual([
      [1, -1e-9, false],
      [1, 1e-9, false],
    ]);
  });

  test('planted roots come back: multiple, clustered, badly scaled, with zero coordinates', async () => {
    const planted = fc.uniqueArray(
      fc.record({ at: fc.integer({ min: -2, max: 2 }), power: fc.integer({ min: 1, max: 3 }) }),
      { minLength: 1, maxLength: 2, selector: ({ at }) => at },
    );
    const method = fc.constantFrom('total-degree', 'polyhedral');
    await fc.assert(
      fc.asyncProperty(
        planted,
        vector(2, -30, 30),
        fc.integer({ min: -2, max: 2 }),
        fc.integer({ min: 2, max: 8 }),
        method,
        async (roots, [p, q], shear, digits, how) => {
          const [x, y] = [`1e${-p}*x`, `1e${-q}*y`];
          const second = `${y}*(${y} - 1)*(${y} - 1 - 1e-${digits})`;
          const first = roots.map(({ at, power }) => `(${x} + ${shear}*${y} - ${at})^${power}`).join('*');
          const isMultiple = roots.some(({ power }) => power > 1);
          const heights = isMultiple ? [0, 1] : [0, 1, 1 + 10 ** -digits];
          const result = await solve(
            `variables x, y; 1e${p + q}*${first}; ${isMultiple ? `${y}*(${y} - 1)` : second}`,
            { device, method: how },
          );
          const unscaled = {
            solutions: result.solutions.map((each) => ({
              ...each,
              point: [each.point[0].div(10 ** p), each.point[1].div(10 ** q)],
            })),
          };
          const found = heights.flatMap((height) =>
            roots.map(({ at }) => findPoint(unscaled, [at - shear * height, height], 1e-7)?.real),
          );
          expect([result.paths.failed, result.warnings, found]).toEqual([
            0,
            [],
            result.solutions.map(() => true),
          ]);
          expect(result.solutions.map((each) => each.multiplicity).sort()).toEqual(
            heights.flatMap(() => roots.map(({ power }) => power)).sort(),
          );
        },
      ),
      { numRuns: device === 'gpu' ? 8 : 80 },
    );
  });
});

test('equations that almost hold are not taken to hold, and it is said', async () => {
  const result = await solve('x^2 = 2; x = 1.4142135623731');
  expect([result.solutions, warningCodes(result)]).toEqual([[], ['nearly-consistent']]);
});

test('a root too ill-conditioned to make out is never passed off as a curve', async () => {
  const [u, v] = ['(x + 2*y - z)', '(y + z)'];
  const problem = `variables x, y, z; (${u} + 1)*(${u} + 3)*(${u} - 1e13) + x*${v}*(${v} - 1); ${v}*(${v} - 1) + x*(z^2 - 4); z^2 - 4`;
  const result = await solve(problem, { method: 'polyhedral' });
  expect(warningCodes(result)).not.toContain('positive-dimensional');
  expect(result.solutions.length + result.paths.failed).toBeGreaterThanOrEqual(12);
});

test('a row of a batch on which a curve appears says so', async () => {
  const { value } = await batch('parameters a; x*(y - 1) = a; x*(x - 2) = 3*a', [[0]]).next();
  expect([warningCodes(value), value.solutions.length]).toEqual([['positive-dimensional'], 1]);
});

test('a root beyond doubles is not dropped in silence', async () => {
  expect(warningCodes(await solve('x = 1e400'))).toEqual(['out-of-range']);
});

test('torus and real filter', async () => {
  const problem = 'x*(x^2 + 1)*(x - 2); y = x - 1';
  const counts = await Promise.all(
    [{}, { torus: true }, { real: true }, { torus: true, real: true }].map((options) =>
      solve(problem, options),
    ),
  );
  expect(counts.map(({ solutions }) => solutions.length)).toEqual([4, 3, 2, 1]);
});

const cyclic = (n) => [
  ...range(n - 1).map((k) =>
    range(n)
      .map((i) =>
        range(k + 1)
          .map((j) => `x${(i + j) % n}`)
          .join('*'),
      )
      .join(' + '),
  ),
  `${range(n)
    .map((j) => `x${j}`)
    .join('*')} - 1`,
];

test.each([
  ['size', 'x'.repeat(20_000_001)],
  ['nesting', `${'('.repeat(100_000)}x${')'.repeat(100_000)}`],
  [
    'nesting',
    range(1000)
      .map((k) => `let a${k + 1} = a${k} + 1`)
      .concat('a1000')
      .join('\n'),
  ],
  ['degree', '(x + 1)^1000000'],
  ['degree', '((x^100)^100)^100'],
  [
    'unknowns',
    range(300)
      .map((k) => `x${k}`)
      .join('\n'),
  ],
  ['expansion', '(a + b + c + d + e + f + 1)^500; a; b; c; d; e'],
  ['expansion', 'x = ((9^1999)^1999)^1999'],
  ['paths', 'x^900 + y; y^900 + z; z^900 + x + 1'],
  [
    'paths',
    range(32)
      .map((k) => `x${k}^2 + x${(k + 1) % 32}*x${(k + 5) % 32} + x${(k + 7) % 32} - 1`)
      .join('\n'),
  ],
  ['work', cyclic(18).join('\n'), { work: 10 }],
])('past the limit on %s, the refusal names its flag', async (limit, problem, limits) => {
  await expect(solve(problem, { limits })).rejects.toThrow(new RegExp(`past the limit of .*--max-${limit}$`));
});

test('a limit can be raised', async () => {
  expect((await solve('x^2500 = 2', { limits: { degree: 2500 } })).solutions.length).toBe(2500);
});
