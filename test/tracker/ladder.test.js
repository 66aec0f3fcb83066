import { expect, test } from 'vitest';
import { Random } from '../../dist/host/random.js';
import { totalDegreePlan } from '../../dist/src/homotopy/total-degree.js';
import { openGpu } from '../../dist/src/platform/node/index.js';
import { Ladder } from '../../dist/src/tracker/ladder.js';
import { systemOf } from '../support/problems.js';

function setUp(text) {
  const { equations, variables } = systemOf(text);
  const scales = variables.map(() => 0);
  // Without its cosets, a plan is asked for each start.
  return { ...totalDegreePlan(equations, scales, new Random(1)), cosetOf: undefined };
}

const follow = async (plan, gpu) =>
  (await new Ladder(plan, { gpu, pause() {}, onProgress() {}, onDeviceFault() {} }).run()).all();
const firstCoordinates = (ends) => ends.map(({ outcome }) => outcome.point?.[0]).sort();

test('more paths than the device has lanes, or a chunk has room for, all finish on it', async () => {
  const plan = setUp('x^7 + y - 2; y^7 + z - 3; z^7 + w - 2; w^6 + v - 1.5; v^6 + x - 2');
  const ends = await follow(plan, { gpu: await openGpu(), shape: 'lane', rungs: ['f32'] });
  expect(new Set(ends.map(({ outcome }) => String(outcome.point))).size).toBe(12_348);
  expect(ends.filter((end) => end.rung === 'f32' && end.outcome.kind === 'regular').length).toBeGreaterThan(
    12_000,
  );
});

test('two paths at one regular root are tracked again', async () => {
  const plan = setUp('(x - 1)*(x - 2)*(x - 3)');
  let starts = 0;
  const jumping = { ...plan, start: (path) => plan.start(starts++ === 1 ? 0 : path) };
  expect(firstCoordinates(await follow(jumping))).toEqual([1, 2, 3]);
});

test('a chain of jumps is mended, however long', async () => {
  const plan = setUp('(x - 1)*(x - 2)*(x - 3)*(x - 4)*(x - 5)*(x - 6)');
  // At first each path follows its neighbour's, so mending one collision makes the next.
  const begun = new Set();
  const start = (path) => plan.start(begun.has(path) ? path : begun.add(path) && Math.min(path + 1, 5));
  expect(firstCoordinates(await follow({ ...plan, start }))).toEqual([1, 2, 3, 4, 5, 6]);
});

test('a collision that cannot be mended is a failure', async () => {
  const plan = setUp('(x - 1)*(x - 2)*(x - 3)');
  const ends = await follow({ ...plan, start: (path) => plan.start(Math.min(path, 1)) });
  expect(ends.map(({ outcome }) => outcome.kind)).toEqual(['regular', 'regular', 'failed']);
});

test('a path that never gets going has failed, not diverged', async () => {
  const plan = setUp('x^2 - 2');
  const ends = await follow({
    ...plan,
    start: (path) => ({ ...plan.start(path), point: Float64Array.of(1e9, 0) }),
  });
  expect(ends.map(({ outcome }) => outcome.kind)).toEqual(['failed', 'failed']);
});
