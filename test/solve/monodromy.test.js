import { afterEach, describe, expect, test, vi } from 'vitest';
import { Budget } from '../../dist/host/budget.js';
import { SectionThroughPoint } from '../../dist/host/khovanskii/pencil.js';
import { Random } from '../../dist/host/random.js';
import { range } from '../../dist/host/vector.js';
import { MemberGraph } from '../../dist/src/homotopy/loops/graph.js';
import { TraceTest } from '../../dist/src/homotopy/loops/trace-test.js';
import { analyze, solve } from '../../dist/src/index.js';
import { Endgame } from '../../dist/src/tracker/cpu/endgame.js';
import { DEVICES, example, expectRoots, polynomials, warningCodes } from '../support/problems.js';

afterEach(() => vi.restoreAllMocks());

const members = (space, count) =>
  range(count)
    .map(() => `${space}[random]`)
    .join('; ');
const BY_TRACE = { method: 'monodromy', limits: { basis: 1 } };
const SYMMETRIC = '1, a, b, c, a^2 + x^2, a*b + x*y, a*c + x*z, b^2 + y^2, b*c + y*z, c^2 + z^2';
const TWO_SPACES = `space V = 1, x, y, z, x*y + z^2, x*z + y^2; space W = 1, x + y^2 + z^2, y + x*z, z + x*y*z; ${members('V', 2)}; W[random]`;

/** The entries of the matrices of this order and of rank two whose first two rows are free, but for a 1. */
function rankTwo(order) {
  const rows = [0, 1].map((row) =>
    range(order).map((column) => (row + column === 0 ? '1' : `b${row}${column}`)),
  );
  const others = range(order - 2).flatMap((row) =>
    rows[0].map((top, column) => `a${row}0*${top} + a${row}1*${rows[1][column]}`),
  );
  return { elements: [...rows.flat(), ...others], dimension: 4 * order - 5 };
}

function sectionOf({ elements, dimension }) {
  return `space V = ${elements.join(', ')}; ${members('V', dimension)}`;
}

