import { DoubleEvaluator } from '../../program/double.ts';
import { DoubleDoubleEvaluator, MixedEvaluator } from '../../program/double-double.ts';
import { type Instance, SLOT_SIZE } from '../../program/program.ts';
import { TermSizes } from '../../program/term-sizes.ts';
import { isRoot, type PathEnd, type Root } from '../ends.ts';
import type { Course, Start } from '../plan.ts';
import { type Point, sizeAt, sizeOf } from '../points.ts';
import { ROUNDOFF, SMALL_SHARE } from '../roundoff.ts';
import { ARRIVAL_ERROR, EARLIEST_TIME, ENDGAME_TIME, PRECISIONS, RUNGS, type Rung } from '../step-control.ts';
import { extend, type Step } from '../trace.ts';
import { Corrector } from './corrector.ts';
import { Endgame } from './endgame.ts';
import type { Sample } from './log-walk.ts';
import { Refiner } from './refine.ts';
import { type Progress, track } from './track.ts';
import { VanishingTest } from './vanishing.ts';

/** A path as far as it has got, with the highest precision that it has needed. */
export interface Handover extends Progress {
  readonly stage: number;
  readonly rates: ArrayLike<number>;
  readonly rung: Rung;
  /** Its endgame from the entrance on, as far as a device has walked it. */
  readonly trail?: readonly Sample[];
  /** Where its steps go, if it is recorded. */
  readonly trace?: Step[];
}

/** How warily paths are followed. Those that fail or collide are followed again at the next level. */
export const CARE = [
  { boldness: 1, rungs: ['f64', 'dd'] },
  { boldness: 0.2, rungs: ['f64', 'dd'] },
  { boldness: 0.05, rungs: ['dd'] },
] as const;
export const MOST_CARE = CARE.length - 1;

/** It leaves the walk some decades beyond the horizon, within the range of doubles. */
const SMALLEST_TIME = 1e-260;
const NO_RATES: readonly number[] = [];

const ARITHMETICS = {
  f64: { Evaluator: DoubleEvaluator, rung: 'f64' },
  mixed: { Evaluator: MixedEvaluator, rung: 'dd' },
  dd: { Evaluator: DoubleDoubleEvaluator, rung: 'dd' },
} as const;
type Arithmetic = keyof typeof ARITHMETICS;
const BRISK_ARITHMETICS: readonly Arithmetic[] = ['f64', 'mixed'];
/** A path that needs more in the last of those is creeping past a pole. Another arc, or the full ladder, serves it better. */
const BRISK_ITERATIONS = 2_000;

/** The middle rungs of the ladder: takes a path from anywhere to its end, if doubles or double-doubles will do. */
export class CpuTracker {
  private readonly correctors: Partial<Record<Arithmetic, Corrector>>[];
  private readonly refiner: Refiner;
  private readonly target: VanishingTest;
  private readonly termSizes: TermSizes;
  private readonly horizon: number;

  constructor(private readonly course: Course) {
    this.correctors = course.stages.map(() => ({}));
    this.refiner = new Refiner(course.target);
    this.target = new VanishingTest(course.target);
    this.termSizes = new TermSizes(course.stages[course.stages.length - 1]);
    this.horizon = horizonOf(course.stages[course.stages.length - 1]);
  }

  /** `resolution` is as for the `Endgame`. */
  finish(handover: Handover, care = 0, resolution?: number): PathEnd {
    return this.traced(handover, this.follow(handover, care, resolution));
  }

  private traced(handover: Handover, end: PathEnd): PathEnd {
    const { outcome, rung } = end;
    if (handover.trace && isRoot(outcome))
      extend(handover.trace, { stage: this.course.stages.length - 1, time: 0, rung, point: outcome.point });
    return end;
  }

  /** The regular root at which a path has arrived, if it has. The next call overwrites it. */
  rootAtArrival(point: Point, rates: ArrayLike<number>): Root | undefined {
    this.refiner.setRates(this.course.stages.length > 1 ? NO_RATES : rates);
    return this.refiner.borrow(point, reachAround(point));
  }

  /** Takes a path to the entrance of the endgame, or as far as it can. */
  approach(handover: Handover, care: number): Handover {
    return this.advanced(this.inLastStage(handover, care), care, ENDGAME_TIME);
  }

  /** Without the endgame. A path that does not end at a regular root has failed. */
  finishIfRegular(handover: Handover, care: number): PathEnd {
    let path = this.inLastStage(handover, care);
    for (const arithmetic of this.isInLastStage(path) ? BRISK_ARITHMETICS : []) {
      if (path.reached.time >= ENDGAME_TIME || arithmetic !== 'f64')
        path = this.headedForEnd(path, arithmetic, care);
      const root = this.rootReachedBy(path);
      if (root) return this.traced(handover, { outcome: root, rung: path.rung });
    }
    return { outcome: { kind: 'failed' }, rung: path.rung, hasStalled: path.reached.time > ENDGAME_TIME };
  }

  private headedForEnd(path: Handover, arithmetic: Arithmetic, care: number): Handover {
    const most = arithmetic === 'mixed' ? BRISK_ITERATIONS : undefined;
    const progress = track(this.prepared(path, arithmetic, care), path.checkpoint, 0, EARLIEST_TIME, most);
    return movedTo(path, progress, ARITHMETICS[arithmetic].rung);
  }

