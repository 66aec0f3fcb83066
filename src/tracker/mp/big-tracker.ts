import type { Pause } from '../../../host/budget.ts';
import type { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { BigEvaluator } from '../../program/big.ts';
import { type Handover, handoverAt, trackerFor } from '../cpu/cpu-tracker.ts';
import { bigPointOf, isRoot, lostBitsOf, type Outcome, type PathEnd, type Root, rootAt } from '../ends.ts';
import type { Course, Plan, Start } from '../plan.ts';
import { bigCoordinatesOf, type Position, roundedPoint } from '../points.ts';
import { ENDGAME_TIME } from '../step-control.ts';
import { extend, type Step } from '../trace.ts';
import { type Aim, bigEndgame } from './endgame.ts';
import { BigNewton } from './newton.ts';
import { BigWalk } from './walk.ts';

/** A path for the last rung, with the points that the lower rungs have left on it. It can be sent to another thread. */
export interface BigPath extends Pick<PathEnd, 'entrance' | 'foothold'> {
  readonly start: Start;
  readonly aim: Aim;
  /** It is followed from its start, with safer steps. */
  readonly isWary: boolean;
}

/** The bits by which wary steps are safer. */
const WARINESS = 6;

/** Follows single paths of one system, at any precision up to `mostBits`. It keeps nothing from one path to the next. */
export class BigTracker {
  private readonly newtons: BigNewton[] = [];
  /** Whether the last walk failed for want of precision. */
  private isExhausted = false;

  constructor(
    private readonly course: Course & Pick<Plan, 'exactRates'>,
    readonly mostBits: number,
    private readonly pause: Pause,
  ) {}

  /** A regular end to so many bits, or to as many as the limit allows. Undefined if it proves to be none. */
  sharpened(root: Root, accuracy: number): Root | undefined {
    const { coordinates } = bigPointOf(root);
    const demand = { accuracy, condition: lostBitsOf(root), isRough: !root.big };
    const found = this.newtonFor(this.course.stages.length - 1).regularRoot(coordinates, demand);
    return found && rootAt(found, found.condition, root.condition);
  }

  /** From the latest point that is known. A lower rung or a long step may have left the path, so a failure goes further back. */
  async endOf({ start, entrance, foothold, aim, isWary }: BigPath, trace?: Step[]): Promise<Outcome> {
    const fresh = handoverAt(start, trace);
    const from = (checkpoint: Position): Handover => ({
      ...fresh,
      stage: this.course.stages.length - 1,
      checkpoint,
    });
    const isFinal = ({ kind }: Outcome): boolean => kind !== 'failed' || this.isExhausted;
    if (!isWary) {
      const resumed = foothold && (await this.follow(from(foothold), aim, 0));
      if (resumed && isFinal(resumed)) return resumed;
      const early = entrance ? from({ time: ENDGAME_TIME, point: entrance }) : this.approached(fresh);
      const outcome = await this.follow(early, aim, 0);
      if (isFinal(outcome)) return outcome;
    }
    return this.follow(fresh, aim, WARINESS);
  }

  /** As far as the lower rungs take it. */
  private approached(handover: Handover): Handover {
    return trackerFor(this.course).approach(handover, 1);
  }

  private async follow(handover: Handover, aim: Aim, wariness: number): Promise<Outcome> {
    const { stage, checkpoint, trace } = handover;
    const isLast = stage === this.course.stages.length - 1;
    const newton = this.newtonFor(stage, stage === 0 ? handover.rates : []);
    const walk = new BigWalk(newton, aim.resolution, wariness, this.course.degree);
    const record = (time: number, point: Float64Array): void =>
      trace && extend(trace, { stage, time, rung: 'mp', point });
    const onStep = trace && (() => record(2 ** -walk.here.depth, roundedPoint(walk.here.coordinates)));
    let outcome: Outcome = { kind: 'failed' };
    const guess = bigCoordinatesOf(checkpoint.point);
    // A path may begin at the end of its first stage.
    if (checkpoint.time === 0) outcome = this.rootOf(guess, newton);
    else if (walk.begin(-Math.log2(checkpoint.time), guess))
      outcome = await bigEndgame(walk, newton, aim, this.pause, onStep);
    this.isExhausted = newton.isExhausted;
    if (isRoot(outcome)) record(0, outcome.point);
    if (isLast) return outcome;
    if (outcome.kind !== 'regular') return { kind: 'failed' };
    const next = { ...handoverAt({ time: 1, point: outcome.point, rates: [] }, trace), stage: stage + 1 };
    return this.follow(wariness > 0 ? next : this.approached(next), aim, wariness);
  }

  private rootOf(guess: readonly BigComplex[], newton: BigNewton): Outcome {
    const found = newton.regularRoot(guess, { accuracy: 0, condition: 0, isRough: true });
    return found ? rootAt(found, found.condition) : { kind: 'failed' };
  }

  private newtonFor(stage: number, rates: ArrayLike<number> = []): BigNewton {
    const { stages, exactRates } = this.course;
    const isNew = !this.newtons[stage];
    this.newtons[stage] ??= new BigNewton(new BigEvaluator(stages[stage]), this.mostBits);
    if (isNew || !exactRates) this.newtons[stage].evaluator.setRates(exactRates ?? rates);
    return this.newtons[stage];
  }
}
