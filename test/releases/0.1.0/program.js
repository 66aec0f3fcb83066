// A user's program, written against this release. It throws if an answer is wrong.
import assert from 'node:assert/strict';
import {
  analyze,
  batch,
  DeviceError,
  decodeText,
  devices,
  expand,
  formatSolutions,
  InputError,
  outline,
  prepare,
  solve,
} from 'khovanskii';
import * as algorithms from 'khovanskii/algorithms';

const rounded = (number) => Math.round(1e9 * number) / 1e9 + 0;
const pointsOf = ({ solutions }) => solutions.map(({ point }) => point.map(({ re }) => rounded(re)));
const ROOTS = [
  [-4, -3],
  [-3, -4],
  [3, 4],
  [4, 3],
];
const family = { variables: ['x', 'y'], parameters: ['r'], equations: ['x^2 + y^2 = r^2', 'x*y = 12'] };

const phases = new Set();
const result = await solve(family, {
  parameters: { r: 5 },
  certify: true,
  device: 'cpu',
  method: 'total-degree',
  seed: 3,
  record: 2,
  signal: new AbortController().signal,
  onProgress: ({ phase }) => phases.add(phase),
});
assert.deepEqual(pointsOf(result), ROOTS);
assert.deepEqual(
  [result.variables, result.method, result.seed, result.device.kind, result.complete, result.warnings],
  [['x', 'y'], 'total-degree', 3, 'cpu', true, []],
);
const { tracked, finite, diverged, failed, finishedIn } = result.paths;
assert.deepEqual([tracked, finite, diverged, failed, finishedIn.f64], [4, 4, 0, 0, 4]);
const { point, real, singular, multiplicity, certified, residual } = { ...result.solutions[0] };
assert.deepEqual(
  [String(point[0].add(1)), real, singular, multiplicity, certified],
  ['-3', true, false, 1, true],
);
assert.ok(residual < 1e-15 && phases.has('planning'));
assert.equal(result.recording[0].paths.length, 2);
assert.match(
  [...formatSolutions(result, 'csv')].join(''),
  /^re\(x\),im\(x\),re\(y\),im\(y\),real,.*\n-4,0,-3,0,true,/,
);

const stored = JSON.parse(JSON.stringify(await prepare(family, { device: 'cpu' })));
const rows = [];
for await (const row of batch(stored, [{ r: '10/2' }, [1], Float64Array.of(-5), {}], {
  real: true,
  device: 'cpu',
}))
  rows.push([row.row, row.error ?? pointsOf(row)]);
assert.deepEqual(rows, [
  [1, ROOTS],
  [2, []],
  [3, ROOTS],
  [4, "there is no value for 'r'"],
]);

const { variables, parameters } = outline(family);
assert.deepEqual([variables, parameters], [['x', 'y'], ['r']]);
const { rootCounts } = await analyze(family, { parameters: { r: 5 } });
assert.deepEqual([rootCounts.bezout, rootCounts.mixedVolume], [4, 4]);
assert.deepEqual(
  expand('(x + 1)^2')[0]
    .map(({ exponents }) => exponents[0])
    .sort(),
  [0, 1, 2],
);
assert.equal(decodeText(Uint8Array.of(0xff, 0xfe, 0x78, 0)), 'x');
assert.equal((await devices()).at(-1).kind, 'cpu');
await assert.rejects(solve('x = 1\ny = *'), (error) => error instanceof InputError && error.line === 2);
assert.ok(DeviceError.prototype instanceof Error);

// No word is reserved, and I is the imaginary unit in a square system.
assert.deepEqual(pointsOf(await solve('sum(x + 1) = 2; sum = x', { device: 'cpu' })), [
  [-2, -2],
  [1, 1],
]);
const root = rounded(Math.SQRT1_2);
assert.deepEqual(pointsOf(await solve('x^2 + I; y - 2*I*x', { device: 'cpu' })), [
  [-root, -rounded(Math.SQRT2)],
  [root, rounded(Math.SQRT2)],
]);

const STEPS = `groebnerBasis initialIdeal kernel khovanskiiBasis khovanskiiHomotopy linearSectionHomotopy
  newtonOkounkovBody pullBack quasiSymmetryFamily toricDegeneration toricIdeal toricKodairaMaps toricTwoStep
  witnessSetHomotopy`;
const exported = new Map(Object.entries(algorithms));
for (const name of STEPS.split(/\s+/)) assert.equal(typeof exported.get(name), 'function', name);
const basis = await algorithms.groebnerBasis({ variables: ['x', 'y'], ideal: ['x^2 - 1', 'x - y'] });
assert.deepEqual([...basis].sort(), ['x - y', 'y^2 - 1']);

console.log('All is as it was.');
