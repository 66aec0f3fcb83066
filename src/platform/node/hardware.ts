import { existsSync } from 'node:fs';

/** Linux reaches a GPU only through these: the usual drivers, NVIDIA's, WSL's, and those of Arm and Qualcomm. */
const DEVICE_FILES = ['/dev/dri', '/dev/nvidiactl', '/dev/dxg', '/dev/nvmap', '/dev/mali0', '/dev/kgsl-3d0'];

/** Opening an adapter only to learn that it is software takes longer than many a solve. */
export function mayHaveHardware(): boolean {
  return process.platform !== 'linux' || DEVICE_FILES.some(existsSync);
}
