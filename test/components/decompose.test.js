import { Complex } from 'complex.js';
import { expect, test, vi } from 'vitest';
import { valueAt } from '../../dist/host/polynomial/maps.js';
import { range } from '../../dist/host/vector.js';
import { TraceTest } from '../../dist/src/homotopy/loops/trace-test.js';
import { decompose, prepare, solve } from '../../dist/src/index.js';
import { readProblem } from '../../dist/src/read/read.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { systemAt } from '../../dist/src/solve/solve-system.js';
import { DEVICES, example, warningCodes } from '../support/problems.js';

/** "dimension:degree", and "xmultiplicity" if that is above 1. */
const shapesOf = ({ components }) =>
  components
    .map(
      ({ dimension, degree, multiplicity }) =>
        `${dimension}:${degree}${multiplicity > 1 ? `x${multiplicity}` : ''}`,
    )
    .join(' ');

/** Asserts that the witness points are distinct, and solve the equations and their slices. */
function expectWitnesses(problem, { components, slices }) {
  const settings = settingsOf({});
  const { variety, equations, shownAs } = systemAt(
    readProblem(problem, 'test', settings.limits),
    settings,
    true,
  );
  const keys = new Set();
  for (const { dimension, degree, points } of components) {
    expect(points).toHaveLength(degree);
    for (const pairs of points) {
      const shown = pairs.map(([re, im]) => Complex(re, im));
      const point = shown.flatMap((z, k) =>
        shownAs?.problem.readout.unknowns[k].isAngle ? [z.cos(), z.sin()] : z,
      );
      const onSlices = slices.slice(0, dimension).map((slice) => {
        const terms = slice.map(([re, im], k) => Complex(re, im).mul(point[k] ?? 1));
        return {
          value: terms.reduce((a, b) => a.add(b)),
          size: Math.max(...terms.map((term) => term.abs())),
        };
      });
      const values = [...variety, ...equations].map(({ polynomial }) => valueAt(polynomial, point));
      expect([...values, ...onSlices].filter(({ value, size }) => !(value.abs() <= 1e-13 * size))).toEqual(
        [],
      );
      keys.add(
        pairs
          .flat()
          .map((part) => part.toPrecision(12))
          .join(),
      );
    }
  }
  expect(keys.size).toBe(components.flatMap(({ points }) => points).length);
}

const withoutLast = (name, count) => example(name).trim().split('\n').slice(0, -count).join('\n');

test.each([
  ['every dimension at once', example('mixed-dimensions'), '2:2 1:3 1:1 1:1 1:1 0:1'],
  ['more equations than the codimension', example('idempotents'), '4:6 4:6 0:1 0:1'],
  ['a multiple curve', example('double-conic'), '1:2x2 1:1'],
  ['a coupler curve', example('four-bar'), '1:6'],
  ['a graph', 'y = x^2', '1:2'],
  ['lines that only complex numbers part', 'x^2 + 2*y^2', '1:1 1:1'],
  ['no equation that counts', 'variables x, y; x - x', '2:1'],
  ['no solution', 'variables x, y, z; x + y = 1; x + y = 2', ''],
  ['an embedded point, which is no component', 'x^2; x*y', '1:1'],
  ['several steps of deflation', 'variables x, y, z; (y - x^2)^2; (z - x^3)^3', '1:3x6'],
  ['a multiplicity that mixing would raise', 'variables x, y, z; x^2; x*y; y^2', '1:1x3'],
  ['a multiple point beside a plane', 'x^3*(x - 1); y^2*(x - 1); z^2*(x - 1)*(y - 2)', '2:1 0:1x12'],
  ['a point that all but lies on a plane', 'x*(x - 1e-9); y*(x - 1e-9); z*(x - 1e-9)', '2:1 0:1'],
  ['a conic that is all but two lines', 'x*y + x + y + 1 = 1e-12', '1:2'],
  ['a curve that is all but flat where it is far out', 'x^50 + y^50 + x*y = 1', '1:50'],
  ['a curve that is all but flat at one point', 'y = (x - 1)^30', '1:30'],
  ['poles, which hold no component', 'y = 1/x; z*(x - 1)/(x - 2) = 0', '1:2 1:1'],
  ['projective space', 'projective a, b, c, d; (a*c - b^2)^2; b*d - c^2', '1:3x2 1:1x2'],
  ['a variety alone', 'variables X[1..2, 1..3]; variety minors(X, 2)', '4:3'],
  ['irrational constants', 'x^2 + sqrt(2)*x*y + y^2/2', '1:1x2'],
  [
    'a parallelogram linkage, which has two motions',
    'cos(a) + 2*cos(b) + cos(c) = 2; sin(a) + 2*sin(b) + sin(c) = 0',
    '1:4 1:2',
  ],
  ['a section of a space', withoutLast('bott-samelson', 1), '1:6'],
  ['a section under a weight', withoutLast('groebner-2-5', 2), '2:5'],
])('%s', async (_, problem, shapes) => {
  const result = await decompose(problem);
  expect([shapesOf(result), result.doubtful, result.warnings]).toEqual([shapes, false, []]);
  expectWitnesses(problem, result);
});

