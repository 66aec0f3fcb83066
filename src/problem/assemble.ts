// From statements to a problem.
import { InputError, locate } from '../errors.ts';
import { type Limits, pastLimit } from '../limits.ts';
import { counted, quoted } from '../wording.ts';
import { typedLength } from './constants.ts';
import { formulasOf, lowered } from './lowering.ts';
import { type Condition, isImaginaryUnit, type Problem, withCharts } from './problem.ts';
import { type Formula, type Name, partsOf, type Statement } from './syntax.ts';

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
  const conditions = all('condition').map(({ formula }) => formula as Condition);
  scope.close([...conditions, ...all('default').map(({ value }) => value)]);

  const { variables } = scope;
  const [first] = [...all('equation'), ...all('variety'), ...all('family')];
  if (!first) throw new InputError(`${name}: there are no equations`);
  if (variables.length === 0) throw new InputError('the equations have no unknowns', first.place);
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
    defaults: new Map(all('default').map(({ parameter, value }) => [parameter.text, value])),
    length: 0,
    imaginaryUnits: [...scope.imaginaryUnits],
    definitions: new Map(all('let').map((statement) => [statement.name.text, statement.formula])),
    spaces: scope.spaces,
    valuation: chosen?.valuation,
    equations: all('equation'),
    doubts: all('doubt'),
    asksForComponents: all('components')[0]?.place,
  };
  const groups = all('homogeneous').map(({ group }) => group.map((member) => variables.indexOf(member)));
  const length = typedLength([...formulasOf(problem), ...conditions, ...problem.defaults.values()]);
  return lowered(withCharts({ ...problem, length }, groups), conditions, limits);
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

/** A bracket may hold a sum of negatives of products of reciprocals of powers. */
const LEVELS_PER_BRACKET = 5;

/** The names met so far. Without a `variables` statement, every new name is an unknown. */
class Scope {
  readonly variables: Name[] = [];
  readonly spaces = new Map<string, readonly Formula[]>();
  readonly imaginaryUnits = new Set<string>();
  private readonly declared = new Map<string, { name: Name; depth: number }>();
  private readonly announced = new Map<string, Name>();
  private readonly depths = new Map<Formula, number>();
  /** Why a new name is no unknown, once that is so. */
  private refusal?: string;

  constructor(
    variables: readonly Name[],
    private readonly limits: Limits,
  ) {
    if (variables.length > 0) this.refusal = "is not declared; add it to 'variables' or 'parameters'";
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

  /** Checks formulas that can bring no unknown. */
  close(formulas: readonly Formula[]): void {
    this.refusal ??= 'occurs in no equation';
    this.check(formulas);
  }

  /** Checks the names in formulas and returns their depth, that of the definitions they use included. */
  private check(formulas: readonly Formula[], above = 0): number {
    let deepest = 0;
    for (const formula of formulas) {
      let depth = this.depths.get(formula);
      if (depth === undefined) {
        if (above > LEVELS_PER_BRACKET * this.limits.nesting) throw this.tooDeep(formula);
        const own =
          formula.kind === 'name'
            ? this.useName(formula)
            : formula.kind === 'member'
              ? this.useSpace(formula)
              : 0;
        depth = Math.max(own, 1 + this.check(partsOf(formula), above + 1));
        if (depth > LEVELS_PER_BRACKET * this.limits.nesting) throw this.tooDeep(formula);
        if (depth > 2) this.depths.set(formula, depth);
      }
      deepest = Math.max(deepest, depth);
    }
    return deepest;
  }

  private tooDeep({ place }: Formula): InputError {
    return pastLimit('this is nested too deeply', 'nesting', this.limits, place);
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
    if (this.refusal) throw new InputError(`${quoted(text)} ${this.refusal}`, place);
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
