// Needs Python with NumPy, as `python3` or as the variable PYTHON.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, khovanskii } from '../support/command.js';
import { DEVICES, example } from '../support/problems.js';

/** Each field of the file as NumPy reads it. A complex number becomes a pair, and NaN becomes null. */
function loaded(path) {
  const script = `
import json, sys, numpy
records = numpy.load(sys.argv[1])
def plain(value):
    if isinstance(value, complex): return [plain(value.real), plain(value.imag)]
    if isinstance(value, bytes): return value.decode()
    return None if value != value or value == float('inf') else value
print(json.dumps({name: [plain(value) for value in records[name].tolist()] for name in records.dtype.names}))`;
  return JSON.parse(
    execFileSync(process.env.PYTHON ?? 'python3', ['-c', script, path], { encoding: 'utf8' }),
  );
}

test.each(DEVICES)('on the %s a batch has the same solutions as an array and as JSON', (device) => {
  const cwd = folderWith({ 'p.khov': example('p3p'), 't.csv': readFileSync('examples/p3p.csv') });
  const words = ['batch', 'p.khov', 't.csv', '--device', device];
  const rows = khovanskii(words, { cwd }).stdout.trim().split('\n').map(JSON.parse);
  const solutions = rows.flatMap(({ row, key, solutions }) =>
    solutions.map((each) => ({ row, key, ...each })),
  );
  expect(khovanskii([...words, '-o', 'out.npy'], { cwd }).status).toBe(0);
  expect(solutions.length).toBe(8 * rows.length);
  expect(loaded(join(cwd, 'out.npy'))).toMatchObject({
    row: solutions.map(({ row }) => row),
    real: solutions.map(({ real }) => real),
    'key (format 1)': solutions.map(({ key }) => key),
    ...Object.fromEntries(
      ['x', 'y', 'z'].map((name, axis) => [name, solutions.map(({ point }) => point[axis])]),
    ),
  });
});

test('a row without solutions, a wrong row and a multiple root can each be told', () => {
  const cwd = folderWith({
    'p.khov': 'parameters a, b\nx^2 = a; (x + b)*(y - 1)',
    't.csv': 'a,b\n4,1\n-1,1\n?,1\n0,1\n0,0\n',
  });
  expect(khovanskii(['batch', 'p.khov', 't.csv', '--real', '-o', 'out.npy'], { cwd }).status).toBe(2);
  const none = [null, null];
  expect(loaded(join(cwd, 'out.npy'))).toMatchObject({
    row: [1, 1, 2, 3, 4, 5],
    solution: [true, true, false, false, true, false],
    error: [false, false, false, true, false, false],
    singular: [false, false, false, false, true, false],
    multiplicity: [1, 1, 0, 0, 2, 0],
    warnings: [0, 0, 0, 0, 0, 2],
    x: [[-2, 0], [2, 0], none, none, [0, 0], none],
  });
});

test('an unknown keeps its name, whatever that is', () => {
  const cwd = folderWith({ 'p.khov': 'variables row, θ\nrow = 3; θ = 2*i' });
  expect(khovanskii(['solve', 'p.khov', '-o', 'out.npy'], { cwd }).status).toBe(0);
  expect(loaded(join(cwd, 'out.npy'))).toMatchObject({ row_: [1], row: [[3, 0]], θ: [[0, 2]] });
});

test('a file that was cut short and resumed opens whole', () => {
  const cwd = folderWith({ 'p.khov': 'parameters a\nx = a', 't.csv': 'a\n1\n2\n3\n4\n' });
  const [words, path] = [['batch', 'p.khov', 't.csv', '-o', 'out.npy'], join(cwd, 'out.npy')];
  khovanskii(words, { cwd });
  writeFileSync(path, readFileSync(path).subarray(0, -100));
  expect(khovanskii([...words, '--resume'], { cwd }).status).toBe(0);
  expect(loaded(path).x.map(([re]) => re)).toEqual([1, 2, 3, 4]);
});
