import { Budget, type Pause } from '../../host/budget.ts';
import type { ExactCount } from '../../host/modular/count.ts';
import { total } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import type { LastRung } from '../tracker/mp/last-rung.ts';
import { aimFor, divergenceFor, resolutionFor } from '../tracker/resolution.ts';
import { exactCount } from './exact-count.ts';
import type { Examiner } from './examiner.ts';
import { type Harvest, solutionCount } from './harvest.ts';
import type { Settings } from './options.ts';
import { moved } from './path-counts.ts';
import type { PathCounts } from './result.ts';
import { Sieve, type Sifting } from './sieve.ts';

/** What one set of paths led to. */
export interface Decision extends Harvest, Pick<Sifting, 'nearMisses' | 'meetsBaseLocus'> {
  readonly paths: PathCounts;
  /** Undefined if the paths leave it open. */
  readonly hasCurve?: boolean;
}

/** The exact count may always take this much work, which is a tenth of a second or so. */
const PETTY_WORK = 1e8;
/**
 * And a share of what it could save, for each operation of a Newton step: of a path's endgame, and of its walk on the last
 * rung at the lowest resolution. That walk grows with the square of the resolution.
 */
const [ENDGAME_WORK, LAST_RUNG_WORK] = [25, 2e3];

/**
 * Settles what each path comes to. If all end at regular roots there is nothing to doubt. Otherwise an exact count says
 * how many solutions there are, and paths get more digits until those are found. Where that count is too much work, each
 * path gets as many digits as the length of the input calls for.
 */
export class Decider {
  private readonly sieve: Sieve;
  private counting?: Promise<ExactCount | undefined>;
  private count?: ExactCount;
  private distinct?: number;
  private work = 0;

  /** Where no count tells which paths need the last rung, a system that sends it more than `mostWalks` is refused. */
  constructor(
    private readonly examiner: Examiner,
    private readonly settings: Pick<Settings, 'seed'>,
    private readonly pause: Pause,
    private mostWalks = Number.POSITIVE_INFINITY,
  ) {
    this.sieve = new Sieve(examiner, pause);
  }

  get resolution(): number {
    return this.examiner.resolution;
  }

  /** `counts` gives the accounts of the paths as they stand. `isExhaustive` is as for a `Candidate`. */
  async decide(rung: LastRung, counts: () => PathCounts, isExhaustive = false): Promise<Decision> {
    const { examiner } = this;
    examiner.doublings = 0;
    const sift = async (): Promise<Sifting> => {
      const found = await this.sieve.sift(rung, this.rootCount, isExhaustive);
      // A root that no path should lead to may have been reached by a jump.
      const strays = isExhaustive ? [] : found.excluded.filter((path) => rung.ends.rungOf(path) !== 'mp');
      return { ...found, undecided: [...found.undecided, ...strays] };
    };
    let sifting = await sift();
    // Each connected set of solutions draws a path, if only to where it meets infinity.
    if (
      rung.ends.length > 0 &&
      rung.ends.irregularPaths().length + sifting.undecided.length + counts().failed === 0
    )
      return { ...sifting, paths: counts(), hasCurve: false };

    this.counting ??= this.counted(rung, sifting);
    this.count = await this.counting;
    sifting = await (this.rootCount === undefined
      ? this.pathByPath(rung, sifting, sift)
      : this.upToCount(rung, counts, sift));
    const isAllFound = (await this.missing(sifting)) === 0;
    const paths = moved(counts(), isAllFound ? 0 : sifting.undecided.length, ['finite'], 'failed');
    const hasCurve = this.count ? this.count.dimension > 0 : sifting.onCurves.length > 0 || undefined;
    const mayMeetBaseLocus = sifting.undecided.length > 0 && examiner.domain.spaces.length > 0;
    return this.checked({
      ...sifting,
      paths,
      hasCurve,
      meetsBaseLocus: sifting.meetsBaseLocus || mayMeetBaseLocus,
    });
  }

  /** If the regular ends alone are as many solutions as a proved bound allows. No other path can then lead to one. */
  async atBound(rung: LastRung, bound: bigint): Promise<((counts: PathCounts) => Decision) | undefined> {
    const sifting = await this.sieve.sift(rung);
    if (BigInt(solutionCount(sifting)) !== bound) return undefined;
    return (paths) => ({
      ...sifting,
      paths: moved(paths, paths.failed, ['failed'], 'diverged'),
      meetsBaseLocus: this.examiner.domain.spaces.length > 0,
    });
  }

  /** With the failures that the exact count shows: none if all is found, and otherwise some. */
  async checked(decision: Decision): Promise<Decision> {
    const { paths } = decision;
    const missing = await this.missing(decision);
    if (missing === undefined) return decision;
    if (missing !== 0) {
      const marked = moved(paths, Math.abs(missing) - paths.failed, ['diverged', 'finite'], 'failed');
      return { ...decision, paths: marked.failed > 0 ? marked : { ...marked, tracked: 1, failed: 1 } };
    }
    const mayMeetBaseLocus = paths.failed > 0 && this.examiner.domain.spaces.length > 0;
    return {
      ...decision,
      paths: moved(paths, paths.failed, ['failed'], 'diverged'),
      meetsBaseLocus: decision.meetsBaseLocus || mayMeetBaseLocus,
    };
  }

