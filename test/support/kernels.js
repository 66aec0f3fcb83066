// Solves with each kind of kernel alone, on the adapter that the environment chooses, and prints what came out.
import { Budget } from '../../dist/host/budget.js';
import { Random } from '../../dist/host/random.js';
import { openGpu } from '../../dist/src/platform/node/index.js';
import { Planner } from '../../dist/src/solve/choose-plan.js';
import { withoutNoise } from '../../dist/src/solve/noise.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { readSystem, squareSystem } from '../../dist/src/solve/solve-system.js';
import { PATH } from '../../dist/src/tracker/gpu/kernel.js';
import { Ladder } from '../../dist/src/tracker/ladder.js';

const settings = settingsOf({});
const system = readSystem(process.argv[2], settings);
const { scales, square } = squareSystem(system, 1);
const plan = (await new Planner(system, square, scales, settings, new Budget()).choose()).plan(new Random(1));
const device = await openGpu();
const software = process.argv[3] === 'software';
const results = { adapter: device.adapter };
for (const [name, kind] of Object.entries({
  cpu: undefined,
  lane: { shape: 'lane', rungs: ['f32'] },
  team: { shape: 'team', rungs: ['f32'] },
  df64: { shape: 'team', rungs: ['df64'] },
})) {
  let iterations = 0;
  const run = async (job, options) => {
    const records = await device.run(job, options);
    const counts = new Uint32Array(records.slice().buffer);
    for (let at = PATH.iterations; at < counts.length; at += job.kernel.pathWords) iterations += counts[at];
    return records;
  };
  // An adapter without df64 only tracks.
  const gpu = kind && {
    ...kind,
    gpu: { adapter: { ...device.adapter, software, rungs: ['f32'] }, usable: true, run },
  };
  const onDeviceFault = (error) => Promise.reject(error);
  const ends = (await new Ladder(plan, { gpu, pause() {}, onProgress() {}, onDeviceFault }).run()).all();
  results[name] = {
    points: ends.map(({ outcome }) => String(withoutNoise(outcome).point)).sort(),
    rungs: ends.map((end) => end.rung),
    iterations,
  };
}
console.log(JSON.stringify(results));
