import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { SeedFinder } from '../../dist/src/family/seeds.js';
import { batch, prepare, solve } from '../../dist/src/index.js';
import { CpuTracker } from '../../dist/src/tracker/cpu/cpu-tracker.js';
import { folderWith, khovanskii } from '../support/command.js';
import { example, realPoints, warningCodes } from '../support/problems.js';

afterEach(() => vi.restoreAllMocks());

async function all(...given) {
  const results = [];
  for await (const result of batch(...given)) results.push(result);
  return results;
}

const LOOPS = { method: 'monodromy' };
const P3P_ROW = { cxy: 0.6, cxz: 0.7, cyz: 0.8, a: 1.1, b: 1.3, c: 1.7 };
const CIRCLE = 'parameters r; x^2 + y^2 = r^2; 3*x = 4*y';
/** Its components have 2, 3 and 4 solutions. */
const THREE_PARTS = 'parameters a, b; (x^2 - a)*(x^3 + b*x - 2)*(x^4 + a*x - b); y = x + b';

describe('monodromy over parameters', () => {
  test.each([
    ['stewart-gough', 40],
    ['five-point', 10],
  ])('finds the solutions of %s, and shows by the trace test that they are all', async (name, count) => {
    const family = await prepare(example(name), LOOPS);
    expect([family.pointCount, family.evidence]).toEqual([count, 'trace-test']);
    expect(warningCodes(family)).not.toContain('unproved-count');
  });

  test('stops at a known count, and reports falling short of one', async () => {
    expect(await solve(example('p3p'), { ...LOOPS, parameters: P3P_ROW, rootCount: 8 })).toMatchObject({
      method: 'monodromy',
      evidence: 'root-count',
      warnings: [],
      paths: { finite: 8 },
    });
    const short = await solve(CIRCLE, { ...LOOPS, parameters: { r: 5 }, rootCount: 3 });
    expect([short.paths.failed, short.evidence]).toEqual([1, 'none']);
  });

  test('reaches every component, or else says how many solutions it lacks', async () => {
    expect(await prepare(THREE_PARTS, LOOPS)).toMatchObject({
      pointCount: 9,
      failed: 0,
      evidence: 'trace-test',
    });
    const { next } = SeedFinder.prototype;
    let seed;
    vi.spyOn(SeedFinder.prototype, 'next').mockImplementation(function () {
      seed ??= next.call(this);
      return seed;
    });
    const family = await prepare('parameters a; y^2 = 100; x^2 = a*y', LOOPS);
    expect(family).toMatchObject({ pointCount: 2, failed: 2, evidence: 'none' });
  });

  test('takes a root count for that of one component, where all together have more', async () => {
    const family = await prepare(THREE_PARTS, { ...LOOPS, rootCount: 3 });
    expect(family).toMatchObject({ pointCount: 3, evidence: 'root-count', isComponent: true });
    expect(warningCodes(family)).toEqual(['one-component']);
    expect(await prepare(THREE_PARTS, { ...LOOPS, rootCount: 9 })).toMatchObject({
      pointCount: 9,
      warnings: [],
    });
    for (const rootCount of [1, 5])
      await expect(prepare(THREE_PARTS, { ...LOOPS, rootCount })).rejects.toThrow(/but there are at least/);
  });

  test('is taken before a family is refused as too large', async () => {
    const options = { limits: { paths: 50 } };
    const parameters = Object.fromEntries(range(6).map((leg) => [`L${leg + 1}`, 7 + leg / 2]));
    const result = await solve(example('stewart-gough'), { ...options, parameters });
    expect([result.method, result.solutions.length]).toEqual(['monodromy', 40]);
    expect((await prepare(example('stewart-gough'), options)).pointCount).toBe(40);
  });
});

