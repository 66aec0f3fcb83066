import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launch, serveDemo, visit, WITH_WEBGPU } from '../support/chromium.js';
import { machineWith } from '../support/clock.js';
import { CHECKOUT, freshClone, install, run } from './install.js';

const INSTALLING_MILLISECONDS = 400_000;
const LOOPBACK = { host: '127.0.0.1', port: 0 };
const REPORT = {
  xs: [-3, 4],
  device: 'webgpu',
  pathsInShaders: 2,
  many: 18_000,
  counts: [2, 0],
  isRefused: true,
  relations: 1,
};

const scratch = mkdtempSync(join(tmpdir(), 'khovanskii-'));
const clone = join(scratch, 'clone');
const tool = (name) => join(CHECKOUT, 'node_modules', '.bin', name);
let browser;

beforeAll(async () => {
  await freshClone(clone);
  browser = await launch(WITH_WEBGPU);
}, 60_000);

afterAll(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
}, 120_000);

test('on a fresh clone, npm start alone solves on the GPU', {
  timeout: INSTALLING_MILLISECONDS,
}, async () => {
  expect(await run(clone, 'npm', 'start')).toMatch(/6 solutions.*\n.*WebGPU/);
});

async function tarball() {
  const printed = await run(clone, 'npm', 'pack', '--pack-destination', scratch);
  return join(scratch, printed.trim().split('\n').at(-1));
}

/** Notes in `heard` what the page's workers send. */
function watchWorkers() {
  window.heard = {};
  window.Worker = class extends Worker {
    constructor(...given) {
      super(...given);
      this.addEventListener('message', ({ data }) => {
        window.heard[data.result?.[0] instanceof Float64Array ? 'ends' : data] = true;
      });
    }
  };
}

async function expectReportAt(address) {
  const page = await visit(browser, address, { firstScript: `${machineWith(2)}(${watchWorkers})();` });
  expect(JSON.parse(await page.locator('output').innerText())).toEqual(REPORT);
  // A solve does not wait for a worker that is still loading, so only the next one is sure to use it.
  await page.waitForFunction(() => window.heard.ready);
  expect(JSON.parse(await page.evaluate(() => window.report()))).toEqual(REPORT);
  expect(await page.evaluate(() => window.heard)).toEqual({ ready: true, ends: true });
}

describe.each([
  ['tarball', tarball],
  ['repository', () => `git+${pathToFileURL(clone)}`],
])('installed from a %s', (kind, source) => {
  const folder = join(scratch, kind);
  const command = join(folder, 'node_modules', '.bin', 'khovanskii');

  beforeAll(async () => install(await source(), folder), INSTALLING_MILLISECONDS);

  test('the command solves in the shaders', async () => {
    const example = 'node_modules/khovanskii/examples/bott-samelson.khov';
    const printed = await run(folder, command, 'solve', example, '--device', 'gpu', '--json');
    const { device, paths, solutions } = JSON.parse(printed);
    expect([device.kind, paths.failed, solutions.length]).toEqual(['webgpu', 0, 6]);
    expect(paths.finishedIn.f32).toBeGreaterThan(0);
  });

  test('demo serves a page that solves', async () => {
    const server = await serveDemo(command);
    onTestFinished(server.stop);
    const page = await visit(browser, server.address);
    expect(await page.locator('.headline h2').innerText()).toBe('6 solutions');
  });

  test('a TypeScript program compiles against its types, and runs in Node', async () => {
    await run(folder, tool('tsc'), '--noEmit', '--module', 'preserve');
    await run(folder, tool('tsc'));
    expect(JSON.parse(await run(folder, process.execPath, 'compiled/in-node.js'))).toEqual(REPORT);
  });

  test("the manual's programs compile under strict TypeScript", async () => {
    const pages = readdirSync('docs').flatMap((name) =>
      name.endsWith('.md') ? readFileSync(join('docs', name), 'utf8') : [],
    );
    const programs = pages.flatMap((page) =>
      Array.from(page.matchAll(/^```js\n(.*?)^```$/gms), ([, body]) => body),
    );
    const pagesFolder = join(folder, 'manual');
    mkdirSync(pagesFolder);
    for (const [index, program] of programs.entries())
      writeFileSync(join(pagesFolder, `${index}.mts`), program);
    writeFileSync(
      join(pagesFolder, 'tsconfig.json'),
      JSON.stringify({ extends: '../tsconfig.json', compilerOptions: { noEmit: true } }),
    );
    expect(programs.join()).toContain('of batch(');
    expect(await run(pagesFolder, tool('tsc')).finally(() => rmSync(pagesFolder, { recursive: true }))).toBe(
      '',
    );
  });

  test('the same program runs in a browser, built by Vite', async () => {
    await run(folder, tool('vite'), 'build');
    const server = await preview({ root: folder, preview: LOOPBACK });
    onTestFinished(() => server.close());
    await expectReportAt(server.resolvedUrls.local[0]);
  });

  test("and from Vite's development server", async () => {
    const server = await createServer({ root: folder, server: LOOPBACK, logLevel: 'warn' });
    onTestFinished(() => server.close());
    await server.listen();
    await expectReportAt(server.resolvedUrls.local[0]);
  });

  test('it exports these names, which have to stay, and no inner module', async () => {
    const evaluate = (code) => run(folder, process.execPath, '--input-type=module', '--eval', code);
    const names = await evaluate("console.log(Object.keys(await import('khovanskii')).join())");
    expect(names.trim().split(',')).toEqual([
      'DeviceError',
      'InputError',
      'analyze',
      'batch',
      'batchBlocks',
      'decodeText',
      'decompose',
      'devices',
      'expand',
      'formatSolutions',
      'member',
      'outline',
      'prepare',
      'sample',
      'solve',
    ]);
    await expect(evaluate("import 'khovanskii/dist/src/errors.js'")).rejects.toThrow(/PATH_NOT_EXPORTED/);
  });
});
