// Morgan and Sommese, "Coefficient-parameter polynomial continuation": the isolated solutions of any member of a family
// are limits of those of a general one.
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { timesPowerOfTwo } from '../../host/polynomial/integer.ts';
import { largest, range, total, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler } from '../program/compile.ts';
import { type Instance, type Node, ZERO } from '../program/program.ts';
import type { Plan } from '../tracker/plan.ts';
import type { Point } from '../tracker/points.ts';

/** The values of the parameters: real and imaginary parts in turn, and then what rounding left of each. */
export type Values = Float64Array;

export function valuesOf(numbers: readonly Gaussian[]): Values {
  const pairs = numbers.map((number) => number.toComplexPair());
  return Float64Array.from([0, 1].flatMap((half) => pairs.flatMap((pair) => [pair[half].re, pair[half].im])));
}

/** How the rates of a member hold its parameters: piece after piece, and in a piece the parts of each parameter in turn. */
export interface RateLayout {
  /** 1 for real values, and 2 for complex ones. */
  readonly parts: number;
  readonly pieces: number;
  /** How many of the pieces a program adds up, if not all. */
  readonly used?: number;
}

/** The first two pieces are a df64, and all three a double-double. */
const ON_HOST: RateLayout = { parts: 2, pieces: 3 };

/** Straight lines in parameter space from one member to many. Each path's rates say where its line ends. */
export class ParameterHomotopy {
  readonly target: Instance;
  private readonly stages: readonly Instance[];
  readonly degree: number;
  private readonly unknownCount: number;
  private readonly from: readonly Gaussian[];

  /** `scales` covers the unknowns and then the parameters. */
  constructor(
    square: readonly TypedPolynomial[],
    readonly scales: Vector,
    from: readonly Gaussian[],
  ) {
    const n = square.length;
    this.unknownCount = n;
    this.from = from.map((value, k) => value.mul(Gaussian.powerOfTwo(-scales[n + k])));
    this.target = this.compile(square);
    this.stages = [this.compile(square, ON_HOST, 'along')];
    this.degree = largest([
      1,
      ...square.flatMap(({ polynomial }) =>
        polynomial.typical.support().map((powers) => total(powers.slice(0, n))),
      ),
    ]);
  }

  /** Polynomials in the unknowns and parameters, at the end of a path or else along it. */
  compile(
    polynomials: readonly TypedPolynomial[],
    { parts, pieces, used = pieces }: RateLayout = ON_HOST,
    where: 'along' | 'end' = 'end',
  ): Instance {
    const builder = new ProgramBuilder(this.unknownCount);
    const i = builder.shared(Gaussian.I);
    const count = this.from.length;
    const rates = range(pieces).map(() => range(parts * count).map(() => builder.rate()));
    const ends = range(count).map((k): Node => {
      const [re, im = ZERO] = range(parts).map((part) =>
        rates
          .slice(0, used)
          .map((piece) => piece[parts * k + part])
          .reduce((a, b) => builder.add(a, b)),
      );
      return builder.add(re, builder.mul(i, im));
    });
    const parameters =
      where === 'end'
        ? ends
        : this.from.map((start, k) =>
            builder.add(ends[k], builder.mul(builder.time(), builder.sub(builder.shared(start), ends[k]))),
          );
    const compiler = new Compiler(builder, this.scales, { others: parameters });
    return builder.build(polynomials.map((polynomial) => compiler.compile(polynomial).node))[0];
  }

  /** For polynomials with real coefficients: 1 where `compile` keeps the sign of one, and -1 where it turns it. */
  signsOf(polynomials: readonly TypedPolynomial[]): number[] {
    const builder = new ProgramBuilder(this.unknownCount);
    const compiler = new Compiler(builder, this.scales, { others: this.from.map(() => builder.rate()) });
    return polynomials.map((polynomial) => {
      const { factor } = compiler.compile(polynomial);
      return factor.isReal() ? Math.sign(Number(factor.re)) : 0;
    });
  }

  ratesFor(values: Values): Float64Array {
    const count = values.length / 2;
    const rates = new Float64Array(3 * count);
    for (let part = 0; part < count; part++) {
      if (values[part] === 0) continue;
      const scale = -this.scales[this.unknownCount + (part >> 1)];
      const high = timesPowerOfTwo(values[part], scale);
      rates[part] = Number.isFinite(Math.fround(high)) ? Math.fround(high) : high;
      rates[count + part] = high - rates[part];
      rates[2 * count + part] = timesPowerOfTwo(values[count + part], scale);
    }
    return rates;
  }

  /** The same without rounding. */
  exactRatesFor(values: readonly Gaussian[]): Gaussian[] {
    return values.flatMap(({ re, im, denominator }, k) =>
      [re, im].map((part) =>
        Gaussian.of(part, 0n, denominator).mul(Gaussian.powerOfTwo(-this.scales[this.unknownCount + k])),
      ),
    );
  }

  plan(points: readonly Point[], members: readonly Float64Array[]): Plan {
    const { stages, target, degree } = this;
    return {
      scales: this.scales.slice(0, this.unknownCount),
      stages,
      target,
      degree,
      pathCount: points.length * members.length,
      pathsPerSystem: points.length,
      expectsRegularEnds: true,
      start: (path) => ({
        time: 1,
        point: points[path % points.length],
        rates: members[Math.floor(path / points.length)],
      }),
    };
  }
}
