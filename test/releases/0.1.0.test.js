// Two promises: a program written against a release keeps working, and what users stored with it opens whole.
// Version 0.1.0 (commit af127d0) wrote the results, families, link and flags in the folder. Never make them anew.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sheetIn } from '../../demo/src/state/link.ts';
import { solve } from '../../dist/src/index.js';
import { folderWith, khovanskii } from '../support/command.js';
import { realPoints } from '../support/problems.js';

const STORED = 'test/releases/0.1.0';
const stored = (name) => readFileSync(join(STORED, name), 'utf8');
const linesOf = (text) => text.trimEnd().split('\n');
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 12));
/** Of each row of rows.csv, as x and y. The second has a line of solutions besides, and the third is no number. */
const ROOTS = [
  [
    [-1, -6],
    [2, 3],
  ],
  [[1, 0]],
  [],
  ...[3, 4, 5, 6, 7].map((x) => [
    [1 - x, (x * (x + 1)) / (1 - x)],
    [x, x + 1],
  ]),
].map((points) => points.map(near));

function inCopy(...words) {
  const cwd = folderWith();
  cpSync(STORED, cwd, { recursive: true });
  const run = khovanskii([...words, '--device', 'cpu'], { cwd });
  return { ...run, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

/** The real parts of each row's solutions, or with `part` 1 the imaginary ones. */
function rootsInJson(text, part = 0) {
  return linesOf(text).map((line) =>
    (JSON.parse(line).solutions ?? []).map(({ point }) => point.map((pair) => pair[part])),
  );
}

function rootsInCsv(text) {
  const roots = [];
  for (const [row, , , x, , y] of linesOf(text)
    .slice(1)
    .map((line) => line.split(','))) {
    roots[row - 1] ??= [];
    if (x !== '') roots[row - 1].push([Number(x), Number(y)]);
  }
  return roots;
}

test('a program written against the library still works', () => {
  expect(execFileSync(process.execPath, [join(STORED, 'program.js')], { encoding: 'utf8' })).toBe(
    'All is as it was.\n',
  );
});

test.each(linesOf(stored('flags.txt')).map((line) => line.split(' ')))(
  '%s keeps its flags',
  (command, ...flags) => {
    expect(khovanskii([command, '--help']).stdout.split(/[\s,]+/)).toEqual(expect.arrayContaining(flags));
  },
);

test('the JSON of a result keeps every field and its value', () => {
  const before = JSON.parse(stored('result.json'));
  const solutions = before.solutions.map((solution) => ({ ...solution, condition: expect.any(Number) }));
  const { status, stdout } = inCopy(
    'solve',
    'family.khov',
    '--set',
    'a=6',
    '--set',
    'b=2',
    '--certify',
    '--json',
  );
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { ...before, solutions }]);
});

test('a prepared family opens in the command and in the library', async () => {
  expect(rootsInJson(inCopy('batch', 'family.json', 'rows.csv').stdout)).toEqual(ROOTS);
  const result = await solve(JSON.parse(stored('family.json')), {
    parameters: { a: 6, b: 2 },
    device: 'cpu',
  });
  expect([result.method, realPoints(result)]).toEqual(['parameter', ROOTS[0]]);
});

test.each([
  ['half.jsonl', 'family.khov', rootsInJson, 'There is a curve'],
  ['half.jsonl', 'family.json', rootsInJson, 'There is a curve'],
  ['half.csv', 'family.khov', rootsInCsv, 'positive-dimensional'],
])('%s is finished from %s, and its rows count in the summary', (name, problem, rootsIn, warning) => {
  const { status, stderr, read } = inCopy('batch', problem, 'rows.csv', '-o', name, '--resume');
  expect(rootsIn(read(name))).toEqual(ROOTS);
  expect(linesOf(read(name)).slice(0, 4)).toEqual(linesOf(stored(name)).slice(0, 4));
  expect([status, linesOf(stderr)]).toEqual([
    2,
    [
      expect.stringContaining(`warning, in 1 row (row 2): ${warning}`),
      "khovanskii: 1 of 8 rows could not be solved (row 3). The first: rows.csv:4: in column 'a', 'none' is not a number",
    ],
  ]);
});

test('a family that was prepared with I as the imaginary unit keeps that reading', () => {
  const { status, stderr, read } = inCopy(
    'batch',
    'unit.json',
    'unit-rows.csv',
    '-o',
    'unit-half.jsonl',
    '--resume',
  );
  expect([status, stderr]).toEqual([0, expect.stringContaining("'I' is read as the imaginary unit")]);
  expect(rootsInJson(read('unit-half.jsonl'), 1)).toEqual([1, 2, 3, 4].map((a) => [near([a])]));
});

test('rows in which I is an unknown are not added to rows in which it was the imaginary unit', () => {
  const { status, stderr, read } = inCopy(
    'batch',
    'unit.khov',
    'unit-rows.csv',
    '-o',
    'unit-half.jsonl',
    '--resume',
  );
  expect([status, stderr, read('unit-half.jsonl')]).toEqual([
    2,
    expect.stringContaining('cannot resume'),
    stored('unit-half.jsonl'),
  ]);
});

test('a link of the demo opens whole, and its problem solves', async () => {
  const sheet = await sheetIn(stored('link.txt').trim());
  expect(sheet).toMatchObject({
    name: 'Hyperbola',
    text: stored('family.khov'),
    sliders: [
      { name: 'a', value: '6', min: -10, max: 10 },
      { name: 'b', value: '4/2', min: 0, max: 5 },
    ],
    choices: {
      method: 'polyhedral',
      embedding: 'auto',
      seed: 7,
      certify: true,
      torus: false,
      baseLocus: false,
    },
    view: 'paths',
  });
  const parameters = Object.fromEntries(sheet.sliders.map(({ name, value }) => [name, value]));
  expect(realPoints(await solve(sheet.text, { ...sheet.choices, parameters, device: 'cpu' }))).toEqual(
    ROOTS[0],
  );
});

test('a small solve has the figures that it had', async () => {
  const { solutions } = await solve('x^2 + y^2 = 25; x*y = 12', { certify: true, device: 'cpu', seed: 3 });
  expect(solutions.map(({ condition }) => condition)).toEqual([
    8.561766051141246, 8.561766051141241, 8.561766051141241, 8.561766051141241,
  ]);
});
