// Monodromy on the circles of the angles, for the space that the equations themselves span. For a chain of links its general
// section has a few dozen roots, where the Newton polytopes promise tens of thousands, and it needs only the factored equations.
import { countModuloPrime } from '../../host/modular/count.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { specialised } from '../../host/polynomial/maps.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { Random } from '../../host/random.ts';
import { range } from '../../host/vector.ts';
import { isRounded } from '../problem/constants.ts';
import { plain, type TypedPolynomial } from '../problem/evaluate.ts';
import { axesOf, type Equation } from '../problem/system.ts';
import { costOf } from './candidate.ts';
import { type SpaceLoops, spaceMonodromy } from './loops/space-monodromy.ts';
import type { HomotopyMethod, Search, Task } from './method.ts';
import { asTyped, COST_PER_ROOT, LEAST_COST, LEGS_PER_ROOT, termsAgainst } from './monodromy.ts';

/** Below this, loops that outgrow their rival would waste more than others could save. */
const FEWEST_RIVAL_PATHS = 500;
/** To guess at the number of roots: the degree of the rigid motions, and a fibre's size where that is not counted. */
const [IMAGE_DEGREE, GUESSED_FIBRE] = [8, 64];

/** A point from so many is special once in millions of draws. */
const DRAWS = 2 ** 30;

export const angleLoops: HomotopyMethod = (task) => {
  const { system, square, options, isDirect } = task;
  const circles = square.filter(({ defines }) => defines === 'angle');
  const rows = square.filter((equation) => !circles.includes(equation));
  const applies =
    circles.length > 0 &&
    rows.length > 0 &&
    system.variety.length === 0 &&
    !system.equations.some(({ space }) => space);
  const isDemanded = options.method === 'monodromy';
  if (isDirect || !applies || !(isDemanded || options.method === 'auto')) return {};

  const search: Search = async (work, best) => {
    const rival = isDemanded ? undefined : best;
    if (rival && costOf(rival) < FEWEST_RIVAL_PATHS) return undefined;
    const elements = [
      plain(Polynomial.constant(square.length)),
      ...(system.mixedFrom ?? system.equations).filter(({ defines }) => defines !== 'angle'),
    ];
    const degree = await fibreSize(elements, circles, task, work);
    if (degree === 0) return undefined;
    const loops: SpaceLoops = {
      ...(degree
        ? { sections: [asTyped({ elements, equations: rows })], curveMap: { space: 0, degree } }
        : embedded(elements, rows, square.length)),
      mostRoots: termsAgainst(rival).mostRoots,
    };
    const roots = IMAGE_DEGREE * (degree ?? GUESSED_FIBRE);
    return {
      isFinal: true,
      candidate: {
        method: 'monodromy',
        pathCount: BigInt(LEGS_PER_ROOT * roots),
        cost: BigInt(COST_PER_ROOT * roots + LEAST_COST),
        reason: `The equations span a space of functions of the angles. Loops find the roots of a general section until the trace test shows that none is missing.`,
        isExhaustive: true,
        plan: (random, legs) =>
          spaceMonodromy(loops, { ...task, system: { ...system, variety: circles } }, random, legs),
      },
    };
  };
  return isDemanded ? { demanded: search } : { loops: search };
};

/**
 * The points at which the elements have the values that they have at a general one, or 0 if those are not finitely many. Undefined
 * if counting takes more work, or if rounded constants would change the count.
 */
async function fibreSize(
  elements: readonly TypedPolynomial[],
  circles: readonly Equation[],
  { system: { approximation }, budget, scales }: Task,
  work: number,
): Promise<number | undefined> {
  const n = scales.length;
  const terms = elements.flatMap(({ polynomial }) => polynomial.terms());
  if (
    terms.some(
      ({ exponents, coefficient }) => exponents.some(Boolean) && isRounded(coefficient, approximation),
    )
  )
    return undefined;
  const random = new Random(0, 'point of the circles');
  const point = range(n).map(() => Gaussian.of(BigInt(random.integer(2, DRAWS))));
  for (const circle of circles) {
    const [cos, sin] = axesOf(circle);
    const slope = point[cos].re;
    [point[cos], point[sin]] = [1n - slope ** 2n, 2n * slope].map((side) =>
      Gaussian.of(side, 0n, 1n + slope ** 2n),
    );
  }
  const levels = elements.map(({ polynomial }) =>
    polynomial.sub(Polynomial.constant(n, specialised(polynomial, point).coefficient([]))),
  );
  const ideal = [
    ...levels.filter((level) => !level.isZero()),
    ...circles.map(({ polynomial }) => polynomial),
  ];
  const count = await budget.attempt(work, (share) => countModuloPrime(ideal, n, random, share));
  return count && (count.dimension === 0 ? count.degree : 0);
}

/**
 * The trace test needs a space that tells the points of a curve apart, so one equation gets the coordinates too, at the price of
 * more roots. By Bertini's theorem the others cut out an irreducible curve.
 */
function embedded(
  elements: readonly TypedPolynomial[],
  [first, ...others]: readonly Equation[],
  n: number,
): Pick<SpaceLoops, 'sections' | 'curveMap'> {
  const coordinates = range(n).map((axis) => plain(Polynomial.variable(n, axis)));
  const groups = [
    { elements: [...elements, ...coordinates], equations: [first] },
    { elements, equations: others },
  ];
  return {
    sections: groups.filter(({ equations }) => equations.length > 0).map(asTyped),
    curveMap: { space: 0, degree: 1 },
  };
}
