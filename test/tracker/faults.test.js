import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { DeviceError, solve } from '../../dist/src/index.js';
import { openGpu } from '../../dist/src/platform/node/index.js';
import { CpuTracker } from '../../dist/src/tracker/cpu/cpu-tracker.js';
import { useTickingClock } from '../support/clock.js';
import { MAIN } from '../support/command.js';
import { example, expectRoots, warningCodes } from '../support/problems.js';

const CYCLIC = example('cyclic-5');
const pointsOf = ({ solutions }) => solutions.map(({ point }) => String(point));

test.each([
  [1, ['a new device']],
  [2, ['a new device', 'the CPU']],
])('with the device destroyed %i times in mid-run, the answer is the same', async (times, successors) => {
  const run = Object.getPrototypeOf(await openGpu()).run;
  let left = times;
  const spy = vi
    .spyOn(Object.getPrototypeOf(await openGpu()), 'run')
    .mockImplementation(function (job, options) {
      // An answer that is already on its way must not get through.
      return run.call(this, job, {
        ...options,
        onRound: () => left-- > 0 && this.child.removeAllListeners('message').kill('SIGKILL'),
      });
    });
  const result = await solve(CYCLIC, { device: 'gpu' }).finally(() => spy.mockRestore());
  expect(result.warnings.map(({ message }) => /and (.*) went on/.exec(message)[1])).toEqual(successors);
  expect(pointsOf(result)).toEqual(pointsOf(await solve(CYCLIC, { device: 'cpu' })));
});

test('after a failed allocation the CPU goes on', async () => {
  const gpu = await openGpu();
  const run = gpu.run.bind(gpu);
  const oversized = (job, options) =>
    run({ ...job, kernel: { ...job.kernel, strideWords: 2 ** 28 } }, options);
  const spy = vi.spyOn(gpu, 'run').mockImplementation(oversized);
  const result = await solve(CYCLIC, { device: 'gpu' }).finally(() => spy.mockRestore());
  expectRoots(CYCLIC, result, 70);
  expect([warningCodes(result), result.paths.finishedIn.f32]).toEqual([['device-lost'], 0]);
  await expect(gpu.run({ kernel: { source: 'not WGSL' } })).rejects.toThrow(DeviceError);
});

test('roots that one attempt loses are found by another', async () => {
  const { finish } = CpuTracker.prototype;
  // Every attempt loses one root, but not the same one.
  const doomed = new Map();
  const spy = vi.spyOn(CpuTracker.prototype, 'finish').mockImplementation(function (...given) {
    const end = finish.apply(this, given);
    doomed.set(this, doomed.get(this) ?? doomed.size + 1);
    return end.outcome.point[0] === doomed.get(this) ? { outcome: { kind: 'failed' }, rung: 'f64' } : end;
  });
  const result = await solve('(x - 1)*(x - 2)*(x - 3)').finally(() => spy.mockRestore());
  expect([pointsOf(result), result.paths.failed, result.warnings]).toEqual([['1', '2', '3'], 0, []]);
});

test('a path that fails in every attempt is reported, with exit 3', async () => {
  const preload = `import { CpuTracker } from '${new URL('../../dist/src/tracker/cpu/cpu-tracker.js', import.meta.url)}';
    import { LastRung } from '${new URL('../../dist/src/tracker/mp/last-rung.js', import.meta.url)}';
    const { finish } = CpuTracker.prototype;
    CpuTracker.prototype.finish = function (...given) {
      const end = finish.apply(this, given);
      return end.outcome.point[0] > 0 ? { outcome: { kind: 'failed' }, rung: 'f64' } : end;
    };
    LastRung.prototype.follow = async () => ({ kind: 'failed' });`;
  const child = spawn(process.execPath, [
    '--import',
    `data:text/javascript,${encodeURIComponent(preload)}`,
    // The bundle has a copy of its own of the tracker.
    'dist/src/cli/main.js',
    'solve',
    '-',
  ]);
  child.stdin.end('x^2 = 4');
  const [output, errors, [status]] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    once(child, 'exit'),
  ]);
  expect([status, String(errors)]).toEqual([3, 'warning: 1 path failed, so solutions may be missing.\n']);
  expect(String(output)).toMatch(/^1 solution.*1 failed/s);
});

test('solves that run at once do not disturb each other', async () => {
  const jobs = ['cyclic-5', 'bott-samelson', 'cyclic-5'].flatMap((name, seed) =>
    ['gpu', 'cpu'].map((device) => () => solve(example(name), { device, seed })),
  );
  const alone = [];
  for (const job of jobs) alone.push(await job());
  expect(await Promise.all(jobs.map((job) => job()))).toEqual(alone);
});

test('a cancellation is heard during the set-up', async () => {
  // By this clock the set-up yields some 80 times, each for a millisecond at least.
  useTickingClock();
  const phases = new Set();
  const options = { signal: AbortSignal.timeout(50), onProgress: ({ phase }) => phases.add(phase) };
  await expect(solve(example('cyclic-10'), options)).rejects.toThrow(/timeout/);
  expect([...phases]).toEqual(['planning']);
});

test('Ctrl-C ends the command and the process that holds the device', async () => {
  // With this the device's process shares the standard error, which so closes only when both have ended.
  const child = spawn(process.execPath, [MAIN, 'solve', 'examples/cyclic-10.khov', '--device', 'gpu'], {
    env: { ...process.env, KHOVANSKII_DEBUG: '1' },
  });
  await Promise.race([once(child.stderr, 'data'), new Promise((resolve) => setTimeout(resolve, 2000))]);
  child.stderr.resume();
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
});