  private rootReachedBy({ rates, reached }: Handover): Root | undefined {
    this.refiner.setRates(rates);
    return reached.time === 0 ? this.refiner.refine(reached.point, reachAround(reached.point)) : undefined;
  }

  private isInLastStage({ stage }: Handover): boolean {
    return stage === this.course.stages.length - 1;
  }

  private follow(handover: Handover, care: number, resolution?: number): PathEnd {
    let path = this.inLastStage(handover, care);
    if (!this.isInLastStage(path)) return { outcome: { kind: 'failed' }, rung: path.rung };
    if (care === 0 && path.reached.time >= ENDGAME_TIME) path = this.headedForEnd(path, 'f64', care);
    const root = this.rootReachedBy(path);
    if (root) return { outcome: root, rung: path.rung };

    const { rates } = path;
    const { trail } = handover;
    path = trail
      ? { ...path, reached: { time: ENDGAME_TIME, point: trail[0].point } }
      : this.advanced(path, care, ENDGAME_TIME);
    if (path.reached.time !== ENDGAME_TIME) return { outcome: { kind: 'failed' }, rung: path.rung };
    const [double, mixed] = (['f64', 'mixed'] as const).map((arithmetic) =>
      CARE[care].rungs.length > 1 ? this.prepared(path, arithmetic, care) : undefined,
    );
    const extended = this.prepared(path, 'dd', care);
    this.target.setRates(rates);
    this.termSizes.setRates(rates);
    const entrance = polished(double ?? extended, path.reached.point);
    const endgame = new Endgame(
      {
        double,
        mixed,
        extended,
        termSizes: this.termSizes,
        refiner: this.refiner,
        target: this.target,
        resolution,
        horizon: this.horizon + 2 * spreadOf(rates, this.course.target.program.rateCount / 3),
      },
      entrance,
    );
    const end = endgame.play(trail);
    const rung = endgame.neededDoubleDouble ? 'dd' : path.rung;
    return end ? { ...end, rung, entrance } : { outcome: { kind: 'failed' }, rung };
  }

  /** It is still in an earlier stage if it stalled there. */
  private inLastStage(handover: Handover, care: number): Handover {
    let path = handover;
    while (!this.isInLastStage(path)) {
      if (path.reached.time > 0) path = this.advanced(path, care, 0);
      if (path.reached.time > 0) break;
      const start = { time: 1, point: path.reached.point };
      path = { ...path, stage: path.stage + 1, rates: NO_RATES, reached: start, checkpoint: start };
    }
    return path;
  }

  /** From its checkpoint toward a time, on each rung in turn until it is there. */
  private advanced(handover: Handover, care: number, end: number): Handover {
    let path = handover;
    for (const rung of CARE[care].rungs) {
      path = movedTo(path, track(this.prepared(path, rung, care), path.checkpoint, end), rung);
      if (path.reached.time === end) break;
    }
    return path;
  }

  private prepared({ stage, rates, trace }: Handover, arithmetic: Arithmetic, care: number): Corrector {
    const { Evaluator, rung } = ARITHMETICS[arithmetic];
    const instance = this.course.stages[stage];
    this.correctors[stage][arithmetic] ??= new Corrector(
      new Evaluator(instance, stage === 0),
      PRECISIONS[rung],
      instance.program.unknownCount,
    );
    const corrector = this.correctors[stage][arithmetic];
    corrector.evaluator.setRates(rates);
    corrector.reset(CARE[care].boldness);
    corrector.onStep = trace && ((time, point) => extend(trace, { stage, time, rung, point: point.slice() }));
    return corrector;
  }
}

const trackers = new WeakMap<Course['stages'], CpuTracker>();

/** A tracker keeps nothing from one path to the next, so all users of a course share one. */
export function trackerFor(course: Course): CpuTracker {
  const tracker = trackers.get(course.stages) ?? new CpuTracker(course);
  trackers.set(course.stages, tracker);
  return tracker;
}

export function handoverAt(start: Start, trace?: Step[]): Handover {
  return { stage: 0, rates: start.rates, rung: 'f32', reached: start, checkpoint: start, trace };
}

function movedTo(
  { stage, rates, rung, trace }: Handover,
  { reached, checkpoint }: Progress,
  by: Rung,
): Handover {
  const highest = RUNGS.indexOf(by) > RUNGS.indexOf(rung) ? by : rung;
  return { stage, rates, rung: highest, reached, checkpoint, trace };
}

function reachAround(point: Point): (index: number) => number {
  const least = SMALL_SHARE * Math.max(ARRIVAL_ERROR, Math.min(1, sizeOf(point)));
  return (index) => ARRIVAL_ERROR * sizeAt(point, index) + least;
}

function polished(corrector: Corrector, point: Point): Point {
  const better = point.slice();
  return corrector.correct(better, point, ENDGAME_TIME) ? better : point;
}

/** How far the first so many rates, the parameters of the target, are from 1, as a natural logarithm. */
function spreadOf(rates: ArrayLike<number>, count: number): number {
  return Math.min(
    100,
    Math.max(
      0,
      ...Array.from(rates)
        .slice(0, count)
        .map((rate) => Math.abs(Math.log(Math.abs(rate) || 1))),
    ),
  );
}

function horizonOf({ data }: Instance): number {
  let least = 1;
  for (let at = 0; at < data.length; at += SLOT_SIZE)
    least = Math.min(least, Math.hypot(data[at], data[at + 1]) || 1);
  return -Math.log(Math.max(SMALLEST_TIME, ROUNDOFF.double * least));
}