describe('monodromy over a space', () => {
  test.each(DEVICES)(
    'is taken for matrices of rank two, with a few paths for each root, on the %s',
    async (device) => {
      const problem = sectionOf(rankTwo(4));
      const result = await solve(problem, { device });
      expectRoots(problem, result, 20);
      expect(result).toMatchObject({
        method: 'monodromy',
        complete: false,
        warnings: [],
        paths: { finite: 20 },
      });
      expect(result.device.kind).toBe(device === 'gpu' ? 'webgpu' : 'cpu');
      expect(result.paths.tracked).toBeGreaterThan(40);
      expect(result.paths.tracked).toBeLessThanOrEqual(6 * 20);
      expect(Object.values(result.paths.finishedIn).reduce((a, b) => a + b)).toBe(result.paths.tracked);
    },
  );

  test('stops at the volume of the body where a basis is found, and otherwise by the trace test', async () => {
    const proved = await solve(example('cubics'), { method: 'monodromy', certify: true });
    const traced = await solve(example('cubics'), BY_TRACE);
    expect([proved.evidence, proved.complete, traced.evidence, traced.complete]).toEqual([
      'proof',
      true,
      'trace-test',
      false,
    ]);
    for (const result of [proved, traced]) expectRoots(example('cubics'), result, 5);
  });

  test.each([
    ['a Kodaira map of degree 2', `space V = ${SYMMETRIC}; ${members('V', 6)}`, 20],
    ['a Kodaira map of degree 3 onto a line', 'space V = 1, x^3 + x; V[random]', 3],
    ['several spaces', TWO_SPACES, 10],
    [
      'a space that is within 1e-30 of a smaller one',
      'space V = 1, x, y, x*y + x^3/10^30 + y^2; V[1, 2, 3, 4]; V[2, -1, 5, 3]',
      3,
    ],
  ])('finds as much as a direct method with %s', async (_, problem, count) => {
    for (const seed of [1, 2, 3]) {
      const [looped, direct] = await Promise.all(
        [BY_TRACE, { method: 'total-degree' }].map((options) => solve(problem, { ...options, seed })),
      );
      expect([looped.solutions.length, direct.solutions.length, looped.paths.failed]).toEqual([
        count,
        count,
        0,
      ]);
    }
  });

  test('gives several spaces with elements of higher degree a homotopy', async () => {
    const problem = 'space V = 1, x + y, x*y, x*y^2; space W = 1, x, y^2 + x; V[random]; W[random]';
    const direct = await solve(problem, { method: 'total-degree' });
    const result = await solve(problem, { method: 'monodromy' });
    expectRoots(problem, result, direct.solutions.length);
    expect(result.method).toBe('monodromy');
    expect(['proof', 'trace-test']).toContain(result.evidence);
  });

  test('follows a variety that is known to be irreducible', async () => {
    const result = await solve(example('elliptic-curve'), { method: 'monodromy' });
    expectRoots(example('elliptic-curve'), result, 5);
    expect([result.method, result.evidence]).toEqual(['monodromy', 'proof']);
  });

  test('leaves a reducible variety to a direct method, and says so', async () => {
    const problem = 'variety (x^2 + y^2 - 1)*(y - x^2); space V = 1, x, y; V[1, 2, 3]';
    const result = await solve(problem, { method: 'monodromy' });
    expectRoots(problem, result, 4);
    expect([result.evidence, warningCodes(result)]).toEqual([
      'all-paths',
      expect.arrayContaining(['no-monodromy']),
    ]);
  });

  test('says that its count is unproved where no trace test can be trusted', async () => {
    vi.spyOn(SectionThroughPoint.prototype, 'curveMap').mockResolvedValue(undefined);
    const result = await solve(TWO_SPACES, BY_TRACE);
    expect([result.solutions.length, result.evidence, warningCodes(result)]).toEqual([
      10,
      'none',
      ['unproved-count'],
    ]);
  });

  test('does not pass the trace test while a root is out of reach', async () => {
    const { add } = MemberGraph.prototype;
    vi.spyOn(MemberGraph.prototype, 'add').mockImplementation(function (member, found) {
      const numbers = add.call(this, member, found);
      this.roots[member].splice(9);
      return numbers.map((number) => (number < 9 ? number : undefined));
    });
    const result = await solve(TWO_SPACES, BY_TRACE);
    // Other attempts have found the last.
    expect([result.solutions.length, result.evidence]).toEqual([10, 'none']);
  });

  test('moves to a special section, with its multiple and missing roots', async () => {
    const problem = 'space V = 1, x, y, x^2 + y^3, x*y; V[0, 0, 0, 1, 0]; V[0, 1, -1, 0, 0]';
    const { solutions, paths } = await solve(problem, BY_TRACE);
    expect([solutions.map(({ multiplicity }) => multiplicity), paths.failed]).toEqual([[1, 2], 0]);
  });

  test('serves plain equations, through the spaces guessed from them', async () => {
    const { elements, dimension } = rankTwo(5);
    const random = new Random(1);
    const problem = range(dimension)
      .map(() => elements.map((element) => `${random.integer(-99, 99) || 1}*(${element})`).join(' + '))
      .join('\n');
    const result = await solve(problem);
    expectRoots(problem, result, 175);
    expect([result.method, result.evidence]).toEqual(['monodromy', 'trace-test']);
    expect((await solve(problem, { limits: { paths: 1_000 } })).solutions).toHaveLength(175);
  });

  test('is not tried on a guess where a direct method has a root for each path', async () => {
    const advance = vi.spyOn(MemberGraph.prototype, 'advance');
    const { solutions, method } = await solve(example('katsura-10'));
    expect([solutions.length, method, advance.mock.calls.length]).toEqual([1_024, 'total-degree', 0]);
    expect((await analyze(example('katsura-10'))).plan).toMatchObject({ method: 'total-degree' });
  });

  test('gives way to a direct method when it meets far more roots than it expected', async () => {
    vi.spyOn(MemberGraph.prototype, 'exceeds').mockReturnValue(true);
    const result = await solve(sectionOf(rankTwo(4)));
    expect([result.solutions.length, result.method, result.evidence]).toEqual([
      20,
      'polyhedral',
      'all-paths',
    ]);
  });
});

