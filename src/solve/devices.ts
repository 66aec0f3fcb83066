import { listAdapters } from '#platform';
import type { Rung } from '../tracker/step-control.ts';
import { CPU, deviceOf } from './choose-device.ts';
import type { Device } from './result.ts';

export interface TestedDevice extends Device {
  /** The precisions that it can track in. Those of an adapter are the ones that passed its self-test. */
  readonly precisions: readonly Rung[];
  /** What the option `adapter` calls an adapter. */
  readonly number?: number;
  /** Why an adapter cannot be opened. The CPU has it if there is no adapter, with the remedy. */
  readonly fault?: string;
}

/** The WebGPU adapters on this machine, best first, and last the CPU. */
export async function devices(): Promise<TestedDevice[]> {
  const { adapters, fault } = await listAdapters();
  return [
    ...adapters.map((adapter) => ({
      ...deviceOf(adapter),
      precisions: adapter.rungs,
      number: adapter.number,
      ...(adapter.fault && { fault: adapter.fault }),
    })),
    { ...CPU, precisions: ['f32', 'f64', 'dd', 'mp'], ...(fault && { fault }) },
  ];
}
