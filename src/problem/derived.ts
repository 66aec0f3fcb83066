// A family must be polynomial in its parameters, so each sine, root or logarithm of them becomes a parameter of its own.
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Place } from '../errors.ts';
import {
  added,
  called,
  literal,
  multiplied,
  namesWithin,
  negated,
  quotient,
  raised,
  rationalValues,
  shapeNumbers,
} from './formulas.ts';
import { nameMaker, rewriter, rewritten } from './lowering.ts';
import type { Problem } from './problem.ts';
import type { Formula, Name } from './syntax.ts';
import { AngleSums, type CosSin, composed } from './trigonometry.ts';

/** The cosine and sine of the angle that tangents are taken from. Opposite to it they are infinite, and nobody types it. */
const ORIGIN = [12n, 5n].map((side) => Gaussian.of(side, 0n, 13n));

/** A larger multiple of a parameter is an angle of its own. */
const LARGEST_MULTIPLE = 8;

export interface Generalised {
  /** Its parameters are those of the user, and then the derived ones. */
  readonly problem: Problem;
  /** What each derived one stands for. */
  readonly meanings: readonly Formula[];
}

/** An angle becomes the tangent of its half, so that a cosine and a sine stay on their circle in every member. */
export function generalised(problem: Problem): Generalised {
  const { definitions, parameters } = problem;
  const names = parameters.map(({ text }) => text);
  const [parametersIn, unknownsIn] = [parameters, problem.variables].map((list) =>
    namesWithin(new Set(list.map(({ text }) => text)), definitions),
  );
  const [rationalIn, shapeOf, fresh] = [
    rationalValues(definitions),
    shapeNumbers(definitions),
    nameMaker(problem),
  ];
  const derived = new Map<number, { name: Name; meaning: Formula }>();
  const nameFor = (meaning: Formula): Name => {
    const entry = derived.get(shapeOf(meaning)) ?? {
      name: fresh(`derived_${derived.size + 1}`, meaning.place),
      meaning,
    };
    derived.set(shapeOf(meaning), entry);
    return entry.name;
  };
  const onCircle = (angle: Formula): CosSin => fromTangent(nameFor(tangentOf(angle)), angle.place);
  const sums = new AngleSums(names, definitions, (text, place) => onCircle({ kind: 'name', text, place }));
  const change = rewriter(definitions, (formula) => {
    if (parametersIn(formula).size === 0 || unknownsIn(formula).size > 0) return undefined;
    if (formula.kind === 'power')
      return rationalIn(formula.exponent)?.isInteger() ? undefined : nameFor(formula);
    if (formula.kind !== 'call') return undefined;
    if (formula.name === 'exp' || formula.name === 'log') return nameFor(formula);
    const combination = sums.combinationIn(formula.operand);
    const isShort = combination?.multiples.every(([, multiple]) => Math.abs(multiple) <= LARGEST_MULTIPLE);
    return (combination && isShort ? sums.of(combination, formula.place) : onCircle(formula.operand))[
      formula.name
    ];
  });
  const changed = rewritten(problem, change);
  if (derived.size === 0) return { problem, meanings: [] };
  return {
    problem: { ...changed, parameters: [...parameters, ...Array.from(derived.values(), ({ name }) => name)] },
    meanings: Array.from(derived.values(), ({ meaning }) => meaning),
  };
}

function tangentOf(angle: Formula): Formula {
  const { place } = angle;
  const back = { cos: literal(ORIGIN[0], place), sin: literal(ORIGIN[1].neg(), place) };
  const { cos, sin } = composed(
    { cos: called('cos', angle, place), sin: called('sin', angle, place) },
    back,
    place,
  );
  return quotient(sin, added([literal(1, place), cos], place), place);
}

function fromTangent(tangent: Name, place: Place): CosSin {
  const [one, two] = [literal(1, place), literal(2, place)];
  const square = raised(tangent, two, place);
  const half = { cos: added([one, negated(square)], place), sin: multiplied([two, tangent], place) };
  const { cos, sin } = composed(
    half,
    { cos: literal(ORIGIN[0], place), sin: literal(ORIGIN[1], place) },
    place,
  );
  const norm = added([one, square], place);
  return { cos: quotient(cos, norm, place), sin: quotient(sin, norm, place) };
}
