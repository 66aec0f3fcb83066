import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { largest } from '../../../host/vector.ts';
import { type BigNewton, type Convergence, turnOf } from './newton.ts';
import { type BigSample, disagreement, likelyWindings, PuiseuxFit } from './puiseux.ts';

export type Station = BigSample & Convergence;

/** A prediction uses so many samples, and its order is twice that. */
export const FIT_SAMPLES = 5;
/** Where another path runs so close that steps are short although predictions have these bits right, more samples are tried. */
const [CRAMPED_BITS, MORE_SAMPLES] = [20, [10, 20]] as const;
/** As binary logarithms: the contraction and the correction that steps aim for, and the most accepted. */
const [CONTRACTION, WORST_CONTRACTION, SURPRISE, WORST_SURPRISE] = [-8, -4, -9, -5];
/** Likewise the correction as a share of how fast the point moves. */
const [STRAY, WORST_STRAY] = [-3, 0];
/** Likewise the angle that the Jacobian's determinant turns by. On the nearest of k close paths it is off by 2 pi / k. */
const [TURN, WORST_TURN] = [0.7, 1];
/** From here on the powers of a coordinate turn it so fast by themselves that only a change of that pace counts. */
const DRIFTING_DEGREE = 256;
/** What samples need beyond the resolution, for estimates from them to agree to it. */
const SETTLING_BITS = 48;
/** The first step moves the point by about this share. */
const FIRST_MOVE = 0.02;
/** So many in a row show that the path cannot be followed. After the first few, the step shrinks ever faster. */
const [MOST_REJECTIONS, GENTLE_REJECTIONS] = [48, 4];
/** Choosing the winding number costs as much as a step or two, so it is done the less often the longer it stays. */
const STEPS_PER_GUESS = [3, 6];

/** Follows a path in the logarithm of time, at whatever precision each step needs. */
export class BigWalk {
  /** The latest samples, one more than any prediction uses. */
  readonly stations: Station[] = [];
  winding = 1;
  private sampleCount = FIT_SAMPLES;
  private step = 0;
  /** The determinant's turn for each unit of depth, as far as that is expected. */
  private drift = 0;
  private stepsPerGuess = STEPS_PER_GUESS[0];
  private stepsToGuess = STEPS_PER_GUESS[0];

  /** `wariness` is the number of bits by which each step must be safer. Samples never need more than `resolution` bits. */
  constructor(
    private readonly newton: BigNewton,
    private readonly resolution: number,
    private readonly wariness = 0,
    private readonly degree = 1,
  ) {}

  get here(): Station {
    return this.stations[this.stations.length - 1];
  }

  /** Whether the path is found next to this point. */
  begin(depth: number, point: readonly BigComplex[], condition = 0): boolean {
    const demand = { accuracy: 0, condition, isRough: true, maySpare: this.wariness === 0 };
    const found = this.newton.converge(point, timeAt(depth), demand);
    if (!found) return false;
    this.arrive(depth, found);
    const pace = paceOf(found, depth);
    this.step = Math.min(1, FIRST_MOVE * 2 ** -(pace + this.wariness));
    return true;
  }

  /** Takes one step toward a depth. False if the path stalls. */
  advance(goal = Number.POSITIVE_INFINITY): boolean {
    const { here, newton, wariness } = this;
    const earlier = this.stations.at(-2) ?? here;
    const fit = this.fit(this.winding, this.sampleCount);
    for (let rejections = 0; rejections < MOST_REJECTIONS; rejections++) {
      const distance = Math.abs(goal - here.depth);
      const depth = this.step >= distance ? goal : here.depth + Math.sign(goal - here.depth) * this.step;
      if (depth === here.depth) return false;
      const rise =
        Math.max(0, here.condition - earlier.condition) / (Math.abs(here.depth - earlier.depth) || 1);
      const condition = here.condition + Math.min(rise, 2) * Math.min(this.step, distance);
      // The next prediction can be no better than this sample, so it gets twice the bits that the last one had right.
      // Its tangent loses the condition once more.
      const accuracy =
        condition +
        Math.min(-2 * here.surprise, this.resolution + SETTLING_BITS) +
        4 * (this.sampleCount - FIT_SAMPLES);
      const [contraction, surprise] = [WORST_CONTRACTION - wariness, WORST_SURPRISE - wariness];
      const time = timeAt(depth);
      const found = newton.converge(fit.at(time), time, {
        accuracy,
        condition,
        contraction,
        surprise,
        pivots: here.pivots,
        maySpare: wariness === 0 && rejections < GENTLE_REJECTIONS,
      });
      const expected = this.drift * (depth - here.depth);
      const excess = found
        ? turnOf(here.determinant.mul(BigComplex.polar(0, expected), 64), found.determinant)
        : 0;
      const turn = Math.abs(excess);
      // The paths of one cycle are about as far apart as each has yet to go.
      const stray =
        found && this.winding > 1
          ? found.surprise - Math.max(paceOf(found, depth), 8 - found.accuracy / 2)
          : Number.NEGATIVE_INFINITY;
      if (found && turn <= WORST_TURN && stray <= WORST_STRAY) {
        this.arrive(depth, found);
        if (this.degree >= DRIFTING_DEGREE && wariness === 0)
          this.drift = (expected + excess) / (depth - here.depth);
        const margin =
          Math.min(CONTRACTION - found.contraction, SURPRISE - found.surprise, STRAY - stray) - wariness;
        const order = 2 * Math.min(this.sampleCount, this.stations.length - 1);
        this.step =
          Math.abs(depth - here.depth) * Math.min(rejections > 0 ? 1 : 2, 2 ** (margin / order), TURN / turn);
        if (--this.stepsToGuess === 0) this.chooseFit(margin < order || this.step < 1);
        return true;
      }
      // With no precision left, shorter steps would only creep up to where it ends.
      if (newton.isExhausted && rejections > 1) return false;
      this.step = Math.min(this.step, distance) / 2 ** Math.max(1, rejections - GENTLE_REJECTIONS);
    }
    return false;
  }

