// Several adapters at once: llvmpipe, and SwiftShader, which comes with Chromium.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { BatchRun } from '../../dist/src/family/batch.js';
import { openGpu } from '../../dist/src/platform/node/index.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { folderWith, khovanskii } from '../support/command.js';
import { SWIFTSHADER } from './swiftshader.js';

process.env.VK_ICD_FILENAMES = SWIFTSHADER;
const BOTH = 'llvmpipe,swiftshader';

/** A further Vulkan driver, whose device has this word in its name in place of "Device". */
function copyOfSwiftShader(word) {
  const [folder, manifest] = [folderWith(), JSON.parse(readFileSync(SWIFTSHADER, 'utf8'))];
  const library = readFileSync(resolve(dirname(SWIFTSHADER), manifest.ICD.library_path), 'latin1');
  manifest.ICD.library_path = join(folder, 'driver.so');
  writeFileSync(
    manifest.ICD.library_path,
    library.replaceAll('SwiftShader Device', `SwiftShader ${word}`),
    'latin1',
  );
  writeFileSync(join(folder, 'driver.json'), JSON.stringify(manifest));
  return join(folder, 'driver.json');
}

const solvedOn = (adapter, env) =>
  khovanskii(['solve', '-', '--json', '--adapter', adapter], { input: 'x^2 = 2', env });
const softwareIn = (env) =>
  JSON.parse(khovanskii(['devices', '--json'], { env }).stdout).devices.filter(({ software }) => software);

test('devices lists both, and --adapter picks one by its number or its name', () => {
  const listed = softwareIn();
  expect(listed.map(({ name }) => name.toLowerCase())).toEqual(['llvmpipe', 'swiftshader']);
  for (const { name, number } of listed)
    for (const choice of [String(number), name.slice(0, 5).toUpperCase()])
      expect(JSON.parse(solvedOn(choice).stdout).device.name).toBe(name);
});

test('a second adapter of the same backend is listed, and can be picked', () => {
  const env = { VK_ICD_FILENAMES: `${SWIFTSHADER}:${copyOfSwiftShader('Second')}` };
  expect(softwareIn(env).map(({ precisions }) => precisions.length)).toEqual([2, 2, 2]);
  for (const choice of ['swiftshader device', 'swiftshader second'])
    expect(JSON.parse(solvedOn(choice, env).stdout).solutions).toHaveLength(2);
});

test('a twin that Dawn cannot select is listed as such, and not passed off for the other', () => {
  const env = { VK_ICD_FILENAMES: `${SWIFTSHADER}:${copyOfSwiftShader('Device')}` };
  const { number, fault } = softwareIn(env)[2];
  expect(fault).toMatch(/selects by name/);
  expect(solvedOn(String(number), env)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/is hidden/),
  });
});

/** Solves rows until `isEnough`, and checks each. */
async function solveUntil(refine, isEnough) {
  const run = new BatchRun('parameters a; x^2 = a', settingsOf({ adapter: BOTH }), refine === 'device');
  let [given, checked] = [0, 0];
  async function* pieces() {
    for (; !(run.solver && isEnough(run.solver)); given += 1_000)
      yield [Float64Array.from(range(1_000), (k) => (1 + ((given + k) % 97)) ** 2)];
  }
  for await (const { solved } of run.chunks(pieces())) {
    const roots = solved.outcomes().map(({ solutions }) => Math.round(solutions[1].point[0].re));
    expect(roots.findIndex((root, k) => root !== 1 + ((checked + k) % 97))).toBe(-1);
    checked += roots.length;
  }
  expect(checked).toBe(given);
  return run.solver;
}

describe.each(['device', 'host'])('with the ends refined on the %s', (refine) => {
  test('a batch uses both at once', async () => {
    const { rowCounts, notes } = await solveUntil(refine, (solver) => solver.rowCounts.size === 2);
    expect([[...rowCounts.keys()].map(({ name }) => name.toLowerCase()), notes]).toEqual([
      BOTH.split(','),
      [],
    ]);
  });

  test.each([0, 1])(
    'when adapter %i of the two is lost for good, the other goes on and no row is lost',
    async (rank) => {
      const doomed = await openGpu(BOTH, rank);
      const prototype = Object.getPrototypeOf(doomed);
      const { run } = prototype;
      let isStruck = false;
      const spy = vi.spyOn(prototype, 'run').mockImplementation(function (job, options) {
        const result = run.call(this, job, options);
        if (isStruck && this.adapter.name === doomed.adapter.name)
          this.child.removeAllListeners('message').kill('SIGKILL');
        return result;
      });
      const { notes } = await solveUntil(refine, (solver) => {
        isStruck ||= solver.rowCounts.size >= 2;
        return solver.notes.length >= 2;
      }).finally(() => spy.mockRestore());
      expect(notes.map(({ message }) => message.split(':')[0])).toEqual(
        ['a new device', 'the others'].map(
          (next) => `The GPU ${doomed.adapter.name} failed, and ${next} went on`,
        ),
      );
    },
  );
});
