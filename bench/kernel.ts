import { Random } from '../host/random.ts';
import { chooseDevice } from '../src/solve/choose-device.ts';
import { Planner } from '../src/solve/choose-plan.ts';
import { settingsOf } from '../src/solve/options.ts';
import { planned } from '../src/solve/replan.ts';
import { readSystem, runFor, squareSystem } from '../src/solve/solve-system.ts';
import { drain } from '../src/stopwatch.ts';
import { freshBlock, startsOf } from '../src/tracker/block.ts';
import { GpuTracker } from '../src/tracker/gpu/gpu-tracker.ts';
import { type Benchmark, textOf } from './problems.ts';

const TRIALS = 12;

/**
 * The useful operations a second of the f32 kernel on a problem's paths. Like the peak, it is the best of some trials
 * in which the host does nothing, since a software adapter shares the host's cores.
 */
export async function kernelSpeed({ name, parameters }: Benchmark): Promise<number | undefined> {
  const settings = settingsOf({ parameters, device: 'cpu' });
  const system = readSystem(textOf(name), settings);
  const { scales, square } = squareSystem(system, settings.seed);
  const plan = await planned(
    (budget, wishes) =>
      new Planner(system, square, scales, settings, budget, { ...wishes, enough: undefined }),
    async (_, candidate) => candidate.plan(new Random(settings.seed), runFor(settings)),
    settings,
    false,
  );
  const choice = await chooseDevice(plan, { device: 'gpu', adapter: '', kernel: 'auto' }, []);
  if (!choice) return undefined;
  const { adapter, run } = choice.gpu;
  // Without df64 the device only tracks.
  const gpu = {
    ...choice.gpu,
    adapter: { ...adapter, rungs: ['f32' as const] },
    run: run.bind(choice.gpu),
    close() {},
  };
  const tracker = new GpuTracker({ ...choice, gpu, rungs: ['f32'] }, plan);
  const block = freshBlock(0, Math.min(plan.pathCount, tracker.capacity));
  const starts = startsOf(plan, block);
  let best = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    drain();
    await tracker.advance(block.paths, starts, {});
    const { flops = 0, kernel = 1 } = drain();
    best = Math.max(best, (1000 * flops) / kernel);
  }
  return best;
}
