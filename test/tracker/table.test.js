import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { encodedTerm, FIRST_CELLS, TERMS_PER_LEVEL } from '../../dist/shaders/team-evaluation.js';
import { ProgramBuilder } from '../../dist/src/program/builder.js';
import { Op, ZERO } from '../../dist/src/program/program.js';
import { tableOf } from '../../dist/src/program/table.js';

// Whole numbers modulo a prime, so that the order of a sum does not matter.
const PRIME = 65_521;
const reduced = (value) => ((value % PRIME) + PRIME) % PRIME;
const inputOf = (op, index) => (op === Op.One ? 1 : reduced(7_919 * op + 104_729 * index ** 2 + 17));

function decoded([low, high]) {
  const target = (low >>> 20) | ((high >>> 10) & 0xffc00);
  return { factors: [low & 0xfffff, high & 0xfffff], isNegative: high >>> 31 === 1, target };
}

function outputsOf({ ops, a, b, outputs }) {
  const values = [];
  for (const [node, op] of ops.entries()) {
    const [x, y] = [values[a[node]], values[b[node]]];
    values[node] = op < Op.Neg ? inputOf(op, a[node]) : reduced([-x, x + y, x - y, x * y][op - Op.Neg]);
  }
  return Array.from(outputs, (node) => (node === ZERO ? 0 : values[node]));
}

/** As the shader does. No cell may be written twice in a level, or be both read and written. */
function outputsByTable(program, teamSize) {
  const { unknownCount: n, rateCount, sharedCount } = program;
  const { layout, terms } = tableOf(program, teamSize);
  const cells = new Array(layout.coefficients).fill(0);
  for (const [op, first, count] of [
    [Op.One, FIRST_CELLS.one, 1],
    [Op.Time, FIRST_CELLS.time, 1],
    [Op.Unknown, FIRST_CELLS.unknowns, n],
    [Op.Decay, layout.decays, layout.rates - layout.decays],
    [Op.Rate, layout.rates, rateCount],
    [Op.Shared, layout.coefficients, sharedCount],
  ])
    for (const k of range(count)) cells[first + k] = inputOf(op, k);
  const sums = range(teamSize).fill(0);
  const width = teamSize * TERMS_PER_LEVEL;
  for (const level of range(layout.levelCount)) {
    const own = range(width).map((place) => decoded(terms.subarray(2 * (level * width + place))));
    const taken = new Set(own.flatMap(({ factors }) => factors));
    for (const [place, { factors, isNegative, target }] of own.entries()) {
      if (factors[0] >= layout.coefficients) throw new Error('a first factor is a coefficient');
      const lane = Math.floor(place / TERMS_PER_LEVEL);
      sums[lane] = reduced(sums[lane] + (isNegative ? -1 : 1) * cells[factors[0]] * cells[factors[1]]);
      if (target === 0) continue;
      if (taken.has(target)) throw new Error(`a race for cell ${target}`);
      taken.add(target);
      [cells[target], sums[lane]] = [sums[lane], 0];
    }
  }
  return range(n).flatMap((row) => range(n + 2).map((column) => cells[layout.matrix + column * n + row]));
}

test('a table gives the outputs of its program, for a team of any size', () => {
  const step = fc.tuple(fc.constantFrom('add', 'add', 'sub', 'mul', 'neg', 'sum'), fc.nat(), fc.nat());
  const steps = fc.array(step, { minLength: 3, maxLength: 40, size: 'max' });
  fc.assert(
    fc.property(steps, fc.constantFrom(1, 8, 64), (given, teamSize) => {
      const builder = new ProgramBuilder(3);
      const coefficient = () => builder.shared({ re: 1, im: 1 });
      const nodes = [
        builder.one,
        builder.time(),
        builder.rate(),
        builder.decay(),
        coefficient(),
        coefficient(),
      ];
      nodes.push(...range(3).map((j) => builder.unknown(j)));
      const longSum = () => nodes.reduce((sum, node) => builder.sub(builder.mul(coefficient(), node), sum));
      for (const [op, x, y] of given)
        nodes.push(op === 'sum' ? longSum() : builder[op](nodes[x % nodes.length], nodes[y % nodes.length]));
      const [{ program }] = builder.build(nodes.slice(-3));
      expect(outputsByTable(program, teamSize)).toEqual(outputsOf(program));
    }),
  );
});

test('a term keeps the highest cells whole', () => {
  const term = { factors: [2 ** 20 - 3, 2 ** 20 - 2], isNegative: true, target: 2 ** 20 - 1 };
  expect(decoded(encodedTerm(term.factors, term.isNegative, term.target))).toEqual(term);
});
