import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Budget } from '../../dist/host/budget.js';
import { Random } from '../../dist/host/random.js';
import { largest, range, zeros } from '../../dist/host/vector.js';
import { systemOf as systemOfPolynomials } from '../../dist/src/problem/system.js';
import { plain } from '../../dist/src/problem/typed.js';
import { compileSystem } from '../../dist/src/program/compile.js';
import { DoubleEvaluator } from '../../dist/src/program/double.js';
import { Op } from '../../dist/src/program/program.js';
import { rowLoops } from '../../dist/src/program/row-loops.js';
import { Planner } from '../../dist/src/solve/choose-plan.js';
import { settingsOf } from '../../dist/src/solve/options.js';
import { polynomial } from '../support/arbitraries.js';
import { example, systemOf } from '../support/problems.js';

async function planFor(system, method) {
  const scales = zeros(system.variables.length);
  const planner = new Planner(system, system.equations, scales, settingsOf({ method }), new Budget());
  return (await planner.choose()).plan(new Random(1));
}

const products = ({ program }) => program.ops.filter((op) => op === Op.Mul).length;

test('each start point solves the first stage of a polyhedral homotopy', async () => {
  const equation = polynomial(2, 4, 12).filter((each) => each.degree() > 0);
  await fc.assert(
    fc.asyncProperty(equation, equation, async (f, g) => {
      const plan = await planFor(systemOfPolynomials([f, g]), 'polyhedral');
      const evaluator = new DoubleEvaluator(plan.stages[0]);
      for (const { point, time, rates } of range(plan.pathCount).map(plan.start)) {
        evaluator.setRates(rates);
        evaluator.evaluate(point, time);
        for (const row of [evaluator.rows.subarray(0, 6), evaluator.rows.subarray(8, 14)].map((parts) =>
          parts.map(Math.abs),
        ))
          expect(largest(row.slice(4))).toBeLessThan(1e-10 * largest(row.slice(0, 4)));
      }
    }),
    { numRuns: 30 },
  );
});

test('a path has the same start whichever paths were asked for before it', async () => {
  const plan = await planFor(systemOf(example('cyclic-7')), 'polyhedral');
  const startOf = (path) => {
    const { point, time, rates } = plan.start(path);
    return [time, ...point, ...rates].join();
  };
  const inOrder = range(plan.pathCount).map(startOf);
  expect(new Set(inOrder).size).toBe(924);
  const random = new Random(2);
  const paths = range(500).map(() => random.integer(0, 923));
  expect(paths.filter((path) => startOf(path) !== inOrder[path])).toEqual([]);
});

test('a dense system takes a few products for each term, in the target and in the homotopy', async () => {
  const system = systemOf('(1 + 3*x + 5*y + 7*z)^6; (2 + 11*x - 3*y + 5*z)^6; (7 - 5*x + 13*y + 3*z)^5');
  const equations = system.equations.map((equation) => plain(equation.polynomial));
  const terms = 84 + 84 + 56;
  expect(products(compileSystem(equations, [0, 0, 0]))).toBeLessThan(2.5 * terms);
  const plan = await planFor({ ...system, equations }, 'polyhedral');
  // The corners of two tetrahedra.
  expect(plan.stages[0].program.rateCount).toBe(8);
  expect(products(plan.stages[0])).toBeLessThan(3 * terms);
});

test('the equations of one space have alike nodes, so that one loop can work them all out', async () => {
  const plan = await planFor(systemOf(example('grassmannian-3-6')), 'auto');
  expect(rowLoops(plan.stages[0].program).map(({ rows }) => rows.length)).toEqual([9]);
});

test('a coefficient that most terms have costs no product', () => {
  const productsOf = (text) => products(compileSystem(systemOf(`${text}; y; z`).equations, [0, 0, 0]));
  expect(productsOf('6*x - 6*y + 6*z + 5')).toBe(0);
  expect(productsOf('6*x - 7*y + 4*z + 5')).toBe(3);
});
