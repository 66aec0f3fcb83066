import fc from 'fast-check';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { splitQuotient } from '../../dist/host/polynomial/integer.js';
import { range } from '../../dist/host/vector.js';
import { roughDecimal, splitDecimal, toDigits } from '../../dist/src/decimal-digits.js';
import { BatchRun } from '../../dist/src/family/batch.js';
import { DeviceShare } from '../../dist/src/family/device-share.js';
import { batch, batchBlocks } from '../../dist/src/index.js';
import { openGpu } from '../../dist/src/platform/node/index.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { photographs } from '../support/photographs.js';
import { DEVICES, example, findPoint, realPoints } from '../support/problems.js';

const ON_GPU = { device: 'gpu' };
const CIRCLE = 'parameters r; x^2 + y^2 = r^2; 3*x = 4*y';

async function all(results) {
  const listed = [];
  for await (const result of results) listed.push(result);
  return listed;
}

async function* inOnePiece(rows) {
  yield rows;
}

function chunksOf(problem, rows, options) {
  return all(new BatchRun(problem, settingsOf({ ...ON_GPU, ...options }), true).chunks(inOnePiece(rows)));
}

afterEach(() => vi.restoreAllMocks());

describe('numbers', () => {
  const sized = fc
    .tuple(
      fc.integer({ min: -1e9, max: 1e9 }),
      fc.integer({ min: 0, max: 1e9 }),
      fc.integer({ min: -40, max: 25 }),
    )
    .map(([whole, fraction, power]) => Number(`${whole}.${fraction}e${power}`));
  const holds = (...given) => fc.assert(fc.property(...given), { seed: 1, numRuns: 20_000 });

  test('are rounded to short decimals', () => {
    holds(sized, (value) => {
      const short = toDigits(value, 15);
      return short === Number(short.toPrecision(15)) && Math.abs(short - value) <= 7e-15 * Math.abs(value);
    });
  });

  test('are read to two doubles as exact division reads them', () => {
    const whole = fc
      .tuple(fc.bigInt(0n, 10n ** 28n - 1n), fc.nat(27))
      .map(([digits, cut]) => digits / 10n ** BigInt(cut));
    holds(whole, fc.nat(22), (digits, places) => {
      const [[high, low], [exact, rest]] = [
        splitDecimal(String(digits), places),
        splitQuotient(digits, 10n ** BigInt(places)),
      ];
      return Math.abs(high - exact + low - rest) <= (rest === 0 ? 0 : 4e-32 * exact);
    });
  });

  test('are read to about 15 digits, and other text is not read', () => {
    holds(sized, fc.integer({ min: 1, max: 25 }), (value, digits) => {
      const text = value.toPrecision(digits);
      return Math.abs(roughDecimal(text) - Number(text)) <= 1e-15 * Math.abs(value);
    });
    const others = ['', '-', '.', '+.', '1.2.3', '0x10', '1e', '1e400', '1 ', '1/2', 'Infinity'];
    expect(others.map((text) => roughDecimal(text))).toEqual(others.map(() => Number.NaN));
  });
});

