import { range } from '../../../host/vector.ts';
import type { TermSizes } from '../../program/term-sizes.ts';
import type { Outcome, PathEnd, Root } from '../ends.ts';
import { modulusAt, type Point, type Position, sizeAt, sizeOf } from '../points.ts';
import { ROUNDOFF } from '../roundoff.ts';
import { ENDGAME_TIME, WALK } from '../step-control.ts';
import type { Corrector } from './corrector.ts';
import { LogWalk, type Sample, valuationAt } from './log-walk.ts';
import type { Refiner } from './refine.ts';
import { type Extrapolation, extrapolated, MOST_SAMPLES } from './richardson.ts';
import { DECADE, Trail } from './trail.ts';
import type { VanishingTest } from './vanishing.ts';

export interface EndgameTools {
  /** Without these, the whole endgame is in double-double. */
  readonly double?: Corrector;
  readonly mixed?: Corrector;
  readonly extended: Corrector;
  /** Of the last stage. */
  readonly termSizes: TermSizes;
  readonly refiner: Refiner;
  readonly target: VanishingTest;
  /** The depth by which the smallest coefficient of the target has had its say. */
  readonly horizon: number;
  /** The bits to which a verdict will have to hold. No more evidence is worked out from a trail that shows so many. */
  readonly resolution?: number;
}

interface Series {
  readonly limit?: Extrapolation;
  readonly foothold?: Position;
}

/** A laborious walk ends if its series has settled to so many times the resolution, as the last rung's must. */
const AMPLE = 1.5;
/** A device's trail of so few samples is walked again. */
const FEWEST_WALKED = 2;
/** A path that stays bounded is followed this far beyond the horizon. */
const OVERTIME = 14 * DECADE;
/** Deeper or slower than this, doubles would follow the path of the rounded coefficients. */
const [DOUBLE_DEPTH, DOUBLE_PACE] = [11 * DECADE, 1e-4];
/** Iterations for a decade. A steady path that needs more than the first has met rounding errors. */
const [STEADY_ITERATIONS, DOUBLE_ITERATIONS, EXTENDED_ITERATIONS] = [16, 60, 250];
/** The next decade's noise may be this many times the blur. The walk ends when the motion is only that many times. */
const [NOISE_MARGIN, BLUR_MARGIN] = [30, 1e4];
/** How far the exponent of a diverging path may vary: in the best case, and in the worst that is believed. */
const [STEADY, UNSTEADY] = [0.005, 0.05];
/** Between those: past the horizon, over two decades, and where the walk can go no further, over one. */
const [PAST_HORIZON, AT_LAST] = [0.02, 0.01];
/** After a refinement from the tangent's aim has failed, the next waits until that aim is some hundred times better. */
const BETWEEN_ATTEMPTS = 2.5 * DECADE;
/** No divergence is believed on a shallower trail, unless precision is at its end. */
const SURE_DEPTH = 7.5 * DECADE;
/** A walk that has become laborious goes on if it lacks no more than so many bits, since the last rung is far dearer. */
const BITS_IN_REACH = 7;
/** The last rung resumes so many exact samples before the last, on a path that grows at least like t to this power. */
const [FOOTHOLD_MARGIN, FOOTHOLD_POWER] = [2, -0.05];

/**
 * Finds the end of a path that could not simply be followed to it. A root that is merely large, or close to
 * another, shows itself only at small t, so the path is followed as deep as precision allows before it is judged.
 * A verdict other than `regular` holds only to `resolution`.
 */
export class Endgame {
  neededDoubleDouble = false;
  private readonly trail: Trail;
  private nextAttempt = 0;
  private known?: Series & { readonly last: Sample };

  constructor(
    private readonly tools: EndgameTools,
    private readonly entrance: Point,
  ) {
    this.trail = new Trail(entrance.length / 2);
  }

