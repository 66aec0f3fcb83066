// What `#platform` stands for in a browser. ../node/index.ts has the same exports.
import { type DeviceError, OpeningError } from '../../errors.ts';
import { factsOf, LocalGpu } from '../../tracker/gpu/device.ts';
import { type AdapterList, chosenAmong, NO_ADAPTER } from '../adapter-choice.ts';
import { sharedGpu } from '../shared-gpu.ts';

export { cores, helpers } from './threads.ts';

const REMEDY = 'Use a browser with WebGPU, on a page served by HTTPS or from loopback.';

export function mayHaveHardware(): boolean {
  return true;
}

async function open(choice = ''): Promise<LocalGpu> {
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) throw new Error(NO_ADAPTER);
  if (choice) chosenAmong([{ number: 1, fullName: adapter.info.device, facts: factsOf(adapter) }], choice);
  return LocalGpu.open(adapter);
}

function explained({ message }: Error): DeviceError {
  return new OpeningError(`${message.split('\n')[0]}. ${REMEDY}`);
}

export const openGpu = sharedGpu(async (choice) => {
  const gpu = await open(choice);
  if (gpu.adapter.rungs.length > 0) return gpu;
  gpu.close();
  throw new Error(`${gpu.adapter.name} fails the test of its arithmetic`);
}, explained);

/** A browser offers a page one. */
export async function countGpus(_choice: string): Promise<number> {
  return 1;
}

export function listAdapters(): Promise<AdapterList> {
  return open().then(
    (gpu) => {
      gpu.close();
      return { adapters: [{ ...gpu.adapter, number: 1 }] };
    },
    (error) => ({ adapters: [], fault: `${error.message}. ${REMEDY}` }),
  );
}
