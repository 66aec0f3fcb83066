import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { folderWith, khovanskii } from '../support/command.js';

const FAMILY = 'parameters a, b = 10\nx = a + b';

function run(files, ...words) {
  const cwd = folderWith({ 'p.khov': FAMILY, ...files });
  const { status, stdout, stderr } = khovanskii(['batch', 'p.khov', ...words], { cwd });
  const rows = stdout.startsWith('{') ? stdout.trim().split('\n').map(JSON.parse) : [];
  return { cwd, status, stdout, stderr, rows, xs: rows.map(({ solutions }) => solutions?.[0].point[0][0]) };
}

function workbook(rows) {
  const cell = (value, column, row) => {
    const place = `r="${'ABCDEF'[column]}${row + 1}"`;
    return typeof value === 'number'
      ? `<c ${place}><v>${value.toPrecision(17)}</v></c>`
      : `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const [main, relations] = ['spreadsheetml/2006/main', 'officeDocument/2006/relationships'].map(
    (path) => `http://schemas.openxmlformats.org/${path}`,
  );
  const sheet = rows.map(
    (cells, row) =>
      `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`,
  );
  return zipSync({
    'xl/workbook.xml': strToU8(
      `<workbook xmlns="${main}" xmlns:r="${relations}"><sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets></workbook>`,
    ),
    'xl/_rels/workbook.xml.rels': strToU8(
      `<Relationships><Relationship Id="r1" Type="${relations}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    ),
    'xl/worksheets/sheet1.xml': strToU8(
      `<worksheet xmlns="${main}"><sheetData>${sheet.join('')}</sheetData></worksheet>`,
    ),
  });
}

test('sweeps make a grid with their ends, and its values are in the output', () => {
  const { xs, rows } = run({}, '--sweep', 'a=-0.3:0.6:4', '--sweep', 'b=0:2*50:2');
  expect(xs).toEqual([-0.3, 99.7, 0, 100, 0.3, 100.3, 0.6, 100.6]);
  expect(rows[3].kept).toEqual({ a: '0', b: '100' });
});

test('a default stands in for a column, or for a field of one line', () => {
  const { xs, stderr } = run({ t: 'a\n1\n2\n' }, 't');
  expect([xs, stderr]).toEqual([[11, 12], expect.stringMatching(/no column 'b', so the default holds/)]);
  expect(run({ t: '{"a": 1}\n{"a": 1, "b": 2}\n' }, 't').xs).toEqual([11, 3]);
});

test('kept columns stay with their rows, and stay text', () => {
  const lines = Array.from({ length: 9_000 }, (_, k) => `0${k},${k},0\n`);
  const table = `id,a,b\n=1+1,?,0\n"x,""y""",1,0\n${lines.join('')}`;
  const { rows, xs } = run({ t: table }, 't', '--keep', 'id');
  expect(rows.slice(0, 2).map(({ kept }) => kept.id)).toEqual(['=1+1', 'x,"y"']);
  expect(rows.slice(2).map(({ kept }) => kept.id)).toEqual(xs.slice(2).map((x) => `0${x}`));
  expect(run({ t: table }, 't', '--keep', 'id', '--format', 'csv').stdout).toMatch(
    /^row,id,a,b,.*\n1,'=1\+1,.*\n2,"x,""y""",1,/,
  );
});

test('a batch with kept columns resumes', () => {
  const words = ['t', '--keep', 'id', '-o', 'out.csv'];
  const { cwd } = run(
    { t: `id,a\n${Array.from({ length: 200 }, (_, k) => `n${k},${k + 1}\n`).join('')}` },
    ...words,
  );
  const whole = readFileSync(join(cwd, 'out.csv'), 'utf8');
  writeFileSync(join(cwd, 'out.csv'), whole.slice(0, whole.length / 2));
  expect(khovanskii(['batch', 'p.khov', ...words, '--resume'], { cwd }).status).toBe(0);
  const heads = (text) => text.split('\n').map((line) => line.split(',', 5).join());
  expect(heads(readFileSync(join(cwd, 'out.csv'), 'utf8'))).toEqual(heads(whole));
});

test('a workbook is read from its first sheet, with its numbers as they were typed', () => {
  const { xs, rows } = run(
    { t: workbook([['Trials'], ['name', 'A', 'b'], ['one, two', 0.1, 0.2], ['three', 'none', 1]]) },
    't',
    '--keep',
    'name',
  );
  expect([xs[0], rows[0].kept.name, rows[1].error]).toEqual([
    0.3,
    'one, two',
    expect.stringMatching(/^t:4: in column 'a'/),
  ]);
});

test.each([
  [{ t: '1,2\n3,4\n' }, ['t'], /has no header; .* a,b/],
  [{ t: gzipSync('a\n1\n') }, ['t'], /is compressed/],
  [{ t: '%PDF-1.7\n' }, ['t'], /is a document/],
  [{ t: zipSync({ 'a.txt': strToU8('a') }) }, ['t'], /no whole .xlsx workbook/],
  [{ t: Buffer.from('\x93NUMPY\x01', 'latin1') }, ['t'], /header is damaged/],
  [{ t: 'a\n1\n' }, ['t', '--keep', 'id'], /no column 'id' to keep/],
  [{ t: 'a\n1\n' }, ['t', '--keep', 'a', '-o', 'o.npy'], /holds no text/],
  [{ t: 'a\n1\n' }, ['t', '--sweep', 'a=0:1:2'], /not both/],
  [{}, [], /needs a table or --sweep/],
  [{}, ['--sweep', 'a=0:1'], /FROM:TO:COUNT/],
  [{}, ['--sweep', 'b=0:1:3'], /'a' has no value/],
  [{}, ['--sweep', 'c=0:1:3'], /'c' is not a parameter/],
])('wrong input %# is refused for its cause', (files, words, cause) => {
  expect(run(files, ...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});

test('an ending that names another format gets a warning', () => {
  expect(run({}, '--sweep', 'a=0:1:2', '-o', 'out.xlsx').stderr).toMatch(
    /ends in .xlsx, but it gets JSON Lines/,
  );
  expect(run({}, '--sweep', 'a=0:1:2', '-o', 'out.jsonl').stderr).toBe('');
});

test('a problem that is written for HomotopyContinuation.jl reads back the same', () => {
  const input = 'variables end, y\nend^2/3 = 3; y = 2i*end + 1e-30';
  const julia = khovanskii(['convert', '-', '--to', 'homotopy-continuation'], { input }).stdout;
  expect(julia).toContain('1//3*v_end^2 - 3');
  const points = (text) =>
    JSON.parse(khovanskii(['solve', '-', '--json'], { input: text }).stdout).solutions.map(
      ({ point }) => point,
    );
  expect(points(julia)).toEqual(points(input));
});