  /** `walked` is the trail that a device has made. Undefined if the entrance is not on the path. */
  play(walked: readonly Sample[] = []): Pick<PathEnd, 'outcome' | 'resolution' | 'foothold'> | undefined {
    const { double, mixed, extended } = this.tools;
    const isWalked = walked.length > FEWEST_WALKED;
    let outcome = isWalked ? this.judged(walked) : double && this.inDoubles(double);
    this.neededDoubleDouble = isWalked || !outcome;
    outcome ??= mixed && this.inDoubleDouble(mixed, true);
    outcome ??= this.inDoubleDouble(extended) as Outcome;
    if (outcome.kind === 'regular') return { outcome };
    if (this.trail.samples.length === 0) return undefined;
    const byDepth = outcome.kind === 'diverged' ? this.resolutionByDepth() : 0;
    if (byDepth >= (this.tools.resolution ?? Number.POSITIVE_INFINITY))
      return { outcome, resolution: byDepth };
    const { limit, foothold } = this.series();
    if (outcome.kind === 'diverged')
      return { outcome, resolution: Math.max(byDepth, limit?.grows ? limit.resolution : 0), foothold };
    // Rounding spoils the tangents of a trail before it spoils the points.
    if (limit?.grows) return { outcome: { kind: 'diverged' }, resolution: limit.resolution, foothold };
    const root = limit && this.endAt(limit);
    return root ? { outcome: root, resolution: limit.resolution } : { outcome, foothold };
  }

  /** A system that differs by the last time reached, times the variation, would have had another trail. */
  private resolutionByDepth(): number {
    const { trail } = this;
    return (trail.last().depth - Math.log(trail.diverges(STEADY) ? STEADY : UNSTEADY)) / Math.LN2;
  }

  /** Undefined if the trail does not show enough, so that the host must walk on. */
  private judged(walked: readonly Sample[]): Outcome | undefined {
    const { trail } = this;
    for (const sample of walked) {
      const outcome = this.record(sample);
      if (outcome) return outcome;
      if (trail.isStill()) return this.verdict();
    }
    if (this.isSeenToDiverge() && this.lackingBits() <= 0) return { kind: 'diverged' };
    return this.hasSettled() ? this.verdict() : undefined;
  }

  private isSeenToDiverge(): boolean {
    return this.trail.last().depth > SURE_DEPTH && this.trail.diverges(STEADY);
  }

  private lackingBits(): number {
    return (this.tools.resolution ?? 0) - this.resolutionByDepth();
  }

  private inDoubles(corrector: Corrector): Outcome | undefined {
    const { trail } = this;
    corrector.floor = WALK.doubleFloor;
    const walk = this.resume(corrector, true);
    for (
      let decades = 1;
      walk?.advanceTo(decades * DECADE, DOUBLE_ITERATIONS / corrector.boldness);
      decades++
    ) {
      const outcome = this.record(walk.here as Sample);
      if (outcome) return outcome;
      if (trail.last().depth > DOUBLE_DEPTH || trail.pace(corrector.floor) < DOUBLE_PACE) break;
    }
    // The last decade is the least trustworthy, so it is taken again.
    trail.samples.pop();
    return undefined;
  }

  /** With `mayYield` it is undefined where the walk becomes laborious before it has shown enough. */
  private inDoubleDouble(corrector: Corrector, mayYield = false): Outcome | undefined {
    const { trail } = this;
    corrector.floor = WALK.floor;
    if (!mayYield) corrector.tolerance = WALK.tolerance;
    const walk = this.resume(corrector, mayYield);
    if (!walk) return mayYield ? undefined : { kind: 'failed' };
    for (let decades = 1; trail.last().depth < this.tools.horizon + OVERTIME && !trail.isStill(); decades++) {
      const goal = decades * DECADE;
      if (!walk.advanceTo(goal, STEADY_ITERATIONS / corrector.boldness)) {
        const lack = this.lackingBits();
        if (this.isSeenToDiverge() && (lack <= 0 || (lack > BITS_IN_REACH && !mayYield)))
          return { kind: 'diverged' };
        if (mayYield) return undefined;
        if (this.hasSettled()) return this.verdict();
        const isYoung = trail.last().depth < SURE_DEPTH && !trail.diverges(UNSTEADY);
        if (!walk.advanceTo(goal, ((isYoung ? 10 : 1) * EXTENDED_ITERATIONS) / corrector.boldness))
          return this.verdict();
      }
      const blur = this.blurAt(walk.here as Sample, corrector);
      corrector.noise = Math.max(corrector.precision.noise, NOISE_MARGIN * blur);
      const outcome = this.record(walk.here as Sample);
      if (outcome) return outcome;
      if (BLUR_MARGIN * blur > trail.pace(corrector.floor) && trail.samples.length > 3) return this.verdict();
    }
    return this.verdict();
  }

