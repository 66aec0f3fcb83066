import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Random } from '../../host/random.ts';
import type { Vector } from '../../host/vector.ts';
import { Arcs, type Bulge, type Member, type ProgramFamily, shortened } from '../homotopy/loops/arcs.ts';
import type { Loops } from '../homotopy/loops/graph.ts';
import { valuesOf } from '../homotopy/parameter.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import type { ProgramBuilder } from '../program/builder.ts';
import { Compiler } from '../program/compile.ts';
import type { Node } from '../program/program.ts';
import { MOST_CARE } from '../tracker/cpu/cpu-tracker.ts';
import type { Root } from '../tracker/ends.ts';
import { type GenericMember, generalValues } from './generic-member.ts';

/** Binary orders. A loop helps only if it winds round a branch point, and it is not known how far out those lie. */
const LOOP_SIZES = [0, 0, 0, 1, 2, 3, 4, 6, 4, 3, 2, 0, -2];

/** Arcs in parameter space between a general member and another of its size. Both have the scales of the first. */
export class ParameterLoops implements Loops {
  readonly arcs: Arcs;
  readonly values: readonly [readonly Gaussian[], readonly Gaussian[]];
  private readonly family: ProgramFamily;
  private readonly sizes: Vector;
  private readonly rates: readonly Float64Array[];

  /** At a solution each set of `excluded` has a polynomial that does not vanish. */
  constructor(
    readonly base: GenericMember,
    readonly excluded: readonly (readonly TypedPolynomial[])[],
    private readonly random: Random,
    private readonly hasOtherComponents: boolean,
  ) {
    this.sizes = base.homotopy.scales.slice(base.scales.length);
    this.values = [base.parameters, generalValues(this.sizes, random)];
    this.rates = this.values.map((values) => base.ratesFor(valuesOf(values)));
    this.family = {
      scales: base.scales,
      degree: base.homotopy.degree,
      equations: (builder, parameters) => this.compiled(base.square, builder, parameters),
    };
    this.arcs = this.arcsTo(this.values[1]);
  }

  /** From the first member to any other. */
  arcsTo(values: readonly Gaussian[]): Arcs {
    // Branch points of many parameters make up a hypersurface, round which even a sliver winds.
    const opening = Gaussian.of(2n, 0n, BigInt(values.length) ** 2n);
    return new Arcs(this.family, [this.scaled(this.values[0]), this.scaled(values)], opening);
  }

  /** Its middle is a random member. */
  get careBack(): number | undefined {
    return this.hasOtherComponents ? MOST_CARE : undefined;
  }

  bulge(edge: number): Bulge {
    const size = LOOP_SIZES[edge % LOOP_SIZES.length];
    const middles = generalValues(
      this.sizes.map(() => size + this.random.integer(-1, 1) * Number(size !== 0)),
      this.random,
    );
    const [first, second] = this.values.map((values) => this.scaled(values));
    return shortened(
      middles.flatMap((middle, k) => {
        const { re, im } = middle.add(middle).sub(first[k]).sub(second[k]).toComplex();
        return [2 * re, 2 * im];
      }),
    );
  }

  isWanted(root: Root, member: Member): boolean {
    const { base, excluded, rates } = this;
    return (
      base.solvesAll(root, rates[member]) &&
      excluded.every((set) => base.test(set, rates[member]).vanishing(root).includes(false))
    );
  }

  /** As programs see them. */
  scaled(values: readonly Gaussian[]): Gaussian[] {
    return values.map((value, k) => value.mul(Gaussian.powerOfTwo(-this.sizes[k])));
  }

  compiled(
    polynomials: readonly TypedPolynomial[],
    builder: ProgramBuilder,
    parameters: readonly Node[],
  ): Node[] {
    const { homotopy, scales } = this.base;
    const compiler = new Compiler(builder, homotopy.scales, {
      others: parameters,
      firstOther: scales.length,
    });
    return polynomials.map((polynomial) => compiler.compile(polynomial).node);
  }
}
