import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    // Vitest would leave one core free, which on two is half the machine.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Software adapters take many seconds to compile a shader.
    testTimeout: 180_000,
    // The compiled code is what ships, and Node runs it faster than a transformed copy.
    server: { deps: { external: [/\/dist\//] } },
  },
});
