import { Complex } from 'complex.js';
import { describe, expect, test } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { readSystem } from '../../dist/src/solve/solve-system.js';
import { problemOf } from '../support/exact-count/generator.js';
import { answerOf, judge, reportOf } from '../support/exact-count/judge.js';
import { truthOf } from '../support/exact-count/truth.js';
import { polynomials } from '../support/problems.js';

// For many more, see test/support/exact-count/sweep.js.
const SEEDS = range(150).map((index) => index + 1);

test.each(SEEDS)('random problem %i gets exactly its roots', async (seed) => {
  const problem = await problemOf(seed);
  const verdict = await judge(problem);
  expect([...verdict.wrong, ...verdict.admitted], reportOf(problem, verdict)).toEqual([]);
});

describe('the judge', () => {
  function problemIn(equations, { exclusions = [], options = {} } = {}) {
    const inPlane = (list) => polynomials('x, y', list);
    const meaning = { equations: inPlane(equations), exclusions: exclusions.map(inPlane) };
    return {
      seed: 1,
      kinds: [],
      text: equations.replaceAll(',', ';'),
      options: { device: 'cpu', ...options },
      meaning,
    };
  }

  test('is told the equations that the text holds', async () => {
    for (const seed of SEEDS) {
      const { text, row, meaning } = await problemOf(seed);
      const { equations } = readSystem(text, settingsOf({ parameters: row }));
      expect(equations.length).toBe(meaning.equations.length);
      // Clearing a space's denominator may scale an equation.
      const keys = equations.map(({ polynomial }) => polynomial.keyUpToFactor());
      expect(keys, text).toEqual(meaning.equations.map((polynomial) => polynomial.keyUpToFactor()));
    }
  });

  test.each([
    ['x^2*(x^2 + 1e-80)*(x - 1), y - x', {}, { distinct: 4, withMultiplicity: 5, nonsingular: 3, real: 2 }],
    ['x^2 - 1e-80, y^2 - x', {}, { distinct: 4, nonsingular: 4, real: 2 }],
    ['x^2 - x, y^2 - y', { options: { torus: true } }, { distinct: 1 }],
    ['x^2 - x, y^2 - y', { exclusions: ['x - y'] }, { distinct: 2 }],
    ['x^2 - x, y^2 - y', { exclusions: ['x, y'] }, { distinct: 3 }],
    ['(x - y)*(x - 1), (x - y)*(y^2 - 2)', {}, { dimension: 1, nonsingular: 2 }],
    ['(x - y)*(x - 1), (x - y)*(y^2 - 2)', { exclusions: ['x - y'] }, { dimension: 0, real: 2 }],
    ['x^2, y^2, x - y', {}, { distinct: 1, nonsingular: 0, isSquare: false }],
  ])('counts %s with %j', async (equations, context, wanted) => {
    expect(await truthOf(problemIn(equations, context))).toMatchObject(wanted);
  });

  const withEach =
    (change) =>
    ({ solutions }) => ({ solutions: solutions.map((each) => ({ ...each, ...change(each) })) });
  const short = ({ solutions }) => ({ solutions: solutions.slice(1) });
  const shortAndFailed = (answer) => ({ ...short(answer), paths: { failed: 1 } });

  test.each([
    ['nothing', () => ({}), []],
    ['a lost root', short, ['distinct roots', 'nonsingular roots', 'real roots', 'multiplicities']],
    ['a lost root that is admitted', shortAndFailed, []],
    ['a false proof', (answer) => ({ ...shortAndFailed(answer), complete: true }), ['complete']],
    ['a false curve', () => ({ warnings: [{ code: 'positive-dimensional' }] }), ['curve']],
    ['false multiplicities', withEach(() => ({ multiplicity: 2 })), ['multiplicities']],
    ['roots called real', withEach(() => ({ real: true })), ['real roots', 'non-real roots']],
    [
      'lone non-real roots',
      withEach(({ point }) => ({ point: point.map((z) => z.add(Complex.I)) })),
      ['conjugates'],
    ],
  ])('sees %s in an answer', async (_, spoil, faults) => {
    const { wrong } = await judge(problemIn('x^3 - 2, y - x'), async (problem) => {
      const answer = await answerOf(problem);
      return { ...answer, ...spoil(answer) };
    });
    expect(wrong.map((fault) => fault.split(':')[0])).toEqual(faults);
  });

  test('sees an overlooked curve', async () => {
    const silent = async (problem) => ({ ...(await answerOf(problem)), warnings: [] });
    expect((await judge(problemIn('(x - y)*(x - 1), (x - y)*(y - 2)'), silent)).wrong).toEqual([
      'curve: overlooked',
    ]);
  });
});
