import { existsSync } from 'node:fs';

/** The manifest of its Vulkan driver. */
export const SWIFTSHADER = [process.env.SWIFTSHADER_ICD, '/usr/lib/chromium/vk_swiftshader_icd.json'].find(
  (path) => path && existsSync(path),
);
if (!SWIFTSHADER)
  throw new Error(
    "SwiftShader was not found. Install Debian's chromium and libvulkan1, or set SWIFTSHADER_ICD.",
  );
