import { appendFileSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { CPU_THREAD } from '../../dist/src/platform/node/threads.js';
import { copiedBundle, FROM_BYTECODE, FROM_SOURCE } from '../support/bundle.js';

const change = (path, changed) => writeFileSync(path, changed(readFileSync(path)));

test('the Node that built the command runs its bytecode, wherever it is copied to', () => {
  expect(copiedBundle().solve()).toEqual(FROM_BYTECODE);
});

test('a change of the bundle that keeps its length takes effect', () => {
  const { source, solve } = copiedBundle();
  change(source, (bytes) => String(bytes).replaceAll('"solution")', '"SOLUTION")'));
  expect(solve()).toEqual({ ...FROM_SOURCE, headline: '2 SOLUTIONs: 2 real.' });
});

test.each([
  ['empty', (bytes) => bytes.subarray(0, 0)],
  ['cut short', (bytes) => bytes.subarray(0, -4096)],
  ['short of one byte', (bytes) => bytes.subarray(0, -1)],
  ['overwritten near its middle', (bytes) => bytes.fill(255, bytes.length >> 1, (bytes.length >> 1) + 4096)],
  ['blank at its end', (bytes) => bytes.fill(0, bytes.length - 4096)],
])('bytecode that is %s is passed over', (_, damage) => {
  const { bytecode, solve } = copiedBundle();
  change(bytecode, damage);
  expect(solve()).toEqual(FROM_SOURCE);
});

test('bytecode that is missing or cannot be read is passed over', () => {
  const { bytecode, solve } = copiedBundle();
  rmSync(bytecode);
  expect(solve()).toEqual(FROM_SOURCE);
  mkdirSync(bytecode);
  expect(solve()).toEqual(FROM_SOURCE);
});

test('other flags of V8 pass the bytecode over', () => {
  expect(copiedBundle().solve(process.execPath, ['--no-lazy'])).toEqual(FROM_SOURCE);
});

// Only there does an executable still run from another folder, with a byte more.
test.runIf(process.platform === 'linux' && !process.config.variables.node_shared)(
  'another executable of the same version passes the bytecode over',
  () => {
    const { cwd, solve } = copiedBundle();
    const twin = join(cwd, 'node');
    copyFileSync(process.execPath, twin);
    appendFileSync(twin, '\0');
    expect(solve(twin)).toEqual(FROM_SOURCE);
  },
);

test('a thread runs the bundle as it is now', async () => {
  const { cwd, source } = copiedBundle();
  change(source, (bytes) => String(bytes).replaceAll('"ready"', '"READY"'));
  const thread = new Worker(join(cwd, 'dist/bundle/khovanskii.cjs'), { execArgv: [], argv: [CPU_THREAD] });
  onTestFinished(() => thread.terminate());
  expect(await new Promise((resolve, reject) => thread.on('message', resolve).on('error', reject))).toBe(
    'READY',
  );
});
