// The trace test for a family, after Leykin, Rodriguez and Sottile, "Trace test". Over a line of members with coordinate s
// the solutions form a curve. In the Segre embedding s l(x) = 0 is a hyperplane, for any affine form l, and its section is
// the solutions of one member together with the points at which l vanishes. Those are found by loops of their own.

import { Gaussian } from '../../host/polynomial/gaussian.ts';
import type { Random } from '../../host/random.ts';
import { range } from '../../host/vector.ts';
import type { Legs } from '../homotopy/candidate.ts';
import { Arcs, type Bulge, type Member, type ProgramFamily, shortened } from '../homotopy/loops/arcs.ts';
import { type Loops, MemberGraph } from '../homotopy/loops/graph.ts';
import { type TraceTask, TraceTest } from '../homotopy/loops/trace-test.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { ProgramBuilder } from '../program/builder.ts';
import type { Node } from '../program/program.ts';
import { MOST_CARE } from '../tracker/cpu/cpu-tracker.ts';
import { VanishingTest } from '../tracker/cpu/vanishing.ts';
import type { Root } from '../tracker/ends.ts';
import type { Point } from '../tracker/points.ts';
import type { ParameterLoops } from './parameter-loops.ts';

/** The test is given up when the curve has so many points on l for each solution, and so many more. */
const [MOST_PER_ROOT, MOST_MORE] = [50, 500];

/** Tells whether some solutions of a member are all those of their components of the family. */
export class FamilyTrace implements Loops {
  readonly arcs: Arcs;
  readonly careBack = MOST_CARE;
  isHopeless = false;
  private readonly family: ProgramFamily;
  /** The line's point at s = 0, and then the coefficients of x, of s and of 1 in l. The loops move them all. */
  private readonly members: readonly [Gaussian[], Gaussian[]];
  private readonly direction: readonly Gaussian[];
  private readonly graph: MemberGraph;
  private readonly test: TraceTest;
  private readonly tests: { readonly equations: VanishingTest; readonly excluded: VanishingTest[] };
  /** The solutions so far, as points of the curve. */
  private readonly solutions: Point[] = [];
  private readonly n: number;

  constructor(
    private readonly loops: ParameterLoops,
    readonly member: Member,
    private readonly random: Random,
    private readonly legs: Legs,
    demands: Omit<TraceTask, 'unknownCount' | 'pencil'>,
  ) {
    const { base } = loops;
    this.n = base.scales.length;
    const origin = loops.scaled(loops.values[member]);
    const drawn = (): Gaussian[] => [...origin, ...this.units(this.n), Gaussian.ZERO, random.exactUnit()];
    this.members = [drawn(), drawn()];
    this.direction = this.units(origin.length);
    this.family = {
      scales: [...base.scales, 0],
      degree: Math.max(...base.square.map(({ polynomial }) => polynomial.degree())),
      equations: (builder, values) => [
        ...this.onLine(base.square, builder, values),
        this.form(builder, values.slice(origin.length)),
      ],
    };
    this.arcs = new Arcs(this.family, this.members);
    this.graph = new MemberGraph(this, legs);
    const testOf = (polynomials: readonly TypedPolynomial[]): VanishingTest => {
      const builder = new ProgramBuilder(this.n + 1);
      return new VanishingTest(builder.build(this.onLine(polynomials, builder, this.fixed(builder)))[0]);
    };
    this.tests = { equations: testOf(base.family.equations), excluded: loops.excluded.map(testOf) };
    this.test = new TraceTest({
      ...demands,
      unknownCount: this.n + 1,
      pencil: (builder, offset) => {
        const [values, s] = [this.fixed(builder), builder.unknown(this.n)];
        const affine = (): Node =>
          this.form(
            builder,
            this.units(this.n + 2)
              .map((unit) => builder.shared(unit))
              .with(this.n, builder.shared(Gaussian.ZERO)),
          );
        const hyperplane = builder.sub(
          builder.mul(s, this.form(builder, values.slice(origin.length))),
          offset,
        );
        return {
          equations: [...this.onLine(base.square, builder, values), hyperplane],
          chart: builder.one,
          form: () => builder.add(affine(), builder.mul(s, affine())),
        };
      },
    });
  }

  bulge(): Bulge {
    return shortened(
      this.units(this.members[0].length).flatMap((unit) => unit.toComplex().mul(2).toVector()),
    );
  }

  isWanted(root: Root): boolean {
    const { equations, excluded } = this.tests;
    return (
      !equations.vanishing(root).includes(false) &&
      excluded.every((test) => test.vanishing(root).includes(false))
    );
  }

  /** The roots must begin with those of earlier calls. After a failure the next call follows one more loop. */
  async passes(roots: readonly Root[]): Promise<boolean> {
    const { graph, solutions, members } = this;
    const news = roots.slice(solutions.length).map(({ point }) => Float64Array.of(...point, 0, 0));
    for (const point of news) solutions.push(point);
    // A solution is on the hyperplane s = 0, and each component needs a start.
    const origin = members[0].slice(0, this.direction.length);
    const atMember = [
      ...origin,
      ...range(this.n + 2).map((k) => (k === this.n ? this.random.exactUnit() : Gaussian.ZERO)),
    ];
    const arcs = new Arcs(this.family, [members[0], atMember]);
    const bulge = arcs.chord;
    graph.add(
      0,
      await this.legs.explore(
        arcs.plan(
          0,
          news.map((point) => ({ point, bulge })),
        ),
      ),
    );
    while (await graph.advance()) {
      this.isHopeless = graph.count > MOST_PER_ROOT * roots.length + MOST_MORE;
      if (this.isHopeless) return false;
    }
    if (await this.test.fibreSize([...solutions, ...graph.roots[0].map(({ point }) => point)])) return true;
    graph.addEdge();
    return false;
  }

  private fixed(builder: ProgramBuilder): Node[] {
    return this.members[0].map((value) => builder.shared(value));
  }

  private onLine(
    polynomials: readonly TypedPolynomial[],
    builder: ProgramBuilder,
    origin: readonly Node[],
  ): Node[] {
    const s = builder.unknown(this.n);
    const parameters = this.direction.map((slope, k) =>
      builder.add(origin[k], builder.mul(builder.shared(slope), s)),
    );
    return this.loops.compiled(polynomials, builder, parameters);
  }

  private form(builder: ProgramBuilder, coefficients: readonly Node[]): Node {
    return range(this.n + 1).reduce(
      (sum, axis) => builder.add(sum, builder.mul(coefficients[axis], builder.unknown(axis))),
      coefficients[this.n + 1],
    );
  }

  private units(count: number): Gaussian[] {
    return range(count).map(() => this.random.exactUnit());
  }
}
