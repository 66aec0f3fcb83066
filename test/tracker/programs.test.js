import { Complex } from 'complex.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expressionOf, product } from '../../dist/host/polynomial/expression.js';
import { derivative, valueAt } from '../../dist/host/polynomial/maps.js';
import { Random } from '../../dist/host/random.js';
import { range } from '../../dist/host/vector.js';
import { totalDegreePlan } from '../../dist/src/homotopy/total-degree.js';
import { ProgramBuilder } from '../../dist/src/program/builder.js';
import { Compiler, compileSystem } from '../../dist/src/program/compile.js';
import { DoubleEvaluator } from '../../dist/src/program/double.js';
import { DoubleDoubleEvaluator } from '../../dist/src/program/double-double.js';
import { clusters, overlapping } from '../../dist/src/tracker/clusters.js';
import { LinearSolver } from '../../dist/src/tracker/cpu/linear.js';
import { QuickResidual } from '../../dist/src/tracker/cpu/residual.js';
import { VanishingTest } from '../../dist/src/tracker/cpu/vanishing.js';
import { kernelFor } from '../../dist/src/tracker/gpu/kernel.js';
import { coordinatesOf, pointOf } from '../../dist/src/tracker/points.js';
import { polynomial } from '../support/arbitraries.js';
import { systemOf } from '../support/problems.js';

test.each([
  ['double', DoubleEvaluator],
  ['double-double', DoubleDoubleEvaluator],
])('%s precision gives the values and derivatives of a product', (_, Evaluator) => {
  const point = [Complex(0.3, -1.1), Complex(-0.7, 0.2), Complex(1.3, 0.4)];
  fc.assert(
    fc.property(polynomial(3, 4, 30), polynomial(3), (f, g) => {
      const whole = f.mul(g);
      const builder = new ProgramBuilder(3);
      const { factor, node } = new Compiler(builder).compile({
        polynomial: whole,
        expression: product([f, g].map(expressionOf)),
      });
      const evaluator = new Evaluator(builder.build([node])[0]);
      evaluator.evaluate(pointOf(point), 0);
      const outputs = coordinatesOf(evaluator.rows).map((output) => output.mul(factor.toComplex()));
      for (const [column, wanted] of [...range(3).map((axis) => derivative(whole, axis)), whole].entries()) {
        const { value, size } = valueAt(wanted, point);
        expect(outputs[column].sub(value).abs()).toBeLessThanOrEqual(1e-13 * size);
      }
    }),
  );
});

test('a residual is the value as a share of the size of the terms, in either precision', () => {
  const point = Float64Array.of(2, 0, -1.5, 0);
  const instance = compileSystem(systemOf('x^2 + 3*x*y + 7; y + 1.5').equations, [0, 0]);
  expect(new QuickResidual(instance).at(point, [])).toBeCloseTo(2 / 20, 15);
  expect(new VanishingTest(instance).residual(point)).toBeCloseTo(2 / 20, 15);
});

test('the quick test for a few roots finds every overlap', () => {
  const part = fc.integer({ min: -3, max: 3 });
  const blot = fc.tuple(fc.array(part, { minLength: 4, maxLength: 4 }), fc.constantFrom(0, 0.5, 1));
  fc.assert(
    fc.property(fc.array(blot, { maxLength: 6 }), (given) => {
      const blots = given.map(([parts, radius]) => ({
        point: Float64Array.from(parts),
        accuracy: Float64Array.of(radius, 3),
      }));
      expect(overlapping(blots)).toEqual(clusters(blots).filter(({ length }) => length > 1));
    }),
  );
});

test('double-double sees what doubles round away', () => {
  const evaluator = new DoubleDoubleEvaluator(compileSystem(systemOf('x^2 - 2*x + 1').equations, [0]));
  const values = new Float64Array(2);
  evaluator.valuesAt(Float64Array.of(1, 2 ** -40), Float64Array.of(2 ** -60, 0), values);
  expect(values[0] / -(2 ** -80)).toBeCloseTo(1, 6);
  expect(values[1]).toBe(2 ** -99);
});

test('elimination pivots, whatever the scale of the rows', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 9 }), fc.nat(), (n, seed) => {
      const random = new Random(seed);
      const wanted = range(n).map(() => random.unit());
      const rows = range(n).map((row) => {
        const scale = 10 ** random.integer(-100, 100);
        const entries = range(n).map((column) => random.unit().mul(row === column ? 0 : scale));
        return [
          ...entries,
          entries.reduce((sum, entry, column) => sum.add(entry.mul(wanted[column])), Complex.ZERO),
        ];
      });
      const solver = new LinearSolver(n, 1);
      solver.factor(pointOf(rows.flat()));
      solver.rightSide.set(pointOf(rows.map((row) => row[n])));
      for (const found of [solver.solveColumn(0).slice(), solver.solve()]) {
        expect(Math.max(...coordinatesOf(found).map((z, axis) => z.sub(wanted[axis]).abs()))).toBeLessThan(
          1e-11,
        );
      }
    }),
  );
});

test('systems of one shape share a shader, which holds none of their names or numbers', () => {
  const shaderOf = (text) => {
    const [{ program }] = totalDegreePlan(systemOf(text).equations, [0, 0], new Random(1)).stages;
    return kernelFor(program, 'lane', 'f32', { uniformBytes: 16_384 }).kernel.source;
  };
  expect(shaderOf('3*alpha^2 + 7*beta - 11; alpha*beta - 13')).toBe(
    shaderOf('5*x^2 - 0.25*y + 17; 2*x*y + 19'),
  );
});
