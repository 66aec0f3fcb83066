import { Complex } from 'complex.js';
import { afterEach, expect, test, vi } from 'vitest';
import { valueAt } from '../../dist/host/polynomial/maps.js';
import { Polynomial } from '../../dist/host/polynomial/polynomial.js';
import { batch, solve } from '../../dist/src/index.js';
import { DEFAULT_LIMITS } from '../../dist/src/limits.js';
import { generalised } from '../../dist/src/problem/derived.js';
import { familyOf } from '../../dist/src/problem/family.js';
import { readProblem } from '../../dist/src/read/read.js';
import { example, realPoints } from '../support/problems.js';

afterEach(() => vi.restoreAllMocks());

/** Counts the polynomials that are deferred from now on, and those of them that are multiplied out after all. */
function watched() {
  const counts = { deferred: 0, expanded: 0 };
  const { deferred } = Polynomial;
  vi.spyOn(Polynomial, 'deferred').mockImplementation((sketch, expand) => {
    counts.deferred++;
    return deferred(sketch, () => ++counts.expanded && expand());
  });
  return counts;
}

const LINK =
  'let link(q, a, d, t) = [[cos(q), -sin(q)*cos(t), sin(q)*sin(t), a*cos(q)], [sin(q), cos(q)*cos(t), -cos(q)*sin(t), a*sin(q)], [0, sin(t), cos(t), d], [0, 0, 0, 1]]';

test('a chain of six links is never multiplied out, in a solve or in a batch', async () => {
  const counts = watched();
  const found = [(await solve(example('robot-arm'))).solutions.length];
  for await (const { solutions } of batch(example('robot-arm'), [{ yaw: -2, z: 0.2 }]))
    found.push(solutions.length);
  expect([found, counts.deferred > 0, counts.expanded]).toEqual([[8, 8], true, 0]);
});

test('an arm with irrational twists has its roots counted, and finds the pose that it was given', async () => {
  const counts = watched();
  const result = await solve(`${LINK}
let arm(a, b, c, d, e) = link(a, 0, 0.3, 90°) * link(b, 0.4, 0, 0) * link(c, 0, 0, 90°) * link(d, 0, 0.25, 60°) * link(e, 0.1, 0.1, 0.7)
arm(q1, q2, q3, q4, q5) = arm(0.3, 2.1, 1.2, -0.7, 1.5)`);
  expect([result.evidence, counts.expanded]).toEqual(['trace-test', 0]);
  expect(realPoints(result)).toContainEqual(
    [0.3, 2.1, 1.2, -0.7, 1.5].map((angle) => expect.closeTo(angle, 10)),
  );
});

test('a chain whose terms cancel is multiplied out, and keeps its true degree', async () => {
  const result = await solve(
    'let p = cos(a)*cos(b)*cos(c)*cos(d)*cos(e)\n(p + sin(a)) - p = 0.6; sin(b) = 1/2; cos(c) = 0.3; cos(d) = 0.2; cos(e) = 0.1',
  );
  expect([result.solutions.length, result.paths.tracked]).toEqual([32, 32]);
});

test('a planar loop takes a path for each pose', async () => {
  const result = await solve('cos(a) + 0.8*cos(a + b) = 1.2; sin(a) + 0.8*sin(a + b) = 0.5', {
    certify: true,
  });
  expect([result.solutions.length, result.paths.tracked, result.complete]).toEqual([2, 2, true]);
});

test.each([
  ['a > 0.5', (a) => a - 0.5],
  ['2*a <= -pi/3', (a) => -Math.PI / 3 - 2 * a],
  ['-3 < a', (a) => a + 3],
  ['sin(2*a + 1) > 0.2', (a) => Math.sin(2 * a + 1) - 0.2],
  ['tan(a) < 1', (a) => 1 - Math.tan(a)],
])('the device gets a polynomial with the sign of %s', (condition, gap) => {
  const { problem } = generalised(
    readProblem(`parameters p\nsin(a) = p; ${condition}`, 'test', DEFAULT_LIMITS),
  );
  const [{ polynomial }] = familyOf(problem, 1, DEFAULT_LIMITS).bounds;
  for (let a = -3.1; a < Math.PI; a += 0.1301) {
    const { value } = valueAt(
      polynomial,
      [Math.cos(a), Math.sin(a), 1].map((part) => Complex(part)),
    );
    expect(Math.sign(value.re)).toBe(Math.sign(gap(a)));
  }
});
