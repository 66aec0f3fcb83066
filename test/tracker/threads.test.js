import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { solve } from '../../dist/src/index.js';
import { helpers } from '../../dist/src/platform/node/threads.js';
import { ThreadHelper } from '../../dist/src/tracker/cpu/helper.js';
import { SLOW_TICK, useTickingClock } from '../support/clock.js';
import { example } from '../support/problems.js';

const solved = () => solve(example('cyclic-7'), { device: 'cpu' });
let alone;

beforeAll(async () => {
  vi.stubEnv('KHOVANSKII_THREADS', '3');
  expect(await helpers()).toHaveLength(2);
  // With the clock stopped no work seems long enough to share.
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const finish = vi.spyOn(ThreadHelper.prototype, 'finish');
  alone = await solved();
  expect([alone.solutions.length, finish.mock.calls.length]).toEqual([924, 0]);
  vi.restoreAllMocks();
}, 60_000);

afterEach(() => vi.restoreAllMocks());

test('every thread finishes paths of a long solve, and the result is that of one thread', async () => {
  useTickingClock(SLOW_TICK);
  const receive = vi.spyOn(ThreadHelper.prototype, 'receive');
  expect(await solved()).toEqual(alone);
  expect(new Set(receive.mock.contexts).size).toBe(2);
});

test('the paths of a thread that fails are finished without it', async () => {
  useTickingClock(SLOW_TICK);
  const finish = vi.spyOn(ThreadHelper.prototype, 'finish').mockRejectedValue(new Error('out of memory'));
  expect(await solved()).toEqual(alone);
  expect(finish).toHaveBeenCalled();
});

test('other threads take paths up the last rung, and the result is that of one thread', async () => {
  const multiple = () => solve('(x - 1)^3*(x + 2)^2*(x^2 + 1/3)^2 = 0; y = x^2 + i', { device: 'cpu' });
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const expected = await multiple();
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => 1_000 * now++);
  const decide = vi.spyOn(ThreadHelper.prototype, 'decide');
  expect(await multiple()).toEqual(expected);
  expect(expected.solutions.map(({ multiplicity }) => multiplicity).sort()).toEqual([2, 2, 2, 3]);
  expect(decide.mock.settledResults.some(({ value }) => value.kind === 'singular')).toBe(true);
});
