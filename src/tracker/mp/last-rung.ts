import type { Pause } from '../../../host/budget.ts';
import type { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { BigEvaluator } from '../../program/big.ts';
import { suspects } from '../collisions.ts';
import { type Handover, handoverAt } from '../cpu/cpu-tracker.ts';
import { trackerFor } from '../cpu/finishing.ts';
import { bigPointOf, isRoot, lostBitsOf, type Outcome, type PathEnd, type Root, rootAt } from '../ends.ts';
import type { Plan } from '../plan.ts';
import { bigCoordinatesOf, type Position, roundedPoint } from '../points.ts';
import { ENDGAME_TIME } from '../step-control.ts';
import { extend, type Step } from '../trace.ts';
import { type Aim, bigEndgame } from './endgame.ts';
import { BigNewton } from './newton.ts';
import { BigWalk } from './walk.ts';

/** Paths that collide are followed again from their starts, with steps that are safer by so many bits. */
const WARINESS = 6;

/** The top of the ladder: follows paths of one system at any precision up to `mostBits`, and amends their ends. */
export class LastRung {
  private readonly newtons: BigNewton[] = [];

  constructor(
    readonly plan: Plan,
    readonly ends: PathEnd[],
    readonly mostBits: number,
    private readonly pause: Pause,
    private readonly traces?: ReadonlyMap<number, Step[]>,
  ) {}

  /** A regular end to so many bits, or to as many as the limit allows. Undefined if it proves to be none. */
  sharpened(root: Root, accuracy: number): Root | undefined {
    const { coordinates } = bigPointOf(root);
    const demand = { accuracy, condition: lostBitsOf(root), isRough: !root.big };
    const found = this.newtonFor(this.plan.stages.length - 1).regularRoot(coordinates, demand);
    return found && rootAt(found, found.condition, root.condition);
  }

  /** Makes out the end of a path to so many bits. */
  async endOf(path: number, resolution: number, divergence = resolution): Promise<Outcome> {
    const { entrance, foothold } = this.ends[path];
    const [start, aim] = [this.startOf(path), { resolution, divergence }];
    const from = (checkpoint: Position): Handover => ({
      ...start,
      stage: this.plan.stages.length - 1,
      checkpoint,
    });
    // A lower rung may have left the path, or a long step may have.
    const mayBeAstray = ({ kind }: Outcome): boolean =>
      kind === 'failed' && !this.newtons.some((newton) => newton.isExhausted);
    const resumed = foothold && (await this.follow(from(foothold), aim, 0));
    if (resumed && !mayBeAstray(resumed)) return resumed;
    const early = entrance ? from({ time: ENDGAME_TIME, point: entrance }) : this.approached(start);
    const outcome = await this.follow(early, aim, 0);
    return mayBeAstray(outcome) ? this.follow(start, aim, WARINESS) : outcome;
  }

  /** Amends the ends of these paths. It stops early when `enough` of the paths have come to regular ends. */
  async decideAll(
    paths: readonly number[],
    resolution: number,
    { enough = paths.length, divergence = resolution, isWary = false } = {},
  ): Promise<void> {
    let left = enough;
    for (const path of paths) {
      const outcome = await (isWary
        ? this.follow(this.startOf(path), { resolution, divergence }, WARINESS)
        : this.endOf(path, resolution, divergence));
      const shown = outcome.kind === 'diverged' ? divergence : resolution;
      this.ends[path] = { outcome, rung: 'mp', entrance: this.ends[path].entrance, resolution: shown };
      if (outcome.kind === 'regular' && --left === 0) break;
    }
    await this.mend(resolution);
  }

  /** Follows again the paths that cannot all be right. Those that still collide have failed. */
  private async mend(resolution: number): Promise<void> {
    const { ends } = this;
    const { isSound = () => true } = this.plan;
    const doubted = (): ReturnType<typeof suspects> => suspects(ends, isSound);
    for (const path of new Set(doubted().collisions.flat())) {
      const outcome = await this.follow(this.startOf(path), { resolution, divergence: resolution }, WARINESS);
      ends[path] = { outcome, rung: 'mp', resolution };
    }
    const { lost, collisions } = doubted();
    for (const path of [...lost, ...collisions.flatMap(([, ...others]) => others)])
      ends[path] = { ...ends[path], outcome: { kind: 'failed' }, entrance: undefined };
  }

  private startOf(path: number): Handover {
    return handoverAt(this.plan.start(path), this.traces?.get(path));
  }

  /** As far as the lower rungs take it. */
  private approached(handover: Handover): Handover {
    return trackerFor(this.plan).approach(handover, 1);
  }

  private async follow(handover: Handover, aim: Aim, wariness: number): Promise<Outcome> {
    const { stage, checkpoint, trace } = handover;
    const isLast = stage === this.plan.stages.length - 1;
    const newton = this.newtonFor(stage, stage === 0 ? handover.rates : []);
    const walk = new BigWalk(newton, aim.resolution, wariness);
    const record = (time: number, point: Float64Array): void =>
      trace && extend(trace, { stage, time, rung: 'mp', point });
    const onStep = trace && (() => record(2 ** -walk.here.depth, roundedPoint(walk.here.coordinates)));
    let outcome: Outcome = { kind: 'failed' };
    const guess = bigCoordinatesOf(checkpoint.point);
    // A path may begin at the end of its first stage.
    if (checkpoint.time === 0) outcome = this.rootOf(guess, newton);
    else if (walk.begin(-Math.log2(checkpoint.time), guess))
      outcome = await bigEndgame(walk, newton, aim, this.pause, onStep);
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
    const { stages, exactRates } = this.plan;
    const isNew = !this.newtons[stage];
    this.newtons[stage] ??= new BigNewton(new BigEvaluator(stages[stage]), this.mostBits);
    if (isNew || !exactRates) this.newtons[stage].evaluator.setRates(exactRates ?? rates);
    return this.newtons[stage];
  }
}