test.each(['adjacent-minors-6', 'double-conic', 'mixed-dimensions'])(
  '%s has the same components for every seed',
  async (name) => {
    const found = [];
    for (const seed of range(12)) found.push(await decompose(example(name), { seed }));
    expect(new Set(found.map(shapesOf)).size).toBe(1);
    expect(found.filter(({ doubtful }) => doubtful)).toEqual([]);
  },
);

test.each(DEVICES)('on the %s the orthogonal group has its two components', async (device) => {
  const result = await decompose('variables X[1..3, 1..3]; X*transpose(X) = identity(3)', { device });
  expect([shapesOf(result), result.device.kind]).toEqual(['3:8 3:8', device === 'gpu' ? 'webgpu' : 'cpu']);
});

test('a space gives the witness set a path for each point, and the cascade spares the lower dimensions most of theirs', async () => {
  const pathsTo = async (problem, options) => {
    const totals = [];
    await decompose(problem, { ...options, onProgress: ({ total }) => total > 0 && totals.push(total) });
    return totals;
  };
  expect((await pathsTo('variables X[1..3, 1..3]; space V = minors(X); for k in 1..8: V[random]'))[0]).toBe(
    42,
  );
  const [cascade, direct] = [
    await pathsTo(example('idempotents')),
    await pathsTo(example('idempotents'), { method: 'total-degree' }),
  ];
  expect(3 * cascade.at(-1)).toBeLessThan(direct.at(-1));
});

test('an arm whose postures are isolated is not searched dimension by dimension', async () => {
  const dimensions = new Set();
  const result = await decompose(example('robot-arm'), {
    onProgress: ({ dimension }) => dimensions.add(dimension),
  });
  expect([shapesOf(result), [...dimensions]]).toEqual([
    range(8)
      .map(() => '0:1')
      .join(' '),
    [0],
  ]);
});

test('a component that the trace test cannot confirm is said to be unconfirmed', async () => {
  const spy = vi.spyOn(TraceTest.prototype, 'fibreSize').mockResolvedValue(undefined);
  const result = await decompose('x^2 + y^2 = 1').finally(() => spy.mockRestore());
  expect([
    result.components.map(({ confirmed }) => confirmed),
    result.doubtful,
    warningCodes(result),
  ]).toEqual([[false], true, ['unconfirmed']]);
});

test('what was found is kept when a lower dimension is past a limit', async () => {
  const result = await decompose('x*(y^9 + x - 1); x*(x^9 + y - 2)', { limits: { paths: 30 } });
  expect([shapesOf(result), result.doubtful, warningCodes(result)]).toEqual([
    '1:1',
    true,
    ['lower-dimensions'],
  ]);
});

test('the common zeros of a space are left out unless they are asked for', async () => {
  const problem = 'variables x, y, z; space V = x, y, x*z, y*z^2; V[1, 2, 3, 4]; V[2, 1, 5, -1]';
  const [without, all] = [await decompose(problem), await decompose(problem, { baseLocus: true })];
  expect([without.components.length, warningCodes(without), all.components.length]).toEqual([
    3,
    ['base-locus'],
    4,
  ]);
});

test('parameters take their values, also from a prepared family, and conditions are said not to apply', async () => {
  const family = await prepare('parameters a, b\nx*y = a; b*x = y; x > 0');
  const result = await decompose(family, { parameters: { a: 0, b: 0 } });
  expect([shapesOf(result), result.parameters, warningCodes(result)]).toEqual([
    '1:1',
    { a: '0', b: '0' },
    ['conditions-ignored'],
  ]);
});

test.each([
  ['sqrt(x) = y*z', {}, /problem:1:1: a component runs through all branches of a root/],
  ['x*y = 1', { real: true }, /decompose has no option called real/],
  ['parameters a\nx*y = a', {}, /the parameter 'a' has no value/],
])('%j with %j is refused for its cause', (problem, options, cause) =>
  expect(decompose(problem, options)).rejects.toThrow(cause),
);

test('solve points to decompose', async () => {
  for (const problem of ['x^2 + y^2 = 1', 'y = x^2', 'variety x*y'])
    await expect(solve(problem)).rejects.toThrow(/decompose/);
  expect((await solve('x*(x - 1); x*y')).warnings).toMatchObject([
    { message: expect.stringMatching(/decompose/) },
  ]);
});
