import { Complex } from 'complex.js';
import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import type { Random } from '../../../host/random.ts';
import { largest, range, total, type Vector } from '../../../host/vector.ts';
import type { TypedPolynomial } from '../../problem/typed.ts';
import { ProgramBuilder } from '../../program/builder.ts';
import { Compiler, compileSystem } from '../../program/compile.ts';
import { type Instance, type Node, ZERO } from '../../program/program.ts';
import { VanishingTest } from '../../tracker/cpu/vanishing.ts';
import type { Root } from '../../tracker/ends.ts';
import type { Point } from '../../tracker/points.ts';
import type { Matrix } from '../move-section.ts';
import { squared } from '../square.ts';
import { Arcs, type Bulge, type Member, shortened } from './arcs.ts';
import { SampledBasis } from './balance.ts';
import type { Loops } from './graph.ts';
import { LeastSquares, randomPoint } from './least-squares.ts';
import type { Pencil } from './trace-test.ts';

/** So many equations from the span of a basis. */
export interface SectionShape {
  readonly basis: readonly TypedPolynomial[];
  readonly equationCount: number;
}

/** The members of a pencil are a sphere, and arcs are spread over this share of it. The rest would need long detours. */
const SPREAD = 0.7;
const SEED_ATTEMPTS = 20;

/**
 * Two general sections of some spaces, of which the first passes through a known point. Each equation has one parameter,
 * which takes it along its own pencil from the one to the other.
 */
export class GeneralSections implements Loops {
  readonly arcs: Arcs;
  /** The variety's equations, made as few as its codimension. */
  readonly fixed: readonly TypedPolynomial[];
  readonly seed?: Root;
  /** For each member and space, on elements that are scaled to about 1. */
  private readonly coefficients: readonly Matrix[][];
  private readonly spans: readonly SampledBasis[];
  private readonly equationCount: number;
  private readonly baseTests: readonly VanishingTest[];
  private readonly varietyTest?: VanishingTest;

  /** The variety must be irreducible. */
  constructor(
    private readonly shapes: readonly SectionShape[],
    variety: readonly TypedPolynomial[],
    private readonly scales: Vector,
    private readonly random: Random,
  ) {
    this.equationCount = total(shapes.map(({ equationCount }) => equationCount));
    this.fixed = squared(variety, scales.length - this.equationCount, scales, random);
    const bases = shapes.map(({ basis }) => compileSystem(basis, scales));
    this.spans = bases.map((basis) => new SampledBasis(basis, random));
    if (variety.length === 0) for (const span of this.spans) span.balance();
    const onVariety = variety.length > 0 ? compileSystem(variety, scales) : undefined;
    const point = onVariety ? pointOn(onVariety, random) : randomPoint(scales.length, random);
    const drawn = (): Matrix[] =>
      shapes.map(({ equationCount }, space) =>
        range(equationCount).map(() => this.spans[space].randomMember()),
      );
    this.coefficients = [
      drawn().map((rows, space) => (point ? through(this.spans[space].valuesAt(point), rows) : rows)),
      drawn(),
    ];
    this.baseTests = bases
      .filter((_, space) => shapes[space].basis.every(({ polynomial }) => polynomial.degree() > 0))
      .map((basis) => new VanishingTest(basis));
    this.varietyTest = onVariety && new VanishingTest(onVariety);
    const polynomials = [...this.fixed, ...shapes.flatMap(({ basis }) => basis)];
    const family = {
      scales,
      degree: largest(polynomials.map(({ polynomial }) => polynomial.degree())),
      equations: (builder: ProgramBuilder, shares: readonly Node[]): Node[] =>
        this.compiled(builder, (space, row, k, equation) => {
          const [first, second] = this.coefficients.map((matrices) => matrices[space][row][k]);
          return builder.add(
            builder.shared(first),
            builder.mul(shares[equation], builder.shared(second.sub(first))),
          );
        }).equations,
    };
    const all = (value: Gaussian): Gaussian[] => range(this.equationCount).map(() => value);
    this.arcs = new Arcs(family, [all(Gaussian.ZERO), all(Gaussian.ONE)]);
    this.seed = point && this.arcs.rootAt(0, point);
  }