  /** The relative error that rounding causes at the point that was corrected last. It splits a multiple root. */
  private blurAt({ point }: Sample, corrector: Corrector): number {
    const moduli = new Float64Array(point.length / 2).map((_, axis) => modulusAt(point, axis));
    const moves = new Float64Array(moduli.length);
    corrector.solver.sensitivity(this.tools.termSizes.at(moduli), moves);
    return (
      ROUNDOFF.doubleDouble *
      Math.max(...moduli.map((modulus, axis) => moves[axis] / (modulus + corrector.floor)))
    );
  }

  /** A walk from the last sample that this precision confirms. */
  private resume(corrector: Corrector, mayYield: boolean): LogWalk | undefined {
    for (;;) {
      const sample = this.trail.samples.pop();
      const walk = new LogWalk(
        corrector,
        sample ?? { depth: -Math.log(ENDGAME_TIME), point: this.entrance },
        mayYield,
      );
      const earlier = this.trail.samples.at(-1);
      if (walk.here && earlier) walk.recall(earlier);
      if (walk.here) this.trail.samples.push(walk.here);
      if (walk.here || !sample) return walk.here && walk;
    }
  }

  private record(sample: Sample): Outcome | undefined {
    const { trail, tools } = this;
    trail.samples.push(sample);
    if (sample.depth >= tools.horizon && trail.divergesOver(2, PAST_HORIZON)) return { kind: 'diverged' };
    const aim = sample.depth >= this.nextAttempt ? trail.aim() : undefined;
    if (!aim) return undefined;
    this.nextAttempt = sample.depth + BETWEEN_ATTEMPTS;
    return tools.refiner.refine(aim.point, aim.reach);
  }

  private verdict(): Outcome {
    const { trail } = this;
    const aim = trail.aim();
    const regular = aim && this.tools.refiner.refine(aim.point, aim.reach);
    if (regular) return regular;
    return { kind: trail.diverges(AT_LAST) || trail.divergesOver(2, UNSTEADY) ? 'diverged' : 'failed' };
  }

  private hasSettled(): boolean {
    const { resolution } = this.tools;
    return resolution !== undefined && (this.series().limit?.resolution ?? 0) >= AMPLE * resolution;
  }

  private series(): Series {
    const last = this.trail.last();
    if (this.known?.last !== last) {
      const samples = this.exactSamples();
      this.known = { last, limit: extrapolated(samples), foothold: footholdIn(samples) };
    }
    return this.known;
  }

  /** The last few samples that Newton's method brings to the precision of doubles. */
  private exactSamples(): Sample[] {
    const { extended } = this.tools;
    const exact: Sample[] = [];
    for (const sample of this.trail.samples.toReversed()) {
      const point = extended.polished(sample.point, Math.exp(-sample.depth));
      if (point) exact.unshift({ ...sample, point });
      if (exact.length > (point ? MOST_SAMPLES : 0)) break;
    }
    return exact;
  }

  private endAt({ point, accuracy }: Extrapolation): Root | undefined {
    const { trail, tools } = this;
    // The samples that could not be made exact must not have turned away.
    const distanceOf = (sample: Sample): number => sizeOf(sample.point.map((part, at) => part - point[at]));
    if (!(distanceOf(trail.last()) <= distanceOf(trail.last(2)) + 1e3 * Math.max(...accuracy)))
      return undefined;
    const root: Root = {
      kind: 'singular',
      point,
      low: new Float64Array(point.length),
      accuracy,
      condition: Number.POSITIVE_INFINITY,
    };
    if (!tools.target.vanishing(root).every(Boolean)) return undefined;
    return tools.refiner.refine(point, (axis) => accuracy[axis]) ?? root;
  }
}

/** Only on a path that grows. Those that stay bounded may come closer to each other than doubles can tell. */
function footholdIn(samples: readonly Sample[]): Position | undefined {
  const sample = samples.at(-1 - FOOTHOLD_MARGIN);
  if (!sample) return undefined;
  const { point, depth } = sample;
  const grows = range(point.length / 2).some(
    (axis) => sizeAt(point, axis) > 1 && valuationAt(sample, axis) < FOOTHOLD_POWER,
  );
  return grows ? { time: Math.exp(-depth), point } : undefined;
}
