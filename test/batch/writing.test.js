import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { RowKeys } from '../../dist/src/cli/row-keys.js';
import { RowBlock } from '../../dist/src/family/row-block.js';
import { RowLayout } from '../../dist/src/family/row-layout.js';
import { SolvedRows } from '../../dist/src/family/solved-rows.js';
import { spelledOut } from '../../dist/src/family/spelled-solutions.js';
import { plainLines } from '../../dist/src/read/plain-lines.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { csvFormat } from '../../dist/src/write/csv-rows.js';
import { jsonLinesFormat } from '../../dist/src/write/json-lines.js';
import { npyFormat } from '../../dist/src/write/npy.js';
import { RowWriter } from '../../dist/src/write/row-writer.js';

const SEEDS = [1, -2];
const NAMES = ['a', 'b', 'c'];
const summaryFor = (variables, failed = 0, warnings = []) => ({
  variables,
  paths: { tracked: 3, failed, finishedIn: { f32: 3 } },
  complete: false,
  warnings,
});
const regular = (point, residual, condition, real = false) => ({
  point,
  real,
  singular: false,
  multiplicity: 1,
  residual,
  condition,
  certified: false,
});

function emptyColumns(variables, rowCount) {
  const [points, residual, condition] = range(3).map(() => new Float64Array());
  const [offsets, real] = [new Uint32Array(rowCount + 1), new Uint8Array()];
  return { common: summaryFor(variables), offsets, points, real, residual, condition };
}

function bytesOf(format, rows, solved, firstRow = 1, kept = []) {
  const writer = new RowWriter(format, SEEDS);
  writer.add({ rows, solved }, firstRow, kept);
  return Buffer.from(writer.take());
}

/** What is written from objects, from columns, and from those as a worker sends them. */
function everyWay(format, rows, outcomes, variables, ...more) {
  const empty = emptyColumns(variables, outcomes.length);
  const { own, columns } = SolvedRows.of(outcomes, empty);
  const sent = format.notation ? spelledOut(columns, format.notation) : columns;
  return [new SolvedRows(outcomes, empty), new SolvedRows(own, columns), new SolvedRows(own, sent)].map(
    (solved) => bytesOf(format, rows, solved, ...more).toString('latin1'),
  );
}

