// Morgan and Sommese, "Coefficient-parameter polynomial continuation": the isolated solutions of any member of a family
// are limits of those of a general one.
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { timesPowerOfTwo } from '../../host/polynomial/integer.ts';
import { largest, range, total, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/evaluate.ts';
import { ProgramBuilder } from '../program/builder.ts';
import { Compiler } from '../program/compile.ts';
import type { Instance, Node } from '../program/program.ts';
import type { Plan } from '../tracker/plan.ts';
import type { Point } from '../tracker/points.ts';

/** The values of the parameters: real and imaginary parts in turn, and then what rounding left of each. */
export type Values = Float64Array;

export function valuesOf(numbers: readonly Gaussian[]): Values {
  const pairs = numbers.map((number) => number.toComplexPair());
  return Float64Array.from([0, 1].flatMap((half) => pairs.flatMap((pair) => [pair[half].re, pair[half].im])));
}

/** Straight lines in parameter space from one member to many. Each path's rates say where its line ends. */
export class ParameterHomotopy {
  readonly target: Instance;
  private readonly stages: readonly Instance[];
  private readonly degree: number;
  private readonly unknownCount: number;

  /** `scales` covers the unknowns and then the parameters. */
  constructor(
    square: readonly TypedPolynomial[],
    private readonly scales: Vector,
    from: readonly Gaussian[],
  ) {
    const n = square.length;
    this.unknownCount = n;
    this.target = this.compile(square);
    this.stages = [
      this.compile(
        square,
        from.map((value, k) => value.mul(Gaussian.powerOfTwo(-scales[n + k]))),
      ),
    ];
    this.degree = largest([
      1,
      ...square.flatMap(({ polynomial }) => polynomial.support().map((powers) => total(powers.slice(0, n)))),
    ]);
  }

  /** Polynomials in the unknowns and parameters, at the end of a path or else along it. */
  compile(polynomials: readonly TypedPolynomial[], from?: readonly Gaussian[]): Instance {
    const n = this.unknownCount;
    const builder = new ProgramBuilder(n);
    const i = builder.shared(Gaussian.I);
    const count = this.scales.length - n;
    const pieces = range(3).map(() => range(2 * count).map(() => builder.rate()));
    const ends = range(count).map((k): Node => {
      const [re, im] = [2 * k, 2 * k + 1].map((part) =>
        pieces.map((piece) => piece[part]).reduce((a, b) => builder.add(a, b)),
      );
      return builder.add(re, builder.mul(i, im));
    });
    const parameters = from?.map((start, k) =>
      builder.add(ends[k], builder.mul(builder.time(), builder.sub(builder.shared(start), ends[k]))),
    );
    const compiler = new Compiler(builder, this.scales, parameters ?? ends);
    return builder.build(polynomials.map((polynomial) => compiler.compile(polynomial).node))[0];
  }

  /** Each part as three numbers. The first two are a df64, and all three a double-double. */
  ratesFor(values: Values): Float64Array {
    const count = values.length / 2;
    const rates = new Float64Array(3 * count);
    for (let part = 0; part < count; part++) {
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
      start: (path) => ({
        time: 1,
        point: points[path % points.length],
        rates: members[Math.floor(path / points.length)],
      }),
    };
  }
}
