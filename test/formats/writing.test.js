import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatSolutions, solve } from '../../dist/src/index.js';
import { formatProblem } from '../../dist/src/write/problems.js';
import { systemOf } from '../support/problems.js';
import { read } from '../support/reading.js';

const written = (text, program) => formatProblem(systemOf(text), program);

test.each(['phcpack', 'bertini'])('a system written for %s reads back exactly, in its order', (program) => {
  const part = fc.integer({ min: -1000, max: 1000 });
  const term = fc
    .tuple(part, part, fc.integer({ min: 1, max: 99 }), fc.nat(3), fc.nat(3))
    .map(([re, im, below, a, b]) => ` + (${re} + ${im}*i)/${below}*x^${a}*y^${b}`);
  const tail = fc.array(term, { maxLength: 12 }).map((terms) => terms.join(''));
  fc.assert(
    fc.property(tail, tail, (first, second) => {
      const text = `variables x, y\ny^7${first}\nx^7${second}`;
      expect(read(written(text, program).text)).toEqual(read(text));
    }),
  );
});

test('names that the other program would misread are changed, and no two meet', () => {
  const text = 'variables e1, α, alpha, f1\ne1 - 1; α - 2; alpha - 3; f1 - 4';
  expect(written(text, 'phcpack')).toEqual({
    text: '4\nv_e1 - 1;\nalpha_2 - 2;\nalpha - 3;\nf1 - 4;\n',
    notes: [expect.stringMatching(/e1 is called v_e1, α is called alpha_2/)],
  });
  expect(written(text, 'bertini').text).toContain('function f1_2, f2, f3, f4;\nf1_2 = e1 - 1;');
});

test('a long number is scientific for PHCpack, and exact for Bertini', () => {
  const text = 'x = 12345678901234567890123 + i/10^30';
  expect(written(text, 'phcpack').text).toBe('1\nx + (-1.2345678901234567890123E+22 - 1.0E-30*i);\n');
  expect(read(written(text, 'bertini').text)).toEqual(read(text));
});

test.each([
  ['1/x + x = 3', /may be poles/],
  ['space V = x, x^2\nV[1, 2]', /common zeros of a whole space/],
])('what the other program cannot leave out of %j is noted', (text, note) => {
  expect(written(text, 'bertini').notes).toEqual([expect.stringMatching(note)]);
});

test('solutions are written in full', async () => {
  const result = await solve('3*x = 1 - 6*i');
  const as = (format) => [...formatSolutions(result, format)].join('');
  expect(as('csv')).toMatch(/^re\(x\),im\(x\),real,.*\n0\.3333333333333333,-2,false,/);
  expect(as('bertini')).toBe('1\n\n3.3333333333333331e-01 -2.0000000000000000e+00\n\n');
  expect(as('phcpack')).toContain(' x :  3.3333333333333331E-01  -2.0000000000000000E+00\n');
});
