import { expect, test } from 'vitest';
import { Random } from '../../dist/host/random.js';
import { range } from '../../dist/host/vector.js';
import { totalDegreePlan } from '../../dist/src/homotopy/total-degree.js';
import { solve } from '../../dist/src/index.js';
import { startsOf, UNMOVED } from '../../dist/src/tracker/block.js';
import { CpuTracker, handoverAt } from '../../dist/src/tracker/cpu/cpu-tracker.js';
import { firstRungFor } from '../../dist/src/tracker/cpu/first-rung.js';
import { StartsReader } from '../../dist/src/tracker/starts.js';
import { example, expectRoots, systemOf } from '../support/problems.js';

function planOf(text) {
  const { equations, variables } = systemOf(text);
  return totalDegreePlan(
    equations,
    variables.map(() => 0),
    new Random(1),
  );
}

function advanced(plan, paths) {
  const { times, points, checkpointTimes } = firstRungFor(plan).advance(
    new StartsReader(startsOf(plan, { paths })),
  );
  const width = points.length / paths.length;
  return paths.map((_, slot) => ({
    reached: { time: times[slot], point: points.slice(slot * width, (slot + 1) * width) },
    checkpoint: { time: checkpointTimes[slot] },
  }));
}

// Each equation lacks its own unknown, so the pivots change on the way.
const CROSSED = 'variables x, y, z\ny^3 + 2*z*y - 3; z^3 - x^2 + i*z - 2; x^3 + 3*x*y - 5';

test.each([
  ['one unknown', 'x^7 - 3*x^2 + 2*i'],
  ['pivots that change', CROSSED],
])('with %s, each path arrives in singles where it does in doubles', (_, text) => {
  const plan = planOf(text);
  const tracker = new CpuTracker(plan);
  for (const [path, { reached, checkpoint }] of advanced(plan, range(plan.pathCount)).entries()) {
    const { point } = tracker.finish(handoverAt(plan.start(path))).outcome;
    expect(reached.time).toBe(0);
    expect(checkpoint.time).toBeGreaterThanOrEqual(0.01);
    for (const [at, part] of point.entries()) expect(reached.point[at]).toBeCloseTo(part, 2);
  }
});

test('where a path gets to does not depend on its neighbours, even on ones that overflow', () => {
  const plan = planOf(CROSSED);
  const numbers = range(plan.pathCount);
  const alone = numbers.map((path) => advanced(plan, [path])[0]);
  expect(advanced(plan, numbers.toReversed()).toReversed()).toEqual(alone);
  const wild = { time: 1, rates: [], point: new Float64Array(6).fill(1e60) };
  const mixed = advanced(
    { ...plan, cosetOf: undefined, start: (path) => (path < 0 ? wild : plan.start(path)) },
    numbers.flatMap((path) => [-1, path]),
  );
  expect(mixed.filter((_, at) => at % 2 === 1)).toEqual(alone);
  expect(mixed[0].reached.time).toBe(UNMOVED);
});

test('the CPU takes most paths of both stages of a polyhedral homotopy in singles', async () => {
  const result = await solve(example('cyclic-7'), { device: 'cpu' });
  expectRoots(example('cyclic-7'), result, 924);
  expect(result.paths.finishedIn.f32).toBeGreaterThan(900);
});

test('paths climb where singles cannot hold the coefficients or tell the roots apart', async () => {
  const text = '(x - 1)*(x - 1 - 1/10^7)*(x - 10^12)*(x + 2) = 0; y^40 + x*y/10^50 = 2';
  const { solutions, paths } = await solve(text, { device: 'cpu', method: 'total-degree' });
  expect([solutions.length, paths.tracked, paths.failed]).toEqual([160, 160, 0]);
  expect(paths.finishedIn.f32).toBeLessThanOrEqual(80);
});
