// Solves with each kind of kernel alone, on the adapter that the environment chooses, and prints what came out.
import { Budget } from '../../dist/host/budget.js';
import { Random } from '../../dist/host/random.js';
import { openGpu } from '../../dist/src/platform/node/index.js';
import { Planner } from '../../dist/src/solve/choose-plan.js';
import { withoutNoise } from '../../dist/src/solve/noise.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { readSystem, squareSystem } from '../../dist/src/solve/solve-system.js';
import { Ladder } from '../../dist/src/tracker/ladder.js';

const settings = settingsOf({});
const system = readSystem(process.argv[2], settings);
const { scales, square } = squareSystem(system, 1);
const plan = (await new Planner(system, square, scales, settings, new Budget()).choose()).plan(new Random(1));
const gpu = await openGpu();
const results = { adapter: gpu.adapter };
for (const [name, choice] of Object.entries({
  cpu: undefined,
  lane: { gpu, shape: 'lane', rungs: ['f32'] },
  team: { gpu, shape: 'team', rungs: ['f32'] },
  df64: { gpu, shape: 'team', rungs: ['df64'] },
})) {
  const onDeviceFault = (error) => Promise.reject(error);
  const ends = await new Ladder(plan, { gpu: choice, pause() {}, onProgress() {}, onDeviceFault }).run();
  results[name] = {
    points: ends.map(({ outcome }) => String(withoutNoise(outcome).point)).sort(),
    rungs: ends.map((end) => end.rung),
  };
}
console.log(JSON.stringify(results));
