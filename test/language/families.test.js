import { describe, expect, test } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { batch, prepare, solve } from '../../dist/src/index.js';
import { DEVICES, example, realPoints } from '../support/problems.js';

async function all(...given) {
  const results = [];
  for await (const result of batch(...given)) results.push(result);
  return results;
}

const partsOf = ({ solutions }) => solutions.map(({ point }) => point.flatMap((z) => z.toVector()));
const near = (points) => points.map((point) => point.map((value) => expect.closeTo(value, 9)));

describe.each(DEVICES)('on the %s each row has the solutions of its own solve', (device) => {
  test.each([
    [
      'angles of unknowns and of parameters',
      'parameters p, r\ncos(a) + 0.8*cos(a + b) = r*cos(p); sin(a) + 0.8*sin(a + b) = r*sin(p)',
      [
        [0.4, 1.2],
        [3.1, 0.7],
        [-2, 2.5],
        ['pi/2', 1],
      ],
    ],
    [
      'roots, and functions of parameters',
      'parameters p, r\nsqrt(x + p) = x - log(r)',
      [
        [2, 1.5],
        [0.3, 4],
        [-5, 2],
        [1, -2],
      ],
    ],
    [
      'conditions that the device can test',
      'parameters p, r\nx^3 - p*x = r/10; 2*x < p',
      [
        [4, 1],
        [1, 2],
        [-1, 1],
        [4, 0],
        [2, -10],
        [9, 3],
      ],
    ],
    [
      'limits on an angle, which it can test too',
      'parameters p, r\nsin(3*a) = p*r; -1 <= a < 2; cos(a) > 0.1',
      [
        [0.5, 1],
        [0, 0],
        [0.3, -3],
        ['sin(-3)', 1],
      ],
    ],
    [
      'conditions that only the host can',
      'parameters p, r\nsin(2*a) = p; a >= r',
      [
        [0.5, 0],
        [0, 0],
        [0.3, -3],
        [2, 0],
      ],
    ],
  ])('%s', async (_, problem, rows) => {
    const results = await all(problem, rows, { device });
    const singles = await Promise.all(rows.map(([p, r]) => solve(problem, { parameters: { p, r } })));
    expect(results.map(partsOf)).toEqual(singles.map(partsOf).map(near));
    expect(results[0].variables).toEqual(singles[0].variables);
    expect(results.flatMap(partsOf).length).toBeGreaterThan(2);
  });
});

test('a prepared family keeps its defaults, its derived parameters and its count of what is left out', async () => {
  const family = JSON.stringify(await prepare('parameters t = 60°, k\nx^2 = k*cos(t); x > 0'));
  expect(await solve(family, { parameters: { k: 8 } })).toMatchObject({
    leftOut: 1,
    solutions: [{ point: [{ re: 2 }] }],
  });
  expect((await all(family, [{ k: 18 }, { k: 16, t: 0 }])).map(realPoints)).toEqual([
    near([[3]]),
    near([[4]]),
  ]);
});

test('a row at which a function of the parameters has no value gets an error', async () => {
  const [bad, good] = await all('parameters a\nx = log(a)', [[0], [1]]);
  expect([bad.error, realPoints(good)]).toEqual([expect.stringMatching(/logarithm of zero/), [[0]]]);
});

test.each([1, 2, 3, 4, 5, 6])(
  'a start is given in the angles, and with seed %d its loops find the other',
  async (seed) => {
    const result = await solve('parameters p\nsin(a) = p', {
      seed,
      start: { a: 'pi/6', p: 0.5 },
      parameters: { p: 0.6 },
    });
    expect(realPoints(result)).toEqual(near([[Math.asin(0.6)], [Math.PI - Math.asin(0.6)]]));
  },
);

test('measured rows get their best fits', async () => {
  const problem = 'parameters a, b, c\nx^2 + y^2 = a^2; (x - 5)^2 + y^2 = b^2; x^2 + (y - 7)^2 = c^2';
  const places = range(6).map((k) => [k - 2.5, 1 + k / 3]);
  const rows = places.map(([x, y]) =>
    [Math.hypot(x, y), Math.hypot(x - 5, y), Math.hypot(x, y - 7)].map((distance) => distance.toFixed(4)),
  );
  const results = await all(problem, [...rows, [1, 1, 1]], { tolerance: 1e-4 });
  expect(results.map(realPoints)).toEqual([
    ...places.map((place) => [place.map((value) => expect.closeTo(value, 3))]),
    [],
  ]);
});

test('an arm is a family of poses', async () => {
  const family = await prepare(example('robot-arm'));
  const [{ solutions, paths }] = await all(family, [{ yaw: -2, z: 0.2 }], { real: true });
  expect([family.evidence, family.pointCount, paths.failed, solutions.length]).toEqual([
    'trace-test',
    8,
    0,
    8,
  ]);
});

test('a tolerance finds the fits of a family that also has exact solutions', async () => {
  const [row] = await all('parameters a, b\n(x + 1)*(x - a); (x + 1)*(x - b)', [[2, 2.000001]], {
    tolerance: 1e-5,
  });
  expect(realPoints(row)).toEqual([[expect.closeTo(-1, 9)], [expect.closeTo(2, 5)]]);
});
