import { describe, expect, test } from 'vitest';
import { expand, InputError, outline, solve } from '../../dist/src/index.js';
import { systemOf } from '../support/problems.js';
import { read } from '../support/reading.js';

describe('is written out as', () => {
  test.each([
    ['a function', 'let f(a, b) = a^2 - b\nf(x, 2); f(y, x)', ['x^2 - 2', 'y^2 - x']],
    ['a loop', 'variables x[1..2]\nfor k in 1..2: x[k]^k = k', ['x_1 - 1', 'x_2^2 - 2']],
    [
      'sums and products',
      'variables x[0..1]\nsum(k*x[k % 2] for k in 1..3); prod(x[k] + 1 for k in 0..1)',
      ['2*x_0 + 4*x_1', 'x_0*x_1 + x_0 + x_1 + 1'],
    ],
    ['an empty range', 'variables x\nx + sum(x for k in 1..0) = prod(x for k in 1..0)', ['x - 1']],
    [
      'a matrix equation',
      'variables x, y\n[[1, 2], [3, 4]] * [x, y] = [5, 6]',
      ['x + 2*y - 5', '3*x + 4*y - 6'],
    ],
    [
      'a determinant and a trace',
      'variables x, y\nlet A = [[x, 1], [2, y]]\ndet(A); trace(A^2 - transpose(A)*identity(2))',
      ['x*y - 2', 'x^2 + y^2 - x - y + 4'],
    ],
    [
      'products of vectors',
      'variables v[1..3]\ncross(v, [0, 0, 1]) = 0\ndot(v, v) = 1',
      ['v_2', '-v_1', 'v_1^2 + v_2^2 + v_3^2 - 1'],
    ],
    ['derivatives', 'variables x, y\nlet f = x^3*y + y^2\ndiff(f, x); diff(f, y)', ['3*x^2*y', 'x^3 + 2*y']],
    ['an array of equations', ['x^2 = 2', 'x*y = 1'], ['x^2 - 2', 'x*y - 1']],
    ['words that are unknowns', 'sum(x + 1) = 2; sum = x', ['sum*x + sum - 2', 'sum - x']],
    ['declared words', 'variables pi, sin\nsin(pi + 1) = 2; pi = 3', ['pi*sin + sin - 2', 'pi - 3']],
  ])('%s', (_, problem, equations) => expect(read(problem)).toEqual(equations));
});

test('the minors of a matrix span the space of a Grassmannian', async () => {
  const { method, paths, solutions } = await solve(
    'variables X[1..2, 1..3]\nspace V = minors(X)\nfor k in 1..6: V[random]',
  );
  expect([method, paths.tracked, solutions.length]).toEqual(['khovanskii', 5, 5]);
});

test('a product of matrices stays factored, also beside constants that are zero', () => {
  const factors = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'].map((name) => `link(${name})`).join(' * ');
  const { equations } = systemOf(
    `let link(t) = [[t, 1], [1 + cos(90°), t + 1]]\n${factors} = 0\na = b; b = c; c = d; d = e`,
  );
  const nodes = new Set([equations[0].expression]);
  for (const node of nodes) for (const part of node.operands ?? []) nodes.add(part);
  expect(equations[0].polynomial.size).toBeGreaterThan(100);
  expect([...nodes].filter(({ kind }) => kind === 'product').length).toBeLessThan(80);
});

test('a default holds until a value is given', async () => {
  const problem = 'parameters a = 1.5, b = pi\nx = 2*a';
  expect(outline(problem).defaults).toMatchObject({ a: { re: 1.5 }, b: { re: Math.PI } });
  expect((await solve(problem)).solutions[0].point[0].re).toBe(3);
  expect((await solve(problem, { parameters: { a: 'sqrt(4)' } })).solutions[0].point[0].re).toBe(4);
});

