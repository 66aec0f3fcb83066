import { readFileSync } from 'node:fs';
import { Complex } from 'complex.js';
import { expect } from 'vitest';
import { valueAt } from '../../dist/host/polynomial/maps.js';
import { DEFAULT_LIMITS } from '../../dist/src/limits.js';
import { instantiate } from '../../dist/src/problem/system.js';
import { readProblem } from '../../dist/src/read/read.js';

export const DEVICES = ['gpu', 'cpu'];

export function example(name) {
  return readFileSync(new URL(`../../examples/${name}.khov`, import.meta.url), 'utf8');
}

export function systemOf(problem) {
  return instantiate(readProblem(problem, 'test', DEFAULT_LIMITS), new Map(), 1, DEFAULT_LIMITS);
}

/** The polynomials of comma-separated expressions in the named unknowns. */
export function polynomials(variables, elements) {
  const names = variables.split(', ');
  const members = names.map(() => 'V[random]').join('; ');
  const [{ space }] = systemOf(`variables ${variables}; space V = ${elements}; ${members}`).equations;
  return space.elements.map((element) => element.polynomial);
}

/** Asserts that the result has this many distinct points, each a regular solution, and that no path failed. */
export function expectRoots(problem, result, count) {
  const system = systemOf(problem);
  const equations = [...system.variety, ...system.equations];
  expect(result.paths.failed).toBe(0);
  expect(result.solutions.length).toBe(count);
  const keys = result.solutions.map(({ point }) =>
    point.map((z) => `${z.re.toPrecision(9)} ${z.im.toPrecision(9)}`).join(),
  );
  expect(new Set(keys).size).toBe(count);
  const wrong = result.solutions.filter(
    ({ point, singular }) =>
      singular ||
      equations
        .map(({ polynomial }) => valueAt(polynomial, point))
        .some(({ value, size }) => !(value.abs() <= 1e-13 * size)),
  );
  expect(wrong).toEqual([]);
}

export function findPoint(result, wanted, tolerance = 1e-14) {
  return result.solutions.find(({ point }) =>
    point.every((z, axis) => z.sub(wanted[axis]).abs() <= tolerance * (Complex(wanted[axis]).abs() || 1)),
  );
}

export function realPoints(result) {
  return result.solutions.filter((solution) => solution.real).map(({ point }) => point.map((z) => z.re));
}

export function warningCodes(result) {
  return result.warnings.map((warning) => warning.code);
}
