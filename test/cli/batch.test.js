import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, khovanskii } from '../support/command.js';

const FILES = { 'p.khov': 'parameters a, b\nx^2 = a*b', 't.csv': 'a,b\n1,4\n=1+1,2\n9,1\n0,5\n2,8\n' };
const rowsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('a bad row gets an error line, the rest go on, and the exit is 2', () => {
  const { status, stdout, stderr } = khovanskii(['batch', 'p.khov', 't.csv'], { cwd: folderWith(FILES) });
  expect(
    rowsOf(stdout).map(({ row, error, solutions }) => [row, error ?? solutions.at(-1).point[0][0]]),
  ).toEqual([
    [1, 2],
    [2, "t.csv:3: in column 'a', '=1+1' is not a number"],
    [3, 3],
    [4, 0],
    [5, 4],
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/1 of 5 rows could not be solved/)]);
});

test('a prepared family, --set and standard input go together', () => {
  const cwd = folderWith(FILES);
  expect(khovanskii(['prepare', 'p.khov', '-o', 'f.json'], { cwd }).status).toBe(0);
  const { status, stdout } = khovanskii(['batch', 'f.json', '-', '--set', 'b=2', '--format', 'csv'], {
    cwd,
    input: 'a\n2\n',
  });
  expect([status, stdout.split('\n').map((line) => line.split(',').slice(0, 5).join())]).toEqual([
    0,
    ['row,a,b,re(x),im(x)', '1,2,2,-2,0', '1,2,2,2,0', ''],
  ]);
});

test.each(['out.jsonl', 'out.csv'])('--resume finishes %s wherever it was cut', (name) => {
  const cwd = folderWith(FILES);
  const run = (...flags) => khovanskii(['batch', 'p.khov', 't.csv', '-o', name, ...flags], { cwd });
  run();
  const whole = readFileSync(join(cwd, name), 'utf8');
  const lineEnds = [...whole.matchAll(/\n/g)].map(({ index }) => index + 1);
  for (const cut of [0, 9, lineEnds[1], lineEnds[2] + 5, lineEnds.at(-2), whole.length - 1, whole.length]) {
    writeFileSync(join(cwd, name), whole.slice(0, cut));
    expect([run('--resume').status, readFileSync(join(cwd, name), 'utf8')]).toEqual([2, whole]);
  }
});

test('--resume finishes an array wherever it was cut, and refuses another', () => {
  const cwd = folderWith(FILES);
  const run = (...flags) => khovanskii(['batch', 'p.khov', 't.csv', '-o', 'out.npy', ...flags], { cwd });
  run();
  const whole = readFileSync(join(cwd, 'out.npy'));
  for (const cut of [9, whole.length - 300, whole.length - 1]) {
    writeFileSync(join(cwd, 'out.npy'), whole.subarray(0, cut));
    const { stderr } = run('--resume');
    expect([stderr, readFileSync(join(cwd, 'out.npy'))]).toEqual([
      expect.stringMatching(/1 of 5 rows could not/),
      whole,
    ]);
  }
  expect(run('--resume', '--real').stderr).toMatch(/cannot resume out.npy/);
});

test.each([
  [['--format', 'npy'], /needs an ordinary file/],
  [['-o', 'out.npy', '--digits', '30'], /holds 16 digits/],
])('an array cannot go with %j', (flags, message) => {
  const { status, stderr } = khovanskii(['batch', 'p.khov', 't.csv', ...flags], { cwd: folderWith(FILES) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each([
  ['another table', { 't.csv': FILES['t.csv'].replace('9,1', '9,2') }, []],
  ['a shorter table', { 't.csv': 'a,b\n1,4\n' }, []],
  ['another problem', { 'p.khov': 'parameters a, b\nx^2 = a + b' }, []],
  ['other options', {}, ['--real']],
  ['something else altogether', { out: 'my notes' }, []],
])('--resume refuses a file from %s, and leaves it alone', (_, changes, flags) => {
  const cwd = folderWith(FILES);
  khovanskii(['batch', 'p.khov', 't.csv', '-o', 'out'], { cwd });
  for (const [name, text] of Object.entries(changes)) writeFileSync(join(cwd, name), text);
  const before = readFileSync(join(cwd, 'out'), 'utf8');
  const { status, stderr } = khovanskii(['batch', 'p.khov', 't.csv', '-o', 'out', '--resume', ...flags], {
    cwd,
  });
  expect([status, stderr, readFileSync(join(cwd, 'out'), 'utf8')]).toEqual([
    2,
    expect.stringMatching(/cannot resume out/),
    before,
  ]);
});

test.each([
  ['p3p', 8],
  ['five-point', 10],
  ['stewart-gough', 40],
  ['duffing-sweep', 3],
])('every row of the %s example has %i solutions', (name, count) => {
  const { status, stdout } = khovanskii(['batch', `examples/${name}.khov`, `examples/${name}.csv`]);
  expect([status, new Set(rowsOf(stdout).map(({ solutions }) => solutions.length))]).toEqual([
    0,
    new Set([count]),
  ]);
});

test('--plot draws the real solutions of a sweep', () => {
  const cwd = folderWith({ ...FILES, 't.csv': 'a\n-1\n1\n4\n' });
  expect(khovanskii(['batch', 'p.khov', 't.csv', '--set', 'b=1', '--plot', 's.svg'], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, 's.svg'), 'utf8').match(/h0/g).length).toBe(4);
});
