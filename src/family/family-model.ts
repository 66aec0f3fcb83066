import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { zeros } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import type { TypedPolynomial } from '../problem/evaluate.ts';
import { type Family, familyOf } from '../problem/family.ts';
import type { Problem } from '../problem/problem.ts';
import type { System } from '../problem/system.ts';
import type { ProblemDefinition } from '../read/definition.ts';
import { isPrepared, readProblem } from '../read/read.ts';
import type { Settings } from '../solve/options.ts';
import { systemAt } from '../solve/solve-system.ts';
import { GenericMember, generalValues, squareOf } from './generic-member.ts';
import { type PreparedFamily, type ProblemInput, problemIn, readPrepared } from './prepared.ts';
import { CellReader } from './rows.ts';

/** What decides the solutions of each member. */
export type Origin = Pick<PreparedFamily, 'problem' | 'seed' | 'baseLocus'>;

/** All that is known of a family before a member is solved. Each part is slow to make, and is made once. */
export class FamilyModel {
  readonly origin: Origin;
  /** If the family came so. */
  readonly prepared?: PreparedFamily;
  readonly problem: Problem;
  readonly reader: CellReader;
  readonly limits: Limits;
  private readonly members = new Map<string, GenericMember>();
  private readonly made: { family?: Family; square?: TypedPolynomial[]; system?: System } = {};

  constructor(input: ProblemInput, { seed, baseLocus, name, limits }: Settings) {
    const source = input as string | ProblemDefinition;
    this.prepared = isPrepared(input) ? readPrepared(input, name) : undefined;
    this.origin = this.prepared ?? { problem: source, seed, baseLocus };
    this.problem = this.prepared ? problemIn(this.prepared, name, limits) : readProblem(source, name, limits);
    if (this.problem.parameters.length === 0)
      throw new InputError(`${name} has no parameters, so it is no family; declare some with 'parameters'`);
    this.reader = new CellReader(this.problem, limits);
    this.limits = limits;
  }

  family(): Family | undefined {
    this.made.family ??= familyOf(this.problem, this.origin.seed, this.limits);
    return this.made.family;
  }

  square(family: Family): TypedPolynomial[] {
    this.made.square ??= squareOf(family, this.origin.seed);
    return this.made.square;
  }

  /** The values of the general member that was prepared, or else of one drawn at random. */
  generalValues(): Gaussian[] {
    const { prepared, problem, origin } = this;
    return prepared
      ? this.valuesIn(prepared)
      : generalValues(zeros(problem.parameters.length), new Random(origin.seed, 'general member'));
  }

  generalSystem(): System {
    const { prepared, problem, origin, limits } = this;
    const parameters = prepared?.parameters ?? this.named(this.generalValues());
    this.made.system ??= systemAt(problem, { parameters, seed: origin.seed, limits });
    return this.made.system;
  }

  /** At a solution each of these sets has a polynomial that does not vanish. */
  exclusions({ poles, spaces }: Family): (readonly TypedPolynomial[])[] {
    const names = new Set(
      this.generalSystem().equations.flatMap(({ space }) =>
        space?.mayHaveBaseLocus && !this.origin.baseLocus ? [space.name] : [],
      ),
    );
    return [...poles.map((pole) => [pole]), ...[...names].map((name) => spaces.get(name) ?? [])];
  }

  memberAt(family: Family, values: readonly Gaussian[]): GenericMember {
    const member = this.members.get(String(values)) ?? new GenericMember(family, this.square(family), values);
    this.members.set(String(values), member);
    return member;
  }

  valuesIn({ parameters }: PreparedFamily): Gaussian[] {
    return this.problem.parameters.map(({ text }, k) => this.reader.exact(parameters[text], k));
  }

  named(values: readonly Gaussian[]): Record<string, string> {
    return Object.fromEntries(this.problem.parameters.map(({ text }, k) => [text, String(values[k])]));
  }
}
