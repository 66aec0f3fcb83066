import type { Valuation } from '../../host/khovanskii/valuation.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { range, type Vector } from '../../host/vector.ts';
import { InputError, locate, type Place } from '../errors.ts';
import { type Limits, pastLimit } from '../limits.ts';
import { counted, quoted } from '../wording.ts';
import { chartsOf } from './charts.ts';
import type { Doubt } from './doubts.ts';
import { type Formula, type Name, partsOf, type Statement } from './syntax.ts';

/** Statements whose names have been checked. Parameters have no values yet. */
export interface Problem {
  readonly name: string;
  readonly variables: readonly Name[];
  readonly parameters: readonly Name[];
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
  readonly equations: readonly { readonly formula: Formula; readonly place: Place }[];
  readonly doubts: readonly Doubt[];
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

export function problemOf(statements: readonly Statement[], name: string, limits: Limits): Problem {
  const all = <Kind extends Statement['kind']>(kind: Kind): (Statement & { kind: Kind })[] =>
    statements.filter((statement): statement is Statement & { kind: Kind } => statement.kind === kind);

  const scope = new Scope(
    [...all('variables'), ...all('projective')].flatMap((statement) => statement.names),
    limits,
  );
  const parameters = all('parameters').flatMap((statement) => statement.names);
  for (const parameter of parameters) scope.declare(parameter, 0);
  for (const statement of [...all('let'), ...all('space')]) scope.announce(statement.name);
  for (const statement of statements) scope.read(statement);

  const { variables } = scope;
  if (all('equation').length === 0) throw new InputError(`${name}: there are no equations`);
  if (variables.length === 0)
    throw new InputError('the equations have no unknowns', all('equation')[0].place);
  if (variables.length > limits.unknowns) {
    throw pastLimit(
      `there are ${variables.length} unknowns`,
      'unknowns',
      limits,
      variables[limits.unknowns].place,
    );
  }
  const [chosen, second] = all('valuation');
  if (second) throw new InputError('a problem has only one valuation', second.place);
  if (
    typeof chosen?.valuation.order === 'object' &&
    chosen.valuation.order.some((row) => row.length !== variables.length)
  ) {
    throw new InputError(
      `each row needs ${counted(variables.length, 'weight')}, one for each unknown`,
      chosen.place,
    );
  }
  const projective = all('projective').length > 0;
  if (projective && all('variables').length > 0) {
    throw new InputError(
      "'projective' stands in place of 'variables'; a problem cannot have both",
      all('projective')[0].place,
    );
  }
  const variety = all('variety').flatMap((statement) => statement.formulas);
  const [degeneration, another] = [...all('weight'), ...all('family')];
  if (another) throw new InputError("a problem has only one 'weight' or 'family'", another.place);
  const fault = degeneration && faultOf(degeneration, projective, variables.length, variety.length > 0);
  if (fault) throw new InputError(fault, degeneration.place);
  const problem = {
    projective,
    homogeneousGroups: [],
    variety,
    degeneration,
    name,
    variables,
    parameters,
    imaginaryUnits: [...scope.imaginaryUnits],
    definitions: new Map(all('let').map((statement) => [statement.name.text, statement.formula])),
    spaces: scope.spaces,
    valuation: chosen?.valuation,
    equations: all('equation'),
    doubts: all('doubt'),
  };
  const groups = all('homogeneous').map(({ group }) => group.map((member) => variables.indexOf(member)));
  return withCharts(problem, groups);
}

function withCharts(problem: Problem, homogeneousGroups: readonly Vector[]): Problem {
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

function faultOf(
  degeneration: NonNullable<Problem['degeneration']>,
  projective: boolean,
  coordinateCount: number,
  hasVariety: boolean,
): string | undefined {
  if (!projective)
    return `a '${degeneration.kind}' needs homogeneous coordinates; declare them with 'projective'`;
  if (degeneration.kind === 'family')
    return hasVariety ? "a 'family' is the variety; leave out 'variety'" : undefined;
  if (!hasVariety) return "a 'weight' needs a 'variety' to degenerate";
  if (degeneration.weight.length === coordinateCount) return undefined;
  return `there must be ${counted(coordinateCount, 'weight')}, one for each coordinate`;
}

/** The names met so far. Without a `variables` statement, every new name is an unknown. */
class Scope {
  readonly variables: Name[] = [];
  readonly spaces = new Map<string, readonly Formula[]>();
  readonly imaginaryUnits = new Set<string>();
  private readonly declared = new Map<string, { name: Name; depth: number }>();
  private readonly announced = new Map<string, Name>();
  private readonly variablesAreFixed: boolean;

  constructor(
    variables: readonly Name[],
    private readonly limits: Limits,
  ) {
    this.variablesAreFixed = variables.length > 0;
    for (const variable of variables) this.addVariable(variable);
  }

  declare(name: Name, depth: number): void {
    const earlier = this.declared.get(name.text);
    if (earlier) {
      const where =
        earlier.name.place.source === name.place.source ? `, on line ${locate(earlier.name.place).line}` : '';
      throw new InputError(`${quoted(name.text)} is already declared${where}`, name.place);
    }
    if (depth > this.limits.nesting) {
      throw pastLimit('definitions are nested too deeply', 'nesting', this.limits, name.place);
    }
    this.declared.set(name.text, { name, depth });
  }

  /** Notes a name that is defined further down, so that an early use does not make it an unknown. */
  announce(name: Name): void {
    this.announced.set(name.text, name);
  }

  read(statement: Statement): void {
    if (statement.kind === 'equation') this.check([statement.formula]);
    else if (statement.kind === 'variety') this.check(statement.formulas);
    else if (statement.kind === 'family') {
      this.declare(statement.name, 0);
      this.check(statement.formulas);
      this.declared.delete(statement.name.text);
    } else if (statement.kind === 'let') this.declare(statement.name, this.check([statement.formula]));
    else if (statement.kind === 'space') {
      if (statement.basis.length === 0)
        throw new InputError('a space needs at least one element', statement.place);
      this.declare(statement.name, this.check(statement.basis));
      this.spaces.set(statement.name.text, statement.basis);
    }
  }

  /** Checks the names in formulas and returns their depth, that of the definitions they use included. */
  private check(formulas: readonly Formula[]): number {
    let depth = 0;
    for (const formula of formulas) {
      if (formula.kind === 'name') depth = Math.max(depth, this.useName(formula));
      else if (formula.kind === 'member') depth = Math.max(depth, this.useSpace(formula));
      depth = Math.max(depth, 1 + this.check(partsOf(formula)));
    }
    return depth;
  }

  private useName(name: Name): number {
    const { text, place } = name;
    if (this.spaces.has(text)) {
      throw new InputError(
        `${quoted(text)} is a space; choose a member with ${quoted(`${text}[...]`)}`,
        place,
      );
    }
    const known = this.lookUp(name);
    if (known !== undefined) return 1 + known;
    if (isImaginaryUnit(text)) {
      this.imaginaryUnits.add(text);
      return 1;
    }
    if (this.variablesAreFixed) {
      throw new InputError(`${quoted(text)} is not declared; add it to 'variables' or 'parameters'`, place);
    }
    this.addVariable(name);
    return 1;
  }

  private useSpace({ space, coefficients, place }: Formula & { kind: 'member' }): number {
    const depth = this.lookUp(space);
    const basis = this.spaces.get(space.text);
    if (!basis)
      throw new InputError(`${quoted(space.text)} is not a space; declare it with 'space'`, space.place);
    if (coefficients !== 'random' && coefficients.length !== basis.length) {
      const size = `${quoted(space.text)} has ${counted(basis.length, 'element')}`;
      throw new InputError(
        `${size}, but this member has ${counted(coefficients.length, 'coefficient')}`,
        place,
      );
    }
    return 1 + (depth ?? 0);
  }

  private lookUp({ text, place }: Name): number | undefined {
    const known = this.declared.get(text);
    if (!known && this.announced.has(text))
      throw new InputError(`${quoted(text)} is used before it is defined`, place);
    return known?.depth;
  }

  private addVariable(name: Name): void {
    this.declare(name, 0);
    this.variables.push(name);
  }
}
