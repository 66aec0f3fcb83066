import { expect, test } from 'vitest';
import { eventually, useDemo } from './demo.js';

const open = useDemo();
const TABS = ['Solutions', 'Paths', 'Geometry', 'Components', 'Sweep', 'Map', 'Race'];

test('paths can be scrubbed, zoomed, picked, and seen in each coordinate', async () => {
  const demo = await open();
  await demo.choose('Device', 'GPU');
  await demo.finds(/WebGPU/);
  await demo.click('Paths', 'tab');
  await demo.shows('.steps', /It takes \d+ steps and ends at a regular point.* steps in f32/);
  const pictures = [await demo.picture()];
  const changes = [
    () => demo.field('t').fill('0.25'),
    () => demo.click('Zoom in'),
    () => demo.click('Next path'),
    () => demo.choose('Coordinate', 'z'),
  ];
  for (const change of changes) {
    await change();
    pictures.push(await demo.picture());
  }
  expect(new Set(pictures).size).toBe(5);
  await demo.shows('.transport', /stage 1 of 2, t = 0.50/);
  await demo.field('t').fill('0.998');
  await demo.shows('.transport', /stage 2 of 2, t = 0.99/);
  await demo.field('t').fill('0.75');
  await demo.click('Play');
  await demo.shows('.transport', /stage 2 of 2, t = 1.00/);
  const [, now, last] = await demo.page.locator('.facts dd').allInnerTexts();
  expect(now).toBe(last);
});

test('a click picks the solution or the path under it', async () => {
  const demo = await open();
  await demo.solve('x^3 = x');
  await demo.finds(/^3 solutions/);
  const canvas = demo.page.locator('canvas');
  const { width, height } = await canvas.boundingBox();
  await demo.picture();
  // The middle of the part inside the axes.
  await canvas.click({ position: { x: (width + 51) / 2, y: (height - 25) / 2 } });
  await demo.shows('.particulars', /^Solution 2\. Certified: .* x = 0$/);

  await demo.openExample('Katsura-10');
  await demo.finds(/^1,024 solutions/);
  await demo.click('Paths', 'tab');
  await demo.picture();
  await canvas.click({ position: { x: 200, y: 150 } });
  await eventually(() => demo.field('Path number').inputValue()).not.toBe('1');
});

test('the geometry has the counts, the basis and the body', async () => {
  const demo = await open();
  await demo.click('Geometry', 'tab');
  await demo.shows('.counts b', /^27 10 6$/);
  const outline = () => demo.page.locator('.okounkov .outline').getAttribute('d');
  const before = await outline();
  await demo.page.locator('.turns').press('ArrowRight');
  await eventually(outline).not.toBe(before);

  await demo.openExample('Cubics through four points');
  await demo.finds(/^5 solutions/);
  await demo.click('Geometry', 'tab');
  await demo.shows('.counts b', /^9 9 5$/);
  await demo.shows('.basis td:nth-child(3)', /^1 1 1 1 1 1 2 3$/);
  expect((await demo.page.locator('.labels text').allTextContents()).toSorted()).toEqual([
    '(0, 3)',
    '(1/2, 3/2)',
    '(2, 0)',
    '(3, 0)',
    '(4/3, 1/3)',
  ]);
  expect(await demo.page.locator('.polytope').count()).toBe(1);
});

test('with two unknowns the real curves are drawn', async () => {
  const demo = await open();
  await demo.solve('x^2 + y^2 = 25; x*y = 12');
  await demo.finds(/^4 solutions 4 real/);
  await demo.shows('.legend', /equation 1 equation 2 real solution/);
  await demo.picture();
  const { width, height } = await demo.page.locator('canvas').evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const blue = Array.from({ length: data.length / 4 }, (_, pixel) => pixel).filter(
      (pixel) => data[4 * pixel + 2] - data[4 * pixel] > 100 && data[4 * pixel + 3] > 128,
    );
    const span = (values) => Math.max(...values) - Math.min(...values);
    return {
      width: span(blue.map((at) => at % canvas.width)),
      height: span(blue.map((at) => at / canvas.width)),
    };
  });
  // The first curve is a circle.
  expect(height).toBeGreaterThan(150);
  expect(Math.abs(width - height)).toBeLessThan(4);
});

