// The command and its GPU process each start from one file. Loading the modules one by one takes longer than a small solve.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

const COMMAND = 'dist/bundle/khovanskii.cjs';
/** V8 compiles a function when it is first called, so the bytecode is saved after these have run. */
const REHEARSALS = [
  ['examples/bott-samelson.khov'],
  ['examples/cubics.khov', '--json'],
  ['examples/cyclic-5.khov'],
  ['examples/cyclic-7.khov'],
  ['examples/duffing-3-typed.khov'],
];

function bundle(input, output) {
  const external = [
    'webgpu',
    'bullmq',
    'ioredis',
    'msgpackr',
    'cli-progress',
    /^csv-parse/,
    /^read-excel-file/,
  ];
  return build({ input, platform: 'node', external, output: { codeSplitting: false, ...output } });
}

rmSync('dist/bundle', { recursive: true, force: true });
await Promise.all([
  bundle('dist/src/cli/launcher.js', { file: COMMAND, format: 'cjs', banner: '#!/usr/bin/env node' }),
  bundle('dist/src/cli/program.js', {
    file: 'dist/bundle/program.cjs',
    format: 'cjs',
    dynamicImportInCjs: false,
    // The launcher compiles the file just as it stands, and calls this function.
    postBanner: '(function (require, __filename) {',
    postFooter: '})',
    // It is read on every start.
    charset: 'ascii',
    comments: { jsdoc: false, annotation: false },
  }),
  bundle('dist/src/platform/node/gpu-process.js', { file: 'dist/bundle/gpu-process.js' }),
]);
chmodSync(COMMAND, 0o755);
for (const words of REHEARSALS)
  execFileSync(process.execPath, ['scripts/rehearse.cjs', 'solve', '--device', 'cpu', ...words], {
    stdio: 'pipe',
  });
