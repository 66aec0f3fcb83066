import { expect, test } from 'vitest';
import { formatSolutions, solve } from '../../dist/src/index.js';
import { khovanskii } from '../support/command.js';

/** The square root of a whole number below 100, by Heron's rule in integers. */
function rootOf(n, digits) {
  const scaled = BigInt(n) * 100n ** BigInt(digits + 5);
  let root = 10n ** BigInt(digits + 6);
  for (let next = (root + scaled / root) / 2n; next < root; next = (root + scaled / root) / 2n) root = next;
  const figures = String((root + 500_000n) / 1_000_000n);
  return `${figures[0]}.${figures.slice(1)}`.replace(/0+$/, '');
}

const digitsOf = async (problem, options) =>
  (await solve(problem, options)).solutions.map(({ digits }) => digits);
const tableOf = (input, ...words) =>
  khovanskii(['solve', '-', ...words], { input })
    .stdout.split('\n')
    .slice(4, -1);

test.each([17, 100, 10_000])('%i digits are right', async (digits) => {
  const [two, three] = [rootOf(2, digits), rootOf(3, digits)];
  expect((await digitsOf('x^2 = 2; y^2 = -3', { digits })).at(-1)).toEqual([
    [two, '0'],
    ['0', three],
  ]);
});

test('so are those of a multiple root', async () => {
  expect(await digitsOf('x^6 - 6*x^4 + 12*x^2 - 8', { digits: 1500 })).toEqual(
    ['-', ''].map((sign) => [[sign + rootOf(2, 1500), '0']]),
  );
});

test('a part that is far smaller than its coordinate has all its digits too', async () => {
  expect((await digitsOf('(x - 1)^2 + 2e-60', { digits: 30 }))[1]).toEqual([['1', `${rootOf(2, 30)}e-30`]]);
});

test('a projective point is scaled in all its digits', async () => {
  expect((await digitsOf('projective x, y; y^2 = 2*x^2', { digits: 40 }))[1]).toEqual([
    ['1', '0'],
    [rootOf(2, 40), '0'],
  ]);
});

test('JSON and CSV get the long values, and up to 16 digits there are none', async () => {
  const result = await solve('3*x = 1e25', { digits: 20 });
  const [json, csv] = ['json', 'csv'].map((format) => [...formatSolutions(result, format)].join(''));
  expect(JSON.parse(json).solutions[0].digits).toEqual([['3.3333333333333333333e+24', '0']]);
  expect(csv.split('\n')[1]).toMatch(/^3\.3333333333333333333e\+24,0,true,/);
  expect(await digitsOf('3*x = 1', { digits: 16 })).toEqual([undefined]);
});

test.each([
  [{ digits: 0 }, /from 1 to 10000/],
  [{ digits: 10_001 }, /from 1 to 10000/],
  [{ digits: 2.5 }, /whole number/],
  [{ digits: 100, limits: { digits: 50 } }, /100 digits are asked for.*--max-digits/],
])('%j is refused', async (options, message) => {
  await expect(solve('x = 1', options)).rejects.toThrow(message);
});

test('a table shows as many digits as tell its rows apart, or as are asked for', () => {
  expect(tableOf('(x - 1000000.1)*(x - 1000000.2)')).toEqual(['1  1000000.1  real', '2  1000000.2  real']);
  expect(tableOf('(x - 1)*(x - 1 - 1e-20)').map((line) => line.split(/ +/)[1])).toEqual([
    '1',
    '1.00000000000000000001',
  ]);
  expect(
    [undefined, 3, 25].map(
      (digits) => tableOf('3*x = 2', ...(digits ? ['--digits', String(digits)] : []))[0],
    ),
  ).toEqual(['1  0.666667  real', '1  0.667  real', '1  0.6666666666666666666666667  real']);
});