test.each([
  ['Symbolics.jl', '@variables x y\neqs = [x^2 ~ 4, y ~ x]\nsymbolic_solve(eqs, [x, y])', 2],
  ['Oscar', 'R, (x, y) = polynomial_ring(QQ, ["x", "y"])\nJ = ideal(R, [x^2 - 4, y - x])', 2],
  ["Oscar's short form", 'R, (x, y) = QQ["x", "y"]\nJ = ideal([x^2 - 4, y - x])', 2],
  [
    'HomotopyContinuation.jl',
    '@var x y a\nF = System([x^2 - a, y - x], variables = [x, y], parameters = [a])\nsolve(F; target_parameters = [4])',
    2,
  ],
  [
    'SymPy at its prompt',
    '>>> x, y = symbols("x y", positive=True)\n>>> f = x**3/3 - 4*x\n>>> solve([f.diff(x), diff(y**2/2, y) - x], [x, y])',
    1,
  ],
  [
    'assignments to several names',
    'x, y = symbols("x y")\na, b = 4.0, 1\nsolve([x**2 - a, y - b*x], [x, y])',
    2,
  ],
  [
    "SymPy's matrices",
    'x, y = symbols("x y")\nM = Matrix([[x, 1], [4, y]])\nsolve([M.det(), M.trace() - 2*x], [x, y])',
    2,
  ],
  ['the domain of the reals', 'Solve[{x^4 == 16, y == x}, {x, y}, Reals]', 2],
  ['real symbols', "x, y = symbols('x y', real=True)\nsolve([x**4 - 16, y - x], [x, y])", 2],
  [
    'Mathematica',
    'f = x^2 - Sqrt[16] Sin[Pi/2]; g = D[y^2/2, y] - x;\nNSolve[{f == 0, g == 0}, Variables[{f, g}], 30]',
    2,
  ],
  [
    'Bertini without semicolons',
    'CONFIG\nTrackType: 0\nEND;\nINPUT\nvariable_group x, y;\nfunction f, g;\nf = x^2 - 4;\ng = y - x;\nEND;',
    2,
  ],
])('text from %s is solved', async (_, text, count) => {
  const { solutions } = await solve(text);
  expect(solutions.length).toBe(count);
  expect(solutions.at(-1).point.map(({ re }) => re)).toEqual([2, 2]);
});

test.each([
  ['let f(a) = f(a) + 1\nf(x)', 1, 12, /calls itself/],
  ['for k in 1..10^9: x = k', 1, 5, /--max-expansion/],
  ['variables x[1..3]\nfor k in 1..4: x[k] = k', 2, 18, /index is 4/],
  ['let f(a) = 1/(a - 2)\nfor k in 1..2: x = f(k)', 1, 13, /division by zero/],
  ['x = 1/(sqrt(2)^2 - 2)', 1, 6, /division by zero/],
  ['x^2 + y^2 = 1\nsin(x) = y', 2, 1, /both inside a sine .* \(line 1\)/],
  ['sin(a/2) = 0.3', 1, 1, /whole multiples/],
  ['exp(x) = 2', 1, 1, /exp of the unknown 'x'/],
  ['x = exp(10^6)', 1, 5, /too large/],
  ['x = log(0)', 1, 5, /logarithm of zero/],
  ['x^2 = 4; y > 0', 1, 10, /'y' occurs in no equation/],
  ['sin(a) + sin(b) = 1', 1, 1, /only 1 equation in 2 unknowns \(a, b\)/],
  ['projective x, y\nx^2 = y^2; x > 0', 2, expect.any(Number), /homogeneous coordinates can have no/],
])('%j is refused at its place', async (text, line, column, cause) => {
  const error = await solve(text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ line, column, message: expect.stringMatching(cause) });
});

test('functions that double the work at each level are refused at the limit', () => {
  const levels = Array.from({ length: 60 }, (_, k) => `let f${k + 1}(a) = f${k}(a + 1) * f${k}(a - 1)`);
  expect(() =>
    outline(`let f0(a) = a\n${levels.join('\n')}\nf60(x)`, { limits: { expansion: 10_000 } }),
  ).toThrow(/--max-expansion/);
});

test('a long polynomial counts against the limit by its terms, not by its degree', () => {
  const text = Array.from({ length: 2_001 }, (_, k) => `${k + 1}*x^${k}`).join(' + ');
  expect(expand(text, { limits: { expansion: 10_000 } })[0].length).toBe(2_001);
});