  bulge(): Bulge {
    const height = (): number => 2 * Math.tan(SPREAD * Math.PI * (this.random.uniform() - 0.5));
    return shortened(range(this.equationCount).flatMap(() => [0, height()]));
  }

  isWanted(root: Root): boolean {
    return (
      this.baseTests.every((test) => test.vanishing(root).includes(false)) &&
      !this.varietyTest?.vanishing(root).includes(false)
    );
  }

  /** For each space, the rows of a member on its basis as it was given. */
  matricesOf(member: Member): Matrix[] {
    const compiler = new Compiler(new ProgramBuilder(this.scales.length), this.scales);
    return this.shapes.map(({ basis }, space) => {
      const inverses = basis.map((element) => compiler.compile(element).factor.inverse());
      return this.coefficients[member][space].map((row) => row.map((entry, k) => entry.mul(inverses[k])));
    });
  }

  programOf(member: Member): Instance {
    const builder = new ProgramBuilder(this.scales.length);
    return builder.build(this.compiledAt(member, builder).equations)[0];
  }

  /** A random pencil through the first equation that a member has from this space. */
  pencil(member: Member, space: number, builder: ProgramBuilder, offset: Node): Pencil {
    const { equations, elements } = this.compiledAt(member, builder);
    const form = (): Node => {
      const row = this.spans[space].randomMember();
      return combination(builder, elements[space], (k) => builder.shared(row[k]));
    };
    const chart = form();
    const moving = total(this.shapes.slice(0, space).map(({ equationCount }) => equationCount));
    return {
      equations: equations.with(moving, builder.add(equations[moving], builder.mul(offset, chart))),
      chart,
      form,
    };
  }

  private compiledAt(member: Member, builder: ProgramBuilder): { equations: Node[]; elements: Node[][] } {
    return this.compiled(builder, (space, row, k) =>
      builder.shared(this.coefficients[member][space][row][k]),
    );
  }

  private compiled(
    builder: ProgramBuilder,
    coefficient: (space: number, row: number, k: number, equation: number) => Node,
  ): { equations: Node[]; elements: Node[][] } {
    const compiler = new Compiler(builder, this.scales);
    const elements = this.shapes.map(({ basis }) => basis.map((element) => compiler.compile(element).node));
    const equations = this.shapes
      .flatMap(({ equationCount }, space) => range(equationCount).map((row) => ({ space, row })))
      .map(({ space, row }, equation) =>
        combination(builder, elements[space], (k) => coefficient(space, row, k, equation)),
      );
    return {
      equations: [...equations, ...this.fixed.map((equation) => compiler.compile(equation).node)],
      elements,
    };
  }
}

function combination(
  builder: ProgramBuilder,
  elements: readonly Node[],
  coefficient: (k: number) => Node,
): Node {
  return elements.reduce((sum, element, k) => builder.add(sum, builder.mul(coefficient(k), element)), ZERO);
}

function pointOn(variety: Instance, random: Random): Point | undefined {
  const search = new LeastSquares(variety);
  let point: Point | undefined;
  for (let attempt = 0; attempt < SEED_ATTEMPTS && !point; attempt++) point = search.zero(random);
  return point;
}

/** The nearest rows whose combinations of these values vanish. */
function through(values: readonly Complex[], rows: Matrix): Matrix {
  const norm = total(values.map((value) => value.abs() ** 2));
  if (!(norm > 0 && Number.isFinite(norm))) return rows;
  return rows.map((exact) => {
    const row = exact.map((entry) => entry.toComplex());
    const miss = row.reduce((sum, entry, k) => sum.add(entry.mul(values[k])), Complex.ZERO).div(norm);
    return row.map((entry, k) => Gaussian.fromComplex(entry.sub(miss.mul(values[k].conjugate()))));
  });
}