describe('on a device', () => {
  const views = [...photographs(300, [3, 10])].map(({ row }) => row);

  test.each([true, false])('ordinary rows stay columns (real: %s)', async (real) => {
    const chunks = await chunksOf(example('p3p'), views, { real });
    const objects = chunks.flatMap(({ solved }) => solved.own.filter((said) => said?.solutions));
    expect(objects.length).toBeLessThan(views.length / 20);
  });

  test("rows with spare equations have the host's solutions, to 11 digits of their largest coordinate", async () => {
    const rows = range(40).map((row) => range(36).map((k) => Math.sin((row * 36 + k) ** 2)));
    const [found, expected] = await Promise.all(
      ['gpu', 'cpu'].map(async (device) =>
        (await all(batch(example('five-point'), rows, { device }))).flatMap(({ solutions }) => solutions),
      ),
    );
    const largest = (numbers) => Math.max(...numbers.map((z) => z.abs()));
    const errors = expected.map(
      ({ point }, at) => largest(point.map((z, axis) => z.sub(found[at].point[axis]))) / largest(point),
    );
    expect([found.length, found.map(({ real }) => real)]).toEqual([400, expected.map(({ real }) => real)]);
    expect(Math.max(...errors)).toBeLessThan(1e-11);
  });

  test.each([
    [
      'complex values among real ones',
      'parameters a; x^3 = a',
      [[8], ['8*i'], ['1 + 1e-400*i'], [-1]],
      { real: true },
    ],
    ['complex coefficients', 'parameters a; x^2 + i*x = a + 2*i', [[4], [5]], { real: true }],
    ['a pole', 'parameters a; (x^2 - a)/(x - 1)', [[4], [1], ['1.00000000001']], {}],
    ['a coordinate that is always zero', 'parameters a; x*y = 0; x + y = a', [[1], [2]], {}],
    ['the same, in the torus', 'parameters a; x*(y - 1) = 0; x + y = a', [[3], [1]], { torus: true }],
    [
      'a constant and scales',
      'parameters a, b; x^2 = 1e12*a; 1e9*y = b',
      [[4], [1e-30]],
      { parameters: { b: '1/4' } },
    ],
    [
      'roots that almost meet',
      'parameters a; x^2 - 2*x + 1 = a',
      range(30).map((k) => [(-0.1) ** k]),
      { real: true },
    ],
  ])('rows with %s have the answers of the host', async (_, problem, rows, options) => {
    const [found, expected] = await Promise.all(
      ['gpu', 'cpu'].map((device) => all(batch(problem, rows, { ...options, device }))),
    );
    for (const [row, result] of found.entries()) {
      const { solutions, warnings } = expected[row];
      const places = solutions.map(({ point }) => result.solutions.indexOf(findPoint(result, point, 1e-11)));
      expect([result.solutions.map(({ real }) => real), result.warnings]).toEqual([
        solutions.map(({ real }) => real),
        warnings,
      ]);
      if (!solutions.some(({ condition }) => condition > 1e9))
        expect(places).toEqual(range(solutions.length));
    }
  });

  test.each([
    [
      'two paths that end at one root',
      'parameters a; x^2 + y^2 = a; 3*x = 4*y',
      [
        [-4, -3],
        [4, 3],
      ],
      (job) => job.paths.copyWithin(job.kernel.pathWords, 0),
    ],
    [
      'a path that ends off the spare equations',
      'parameters a; x^2 = a; x^3 = a*x',
      [[-5], [5]],
      (job) => job.paths.fill(0, 4, 12),
    ],
  ])('%s cost no root', async (_, problem, points, spoil) => {
    const gpu = await openGpu();
    const run = gpu.run.bind(gpu);
    vi.spyOn(gpu, 'run').mockImplementation((job, options) => run({ ...job, paths: spoil(job) }, options));
    const [result] = await all(batch(problem, [[25]], ON_GPU));
    expect([
      realPoints(result).map((point) => point.map((x) => toDigits(x, 11))),
      result.paths.failed,
    ]).toEqual([points, 0]);
  });

  test('that is hardware, many stalled paths go on in df64', async () => {
    const gpu = await openGpu();
    const run = gpu.run.bind(gpu);
    const hardware = { ...gpu.adapter, software: false };
    vi.spyOn(gpu, 'adapter', 'get').mockReturnValue(hardware);
    vi.spyOn(gpu, 'run').mockImplementation((job, options) =>
      run(job.finishing ? { ...job, earliest: 0.9 } : job, options),
    );
    const results = await all(
      batch(
        CIRCLE,
        range(300).map((k) => [5 + k / 60]),
        ON_GPU,
      ),
    );
    expect([results.at(-1).paths.finishedIn.df64, realPoints(results[60])]).toEqual([
      2,
      [
        [-4.8, -3.6],
        [4.8, 3.6],
      ],
    ]);
  });

  test.each([
    [1, 'device', ['a new device']],
    [2, 'device', ['a new device', 'the CPU']],
    [2, 'host', ['a new device', 'the CPU']],
  ])(
    'that is lost %i times, with the ends refined on the %s, no row is',
    async (times, refine, successors) => {
      const prototype = Object.getPrototypeOf(await openGpu());
      const { run } = prototype;
      const doomed = new Set();
      const solving = new BatchRun(CIRCLE, settingsOf(ON_GPU), refine === 'device');
      vi.spyOn(prototype, 'run').mockImplementation(function (job, options) {
        const result = run.call(this, job, options);
        // A device that is lost while it compiles ahead may be replaced before any row would notice.
        if (solving.solver && doomed.size < times) doomed.add(this);
        if (doomed.has(this)) this.child.removeAllListeners('message').kill('SIGKILL');
        return result;
      });
      const chunks = await all(solving.chunks(inOnePiece(range(200).map((k) => [5 * (k + 1)]))));
      const results = chunks.flatMap(({ solved }) => solved.outcomes());
      expect(results.map((result) => Math.round(result.solutions[1].point[0].re))).toEqual(
        range(200).map((k) => 4 * (k + 1)),
      );
      expect(solving.solver.notes.map(({ message }) => /and (.*) went on/.exec(message)[1])).toEqual(
        successors,
      );
    },
  );
});

