// What `#platform` stands for in Node. ../browser/index.ts has the same exports.
import type { AdapterFacts } from '../../tracker/gpu/gpu.ts';
import { sharedGpu } from '../shared-gpu.ts';

export { mayHaveHardware } from './hardware.ts';
export { cores, helpers } from './threads.ts';

export const HOW_TO_GET_AN_ADAPTER =
  "Install your GPU's driver, or Mesa's software one (on Debian and Ubuntu: libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri).";

/** The best device. */
export const openGpu = sharedGpu(
  async () => (await import('./remote-gpu.ts')).RemoteGpu.open(),
  HOW_TO_GET_AN_ADAPTER,
);

export async function listAdapters(): Promise<AdapterFacts[]> {
  const { RemoteGpu } = await import('./remote-gpu.ts');
  return RemoteGpu.list().catch(() => []);
}
