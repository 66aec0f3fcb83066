// What `#platform` stands for in Node. ../browser/index.ts has the same exports.
import type { AdapterList } from '../adapter-choice.ts';
import { sharedGpu } from '../shared-gpu.ts';
import { mayHaveHardware } from './hardware.ts';
import { explained, withRemedy } from './remedies.ts';

export { cores, helpers } from './threads.ts';
export { mayHaveHardware };

const orDefault = (choice: string): string => choice || (process.env.KHOVANSKII_ADAPTER ?? '');

export const openGpu = sharedGpu(
  async (choice, rank) => (await import('./remote-gpu.ts')).RemoteGpu.open(orDefault(choice), rank),
  explained,
);

/** How many ranks `openGpu` has for a choice, if it has any. */
export async function countGpus(choice: string): Promise<number> {
  if (!orDefault(choice) && !mayHaveHardware()) return 1;
  return (await import('./remote-gpu.ts')).RemoteGpu.count(orDefault(choice));
}

export async function listAdapters(): Promise<AdapterList> {
  const { RemoteGpu } = await import('./remote-gpu.ts');
  return RemoteGpu.list(orDefault('')).then(
    (adapters) => ({ adapters }),
    (error) => ({ adapters: [], fault: withRemedy(error) }),
  );
}
