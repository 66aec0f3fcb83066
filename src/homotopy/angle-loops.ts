// Monodromy on the circles of the angles, for the space that the equations themselves span. For a chain of links its general
// section has a few dozen roots, where the Newton polytopes promise tens of thousands, and it needs only the factored equations.
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { range } from '../../host/vector.ts';
import { plain } from '../problem/evaluate.ts';
import { costOf } from './candidate.ts';
import { spaceMonodromy } from './loops/space-monodromy.ts';
import type { HomotopyMethod, Search } from './method.ts';
import { asTyped, termsAgainst } from './monodromy.ts';

/** Below this, loops that outgrow their rival would waste more than others could save. */
const FEWEST_RIVAL_PATHS = 500;
/** Nothing tells the number of roots beforehand. */
const GUESSED_PATHS = 400n;

export const angleLoops: HomotopyMethod = (task) => {
  const { system, square, options, scales, isDirect } = task;
  const circles = square.filter(({ defines }) => defines === 'angle');
  const rows = square.filter((equation) => !circles.includes(equation));
  const applies =
    circles.length > 0 &&
    rows.length > 0 &&
    system.variety.length === 0 &&
    !system.equations.some(({ space }) => space);
  if (isDirect || !applies || !(options.method === 'auto' || options.method === 'monodromy')) return {};

  const search: Search = async (_, rival) => {
    const isDemanded = options.method === 'monodromy';
    if (!isDemanded && rival && costOf(rival) < FEWEST_RIVAL_PATHS) return undefined;
    const n = scales.length;
    const elements = [
      plain(Polynomial.constant(n)),
      ...system.equations.filter(({ defines }) => defines !== 'angle'),
    ];
    // The trace test needs a space that tells the points of the curve apart. Bertini's theorem makes that curve irreducible.
    const coordinates = range(n).map((axis) => plain(Polynomial.variable(n, axis)));
    const groups = [
      { elements: [...elements, ...coordinates], equations: rows.slice(0, 1) },
      ...(rows.length > 1 ? [{ elements, equations: rows.slice(1) }] : []),
    ];
    const loops = {
      sections: groups.map(asTyped),
      curveMap: { space: 0, degree: 1 },
      mostRoots: termsAgainst(isDemanded ? undefined : rival).mostRoots,
    };
    const onCircles = { ...task, system: { ...system, variety: circles } };
    return {
      isFinal: true,
      candidate: {
        method: 'monodromy',
        pathCount: GUESSED_PATHS,
        cost: GUESSED_PATHS,
        reason:
          'The equations span a space of functions on the circles of the angles. Loops find the roots of a general section until the trace test shows that none is missing.',
        isExhaustive: true,
        plan: (random, legs) => spaceMonodromy(loops, onCircles, random, legs),
      },
    };
  };
  return options.method === 'monodromy' ? { demanded: search } : { loops: search };
};