  /** Until as many solutions are found as were counted, or the digits run out. */
  private async upToCount(
    rung: LastRung,
    counts: () => PathCounts,
    sift: () => Promise<Sifting>,
  ): Promise<Sifting> {
    const { examiner } = this;
    for (;;) {
      const sifting = await sift();
      const missing = await this.missing(sifting);
      if (!missing) return sifting;
      const open = this.openPaths(rung, sifting);
      const resolution = aimFor(examiner.resolution, rung.mostBits);
      // If the answer was at odds with itself once, a path may have jumped.
      const isWary = examiner.doublings > 0;
      // A missing root is likelier to be the end of a path that was not seen to diverge. Nor need such a path diverge
      // beyond all doubt, since the count will tell.
      const likely = open.filter((path) => rung.ends.at(path).outcome.kind !== 'diverged');
      const divergence = isWary ? resolution : divergenceFor(resolutionFor(0));
      if (likely.length > 0) await rung.decideAll(likely, resolution, { divergence, isWary });
      else if (open.length > 0) await rung.decideAll(open, resolution, { enough: missing, isWary });
      else if (Math.abs(missing) <= counts().failed || 2 * examiner.resolution > rung.mostBits)
        return sifting;
      else examiner.doublings++;
    }
  }

  /** Until each end is made out to the resolution. Those that are at odds then get one more try. */
  private async pathByPath(rung: LastRung, first: Sifting, sift: () => Promise<Sifting>): Promise<Sifting> {
    const resolution = aimFor(this.examiner.resolution, rung.mostBits);
    const divergence = divergenceFor(this.examiner.resolution, rung.mostBits);
    let sifting = first;
    for (let open = this.openPaths(rung, sifting); open.length > 0; open = this.openPaths(rung, sifting)) {
      this.mostWalks -= open.length;
      if (this.mostWalks < 0) throw new InputError('too many paths need the last rung');
      await rung.decideAll(open, resolution, { divergence });
      sifting = await sift();
    }
    if (sifting.undecided.length === 0) return sifting;
    await rung.decideAll(sifting.undecided, aimFor(resolution, rung.mostBits), { isWary: true });
    return sift();
  }

  private get rootCount(): number | undefined {
    return this.count && this.count.dimension <= 0 ? this.count.degree : undefined;
  }

  /** How many fewer solutions have been found than there are, if that is known. */
  private async missing(harvest: Harvest): Promise<number | undefined> {
    const { count, rootCount } = this;
    if (!count || rootCount === undefined) return undefined;
    const found = solutionCount(harvest);
    const missing = rootCount - found - total(harvest.located.map(({ multiplicity }) => multiplicity - 1));
    if (missing !== 0 || found === rootCount) return missing;
    this.distinct ??= (await this.within((budget) => count.distinct(budget))) ?? 0;
    return Math.max(0, this.distinct - found);
  }

  /** The paths whose ends the last rung has yet to make out, at the present resolution. */
  private openPaths({ ends, mostBits }: LastRung, { undecided }: Sifting): number[] {
    const needed = this.examiner.resolution;
    const unsure = new Set(undecided);
    return ends.ownPaths().filter((path) => {
      const { outcome, rung, resolution = 0 } = ends.at(path);
      const isDoubted = unsure.has(path) || (this.rootCount !== undefined && outcome.kind !== 'regular');
      if (rung === 'mp')
        return isDoubted && outcome.kind !== 'failed' && resolution < aimFor(needed, mostBits);
      return isDoubted || outcome.kind === 'failed' || (outcome.kind !== 'regular' && resolution < needed);
    });
  }

  private async counted(rung: LastRung, sifting: Sifting): Promise<ExactCount | undefined> {
    const { domain, resolution } = this.examiner;
    // A given degeneration solves only on the variety's largest components.
    const { degeneration, isPartial, hasCurve } = domain.system;
    if (degeneration || isPartial || hasCurve || !domain.isExact) return undefined;
    const { ops, unknownCount } = rung.plan.target.program;
    const irregular = rung.ends.irregularPaths().length;
    const walks = this.openPaths(rung, sifting).length * (resolution / resolutionFor(0)) ** 2;
    const perOperation = ENDGAME_WORK * irregular + LAST_RUNG_WORK * walks;
    // Where paths are seen to end on a curve, it can only confirm that.
    const saving = sifting.onCurves.length > 0 ? 0 : perOperation * (ops.length + unknownCount ** 3 / 3);
    this.work = PETTY_WORK + saving;
    return this.within((budget) => exactCount(domain, this.settings.seed, budget));
  }

  private within<T>(compute: (budget: Budget) => Promise<T>): Promise<T | undefined> {
    return new Budget(Number.POSITIVE_INFINITY, this.pause).attempt(this.work, compute);
  }
}
