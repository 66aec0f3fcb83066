import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { BatchRun } from '../../dist/src/family/batch.js';
import { DevicePool } from '../../dist/src/family/device-pool.js';
import { solve } from '../../dist/src/index.js';
import { chosenAmong } from '../../dist/src/platform/adapter-choice.js';
import { CANNOT_LOAD, remedyFor } from '../../dist/src/platform/node/remedies.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { folderWith, khovanskii } from '../support/command.js';

const GLIBC = "libc.so.6: version `GLIBC_2.34' not found";

/** The environment of a system that is too old for Dawn. */
function oldSystem() {
  const script = `
    const { dlopen } = process;
    process.dlopen = (module, path, ...rest) => {
      if (path.endsWith('dawn.node')) throw new Error(${JSON.stringify(GLIBC)});
      return dlopen(module, path, ...rest);
    };`;
  return { NODE_OPTIONS: `--require ${JSON.stringify(join(folderWith({ 'old.cjs': script }), 'old.cjs'))}` };
}

test.each([[['devices']], [['solve', '-', '--device', 'gpu']]])(
  'if Dawn cannot load, %j says why',
  (words) => {
    const { stdout, stderr } = khovanskii(words, { input: 'x^2 = 2', env: oldSystem() });
    expect(stdout + stderr).toContain(`${GLIBC}. ${remedyFor(CANNOT_LOAD)}`);
    expect(stdout + stderr).not.toContain('Mesa');
  },
);

test('a long batch that then stays on the CPU says why', async () => {
  vi.stubEnv('NODE_OPTIONS', oldSystem().NODE_OPTIONS);
  onTestFinished(() => vi.unstubAllEnvs());
  const run = new BatchRun('parameters a; x^2 = a', settingsOf({}), true);
  async function* pieces() {
    while (!run.solver?.notes.length) yield [new Float64Array(1_000).fill(2)];
  }
  for await (const _ of run.chunks(pieces()));
  expect(run.solver.notes[0].message).toContain(`A GPU is left unused: ${CANNOT_LOAD}: ${GLIBC}`);
});

test.each([
  ['linux', GLIBC, /glibc 2\.34/],
  ['darwin', 'Symbol not found (built for macOS 26.0 which is newer than running OS)', /webgpu@0\.4\.0/],
  ['win32', 'The specified module could not be found.', /Visual C\+\+/],
  ['linux', "Cannot find module 'linux-riscv64/dawn.node'", /x64 and arm64/],
])('on %s, "%s" has its own remedy', (platform, cause, remedy) => {
  expect(remedyFor(`${CANNOT_LOAD}: ${cause}`, platform)).toMatch(remedy);
});

test('adapters are chosen by number or name, and a term that names none is an error', () => {
  const all = ['nvidia-geforce-rtx-4090', 'intel-r-arc-a2', 'nvidia-t4'].map((fullName, k) => ({
    number: k + 1,
    fullName,
    facts: { name: fullName.replaceAll('-', ' ') },
  }));
  const numbers = (choice) => chosenAmong(all, choice).map(({ number }) => number);
  expect(['NVIDIA', '4090', '2', 'Intel(R) Arc', '3, 1, t4'].map(numbers)).toEqual([
    [1, 3],
    [1],
    [2],
    [2],
    [3, 1],
  ]);
  for (const choice of ['4', 'nvidia,amd', '1,'])
    expect(() => numbers(choice)).toThrow(/no adapter is called.*3 is nvidia t4/);
});

test('an adapter that is asked for and is not there is an error, as is one for the CPU', async () => {
  await expect(solve('x^2 = 2', { adapter: 'abacus' })).rejects.toThrow(
    /no adapter is called 'abacus' \(1 is /,
  );
  await expect(solve('x^2 = 2', { adapter: '1', device: 'cpu' })).rejects.toThrow(
    /cannot go with the device cpu/,
  );
});

test('devices of different speeds get blocks that take them equally long', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const work = async (_, gpu) => (now += gpu === slow ? 64 : 16);
  const pool = new DevicePool([{ fit: () => true, rowsPerBlock: () => 8_000, solve: work }], '', []);
  await pool.add(0);
  const [quick, slow] = [pool.idlest(), { adapter: {} }];
  pool.members.push({ ...pool.members[0], gpu: slow, pace: new pool.members[0].pace.constructor() });
  pool.known.set(slow, pool.members[1]);
  expect(pool.rowsPerBlock(slow)).toBe(1_000);
  for (const _ of range(3)) for (const gpu of [quick, slow]) await pool.solve({ count: 1_024 }, gpu);
  clock.mockRestore();
  expect([quick, slow].map((gpu) => Math.round(pool.rowsPerBlock(gpu) / 10))).toEqual([800, 200]);
});
