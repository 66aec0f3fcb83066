import { constant, product, sum } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Random } from '../../host/random.ts';
import { dot, largest, type Vector } from '../../host/vector.ts';
import type { Equation } from '../problem/system.ts';

/**
 * So many equations, with every component of that codimension of the given ones among theirs. Those of lowest degree
 * are added at random to the others (Sommese and Wampler, "The numerical solution of systems of polynomials", 13.5).
 */
export function squared(
  equations: readonly Equation[],
  count: number,
  scales: Vector,
  random: Random,
): Equation[] {
  if (equations.length <= count) return [...equations];
  // What defines an angle or a root stays as it is, since that is what makes the others cheap.
  const defining = equations.filter(({ defines }) => defines);
  if (defining.length > 0 && defining.length < count)
    return [
      ...squared(
        equations.filter(({ defines }) => !defines),
        count - defining.length,
        scales,
        random,
      ),
      ...defining,
    ];
  const sized = equations
    .map((equation) => {
      const sizes = equation.polynomial
        .terms()
        .map((term) => term.coefficient.log2() + dot(scales, term.exponents));
      return { equation, size: Math.round(largest(sizes)), degree: equation.polynomial.degree() };
    })
    .sort((a, b) => b.degree - a.degree);
  const spare = sized.slice(count);
  return sized.slice(0, count).map(({ equation, size }) => {
    const factors = spare.map((other) => random.exactUnit().mul(Gaussian.powerOfTwo(size - other.size)));
    return {
      expression: sum([
        equation.expression,
        ...spare.map((other, k) => product([constant(factors[k]), other.equation.expression])),
      ]),
      polynomial: spare.reduce(
        (mixed, other, k) => mixed.add(other.equation.polynomial, factors[k]),
        equation.polynomial,
      ),
      space: spare.every((other) => other.equation.space === equation.space) ? equation.space : undefined,
    };
  });
}