describe('a start', () => {
  test.each([
    [2, { x: 1.732, y: 4.732, a: 3, b: 3 }],
    [3, { x: 1, y: 2, a: 7, b: 1 }],
    [4, { x: 1000, y: '1000 + 10^12 + 5000', a: 5, b: '10^12 + 5000' }],
  ])('picks the component with %i solutions', async (count, start) => {
    expect(await prepare(THREE_PARTS, { start })).toMatchObject({
      pointCount: count,
      evidence: 'trace-test',
      warnings: [],
    });
  });

  test('keeps a row with a multiple root to that component', async () => {
    const [row] = await all(THREE_PARTS, [{ a: 0, b: 3 }], { start: { x: 2, y: 5, a: 4, b: 3 } });
    expect([realPoints(row), row.paths.failed]).toEqual([[[0, 3]], 0]);
  });

  test.each([
    [{ start: { x: 1, a: 1, b: 1 } }, /no value for 'y'/],
    [{ start: { x: 9, y: 9, a: 1, b: 1 } }, /not near a regular solution/],
    [{ start: { x: 'one', y: 2, a: 7, b: 1 } }, /the value of x/],
    [{ start: { x: 1, y: 2, a: 7, b: 1 }, method: 'polyhedral' }, /not polyhedral/],
  ])('that is unfit is refused with its cause', async (options, message) => {
    await expect(prepare(THREE_PARTS, options)).rejects.toThrow(message);
  });

  test('is a table of one row for the command', () => {
    const cwd = folderWith({
      'f.khov': THREE_PARTS,
      'start.csv': 'b;a;x;y\r\n1;7;1,0;2\r\n',
      'two.csv': 'a,b,x,y\n7,1,1,2\n7,1,1,2\n',
      'short.csv': 'a,b,x\n7,1,1\n',
      'rows.csv': 'a,b\n2,5\n',
    });
    const run = (...words) => khovanskii(words, { cwd });
    run('prepare', 'f.khov', '--start', 'start.csv', '-o', 'f.json');
    expect(JSON.parse(readFileSync(join(cwd, 'f.json'))).pointCount).toBe(3);
    expect(
      JSON.parse(run('batch', 'f.khov', 'rows.csv', '--start', 'start.csv').stdout).solutions,
    ).toHaveLength(3);
    expect(run('solve', 'f.khov', '--set', 'a=2', '--set', 'b=5', '--start', 'start.csv').stdout).toMatch(
      /^3 solutions.*\n.*trace test/,
    );
    expect(run('prepare', 'f.khov', '--start', 'two.csv').stderr).toContain('two.csv has 2 rows');
    expect(run('prepare', 'f.khov', '--start', 'short.csv').stderr).toContain("no column 'y'; a start needs");
    expect(run('solve', 'f.json', '--set', 'a=2', '--set', 'b=5', '--start', 'start.csv').stderr).toContain(
      'already prepared',
    );
  });
});

test('followed rows are complete when they have as many certified solutions as their family can', async () => {
  const rows = await all(example('p3p'), [P3P_ROW, { ...P3P_ROW, a: 0 }], { certify: true });
  expect(rows.map(({ complete }) => complete)).toEqual([
    true,
    rows[1].solutions.filter(({ certified }) => certified).length === 8,
  ]);
  const quadratics = await all(
    'parameters a, b; a*x^2 + x = b',
    [
      [1, 2],
      [0, 2],
      [1, -0.25],
    ],
    { certify: true },
  );
  expect(quadratics.map(({ complete }) => complete)).toEqual([true, false, false]);
  const [plain] = await all(example('p3p'), [P3P_ROW]);
  const [partial] = await all(THREE_PARTS, [{ a: 2, b: 5 }], {
    certify: true,
    start: { x: 1, y: 2, a: 7, b: 1 },
  });
  expect([plain.complete, partial.complete]).toEqual([false, false]);
});

test('a root is found by other paths if its own keeps ending elsewhere', async () => {
  const family = await prepare(CIRCLE);
  const { finish, finishIfRegular } = CpuTracker.prototype;
  // Only the row's own paths go astray: the first tracker that meets the row is theirs.
  let cursed;
  const isAstray = (tracker, { outcome }) => {
    const isTheRoot =
      Math.abs(outcome.point?.[0] / outcome.point?.[2] - 4 / 3) < 1e-9 &&
      outcome.point[1] === 0 &&
      outcome.point[0] > 0;
    cursed ??= isTheRoot ? tracker : undefined;
    return isTheRoot && tracker === cursed;
  };
  for (const [name, original] of Object.entries({ finish, finishIfRegular }))
    vi.spyOn(CpuTracker.prototype, name).mockImplementation(function (...given) {
      const end = original.apply(this, given);
      return isAstray(this, end) ? { outcome: { kind: 'diverged' }, rung: 'f64', resolution: 1e9 } : end;
    });
  const result = await solve(family, { parameters: { r: 5 }, device: 'cpu' });
  expect(cursed).toBeDefined();
  expect(result.paths).toMatchObject({ tracked: 2, finite: 2, finishedIn: { mp: 0 } });
});

test('photographs of three points in three views give all 312 poses, with the true one', async () => {
  const [names, ...lines] = readFileSync('examples/trifocal.csv', 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const rows = lines.slice(0, 4).map((cells) => Object.fromEntries(names.map((name, k) => [name, cells[k]])));
  const results = await all(example('trifocal'), rows, { device: 'cpu', rootCount: 312 });
  for (const [k, result] of results.entries()) {
    const truth = result.variables.slice(0, 6).map((name) => Number(rows[k][`true_${name}`]));
    expect([result.solutions.length, result.warnings]).toEqual([312, []]);
    expect(
      realPoints(result).filter((point) =>
        truth.every((value, axis) => Math.abs(point[axis] - value) < 1e-8),
      ),
    ).toHaveLength(1);
  }
});
