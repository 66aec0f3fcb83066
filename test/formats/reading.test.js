import { describe, expect, test } from 'vitest';
import { InputError } from '../../dist/src/index.js';
import { decodeText } from '../../dist/src/read/encoding.js';
import { systemOf } from '../support/problems.js';
import { read } from '../support/reading.js';

describe('statements', () => {
  test.each([
    ['semicolons and comments', 'x^2 = y; # first\ny - 1 # second'],
    ['a trailing operator', 'x^2 -\ny\ny = 1'],
    ['an open bracket', '(x^2\n- y)\ny = 1'],
    ['deeper indentation', 'x**2\n  - y\ny = 1'],
    ['definitions', 'variables x, y\nlet q = x*x\nq = y\ny = 1'],
    ['members of a space', 'space V = 1, x^2, y\nV[0, 1, -1]\nV[-1, 0, 1] = 0'],
    ['a PHCpack file with notes', ' 2\n x^2 - y;\n y\n - 1;\n\nTITLE : 100% notes (not read'],
    ['a PHCpack file with two counts', '2 2\r\nx**2 - y; y - 1.0E+00;'],
    [
      'a definition in code',
      {
        variables: ['x', 'y'],
        equations: [
          [
            { coefficient: 1, exponents: [2, 0] },
            { coefficient: -1n, exponents: [0, 1] },
          ],
          'y = 1',
        ],
      },
    ],
  ])('%s', (_, problem) => {
    expect(read(problem)).toEqual(['x^2 - y', 'y - 1']);
  });
});

test.each([
  ['0.1*x + 0.2*x = 0.3', '3/10*x - 3/10'],
  ['-x^2 + 2^-1', '-x^2 + 1/2'],
  ['2^3^2*x', '512*x'],
  ['x/2/3 = (1 + i)*I', '1/6*x + (1 - i)'],
  ['variables i\ni^2 + 1', 'i^2 + 1'],
  ['x + 1/x = 3', 'x^2 - 3*x + 1'],
  ['constructor + __proto__^0 - 2; __proto__', 'constructor - 1'],
])('%j means %s', (text, polynomial) => {
  expect(read(text)[0]).toBe(polynomial);
});

test.each([
  ['x = 1\ny*(x + 2 = 3', /^test:2:3: this '\(' is never closed/],
  ['x + * 2', /^test:1:5: expected a number/],
  ['x = 1 $', /^test:1:7: unexpected character '\$'/],
  ['variables x\nx + y', /^test:2:5: 'y' is not declared/],
  ['space V = 1, x\nV[1, 2, 3]', /^test:2:1: 'V' has 2 elements, but this member has 3/],
  ['x/(x - x)', /^test:1:2: division by zero/],
  ['x^sqrt(2)', /^test:1:1: .*exponent is not a fixed fraction/],
  ['arctan(x)', /^test:1:1: 'arctan' is used as a function/],
  ['x = 1,5', /decimal comma/],
  ['parameters a\nx = a', /^test:1:12: .*--set a=VALUE/],
  ['x + y + z; x - y', /2 equations in 3 unknowns/],
  ['x + y\ny - y', /^test:2:1: this equation cancels to zero/],
  ['3\nx + y;\nx - y;', /promises 3 polynomials/],
  ['# nothing', /no equations/],
  [{ equations: ['x; y'] }, /^equations\[0\]:1:2:/],
])('%j is refused with its cause', (problem, message) => {
  expect(() => systemOf(problem)).toThrow(InputError);
  expect(() => systemOf(problem)).toThrow(message);
});

test('an error shows its line with a caret', () => {
  expect(() => systemOf('x = 1\ny + )')).toThrow(
    expect.objectContaining({ line: 2, column: 5, excerpt: 'y + )\n    ^' }),
  );
});

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeffé = 1')],
  ['UTF-16', Buffer.from('\ufeffé = 1', 'utf16le')],
  ['big-endian UTF-16', Buffer.from('\ufeffé = 1', 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('é = 1', 'latin1')],
])('%s is decoded', (_, bytes) => {
  expect(decodeText(bytes)).toBe('é = 1');
});
