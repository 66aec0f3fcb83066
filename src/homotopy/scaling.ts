import { Complex } from 'complex.js';
import { timesPowerOfTwo } from '../../host/polynomial/integer.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { groupBy, range, total, type Vector, zeros } from '../../host/vector.ts';
import { LinearSolver } from '../tracker/cpu/linear.ts';
import type { Point } from '../tracker/points.ts';

/** Milder scaling is as likely to harm as to help. */
const WORTHWHILE = 3;
/** Settles the directions that the equations do not care about, as when they are homogeneous. */
const RIDGE = 1e-6;

/**
 * For each unknown, the power of two that brings the terms of each equation closest to one size: least squares on
 * the logarithms of the coefficients, as in Morgan, "Solving polynomial systems using continuation", chapter 5.
 * Any further variables are parameters, whose values have these binary logarithms.
 */
export function scalesFor(
  polynomials: readonly Polynomial[],
  n: number,
  parameterSizes: Vector = [],
): Vector {
  const width = 2 * (n + 1);
  const normal = new Float64Array(n * width);
  const addOuterProduct = (row: Vector, weight: number): void => {
    const nonzero = range(n + 1).filter((column) => row[column] !== 0);
    for (const a of nonzero)
      if (a < n) for (const b of nonzero) normal[a * width + 2 * b] += weight * row[a] * row[b];
  };
  for (const polynomial of polynomials) {
    const rows = largestTerms(polynomial.typical, n, parameterSizes);
    for (const row of rows) addOuterProduct(row, 1);
    // Taking out the mean lets each equation have its own factor.
    if (rows.length > 0)
      addOuterProduct(
        range(n + 1).map((column) => total(rows.map((row) => row[column]))),
        -1 / rows.length,
      );
  }
  for (let axis = 0; axis < n; axis++) normal[axis * width + 2 * axis] += RIDGE;
  const solver = new LinearSolver(n, 1);
  solver.factor(normal);
  const solution = solver.solveColumn(0);
  const scales = range(n).map((axis) => Math.round(solution[2 * axis]) + 0);
  return scales.some((scale) => Math.abs(scale) >= WORTHWHILE) ? scales : zeros(n);
}

/** For each monomial in the unknowns its exponents, and minus the binary logarithm of its largest coefficient. */
function largestTerms(polynomial: Polynomial, n: number, parameterSizes: Vector): number[][] {
  const rows = polynomial
    .terms()
    .map(({ exponents, coefficient }) => [
      ...exponents.slice(0, n),
      -parameterSizes.reduce(
        (size, own, k) => size + (exponents[n + k] && exponents[n + k] * own),
        coefficient.log2(),
      ),
    ]);
  if (parameterSizes.length === 0) return rows;
  const present = rows.filter((row) => Number.isFinite(row[n]));
  return groupBy(present, (row) => row.slice(0, n).join()).map((alike) =>
    alike.reduce((a, b) => (a[n] < b[n] ? a : b)),
  );
}

/** A point as the programs see it. */
export function scaledPoint(coordinates: readonly Complex[], scales: Vector): Point {
  return Float64Array.from(
    coordinates.flatMap(({ re, im }, axis) => [re, im].map((part) => timesPowerOfTwo(part, -scales[axis]))),
  );
}

export function unscaledPoint(point: Point, scales: Vector): Complex[] {
  return scales.map((scale, axis) =>
    Complex(timesPowerOfTwo(point[2 * axis], scale), timesPowerOfTwo(point[2 * axis + 1], scale)),
  );
}
