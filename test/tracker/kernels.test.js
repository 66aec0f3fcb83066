import { expect, test } from 'vitest';
import { Random } from '../../dist/host/random.js';
import { range } from '../../dist/host/vector.js';
import { totalDegreePlan } from '../../dist/src/homotopy/total-degree.js';
import { solve } from '../../dist/src/index.js';
import { shapeFor } from '../../dist/src/tracker/gpu/kernel.js';
import { selfTestInput, soundRungs } from '../../dist/src/tracker/gpu/self-test.js';
import { testKernels } from '../support/adapters.js';
import { example, expectRoots, systemOf, warningCodes } from '../support/problems.js';

testKernels(/./, {});

test('paths climb to df64 only when they must', async () => {
  const rungsOf = async (name) => (await solve(example(name), { device: 'gpu' })).paths.finishedIn;
  expect(await rungsOf('grassmannian-3-6')).toMatchObject({ f32: 42, df64: 0 });
  // Its terms cancel, but not along every path.
  const { f32, df64 } = await rungsOf('triple-points');
  expect(df64).toBeGreaterThan(0);
  expect(f32).toBeGreaterThan(0);
});

test('a device that folds error terms away keeps only f32, and one that is wrong keeps nothing', () => {
  const input = selfTestInput();
  const folded = input.slice();
  for (let at = 4; at < input.length; at += 12) {
    const [ar, ai, , , br, bi, , , cr, ci] = input.subarray(at);
    const quotient = [ar * br + ai * bi, ai * br - ar * bi].map((part) => part / (br * br + bi * bi));
    folded.set(
      [
        ar * br - ai * bi + cr,
        ar * bi + ai * br + ci,
        0,
        0,
        ...quotient,
        Math.exp(-Math.abs(ar) - Math.abs(ai)),
      ],
      at,
    );
  }
  expect([soundRungs(input, folded), soundRungs(input, input)]).toEqual([['f32'], []]);
});

const chain = (n) =>
  ['x0^2 + x1 = 3', ...range(n - 1).map((k) => `x${k + 1} + 0.25*x${k} = ${(k % 7) + 1}`)].join('\n');

test('64 unknowns are tracked on the GPU', async () => {
  const result = await solve(chain(64), { device: 'gpu' });
  expectRoots(chain(64), result, 2);
  expect(result.paths.finishedIn.f32).toBe(2);
});

test('past the largest kernel the CPU takes over, and says so', async () => {
  const result = await solve(chain(110), { device: 'gpu' });
  expectRoots(chain(110), result, 2);
  expect([result.device.kind, warningCodes(result)]).toEqual(['cpu', ['cpu-fallback']]);
});

test('a shape that is forced, and does not fit, leaves the system to the CPU', async () => {
  const result = await solve(chain(30), { device: 'gpu', kernel: 'lane' });
  expectRoots(chain(30), result, 2);
  expect([result.device.kind, warningCodes(result)]).toEqual(['cpu', ['cpu-fallback']]);
  await expect(solve(chain(2), { kernel: 'warp' })).rejects.toThrow('one of auto, lane, team');
});

test.each([
  [3, 'lane', 'lane'],
  [11, 'team', 'lane'],
  [40, 'team', 'team'],
  [97, undefined, undefined],
])('%i unknowns get the shape %s on hardware, and %s on software', (n, onHardware, onSoftware) => {
  const [{ program }] = totalDegreePlan(systemOf(chain(n)).equations, range(n).fill(0), new Random(1)).stages;
  expect([false, true].map((software) => shapeFor(program, { software }))).toEqual([onHardware, onSoftware]);
  expect(shapeFor(program, { software: true }, 'team')).toBe(onHardware && 'team');
});
