import type { DeviceError } from '../errors.ts';
import type { Gpu } from '../tracker/gpu/gpu.ts';

/** Opens the best adapter of a choice, or with a rank one after it. The empty choice is the best one and all other hardware. */
export type Opener = (choice?: string, rank?: number) => Promise<Gpu>;

/** A device is opened once and shared, with its cache of pipelines, until it is lost. */
export function sharedGpu(
  open: (choice: string, rank: number) => Promise<Gpu>,
  explained: (error: Error) => DeviceError,
): Opener {
  const opened = new Map<string, Promise<Gpu>>();
  return async (choice = '', rank = 0) => {
    const key = `${rank} ${choice}`;
    const known = opened.get(key);
    const gpu = await known?.catch(() => undefined);
    if (gpu?.usable) return gpu;
    const newer = opened.get(key);
    if (newer && newer !== known) return newer;
    const opening = open(choice, rank).catch((error) => Promise.reject(explained(error)));
    opened.set(key, opening);
    return opening;
  };
}
