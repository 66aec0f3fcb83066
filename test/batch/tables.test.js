import fc from 'fast-check';
import { expect, test } from 'vitest';
import { roughDecimal } from '../../dist/src/decimal-digits.js';
import { plainLines } from '../../dist/src/read/plain-lines.js';
import { openTable, rowsOf } from '../../dist/src/read/table.js';
import { csvLine } from '../../dist/src/write/csv.js';

/** Rows that come as numbers are shown by their texts, like the others. */
function rowsIn(piece, width) {
  if (Array.isArray(piece)) return piece.map((row) => row.message ?? row);
  const rows = rowsOf(piece, width);
  expect(rows.flat().map(Number)).toEqual([...piece.values]);
  return rows;
}

async function read(contents, columns = ['a', 'b']) {
  async function* inPieces() {
    const bytes = Buffer.from(contents);
    for (let at = 0; at < bytes.length; at += 7) yield bytes.subarray(at, at + 7);
  }
  const rows = [];
  for await (const piece of (await openTable(inPieces(), 't.csv', { columns })).pieces)
    rows.push(...rowsIn(piece, columns.length));
  return rows;
}

test('a cell is plain just if it is a decimal of ordinary size, and is then read to its last digits', () => {
  const decimals = fc.stringMatching(/^[+-]?\d{0,35}\.?\d{0,35}([eE][+-]?\d{0,3})?$/, { size: 'max' });
  const cells = fc.oneof(decimals, fc.stringMatching(/^[\d.eE+\-x/]{0,6}$/));
  const property = fc.property(cells, (cell) => {
    const rows = plainLines(Buffer.from(`${cell};label;1\n`), ';', 3, [2, 0]);
    expect(rows === undefined).toBe(Number.isNaN(roughDecimal(cell)));
    if (!rows) return;
    expect(rowsOf(rows, 2)).toEqual([['1', cell]]);
    expect(Math.abs(rows.values[1] - Number(cell))).toBeLessThanOrEqual(5e-16 * Math.abs(Number(cell)));
  });
  fc.assert(property, { seed: 1, numRuns: 5_000 });
});

// Only what follows the head of a table is read as plain numbers.
test.each([
  ['é,2.5, -1e3\r\n', [['-1e3', '2.5']]],
  ['x,1,2,3\n', [expect.stringMatching(/^t.csv:9002: this row has 4 cells/)]],
  ['x,1\n', [expect.stringMatching(/^t.csv:9002: in column 'a', the value is missing/)]],
  ['"x\n1,2,3\n",4,5\n', [['5', '4']]],
  [
    'x,1,2\rx,3,4\n',
    [
      ['2', '1'],
      ['4', '3'],
    ],
  ],
  ['\n,,\n# note\n', []],
  ['Total,9000,18000\n', [expect.stringMatching(/^t.csv:9002: this row is the total/)]],
])('far down a table, %j is read as at its top', async (lines, rows) => {
  const found = await read(`id,b,a\n${'name,1,2\n'.repeat(9000)}${lines}name,7,8\n`);
  expect(found.slice(8999)).toEqual([['2', '1'], ...rows, ['8', '7']]);
});

test.each([
  ['plain', 'a,b\n1.5,-2\n3,4e1\n'],
  ['a mark and Windows line ends', '\ufeffa,b\r\n1.5,-2\r\n3,4e1'],
  ['UTF-16 with tabs', Buffer.from('\ufeffa\tb\r\n1.5\t-2\r\n3\t4e1\r\n', 'utf16le')],
  ['semicolons and decimal commas', 'sep=;\na;b\n1,5;−2\n3;4e1\n'],
  ['quotes, and a note over two lines', '"a","note","b"\n"1,5","x, ""y""\nz",-2\n3,,4e1\n'],
  [
    'a title, empty rows, other order and case',
    'Values of a and b\n\nid, B, A\n,,\n7, -2, 1.5\n\n8, 4e1, 3\n',
  ],
  ['a fence', '```csv\na,b\n1.5,-2\n3,4e1\n```\n'],
  ['JSON Lines and remarks', '```\n// two rows\n{"a": 1.5, "b": -2}\n{"a": 3, "b": "4e1"}\n```\n'],
  ['spaces', '# a b\n1.5  -2\n3 4e1\n'],
  ['JSON Lines', '{"a": 1.5, "b": -2}\n\n{"B": "4e1", "a": 3, "note": {}}\n'],
])('a table is read with %s', async (_, contents) => {
  expect(await read(contents)).toEqual([
    ['1.5', '-2'],
    ['3', '4e1'],
  ]);
});

test('complex values are read as people write them', async () => {
  expect(await read('a,b\n1+2i,(1-0.5j)\n-i,1/3 + 2*I\n')).toEqual([
    ['1+2*i', '1-0.5*i'],
    ['0-1*i', '1/3+2*i'],
  ]);
  expect(await read('{"a": [1, -2], "b": {"re": 0, "im": 3}}')).toEqual([['1-2*i', '0+3*i']]);
});

test.each([
  ['a,b\n1,5,2\n', /^t.csv:2: this row has 3 cells.*decimal comma/],
  ['a,b\n"1,500",2\n', /^t.csv:2: in column 'a', '1,500' is ambiguous/],
  ['a;b\n1.500;2,5\n', /'1.500' is ambiguous/],
  ['a,b\n\n1\n', /^t.csv:3: in column 'b', the value is missing/],
  ['a,b\n(8.25),2\n', /'\(8.25\)' is ambiguous/],
  ['a;b\n(1,2);2\n', /'\(1,2\)' is ambiguous/],
  ['a,b\n2024-01-05,2\n', /'2024-01-05' is not a number/],
  ['{"a": 1, "b": 2\n', /^t.csv:1: this line is not a JSON object/],
])('in %j the row is refused with its cause', async (contents, message) => {
  expect(await read(contents)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['a,c\n1,2\n', /^t.csv:1: the header has no column 'b'/],
  ['a,b,a\n1,2,3\n', /ambiguous which column holds 'a'/],
  ['a,b\n1,2\n"3,4\n5,6\n', /^t.csv:3: a quote on this line is never closed/],
  ['[{"a": 1, "b": 2}]', /a JSON array; write JSON Lines/],
  ['', /empty/],
])('%j is refused whole', async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});

test("a spreadsheet's total is no row, but one that is only called so is", async () => {
  const lastOf = async (value) => (await read(`name,a,b\nx,0.1,1\ny,0.2,1\nTotal,${value},2\n`)).at(-1);
  expect(await lastOf(0.3)).toMatch(/^t.csv:4: this row is the total of those above/);
  expect(await lastOf(0.4)).toEqual(['0.4', '2']);
});

test('text cannot become a formula, and numbers stay numbers', () => {
  expect(csvLine(['=cmd()', '-1+2*i', '@x', '-1.5', -2, 'a,"b"\n+c'])).toBe(
    `'=cmd(),'-1+2*i,'@x,-1.5,-2,"a,""b"" +c"\n`,
  );
});
