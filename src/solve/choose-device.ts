import { mayHaveHardware, openGpu } from '#platform';
import { DeviceError, LoadError } from '../errors.ts';
import type { Program } from '../program/program.ts';
import type { AdapterFacts, Gpu } from '../tracker/gpu/gpu.ts';
import { FEWEST_TO_CLIMB, type GpuChoice } from '../tracker/gpu/gpu-tracker.ts';
import { fits, iterationWork, shapeFor } from '../tracker/gpu/kernel.ts';
import type { Plan } from '../tracker/plan.ts';
import type { Settings } from './options.ts';
import type { Device, Warning } from './result.ts';
import { CPU_FALLBACK, unusedDevice } from './warnings.ts';

const ITERATIONS_PER_STAGE = 80;
/** A software adapter may leave this share of the paths to the CPU. */
const SHARE_WORTH_KEEPING = 0.08;
/** Some tens of seconds of df64 on llvmpipe. */
const QUICK_CLIMB_WORK = 7e7;

export const CPU: Device = { kind: 'cpu', name: 'cpu', software: false };

export function deviceOf({ name, software }: AdapterFacts): Device {
  return { kind: 'webgpu', name, software };
}

type Wishes = Pick<Settings, 'device' | 'kernel'>;

/** The GPU to track on, or undefined for the CPU. */
export async function chooseDevice(
  { stages: [{ program }] }: Pick<Plan, 'stages'>,
  settings: Wishes & Pick<Settings, 'adapter'>,
  warnings: Warning[],
): Promise<GpuChoice | undefined> {
  if (!mayTrackOnDevice(settings)) return undefined;
  const gpu = await openGpu(settings.adapter).catch((error) => {
    if (settings.device === 'gpu' || !(error instanceof DeviceError)) throw error;
    if (error instanceof LoadError) warnings.push(unusedDevice(error));
  });
  const choice = gpu && choiceOf(gpu, program, settings);
  if (!choice && settings.device === 'gpu') warnings.push(CPU_FALLBACK);
  return choice || undefined;
}

/** As far as that can be told without opening one. */
export function mayTrackOnDevice({ device }: Wishes): boolean {
  return device === 'gpu' || (device === 'auto' && mayHaveHardware());
}

/**
 * Undefined if this GPU is not to track the program. `auto` takes no software adapter: that would share the cores with the
 * CPU's own first rung, which is about as fast and has no shader to compile.
 */
export function choiceOf(
  gpu: Gpu,
  program: Program,
  { device: wanted, kernel }: Wishes,
): GpuChoice | undefined {
  const { software } = gpu.adapter;
  const shape = shapeFor(program, gpu.adapter, kernel);
  if (!shape || (wanted === 'auto' && software)) return undefined;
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
