import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';

const BIOME = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
const from = (path) => `export { a } from '${path}';`;

/** The list in docs/architecture.md. */
const ORDER =
  'cli algorithms write components analysis family solve platform homotopy tracker program read problem'.split(
    ' ',
  );
/** Imports that point down, and are refused all the same. */
const isBarred = (folder, other) =>
  (other === 'platform' && folder !== 'cli') || (folder === 'tracker' && ['read', 'problem'].includes(other));
const refusedIf = (isWrong) => (isWrong ? 'noRestrictedImports' : undefined);

/** A folder, a line of code in it, and the rule that it breaks. */
const CASES = [
  ...ORDER.flatMap((folder, place) => [
    ...ORDER.filter((other) => other !== folder).map((other) => [
      `src/${folder}`,
      from(`../${other}/a.ts`),
      refusedIf(ORDER.indexOf(other) < place || isBarred(folder, other)),
    ]),
    [`src/${folder}`, from('#platform'), refusedIf(place > ORDER.indexOf('platform'))],
    [`src/${folder}`, from('../index.ts'), refusedIf(folder !== 'cli')],
    [`src/${folder}`, from('../errors.ts')],
    ['src', from(`./${folder}/a.ts`), 'noRestrictedImports'],
  ]),
  ['src', from('./errors.ts')],
  ['src/program/wasm', "export type { A } from '../../tracker/plan.ts';", 'noRestrictedImports'],
  ['src/program/wasm', "await import('../../tracker/plan.ts');", 'noRestrictedImports'],
  ['shaders', from('../src/program/table.ts'), 'noRestrictedImports'],
  ['shaders', from('../host/vector.ts')],
  ['host/toric', from('../../src/errors.ts'), 'noRestrictedImports'],
  ['host/toric', from('../../shaders/step.ts'), 'noRestrictedImports'],
  ['host/toric', from('#platform'), 'noRestrictedImports'],
  ['host/toric', from('node:fs'), 'noNodejsModules'],
  ['host/toric', 'console.log(1);', 'noRestrictedGlobals'],
  ['host/toric', "fetch('a');", 'noRestrictedGlobals'],
  ['host/toric', from('../vector.ts')],
  ['shaders', from('node:fs'), 'noNodejsModules'],
  ['src/solve', from('node:os'), 'noNodejsModules'],
  ['src/solve', "await import('node:os');", 'noNodejsModules'],
  ['src/solve', 'process.exit();', 'noRestrictedGlobals'],
  ['src/solve', from('../platform/node/index.ts'), 'noRestrictedImports'],
  ['src/solve', from('webgpu'), 'noRestrictedImports'],
  ['src/platform/browser', from('node:os'), 'noNodejsModules'],
  ['src/platform/node', from('node:os')],
  ['src/cli', from('node:fs')],
  ['src/tracker/gpu', from('../../homotopy/polyhedral.ts'), 'noRestrictedImports'],
  ['src/tracker/gpu', from('../../../host/polytope/hull.ts'), 'noRestrictedImports'],
  ['src/tracker/gpu', from('../../platform/node/dawn.ts'), 'noRestrictedImports'],
  ['demo/src/work', from('../../../src/solve/solve.ts'), 'noRestrictedImports'],
  ['demo/src/work', from('../../../dist/host/vector.js'), 'noRestrictedImports'],
  ['demo/src/work', from('node:fs'), 'noNodejsModules'],
  ['demo/src/work', from('khovanskii')],
];

/** Lints the files by the project's settings, and gives a function that names the rule which one breaks. */
function linted(files) {
  const { vcs: _, ...settings } = JSON.parse(readFileSync('biome.json', 'utf8'));
  const cwd = folderWith({ 'biome.json': JSON.stringify(settings) });
  for (const [path, code] of files) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), code);
  }
  const words = [BIOME, 'lint', '--reporter=github', '--max-diagnostics=none'];
  const { stdout } = spawnSync(process.execPath, words, { cwd, encoding: 'utf8' });
  return (path) => new RegExp(`::error title=lint/\\w+/(\\w+),file=[^,]*${path}`).exec(stdout)?.[1];
}

test('the linter holds each rule of the layout', () => {
  const files = CASES.map(([folder, code], index) => [`${folder}/case-${index}.ts`, code]);
  const brokenIn = linted(files);
  expect(CASES.map(([folder, code], index) => [folder, code, brokenIn(files[index][0])])).toEqual(
    CASES.map(([folder, code, rule]) => [folder, code, rule]),
  );
});

test('the linter refuses a circle within a folder, even one of types', () => {
  const files = [
    ['src/solve/first.ts', from('./second.ts')],
    ['src/solve/second.ts', from('./third.ts')],
    ['src/solve/third.ts', "export type { A } from './first.ts';"],
    ['src/solve/outside.ts', from('./first.ts')],
  ];
  const brokenIn = linted(files);
  expect(files.map(([path]) => brokenIn(path))).toEqual([...Array(3).fill('noImportCycles'), undefined]);
});
