import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { BigComplex } from '../../dist/host/polynomial/big-complex.js';
import { cos, exp, log, sin } from '../../dist/host/polynomial/elementary.js';
import { solve } from '../../dist/src/index.js';
import { BigWalk } from '../../dist/src/tracker/mp/walk.js';
import { example, findPoint, realPoints, warningCodes } from '../support/problems.js';

const near = (points) => points.map((point) => point.map((value) => expect.closeTo(value, 12)));

describe('constants', () => {
  test('the elementary functions obey their laws to the precision asked for', () => {
    const part = fc.integer({ min: -3_000, max: 3_000 }).map((value) => value / 1_000);
    const property = fc.property(part, part, fc.integer({ min: 60, max: 900 }), (re, im, bits) => {
      const z = BigComplex.fromDoubles(re, im);
      const [c, s, power] = [cos(z, bits), sin(z, bits), exp(z, bits)];
      expect(log(power, bits).sub(z, bits).size).toBeLessThan(8 - bits);
      expect(c.mul(c, bits).add(s.mul(s, bits), bits).sub(BigComplex.ONE, bits).size).toBeLessThan(16 - bits);
      expect(s.toDoubles()[0]).toBeCloseTo(Math.sin(re) * Math.cosh(im), 12);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('they have as many digits as the solution', async () => {
    const { solutions, complete } = await solve('x = pi; y = exp(1)', { digits: 50, certify: true });
    expect(solutions[0].digits.map(([re]) => re)).toEqual([
      '3.1415926535897932384626433832795028841971693993751',
      '2.7182818284590452353602874713526624977572470937',
    ]);
    expect([solutions[0].certified, complete]).toEqual([true, true]);
  });

  test('a coefficient that is zero adds no root, and allows no proof', async () => {
    const { solutions, complete } = await solve('(sqrt(2)*sqrt(3) - sqrt(6))*x^3 + x^2 = pi', {
      certify: true,
    });
    expect([solutions.length, complete]).toEqual([2, false]);
  });

  test.each([
    ['(sqrt(2) - 1.41421356237309504880168872420969807857)*x^2 + x = 1', [1, 1]],
    ['x^2 - 2*sqrt(2)*x + 2', [2]],
    ['x^4 - 4*pi*x^3 + 6*pi^2*x^2 - 4*pi^3*x + pi^4', [4]],
    ['sqrt(2)*x + sqrt(3)*y = 1; sqrt(6)*x + 3*y = 2', []],
    ['x = sqrt(2); x^2 = 2', [1]],
  ])('%s has the multiplicities %j', async (problem, multiplicities) => {
    const { solutions, paths } = await solve(problem);
    expect([solutions.map(({ multiplicity }) => multiplicity), paths.failed]).toEqual([multiplicities, 0]);
  });

  test('a rational root is exact, and a root of a negative number is the principal one', async () => {
    const { solutions } = await solve('x = (27/8)^(2/3); y = sqrt(-4); z = exp(i*pi)');
    expect(solutions[0].point.map(String)).toEqual(['2.25', '2i', '-1']);
  });
});

describe('angles', () => {
  test.each([
    ['sin(a) = 1/2', [[Math.PI / 6], [(5 * Math.PI) / 6]]],
    ['tan(a) = 1', [[(-3 * Math.PI) / 4], [Math.PI / 4]]],
    ['sin(a) = 0', [[0], [Math.PI]]],
    ['cos(2*a - 30°) = 0; 0 < a; a < 2', [[Math.PI / 3]]],
    ['sin(a - b) = 1; cos(b) = x; x = 1', [[Math.PI / 2, 0, 1]]],
  ])('%s', async (problem, points) => expect(realPoints(await solve(problem))).toEqual(near(points)));

  test('a complex one comes back as an angle, to any number of digits', async () => {
    expect((await solve('cos(a) = -2')).solutions.map(({ point }) => point[0].toVector())).toEqual(
      near([-1, 1].map((sign) => [Math.PI, sign * Math.acosh(2)])),
    );
    const { solutions } = await solve('cos(a) = 2', { digits: 25 });
    expect(solutions[1].digits).toEqual([['0', '1.316957896924816708625046']]);
  });

  test('a planar platform takes one path for each pose', async () => {
    const { paths, solutions, variables } = await solve(`x^2 + y^2 = 225
(x + 17*cos(t) - 16)^2 + (y + 17*sin(t))^2 = 236
(x + 21*cos(t + 0.9))^2 + (y + 21*sin(t + 0.9) - 10)^2 = 144`);
    expect([variables, paths.tracked, solutions.length]).toEqual([['x', 'y', 't'], 6, 6]);
  });

  test('an arm of six joints has all its postures, among them the one that its pose was made from', async () => {
    const angles = [0.3, -1.1, 0.7, 2, -0.4, 1.5];
    const [head, chain] = example('robot-arm').split(/\n(?=link)/);
    const arm = chain.split(' = ')[0];
    const result = await solve(`${head}\n${arm} = ${arm.replace(/q\[(\d)\]/g, (_, k) => angles[k - 1])}`);
    expect([result.solutions.length, result.evidence, result.warnings]).toEqual([8, 'trace-test', []]);
    expect(findPoint(result, angles)).toMatchObject({ real: true });
  });

  test('--torus is about the angle, not its cosine or sine', async () => {
    expect(realPoints(await solve('sin(2*a) = 0', { torus: true }))).toEqual(
      near([[-Math.PI / 2], [Math.PI / 2], [Math.PI]]),
    );
  });
});

test.each([
  ['sqrt(x) = -2', []],
  ['sqrt(x + 2) = x', [[2]]],
  ['x^(2/3) = 4', [[8]]],
  ['sqrt(1 + sqrt(x)) = 2', [[9]]],
  ['sqrt(x)*sqrt(y) = -2; x = y - 3', [[-4, -1]]],
])('%s keeps to the principal branch', async (problem, points) => {
  const result = await solve(problem, { real: true });
  expect([result.solutions.length, realPoints(result)]).toEqual([points.length, near(points)]);
});

test.each([
  ['x^4 = 1; x > 0', [1], 3],
  ['x^2 = 1; x >= 1', [1], 1],
  ['x^2 = 1; x > 1', [], 2],
  ['x^2 = x; x <= 0', [0], 1],
  ['x^2 = 2; x > sqrt(2)', [], 2],
  ['x^2 = 2; x >= sqrt(2)', [Math.SQRT2], 1],
  ['x^2 = 2; x > sqrt(2) - 1e-40', [Math.SQRT2], 1],
  ['(x - 1)^2*(x + 3); x >= 1', [1], 1],
  ['x^2 = 4; sqrt(x) < 5', [2], 1],
  ['x^2 = x; 1/x > 0', [1], 1],
])('%s lists %j', async (problem, values, leftOut) => {
  const result = await solve(problem);
  expect([result.solutions.map(({ point }) => point[0].re), result.leftOut]).toEqual([values, leftOut]);
});

describe('a tolerance', () => {
  const RANGES = ['x^2 + y^2 = 2.23607^2', '(x - 5)^2 + y^2 = 4.47214^2', 'x^2 + (y - 7)^2 = 5.09902^2'];

  test('accepts the best fit of rounded data, and tells its misfit', async () => {
    expect((await solve(RANGES)).solutions).toEqual([]);
    const result = await solve(RANGES, { tolerance: 1e-5 });
    expect([result.solutions.length, warningCodes(result)]).toEqual([1, ['best-fit']]);
    expect(findPoint(result, [1, 2], 1e-5)).toMatchObject({ real: true });
    expect(result.solutions[0].residual).toBeGreaterThan(1e-9);
    expect((await solve(RANGES, { tolerance: 1e-9 })).solutions).toEqual([]);
  });

  test('keeps an angle on its circle', async () => {
    const result = await solve('cos(a) = 0.54; sin(a) = 0.84', { tolerance: 1e-2 });
    expect(realPoints(result)).toEqual([[expect.closeTo(1, 2)]]);
  });

  test.each([-1, 0.5, Number.NaN])('of %d is refused', (tolerance) =>
    expect(solve(RANGES, { tolerance })).rejects.toThrow(/tolerance must be/),
  );
});

test.each([
  ['0 <= a < 2*pi', ['ambiguous']],
  ['a > -200°', ['ambiguous']],
  ['-pi < a <= pi', []],
  ['a > 0; sin(a) > 0', []],
])('the condition %s on an angle has the warnings %j', async (condition, codes) => {
  expect(warningCodes(await solve(`cos(a) = 1/2; ${condition}`))).toEqual(codes);
});

test('a root whose powers leave the range of doubles is found in few steps', async () => {
  const steps = vi.spyOn(BigWalk.prototype, 'advance');
  const result = await solve('(x - 3 - i)*(x^1199 - 2)', { device: 'cpu' });
  expect([result.solutions.length, result.paths.failed]).toEqual([1_200, 0]);
  expect(findPoint(result, [{ re: 3, im: 1 }])).toBeDefined();
  expect(steps.mock.calls.length).toBeGreaterThan(0);
  expect(steps.mock.calls.length).toBeLessThan(300);
  steps.mockRestore();
});
