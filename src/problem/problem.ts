import type { Valuation } from '../../host/khovanskii/valuation.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { range, type Vector } from '../../host/vector.ts';
import { InputError, type Place } from '../errors.ts';
import { quoted } from '../wording.ts';
import { chartsOf } from './charts.ts';
import type { Doubt } from './doubts.ts';
import type { Formula, Name, Statement } from './syntax.ts';

export type Condition = Formula & { kind: 'condition' };

/** How the unknowns that are tracked give those of the user, and which solutions are wanted. */
export interface Readout {
  /** The user's. An angle has its cosine at `axis`, and its sine next. */
  readonly unknowns: readonly { readonly name: Name; readonly axis: number; readonly isAngle: boolean }[];
  /** Tracked unknowns that must be the principal root of this degree. */
  readonly radicals: readonly { readonly axis: number; readonly degree: number }[];
  /** These formulas are in the user's unknowns. The meanings are those of the tracked ones. */
  readonly conditions: readonly Condition[];
  readonly meanings: readonly Formula[];
}

/** What an equation is there for, if the user did not write it. */
export type Defined = 'angle' | 'radical';

/** Statements whose names have been checked. Parameters have no values yet. */
export interface Problem {
  readonly name: string;
  /** Those that are tracked. With a `readout` they need not be the user's. */
  readonly variables: readonly Name[];
  readonly readout?: Readout;
  readonly parameters: readonly Name[];
  readonly defaults: ReadonlyMap<string, Formula>;
  /** In bits, of its longest number. */
  readonly length: number;
  /** Those of i and I that it uses as the imaginary unit. */
  readonly imaginaryUnits: readonly string[];
  readonly definitions: ReadonlyMap<string, Formula>;
  readonly spaces: ReadonlyMap<string, readonly Formula[]>;
  readonly valuation?: Valuation;
  /** The variables are homogeneous coordinates. */
  readonly projective: boolean;
  /** The axes of each projective factor of a product of spaces. The last equations are their charts. */
  readonly homogeneousGroups: readonly Vector[];
  readonly variety: readonly Formula[];
  readonly degeneration?: Statement & { kind: 'weight' | 'family' };
  readonly equations: readonly {
    readonly formula: Formula;
    readonly place: Place;
    readonly defines?: Defined;
  }[];
  readonly doubts: readonly Doubt[];
  /** Where its text does so. */
  readonly asksForComponents?: Place;
}

/** The names that results have. */
export function unknownsOf({ variables, readout }: Problem): readonly Name[] {
  return readout?.unknowns.map(({ name }) => name) ?? variables;
}

export function isImaginaryUnit(name: string): boolean {
  return name === 'i' || name === 'I';
}

/** Refuses a value for what is no parameter. */
export function demandParameters(problem: Problem, given: Iterable<string>): void {
  const names = problem.parameters.map(({ text }) => text);
  for (const name of given) {
    if (names.includes(name)) continue;
    const known = names.length > 0 ? `its parameters are ${names.join(', ')}` : 'it has none';
    const hint = problem.imaginaryUnits.includes(name)
      ? "there it is the imaginary unit, unless it is declared with 'parameters'"
      : known;
    throw new InputError(`${quoted(name)} is not a parameter of ${problem.name}; ${hint}`);
  }
}

export function withCharts(problem: Problem, homogeneousGroups: readonly Vector[]): Problem {
  const charts = chartsOf(problem.variables, homogeneousGroups).map((formula) => ({
    formula,
    place: formula.place,
  }));
  return { ...problem, homogeneousGroups, equations: [...problem.equations, ...charts] };
}

/** A projective problem as an affine one. Of a family only the fibre at 1 remains. */
export function inChart(problem: Problem): Problem {
  const { degeneration, definitions, variables } = problem;
  const affine = { ...problem, projective: false, degeneration: undefined };
  if (degeneration?.kind === 'family') {
    const one: Formula = { kind: 'number', value: Gaussian.ONE, place: degeneration.place };
    affine.definitions = new Map([...definitions, [degeneration.name.text, one]]);
    affine.variety = degeneration.formulas;
  }
  return withCharts(affine, [range(variables.length)]);
}