describe.each([
  ['JSON Lines', jsonLinesFormat],
  ['CSV', csvFormat],
  ['npy', npyFormat],
])('as %s', (_, formatFor) => {
  const neighbours = (value) => [1 - 2 ** -53, 1, 1 + 2 ** -52].map((share) => share * value);
  const edges = [
    ...range(260).flatMap((k) =>
      [1, 0.9996, 2.675, 9.995].flatMap((first) => neighbours(Number(`${first}e${k - 130}`))),
    ),
    ...range(800).flatMap((k) => [1, 1.5, 1.125].flatMap((first) => neighbours(first * 2 ** (k - 400)))),
    ...[0, Number.MIN_VALUE, Number.MAX_VALUE / 4],
  ];
  const ordinary = fc
    .tuple(fc.noBias(fc.integer({ min: -1e15, max: 1e15 })), fc.nat(45), fc.integer({ min: 1, max: 17 }))
    .map(([whole, places, digits]) => Number((whole / 7 / 10 ** places).toPrecision(digits)));
  const numbers = fc.oneof(ordinary, ordinary, fc.double({ min: -1e300, max: 1e300, noNaN: true }));

  test('numbers from columns are just those that JavaScript writes', () => {
    const values = [...edges, ...fc.sample(numbers, { seed: 1, numRuns: 30_000 })];
    const outcomes = values.map((value) => ({
      ...summaryFor(['x']),
      solutions: [
        regular([{ re: value, im: -value }], Math.abs(value), Math.abs(Number(value.toPrecision(3)))),
      ],
    }));
    const rows = RowBlock.of(values.map(() => ({ cells: [] })));
    const [expected, ...found] = everyWay(formatFor(['x'], []), rows, outcomes, ['x']).map((text) =>
      text.split('\n'),
    );
    expect(expected.filter((line, at) => found.some((lines) => lines[at] !== line))).toEqual([]);
  });

  test('rows of any kind are written from columns as from objects', () => {
    const variables = ['x', 'é"'];
    const text = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 40 }),
      fc.constantFrom('=1+1', 'a,"b"', '-2', ''),
    );
    const coordinate = fc.record({ re: numbers, im: fc.oneof(numbers, fc.constant(0)) });
    const size = numbers.map(Math.abs);
    const solution = fc
      .tuple(fc.tuple(coordinate, coordinate), size, size, fc.boolean())
      .map((parts) => regular(...parts));
    const rare = solution.map((own) => ({ ...own, singular: true, multiplicity: 2 }));
    const outcome = fc.oneof(
      {
        weight: 6,
        arbitrary: fc
          .array(solution, { maxLength: 4 })
          .map((solutions) => ({ ...summaryFor(variables), solutions })),
      },
      {
        weight: 2,
        arbitrary: fc
          .tuple(fc.nat(2), text, fc.array(fc.oneof(solution, solution, rare), { maxLength: 2 }))
          .map(([failed, message, solutions]) => ({
            ...summaryFor(variables, failed, [{ code: 'sensitive', message }]),
            solutions,
          })),
      },
      { weight: 1, arbitrary: fc.record({ error: text }, { noNullPrototype: true }) },
    );
    const pairs = fc.array(fc.tuple(ordinary, ordinary), { minLength: 2, maxLength: 6 });
    const source = fc.oneof(
      fc.record({ cells: fc.tuple(text, numbers, text) }),
      pairs.map((rows) => ({ count: rows.length, values: Float64Array.from(rows.flat()) })),
      pairs.map((rows) => plainLines(Buffer.from(`${rows.join('\n')}\n`), ',', 2, [1, 0])),
    );
    const parts = [
      fc.array(source, { maxLength: 5 }),
      fc.infiniteStream(outcome),
      text,
      fc.option(text),
      fc.maxSafeNat(),
    ];
    const property = fc.property(...parts, (sources, stream, constant, label, large) => {
      const rows = new RowBlock(new RowLayout(NAMES, { b: constant }));
      for (const each of sources) rows.add(each, each.count ? 1 : 0, each.count ? each.count - 1 : 1);
      const outcomes = [...stream.take(rows.count)];
      const kept = label === null ? [] : outcomes.map((_, row) => [`${label}${row}`]);
      const format = formatFor(variables, NAMES, label === null ? [] : ['id']);
      const [expected, ...found] = everyWay(format, rows, outcomes, variables, Math.ceil(large / 2), kept);
      expect(found).toEqual([expected, expected]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('bytes that were taken hold while many more are added', () => {
    const chunkOf = (count) => {
      const solutions = range(50).map((k) => regular([{ re: k / 7, im: count }], 1e-16, 3));
      const outcomes = range(count).map(() => ({ ...summaryFor(['x']), solutions }));
      return {
        rows: RowBlock.of(range(count).map(() => ({ cells: [] }))),
        solved: SolvedRows.of(outcomes, emptyColumns(['x'], count)),
      };
    };
    const [format, chunks] = [formatFor(['x'], []), [1, 2, 2_000].map(chunkOf)];
    const writer = new RowWriter(format, SEEDS);
    writer.add(chunks[0], 1);
    const taken = writer.take();
    for (const chunk of chunks.slice(1)) writer.add(chunk, 1);
    const apart = Buffer.concat(chunks.map(({ rows, solved }) => bytesOf(format, rows, solved)));
    expect(Buffer.concat([taken, writer.take()]).equals(apart)).toBe(true);
  });
});

test('the keys of stored rows still fit', () => {
  const keys = new RowKeys({ problem: 'x = a', seed: 1, baseLocus: false }, settingsOf({}));
  const stored = [
    ['ma75854108ea', { cells: ['0.12345678', '-1e-3', '7'] }],
    ['m2a1fc3eb71d', { cells: [0.1, '', '1/3 + é'] }],
    ['mb6d90d7dfd9', { error: 'wrong' }],
  ];
  expect(stored.map(([key, row]) => keys.fits(key, row))).toEqual(stored.map(() => true));
  expect(keys.fits(stored[0][0], stored[1][1])).toBe(false);
});
