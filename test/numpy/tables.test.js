// Needs Python with NumPy, as `python3` or as the variable PYTHON.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, khovanskii, MAIN } from '../support/command.js';

const python = (script, options) =>
  execFileSync(process.env.PYTHON ?? 'python3', ['-c', script], { encoding: 'utf8', ...options });

function solved(array, ...words) {
  const cwd = folderWith({ 'p.khov': 'parameters a, θ = 10\nx = a + θ' });
  python(`import numpy as np\nnp.save('t.npy', ${array})`, { cwd });
  const { stdout, stderr } = khovanskii(['batch', 'p.khov', 't.npy', ...words], { cwd });
  const rows = stdout.split('\n').slice(0, -1).map(JSON.parse);
  return { rows, stderr, xs: rows.map(({ solutions, error }) => error ?? solutions[0].point[0]) };
}

test.each([
  ['np.array([[1, 2], [3, 4.0]])', [3, 7]],
  ['np.array([[1, 3], [2, 4.0]]).T', [3, 7]],
  ["np.array([[1, 2], [3, 4]], dtype='>i2')", [3, 7]],
  ["np.array([1, 2], dtype='f4')", [11, 12]],
  [
    "np.array([(2, 0, 1), (4, 0, 3)], dtype=np.dtype([('θ', 'f8'), ('other', 'i1'), ('a', 'i8')], align=True))",
    [3, 7],
  ],
  ['np.arange(20000.0).reshape(-1, 2)', Array.from({ length: 10_000 }, (_, k) => 4 * k + 1)],
])('%s is a table', (array, sums) => expect(solved(array).xs).toEqual(sums.map((sum) => [sum, 0])));

test('values may be complex, a row may be wrong, and text can be kept', () => {
  const { xs, rows } = solved(
    "np.array([('é', 1 - 2j), ('b', np.nan)], dtype=[('id', 'U3'), ('a', 'c16')])",
    '--keep',
    'id',
  );
  expect([xs, rows.map(({ kept }) => kept.id)]).toEqual([
    [[11, -2], expect.stringMatching(/row 2, 'a' is not a finite/)],
    ['é', 'b'],
  ]);
});

test.each([
  ['np.zeros((2, 3))', /has 3 columns, and 2 must hold a, θ/],
  ['np.zeros((2, 2, 2))', /reshape/],
  ['np.array([None, 1])', /Python objects/],
  ["np.array(['1'])", /type U4, which cannot be read/],
])('%s is refused', (array, cause) => expect(solved(array).stderr).toMatch(cause));

test("the manual's round trip prints what it says", () => {
  const [, script] = /```python\n(.*?)```/s.exec(readFileSync('docs/batches.md', 'utf8'));
  const cwd = folderWith({ khovanskii: '#!/bin/sh\nexec "$NODE" "$MAIN" "$@"\n' });
  chmodSync(join(cwd, 'khovanskii'), 0o755);
  symlinkSync(resolve('examples'), join(cwd, 'examples'));
  const env = { ...process.env, NODE: process.execPath, MAIN, PATH: `${cwd}${delimiter}${process.env.PATH}` };
  expect(python(script, { cwd, env }).trim()).toBe(/# => (.*)/.exec(script)[1]);
});
