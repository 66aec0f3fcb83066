import type { Budget } from '../../host/budget.ts';
import type { Vector } from '../../host/vector.ts';
import { ALLOWANCES, type Allowance, workToTrack } from '../homotopy/allowances.ts';
import { type Bound, type Candidate, costOf, type Method } from '../homotopy/candidate.ts';
import type { Offer, Task } from '../homotopy/method.ts';
import { HOMOTOPY_METHODS } from '../homotopy/methods.ts';
import { pastLimit, stepsAllowed } from '../limits.ts';
import type { Equation, System } from '../problem/system.ts';
import { counted } from '../wording.ts';
import type { Settings } from './options.ts';
import type { Warning } from './result.ts';

const USUAL_ALLOWANCES = (Object.keys(ALLOWANCES) as Allowance[]).filter((name) => name !== 'lastResort');

/** Lets the methods search, each for as long as its allowance lasts, and takes the candidate that costs least. */
export class Planner {
  readonly task: Task;
  /** All that were offered, in turn. */
  readonly candidates: Candidate[] = [];
  private readonly notes: { warning: Warning; unless?: Method }[] = [];
  private readonly others: Bound[] = [];

  constructor(
    system: System,
    square: readonly Equation[],
    scales: Vector,
    options: Settings,
    budget: Budget,
    wishes: Pick<Task, 'enough' | 'isDirect' | 'curve'> = {},
  ) {
    this.task = {
      system,
      square,
      scales,
      options,
      budget,
      ...wishes,
      warn: (warning, unless) => this.notes.push({ warning, unless }),
    };
  }

  async choose(): Promise<Candidate> {
    const candidate = await this.cheapest();
    const { limits } = this.task.options;
    if (candidate.pathCount <= limits.paths) return candidate;
    const about = candidate.cost === undefined ? '' : 'about ';
    throw pastLimit(`solving this takes ${about}${counted(candidate.pathCount, 'path')}`, 'paths', limits);
  }

  /** For when `choose` has refused the problem as too large. */
  lastResort(): Promise<Candidate | undefined> {
    return this.bestUnder(['lastResort'], this.task);
  }

  warningsFor({ method }: Candidate): Warning[] {
    return this.notes.filter(({ unless }) => unless !== method).map(({ warning }) => warning);
  }

  /** Those that the searches have come by. A plan that finds its starts on the way has one only at its end. */
  bounds(): Bound[] {
    return [...this.candidates.flatMap(({ bound }) => bound ?? []), ...this.others];
  }

  /** A proved bound on the number of isolated solutions that is as low as this. */
  async boundAt(count: number): Promise<Bound | undefined> {
    const find = (): Bound | undefined => this.bounds().find((bound) => bound.count === BigInt(count));
    const { system, options } = this.task;
    if (find() || options.method === 'auto' || system.degeneration) return find();
    // A method was forced, so the others have not given their counts yet.
    const unforced = { ...options, method: 'auto', embedding: 'auto' } as const;
    await this.cheapest({ ...this.task, options: unforced, enough: undefined, warn: () => {} });
    return find();
  }

  async cheapest(task = this.task): Promise<Candidate> {
    const best = await this.bestUnder(USUAL_ALLOWANCES, task);
    if (!best) throw new Error('no method applies');
    return best;
  }

  private async bestUnder(allowances: readonly Allowance[], task: Task): Promise<Candidate | undefined> {
    const searches = HOMOTOPY_METHODS.map((method) => method(task));
    const limit = stepsAllowed(task.options.limits);
    let best: Candidate | undefined;
    for (const allowance of allowances) {
      for (const { [allowance]: search } of searches) {
        // Under a low limit on work, an early search must leave some for the later ones.
        const saving = Math.min(limit, best ? workToTrack(costOf(best), task.square) : limit);
        const offer: Offer | undefined = await search?.(ALLOWANCES[allowance](saving), best);
        if (!offer) continue;
        this.candidates.push(offer.candidate);
        if (offer.bound) this.others.push(offer.bound);
        if (offer.isFinal) return offer.candidate;
        if (!best || beats(offer, best)) best = offer.candidate;
      }
    }
    return best;
  }
}

function beats({ candidate, winsTies }: Offer, best: Candidate): boolean {
  return costOf(candidate) < costOf(best) || (winsTies === true && costOf(candidate) === costOf(best));
}
