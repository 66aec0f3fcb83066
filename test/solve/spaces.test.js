import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyze, solve } from '../../dist/src/index.js';
import { plotBodies } from '../../dist/src/write/plot/body.js';
import { polynomial, vector } from '../support/arbitraries.js';
import { example, expectRoots, findPoint, realPoints, warningCodes } from '../support/problems.js';

const FORMS = '\n3*x - 7*y + 2*z + 5*w\n4*x + y - 9*z + 11*w';

test.each([
  ['bott-samelson-ideal', 'toric-two-step', 6],
  ['quasi-symmetry', 'toric-two-step', 3],
  ['groebner-2-5', 'toric-two-step', 5],
  ['duffing-3-typed', 'khovanskii', 125],
  ['grassmannian-3-6-expanded', 'khovanskii', 42],
  ['elliptic-curve', 'khovanskii', 5],
])('%s takes one %s path for each of its %i roots', async (name, method, count) => {
  const result = await solve(example(name));
  expectRoots(example(name), result, count);
  expect(result).toMatchObject({ method, paths: { tracked: count } });
});

test('a Kuramoto ring takes one path for each state, as angles or as their exponentials, and its states are real', async () => {
  const exponentials = `variables x1, x2, x3, x4
4*(x1 - 1/x1) + 9*(x1/x2 - x2/x1) = 2*i
9*(x2/x1 - x1/x2) + 11*(x2/x3 - x3/x2) = 2*i
11*(x3/x2 - x2/x3) + 11*(x3/x4 - x4/x3) = 6*i
11*(x4/x3 - x3/x4) + 16*(x4 - 1/x4) = 5*i`;
  const [inTorus, inAngles] = [await solve(exponentials), await solve(example('kuramoto-ring-5'))];
  expectRoots(exponentials, inTorus, 30);
  expect([inTorus.method, inTorus.paths.tracked, inAngles.paths.tracked]).toEqual(['polyhedral', 30, 30]);
  const physical = inTorus.solutions.filter(({ point }) => point.every((z) => Math.abs(z.abs() - 1) < 1e-12));
  expect(physical.length).toBeGreaterThan(0);
  expect(inAngles.solutions.filter(({ real }) => real)).toHaveLength(physical.length);
});

test.each([
  ['one space', example('grassmannian-2-5'), 5],
  [
    'two spaces',
    'space A = 1, x, y, x*(x^2 + y^2); space B = 1, x, y, y*(x^2 + y^2); A[3, -8, 1, 7]; B[5, 2, -9, 4]',
    5,
  ],

  ['values that span a sublattice', 'space V = 1, x^2, y, x^2*y + y^2; V[3, -8, 1, 7]; V[5, 2, -9, 4]', 4],
  ['a special section', 'space V = 1, x, y, x^2 + y^2; V[0, -2, 0, 1]; V[0, 1, -1, 0]', 2],
])('the two embeddings agree on %s', async (_, problem, count) => {
  const [intrinsic, projective] = await Promise.all(
    ['intrinsic', 'projective'].map((embedding) => solve(problem, { embedding })),
  );
  expectRoots(problem, projective, count);
  expect([intrinsic.method, projective.method]).toEqual(['khovanskii', 'khovanskii']);
  expect(intrinsic.solutions.filter(({ point }) => findPoint(projective, point)).length).toBe(count);
});

test.each([
  ['rational functions', example('reciprocal'), 6],
  [
    'a curve, with no valuation given',
    'variety y^2 = x^5 - x + 3; space V = 1, x, y, x^3; V[2, -3, 5, 7]',
    6,
  ],
  [
    'a curve, with lowest terms',
    'variables x, y; variety y + x*y^2 = x^3; space V = 1, x, y; valuation lowest [1, 3]; V[2, -3, 5]',
    3,
  ],
  ['a Kodaira map of degree two', 'space V = 1, x + y, x*y, x^2 + y^2; V[3, -8, 1, 7]; V[5, 2, -9, 4]', 4],
  ['a surface', 'variety x*y = z^2 + 1; space V = 1, x, y, z; V[2, -3, 5, 7]; V[1, 4, -2, 3]', 2],
])('the Khovanskii homotopy solves on %s', async (_, problem, count) => {
  const result = await solve(problem, { method: 'khovanskii' });
  expectRoots(problem, result, count);
  expect(result.method).toMatch(/khovanskii/);
  expect((await analyze(problem)).rootCounts.khovanskii).toBe(count);
});

test('the base locus is added to a Khovanskii solve on request', async () => {
  expectRoots(
    example('cubics'),
    await solve(example('cubics'), { method: 'khovanskii', baseLocus: true }),
    9,
  );
});

test('parameters that enter linearly give a space', async () => {
  const equations = [0, 1].map(
    (k) => `a${k}*x^3 + a${k}*x*y^2 + b${k}*y^3 + b${k}*x^2*y + ${k + 2}*x - y + ${3 - 7 * k}`,
  );
  const result = await solve(
    { parameters: ['a0', 'b0', 'a1', 'b1'], equations },
    { parameters: { a0: 1, b0: 2, a1: 2, b1: 4.5 } },
  );
  expect([result.method, result.paths.tracked, result.solutions.length]).toEqual(['khovanskii', 5, 5]);
});

