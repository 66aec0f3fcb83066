import { Complex } from 'complex.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../dist/host/random.js';
import { range } from '../../dist/host/vector.js';
import { totalDegreePlan } from '../../dist/src/homotopy/total-degree.js';
import { SolutionList } from '../../dist/src/solve/solution-list.js';
import { startsOf } from '../../dist/src/tracker/block.js';
import { clusters } from '../../dist/src/tracker/clusters.js';
import { apart } from '../../dist/src/tracker/collisions.js';
import { EndTable } from '../../dist/src/tracker/end-table.js';
import { Ladder } from '../../dist/src/tracker/ladder.js';
import { StartsReader } from '../../dist/src/tracker/starts.js';
import { systemOf } from '../support/problems.js';

const planOf = (text) => totalDegreePlan(systemOf(text).equations, [0, 0], new Random(1));
const rootAt = (re, radius) => ({
  kind: 'regular',
  point: Float64Array.of(re, 0),
  low: new Float64Array(2),
  accuracy: Float64Array.of(radius),
  condition: 1,
});

test('a block has the starts of its paths, in any order, and one coset serves many', () => {
  const plan = planOf('x^5 + y - 2; y^27 + x - 3');
  const paths = [34, 3, 4, 5, 0, 20];
  const starts = startsOf(plan, { paths });
  const reader = new StartsReader(starts);
  expect(paths.map((_, slot) => reader.at(slot))).toEqual(paths.map(plan.start));
  expect(starts.cosets).toEqual(startsOf(plan, { paths: [0] }).cosets);
});

test('an ordinary path leaves no object', async () => {
  const ends = await new Ladder(planOf('x^40 + y - 2; y^30 + x - 3'), { pause() {}, onProgress() {} }).run();
  const inEndgame = [...ends.own.values()].filter(({ entrance }) => entrance).length;
  expect([ends.length, ends.own.size]).toEqual([1_200, inEndgame]);
  expect(inEndgame).toBeLessThan(120);
});

test('a table of ends grows by pages, and gives back what it was given', () => {
  const ends = new EndTable(1, 3);
  const given = range(11).map((path) => ({
    outcome: path % 4 === 1 ? { kind: 'diverged' } : rootAt(path, 1e-30),
    rung: path % 2 ? 'f64' : 'f32',
  }));
  for (const path of range(11).toReversed()) ends.set(path, given[path]);
  expect([ends.irregularPaths(), ends.slice(4, 6).all(), ends.all()]).toEqual([
    [1, 5, 9],
    given.slice(4, 10),
    given,
  ]);
});

test('an end is said to be alone only if it is in no cluster', () => {
  const blot = fc.tuple(fc.integer({ min: -40, max: 40 }), fc.constantFrom(0, 0, 0.6, 3));
  fc.assert(
    fc.property(fc.array(blot, { maxLength: 30 }), (blots) => {
      const roots = blots.map(([re, radius]) => rootAt(re / 64, radius / 64));
      const ends = new EndTable(1, roots.length);
      for (const [path, root] of roots.entries()) ends.write(path, root, 'f32');
      const { alone } = apart(ends, ({ outcome }) => outcome, 1);
      const singles = clusters(roots).flatMap((cluster) => (cluster.length === 1 ? cluster : []));
      expect(singles).toEqual(expect.arrayContaining(alone));
      if (blots.every(([, radius]) => radius === 0)) expect(alone).toEqual(singles);
    }),
  );
});

test('solutions are sorted where they lie, each with all that belongs to it', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.integer({ min: 1, max: 99 }), { maxLength: 40 }), (numbers) => {
      const solutionOf = (number) => ({
        point: [Complex(number, number % 2)],
        real: number % 2 === 0,
        singular: number % 3 === 0,
        multiplicity: number,
        residual: 1 / number,
        condition: number,
        certified: false,
      });
      const list = new SolutionList(1, numbers.length);
      for (const number of numbers) list.push(solutionOf(number));
      list.sort();
      expect([...list]).toEqual(numbers.toSorted((a, b) => (a % 2) - (b % 2) || a - b).map(solutionOf));
    }),
  );
});
