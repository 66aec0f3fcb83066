// Monodromy on the circles of the angles, for the space that the equations themselves span. For a chain of links its general
// section has a few dozen roots, where the Newton polytopes promise tens of thousands, and it needs only the factored equations.
import { countModuloPrime } from '../../host/modular/count.ts';
import { expander, specialiser } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { Random } from '../../host/random.ts';
import { range } from '../../host/vector.ts';
import { hasChain, idealOf, varyingNumbersOf } from '../problem/chains.ts';
import { circlePointAt, isRounded } from '../problem/constants.ts';
import { axesOf, type Equation } from '../problem/system.ts';
import { plain } from '../problem/typed.ts';
import { costOf } from './candidate.ts';
import { type SpaceLoops, spaceMonodromy, type TypedSection } from './loops/space-monodromy.ts';
import type { HomotopyMethod, Search, Task } from './method.ts';
import { COST_PER_ROOT, LEAST_COST, LEGS_PER_ROOT, termsAgainst } from './monodromy.ts';
import { factorsIn } from './square.ts';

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

  const given = (system.mixedFrom ?? system.equations).filter(({ defines }) => defines !== 'angle');
  let counted: Promise<number | undefined> | undefined;
  const fibreWithin = (work: number): Promise<number | undefined> => {
    counted ??= fibreSize(given, circles, task, work);
    return counted;
  };
  const search: Search = async (work, best) => {
    const rival = isDemanded ? undefined : best;
    if (rival && costOf(rival) < FEWEST_RIVAL_PATHS) return undefined;
    const degree = await fibreWithin(work);
    if (degree === 0) return undefined;
    const section = {
      basis: [...given, plain(Polynomial.constant(square.length))],
      coefficients: rows.map(({ expression }) => [...factorsIn(expression, given), Gaussian.ZERO]),
    };
    const loops: SpaceLoops = {
      ...(degree
        ? { sections: [section], curveMap: { space: 0, degree } }
        : embedded(section, circles, square.length)),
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
  if (isDemanded) return { demanded: search };
  // Any rival would have to multiply a chain out, so loops that can count go first.
  const early: Search = async (work, best) => ((await fibreWithin(work)) ? search(work, best) : undefined);
  return hasChain(given) ? { declared: early, loops: search } : { loops: search };
};

/**
 * The points at which the equations have the values that they have at a general one, or 0 if those are not finitely many. Undefined
 * if counting takes more work, or if rounded constants would change the count.
 */
async function fibreSize(
  given: readonly Equation[],
  circles: readonly Equation[],
  { system: { approximation, sliceCount }, budget, scales }: Task,
  work: number,
): Promise<number | undefined> {
  const n = scales.length;
  const isExact = (all: readonly Equation[]): boolean =>
    !all.flatMap(varyingNumbersOf).some((number) => isRounded(number, approximation));
  // Rounded twists are no rotations. A chain with exact ones nearby has no fewer roots, and nearly always as many.
  const equations =
    isExact(given) || sliceCount
      ? given
      : approximation?.withExactRotations()?.filter(({ defines }) => defines !== 'angle');
  if (!equations || !isExact(equations)) return undefined;
  const random = new Random(0, 'point of the circles');
  const point = range(n).map(() => Gaussian.of(BigInt(random.integer(2, DRAWS))));
  for (const [cos, sin] of circles.map(axesOf)) [point[cos], point[sin]] = circlePointAt(point[cos]);
  const [atPoint, numberOf] = [specialiser(0, point), expander(0)];
  const ideal = idealOf([...equations, ...circles], n);
  const width = ideal[0].variableCount;
  const levels = ideal.map((polynomial, row) =>
    row < equations.length
      ? polynomial.sub(
          Polynomial.constant(width, numberOf(atPoint(equations[row].expression)).coefficient([])),
        )
      : polynomial,
  );
  const count = await budget.attempt(work, (share) =>
    countModuloPrime(
      levels.filter((level) => !level.isZero()),
      width,
      random,
      share,
    ),
  );
  return count && (count.dimension === 0 ? count.degree : 0);
}

/**
 * The trace test needs a space that tells the points of a curve apart, so one equation gets the coordinates too, at the price of
 * more roots. Of an angle, cos + i sin will do. By Bertini's theorem the other equations cut out an irreducible curve.
 */
function embedded(
  { basis, coefficients: [first, ...others] }: TypedSection,
  circles: readonly Equation[],
  n: number,
): Pick<SpaceLoops, 'sections' | 'curveMap'> {
  const sines = new Set(circles.map((circle) => axesOf(circle)[1]));
  const coordinates = range(n)
    .filter((axis) => !sines.has(axis))
    .map((axis) => {
      const own = Polynomial.variable(n, axis);
      return plain(sines.has(axis + 1) ? own.add(Polynomial.variable(n, axis + 1), Gaussian.I) : own);
    });
  const sections = [
    {
      basis: [...basis, ...coordinates],
      coefficients: [[...first, ...coordinates.map(() => Gaussian.ZERO)]],
    },
    { basis, coefficients: others },
  ];
  return {
    sections: sections.filter(({ coefficients }) => coefficients.length > 0),
    curveMap: { space: 0, degree: 1 },
  };
}