test('whatever space is found or declared, the roots are those of the total-degree homotopy', async () => {
  await fc.assert(
    fc.asyncProperty(
      polynomial(2, 2, 3),
      polynomial(2, 2, 2),
      vector(10, -9, 9),
      fc.boolean(),
      async (f, g, numbers, declared) => {
        const elements = ['1', 'x', 'y', ...[f, g].map((each) => `(${each.format(['x', 'y'])})`)];
        const rows = [numbers.slice(0, 5), numbers.slice(5)];
        const equations = rows.map((row) =>
          declared ? `V[${row}]` : row.map((entry, k) => `${entry}*${elements[k]}`).join(' + '),
        );
        const problem = `variables x, y; ${declared ? `space V = ${elements};` : ''} ${equations.join(';')}`;
        const plain = await solve(problem, { method: 'total-degree' }).catch(() => fc.pre(false));
        const result = await solve(problem, { method: 'khovanskii', embedding: 'intrinsic' });
        expect([result.paths.failed, result.solutions.length]).toEqual([0, plain.solutions.length]);
      },
    ),
    { numRuns: 25 },
  );
});

describe('special fibres', () => {
  const surface = (equation) => `projective x, y, z, w\nfamily t = ${equation}${FORMS}`;

  test.each([
    ['a translated toric variety', '3*x*y - 7*z*w + t*x^2', 2],
    ['two toric varieties', 'x^2*y^2 - 4*z^2*w^2 + t*(x^4 + y^3*z)', 4],
    ['two that are no factors of a binomial', '(x*w - 2*y*z)*(x^2 - 5*y*w) + t*(x^4 + y^4 + z^4 + w^4)', 4],
    [
      'two that are not rational, and a plane',
      '(x^2*y^2 + x*y*z*w + z^2*w^2)*(x + y + z) + t*(x^5 + y^5 + z^5 + w^5)',
      5,
    ],
    ['a toric variety and a plane', 'x*(x*y - z*w) + t*(y^3 + z^3 + w^3)', 3],
    ['planes in general position', '(x + y + z)*(x - 2*y + w) + t*z*w', 2],
    ['planes that are not rational', 'x^2 + x*y + y^2 + t*z*w', 2],
  ])('%s is solved', async (_, equation, count) => {
    const result = await solve(surface(equation));
    expectRoots(surface(equation), result, count);
    expect(result.paths.tracked).toBe(count);
    expect(result.solutions.map(({ point }) => String(point[0]))).toEqual(Array(count).fill('1'));
  });

  test.each([
    ['x^2 + t*(y*z - w^2)', /:2:1: the special fibre is not reduced/],
    ['(x + y + z)^2 + t*w^2', /not reduced/],
    ['x^3 + y^3 + z^3 + t*w^3', /neither toric nor a union/],
    ['(1 - t)*(x*y - z*w)', /not flat/],
    ['x*y - z + t*w', /not homogeneous/],
  ])('%s is refused with its cause', async (equation, message) => {
    await expect(solve(surface(equation))).rejects.toThrow(message);
  });
});

test('projective points begin with 1, after any zeros', async () => {
  expect(realPoints(await solve('projective x, y, z; x*(x - 2*y); 3*y - z'))).toEqual([
    [0, 1, 3],
    [1, 0.5, 1.5],
  ]);
});

describe('analysis', () => {
  test('several spaces are counted by their joint basis, not by their bodies', async () => {
    const analysis = await analyze(
      'space A = 1, x, y, x^2 + y^2; space B = 1, x, y, x^2 + 2*y^2; A[random]; B[random]',
    );
    expect(analysis.rootCounts.khovanskii).toBe(4);
    expect(analysis.spaces.map((space) => space.volume)).toEqual([2, 2]);
    expect(analysis.mixedElements.map((element) => element.degrees)).toContainEqual([1, 1]);
  });

  test('the three counts stand side by side', async () => {
    expect((await analyze(example('duffing-3-typed'))).rootCounts).toEqual({
      bezout: 729,
      mixedVolume: 729,
      khovanskii: 125,
    });
    expect((await analyze(example('grassmannian-3-7'))).degeneration.family.length).toBeGreaterThanOrEqual(
      140,
    );
  });

  test('without a finite basis, both the analysis and the solve say so', async () => {
    const problem = 'space V = 1, x + y, x*y, x*y^2; V[3, -8, 1, 7]; V[5, 2, -9, 4]';
    const [analysis, result] = [await analyze(problem), await solve(problem)];
    expect([analysis.rootCounts.khovanskii, result.solutions.length]).toEqual([null, 3]);
    expect([analysis, result].map(warningCodes)).toEqual([['no-khovanskii-basis'], ['no-khovanskii-basis']]);
  });

  test('values of rational functions are differences', async () => {
    const [{ basis }] = (await analyze('space V = 1, x, 1/(x - 1); valuation highest lex; V[random]')).spaces;
    expect(basis.map(({ element, value }) => [element, ...value])).toEqual([
      ['1', 0],
      ['x', 1],
      ['(1)/(x - 1)', -1],
    ]);
  });

  test('bodies of dimension 2 and 3 are drawn, and names stay text', async () => {
    const [cubics] = (await analyze(example('cubics'))).spaces;
    const svg = plotBodies([{ ...cubics, name: '<script>' }]);
    expect([svg.includes('(4/3, 1/3)'), svg.includes('<script>')]).toEqual([true, false]);
    expect(plotBodies((await analyze(example('bott-samelson'))).spaces).match(/<circle/g).length).toBe(7);
    await expect(analyze(example('elliptic-curve')).then(({ spaces }) => plotBodies(spaces))).rejects.toThrow(
      /dimension 2 or 3/,
    );
  });
});
