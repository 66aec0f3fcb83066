import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Tally } from '../../dist/src/cli/tally.js';
import { folderWith, khovanskii } from '../support/command.js';

const GOOD = { failed: 0, warnings: [] };
const failing = (failed) => ({ failed, warnings: [{ code: 'paths-failed', message: 'Some failed.' }] });

function tallyOf(family, statuses) {
  const tally = new Tally(() => family);
  for (const status of statuses) tally.add(status);
  return [tally.exitCode, ...tally.summary()];
}

test('a million rows are counted, and the first ranges named', () => {
  function* statuses() {
    for (let row = 1; row <= 1e6; row++) yield row % 4 === 0 ? GOOD : failing(1);
  }
  const ranges = Array.from({ length: 20 }, (_, k) => `${4 * k + 1}-${4 * k + 3}`).join(', ');
  expect(tallyOf(GOOD, statuses())).toEqual([
    3,
    `khovanskii: 750,000 of 1,000,000 rows had paths that failed, and may lack solutions (rows ${ranges} and 749,940 more).`,
  ]);
});

test("a general member's failures are told apart from a row's own", () => {
  expect(tallyOf({ failed: 2, warnings: [] }, [failing(2), failing(3), failing(2)])).toEqual([
    3,
    'warning, for the whole family: 2 paths of its general member failed, so every row may lack solutions.',
    'khovanskii: 1 of 3 rows had paths that failed, and may lack solutions (row 2).',
  ]);
});

test('a message that differs from row to row is given as that of one row, and cannot steer the terminal', () => {
  const warned = (...messages) => ({
    failed: 0,
    warnings: messages.map((message) => ({ code: 'c', message })),
  });
  expect(tallyOf(GOOD, [warned(undefined), GOOD, warned('One\x1b.', 'Again.'), warned('Two.')])).toEqual([
    0,
    'warning, in 3 rows (rows 1, 3-4), as in row 3: One .',
  ]);
});

test("the family's warning is said once, as the family's", () => {
  const { status, stderr } = khovanskii([
    'batch',
    'examples/five-point.khov',
    'examples/five-point.csv',
    '--device',
    'cpu',
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^warning, for the whole family: The family has spare .*\n$/),
  ]);
});

const FILES = {
  'p.khov': 'parameters a, b; x*y = a; x*(x - 1) = b',
  't.csv': 'a,b\n6,2\n?,1\n0,0\n0,0\n1,\n12,6\n0,0\n',
};

function batchInto(name) {
  const cwd = folderWith(FILES);
  const run = (...flags) =>
    khovanskii(['batch', 'p.khov', 't.csv', '--device', 'cpu', '-o', name, ...flags], { cwd });
  const { stderr } = run();
  const whole = readFileSync(join(cwd, name), 'utf8');
  const resumed = (text) => {
    writeFileSync(join(cwd, name), text);
    return run('--resume').stderr;
  };
  return { stderr, whole, resumed };
}

test.each(['out.jsonl', 'out.csv'])(
  'the summary of %s names rows, and is the same after --resume',
  (name) => {
    const { stderr, whole, resumed } = batchInto(name);
    expect(stderr.split('\n')).toEqual([
      expect.stringMatching(/^warning, in 3 rows \(rows 3-4, 7\): There is a curve/),
      "khovanskii: 2 of 7 rows could not be solved (rows 2, 5). The first: t.csv:3: in column 'a', '?' is not a number",
      '',
    ]);
    for (const share of [0.6, 1]) expect(resumed(whole.slice(0, share * whole.length))).toBe(stderr);
  },
);

test.each([
  ['out.jsonl', /"failed":0/, '"failed":1'],
  ['out.csv', /,0,,,m(?=.*\n(?:1|2),)/g, ',1,paths-failed,,m'],
])('a short row that is kept in %s is named after --resume', (name, whole, short) => {
  const earlier = batchInto(name);
  expect(earlier.resumed(earlier.whole.replace(whole, short))).toContain(
    '1 of 7 rows had paths that failed, and may lack solutions (row 1).',
  );
});
