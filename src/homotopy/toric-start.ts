// The start of Huber and Sturmfels's polyhedral homotopy ("A polyhedral method for solving sparse polynomial
// systems"), with exp(-time) in place of their t.
import { Complex } from 'complex.js';
import { BinomialSystem } from '../../host/lattice/binomial.ts';
import type { MixedSubdivision } from '../../host/polytope/mixed-cells.ts';
import type { MixedCell } from '../../host/polytope/supports.ts';
import { minus, range, type Vector } from '../../host/vector.ts';
import { LinearSolver } from '../tracker/cpu/linear.ts';
import type { Start } from '../tracker/plan.ts';
import { coordinatesOf, pointOf } from '../tracker/points.ts';

/** For each support, a row of coefficients for each of its equations. */
export type Coefficients = readonly (readonly (readonly Complex[])[])[];

/** The fastest rate. The last step may then be as long as in any other stage. */
const FASTEST_RATE = 4;
/** At the start every term off the cell is exp(-this) or less. */
const SILENCE = 36;

/** Where each path begins when the term of point k is multiplied by exp(-rate k * time). */
export class ToricStart {
  /** The number of the first path of each cell so far, and of the next. */
  private readonly firstPaths = [0];
  private readonly solvers = new Map<number, LinearSolver>();
  private current?: { cell: number; system: BinomialSystem; rates: Float64Array; time: number };

  constructor(
    private readonly subdivision: MixedSubdivision,
    private readonly coefficients: Coefficients,
  ) {}

  at(path: number): Start {
    const cell = this.cellOf(path);
    if (this.current?.cell !== cell) {
      const clearances = this.subdivision.clearances(this.subdivision.cells[cell]);
      const highest = clearances.reduce((most, clearance) => Math.max(most, clearance), Number.MIN_VALUE);
      const rates = clearances.map((clearance) => (clearance / highest) * FASTEST_RATE);
      const slowest = rates.reduce((least, rate) => (rate > 0 ? Math.min(least, rate) : least), FASTEST_RATE);
      this.current = {
        cell,
        system: this.binomialsOf(this.subdivision.cells[cell]),
        rates,
        time: SILENCE / slowest,
      };
    }
    const { system, rates, time } = this.current;
    return { time, rates, point: pointOf(system.solution(path - this.firstPaths[cell])) };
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

  /** On a cell, the k equations of a support are linear in k + 1 monomials, and so fix their ratios. */
  private binomialsOf(cell: MixedCell): BinomialSystem {
    const exponents: Vector[] = [];
    const ratios: Complex[] = [];
    let firstPoint = 0;
    for (const [index, { points, equationCount }] of this.subdivision.supports.entries()) {
      const taken = exponents.length + index;
      const [base, ...others] = range(equationCount + 1).map(
        (corner) => cell.points[taken + corner] - firstPoint,
      );
      const matrix = pointOf(
        this.coefficients[index].flatMap((row) => [...others, base].map((point) => row[point])),
      );
      const solver = this.solvers.get(equationCount) ?? new LinearSolver(equationCount, 1);
      this.solvers.set(equationCount, solver);
      solver.factor(matrix);
      exponents.push(...others.map((point) => minus(points[point], points[base])));
      ratios.push(...coordinatesOf(solver.solveColumn(0)).map((ratio) => Complex(-ratio.re, -ratio.im)));
      firstPoint += points.length;
    }
    return new BinomialSystem(exponents, ratios);
  }
}
