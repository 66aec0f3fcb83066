import { Budget } from '../../../dist/host/budget.js';
import { countModuloPrime } from '../../../dist/host/modular/count.js';
import { Gaussian } from '../../../dist/host/polynomial/gaussian.js';
import { derivative, padded } from '../../../dist/host/polynomial/maps.js';
import { Polynomial } from '../../../dist/host/polynomial/polynomial.js';
import { Random } from '../../../dist/host/random.js';
import { range } from '../../../dist/host/vector.js';
import { combination } from './dice.js';
import { realRootCount } from './real-roots.js';

/** For counting real roots: about what solving costs, and more where they are the point of the problem. */
const [QUICK_WORK, PATIENT_WORK] = [2e6, 4e7];

/**
 * The exact figures of a problem: its `dimension` and the number of `nonsingular` roots. Where they are known, also
 * the number of isolated roots, `distinct`, `withMultiplicity` and `real`.
 */
export async function truthOf({ seed, kinds, meaning, options }) {
  const random = new Random(seed, 'judge');
  const n = meaning.equations[0].variableCount;
  const unknowns = range(n).map((axis) => Polynomial.variable(n, axis));
  // Where one of a list does not vanish, neither does a general combination, but for points that are no isolated roots.
  const general = (list) =>
    list.length === 1
      ? list[0]
      : combination(
          list,
          list.map(() => Gaussian.of(BigInt(random.integer(1, 1e9)))),
        );
  const chart = meaning.projective ? [general(unknowns).sub(Polynomial.constant(n))] : [];
  const equations = [...meaning.equations, ...chart];
  const nonzero = [...meaning.exclusions.map(general), ...(options.torus ? unknowns : [])];
  const square = equations.length === n ? equations : range(n).map(() => general(equations));
  const jacobian = determinant(square.map((equation) => range(n).map((axis) => derivative(equation, axis))));

  const all = await countOf(saturated(equations, nonzero), random);
  const nonsingular = await countOf(saturated(equations, [...nonzero, jacobian]), random);
  const hasRealCoefficients = equations
    .concat(nonzero)
    .every((each) => each.terms().every((term) => term.coefficient.isReal()));
  const truth = {
    dimension: all.dimension,
    nonsingular: nonsingular.degree,
    isSquare: equations.length === n,
    hasRealCoefficients,
  };

  const offCurve = all.dimension > 0 && meaning.curve ? [general(meaning.curve)] : [];
  const ideal = saturated(equations, [...nonzero, ...offCurve]);
  const isolated = offCurve.length > 0 ? await countOf(ideal, random) : all;
  if (isolated.dimension > 0) return truth;
  // Extra unknowns slow exact arithmetic down, and often they remove nothing.
  const bare = await countOf(equations, random);
  const simplest = bare.dimension === 0 && bare.degree === isolated.degree ? equations : ideal;
  const work = n === 1 || kinds.includes('nearly real roots') ? PATIENT_WORK : QUICK_WORK;
  const real = hasRealCoefficients
    ? await realRootCount(simplest, n, isolated.distinct, random, work)
    : undefined;
  return { ...truth, distinct: isolated.distinct, withMultiplicity: isolated.degree, real };
}

/** Each polynomial that must not vanish gets a further unknown as its inverse. */
export function saturated(equations, nonzero) {
  const n = equations[0].variableCount;
  const size = n + nonzero.length;
  const inverses = nonzero.map((polynomial, k) =>
    padded(polynomial, 0, nonzero.length)
      .mul(Polynomial.variable(size, n + k))
      .sub(Polynomial.constant(size)),
  );
  return [...equations.map((equation) => padded(equation, 0, nonzero.length)), ...inverses];
}

/** Two primes in a row must agree, as one in many thousand seeds would meet an unlucky one. */
export async function countOf(ideal, random) {
  for (let last; ; ) {
    const { dimension, degree, distinct } = await countModuloPrime(
      ideal,
      ideal[0].variableCount,
      random,
      new Budget(),
    );
    const count = { dimension, degree, distinct: dimension > 0 ? undefined : await distinct(new Budget()) };
    if (JSON.stringify(count) === last) return count;
    last = JSON.stringify(count);
  }
}

function determinant([first, ...rest]) {
  if (rest.length === 0) return first[0];
  const minors = first.map((entry, column) =>
    entry.mul(determinant(rest.map((row) => row.toSpliced(column, 1)))),
  );
  return combination(
    minors,
    first.map((_, column) => (column % 2 ? Gaussian.MINUS_ONE : Gaussian.ONE)),
  );
}
