import { constant, type Expression, product, sum } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { Random } from '../../host/random.ts';
import { dot, largest, type Vector } from '../../host/vector.ts';
import { hasChain } from '../problem/chains.ts';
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
      const sizes = equation.polynomial.typical
        .terms()
        .map((term) => term.coefficient.log2() + dot(scales, term.exponents));
      return { equation, size: Math.round(largest(sizes)), degree: equation.polynomial.degree() };
    })
    .sort((a, b) => b.degree - a.degree);
  const spare = sized.slice(count);
  return sized.slice(0, count).map(({ equation, size, degree }) => {
    const factors = spare.map((other) => random.exactUnit().mul(Gaussian.powerOfTwo(size - other.size)));
    const mixed = (form: (polynomial: Polynomial) => Polynomial): Polynomial =>
      spare.reduce(
        (all, other, k) => all.add(form(other.equation.polynomial), factors[k]),
        form(equation.polynomial),
      );
    const expand = (): Polynomial => mixed((polynomial) => polynomial);
    return {
      expression: sum([
        equation.expression,
        ...spare.map((other, k) => product([constant(factors[k]), other.equation.expression])),
      ]),
      polynomial: hasChain([equation, ...spare.map((other) => other.equation)])
        ? Polynomial.deferred({ degree, typical: mixed(({ typical }) => typical) }, expand)
        : expand(),
      space: spare.every((other) => other.equation.space === equation.space) ? equation.space : undefined,
    };
  });
}

/** The factors with which `squared` has mixed these equations into one. */
export function factorsIn(mixed: Expression, equations: readonly Equation[]): Gaussian[] {
  const factors = equations.map(() => Gaussian.ZERO);
  const take = (node: Expression, factor: Gaussian): void => {
    const index = equations.findIndex(({ expression }) => expression === node);
    if (index >= 0) factors[index] = factors[index].add(factor);
    else if (node.kind === 'sum') for (const operand of node.operands) take(operand, factor);
    else if (node.kind === 'product' && node.operands[0].kind === 'constant')
      take(node.operands[1], factor.mul(node.operands[0].value));
    else throw new Error('an equation is no mixture of the given ones');
  };
  take(mixed, Gaussian.ONE);
  return factors;
}
