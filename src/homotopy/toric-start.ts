// The start of Huber and Sturmfels's polyhedral homotopy ("A polyhedral method for solving sparse polynomial
// systems"), with exp(-time) in place of their t.
import type { Complex } from 'complex.js';
import { BinomialSystem } from '../../host/polytope/binomial.ts';
import { Simplex } from '../../host/polytope/cayley.ts';
import type { MixedSubdivision } from '../../host/polytope/mixed-cells.ts';
import { dimensionOf, type MixedCell } from '../../host/polytope/supports.ts';
import { LinearSolver } from '../tracker/cpu/linear.ts';
import type { Coset } from '../tracker/plan.ts';
import { newPoint, type Point, pointOf } from '../tracker/points.ts';

/** For each support, a row of coefficients for each of its equations. */
export type Coefficients = readonly (readonly (readonly Complex[])[])[];

/** The fastest rate. The last step may then be as long as in any other stage. */
const FASTEST_RATE = 4;
/** At the start every term off the cell is exp(-this) or less, which is the rounding error of a double. */
const SILENCE = 36;

/** Where each path begins when the term of point k is multiplied by exp(-rate k * time). Quickest for paths in order. */
export class ToricStart {
  /** The number of the first path of each cell so far, and of the next. */
  private readonly firstPaths = [0];
  private readonly dimension: number;
  private readonly rows: readonly (readonly Point[])[];
  private readonly solvers = new Map<number, { solver: LinearSolver; matrix: Float64Array }>();
  private readonly simplex: Simplex;
  private readonly binomials: BinomialSystem;
  /** Of the monomial of each point. */
  private readonly logModuli: Float64Array;
  private readonly angles: Float64Array;
  private current?: Coset;

  constructor(
    private readonly subdivision: MixedSubdivision,
    coefficients: Coefficients,
  ) {
    const { configuration, supports } = subdivision;
    this.dimension = dimensionOf(supports);
    this.rows = coefficients.map((rows) => rows.map(pointOf));
    this.simplex = new Simplex(configuration);
    this.binomials = new BinomialSystem(this.dimension, configuration.rank);
    this.logModuli = new Float64Array(configuration.size);
    this.angles = new Float64Array(configuration.size);
  }

  cosetOf(path: number): Coset {
    const cell = this.cellOf(path);
    if (this.current?.firstPath !== this.firstPaths[cell]) {
      const found = this.subdivision.cells[cell];
      this.simplex.moveTo(found.points);
      this.findMonomials(found);
      const point = newPoint(2 * this.dimension);
      const generators = this.binomials.solve(this.simplex, this.logModuli, this.angles, point);
      const { rates, time } = this.ratesOfCell();
      this.current = { firstPath: this.firstPaths[cell], time, rates, point, generators };
    }
    return this.current;
  }

  private cellOf(path: number): number {
    const { firstPaths, subdivision } = this;
    for (let last = firstPaths.length - 1; firstPaths[last] <= path; last++)
      firstPaths.push(firstPaths[last] + subdivision.cells[last].volume);
    let [low, high] = [0, firstPaths.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (firstPaths[middle] <= path) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** They are in proportion to the clearances. */
  private ratesOfCell(): { rates: Float64Array; time: number } {
    const rates = newPoint(this.logModuli.length);
    this.subdivision.clearances(this.simplex, rates);
    let [highest, slowest] = [Number.MIN_VALUE, FASTEST_RATE];
    for (let point = 0; point < rates.length; point++) highest = Math.max(highest, rates[point]);
    for (let point = 0; point < rates.length; point++) {
      rates[point] = (rates[point] / highest) * FASTEST_RATE;
      if (rates[point] > 0) slowest = Math.min(slowest, rates[point]);
    }
    return { rates, time: SILENCE / slowest };
  }

  /** On a cell, the k equations of a support are linear in k + 1 monomials, and so fix them if the last is -1. */
  private findMonomials({ points }: MixedCell): void {
    const { logModuli, angles } = this;
    let [firstCorner, firstPoint] = [0, 0];
    for (const rows of this.rows) {
      const count = rows.length;
      const { solver, matrix } = this.solverFor(count);
      for (let row = 0, at = 0; row < count; row++) {
        for (let corner = 0; corner <= count; corner++) {
          const column = 2 * (points[firstCorner + corner] - firstPoint);
          matrix[at++] = rows[row][column];
          matrix[at++] = rows[row][column + 1];
        }
      }
      solver.factor(matrix);
      const values = solver.solveColumn(0);
      for (let corner = 0; corner <= count; corner++) {
        const re = corner < count ? values[2 * corner] : -1;
        const im = corner < count ? values[2 * corner + 1] : 0;
        logModuli[points[firstCorner + corner]] = Math.log(re * re + im * im) / 2;
        angles[points[firstCorner + corner]] = Math.atan2(im, re) / (2 * Math.PI);
      }
      firstCorner += count + 1;
      firstPoint += rows[0].length / 2;
    }
  }

  private solverFor(count: number): { solver: LinearSolver; matrix: Float64Array } {
    const known = this.solvers.get(count) ?? {
      solver: new LinearSolver(count, 1),
      matrix: new Float64Array(2 * count * (count + 1)),
    };
    this.solvers.set(count, known);
    return known;
  }
}