test.each(['GPU', 'CPU'])(
  'a sweep on the %s is one batch, and a click on it moves the slider',
  async (device) => {
    const demo = await open();
    await demo.choose('Device', device);
    await demo.openExample('Driven Duffing oscillator');
    await demo.finds(/^3 solutions 3 real/);
    await demo.click('Sweep', 'tab');
    await demo.shows('.sweep[aria-busy="false"]', /500 systems in one batch/);
    expect(await demo.page.locator('canvas').getAttribute('aria-label')).toMatch(
      /there are 1, then 3, then 1\./,
    );
    expect(await demo.page.locator('.fault').count()).toBe(0);
    await demo.picture();
    await demo.page.locator('canvas').click({ position: { x: 150, y: 200 } });
    await demo.finds(/^3 solutions 1 real/);
  },
);

test('the race names the adapter, and both sides find every root', async () => {
  const demo = await open();
  await demo.openExample('Cyclic-5');
  await demo.finds(/^70 solutions/);
  await demo.click('Race', 'tab');
  await demo.click('Start the race');
  await demo.shows('.verdict', /times as fast/);
  await demo.shows(
    '[aria-label="GPU"]',
    /swiftshader, a software adapter [\d,.]+ paths per second .* 70 solutions$/,
  );
  await demo.shows('[aria-label="CPU"]', /[\d,.]+ paths per second .* 70 solutions$/);
});

test('the keyboard reaches the editor, the views and the table', async () => {
  const demo = await open();
  await demo.finds(/^6 solutions/);
  const { keyboard } = demo.page;
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 30; presses++) {
      await keyboard.press('Tab');
      if (await demo.page.locator(`${selector}:focus`).count()) return;
    }
    throw new Error(`Tab does not reach ${selector}`);
  };
  await tabTo('.cm-content');
  await tabTo('[role="tab"]');
  await keyboard.press('ArrowLeft');
  await demo.shows('[aria-selected="true"]', /^Race$/);
  await keyboard.press('Home');
  await tabTo('.scroller');
  await keyboard.press('End');
  await demo.shows('.particulars', /^Solution 6\./);
});

test('no view is wider than a phone', async () => {
  const demo = await open('', { viewport: { width: 360, height: 740 }, hasTouch: true });
  await demo.openExample('Folium and circle');
  await demo.finds(/^6 solutions/);
  for (const tab of TABS) {
    await demo.click(tab, 'tab');
    await demo.page.locator('.view :is(canvas, .stage, .lane, table)').first().waitFor();
    const spills = (selector) =>
      demo.page.locator(selector).evaluate((box) => box.scrollWidth - box.clientWidth);
    expect([tab, await spills('html'), await spills('.view')]).toEqual([tab, 0, 0]);
  }
});

test('on a phone the answer is on the first screen, even if the help was open, and the help comes after it', async () => {
  const demo = await open();
  await demo.openExample('Stewart–Gough platform');
  await demo.finds(/^40 solutions/);
  await demo.page.setViewportSize({ width: 375, height: 667 });
  const box = (selector) => demo.page.locator(selector).boundingBox();
  await eventually(async () => (await box('details:has(.syntax)'))?.y > (await box('.view')).y).toBe(true);
  const { y, height } = await box('.summary h2');
  expect(y + height).toBeLessThan(667);
});

test('real solutions have one colour in every view, which nothing else in a legend has', async () => {
  const demo = await open();
  await demo.openExample('Folium and circle');
  await demo.finds(/^6 solutions/);
  const keys = [];
  const note = async (pattern) => {
    await demo.shows('.legend', pattern);
    const read = (items) => items.map((item) => [item.textContent, getComputedStyle(item.firstChild).color]);
    keys.push(...(await demo.page.locator('.legend li').evaluateAll(read)));
  };
  await note(/equation 2/);
  await demo.choose('Plane', 'Complex x');
  await note(/complex/);
  await demo.click('Sweep', 'tab');
  await note(/slider/);
  await demo.click('Paths', 'tab');
  await note(/start/);
  const [real, others] = [true, false].map((isReal) =>
    keys.filter(([meaning]) => /^real/.test(meaning) === isReal).map(([, colour]) => colour),
  );
  expect(real).toEqual([real[0], real[0], real[0]]);
  expect(others).not.toContain(real[0]);
});

