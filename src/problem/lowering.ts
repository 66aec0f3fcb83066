// Angles and roots of unknowns as polynomials. An angle becomes a point of a circle, and a root an unknown of its own.
import { memoised } from '../../host/polynomial/expression.ts';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { InputError, locate, type Place } from '../errors.ts';
import { type Limits, pastLimit } from '../limits.ts';
import { quoted } from '../wording.ts';
import type { Doubt } from './doubts.ts';
import {
  added,
  called,
  type Definitions,
  literal,
  namesWithin,
  raised,
  rationalValues,
  shapeNumbers,
} from './formulas.ts';
import { NumericFormulas } from './numeric.ts';
import type { Condition, Problem } from './problem.ts';
import { difference, type Formula, formulasWithin, type Name, partsOf, withParts } from './syntax.ts';
import { AngleSums, type CosSin } from './trigonometry.ts';

/** No limit on an angle is so many turns out. */
const FAR_TURNS = 64;

/** The same problem in polynomials. */
export function lowered(problem: Problem, conditions: readonly Condition[], limits: Limits): Problem {
  const mayChange = [...formulasWithin(formulasOf(problem))].some(
    (formula) => formula.kind === 'call' || (formula.kind === 'power' && !isWhole(formula.exponent)),
  );
  const result =
    mayChange || conditions.length > 0 ? new Lowering(problem, limits).result(conditions) : problem;
  if (!result.readout || !(problem.projective || problem.homogeneousGroups.length > 0)) return result;
  const { place } = conditions[0] ?? result.equations[result.equations.length - 1];
  throw new InputError('homogeneous coordinates can have no sine, root or condition', place);
}

export function formulasOf({ equations, variety, spaces, definitions, degeneration }: Problem): Formula[] {
  const family = degeneration?.kind === 'family' ? degeneration.formulas : [];
  return [
    ...equations.map(({ formula }) => formula),
    ...variety,
    ...[...spaces.values()].flat(),
    ...definitions.values(),
    ...family,
  ];
}

/** With each formula of its equations, its variety and its spaces changed. */
export function rewritten(problem: Problem, change: (formula: Formula) => Formula): Problem {
  return {
    ...problem,
    equations: problem.equations.map((equation) => ({ ...equation, formula: change(equation.formula) })),
    variety: problem.variety.map(change),
    spaces: new Map(Array.from(problem.spaces, ([name, basis]) => [name, basis.map(change)])),
  };
}

/** A function that makes names which the problem does not have. */
export function nameMaker({
  variables,
  parameters,
  definitions,
  spaces,
}: Problem): (stem: string, place: Place) => Name {
  const taken = new Set([
    ...[...variables, ...parameters].map(({ text }) => text),
    ...definitions.keys(),
    ...spaces.keys(),
  ]);
  return (stem, place) => {
    let text = stem;
    while (taken.has(text)) text += '_';
    taken.add(text);
    return { kind: 'name', text, place };
  };
}

/** A function that changes formulas by a rule, which may leave one to have its parts changed. Definitions are written in. */
export function rewriter(
  definitions: Definitions,
  rule: (formula: Formula, change: (part: Formula) => Formula) => Formula | undefined,
): (formula: Formula) => Formula {
  return memoised<Formula, Formula>((formula, change) => {
    const definition = formula.kind === 'name' && definitions.get(formula.text);
    if (definition) return change(definition) === definition ? formula : change(definition);
    return rule(formula, change) ?? withParts(formula, partsOf(formula).map(change));
  });
}

/** A limit such as a < 2*pi shows that its writer expects angles which are reported a turn lower, and may then be left out. */
function beyondHalfTurn(
  conditions: readonly Condition[],
  angles: readonly string[],
  { definitions, variables, parameters }: Problem,
): Doubt[] {
  const names = [...variables, ...parameters].map(({ text }) => text);
  const numeric = new NumericFormulas(conditions, names, definitions);
  const signsAt = (angle: string, value: number): number[] => {
    numeric.roughly(
      Float64Array.from(names, (name) => (name === angle ? value : Number.NaN)),
      new Float64Array(names.length),
    );
    return Array.from(numeric.values, Math.sign);
  };
  const changesOutside = (angle: string, edge: number): Condition[] => {
    const [near, far] = [0, FAR_TURNS].map((turns) => signsAt(angle, edge * (1 + 1e-9 + 2 * turns)));
    return conditions.filter((_, k) => near[k] * far[k] < 0);
  };
  return angles.flatMap((angle) =>
    [Math.PI, -Math.PI]
      .flatMap((edge) => changesOutside(angle, edge))
      .slice(0, 1)
      .map(({ place }) => ({
        cause: `the angle ${quoted(angle)} is taken in (-pi, pi], so a solution beyond that is judged as the one a turn nearer to 0`,
        place,
        isStrong: false,
      })),
  );
}

function isWhole(formula: Formula): boolean {
  return formula.kind === 'number' && formula.value.isInteger();
}

interface Radical {
  readonly name: Name;
  readonly degree: number;
  readonly base: Formula;
  readonly meaning: Formula;
}

class Lowering {
  private readonly angles = new Map<string, CosSin & { readonly place: Place }>();
  /** The first use of each unknown as it stands. */
  private readonly bare = new Map<string, Name>();
  private readonly radicals = new Map<string, Radical>();
  private readonly unknownsIn: (formula: Formula) => ReadonlySet<string>;
  private readonly rationalIn: (formula: Formula) => Gaussian | undefined;
  private readonly shapeOf: (formula: Formula) => number;
  private readonly fresh: ReturnType<typeof nameMaker>;
  private readonly sums: AngleSums;

