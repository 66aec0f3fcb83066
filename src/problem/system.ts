import type { Valuation } from '../../host/khovanskii/valuation.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { isHomogeneous, specialised } from '../../host/polynomial/maps.ts';
import { grevlex } from '../../host/polynomial/order.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { coordinatesIn, echelonBasis } from '../../host/polynomial/span.ts';
import { Random } from '../../host/random.ts';
import { ones, range, smallest, type Vector } from '../../host/vector.ts';
import { ComponentsAsked, InputError, type Place } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { counted, quoted } from '../wording.ts';
import { type Approximation, Constants, precisionFor, typedLength } from './constants.ts';
import { Evaluator, type Twins } from './evaluate.ts';
import { type Defined, demandParameters, isImaginaryUnit, type Problem, unknownsOf } from './problem.ts';
import { type Formula, formulasWithin } from './syntax.ts';
import { plain, type TypedPolynomial } from './typed.ts';

export interface Space {
  readonly name: string;
  /** Times the denominator. */
  readonly elements: readonly TypedPolynomial[];
  readonly denominator: Polynomial;
  /** The space does not hold 1, so its functions may all vanish somewhere. */
  readonly mayHaveBaseLocus: boolean;
}

export interface Equation extends TypedPolynomial {
  /** The declared space that the equation is a member of. */
  readonly space?: Space;
  readonly defines?: Defined;
}

/** Of the cosine and the sine, for an equation that defines an angle. */
export function axesOf({ polynomial }: Equation): [cos: number, sin: number] {
  const cos = smallest(
    polynomial.support().flatMap((exponents) => (exponents.includes(2) ? exponents.indexOf(2) : [])),
  );
  return [cos, cos + 1];
}

/** The variables of a family are the coordinates and then t. */
export type Degeneration = { readonly place: Place } & (
  | { readonly weight: Vector }
  | { readonly family: readonly Polynomial[] }
);

/** A problem with a value for everything but its unknowns. Denominators are cleared. */
export interface System {
  readonly variables: readonly string[];
  readonly projective: boolean;
  /** None is zero. Unless it is to be decomposed, with those of the variety there are enough for a solution to be isolated, or one is constant. */
  readonly equations: readonly Equation[];
  readonly variety: readonly TypedPolynomial[];
  readonly poles: readonly TypedPolynomial[];
  readonly valuation?: Valuation;
  readonly degeneration?: Degeneration;
  readonly drawn: readonly { readonly space: string; readonly coefficients: readonly Gaussian[] }[];
  readonly homogeneousGroups?: Problem['homogeneousGroups'];
  readonly doubts?: Problem['doubts'];
  /** The equations at other values of the parameters, if there are any. */
  readonly varied?: (random: Random) => Polynomial[];
  /** Only the solutions on one component of its family are sought, so no count of all says anything. */
  readonly isPartial?: boolean;
  /** It is known to have a curve of solutions, so no count says how many are isolated. */
  readonly hasCurve?: boolean;
  /** So many of the last equations are general hyperplanes. */
  readonly sliceCount?: number;
  /** If the input has long decimals. */
  readonly rounding?: Rounding;
  /** If its equations are combinations of more: those. */
  readonly mixedFrom?: readonly Equation[];
  /** If it has irrational constants. */
  readonly approximation?: Approximation & {
    /** The variety and then the equations of a system nearby, whose constant angles have rational sines and cosines. */
    withExactRotations(): Equation[] | undefined;
  };
  /** If its solutions are to be shown as those of a problem with a readout, at these values of the parameters. */
  readonly shownAs?: { readonly problem: Problem; readonly values: readonly Gaussian[] };
}

export interface Rounding {
  /** The largest share of a long decimal that its last digit makes up. */
  readonly coarseness: number;
  /** The variety and then the equations, with each long decimal moved by a unit of its last digit. */
  nudged(): Polynomial[] | undefined;
}

/** Equations that came from no problem. */
export function systemOf(polynomials: readonly Polynomial[]): System {
  const variables = range(polynomials[0].variableCount).map((axis) => `x${axis}`);
  const equations = polynomials.filter((polynomial) => !polynomial.isZero()).map(plain);
  return { variables, projective: false, equations, variety: [], poles: [], drawn: [] };
}

interface Variant {
  readonly nudge?: Evaluator['nudge'];
  readonly keepsCircle?: boolean;
  /** Curves and surfaces are wanted, so there may be few equations. */
  readonly isAnyDimension?: boolean;
}

