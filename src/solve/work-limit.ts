import { Budget, BudgetExceeded, type Pause } from '../../host/budget.ts';
import { CellOverflow } from '../../host/polytope/cayley.ts';
import { AmbiguousHeights } from '../../host/polytope/race.ts';
import { InputError } from '../errors.ts';
import { type Limits, pastLimit, stepsAllowed } from '../limits.ts';
import { timed } from '../stopwatch.ts';

/** Runs a set-up under the limit on work. */
export async function withinLimit<T>(
  limits: Limits,
  pause: Pause,
  setUp: (budget: Budget) => Promise<T>,
): Promise<T> {
  try {
    return await timed('set-up', () => setUp(new Budget(stepsAllowed(limits), pause)));
  } catch (error) {
    if (error instanceof CellOverflow)
      throw new InputError('the exponents are too large for mixed cells; try --method total-degree');
    throw error instanceof BudgetExceeded
      ? pastLimit('the set-up takes too many millions of steps', 'work', limits)
      : error;
  }
}

/** A search that fails after its plan was chosen. A planner that finds all cells first can recover, or say why not. */
export function isFaultOfCellSearch(error: unknown): boolean {
  return [AmbiguousHeights, BudgetExceeded, CellOverflow].some((kind) => error instanceof kind);
}
