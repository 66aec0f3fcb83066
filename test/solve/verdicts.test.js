import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { solve } from '../../dist/src/index.js';
import { Decider } from '../../dist/src/solve/decider.js';
import { realPoints, systemOf, warningCodes } from '../support/problems.js';

const expanded = (text) =>
  systemOf(text)
    .equations.map(({ polynomial }) => polynomial.format(['x', 'y', 'z']))
    .join('\n');
const wilkinson = (degree) =>
  expanded(
    range(degree)
      .map((k) => `(x - ${k + 1})`)
      .join('*'),
  );
const multiplicities = ({ solutions }) => solutions.map(({ multiplicity }) => multiplicity);

afterEach(() => vi.restoreAllMocks());

describe.each(['with', 'without'])('%s an exact count', (aid) => {
  beforeEach(() => {
    // As for a system whose Gröbner basis is too much work.
    if (aid === 'without') vi.spyOn(Decider.prototype, 'counted').mockResolvedValue(undefined);
  });

  test.each([
    ['lines that meet far away', 'x + y = 1; x + (1 + 1e-90)*y = 2', [[-1e90, 1e90]], 0],
    ['a far root beside a path that diverges', 'x*y = 1; x*y + 1e-70*x = 2', [[1e70, 1e-70]], 1],
    ['a coordinate that is almost zero', 'x = 1 + 1e-50; y = x - 1', [[1, 1e-50]], 0],
    ['a root next to a pole', '(x - 1 - 1e-60)/(x - 1)', [[1]], 0],
    ['a spare equation that just fails', 'x^2 = 1; (x - 1)*(x + 1 + 1e-45)', [[1]], 0],
    ['parallel lines with long coefficients', 'x + y/7 = 1e-40; 7*x + y = 1', [], 1],
    ["Wilkinson's polynomial of degree 32", wilkinson(32), range(32).map((k) => [k + 1]), 0],
  ])('%s', async (_, problem, points, diverged) => {
    const result = await solve(problem, { method: 'total-degree' });
    expect([realPoints(result), result.solutions.length, result.paths.failed]).toEqual([
      points,
      points.length,
      0,
    ]);
    expect(result.paths.diverged).toBeGreaterThanOrEqual(diverged);
    expect(warningCodes(result).filter((code) => code !== 'nearly-consistent')).toEqual([]);
  });

  test.each([
    ['two roots', '(x - 1)*(x - 1 - 1e-40)', [1, 1]],
    ['a simple root and a fivefold one', '(x - 1)^5*(x - 1 - 1e-20)', [5, 1]],
    ['two double roots', '(x - 1)^2*(x - 1 - 1e-25)^2; y - x^2', [2, 2]],
  ])('%s that doubles cannot tell apart, typed or multiplied out', async (_, problem, wanted) => {
    for (const text of [problem, expanded(problem)]) {
      const result = await solve(text);
      expect([multiplicities(result), realPoints(result).length, result.warnings]).toEqual([wanted, 2, []]);
      expect(result.solutions.map(({ digits }) => digits[0][0])).toEqual([
        '1',
        expect.stringMatching(/^1\.0+1$/),
      ]);
    }
  });

  test.each([
    [
      'a conjugate pair',
      '(x - 1)^2 + 1e-90',
      [
        [1, -1e-45],
        [1, 1e-45],
      ],
    ],
    ['a root of a complex equation', 'x = 1 + 1e-50*i', [[1, 1e-50]]],
    ['a double root of one', '(x - 1 - 1e-50*i)^2', [[1, 1e-50]]],
  ])('%s next to the real line is not real', async (_, problem, parts) => {
    const { solutions } = await solve(problem);
    expect(solutions.map(({ point: [{ re, im }], real }) => [re, im, real])).toEqual(
      parts.map((each) => [...each, false]),
    );
  });

  test('a curve that rounding has broken leaves isolated roots', async () => {
    const result = await solve('(x^2 + y^2 - 1)*(x - 3) + 1e-35*(y - 2); (x^2 + y^2 - 1)*(y - 5) + 1e-35*x');
    expect([multiplicities(result), result.warnings]).toEqual([range(5).map(() => 1), []]);
  });

  test('roots that are too ill-conditioned for double-double are not put on a curve', async () => {
    const result = await solve(
      expanded(
        'variables x, y, z; (9*x - 2)*(y + z - 3); (9*x - 2)*(y - 2*z - x - 5); (9*x - 2)*(z + x + 7) + 1.08e-15*(y - 2*z + 1)',
      ),
    );
    expect([multiplicities(result), warningCodes(result)]).toEqual([[1, 1], ['positive-dimensional']]);
  });

  test.each([
    ['that no path ends on', 'x*y^2 + z^3; x^2*y^3 + z*(z - 1); x^3*y^4 + z^2*(z + 2)', 4],
    ['among many paths', '(x - y)*(x^11 - 2); (x - y)*(y^10 - 3)', 110],
    ['with long coefficients', expanded('(x + y/7 - 1e-20)*(x - 2); (x + y/7 - 1e-20)*(y - 3)'), 1],
    ['that is a surface, with no paths at all', 'variables x, y, z; x - 1; x^2 - 1; x^3 - 1', 0],
  ])('a curve %s is reported', async (_, problem, count) => {
    const result = await solve(problem);
    expect([warningCodes(result), result.solutions.length]).toEqual([['positive-dimensional'], count]);
  });

  test.each([
    ['diverged', 'x + y = 1; x + (1 + 1e-90)*y = 2'],
    ['merged', expanded('(x - 1)*(x - 1 - 1e-60)')],
    ['on a curve', expanded('(x - y)*(x - 3) + 1e-90; (x - y)*(y - 5) + 1e-90*x')],
  ])('at the limit on digits a path has failed, and is not %s', async (_, problem) => {
    const result = await solve(problem, { limits: { digits: 60 } });
    expect(result.paths.failed).toBeGreaterThan(0);
    expect(warningCodes(result)).toContain('paths-failed');
    expect(warningCodes(result)).not.toContain('positive-dimensional');
    expect(multiplicities(result).filter((multiplicity) => multiplicity > 1)).toEqual([]);
  });
});

