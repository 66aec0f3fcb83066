import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../dist/host/random.js';
import { totalDegreePlan } from '../../dist/src/homotopy/total-degree.js';
import { DeviceError } from '../../dist/src/index.js';
import { mayHaveHardware, openGpu } from '../../dist/src/platform/node/index.js';
import { chooseDevice } from '../../dist/src/solve/choose-device.js';
import { withoutNoise } from '../../dist/src/solve/noise.js';
import { Ladder } from '../../dist/src/tracker/ladder.js';
import { SLOW_TICK, useTickingClock } from '../support/clock.js';
import { systemOf } from '../support/problems.js';

const planOf = (text) => totalDegreePlan(systemOf(text).equations, [0, 0, 0], new Random(1));
const plan = planOf('x^17 + y - 2; y^17 + z - 3; z^16 + x - 2');
const pointsOf = (ends) => ends.all().map(({ outcome }) => String(withoutNoise(outcome).point));
const forever = () => new Promise(() => {});
const choiceOf = (run, adapter) => ({ gpu: { adapter, run }, shape: 'lane', rungs: ['f32'] });

function follow(surroundings, own = plan) {
  useTickingClock(SLOW_TICK);
  return new Ladder(own, { pause() {}, onProgress() {}, ...surroundings }).run();
}

const alone = pointsOf(await new Ladder(plan, { pause() {}, onProgress() {} }).run());

test('a device that joins in leaves the same ends in the same order', async () => {
  const gpu = await openGpu();
  let [used, running] = [0, undefined];
  const run = (job, options) => {
    running = gpu.run(job, options);
    return running;
  };
  // The CPU stands still while the device works, or it would have taken all paths back.
  const pause = () => running?.then(() => {});
  const laterGpu = async () => choiceOf(run, gpu.adapter);
  const ends = await follow({ laterGpu, pause, onDeviceUsed: () => used++ });
  expect(used).toBeGreaterThan(0);
  expect(pointsOf(ends)).toEqual(alone);
});

test('nobody waits for a device that never opens', async () => {
  let asked = 0;
  expect(pointsOf(await follow({ laterGpu: () => forever(asked++) }))).toEqual(alone);
  expect(asked).toBe(1);
});

test('the CPU takes back the paths of a device that never answers, and cancels its job', async () => {
  const signals = [];
  const choice = choiceOf((_, { signal }) => forever(signals.push(signal)), (await openGpu()).adapter);
  const onDeviceUsed = () => expect.unreachable();
  expect(pointsOf(await follow({ laterGpu: async () => choice, onDeviceUsed }))).toEqual(alone);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
});

test('no path is lost with a device that joins in and fails', async () => {
  const faults = [];
  const choice = choiceOf(() => Promise.reject(new DeviceError('lost')), (await openGpu()).adapter);
  const onDeviceFault = async ({ message }) => void faults.push(message);
  expect(pointsOf(await follow({ laterGpu: async () => choice, onDeviceFault }))).toEqual(alone);
  expect(faults).toEqual(['lost']);
});

test('no device is opened for work that is soon done', async () => {
  expect(await follow({ laterGpu: () => expect.unreachable(), cores: 100 })).toHaveLength(plan.pathCount);
});

test('where there may be a GPU, auto takes the adapter just if it is hardware', async () => {
  const gpu = await openGpu();
  const { adapter } = gpu;
  const spy = vi.spyOn(fs, 'existsSync').mockReturnValue(true);
  syncBuiltinESMExports();
  onTestFinished(() => {
    gpu.adapter = adapter;
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  expect(mayHaveHardware()).toBe(true);
  for (const software of [true, false]) {
    gpu.adapter = { ...adapter, software };
    expect((await chooseDevice(plan, { device: 'auto' }, [])) === undefined).toBe(software);
  }
});