  constructor(
    private readonly problem: Problem,
    private readonly limits: Limits,
  ) {
    const { definitions } = problem;
    const names = problem.variables.map(({ text }) => text);
    this.unknownsIn = namesWithin(new Set(names), definitions);
    this.rationalIn = rationalValues(definitions);
    this.shapeOf = shapeNumbers(definitions);
    this.fresh = nameMaker(problem);
    this.sums = new AngleSums(names, definitions, (name, place) => {
      const [cos, sin] = ['cos', 'sin'].map((kind) => this.fresh(`${kind}_${name}`, place));
      this.angles.set(name, { cos, sin, place });
      return { cos, sin };
    });
  }

  result(conditions: readonly Condition[]): Problem {
    const { problem, angles, radicals } = this;
    const changed = rewritten(
      problem,
      rewriter(problem.definitions, (formula, change) => this.rule(formula, change)),
    );
    if (angles.size + radicals.size + conditions.length === 0) return problem;
    if (angles.size + radicals.size > 0 && typeof problem.valuation?.order === 'object')
      throw new InputError(
        'a valuation by weights cannot go with sines or roots of unknowns',
        problem.equations[0].place,
      );
    const [variables, meanings]: [Name[], Formula[]] = [[], []];
    const equations = [...changed.equations];
    const unknowns = problem.variables.map((name) => {
      const [axis, angle] = [variables.length, angles.get(name.text)];
      variables.push(...(angle ? ([angle.cos, angle.sin] as Name[]) : [name]));
      meanings.push(...(angle ? [called('cos', name, name.place), called('sin', name, name.place)] : [name]));
      if (angle) equations.push(this.circle(name.text, angle, angle.place));
      return { name, axis, isAngle: angle !== undefined };
    });
    const roots = Array.from(radicals.values(), ({ name, degree, base, meaning }) => {
      const { place } = name;
      equations.push({
        formula: difference(raised(name, literal(degree, place), place), base),
        place,
        defines: 'radical',
      });
      meanings.push(meaning);
      return { axis: variables.push(name) - 1, degree };
    });
    if (variables.length > this.limits.unknowns)
      throw pastLimit(
        `with two for each angle and one for each root there are ${variables.length} unknowns`,
        'unknowns',
        this.limits,
        equations[0].place,
      );
    const doubts = [...problem.doubts, ...beyondHalfTurn(conditions, [...angles.keys()], problem)];
    return {
      ...changed,
      variables,
      equations,
      doubts,
      readout: { unknowns, radicals: roots, conditions, meanings },
    };
  }

  private circle(name: string, { cos, sin }: CosSin, place: Place): Problem['equations'][number] {
    const other = this.bare.get(name);
    if (other) {
      const where = other.place.source === place.source ? ` (line ${locate(other.place).line})` : '';
      throw new InputError(
        `${quoted(name)} is both inside a sine or cosine and outside one${where}, so the equations are not polynomial in it`,
        place,
      );
    }
    const squares = [cos, sin].map((part) => raised(part, literal(2, place), place));
    return { formula: added([...squares, literal(-1, place)], place), place, defines: 'angle' };
  }

  private rule(formula: Formula, change: (part: Formula) => Formula): Formula | undefined {
    if (formula.kind === 'member') return undefined;
    if (this.unknownsIn(formula).size === 0) return undefined;
    if (formula.kind === 'name' && !this.bare.has(formula.text)) this.bare.set(formula.text, formula);
    if (formula.kind === 'call') return this.ofAngles(formula);
    const exponent = formula.kind === 'power' ? this.rationalIn(formula.exponent) : undefined;
    if (formula.kind !== 'power' || !exponent?.isReal() || exponent.isInteger()) return undefined;
    const { base, place } = formula;
    const degree = Number(exponent.denominator);
    if (degree > this.limits.degree)
      throw pastLimit(`this is a root of degree ${degree}`, 'degree', this.limits, formula.exponent.place);
    const key = `${this.shapeOf(base)} ${degree}`;
    if (!this.radicals.has(key)) {
      const inner = change(base);
      const meaning = raised(base, { kind: 'reciprocal', operand: literal(degree, place), place }, place);
      this.radicals.set(key, {
        name: this.fresh(`root_${this.radicals.size + 1}`, place),
        degree,
        base: inner,
        meaning,
      });
    }
    return raised((this.radicals.get(key) as Radical).name, literal(Number(exponent.re), place), place);
  }

  private ofAngles({ name, operand, place }: Formula & { kind: 'call' }): Formula {
    const [unknown] = this.unknownsIn(operand);
    if (name === 'exp' || name === 'log')
      throw new InputError(
        `${name} of the unknown ${quoted(unknown)} is not polynomial; if it occurs only so, make that the unknown`,
        place,
      );
    const combination = this.sums.combinationIn(operand);
    if (!combination)
      throw new InputError(
        'an angle must be a constant plus whole multiples of unknowns, in radians; for a half angle, make that the unknown',
        place,
      );
    const [, large] =
      combination.multiples.find(([, multiple]) => Math.abs(multiple) > this.limits.degree) ?? [];
    if (large) throw pastLimit(`the multiple of an angle is ${large}`, 'degree', this.limits, place);
    return this.sums.of(combination, place)[name];
  }
}