test('a search for curves that would cost far more than the solve is given up, with a warning', async () => {
  vi.spyOn(Decider.prototype, 'counted').mockResolvedValue(undefined);
  const result = await solve('x^400*y^399 = 1; x^401*y^400 = 2; a + b = 1; a^2 - b^2 = 3');
  expect([result.solutions.length, warningCodes(result)]).toEqual([1, ['perhaps-positive-dimensional']]);
});

test('a path rises only when it must', async () => {
  const { paths } = await solve(expanded('(x - 1)*(x - 1 - 1e-40)*(x - 5)*(x + 7)'));
  expect([paths.finite, paths.finishedIn.mp]).toEqual([4, 2]);
});

test('the exact count finds a root that is further off than the length of the input suggests', async () => {
  const result = await solve(
    'variables x, y, a, b, c; x + y = 1; x + y + c*y = 2; 100*a = 1; b = a^4; c = b^4',
  );
  expect(realPoints(result)).toEqual([[-1e32, 1e32, 0.01, 1e-8, 1e-32]]);
});

test('a path that jumps to a root outside the torus is followed again', async () => {
  const result = await solve('x^5 - 1/3*x^4 - 2/11*x', { torus: true, method: 'polyhedral', seed: 767_773 });
  expect([result.solutions.length, result.warnings]).toEqual([4, []]);
});

test('a pole of a space that no equation uses costs no root', async () => {
  const result = await solve(
    'variables x, y; space V = 1, y/x, (x^2 + y^2)/x; x - y + x^2 + y^2; x + y - x^2 - y^2',
    { certify: true },
  );
  expect([realPoints(result), result.complete]).toEqual([
    [
      [0, 0],
      [0, 1],
    ],
    true,
  ]);
});

describe('certificates', () => {
  test.each([
    ['ill-conditioned roots', wilkinson(32)],
    ['roots that doubles cannot tell apart', expanded('(x - 1)*(x - 1 - 1e-40); y^2 + x')],
    ['a pair next to the real line', '(x - 1)^2 + 1e-90'],
    ['points of projective space', 'projective x, y; (x - y)*(x - y - 1e-40*y)'],
  ])('hold for %s', async (_, problem) => {
    const { complete, solutions } = await solve(problem, { certify: true });
    expect([complete, solutions.filter(({ certified }) => !certified)]).toEqual([true, []]);
  });

  test('do not call a root real whose imaginary part is too small for a double', async () => {
    const [solution] = (await solve('x = 1e-305*(1 + 1e-22*i)', { certify: true })).solutions;
    expect(solution).toMatchObject({ real: false, certified: true, digits: [['1e-305', '1e-327']] });
  });
});

describe('a root is marked as sensitive', () => {
  const marks = async (problem, options) =>
    (await solve(problem, options)).solutions.map(({ sensitive }) => sensitive === true);
  const LINE = 'x + y/7 = 1; x^2 + a*x*y + 3*x - y = 4';

  test('if it exists only because a fraction was rounded', async () => {
    const result = await solve(LINE.replace('a', '0.142857142857'));
    expect(result.solutions.map(({ point, sensitive }) => [point[0].abs() > 1e9, sensitive]).sort()).toEqual([
      [false, undefined],
      [true, true],
    ]);
    expect(warningCodes(result)).toEqual(['sensitive']);
  });

  test('also if that is the value of a parameter', async () => {
    expect((await marks(`parameters a; ${LINE}`, { parameters: { a: 1 / 7 } })).sort()).toEqual([
      false,
      true,
    ]);
  });

  test.each([
    ['the same number is written as a fraction', LINE.replace('a', '142857142857/10^12')],
    ['it is only close to another', 'x^2 - 2.00000000000001*x + 1.00000000000001'],
    ['it is large, and the decimal has digits to spare', LINE.replace('a', '0.14285700000000001')],
  ])('not if %s', async (_, problem) => {
    expect(await marks(problem)).toEqual([false, false]);
  });
});
