import { describe, expect, test } from 'vitest';
import { solve } from '../../dist/src/index.js';
import { machineWith } from '../support/clock.js';
import { example, findPoint } from '../support/problems.js';
import { eventually, useDemo } from './demo.js';

const LONG = 'x^90 = 1 + y/2; y^90 = 1 + z/2; z^90 = 1 + x/2';

describe('with WebGPU', () => {
  const open = useDemo();

  test('the first visit shows a solved example', async () => {
    const demo = await open();
    await demo.finds(/^6 solutions 4 real, 6 certified Proved: none is missing/);
    expect((await demo.column(1)).slice(0, 4)).toEqual(['−1.80024', '−1.22411', '−0.689522', '0.0487964']);
    expect(await demo.page.locator('.tok-keyword').allInnerTexts()).toEqual([
      'variables',
      'space',
      'valuation',
    ]);
  });

  test.each([
    ['Bott–Samelson threefold', 'bott-samelson', 6],
    ['Cubics through four points', 'cubics', 5],
  ])('the shaders solve %s', async (title, name, count) => {
    const demo = await open();
    await demo.openExample(title);
    await demo.choose('Device', 'GPU');
    await demo.finds(new RegExp(`^${count} solutions .* WebGPU on swiftshader`));
    const file = await demo.download('JSON');
    const { device, paths, solutions } = JSON.parse(file.text);
    expect([file.name, device.kind, paths.failed]).toEqual([`${name}-solutions.json`, 'webgpu', 0]);
    expect(paths.finishedIn.f32).toBeGreaterThan(0);
    const inNode = await solve(example(name), { device: 'cpu' });
    const matches = solutions.map(({ point }) =>
      findPoint(
        inNode,
        point.map(([re, im]) => ({ re, im })),
      ),
    );
    expect(new Set(matches)).toEqual(new Set(inNode.solutions));
  });

  test('the last rung tells close roots apart, and marks those that rounding made', async () => {
    const demo = await open();
    await demo.solve('x^2 - 2*x + 1 = 1e-80');
    await demo.finds(/^2 solutions 2 real/);
    const { paths, solutions } = JSON.parse((await demo.download('JSON')).text);
    expect(paths.finishedIn.mp).toBe(2);
    expect(solutions.map(({ digits }) => digits[0][0].slice(0, 42))).toEqual([
      `0.${'9'.repeat(40)}`,
      `1.${'0'.repeat(39)}1`,
    ]);
    await demo.solve('x + y/7 = 1; x^2 + 0.142857142857*x*y + 3*x - y = 4');
    await demo.finds(/^2 solutions 2 real, 1 sensitive/);
  });

  test('a parameter gets a slider, which solves again as it moves', async () => {
    const demo = await open();
    await demo.choose('Device', 'GPU');
    await demo.solve('parameters a\nx^2 = a');
    await eventually(() => demo.column(1)).toEqual(['−1', '1']);
    for (const value of ['0.5', '1.2', '-0.3', '-1.44']) await demo.field('a').fill(value);
    await eventually(async () => (await demo.column(1)).toSorted()).toEqual(['1.2i', '−1.2i']);
    await demo.finds(/^2 solutions 0 real.* WebGPU/);
    await demo.field('Value of a').fill('9/4');
    await demo.page.keyboard.press('Enter');
    await eventually(() => demo.column(1)).toEqual(['−1.5', '1.5']);
    await demo.field('Value of a').fill('many');
    await demo.page.keyboard.press('Enter');
    await demo.finds(/^Not solved The value of a: 'many' is not a number/);
  });

  test('a syntax error is marked in place, and goes when it is mended', async () => {
    const demo = await open();
    await demo.write('x^2 = 1\n𝑥 + sinh(y) = 2');
    await demo.shows('[role="alert"]', /Line 2, column 5\. .*sinh/);
    await demo.shows('.cm-lintRange-error', /^sinh$/);
    await demo.click('Solve');
    await demo.finds(/^Not solved Line 2/);
    await demo.solve('x^2 = 1\ny = 2');
    await demo.finds(/^2 solutions/);
    await eventually(() => demo.page.locator('.cm-lintRange-error, .editor-fault').count()).toBe(0);
  });

  test.each(['GPU', 'CPU'])('a long solve on the %s shows progress, and can be cancelled', async (device) => {
    const demo = await open();
    await demo.choose('Device', device);
    await demo.finds(/^6 solutions/);
    await demo.solve(LONG);
    await demo.shows('.summary', /Tracking: [1-9][\d,]* of 729,000 paths/);
    await demo.click('Cancel');
    await demo.finds(/Cancelled/);
    expect(await demo.page.getByRole('progressbar').count()).toBe(0);
    await demo.solve('x^3 = 8');
    await demo.finds(/^3 solutions 1 real/);
  });

  test('the CPU tracks in as many workers as a large machine has', async () => {
    const demo = await open();
    const { page } = demo;
    // What a worker sees of the machine can be changed only in its script.
    await page.context().route('**/assets/worker-*.js', async (route) => {
      const script = await (await route.fetch()).text();
      await route.fulfill({ contentType: 'text/javascript', body: machineWith(64) + script });
    });
    await page.reload();
    await demo.choose('Device', 'CPU');
    // By that clock each certificate would be worth a report, and the page would draw them all.
    await page.getByText('Options', { exact: true }).click();
    await page.getByLabel('Certify').uncheck();
    await demo.solve(example('katsura-10'));
    await demo.finds(/^(1,024 solutions|Not solved)/);
    expect(await page.locator('.fault').allInnerTexts()).toEqual([]);
    await demo.solve('x^40 = 1 + y/2; y^40 = 1 + z/2; z^25 = 1 + x/2');
    await demo.finds(/^(40,000 solutions|Not solved)/);
    expect(await page.locator('.fault').allInnerTexts()).toEqual([]);
    await eventually(() => page.workers().length).toBeGreaterThan(15);
  });

  test('defaults reach the sliders, and what the conditions leave out is told', async () => {
    const demo = await open();
    await demo.solve('parameters t = pi/3\ncos(a) = cos(t); a > 0');
    await demo.finds(/^1 solution 1 real.* 1 left out by the conditions/);
    await demo.shows('[role="tabpanel"]', /1\.047/);
    await demo.openExample('Reaction network');
    await demo.finds(/^3 solutions/);
    await demo.click('Sweep', 'tab');
    await demo.shows('[role="tabpanel"]', /500 systems in one batch · 1,500 paths/);
  });

  test('the options reach the solver', async () => {
    const demo = await open();
    await demo.openExample('Cubics through four points');
    await demo.finds(/^5 solutions .* the option “Base locus”/);
    await demo.page.getByText('Options', { exact: true }).click();
    await demo.page.getByLabel('Base locus').check();
    await demo.finds(/^9 solutions 5 real/);
    await demo.choose('Method', 'Total degree');
    await demo.finds(/Total-degree homotopy · 9 paths/);
  });

  test('every example of the gallery opens, and is sound', async () => {
    const demo = await open();
    const titles = await demo.page.locator('dialog b').allTextContents();
    expect(titles.length).toBeGreaterThan(20);
    for (const title of titles) {
      const before = await demo.page.locator('.file h2').innerText();
      await demo.openExample(title);
      if (title !== titles[0])
        await eventually(() => demo.page.locator('.file h2').innerText()).not.toBe(before);
      // The large ones need only get under way.
      await demo.shows('.summary', /^[\d,]+ (solutions|components?)|Tracking: /);
      expect(await demo.page.locator('.fault').allInnerTexts()).toEqual([]);
    }
  });
});

describe.each([
  ['has no adapter', [], true],
  ['lacks WebGPU altogether', ['--host-resolver-rules=MAP insecure.test 127.0.0.1'], false],
])('in a browser that %s', (_, flags, isSecure) => {
  const open = useDemo(flags);

  test('the page says so, and solves on the CPU', async () => {
    let demo = await open();
    // A page that is neither on loopback nor on HTTPS has no navigator.gpu.
    if (!isSecure) demo = await open(demo.page.url().replace('127.0.0.1', 'insecure.test'));
    expect(await demo.page.evaluate(() => 'gpu' in navigator)).toBe(isSecure);
    await demo.shows('.problem', /WebGPU is not available in this browser, so the CPU solves/);
    await demo.finds(/^6 solutions .* CPU/);
    await demo.openExample('Cyclic-7');
    await demo.finds(/^924 solutions .* CPU/);
    await demo.click('Race', 'tab');
    await demo.click('Start the race');
    await demo.shows('.lane', /^CPU .*\d paths per second .* GPU WebGPU is not available – paths per second/);
  });
});
