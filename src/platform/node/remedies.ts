import { type DeviceError, LoadError, OpeningError } from '../../errors.ts';

export const CANNOT_LOAD = 'the package webgpu cannot load';

const DRIVER =
  "Install your GPU's driver, or Mesa's software one (on Debian and Ubuntu: libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri).";
const MISSING = /Cannot find (module|package)/;
/** What its binary needs of each system. */
const NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  linux:
    'It needs glibc 2.34 and libstdc++ of GCC 12, as in Debian 12 and Ubuntu 22.04. Use such a system or container; Alpine will not do.',
  darwin: 'It needs macOS 26. On macOS 15, run: npm install webgpu@0.4.0',
  win32: "It needs Microsoft's Visual C++ Redistributable. Install that.",
};

/** What to do if a device did not open for this cause. */
export function remedyFor(cause: string, platform = process.platform): string {
  if (!cause.startsWith(CANNOT_LOAD)) return DRIVER;
  const needs = MISSING.test(cause) ? undefined : NEEDS[platform];
  return needs ?? 'It is for Linux, macOS and Windows, on x64 and arm64. There, run: npm install webgpu';
}

export function withRemedy({ message }: Error): string {
  const cause = message.split('\n')[0].replace(/\.$/, '');
  return `${cause}. ${remedyFor(cause)}`;
}

export function explained(error: Error): DeviceError {
  const Kind = error.message.startsWith(CANNOT_LOAD) ? LoadError : OpeningError;
  return new Kind(withRemedy(error));
}
