// Near t = 0 each coordinate of a path is u^w times a power series in u = t^(1/m), where m is the winding number.
// Interpolating that series predicts ever further as t falls, and gives its limit (Morgan, Sommese and Wampler, "A power
// series method for computing singular solutions to nonlinear analytic systems").
import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { largest, type Vector } from '../../../host/vector.ts';

/** A point of a path at the time 2^-depth. */
export interface BigSample {
  readonly depth: number;
  readonly time: BigComplex;
  readonly coordinates: readonly BigComplex[];
  /** The derivative by the logarithm of time. */
  readonly velocity: readonly BigComplex[];
  /** For each coordinate, the exponent v for which it behaves like t^v just here. */
  readonly valuations: Vector;
}

/** These are always tried. The last is so large that it stands for a series in log t, which suits the way in. */
const USUAL_WINDINGS = [1, 2, 3, 4, 6, 60];
const LARGEST_DENOMINATOR = 1_024;
/** A multiple of an exponent counts as whole within the first. Zero needs the second, or every slow growth would pass for none. */
const [NEARLY_WHOLE, NEARLY_ZERO] = [0.03, 1e-3];

/** Hermite's interpolation through some samples, under one guess of the winding number. */
export class PuiseuxFit {
  private readonly nodes: BigComplex[];
  /** For each node, the product of its distances to the others, inverted, and the sum of their inverses. */
  private readonly leads: BigComplex[];
  private readonly slopes: BigComplex[];

  constructor(
    private readonly samples: readonly BigSample[],
    private readonly winding: number,
    private readonly bits: number,
    /** The leading power of u in each coordinate. */
    readonly powers: Vector = samples[samples.length - 1].valuations.map((v) => Math.round(v * winding)),
  ) {
    this.nodes = samples.map((sample) => nodeOf(sample, winding, bits));
    this.leads = samples.map(() => BigComplex.ONE);
    this.slopes = samples.map(() => BigComplex.ZERO);
    for (const [index, node] of this.nodes.entries()) {
      for (let other = 0; other < index; other++) {
        const gap = node.sub(this.nodes[other], bits);
        const inverse = gap.isZero() ? gap : gap.inverse(bits);
        this.leads[index] = this.leads[index].mul(inverse, bits);
        this.leads[other] = this.leads[other].mul(inverse.neg(), bits);
        this.slopes[index] = this.slopes[index].add(inverse, bits);
        this.slopes[other] = this.slopes[other].sub(inverse, bits);
      }
    }
  }

  at(time: BigComplex): BigComplex[] {
    const u = time.root(this.winding, this.bits);
    return this.series(u, u);
  }

  /** The coefficient of each coordinate's leading power. */
  leadingCoefficients(): BigComplex[] {
    return this.series(BigComplex.ZERO, BigComplex.ONE);
  }

  /** Each coordinate's series at u, times its leading power of `base`. */
  private series(u: BigComplex, base: BigComplex): BigComplex[] {
    const { samples, nodes, bits, powers } = this;
    const offsets = nodes.map((node) => u.sub(node, bits));
    const winding = BigComplex.fromDoubles(this.winding);
    const sums = powers.map(() => BigComplex.ZERO);
    for (const [index, { coordinates, velocity }] of samples.entries()) {
      const lagrange = offsets.reduce(
        (product, offset, other) => (other === index ? product : product.mul(offset, bits)),
        this.leads[index],
      );
      const square = lagrange.mul(lagrange, bits);
      const inverse = nodes[index].inverse(bits);
      const reach = square.mul(offsets[index], bits);
      const ofValue = square.sub(reach.mul(this.slopes[index], bits).timesPowerOfTwo(1), bits);
      const ofSlope = reach.mul(inverse, bits);
      const ratio = base.mul(inverse, bits);
      const weights = new Map<number, BigComplex[]>();
      for (const [axis, power] of powers.entries()) {
        let pair = weights.get(power);
        if (!pair) {
          const factor = ratio.pow(power, bits);
          const own = ofValue.sub(ofSlope.mul(BigComplex.fromDoubles(power), bits), bits);
          pair = [own.mul(factor, bits), ofSlope.mul(winding, bits).mul(factor, bits)];
          weights.set(power, pair);
        }
        const term = coordinates[axis].mul(pair[0], bits).add(velocity[axis].mul(pair[1], bits), bits);
        sums[axis] = sums[axis].add(term, bits);
      }
    }
    const { coordinates: latest } = samples[samples.length - 1];
    return sums.map((sum, axis) => (latest[axis].isZero() ? BigComplex.ZERO : sum));
  }
}

const knownNodes = new WeakMap<BigSample, Map<number, { bits: number; node: BigComplex }>>();

function nodeOf(sample: BigSample, winding: number, bits: number): BigComplex {
  const known = knownNodes.get(sample) ?? new Map();
  knownNodes.set(sample, known);
  if (!(known.get(winding)?.bits >= bits))
    known.set(winding, { bits, node: sample.time.root(winding, bits) });
  return known.get(winding).node;
}

/** The winding numbers that are worth trying in place of the current one. */
export function likelyWindings(samples: readonly BigSample[], current: number): number[] {
  const [before, last] = samples.slice(-2);
  const exponents = last.velocity.flatMap(({ size }, axis) => [
    last.valuations[axis],
    (before.velocity[axis].size - size) / (last.depth - before.depth),
  ]);
  const common = commonDenominator(exponents.filter(Number.isFinite));
  // A finer power may hide behind the leading ones, and a multiple of the true number also fits, only more slowly.
  const multiples = common > 1 ? [1, 2, 3, 4, 5].map((factor) => factor * common) : [];
  const parts = [2, 3, 5].map((factor) => current / factor).filter(Number.isInteger);
  return [...USUAL_WINDINGS, ...multiples, ...parts];
}

/** The largest relative difference in a coordinate that is not zero, as a binary logarithm. */
export function disagreement(
  point: readonly BigComplex[],
  other: readonly BigComplex[],
  bits: number,
): number {
  return largest(
    point.map((entry, axis) => (entry.isZero() ? -bits : entry.sub(other[axis], bits).size - entry.size)),
  );
}

/** The least whose multiples of the numbers are all nearly whole, or 1 if there is none. */
function commonDenominator(numbers: Vector): number {
  const fits = (multiple: number): boolean =>
    Math.abs(multiple - Math.round(multiple)) < NEARLY_WHOLE &&
    (Math.round(multiple) !== 0 || Math.abs(multiple) < NEARLY_ZERO);
  for (let denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++)
    if (numbers.every((number) => fits(number * denominator))) return denominator;
  return 1;
}