test('with auto the host begins, and a device joins when it is ready and stays while it is faster', async () => {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const taking = (milliseconds) => async () => {
    now += milliseconds;
  };
  let compiled;
  const rehearsal = new Promise((begun) => {
    compiled = { begun };
  });
  const share = new DeviceShare('auto', [
    { fit: () => true, rehearse: () => new Promise((done) => compiled.begun(done)) },
  ]);
  await share.onHost.of(10_000, taking(1_000));
  expect(await share.device()).toBeUndefined();
  const finishCompiling = await rehearsal;
  expect(await share.device()).toBeUndefined();
  finishCompiling();
  await new Promise(setImmediate);
  for (const _ of range(4)) await share.onDevice.of(10_000, taking(100));
  expect(await share.device()).toBe(await openGpu());
  await share.onDevice.of(10_000, taking(10_000));
  expect(await share.device()).toBeUndefined();
});

test('while hardware has its hands full, an idle host takes a block of the same length in time', async () => {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const taking = (milliseconds) => async () => (now += milliseconds);
  const gpu = await openGpu();
  const { adapter } = gpu;
  onTestFinished(() => void Object.assign(gpu, { adapter }));
  const engine = { fit: () => true, rehearse: async () => {}, sparesHost: true };
  const share = new DeviceShare('auto', [engine]);
  await share.onHost.of(10_000, taking(1_000));
  await vi.waitUntil(() => share.device());
  await share.onDevice.of(100_000, taking(500));
  const endless = () => new Promise(() => {});
  for (const _ of range(2)) share.onDevice.of(100_000, endless);
  expect(await share.device()).toBe(gpu);
  gpu.adapter = { ...adapter, software: false };
  expect([await share.device(), share.pathsBesideDevice]).toEqual([undefined, 5_000]);
  engine.sparesHost = false;
  expect(await share.device()).toBe(gpu);
  engine.sparesHost = true;
  share.onHost.of(5_000, endless);
  expect(await share.device()).toBe(gpu);
});

test('the first rows of a large family are shared out in blocks like all others', async () => {
  const rows = range(70).map((k) => [k + 2]);
  const chunks = await chunksOf('parameters a; x^16 = a; y^16 = x + 3', rows, { device: 'cpu' });
  expect(chunks.map(({ rows: { count } }) => count)).toEqual([16, 16, 16, 16, 6]);
  const powers = chunks.flatMap(({ solved }) =>
    solved
      .outcomes()
      .map(({ solutions }) => [solutions.length, Math.round(solutions[0].point[0].abs() ** 16)]),
  );
  expect(powers).toEqual(rows.map(([a]) => [256, a]));
});

test('a batch that is too large for the kernel that is asked for says that the CPU tracked it', async () => {
  const problem = `parameters a; variables x[1..30]; x[1]^2 = a; for k in 2..30: x[k]*x[1] = k`;
  const run = new BatchRun(problem, settingsOf({ ...ON_GPU, kernel: 'lane' }), true);
  const [{ solved }] = await all(run.chunks(inOnePiece([[4]])));
  expect([solved.outcome(0).solutions.length, run.solver.notes.map(({ code }) => code)]).toEqual([
    2,
    ['cpu-fallback'],
  ]);
});

describe.each(DEVICES)('blocks on the %s', (device) => {
  test('hold what the rows do', async () => {
    const rows = [...range(100).map((k) => [k - 3]), ['?'], [7]];
    const [results, blocks] = await Promise.all(
      [batch, batchBlocks].map((solve) => all(solve('parameters a; x^2 = a', rows, { device, real: true }))),
    );
    const fromBlocks = blocks.flatMap(({ firstRow, rowCount, offsets, points, multiplicity, errors }) =>
      range(rowCount).map((row) => [
        firstRow + row,
        errors.get(row),
        [...points.subarray(2 * offsets[row], 2 * offsets[row + 1])],
        [...multiplicity.subarray(offsets[row], offsets[row + 1])],
      ]),
    );
    expect(fromBlocks).toEqual(
      results.map(({ row, error, solutions = [] }) => [
        row,
        error,
        solutions.flatMap(({ point: [{ re, im }] }) => [re, im]),
        solutions.map(({ multiplicity }) => multiplicity),
      ]),
    );
  });

  test('may come from an array that the caller fills again and again', async () => {
    const row = new Float64Array(1);
    function* refilled() {
      for (row[0] = 1; row[0] < 4; row[0]++) yield row;
    }
    const [{ points }] = await all(batchBlocks('parameters a; x = a', refilled(), { device }));
    expect([...points].map(Math.round)).toEqual([1, 0, 2, 0, 3, 0]);
  });
});
