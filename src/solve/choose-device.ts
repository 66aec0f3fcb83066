import { mayHaveHardware, openGpu } from '#platform';
import { DeviceError, LoadError } from '../errors.ts';
import type { AdapterFacts } from '../tracker/gpu/gpu.ts';
import { FEWEST_TO_CLIMB, type GpuChoice } from '../tracker/gpu/gpu-tracker.ts';
import { fits, iterationWork, shapeFor } from '../tracker/gpu/kernel.ts';
import type { Plan } from '../tracker/plan.ts';
import type { Settings } from './options.ts';
import type { Device, Warning } from './result.ts';
import { unusedDevice } from './warnings.ts';

const ITERATIONS_PER_STAGE = 80;
/** A software adapter may leave this share of the paths to the CPU. */
const SHARE_WORTH_KEEPING = 0.08;
/** Some tens of seconds of df64 on llvmpipe. */
const QUICK_CLIMB_WORK = 7e7;

export const CPU: Device = { kind: 'cpu', name: 'cpu', software: false };

export function deviceOf({ name, software }: AdapterFacts): Device {
  return { kind: 'webgpu', name, software };
}

/**
 * The GPU to track on, or undefined for the CPU. `auto` takes no software adapter: that would share the cores with the
 * CPU's own first rung, which is about as fast and has no shader to compile.
 */
export async function chooseDevice(
  { stages: [{ program }] }: Pick<Plan, 'stages'>,
  { device: wanted, adapter, kernel }: Pick<Settings, 'device' | 'adapter' | 'kernel'>,
  warnings: Warning[],
): Promise<GpuChoice | undefined> {
  if (wanted === 'cpu' || (wanted === 'auto' && !mayHaveHardware())) return undefined;
  const gpu = await openGpu(adapter).catch((error) => {
    if (wanted === 'gpu' || !(error instanceof DeviceError)) throw error;
    if (error instanceof LoadError) warnings.push(unusedDevice(error));
  });
  if (!gpu) return undefined;
  const { software } = gpu.adapter;
  const shape = shapeFor(program, gpu.adapter, kernel);
  if (wanted === 'auto' && (!shape || software)) return undefined;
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
    // Here df64 is far slower than the CPU's doubles. It is used only where the GPU would otherwise lose a real
    // share of the paths, and is soon done.
    return (
      stalled > SHARE_WORTH_KEEPING * of &&
      stalled * ITERATIONS_PER_STAGE * iterationWork(program) < QUICK_CLIMB_WORK
    );
  };
  return { gpu, shape, rungs, isWorthClimbing };
}
