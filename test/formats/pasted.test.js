import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analyze, batch, decodeText, InputError, outline, solve } from '../../dist/src/index.js';
import { DEFAULT_LIMITS } from '../../dist/src/limits.js';
import { readProblem } from '../../dist/src/read/read.js';
import { example, realPoints, warningCodes } from '../support/problems.js';
import { bertini, ELLIPSE, read, SPELLINGS } from '../support/reading.js';

describe.each(Object.entries(SPELLINGS))('%s', (_, text) => {
  test('is the clean problem, without a doubt', async () => {
    expect(read(text, ['x', 'y'])).toEqual(ELLIPSE);
    expect(warningCodes(await analyze(text))).not.toContain('ambiguous');
  });

  test('survives Notepad', () => {
    const saved = Buffer.from(`\ufeff${text.replace(/\r?\n/g, '\r\n')}`, 'utf16le');
    expect(read(decodeText(saved), ['x', 'y'])).toEqual(ELLIPSE);
  });
});

test('a Windows code page has its own dash, dot and square', () => {
  const bytes = Buffer.from('x\xb2 + 4y\xb2 \x96 25\r\nx\xb7y \x96 6', 'latin1');
  expect(read(decodeText(bytes))).toEqual(ELLIPSE);
});

test('no example raises a doubt', () => {
  const names = readdirSync('examples').flatMap((file) => /.*(?=\.khov$)/.exec(file) ?? []);
  expect(names).toContain('groebner-2-5');
  expect(names.filter((name) => readProblem(example(name), name, DEFAULT_LIMITS).doubts.length > 0)).toEqual(
    [],
  );
});

test('an index is spelt one way in results', () => {
  expect(outline('x[1] + x₂ + y[1, 2] + θ').variables).toEqual(['x_1', 'x_2', 'y_1_2', 'θ']);
});

test('ZZ over a number is a finite field only where nothing more is done with it', () => {
  expect(outline('ZZ/2 + y = 1; ZZ/y = 4').variables).toEqual(['ZZ', 'y']);
  expect(() => outline('kk = ZZ/101\nR = kk[x]\nideal(x)')).toThrow(/finite fields/);
});

const GROUP = 'variable_group x; function f;';
test.each([
  ['0,25*x^2 = 1', /^test:1:2: is '0,25' a decimal comma/],
  ['[2,5*x+y-1,x-y]', /^test:1:3: .*decimal comma/],
  ['x,y\n0\n2,5*x+y-1,\nx-y', /^test:3:2: .*decimal comma/],
  ['x = 1, 5', /^test:1:6: .*decimal/],
  ['x^2 - 1,000', /between thousands/],
  ['x^2 + y^2 = 25\nxy = 6', /^test:2:1: .*'xy' is one name or a product; write 'x\*y'/],
  ['x² + y² = 25\nxy = 12\nx + y = 7', /^test:2:1: .*'xy' is one name or a product/],
  ['x^2\n+ y = 1\nx = y', /^test:2:1: .*whether it continues/],
  ['x^2 + 4y^2\n- 25\nx y = 6', /^test:2:1: .*whether it continues/],
  ['x^2 + y\n= 1\nx = y', /^test:2:1: .*must be indented to continue/],
  ['x^2 - y\n  -x*y + 6', /^test:2:3: this line continues the one above/],
  ['[x^2 - y\n x*y - 6]', /^test:2:2: .*is a comma or semicolon missing/],
  ['1/2x = 1', /above or below the line/],
  ['x^2 + y = 1   (1)\nx = y', /its label/],
  ['f = x^2 - y\ng = x - 1', /if it only names the polynomial, remove 'f ='/],
  ['Ellipse\nx = 1', /^test:1:1: 'Ellipse' looks like a word/],
  ['x_1 + y = 1; x1 = y', /spelt differently/],
  ['        2\nideal (x  - 1)', /exponents, on a line of their own/],
  ['x + y = 1; sin x = y', /^test:1:12: 'x' is both inside a sine/],
  ['x + y = 1; Cos[x] == y', /^test:1:12: 'x' is both inside a sine/],
  ['sinh(x) = 2', /'sinh' is used as a function/],
  ['x^2 = 1; x != 1', /^test:1:12: /],
  ['x = 6 mod 7', /characteristic must be 0/],
  ['x, y\n65521\nx - 1,\ny', /^test:2:1: finite fields .*characteristic must be 0/],
  ['R = ZZ/101[x]\nideal(x)', /^test:1:5: finite fields/],
  ['Solve[x^2 == 2, x, Integers]', /'Integers' could change the question/],
  ["x = symbols('x', integer=True)\nsolve([x**2 - 1], x)", /the assumption 'integer' cannot be made/],
  ['%PDF-1.7', /a document, not plain text/],
  ['2 3\nx - 1;\ny;', /promises 3 unknowns, but the polynomials have 2/],
  [bertini(`${GROUP} f = x;`, 'TrackType: 1;'), /^test:2:1: TrackType: 1 asks another question/],
  [bertini(`${GROUP} f = x;`, 'USERHOMOTOPY: 2;'), /^test:2:1: USERHOMOTOPY: 2 asks another question/],
  [bertini(`${GROUP} pathvariable t; f = x - t;`), /a homotopy of your own/],
  [bertini(GROUP), /'f' is declared but never defined/],
  [bertini(`${GROUP} s(t) = t^2; f = s(x);`), /a subfunction with arguments/],
  [
    bertini('variable_group l; hom_variable_group x, y; function f, g; f = x - l*y; g = x - l;'),
    /not homogeneous in the group 'x, y'/,
  ],
])('%j is refused with its cause', (text, message) => {
  expect(() => read(text)).toThrow(InputError);
  expect(() => read(text)).toThrow(message);
});