describe('the trace test', () => {
  /** The points of y = f(x) on the line y = offset, as functions of x alone. */
  const testFor = (coefficients, resolution) =>
    new TraceTest({
      unknownCount: 1,
      resolution: () => resolution,
      mostBits: 1_000,
      pause() {},
      pencil(builder, offset) {
        const x = builder.unknown(0);
        const value = coefficients.reduce(
          (sum, re) => builder.add(builder.mul(sum, x), builder.shared({ re, im: 0 })),
          -1,
        );
        return { equations: [builder.sub(value, offset)], chart: builder.one, form: () => x };
      },
    });
  const at = (...roots) => roots.map((root) => Float64Array.of(root, 0));

  test('passes for all the roots, and for no fewer', async () => {
    const cubic = testFor([1, -7, 14, -8], 30);
    const answers = [];
    for (const roots of [[1], [2], [1, 2], [2, 4], [1, 2, 4]])
      answers.push(await cubic.fibreSize(at(...roots)));
    expect(answers).toEqual([undefined, undefined, undefined, undefined, 1]);
  });

  test('misses a root that double-double cannot feel only if its resolution is too low', async () => {
    const nearlyLinear = [2 ** -100, 1, -1];
    expect(await testFor(nearlyLinear, 30).fibreSize(at(1))).toBe(1);
    expect(await testFor(nearlyLinear, 216).fibreSize(at(1))).toBeUndefined();
  });

  test.each([
    ['an embedding', 'x, y', ['1, x, y, x*y'], [2], { space: 0, degree: 1 }],
    ['a double cover', 'a, b, c, x, y, z', [SYMMETRIC], [6], { space: 0, degree: 2 }],
    ['base points', 'x, y', ['x*y, x, y'], [2], { space: 0, degree: 1 }],
    [
      'one space that would leave parallel lines',
      'x, y',
      ['1, x, y', '1, x, x^2'],
      [1, 1],
      { space: 1, degree: 1 },
    ],
    ['two such spaces', 'x, y', ['1, x, x^2', '1, y, y^2'], [1, 1], undefined],
  ])('is told which pencil to use, for %s', async (_, variables, spaces, counts, wanted) => {
    const section = new SectionThroughPoint(
      spaces.map((space) => polynomials(variables, space)),
      counts,
      new Budget(),
    );
    expect([section.isIsolated(), await section.curveMap(1e9)]).toEqual([true, wanted]);
  });
});

test('a direct homotopy that reaches a proved count gives no path an endgame', async () => {
  const play = vi.spyOn(Endgame.prototype, 'play');
  const problem = 'space V = 1, x + y, x*y, x*y^2 + x^2*y + x; V[3, 1, 4, 1]; V[5, 9, 2, 6]';
  const direct = await solve(problem, { method: 'total-degree' });
  expect(play).toHaveBeenCalled();
  play.mockClear();
  const result = await solve(example('cubics'));
  expect([result.solutions.length, result.paths.tracked, result.paths.failed]).toEqual([5, 9, 0]);
  expect([direct.evidence, result.evidence]).toEqual(['all-paths', 'proof']);
  expect(play).not.toHaveBeenCalled();
});

describe('a change of coordinates', () => {
  /** Every bus is joined to every other. */
  function powerFlow(buses) {
    const random = new Random(2);
    const others = range(buses - 1);
    const weights = others.map(() => others.map(() => random.integer(1, 30)));
    const flows = others.map((i) =>
      others
        .filter((j) => j !== i)
        .map((j) => `${weights[Math.min(i, j)][Math.max(i, j)]}*(x${j}*y${i} - x${i}*y${j})`),
    );
    return others
      .flatMap((i) => [
        `x${i}^2 + y${i}^2 = 1`,
        `${flows[i].join(' + ')} + ${weights[i][i]}*y${i} = ${i + 1}`,
      ])
      .join('\n');
  }

  test.each(DEVICES)('makes power flow optimal, on the %s', async (device) => {
    const result = await solve(powerFlow(5), { device, certify: true });
    expectRoots(powerFlow(5), result, 70);
    expect(result).toMatchObject({
      method: 'khovanskii',
      complete: true,
      warnings: [],
      paths: { tracked: 70 },
    });
  });

  test.each([
    ['circles', 'x^2 + y^2 = 25; x^2 + y^2 - 14*x = -31'],
    ['like ellipses', '4*x^2 + 4*x*y + 10*y^2 = 7; 2*x^2 + 2*x*y + 5*y^2 + x + y = 4'],
    ['like hyperbolas of other sizes', 'x^2 - 1000000*y^2 = 3; x^2 - 1000000*y^2 + x + 7*y = 1'],
  ])('takes two paths for two %s', async (_, problem) => {
    const result = await solve(problem);
    expectRoots(problem, result, 2);
    expect(result.paths.tracked).toBe(2);
  });

  test('is told by the analysis', async () => {
    const { plan, rootCounts, warnings } = await analyze(powerFlow(5));
    expect([plan.method, plan.paths, rootCounts.khovanskii, warnings]).toEqual(['khovanskii', 70, 70, []]);
    expect(plan.reason).toContain('x0 + i*y0');
  });
});

test('the analysis tells the plan that a solve takes, and its rivals', async () => {
  for (const problem of [
    sectionOf(rankTwo(4)),
    example('cyclic-5'),
    example('grassmannian-2-5'),
    example('quasi-symmetry'),
  ]) {
    const [{ plan }, { method, paths }] = await Promise.all([analyze(problem), solve(problem)]);
    expect(plan.method).toBe(method);
    expect(Math.abs(Math.log2(plan.paths / paths.tracked))).toBeLessThanOrEqual(
      method === 'monodromy' ? 1 : 0,
    );
    expect(plan.rivals.map((rival) => rival.method)).toContain('total-degree');
  }
});
