import type { Budget } from '../../host/budget.ts';
import { isTooLarge } from '../errors.ts';
import { type Candidate, Outgrown } from '../homotopy/candidate.ts';
import type { Task } from '../homotopy/method.ts';
import type { Planner } from './choose-plan.ts';
import type { Settings } from './options.ts';
import { pauser } from './pause.ts';
import { isFaultOfCellSearch, withinLimit } from './work-limit.ts';

type Wishes = Pick<Task, 'enough' | 'isDirect'>;

/** Further mixed cells are found while the paths of these are tracked. */
const PATHS_TO_BEGIN_WITH = 8_192;

/** Chooses a candidate and follows it. If the choice proves wrong on the way, or the problem too large, it chooses anew. */
export async function planned<T>(
  plannerFor: (budget: Budget, wishes: Wishes) => Planner,
  follow: (planner: Planner, candidate: Candidate) => Promise<T>,
  { limits, signal, record }: Settings,
  mayResort: boolean,
): Promise<T> {
  const attempt = async (wishes: Wishes): Promise<T> => {
    const [planner, candidate] = await withinLimit(limits, pauser(signal), async (budget) => {
      const chooser = plannerFor(budget, wishes);
      return [chooser, await chooser.choose()] as const;
    });
    return follow(planner, candidate).catch((error) => {
      if (error instanceof Outgrown) return attempt({ ...wishes, isDirect: true });
      if (wishes.enough && isFaultOfCellSearch(error)) return attempt({ ...wishes, enough: undefined });
      throw error;
    });
  };
  const resort = async (refusal: unknown): Promise<T> => {
    const [planner, candidate] = await withinLimit(limits, pauser(signal), async (budget) => {
      const chooser = plannerFor(budget, {});
      return [chooser, await chooser.lastResort()] as const;
    });
    if (!candidate || candidate.pathCount > limits.paths) throw refusal;
    return follow(planner, candidate);
  };
  // A recording samples all paths evenly, so it must know their number.
  return attempt({ enough: record > 0 ? undefined : PATHS_TO_BEGIN_WITH }).catch((refusal) => {
    if (!(mayResort && isTooLarge(refusal))) throw refusal;
    // The first refusal says more of the problem than one of a guess.
    return resort(refusal).catch((error) => Promise.reject(isTooLarge(error) ? refusal : error));
  });
}
