import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { Answers } from '../../dist/src/family/queue/list-reader.js';
import { packedRows, unpackedRows } from '../../dist/src/family/queue/packing.js';
import { Throttle } from '../../dist/src/family/queue/throttle.js';
import { BlockSource } from '../../dist/src/family/row-block.js';
import { RowLayout } from '../../dist/src/family/row-layout.js';
import { plainLines } from '../../dist/src/read/plain-lines.js';

test('the answers of Redis are the same wherever the bytes are cut', () => {
  const item = fc
    .tuple(fc.constantFrom('\r\n', '*2\r\n$1', '-', 'é'), fc.oneof(fc.nat(40), fc.nat(3_000_000)))
    .map(([filling, length]) => Buffer.alloc(length, filling));
  const answer = fc.oneof(
    item.map((item) => [{ item }, [`*2\r\n$4\r\nlist\r\n$${item.length}\r\n`, item, '\r\n']]),
    fc.constantFrom([{}, ['*-1\r\n']], [{}, ['+OK\r\n']], [{ error: 'OOM full' }, ['-OOM full\r\n']]),
  );
  const cuts = fc.infiniteStream(
    fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 2_000_000 })),
  );
  const told = ({ item, error }) => [item?.toString('latin1'), error];
  const property = fc.property(fc.array(answer, { maxLength: 8 }), cuts, (sent, lengths) => {
    const bytes = Buffer.concat(sent.flatMap(([, parts]) => parts.map((part) => Buffer.from(part))));
    const [answers, found] = [new Answers(), []];
    for (let at = 0; at < bytes.length; ) {
      const length = bytes.copy(answers.room(), 0, at, Math.min(bytes.length, at + lengths.next().value));
      at += length;
      for (const each of answers.after(length)) found.push(told(each));
    }
    expect(found).toEqual(sent.map(([each]) => told(each)));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

/** The open units after many answers, of which so many are ready as each is taken. */
function widthAfter(throttle, readyAt) {
  const width = () => Math.min(1_000, throttle.limit);
  for (const taken of range(20_000)) throttle.onTaken(readyAt(taken, width()), width());
  return width();
}

test('few units are open while the output is slow, and all again once it is not', () => {
  const throttle = new Throttle();
  expect(widthAfter(throttle, (_, width) => Math.max(0, width - 20))).toBe(32);
  let left = 0;
  // A worker that takes all that there is, and answers it at once.
  const inBursts = (_, width) => {
    left = (left || width) - 1;
    return left;
  };
  expect(widthAfter(throttle, inBursts)).toBe(1_000);
});

test('the bursts of a large GPU do not make it starve', () => {
  expect(widthAfter(new Throttle(), (taken) => 299 - (taken % 300))).toBe(1_000);
});

test('wherever units cut a table, freeing the rows of one spares the next, and all are freed in the end', async () => {
  const sizes = fc.integer({ min: 1, max: 12 });
  const pieceOf = (values, isText) =>
    isText
      ? plainLines(Buffer.from(`${values.join('\n')}\n`), ',', 1, [0])
      : { count: values.length, values: Float64Array.from(values) };
  const shapes = fc.array(fc.tuple(sizes, fc.boolean()), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(shapes, sizes, async (shapes, unitRows) => {
      let rowCount = 0;
      const numbered = (count) => range(count).map(() => rowCount++);
      const pieces = shapes.map(([count, isText]) => pieceOf(numbered(count), isText));
      const source = new BlockSource(Readable.from(pieces), new RowLayout(['a'], {}));
      const sent = [];
      for (let unit = await source.take(unitRows); unit.count > 0; unit = await source.take(unitRows)) {
        const arrived = unpackedRows([packedRows(unit)]).all();
        sent.push(...arrived.map(({ cells }) => Number(cells[0])));
        structuredClone(undefined, { transfer: unit.spentBuffers() });
      }
      expect(sent).toEqual(range(rowCount));
      expect(pieces.filter(({ values, text }) => values.length || text?.bytes.length)).toEqual([]);
    }),
  );
});
