// Changes to a draft problem: its equations and spaces, and the curve that it is known to hold.
import { Gaussian } from '../../../dist/host/polynomial/gaussian.js';
import { abs } from '../../../dist/host/polynomial/integer.js';
import { homogenised } from '../../../dist/host/polynomial/maps.js';
import { range } from '../../../dist/host/vector.js';
import { combination, powerOfTen } from './dice.js';
import { plain, polynomialOf } from './systems.js';

function withCoefficients(equation, change) {
  if (equation.space) return { ...equation, coefficients: equation.coefficients.map(change) };
  return plain(
    polynomialOf(equation).mapTerms((term) => ({ ...term, coefficient: change(term.coefficient) })),
  );
}

function toDigits(numerator, denominator, digits) {
  if (numerator === 0n) return Gaussian.ZERO;
  const exact = Gaussian.of(abs(numerator), 0n, denominator);
  const unit = powerOfTen(Math.floor(exact.log2() * Math.log10(2)) + 1 - digits);
  const count = exact.div(unit);
  const nearest = (2n * count.re + count.denominator) / (2n * count.denominator);
  return Gaussian.of(numerator < 0n ? -nearest : nearest).mul(unit);
}

export function rounded(draft, { dice }) {
  const digits = dice.integer(6, dice.pick([17, 30]));
  const round = ({ re, im, denominator }) =>
    toDigits(re, denominator, digits).add(toDigits(im, denominator, digits).mul(Gaussian.I));
  draft.equations = draft.equations.map((equation) => withCoefficients(equation, round));
  draft.curve = undefined;
}

export function perturbed(draft, draw) {
  const { dice } = draw;
  const epsilon = dice.epsilon();
  for (const k of dice.some(range(draft.equations.length), dice.pick([1, draw.n]))) {
    const equation = draft.equations[k];
    const polynomial = polynomialOf(equation);
    draft.equations[k] =
      equation.space || dice.chance(0.5)
        ? withCoefficients(equation, (each) => each.add(each.mul(epsilon).mul(draw.number())))
        : plain(
            polynomial.add(draw.sparse(Math.max(1, polynomial.degree() + dice.pick([-1, 0, 0, 1]))), epsilon),
          );
  }
  draft.curve = undefined;
}

/** A further equation that follows from the others, or that holds at the point, or at no root. */
export function withSpareEquation(draft, draw) {
  const { dice } = draw;
  const kind = dice.weighted({ consequence: 4, point: 2, unrelated: 1 });
  if (kind === 'consequence') {
    const multiples = draft.equations.map((each) => polynomialOf(each).mul(draw.dense(dice.pick([0, 0, 1]))));
    draft.equations.push(plain(draw.mixture(dice.some(multiples, 2))));
    return;
  }
  const polynomial = draw.sparse(dice.integer(1, 2));
  draft.equations.push(plain(kind === 'point' ? draw.throughPoint(polynomial) : polynomial));
  draft.curve = undefined;
}

export function withUnevenEquations(draft, { dice }) {
  draft.equations = draft.equations.map((equation) => {
    const size = powerOfTen(dice.integer(-40, 40));
    return withCoefficients(equation, (coefficient) => coefficient.mul(size));
  });
}

/** It vanishes at the point, or nearly so, or along a planted curve, or anywhere. */
function denominatorFor(draft, draw) {
  const { dice } = draw;
  const drawn = dice.pick([dice.pick(draw.coordinates), draw.dense(1), draw.sparse(2)]);
  const atPoint = draw.throughPoint(drawn);
  const near = atPoint.add(draw.one, dice.epsilon());
  return dice.pick([atPoint, atPoint, atPoint, near, drawn, ...(draft.curve ?? [])]);
}

/** Some equations f become (f - q d)/d + q. */
export function withPoles(draft, draw) {
  const { dice } = draw;
  const candidates = draft.equations.filter(({ space }) => !space);
  for (const equation of dice.some(candidates, dice.integer(1, 2))) {
    equation.denominator = denominatorFor(draft, draw);
    if (dice.chance(0.7)) equation.quotient = draw.dense(dice.integer(0, 1));
  }
}

/** A space that the equations were not drawn from, though they all lie in it. */
export function inOneSpace(draft, draw) {
  const { dice } = draw;
  const others = range(dice.integer(1, 2)).map(() => draw.throughPoint(draw.sparse(dice.integer(1, 2))));
  if (dice.chance(0.4)) others.push(draw.one);
  const shares = draft.equations.map(() => draw.numbers(others.length));
  const rests = draft.equations.map((each, k) => polynomialOf(each).sub(combination(others, shares[k])));
  const space = { name: 'V', elements: [...others, ...rests] };
  draft.spaces = [space];
  draft.equations = shares.map((share, k) => ({
    space,
    coefficients: [...share, ...rests.map((_, j) => (j === k ? Gaussian.ONE : Gaussian.ZERO))],
  }));
}

/** The elements of the first space are divided by a polynomial. If that is one of them, the space holds 1. */
export function withDenominatorInSpace(draft, draw) {
  const [space] = draft.spaces;
  const varying = space.elements.filter((element) => element.degree() > 0);
  space.denominator = draw.dice.chance(0.6) ? draw.dice.pick(varying) : denominatorFor(draft, draw);
}

/** Members are multiplied out, and their denominators left away. */
export function writtenPlainly(draft) {
  draft.equations = draft.equations.map((equation) =>
    equation.space ? plain(polynomialOf(equation)) : equation,
  );
}

export function withUnusedSpace(draft, draw) {
  const elements = range(draw.n + 1).map(() => draw.throughPoint(draw.sparse(draw.dice.integer(1, 2))));
  draft.spaces = [{ name: 'U', elements, denominator: draw.dice.chance(0.7) ? elements[0] : undefined }];
}

export function projective(draft) {
  draft.equations = draft.equations.map(({ factors }) => ({
    factors: factors.map(([factor, power]) => [homogenised(factor), power]),
  }));
  draft.curve = draft.curve?.map((polynomial) => homogenised(polynomial));
  draft.projective = true;
}
