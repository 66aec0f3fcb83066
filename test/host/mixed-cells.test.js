import { Complex } from 'complex.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Budget } from '../../dist/host/budget.js';
import { meetsBezoutBound } from '../../dist/host/polytope/bezout.js';
import { BinomialSystem } from '../../dist/host/polytope/binomial.js';
import { Simplex } from '../../dist/host/polytope/cayley.js';
import { MixedSubdivision } from '../../dist/host/polytope/mixed-cells.js';
import { outerPoints } from '../../dist/host/polytope/supports.js';
import { Random } from '../../dist/host/random.js';
import { distinct, largest, plus, range, total } from '../../dist/host/vector.js';
import { coordinatesOf } from '../../dist/src/tracker/points.js';
import { startingIn } from '../../dist/src/tracker/starts.js';
import { matrix, support } from '../support/arbitraries.js';
import { example, systemOf } from '../support/problems.js';

const subdivide = (sets, counts, seed = 1) =>
  MixedSubdivision.of(
    sets.map((points, k) => ({ points, equationCount: counts?.[k] ?? 1 })),
    new Random(seed),
  );
const mixedVolume = async (...parts) => (await subdivide(...parts)).mixedVolume;

/** By the monotone chain and the shoelace formula. */
function twiceArea(points) {
  const cross = (o, a, b) => (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);
  const chain = (sorted) => {
    const hull = [];
    for (const point of sorted) {
      while (hull.length > 1 && cross(hull.at(-2), hull.at(-1), point) <= 0) hull.pop();
      hull.push(point);
    }
    return hull.slice(1);
  };
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const hull = [...chain(sorted), ...chain(sorted.toReversed())];
  return total(hull.map((point, k) => cross([0, 0], point, hull[(k + 1) % hull.length])));
}

test('in the plane the mixed volume is the area that a Minkowski sum adds', async () => {
  await fc.assert(
    fc.asyncProperty(support(2, 6, 7), support(2, 6, 7), async (a, b) => {
      const sum = distinct(a.flatMap((p) => b.map((q) => plus(p, q))));
      expect(2 * (await mixedVolume([a, b]))).toBe(twiceArea(sum) - twiceArea(a) - twiceArea(b));
      expect(await mixedVolume([a], [2])).toBe(twiceArea(a));
    }),
  );
});

test('semimixed cells count what fully mixed cells count, whatever the seed', async () => {
  await fc.assert(
    fc.asyncProperty(support(4, 2, 8), support(4, 2, 8), fc.nat(), async (a, b, seed) => {
      expect(await mixedVolume([a, b], [3, 1], seed)).toBe(await mixedVolume([a, b, a, a]));
      expect(await mixedVolume([a], [4], seed)).toBe(await mixedVolume([a, a, a, a]));
    }),
  );
});

test('every other point lies strictly above a cell', async () => {
  await fc.assert(
    fc.asyncProperty(support(3, 3, 7), support(3, 3, 7), async (a, b) => {
      const subdivision = await subdivide([a, b], [2, 1]);
      const simplex = new Simplex(subdivision.configuration);
      const clearances = new Float64Array(a.length + b.length);
      for (const cell of subdivision.cells) {
        simplex.moveTo(cell.points);
        subdivision.clearances(simplex, clearances);
        expect(clearances.filter((clearance) => clearance <= 0).length).toBe(5);
      }
    }),
  );
});

test("a cell's binomial system has as many distinct solutions as the cell has volume", async () => {
  const values = [Complex(1, 2), Complex(-0.5, 0.1), Complex(0, -1), Complex(0.7, 0.7)];
  await fc.assert(
    fc.asyncProperty(matrix(3, 3, -4, 4), async (exponents) => {
      const { cells, configuration } = await subdivide([distinct([...exponents, [0, 0, 0]])], [3]);
      fc.pre(cells.length > 0);
      const simplex = new Simplex(configuration);
      simplex.moveTo(cells[0].points);
      const base = new Float64Array(6);
      const generators = new BinomialSystem(3, 4).solve(
        simplex,
        values.map((z) => z.log().re),
        values.map((z) => z.arg() / (2 * Math.PI)),
        base,
      );
      const { start } = startingIn(() => ({ firstPath: 0, time: 1, point: base, rates: [], generators }));
      const solutions = range(cells[0].volume).map((path) => coordinatesOf(start(path).point));
      expect(new Set(solutions.map((point) => point.map((z) => z.log().round(6)).join())).size).toBe(
        cells[0].volume,
      );
      const monomialAt = (point, row) =>
        row.reduce((value, power, axis) => value.mul(point[axis].pow(power)), Complex.ONE);
      const misses = solutions.flatMap((point) =>
        exponents.map((row, k) => monomialAt(point, row).sub(values[k].div(values[3])).abs()),
      );
      expect(largest(misses)).toBeLessThan(1e-9);
    }),
  );
});

test('the outer points span the same polytope, and of a dense triangle they are the corners', () => {
  const outer = (points) => outerPoints(points, new Budget()).map((index) => points[index]);
  fc.assert(fc.property(support(2, 5, 20), (points) => twiceArea(outer(points)) === twiceArea(points)));
  const triangle = range(7).flatMap((a) => range(7 - a).map((b) => [a, b]));
  expect(outer(triangle)).toEqual([
    [0, 0],
    [0, 6],
    [6, 0],
  ]);
});

test('the quick test for the Bézout bound agrees with the cells', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(support(3, 1, 6), { minLength: 3, maxLength: 3 }),
      fc.boolean(),
      async (sparse, withPowers) => {
        const sets = sparse.map((points, k) =>
          withPowers && k > 0 ? [...points, [0, 0, 0].with(k, 3)] : points,
        );
        const bezout = sets.reduce((count, points) => count * largest(points.map(total)), 1);
        const volume = await mixedVolume(sets.map((points) => distinct([[0, 0, 0], ...points])));
        expect(meetsBezoutBound(sets, new Budget())).toBe(volume === bezout);
      },
    ),
    { numRuns: 200 },
  );
});

test.each([
  ['cyclic-5', 70],
  ['cyclic-7', 924],
])('%s has mixed volume %i', async (name, volume) => {
  expect(
    await mixedVolume(systemOf(example(name)).equations.map(({ polynomial }) => polynomial.support())),
  ).toBe(volume);
});