describe('a plain file keeps its meaning', () => {
  test.each([
    ['and = x + 1\nx = 2', ['and', 'x'], [[3, 2]]],
    ['cos^-1 = 2', ['cos'], [[0.5]]],
    ['µ = 1; xₐ = 2', ['µ', 'xₐ'], [[1, 2]]],
    ['space Vector = 1, x\nVector[-2, 1]', ['x'], [[2]]],
    ['space CC = 1, x--1\nCC[-2, 1]', ['x'], [[1]]],
    ['space option = 1, x\noption[-2, 1]', ['x'], [[2]]],
    ['variables x, y, xy\nx = 1; y = 2; xy = 3', ['x', 'y', 'xy'], [[1, 2, 3]]],
    ['# none\n2\nx - 1', ['x'], []],
  ])('%j', async (text, variables, points) => {
    const result = await solve(text);
    expect([result.variables, realPoints(result), result.warnings]).toEqual([variables, points, []]);
  });

  test.each([
    ['x = 1; y = 2; xy = 3', [1, 2, 3], /^problem:1:15: .*one name or a product/],
    ['x + 2xy = 7; x - xy = 1', undefined, /one name or a product/],
    ['pi = 3', [3], /'pi' is read as an unknown/],
    ['x -- 1', [-1], /two signs, a dash or a comment/],
    ['x - 1\n- x + y\ny - 1', [1, 1], /^problem:2:1: .*whether it continues/],
    ['1\nx - 1;\nx - 2;', [1], /the one that follows them is left out/],
    ['space V = 1, 0,5*x\nV[-5, 0, 1]', [1], /decimal comma/],
  ])('%j, with a warning', async (text, point = [3, 2], message) => {
    const result = await solve(text);
    expect(realPoints(result)).toEqual([point]);
    expect(result.warnings).toEqual([{ code: 'ambiguous', message: expect.stringMatching(message) }]);
    expect(warningCodes(await analyze(text))).toContain('ambiguous');
  });

  test('unless that meaning has no solutions', async () => {
    await expect(solve('x^2 + 4*y^2\n- 25\nx*y - 6')).rejects.toThrow(/^problem:2:1: .*whether it continues/);
  });
});

describe("Bertini's homogeneous groups", () => {
  const expectPoints = (result, points) =>
    expect(realPoints(result)).toEqual(
      points.map((point) => point.map((value) => expect.closeTo(value, 13))),
    );
  const EIGEN = 'variable_group l; hom_variable_group x, y; function f, g; f = a*x + y - l*x; g = 5*y - l*y;';

  test('one is a projective space', async () => {
    const result = await solve(bertini('hom_variable_group x, y; function f; f = x*(2*x - y);'));
    expectPoints(result, [
      [0, 1],
      [1, 2],
    ]);
  });

  test('several are a product, each scaled by itself', async () => {
    const text =
      'hom_variable_group a, b; hom_variable_group c, d; function f, g; f = a*c; g = (a - b)*(3*c - d);';
    expectPoints(await solve(bertini(text)), [
      [0, 1, 1, 3],
      [1, 1, 0, 1],
    ]);
  });

  test('beside an affine group they give eigenvectors, in a batch too', async () => {
    const pairs = [
      [2, 1, 0],
      [5, 1, 3],
    ];
    expectPoints(await solve(bertini(`constant a; a = 2; ${EIGEN}`)), pairs);
    const rows = [];
    for await (const row of batch(bertini(`parameter a; ${EIGEN}`), [{ a: 2 }], { device: 'cpu' }))
      rows.push(row);
    expectPoints(rows[0], pairs);
  });
});
