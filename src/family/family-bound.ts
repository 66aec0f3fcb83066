import { isTooLarge } from '../errors.ts';
import type { Bound } from '../homotopy/candidate.ts';
import type { System } from '../problem/system.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { Planner } from '../solve/choose-plan.ts';
import { Domain } from '../solve/domain.ts';
import type { Settings } from '../solve/options.ts';
import { pauser } from '../solve/pause.ts';
import { squareSystem } from '../solve/solve-system.ts';
import { withinLimit } from '../solve/work-limit.ts';

/** The proved bounds on the solutions of a general member. A row that one covers is complete when it has so many. */
export class FamilyBound {
  private bounds?: Promise<readonly Bound[]>;
  private readonly domain: Domain;

  constructor(
    general: System,
    private readonly settings: Settings,
  ) {
    this.domain = new Domain(general, settings);
  }

  async proves(row: Domain, count: number): Promise<boolean> {
    const { domain } = this;
    const keysOf = (sets: readonly (readonly TypedPolynomial[])[]): string =>
      sets.map((set) => set.map(({ polynomial }) => polynomial.keyUpToFactor())).join(';');
    const isAlike = domain.isSquare && row.isSquare && keysOf(row.exclusions) === keysOf(domain.exclusions);
    if (!isAlike) return false;
    this.bounds ??= this.search();
    const equations = row.equations.map(({ polynomial }) => polynomial);
    return (await this.bounds).some((bound) => bound.count === BigInt(count) && bound.covers(equations));
  }

  private async search(): Promise<readonly Bound[]> {
    const { domain, settings } = this;
    const { scales, square } = squareSystem(domain.system, settings.seed);
    return withinLimit(settings.limits, pauser(settings.signal), async (budget) => {
      const unforced = { ...settings, method: 'auto', embedding: 'auto' } as const;
      const planner = new Planner(domain.system, square, scales, unforced, budget);
      await planner.cheapest();
      return planner.bounds();
    }).catch((error) => (isTooLarge(error) ? [] : Promise.reject(error)));
  }
}
