import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText, expand, InputError } from '../../dist/src/index.js';
import { openTable } from '../../dist/src/read/table.js';
import { example } from '../support/problems.js';
import { read, SPELLINGS } from '../support/reading.js';

const SAMPLES = [
  ...Object.values(SPELLINGS),
  ...['bott-samelson', 'groebner-2-5', 'elliptic-curve'].map(example),
];
const PIECE = /\w+|\s+|./gsu;
const piece = fc.oneof(
  { weight: 9, arbitrary: fc.constantFrom(...new Set(SAMPLES.flatMap((text) => text.match(PIECE)))) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
);
/** Faults of a text as a whole. */
const PLACELESS = /there are no equations|is a prepared family|is a document/;

function damaged(text) {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(piece, { maxLength: 2 }));
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const pieces = text.match(PIECE);
    for (const [at, removed, added] of edits) pieces.splice(at % (pieces.length + 1), removed, ...added);
    return pieces.join('');
  });
}

function expectResultOrPlace(problem) {
  try {
    expand(problem, { limits: { expansion: 20_000 } });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!PLACELESS.test(error.message)) expect(error.line, error.message).toBeGreaterThan(0);
    expect(error.message + (error.excerpt ?? '')).not.toMatch(/[^\P{Cc}\n]/u);
  }
}

test.each(SAMPLES.map((text) => [text.slice(0, 30), text]))(
  'damage to %j gives a result or a place',
  (_, text) => {
    fc.assert(fc.property(damaged(text), expectResultOrPlace), { numRuns: 250 });
  },
);

test('so do pieces in any order, and any bytes', () => {
  const soup = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(''));
  fc.assert(fc.property(soup, expectResultOrPlace), { numRuns: 2000 });
  fc.assert(
    fc.property(
      soup.map((text) => ({ equations: [text] })),
      expectResultOrPlace,
    ),
    { numRuns: 500 },
  );
  fc.assert(fc.property(fc.uint8Array({ maxLength: 40 }).map(decodeText), expectResultOrPlace), {
    numRuns: 500,
  });
});

test.each(['(', '[', '{', '-', 'x^', 'ideal(', '\\frac{', 'Subscript[', 'Rational(', '"'])(
  'a long run of %j does not exhaust the stack',
  (opener) => {
    for (const closer of ['', ')', ']', '}'])
      expectResultOrPlace(`${opener.repeat(5000)}x${closer.repeat(5000)}`);
  },
);

test.each([
  'a,b\n1,2.5\n"3",1+2i\n',
  'Title\na;b\r\n1,5;2\r\n',
  '{"a": 1, "b": [0, 1]}\n{"a": "1/2", "b": 2}\n',
])('damage to the table %j gives rows or a cause', async (table) => {
  const reads = async (text) => {
    async function* bytes() {
      yield Buffer.from(text);
    }
    try {
      for await (const rows of (await openTable(bytes(), 'table', { columns: ['a', 'b'] })).pieces)
        for (const row of Array.isArray(rows) ? rows : [])
          expect(row instanceof Error ? row.message : `${row.length} cells`).toMatch(
            /^table:\d+: |^2 cells$/,
          );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  await fc.assert(fc.asyncProperty(damaged(table), reads), { numRuns: 250 });
});

const NOTATIONS = {
  python: { power: (n) => `**${n}`, times: '*', minus: '-', file: (all) => `[${all.join(',\n ')}]` },
  mathematica: {
    power: (n) => `^${n}`,
    times: ' ',
    minus: '-',
    file: (all) => `{${all.join(' == 0, ')} == 0}`,
  },
  typeset: { power: (n) => '⁰¹²³⁴'[n], times: '', minus: '−', file: (all) => `${all.join(' = 0\r\n')} = 0` },
  phcpack: { power: (n) => `^${n}`, times: '*', minus: '\n-', file: (all) => `2\n${all.join(';\n')};\n` },
  msolve: { power: (n) => `^${n}`, times: '*', minus: '-', file: (all) => `x,y\n0\n${all.join(',\n')}\n` },
};

test.each(Object.entries(NOTATIONS))(
  'a random system in the notation of %s is the plain one',
  (_, notation) => {
    const term = fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 9999 }), fc.nat(4), fc.nat(4));
    const written = (terms, { power, times, minus }) =>
      terms
        .map(([isNegative, hundredths, a, b]) =>
          [` ${isNegative ? minus : '+'} ${hundredths / 100}`, `x${power(a)}`, `y${power(b)}`].join(times),
        )
        .join('');
    const plain = { power: (n) => `^${n}`, times: '*', minus: '-' };
    const polynomial = fc.array(term, { maxLength: 5 });
    fc.assert(
      fc.property(polynomial, polynomial, (...system) => {
        const lines = (style) =>
          system.map((terms) => `x${style.power(1)}${style.times}y^5${written(terms, style)}`);
        expect(read(notation.file(lines(notation)))).toEqual(read(lines(plain).join('\n')));
      }),
    );
  },
);
