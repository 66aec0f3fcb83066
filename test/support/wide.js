// Follows a problem's paths on the CPU, and on the adapter as if it were hardware, which refines and walks with wide numbers.
import { Budget } from '../../dist/host/budget.js';
import { Random } from '../../dist/host/random.js';
import { openGpu } from '../../dist/src/platform/node/index.js';
import { Planner } from '../../dist/src/solve/choose-plan.js';
import { withoutNoise } from '../../dist/src/solve/noise.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { readSystem, squareSystem } from '../../dist/src/solve/solve-system.js';
import { Corrector } from '../../dist/src/tracker/cpu/corrector.js';
import { Refiner } from '../../dist/src/tracker/cpu/refine.js';
import { Ladder } from '../../dist/src/tracker/ladder.js';

const calls = { iterate: 0, borrow: 0 };
for (const [{ prototype }, name] of [
  [Corrector, 'iterate'],
  [Refiner, 'borrow'],
]) {
  const original = prototype[name];
  prototype[name] = function (...given) {
    calls[name]++;
    return original.apply(this, given);
  };
}

const device = await openGpu();
const hardware = {
  adapter: { ...device.adapter, software: false },
  usable: true,
  run: device.run.bind(device),
};
const results = [];
for (const [text, method] of JSON.parse(process.argv[2])) {
  const settings = settingsOf({ method });
  const system = readSystem(text, settings);
  const { scales, square } = squareSystem(system, 1);
  const plan = (await new Planner(system, square, scales, settings, new Budget()).choose()).plan(
    new Random(1),
  );
  const result = {};
  for (const [name, gpu] of Object.entries({
    cpu: undefined,
    gpu: { gpu: hardware, shape: 'lane', rungs: ['f32'] },
  })) {
    Object.assign(calls, { iterate: 0, borrow: 0 });
    const onDeviceFault = (error) => Promise.reject(error);
    const ends = await new Ladder(plan, {
      gpu,
      resolution: 30,
      pause() {},
      onProgress() {},
      onDeviceFault,
    }).run();
    result[name] = {
      iterations: calls.iterate,
      refinements: calls.borrow,
      ends: ends.all().map(({ outcome }) => {
        if (outcome.kind === 'regular') return String(withoutNoise(outcome).point);
        return outcome.kind === 'singular'
          ? `singular ${outcome.point.map((part) => Math.round(1e6 * part) + 0)}`
          : outcome.kind;
      }),
    };
  }
  results.push(result);
}
console.log(JSON.stringify(results));
