import { copyOf, newPoint, type Point, sizeAt } from '../points.ts';
import { STEP, WALK } from '../step-control.ts';
import type { Corrector } from './corrector.ts';
import { predict } from './predictor.ts';

/** A point of a path, at time exp(-depth). */
export interface Sample {
  readonly depth: number;
  readonly point: Point;
  /** The derivative by depth. */
  readonly velocity: Point;
}

const SHORTEST_STEP = 1e-9;
/** A larger correction that does not contract is taken for a bend. */
const LOUDEST_NOISE = 1e-4;

/** The exponent v for which a coordinate behaves like t^v just here. */
export function valuationAt({ point, velocity }: Sample, index: number): number {
  const size = sizeAt(point, index);
  const re = point[2 * index] / size;
  const im = point[2 * index + 1] / size;
  return (
    -((velocity[2 * index] / size) * re + (velocity[2 * index + 1] / size) * im) / (re * re + im * im) || 0
  );
}

/** Follows a path in the logarithm of time. */
export class LogWalk {
  /** Undefined if the start is not on the path, to this precision. */
  here?: Sample;
  private previous?: Sample;
  private travelled = 0;
  private step: number = WALK.firstStep;
  private lastStep = 0;
  private lastError = 0;
  private readonly powers: Float64Array;
  private readonly slope: Point;
  private readonly earlier: Point;
  private readonly earlierSlope: Point;

  /** With `yieldsToNoise` it stalls at the first sign of rounding errors, since a better arithmetic is at hand. */
  constructor(
    private readonly corrector: Corrector,
    private readonly start: Pick<Sample, 'depth' | 'point'>,
    private readonly yieldsToNoise: boolean,
  ) {
    const { length } = start.point;
    [this.powers, this.slope, this.earlier, this.earlierSlope] = [length / 2, length, length, length].map(
      newPoint,
    );
    this.here = this.sampleAt(0, copyOf(start.point), start.point);
  }

  /** Takes an earlier point of the path for the last step, so that the walk need not begin with short ones. */
  recall({ depth, point }: Pick<Sample, 'depth' | 'point'>): void {
    const { onStep } = this.corrector;
    this.corrector.onStep = undefined;
    this.previous = this.sampleAt(depth - this.start.depth, copyOf(point), point);
    this.corrector.onStep = onStep;
    if (this.previous)
      [this.lastStep, this.step] = [1, 0.5].map((share) => share * (this.start.depth - depth));
  }

  /** Goes on until the depth has grown by this much since the start. False if the path stalls, or takes more iterations. */
  advanceTo(goal: number, iterations: number): boolean {
    const { corrector } = this;
    const lastIteration = corrector.iterations + iterations;
    for (let rejections = 0; this.travelled < goal; ) {
      const { here } = this;
      if (!here || rejections >= STEP.rejections || this.step < SHORTEST_STEP) return false;
      if (corrector.iterations >= lastIteration) return false;
      // Equal steps to the goal, since a sliver at the end would spoil the next prediction.
      const count = Math.ceil((goal - this.travelled) / (WALK.stretch * this.step));
      const step = (goal - this.travelled) / count;
      const next = count === 1 ? goal : this.travelled + step;
      const sample = this.sampleAt(next, this.predicted(here, step), here.point);
      this.step = step * corrector.growth;
      rejections = sample ? 0 : rejections + 1;
      if (sample) {
        [this.previous, this.here, this.travelled, this.lastStep] = [here, sample, next, step];
        this.lastError = corrector.error;
        // A better prediction than the last would have contracted, but for rounding errors.
      } else if (this.yieldsToNoise && corrector.error < Math.min(this.lastError, LOUDEST_NOISE))
        return false;
    }
    return true;
  }

  private sampleAt(distance: number, point: Point, origin: Point): Sample | undefined {
    const depth = this.start.depth + distance;
    const time = Math.exp(-depth);
    if (!this.corrector.correct(point, origin, time)) return undefined;
    const velocity = copyOf(this.corrector.tangent);
    for (let part = 0; part < point.length; part++) velocity[part] *= -time;
    return { depth, point, velocity };
  }

  /** Divides each coordinate by the power of t that it follows, so that one that grows or fades is nearly constant. */
  private predicted(here: Sample, step: number): Point {
    const { previous = here, lastStep, powers, slope, earlier, earlierSlope } = this;
    for (let index = 0; index < powers.length; index++) {
      const now = valuationAt(here, index);
      const isSteady = Math.abs(now - valuationAt(previous, index)) <= WALK.steadiness * Math.abs(now);
      const power = isSteady && Math.abs(now * step) < 40 ? now : 0;
      const back = Math.exp(-power * lastStep);
      powers[index] = power;
      for (let part = 2 * index; part < 2 * index + 2; part++) {
        slope[part] = here.velocity[part] + power * here.point[part];
        earlier[part] = previous.point[part] * back;
        earlierSlope[part] = (previous.velocity[part] + power * previous.point[part]) * back;
      }
    }
    const predicted = newPoint(slope.length);
    predict(predicted, here.point, slope, earlier, earlierSlope, step, lastStep);
    for (let part = 0; part < predicted.length; part++)
      predicted[part] *= Math.exp(-powers[part >> 1] * step);
    return predicted;
  }
}