export function instantiate(
  problem: Problem,
  values: ReadonlyMap<string, Formula>,
  seed: number,
  limits: Limits,
  digits?: number,
  { nudge, keepsCircle, isAnyDimension }: Variant = {},
): System {
  const length = Math.max(problem.length, typedLength([...values.values()]));
  const constants = new Constants(precisionFor(length, digits), undefined, keepsCircle);
  // In a value, i is the imaginary unit even where an unknown has that name.
  const named = unknownsOf(problem).filter(({ text }) => !isImaginaryUnit(text));
  const ofValues = new Evaluator({ ...problem, variables: named }, new Random(0), limits, constants);
  ofValues.nudge = nudge;
  const numbers = parameterValues(problem, values, ofValues);
  const evaluatorAt = (point: readonly Twins[], variables = problem.variables): Evaluator => {
    const evaluator = new Evaluator(
      { ...problem, variables },
      new Random(seed, 'members'),
      limits,
      constants,
    );
    evaluator.nudge = nudge;
    for (const [index, { text }] of problem.parameters.entries()) evaluator.assign(text, point[index]);
    return evaluator;
  };
  const clearedBy = (evaluator: Evaluator, formulas: readonly Formula[]): TypedPolynomial[] =>
    formulas.map((formula) => {
      const [cleared] = evaluator.numerators([formula]);
      if (!problem.projective || isHomogeneous(cleared.polynomial, ones(problem.variables.length)))
        return cleared;
      throw new InputError('this is not homogeneous in the projective coordinates', formula.place);
    });
  const evaluator = evaluatorAt(numbers);
  const formulas = problem.equations.map(({ formula }) => formula);
  const typed = clearedBy(evaluator, formulas);
  demandHomogeneous(problem, typed);
  const given = problem.degeneration;
  const family =
    given?.kind === 'family'
      ? clearedBy(evaluatorAt(numbers, [...problem.variables, given.name]), given.formulas).map(
          ({ polynomial }) => polynomial,
        )
      : undefined;
  const variety = (
    family?.map((member) => plain(specialised(member, [Gaussian.ONE]))) ??
    clearedBy(evaluator, problem.variety)
  ).filter(isNonzero);
  if (given && family?.length && variety.length === 0)
    throw new InputError('the family is not flat: its equations all vanish at 1', given.place);
  const curved = given && typed.findIndex(({ polynomial }) => polynomial.degree() > 1);
  if (given && curved !== -1) {
    throw new InputError(
      `with a '${given.kind}' the equations must be linear forms`,
      problem.equations[curved as number].place,
    );
  }
  if (!isAnyDimension) demandEnough(problem, [...typed, ...variety]);
  // Taken now, because a space that no equation uses must not add poles.
  const { poles } = evaluator;
  const homes = homesOf(problem, typed, poles, evaluator);
  const kept = range(typed.length).filter((index) => isNonzero(typed[index]));
  const varied = (random: Random): Polynomial[] => {
    const others = clearedBy(
      evaluatorAt(numbers.map(() => [Gaussian.of(BigInt(random.integer(2, 999)))])),
      formulas,
    );
    return kept.map((index) => others[index].polynomial);
  };
  const coarseness = Math.max(evaluator.coarseness, ofValues.coarseness);
  const nearby = (change: Variant): Equation[] | undefined => {
    try {
      const other = instantiate(problem, values, seed, limits, digits, { ...change, isAnyDimension });
      const all = [...other.variety, ...other.equations];
      return all.length === variety.length + kept.length ? all : undefined;
    } catch (error) {
      // A decimal may stand in an exponent, or cancel a term that must not be there.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  // Equal decimals stand for one number, so they move alike.
  const nudged = (): Polynomial[] | undefined =>
    nearby({ nudge: (value) => new Random(0, String(value)).exactUnit() })?.map(
      ({ polynomial }) => polynomial,
    );
  return {
    variables: problem.variables.map((variable) => variable.text),
    projective: problem.projective,
    equations: kept.map((index) => ({
      ...typed[index],
      space: homes[index],
      defines: problem.equations[index].defines,
    })),
    variety,
    poles,
    valuation: problem.valuation,
    degeneration: given?.kind === 'weight' ? given : given && family && { place: given.place, family },
    drawn: evaluator.drawn,
    homogeneousGroups: problem.homogeneousGroups,
    doubts: problem.doubts,
    varied: numbers.length > 0 ? varied : undefined,
    rounding: coarseness > 0 ? { coarseness, nudged } : undefined,
    approximation: constants.notes.isInexact
      ? {
          precision: constants.precision,
          length,
          hasGuess: constants.notes.hasGuess,
          withExactRotations: () => nearby({ keepsCircle: true }),
        }
      : undefined,
    shownAs: problem.readout && { problem, values: numbers.map(([value]) => value) },
  };
}

function isNonzero({ polynomial }: TypedPolynomial): boolean {
  return !polynomial.isZero();
}

/**
 * The declared space that holds each equation, if one does. A homotopy on a space finds no root at its poles, so only
 * a space whose poles are the system's will do.
 */
function homesOf(
  problem: Problem,
  equations: readonly TypedPolynomial[],
  poles: readonly TypedPolynomial[],
  evaluator: Evaluator,
): (Space | undefined)[] {
  const known = new Set(poles.map(({ expression }) => expression));
  const hasKnownPoles = (formula: Formula): boolean =>
    [...evaluator.valueOf(formula).denominator.keys()].every((factor) => known.has(factor));
  const usable = [...problem.spaces].filter(([, formulas]) => formulas.map(hasKnownPoles).every(Boolean));
  const spaces = usable.map(([name, formulas]) => {
    const elements = evaluator.numerators(formulas).filter(isNonzero);
    const basis = echelonBasis(
      elements.map((element) => element.polynomial),
      grevlex,
    );
    const denominator = evaluator.denominator(formulas);
    return {
      space: { name, elements, denominator, mayHaveBaseLocus: !coordinatesIn(denominator, basis, grevlex) },
      basis,
    };
  });
  return equations.map(({ polynomial }, index) => {
    if (spaces.length === 0) return undefined;
    const named = spacesNamedIn(problem.equations[index].formula);
    const candidates = named.length > 0 ? spaces.filter(({ space }) => named.includes(space.name)) : spaces;
    return candidates.find(({ basis }) => coordinatesIn(polynomial, basis, grevlex))?.space;
  });
}

function parameterValues(
  problem: Problem,
  values: ReadonlyMap<string, Formula>,
  evaluator: Evaluator,
): Twins[] {
  demandParameters(problem, values.keys());
  return problem.parameters.map(({ text, place }) => {
    const value = values.get(text) ?? problem.defaults.get(text);
    if (value) return evaluator.twins(value, 'the value of a parameter');
    throw new InputError(
      `the parameter ${quoted(text)} has no value; give it one with --set ${text}=VALUE`,
      place,
    );
  });
}

function demandHomogeneous(
  { homogeneousGroups, variables, equations }: Problem,
  typed: readonly TypedPolynomial[],
): void {
  for (const axes of homogeneousGroups) {
    const grading = variables.map((_, axis) => Number(axes.includes(axis)));
    const wrong = typed
      .slice(0, -homogeneousGroups.length)
      .findIndex(({ polynomial }) => !isHomogeneous(polynomial, grading));
    if (wrong < 0) continue;
    const group = quoted(axes.map((axis) => variables[axis].text).join(', '));
    throw new InputError(`this is not homogeneous in the group ${group}`, equations[wrong].place);
  }
}

function demandEnough(problem: Problem, equations: readonly TypedPolynomial[]): void {
  if (problem.asksForComponents) throw new ComponentsAsked(problem.asksForComponents);
  if (problem.equations.length === 0)
    throw new InputError(`${problem.name}: there are no equations; decompose describes the variety itself`);
  const degrees = equations.map((equation) => equation.polynomial.degree());
  const count = degrees.filter((degree) => degree >= 0).length;
  if (count + Number(problem.projective) >= problem.variables.length || degrees.includes(0)) return;
  const misreading = problem.doubts.find(({ explainsShortfall }) => explainsShortfall);
  if (misreading)
    throw new InputError(`${misreading.cause}. For a curve or surface, use decompose`, misreading.place);
  const [unknowns, given] = [unknownsOf(problem), problem.equations.filter(({ defines }) => !defines)];
  const shortfall = `${counted(count - problem.equations.length + given.length, 'equation')} in ${counted(unknowns.length, problem.projective ? 'homogeneous coordinate' : 'unknown')}`;
  const consequence = 'so no solution is isolated; decompose finds the curves and surfaces';
  const cancelled: Place | undefined = problem.equations[degrees.findIndex((degree) => degree < 0)]?.place;
  if (cancelled)
    throw new InputError(
      `this equation cancels to zero, which leaves ${shortfall}, ${consequence}`,
      cancelled,
    );
  const names = unknowns.slice(0, 12).map((variable) => variable.text);
  const listed = [...names, ...(names.length < unknowns.length ? ['...'] : [])].join(', ');
  throw new InputError(`only ${shortfall} (${listed}), ${consequence}`, given.at(-1)?.place);
}

function spacesNamedIn(formula: Formula): string[] {
  return [...formulasWithin([formula])].flatMap((part) => (part.kind === 'member' ? part.space.text : []));
}
