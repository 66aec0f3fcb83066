import { cores, mayHaveHardware, openGpu } from '#platform';
import { DeviceError } from '../errors.ts';
import type { AdapterFacts } from '../tracker/gpu/gpu.ts';
import type { GpuChoice } from '../tracker/gpu/gpu-tracker.ts';
import { fits, iterationWork, type Shape, shapeFor, writtenWork } from '../tracker/gpu/kernel.ts';
import type { Plan } from '../tracker/plan.ts';
import type { Settings } from './options.ts';
import type { Device, Warning } from './result.ts';

/** In seconds: at first, then for each unit of `writtenWork`, then for each unit of `iterationWork` in each iteration. */
type Cost = readonly [setUp: number, compile: number, run: number];
type Kind = 'hardware' | 'llvmpipe' | 'otherSoftware';

const ITERATIONS_PER_STAGE = 80;
/** On one core, as are those of software adapters. */
const ON_CPU: Cost = [0, 0, 3.2e-9];
/** They include the host's share of a path. Other software goes by SwiftShader's lane kernels. Hardware's are guesses. */
const ON_GPU: Readonly<Record<Kind, Record<Shape, Cost>>> = {
  hardware: { lane: [0.4, 0.5e-3, 0.01e-9], team: [0.5, 0, 0.2e-9] },
  llvmpipe: { lane: [0.4, 1.5e-3, 1e-9], team: [3, 0, 20e-9] },
  otherSoftware: { lane: [0.4, 2e-3, 6e-9], team: [3, 0, 40e-9] },
};

const FEWEST_TO_CLIMB = 256;
/** About a second of df64 on llvmpipe. */
const QUICK_CLIMB_WORK = 7e7;

export const CPU: Device = { kind: 'cpu', name: 'cpu', software: false };

export function deviceOf({ name, software }: AdapterFacts): Device {
  return { kind: 'webgpu', name, software };
}

/** The GPU to track on, or undefined for the CPU. */
export async function chooseDevice(
  plan: Pick<Plan, 'stages' | 'target' | 'pathCount'>,
  wanted: Settings['device'],
  warnings: Warning[],
  kernel: Settings['kernel'] = 'auto',
): Promise<GpuChoice | undefined> {
  if (wanted === 'cpu') return undefined;
  const [{ program }] = plan.stages;
  const iterations = plan.pathCount * plan.stages.length * ITERATIONS_PER_STAGE;
  const running = ([, , run]: Cost): number => iterationWork(program) * run * iterations;
  const onCpu = running(ON_CPU) / cores();
  const seconds = (kind: Kind, shape: Shape): number => {
    const cost = ON_GPU[kind][shape];
    return (
      cost[0] +
      (cost[1] && cost[1] * writtenWork(program)) +
      running(cost) / (kind === 'hardware' ? 1 : cores())
    );
  };
  // Finding out what the adapter is takes time too, so it must promise a clear gain.
  const isPromising = (kind: Kind, lead: number): boolean =>
    onCpu > lead * ON_GPU[kind].lane[0] &&
    onCpu > lead * Math.min(seconds(kind, 'lane'), seconds(kind, 'team'));
  if (wanted === 'auto' && !(mayHaveHardware() ? isPromising('hardware', 1.5) : isPromising('llvmpipe', 1)))
    return undefined;
  const gpu = await openGpu().catch((error) => {
    if (wanted === 'gpu' || !(error instanceof DeviceError)) throw error;
  });
  if (!gpu) return undefined;

  const { software, name } = gpu.adapter;
  const kind = !software ? 'hardware' : /llvmpipe/i.test(name) ? 'llvmpipe' : 'otherSoftware';
  const shape = shapeFor(program, gpu.adapter, kernel);
  if (wanted === 'auto' && (!shape || onCpu < seconds(kind, shape))) return undefined;
  if (!shape) {
    warnings.push({
      code: 'cpu-fallback',
      message: 'This system is too large for the shaders, so the CPU tracked it.',
    });
    return undefined;
  }
  const rungs = gpu.adapter.rungs.filter((rung) => rung === 'f32' || fits(program, 'team', rung));
  const isWorthClimbing = (stalled: number, of: number): boolean => {
    if (!software) return wanted === 'gpu' || stalled >= FEWEST_TO_CLIMB;
    // Here df64 is far slower than the CPU's doubles. It is used only where the GPU was demanded, would otherwise lose
    // a real share of the paths, and is soon done.
    return (
      wanted === 'gpu' &&
      stalled > 0.03 * of &&
      stalled * ITERATIONS_PER_STAGE * iterationWork(program) < QUICK_CLIMB_WORK
    );
  };
  return { gpu, shape, rungs, isWorthClimbing };
}
