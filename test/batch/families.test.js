import { describe, expect, test } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { batch, prepare, solve } from '../../dist/src/index.js';
import { DEVICES, example, findPoint, realPoints } from '../support/problems.js';

async function all(...given) {
  const results = [];
  for await (const result of batch(...given)) results.push(result);
  return results;
}

const P3P_ROW = { cxy: 0.6, cxz: 0.7, cyz: 0.8, a: 1.1, b: 1.3, c: 1.7 };
const CIRCLE = 'parameters r; x^2 + y^2 = r^2; 3*x = 4*y';

describe.each(DEVICES)('on the %s', (device) => {
  test.each([
    ['device', 1e-12],
    ['host', 1e-15],
  ])('a row refined by the %s agrees with a single solve', async (refine, tolerance) => {
    const single = await solve(example('p3p'), { parameters: P3P_ROW });
    const [result] = await all(example('p3p'), [P3P_ROW], { device, refine });
    expect(result).toMatchObject({
      row: 1,
      paths: { tracked: 8, finishedIn: { [device === 'gpu' ? 'f32' : 'f64']: 8 } },
    });
    expect(single.solutions.map(({ point }) => findPoint(result, point, tolerance)?.real)).toEqual(
      single.solutions.map(({ real }) => real),
    );
  });

  test('a sweep through a bifurcation loses nothing, nor does a root that never moves', async () => {
    const rows = ['-1', '0.1', '0.100000000001', '4.1'].map((p) => [p]);
    const results = await all('parameters p; y*(y^2 - p + 0.1)', rows, { device, refine: 'host' });
    expect(results.map(realPoints)).toEqual([[[0]], [[0]], [[-1e-6], [0], [1e-6]], [[-2], [0], [2]]]);
    expect(results.map(({ solutions }) => solutions.map(({ multiplicity }) => multiplicity))).toEqual([
      [1, 1, 1],
      [3],
      [1, 1, 1],
      [1, 1, 1],
    ]);
  });

  test('special rows: a path diverges, a root meets a pole, a value is wrong', async () => {
    const [diverging] = await all('parameters a; a*x^2 + x = 2', [[0]], { device });
    expect([diverging.paths.diverged, diverging.solutions.length]).toEqual([1, 1]);
    expect(
      (await all('parameters a; (x^2 - a)/(x - 1)', [[1]], { device, refine: 'host' })).map(realPoints),
    ).toEqual([[[-1]]]);
    const rows = await all('parameters a; x = 1/a', [[0], ['two'], [], [Number.NaN], [4]], { device });
    expect(rows.map(({ error, solutions }) => error ?? solutions.length)).toEqual([
      ...[/division by zero/, /'two' is not a number/, /0 values/, /not a finite/].map((cause) =>
        expect.stringMatching(cause),
      ),
      1,
    ]);
  });

  test('many rows from a typed array come back in order', async () => {
    const results = await all(
      CIRCLE,
      Float64Array.from(range(3000), (k) => 5 * (k + 1)),
      { device },
    );
    expect(
      results.filter(
        (result, k) => result.row !== k + 1 || !findPoint(result, [4 * (k + 1), 3 * (k + 1)], 1e-12),
      ),
    ).toEqual([]);
    expect(results.length).toBe(3000);
  });
});

test('rows are read only a little ahead of the results', async () => {
  let read = 0;
  async function* endless() {
    for (;;) yield [++read];
  }
  for await (const { row } of batch(CIRCLE, endless(), { device: 'cpu' })) if (row === 100) break;
  expect(read).toBeLessThan(10_000);
});

test.each([
  [
    'coefficients of a space',
    'parameters a; space V = 1, x, y, x^2 + y^2; V[-a^2, 0, 0, 1]; V[1, 1/(a - 4), -1, 0]',
    [5],
    [
      [-4, -3],
      [3, 4],
    ],
  ],
  ['spare equations', 'parameters a; x^2 = a^2; x^3 = a^3', [3], [[3]]],
  ['equations that hold only for special rows', 'parameters a, b; x^2 = a; x^3 = b', [4, -8], [[-2]]],
  ['a root that is always double', 'parameters a; (x - a)^2', [3], [[3]]],
  ['a parameter as an exponent', 'parameters n; x^n = 8', [3], [[2]]],
  ['projective coordinates', 'projective x, y; parameters a; y = a*x', [2], [[1, 2]]],
])('a family may have %s', async (_, problem, row, points) => {
  const results = await all(problem, [row]);
  expect(results.map(realPoints)).toEqual([points]);
});

test('each row can be certified and filtered', async () => {
  const [{ solutions }] = await all('parameters a; x^3 = a', [[8]], { certify: true, real: true });
  expect(solutions).toMatchObject([{ certified: true, real: true }]);
});

describe('a prepared family', () => {
  test('is plain JSON that solve accepts', async () => {
    const result = await solve(JSON.stringify(await prepare(CIRCLE)), { parameters: { r: 5 } });
    expect([result.method, realPoints(result)]).toEqual([
      'parameter',
      [
        [-4, -3],
        [4, 3],
      ],
    ]);
  });

  test('in format 1 opens', async () => {
    const stored = {
      format: 1,
      kind: 'khovanskii family',
      problem: 'parameters a; x^2 = a',
      seed: 1,
      baseLocus: false,
      method: 'total-degree',
      parameters: { a: '2*i' },
      follows: 'solutions',
      pointCount: 2,
      points: [[[1, 1]], [[-1, -1]]],
      failed: 0,
      warnings: [],
    };
    expect(realPoints(await solve(stored, { parameters: { a: 9 } }))).toEqual([[-3], [3]]);
  });

  test.each([
    ['a format in quotes', (family) => ({ ...family, format: '1' }), /"format" is not a whole number/],
    ['a later format', (family) => ({ ...family, format: 2 }), /in format 2/],
    ['a lost point', (family) => ({ ...family, points: family.points.slice(1) }), /"pointCount"/],
    [
      'a doubled point',
      (family) => ({ ...family, points: [family.points[0], family.points[0]] }),
      /not distinct solutions/,
    ],
    [
      'another problem',
      (family) => ({ ...family, problem: CIRCLE.replace('3*x', '2*x') }),
      /not distinct solutions/,
    ],
    ['its end cut off', (family) => JSON.stringify(family).slice(0, -9), /cut short/],
  ])('with %s is refused', async (_, damage, message) => {
    await expect(solve(damage(await prepare(CIRCLE)), { parameters: { r: 5 } })).rejects.toThrow(message);
  });
});
