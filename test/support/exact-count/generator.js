import { grevlex } from '../../../dist/host/polynomial/order.js';
import { coordinatesIn, echelonBasis } from '../../../dist/host/polynomial/span.js';
import { Dice, Ingredients } from './dice.js';
import { polynomialOf, SYSTEMS } from './systems.js';
import { written } from './text.js';
import { countOf, saturated } from './truth.js';
import * as twists from './twists.js';

/**
 * The small random problem of a seed: its `text` and `options`, its `row` if it is a family, and the `kinds` that went
 * into it. Its `meaning` is built beside the text, so that the judge owes nothing to the reader of problem files.
 */
export async function problemOf(seed) {
  const dice = new Dice(seed, 'problem');
  for (;;) {
    const kinds = new Set();
    const has = (kind, probability) => dice.chance(probability) && Boolean(kinds.add(kind));
    const draft = draftOf(dice, kinds, has);
    const polynomials = [
      ...draft.equations.map(polynomialOf),
      ...draft.spaces.flatMap((space) => space.elements),
    ];
    if (polynomials.some((polynomial) => polynomial.isZero())) continue;
    const options = {
      device: 'cpu',
      seed: dice.integer(1, 1e6),
      method: dice.weighted({
        auto: 5,
        polyhedral: 2,
        'total-degree': 2,
        khovanskii: draft.spaces.length ? 3 : 1,
      }),
      certify: dice.chance(0.5),
      torus: dice.chance(0.15),
      baseLocus: draft.spaces.length > 0 && dice.chance(0.3),
    };
    // A row may have roots that a family with spare equations does not lead to, and a plain one may leave its space.
    const isFamily =
      !kinds.has('spare equation') &&
      draft.spaces.every((space) => isNamed(space, draft.equations)) &&
      has('batch', 0.15);
    for (const space of draft.spaces) options.baseLocus ||= await isAmbiguous(space, draft.equations, dice);
    const meaning = meaningOf(draft, options);
    return { seed, kinds: [...kinds], ...written(draft, isFamily ? dice : undefined), options, meaning };
  }
}

function draftOf(dice, kinds, has) {
  const kind = dice.weighted(
    Object.fromEntries(Object.entries(SYSTEMS).map(([name, { weight }]) => [name, weight])),
  );
  const { unknowns, build, isDegenerate } = SYSTEMS[kind];
  kinds.add(kind);
  const isRounded = has('rounded', isDegenerate ? 0.3 : 0.15);
  const draw = new Ingredients(dice, Math.max(unknowns, Number(dice.weighted({ 1: 5, 2: 13, 3: 6, 4: 1 }))), {
    complex: has('complex', 0.15),
    fractions: isRounded || dice.chance(0.3),
    zeros: has('zero coordinates', 0.25),
    scaled: has('scaled unknowns', 0.1),
  });
  const draft = { spaces: [], projective: false, ...build(draw, kinds) };
  const maybe = (name, probability, twist) => has(name, probability) && twist(draft, draw);

  maybe('spare equation', 0.1, twists.withSpareEquation);
  if (kind === 'sections') has('plain members', draft.spaces.length === 1 ? 0.3 : 0);
  const expandsFirst = kinds.has('plain members') && dice.chance(0.3);
  if (expandsFirst) twists.writtenPlainly(draft);
  if (isRounded) twists.rounded(draft, draw);
  else maybe('perturbed', isDegenerate ? 0.4 : 0.08, twists.perturbed);
  maybe('scaled equations', 0.07, twists.withUnevenEquations);
  if (draft.spaces.length === 0) {
    if (has('projective', 0.1)) {
      twists.projective(draft);
      return draft;
    }
    maybe('enclosing space', 0.12, twists.inOneSpace);
    if (draft.spaces.length > 0) has('plain members', 0.4);
  }
  if (draft.spaces.length === 0) maybe('unused space', 0.07, twists.withUnusedSpace);
  else maybe('space with denominator', 0.35, twists.withDenominatorInSpace);
  if (kinds.has('plain members')) twists.writtenPlainly(draft);
  if (draft.equations.some(({ space }) => !space)) maybe('poles', 0.2, twists.withPoles);
  return draft;
}

function isNamed(space, equations) {
  return equations.some((equation) => equation.space === space);
}

/** The equations whose numerators are combinations of the space's. */
function spannedBy({ elements }, equations) {
  const basis = echelonBasis(elements, grevlex);
  return equations.filter((equation) => coordinatesIn(polynomialOf(equation), basis, grevlex));
}

function isUsed(space, equations) {
  if (isNamed(space, equations)) return true;
  return !space.denominator && spannedBy(space, equations).some(({ denominator }) => !denominator);
}

/** An equation that is a member only up to a denominator leaves it open whether base points off the pole count. */
async function isAmbiguous(space, equations, dice) {
  if (isUsed(space, equations) || spannedBy(space, equations).length === 0) return false;
  const basePoints = saturated(space.elements, space.denominator ? [space.denominator] : []);
  return (await countOf(basePoints, dice)).dimension >= 0;
}

/** A solution is a root of the equations at which each list of `exclusions` has a member that does not vanish. */
function meaningOf({ equations, spaces, projective, curve }, { baseLocus }) {
  const poles = new Set(equations.flatMap((equation) => (equation.space ?? equation).denominator ?? []));
  const used = baseLocus ? [] : spaces.filter((space) => isUsed(space, equations));
  return {
    equations: equations.map(polynomialOf),
    exclusions: [...[...poles].map((pole) => [pole]), ...used.map(({ elements }) => elements)],
    projective,
    curve,
  };
}
