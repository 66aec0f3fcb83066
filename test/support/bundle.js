import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { folderWith } from './command.js';

/** Runs the command, and then says whether V8 took saved bytecode. */
const PROBE = `
  const { script } = require('./dist/bundle/khovanskii.cjs');
  process.on('exit', () => process.stderr.write(String(script.cachedDataRejected === false)));`;
const SOLVE = ['solve', 'p.khov', '--device', 'cpu'];

/** A copy of the built command that a test may change. */
export function copiedBundle() {
  const cwd = folderWith({ 'p.khov': 'x^2 = 4; x*y = 6', 'probe.cjs': PROBE });
  for (const path of ['dist/bundle', 'package.json', 'scripts/rehearse.cjs'])
    cpSync(path, join(cwd, path), { recursive: true });
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const run = (node, words) => spawnSync(node, words, { cwd, encoding: 'utf8' });
  return {
    cwd,
    source: join(cwd, 'dist/bundle/program.cjs'),
    bytecode: join(cwd, 'dist/bundle/program.bytecode'),
    rehearse: (node) => run(node, ['scripts/rehearse.cjs', ...SOLVE]).status,
    solve(node = process.execPath, flags = []) {
      const { status, stdout, stderr } = run(node, [...flags, 'probe.cjs', ...SOLVE]);
      return { status, headline: stdout.split('\n')[0], usedBytecode: stderr };
    },
  };
}

export const FROM_BYTECODE = { status: 0, headline: '2 solutions: 2 real.', usedBytecode: 'true' };
export const FROM_SOURCE = { ...FROM_BYTECODE, usedBytecode: 'false' };
