import { afterEach, describe, expect, test, vi } from 'vitest';
import { CarefulRows } from '../../dist/src/family/careful-rows.js';
import { batch, InputError } from '../../dist/src/index.js';
import { flawsOf, photographs } from '../support/photographs.js';
import { DEVICES, example, realPoints, warningCodes } from '../support/problems.js';

async function all(...given) {
  const results = [];
  for await (const result of batch(...given)) results.push(result);
  return results;
}

afterEach(() => vi.restoreAllMocks());

describe.each(DEVICES)('on the %s', (device) => {
  test.each([
    ['near', 2000, [3, 10]],
    ['far', 200, [100, 30_000]],
  ])('photographs from %s have all their poses, and the true one is real', async (_, count, distances) => {
    const views = [...photographs(count, distances)];
    const afresh = vi.spyOn(CarefulRows.prototype, 'afresh');
    const results = await all(
      example('p3p'),
      views.map(({ row }) => row),
      { device },
    );
    expect(results.flatMap((result, k) => flawsOf(result, views[k]))).toEqual([]);
    expect(afresh.mock.calls.length).toBe(0);
    // A distant pose lies in a narrow valley, which double-double can follow.
    expect(results.filter(({ paths }) => paths.finishedIn.mp > 0).length).toBeLessThan(count / 10);
  });

  test('rows of any size', async () => {
    const rows = ['', 'e-70', 'e-200', 'e120'].map((power) => [`5${power}`, `2${power}`]);
    const results = await all('parameters p, q; x^2 + y^2 = p; x*y = q', rows, { device, refine: 'host' });
    expect(results.map((result) => realPoints(result).at(-1))).toEqual(
      [1, 1e-35, 1e-100, 1e60].map((size) => [2 * size, size]),
    );
    expect(results.map((result) => realPoints(result).length)).toEqual([4, 4, 4, 4]);
  });

  test('a row with a tiny imaginary part has no real root', async () => {
    const results = await all('parameters a; x^2 = a', [['4 + 1e-40*i'], ['4']], { device });
    expect(results.map((result) => realPoints(result).length)).toEqual([0, 2]);
  });
});

test('a row with a failed path keeps its other roots, even if it cannot be solved afresh', async () => {
  const problem = 'parameters a; (x - 5)*(x^2 - 2*x + 1 - a)';
  const rows = [['1e-200'], ['4']];
  for (const refuses of [false, true]) {
    if (refuses)
      vi.spyOn(CarefulRows.prototype, 'afresh').mockRejectedValue(new InputError('too many paths'));
    const [short, whole] = await all(problem, rows, { limits: { digits: 50 } });
    expect([realPoints(short), short.paths.failed, warningCodes(short)]).toEqual([
      [[5]],
      2,
      ['paths-failed'],
    ]);
    expect(realPoints(whole)).toEqual([[-1], [3], [5]]);
  }
});

test("the family's warnings are told from a row's own", async () => {
  const [{ warnings }] = await all('parameters a; x*(y - 1) = a; x*(x - 2) = 3*a; x*(x + y - 3) = 4*a', [
    [0],
  ]);
  expect(warnings.map(({ code, scope }) => [code, scope])).toEqual([
    ['overdetermined-family', 'family'],
    ['positive-dimensional', undefined],
  ]);
});

test('rows get digits, and the mark of a sensitive root', async () => {
  const [{ solutions }] = await all('parameters a; 3*x = a', [[1]], { digits: 20 });
  expect(solutions[0].digits).toEqual([['0.33333333333333333333', '0']]);
  const rows = await all('parameters a; x + y/7 = 1; x + a*y = 2', [['0.142857'], ['0.242857']]);
  expect(rows.map((row) => [row.solutions[0].sensitive, warningCodes(row)])).toEqual([
    [true, ['sensitive']],
    [undefined, []],
  ]);
});