  /** Through the latest samples. */
  fit(winding = this.winding, sampleCount = FIT_SAMPLES): PuiseuxFit {
    return new PuiseuxFit(this.stations.slice(-sampleCount), winding, this.here.bits);
  }

  /** Takes the winding number, and then the number of samples, that would best have predicted the last step. */
  private chooseFit(isLimited: boolean): void {
    const { stations, here } = this;
    const bits = bitsToCompare(here);
    const missWith = (winding: number, count: number): number => {
      const predicted = new PuiseuxFit(stations.slice(-count - 1, -1), winding, bits).at(here.time);
      return disagreement(here.coordinates, predicted, bits);
    };
    const winding = bestOf([this.winding, ...likelyWindings(stations, this.winding)], (each) =>
      missWith(each, FIT_SAMPLES),
    );
    const isCramped = isLimited && here.surprise < -CRAMPED_BITS;
    const counts = [FIT_SAMPLES, ...MORE_SAMPLES.filter((count) => count < stations.length)];
    this.sampleCount = isCramped ? bestOf(counts, (count) => missWith(winding, count)) : FIT_SAMPLES;
    const [fewest, most] = STEPS_PER_GUESS;
    this.stepsPerGuess = winding === this.winding ? Math.min(most, this.stepsPerGuess + 1) : fewest;
    [this.winding, this.stepsToGuess] = [winding, this.stepsPerGuess];
  }

  private arrive(depth: number, found: Convergence): void {
    const { coordinates, tangent, bits } = found;
    const time = timeAt(depth);
    const velocity = tangent.map((entry, axis) =>
      coordinates[axis].isZero() ? BigComplex.ZERO : entry.mul(time, bits),
    );
    const valuations = velocity.map((entry, axis) => {
      const [valuation] = entry.isZero() ? [0] : entry.div(coordinates[axis], 64).toDoubles();
      // A coordinate that moves faster follows no power of t.
      return Math.abs(valuation) < 1e4 ? valuation : 0;
    });
    if (this.stations.push({ ...found, depth, time, velocity, valuations }) > MORE_SAMPLES[1] + 1)
      this.stations.shift();
  }
}

/** About 2^-depth. Next to 1 it keeps all the digits of a small depth. */
function timeAt(depth: number): BigComplex {
  if (Math.abs(depth) >= 1) return BigComplex.polar(-depth);
  return BigComplex.ONE.add(BigComplex.fromDoubles(Math.expm1(-depth * Math.LN2)), Number.POSITIVE_INFINITY);
}

/** How fast a point moves with the logarithm of time, relative to its coordinates. A binary logarithm. */
function paceOf({ coordinates, tangent }: Convergence, depth: number): number {
  return (
    largest(
      tangent.flatMap(({ size }, axis) => (coordinates[axis].isZero() ? [] : size - coordinates[axis].size)),
    ) - depth
  );
}

/** Enough to see a prediction that is far better than the last. */
function bitsToCompare({ bits, surprise }: Convergence): number {
  return Math.min(bits, 64 * Math.ceil(2 - surprise / 32));
}

/** A later choice must miss by a bit less than an earlier one. */
function bestOf(choices: readonly number[], missOf: (choice: number) => number): number {
  let [best, least] = [choices[0], Number.POSITIVE_INFINITY];
  for (const choice of new Set(choices)) {
    const miss = missOf(choice);
    if (miss < least - 1) [best, least] = [choice, miss];
  }
  return best;
}
