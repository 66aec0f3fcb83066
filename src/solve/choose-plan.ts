import type { Budget } from '../../host/budget.ts';
import type { Vector } from '../../host/vector.ts';
import { ALLOWANCES, type Allowance, workToTrack } from '../homotopy/allowances.ts';
import type { Candidate } from '../homotopy/candidate.ts';
import type { Offer, Task } from '../homotopy/method.ts';
import { HOMOTOPY_METHODS } from '../homotopy/methods.ts';
import { pastLimit, stepsAllowed } from '../limits.ts';
import type { Equation, System } from '../problem/system.ts';
import { counted } from '../wording.ts';
import type { Settings } from './options.ts';
import type { Warning } from './result.ts';

/** Lets the methods search, each for as long as its allowance lasts, and takes the candidate with the fewest paths. */
export class Planner {
  readonly warnings: Warning[] = [];
  readonly task: Task;
  /** Proved bounds, besides that of the plan chosen. */
  private readonly rootCounts: bigint[] = [];

  constructor(
    system: System,
    square: readonly Equation[],
    scales: Vector,
    options: Settings,
    budget: Budget,
    enough?: number,
  ) {
    this.task = {
      system,
      square,
      scales,
      options,
      budget,
      enough,
      warn: (warning) => this.warnings.push(warning),
    };
  }

  async choose(): Promise<Candidate> {
    const candidate = await this.cheapest(this.task);
    const { limits } = this.task.options;
    if (candidate.pathCount <= limits.paths) return candidate;
    throw pastLimit(`solving this takes ${counted(candidate.pathCount, 'path')}`, 'paths', limits);
  }

  /** Whether a proved bound on the number of isolated solutions is as low as this. */
  async provesRootCount(chosen: Candidate, count: number): Promise<boolean> {
    const isBoundOf = ({ rootCount }: Candidate): boolean =>
      [rootCount, ...this.rootCounts].includes(BigInt(count));
    const { system, options } = this.task;
    if (isBoundOf(chosen)) return true;
    if (options.method === 'auto' || system.degeneration) return false;
    // A method was forced, so the others have not given their counts yet.
    const unforced = { ...options, method: 'auto', embedding: 'auto' } as const;
    return isBoundOf(
      await this.cheapest({ ...this.task, options: unforced, enough: undefined, warn: () => {} }),
    );
  }

  private async cheapest(task: Task): Promise<Candidate> {
    const searches = HOMOTOPY_METHODS.map((method) => method(task));
    const limit = stepsAllowed(task.options.limits);
    let best: Candidate | undefined;
    for (const allowance of Object.keys(ALLOWANCES) as Allowance[]) {
      for (const { [allowance]: search } of searches) {
        // Under a low limit on work, an early search must leave some for the later ones.
        const saving = Math.min(limit, best ? workToTrack(best.pathCount, task.square) : limit);
        const offer: Offer | undefined = await search?.(ALLOWANCES[allowance](saving), best);
        if (!offer) continue;
        this.rootCounts.push(...(offer.rootCounts ?? []));
        if (offer.isFinal) return offer.candidate;
        if (!best || beats(offer, best)) best = offer.candidate;
      }
    }
    if (!best) throw new Error('no method applies');
    return best;
  }
}

function beats({ candidate, winsTies }: Offer, best: Candidate): boolean {
  return (
    candidate.pathCount < best.pathCount || (winsTies === true && candidate.pathCount === best.pathCount)
  );
}
