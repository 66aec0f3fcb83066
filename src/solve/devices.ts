import { listAdapters } from '#platform';
import type { Rung } from '../tracker/step-control.ts';
import { CPU, deviceOf } from './choose-device.ts';
import type { Device } from './result.ts';

export interface TestedDevice extends Device {
  /** The precisions that it can track in. Those of an adapter are the ones that passed its self-test. */
  readonly precisions: readonly Rung[];
}

/** The WebGPU adapters on this machine, and last the CPU. */
export async function devices(): Promise<TestedDevice[]> {
  const adapters = await listAdapters();
  return [
    ...adapters.map((adapter) => ({ ...deviceOf(adapter), precisions: adapter.rungs })),
    { ...CPU, precisions: ['f32', 'f64', 'dd', 'mp'] },
  ];
}
