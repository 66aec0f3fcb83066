import { existsSync } from 'node:fs';
import { testKernels } from '../support/adapters.js';

const driver = [process.env.SWIFTSHADER_ICD, '/usr/lib/chromium/vk_swiftshader_icd.json'].find(
  (path) => path && existsSync(path),
);
if (!driver)
  throw new Error(
    "SwiftShader was not found. Install Debian's chromium and libvulkan1, or set SWIFTSHADER_ICD.",
  );

const env = { VK_ICD_FILENAMES: driver, KHOVANSKII_ADAPTER: 'swiftshader' };

testKernels(/swiftshader/i, env);
