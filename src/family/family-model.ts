import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { zeros } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { generalised } from '../problem/derived.ts';
import { type Family, familyOf } from '../problem/family.ts';
import type { Problem } from '../problem/problem.ts';
import type { Equation, System } from '../problem/system.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import type { ProblemSource } from '../read/definition.ts';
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
  /** The same with its derived parameters, which the members of the family have values for. */
  readonly general: Problem;
  readonly reader: CellReader;
  readonly limits: Limits;
  private readonly digits: number;
  private readonly members = new Map<string, GenericMember>();
  private readonly made: { family?: Family; square?: Equation[]; system?: System } = {};

  constructor(input: ProblemInput, { seed, baseLocus, name, limits, digits }: Settings) {
    const source = input as ProblemSource;
    this.prepared = isPrepared(input) ? readPrepared(input, name) : undefined;
    this.origin = this.prepared ?? { problem: source, seed, baseLocus };
    this.problem = this.prepared ? problemIn(this.prepared, name, limits) : readProblem(source, name, limits);
    if (this.problem.parameters.length === 0)
      throw new InputError(`${name} has no parameters, so it is no family; declare some with 'parameters'`);
    const { problem, meanings } = generalised(this.problem);
    this.general = problem;
    this.reader = new CellReader(this.problem, limits, digits, meanings);
    this.digits = digits;
    this.limits = limits;
  }

  family(): Family | undefined {
    this.made.family ??= familyOf(this.general, this.origin.seed, this.limits, this.digits);
    return this.made.family;
  }

  square(family: Family): Equation[] {
    this.made.square ??= squareOf(family, this.origin.seed);
    return this.made.square;
  }

  /** The values of the general member that was prepared, or else of one drawn at random. */
  generalValues(): Gaussian[] {
    const { prepared, general, origin } = this;
    return prepared
      ? this.valuesIn(prepared)
      : generalValues(zeros(general.parameters.length), new Random(origin.seed, 'general member'));
  }

  generalSystem(): System {
    const { prepared, general, origin, limits } = this;
    const parameters = prepared?.parameters ?? this.named(this.generalValues());
    this.made.system ??= {
      ...systemAt(general, { parameters, seed: origin.seed, limits }),
      shownAs: undefined,
    };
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
    return this.general.parameters.map(({ text }) => this.reader.exact(parameters[text], text));
  }

  named(values: readonly Gaussian[]): Record<string, string> {
    return Object.fromEntries(this.general.parameters.map(({ text }, k) => [text, String(values[k])]));
  }
}
