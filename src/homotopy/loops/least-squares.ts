import type { Random } from '../../../host/random.ts';
import { range } from '../../../host/vector.ts';
import { DoubleEvaluator } from '../../program/double.ts';
import type { Instance } from '../../program/program.ts';
import { LinearSolver } from '../../tracker/cpu/linear.ts';
import { type Point, pointOf, sizeOf } from '../../tracker/points.ts';

const MOST_STEPS = 60;
/** Binary orders. The method finds the nearest zero, and some components are nearest to no point of modulus 1. */
const WIDEST_SPREAD = 3;
/** A zero solves its equations as well as doubles can, and is not on its way to infinity. */
const [RESIDUAL, LARGEST] = [1e-14, 100];
/** The damping is this share of the residual, so that the last steps are Newton's, and never less than the second. */
const [DAMPING, LEAST_DAMPING] = [0.1, 1e-12];

/** Finds zeros of any number of equations from random points, by Levenberg and Marquardt's method. */
export class LeastSquares {
  private readonly evaluator: DoubleEvaluator;
  private readonly solver: LinearSolver;
  private readonly gram: Float64Array;
  private readonly count: number;
  private readonly size: number;

  constructor(equations: Instance) {
    ({ equationCount: this.count, unknownCount: this.size } = equations.program);
    this.evaluator = new DoubleEvaluator(equations);
    this.solver = new LinearSolver(this.count, 1);
    this.gram = new Float64Array(2 * this.count * (this.count + 1));
  }

  /** Only the unknowns from `from` on and below `below` move. Undefined if this attempt finds none. */
  zero(random: Random, from = 0, below = this.size): Point | undefined {
    const point = randomPoint(this.size, random, WIDEST_SPREAD * random.uniform());
    const isFound = range(MOST_STEPS).some(() => this.step(point, from, below) < RESIDUAL);
    return isFound && sizeOf(point) <= LARGEST ? point : undefined;
  }

  /** Moves the point by J* (J J* + damping)^-1 F, and returns the size that F had. */
  private step(point: Point, from: number, below: number): number {
    const { evaluator, solver, gram, count, size } = this;
    const { rows } = evaluator;
    const width = 2 * (size + 2);
    evaluator.evaluate(point, 0);
    const values = range(count).map((row) =>
      rows.subarray(row * width + 2 * size, row * width + 2 * size + 2),
    );
    const residual = Math.max(...values.map(([re, im]) => Math.hypot(re, im)));
    for (let row = 0, at = 0; row < count; row++) {
      for (let column = 0; column < count; column++) {
        let [re, im] = [row === column ? DAMPING * residual + LEAST_DAMPING : 0, 0];
        for (let part = 2 * from; part < 2 * below; part += 2) {
          const [a, b] = [row * width + part, column * width + part];
          re += rows[a] * rows[b] + rows[a + 1] * rows[b + 1];
          im += rows[a + 1] * rows[b] - rows[a] * rows[b + 1];
        }
        gram[at++] = re;
        gram[at++] = im;
      }
      gram.set(values[row], at);
      at += 2;
    }
    solver.factor(gram);
    const multipliers = solver.solveColumn(0);
    for (let row = 0; row < count; row++) {
      const [re, im] = multipliers.subarray(2 * row);
      for (let part = 2 * from, at = row * width + part; part < 2 * below; part += 2, at += 2) {
        point[part] -= re * rows[at] + im * rows[at + 1];
        point[part + 1] -= im * rows[at] - re * rows[at + 1];
      }
    }
    return residual;
  }
}

/** The binary logarithms of its coordinates' moduli are within `spread` of 0. */
export function randomPoint(size: number, random: Random, spread = 0.5): Point {
  return pointOf(range(size).map(() => random.unit().mul(2 ** (spread * (2 * random.uniform() - 1)))));
}
