// Calibrates the adapter, then tracks one plan in workgroups of each size. Dawn needs a process of its own.
import { writeSync } from 'node:fs';
import { Random } from '../../dist/host/random.js';
import { totalDegreePlan } from '../../dist/src/homotopy/total-degree.js';
import { adapterAt } from '../../dist/src/platform/node/dawn.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { readSystem } from '../../dist/src/solve/solve-system.js';
import { LocalGpu } from '../../dist/src/tracker/gpu/device.js';
import { Ladder } from '../../dist/src/tracker/ladder.js';

const open = async () => LocalGpu.open(await adapterAt(process.env.KHOVANSKII_ADAPTER ?? '', 0));
const measured = await (await open()).calibrated();
const { equations } = readSystem('x^13 + y - 2; y^13 + x - 3', settingsOf({}));
const plan = totalDegreePlan(equations, [0, 0], new Random(1));
const ends = [];
for (const workgroupSize of [32, 64, 128]) {
  const gpu = Object.assign(await open(), { calibration: Promise.resolve({ ...measured, workgroupSize }) });
  const surroundings = { pause() {}, onProgress() {}, onDeviceFault: (error) => Promise.reject(error) };
  const own = await new Ladder(plan, {
    ...surroundings,
    gpu: { gpu, shape: 'lane', rungs: ['f32'] },
  }).run();
  ends.push(
    own.all().map(({ rung, outcome }) => `${rung} ${outcome.point[0]} ${outcome.point[1].toFixed(9)}`),
  );
}
writeSync(1, JSON.stringify({ measured, ends }));
process.exit();