test('the geometry shows every coordinate that its degeneration speaks of', async () => {
  const demo = await open();
  await demo.openExample('Folium and circle');
  await demo.click('Geometry', 'tab');
  await demo.shows('.family', /x8/);
  await demo.shows('.basis td:first-child', /x0 x1 x2 x3 x4 x5 x6 x7 x8$/);
});

test('a linkage opens as its curve, which follows the sliders and can be downloaded', async () => {
  const demo = await open();
  await demo.openExample('Four-bar linkage');
  await demo.finds(/^1 component 1 curve/);
  await demo.shows('.components tbody', /^1 1 6 1 confirmed/);
  expect(await demo.page.locator('.editor-fault').count()).toBe(0);
  const before = await demo.picture();
  await demo.field('aside').fill('1');
  await eventually(() => demo.picture()).not.toBe(before);
  await demo.finds(/^1 component/);
  const { name, text } = await demo.download('JSON');
  expect([name, JSON.parse(text).parameters.aside]).toEqual(['four-bar-components.json', '1']);
});

test('too few equations lead to the components, and curves in space can be turned', async () => {
  const demo = await open();
  await demo.solve('y = x^2; z*(z - x^3) = 0');
  await demo.finds(/^No solution is isolated .*“Components”/);
  await demo.click('Show the curves and surfaces');
  await demo.finds(/^2 components 2 curves/);
  const before = await demo.picture();
  await demo.field('Turn').fill('30');
  expect(await demo.picture()).not.toBe(before);
});

test.each([
  ['Automatic', /WebGPU on swiftshader/],
  ['CPU', /· CPU ·/],
])(
  'a map on the device %s counts real solutions over two sliders, and a click moves both',
  async (device, where) => {
    const demo = await open();
    await demo.choose('Device', device);
    await demo.solve('parameters p, q\nx^3 + p*x + q = 0');
    await demo.finds(/^3 solutions 1 real/);
    await demo.click('Map', 'tab');
    await demo.shows('.map[aria-busy="false"]', /Real solutions: 1 3 .* 16,384 systems/);
    await demo.shows('.map', where);
    await demo.picture();
    // Three roots are real where 4p³ + 27q² < 0: on the left, half way up.
    const canvas = demo.page.locator('canvas');
    const { height } = await canvas.boundingBox();
    const shade = (x, y) =>
      canvas.evaluate((own, at) => String(own.getContext('2d').getImageData(...at, 1, 1).data), [x, y]);
    expect(await shade(70, height / 2)).not.toBe(await shade(70, 50));
    expect(await shade(600, height / 2 + 30)).toBe(await shade(70, 50));
    await canvas.click({ position: { x: 70, y: height / 2 } });
    await demo.finds(/^3 solutions 3 real/);
  },
);

test('a map shows its coarse grid before it is done, and keeps that when it is cancelled', async () => {
  const demo = await open();
  await demo.choose('Device', 'CPU');
  await demo.openExample('Stewart–Gough platform');
  await demo.click('Map', 'tab');
  await demo.choose('Systems', '262,144');
  await demo.shows('.map', /[\d,]+ of 262,144 systems/);
  await demo.click('Cancel');
  await demo.shows('.map[aria-busy="false"]', /Real solutions: \d.* of 262,144 systems .* Cancelled/);
});

test('the theme follows the system, and a choice outlasts a reload', async () => {
  const demo = await open('', { colorScheme: 'dark' });
  const paper = () => demo.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await paper()).toBe('rgb(20, 23, 28)');
  await demo.click('Light theme');
  await demo.page.reload();
  expect(await paper()).toBe('rgb(255, 255, 255)');
});
