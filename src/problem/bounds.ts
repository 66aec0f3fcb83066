// Conditions as polynomials in the tracked unknowns, which is all that a device can test.
import { expressionOf, product } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { InputError } from '../errors.ts';
import type { Evaluator } from './evaluate.ts';
import { added, called, literal, multiplied, negated } from './formulas.ts';
import { rewriter } from './lowering.ts';
import type { Problem } from './problem.ts';
import type { Formula } from './syntax.ts';
import { AngleSums } from './trigonometry.ts';
import type { TypedPolynomial } from './typed.ts';

/** Real polynomials that are not negative at any wanted solution. A condition that has none is left to the host. */
export function boundsOf(
  { readout, definitions, variables }: Problem,
  evaluator: Evaluator,
): TypedPolynomial[] {
  const axes = new Map(
    readout?.unknowns.flatMap(({ name, axis, isAngle }) => (isAngle ? [[name.text, axis] as const] : [])),
  );
  const sums = new AngleSums([...axes.keys()], definitions, (name) => {
    const axis = axes.get(name) as number;
    return { cos: variables[axis], sin: variables[axis + 1] };
  });
  const onCircles = rewriter(definitions, (formula) => {
    if (formula.kind !== 'call' || (formula.name !== 'sin' && formula.name !== 'cos')) return undefined;
    const combination = sums.combinationIn(formula.operand);
    return combination && sums.of(combination, formula.place)[formula.name];
  });
  /** For q and a in (-pi, pi], q - a has the sign of sin((q - a)/2) cos(q/2), and so of sin(q - a/2) - sin(a/2). */
  const asLimit = (operand: Formula): Formula | undefined => {
    const { place } = operand;
    const { multiples = [], rest = operand } = sums.combinationIn(operand) ?? {};
    if (multiples.length !== 1) return undefined;
    const [[name, multiple]] = multiples;
    const shift = multiplied(
      [rest, literal(Gaussian.of(BigInt(Math.sign(multiple)), 0n, BigInt(2 * Math.abs(multiple))), place)],
      place,
    );
    if (!(evaluator.number(shift, 'a limit').toComplex().abs() < Math.PI / 2)) return undefined;
    const gap = added(
      [sums.of({ multiples: [[name, 1]], rest: shift }, place).sin, called('sin', shift, place)],
      place,
    );
    return multiple > 0 ? gap : negated(gap);
  };
  const boundFor = (formula: Formula): TypedPolynomial => {
    const [[above], below] = [evaluator.numerators([formula]), evaluator.denominator([formula])];
    if (below.degree() === 0) return above;
    return {
      expression: product([above.expression, expressionOf(below)]),
      polynomial: above.polynomial.mul(below),
    };
  };
  return (readout?.conditions ?? []).flatMap(({ operand }) => {
    try {
      const bound = boundFor(asLimit(operand) ?? onCircles(operand));
      const terms = bound.polynomial.terms();
      return terms.length > 0 && terms.every(({ coefficient }) => coefficient.isReal()) ? [bound] : [];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}
