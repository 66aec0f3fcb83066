import type { Budget } from '../../host/budget.ts';
import { countModuloPrime, type ExactCount } from '../../host/modular/count.ts';
import { linearForm, padded } from '../../host/polynomial/maps.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { Random } from '../../host/random.ts';
import { range } from '../../host/vector.ts';
import { idealOf } from '../problem/chains.ts';
import type { Domain } from './domain.ts';

/** The dimension and number of the solutions, from a Gröbner basis modulo a prime. It owes nothing to the paths. */
export function exactCount(domain: Domain, seed: number, budget: Budget): Promise<ExactCount> {
  const { system, equations, nonzero, spaces } = domain;
  const n = system.variables.length;
  const random = new Random(seed, 'exact count');
  const inChart = system.projective
    ? [linearForm(range(n).map(() => random.exactUnit())).sub(Polynomial.constant(n))]
    : [];
  const polynomials = nonzero.map(({ polynomial }) => polynomial);
  const monomials = polynomials.filter(({ size }) => size === 1);
  // A general member of a space vanishes at an isolated solution, or on a whole curve, only if all members do.
  const inverted = [
    ...polynomials.filter(({ size }) => size > 1),
    ...(monomials.length > 0 ? [monomials.reduce((a, b) => a.mul(b))] : []),
    ...spaces.map((space) =>
      Polynomial.sum(
        n,
        space.map(({ polynomial }) => polynomial.scale(random.exactUnit())),
      ),
    ),
  ];
  const given = idealOf(equations, n + inverted.length);
  const width = given[0]?.variableCount ?? n + inverted.length;
  const widened = (polynomial: Polynomial): Polynomial => padded(polynomial, 0, width - n);
  const ideal = [
    ...given,
    ...inChart.map(widened),
    ...inverted.map((polynomial, k) =>
      widened(polynomial)
        .mul(Polynomial.variable(width, n + k))
        .sub(Polynomial.constant(width)),
    ),
  ];
  return countModuloPrime(ideal, width, random, budget);
}
