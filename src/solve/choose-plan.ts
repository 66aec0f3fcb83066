import { Budget } from '../../host/budget.ts';
import { meetsBezoutBound } from '../../host/polytope/bezout.ts';
import { CellOverflow } from '../../host/polytope/cayley.ts';
import { estimateMixedVolume } from '../../host/polytope/regeneration.ts';
import { Random } from '../../host/random.ts';
import { distinct, total, type Vector, zeros } from '../../host/vector.ts';
import type { Candidate } from '../homotopy/candidate.ts';
import { twoStepCandidate } from '../homotopy/given-degeneration.ts';
import {
  dimensionOf,
  intrinsicCandidate,
  type KhovanskiiSetting,
  projectiveCandidate,
  spacesOf,
  withCoordinates,
  withoutBaseLocus,
} from '../homotopy/khovanskii.ts';
import { monomialSections, subdivide, supportsOf } from '../homotopy/polyhedral.ts';
import { sectionCandidate } from '../homotopy/section.ts';
import { declaredGroups, type Group, guessedGroups } from '../homotopy/spaces.ts';
import { squared } from '../homotopy/square.ts';
import { bezoutNumber, totalDegreeCandidate } from '../homotopy/total-degree.ts';
import { pastLimit } from '../limits.ts';
import type { Equation, System } from '../problem/system.ts';
import { counted } from '../wording.ts';
import type { Settings } from './options.ts';
import type { Warning } from './result.ts';

/** Work that is too little to be noticed: a few hundredths of a second. */
const PETTY_WORK = 3e6;
/** The most that one search for a basis may take, since it may well find none. */
export const PATIENT_WORK = 1e9;

export class Planner {
  readonly warnings: Warning[] = [];
  /** Of plans that were found and not chosen. */
  private readonly rootCounts: bigint[] = [];
  private readonly setting: KhovanskiiSetting;

  /**
   * `square` has as many equations as unknowns, and every isolated solution of the system. A plan that wins whatever its
   * count is chosen as soon as it has `enough` paths, and finds the others later.
   */
  constructor(
    private readonly system: System,
    private readonly square: readonly Equation[],
    private readonly scales: Vector,
    private readonly settings: Settings,
    private readonly budget: Budget,
    private readonly enough?: number,
  ) {
    this.setting = {
      system,
      scales,
      budget,
      squaring: settings.squaring,
      highestDegree: settings.limits.basis,
    };
  }

  async choose(): Promise<Candidate> {
    const candidate = await this.cheapest();
    const { limits } = this.settings;
    if (candidate.pathCount <= limits.paths) return candidate;
    throw pastLimit(`solving this takes ${counted(candidate.pathCount, 'path')}`, 'paths', limits);
  }

  /** Whether a proved bound on the number of isolated solutions is as low as this. */
  async provesRootCount(chosen: Candidate, count: number): Promise<boolean> {
    if ([chosen.rootCount, ...this.rootCounts].includes(BigInt(count))) return true;
    if (this.settings.method === 'auto' || this.system.degeneration) return false;
    // A method was forced, so the others have not given their counts yet.
    const other = new Planner(
      this.system,
      this.square,
      this.scales,
      { ...this.settings, method: 'auto', embedding: 'auto' },
      this.budget,
    );
    return other.provesRootCount(await other.cheapest(), count);
  }

  async mixedVolume(work: number): Promise<number | null> {
    if (this.wantsZeroCoordinates() && (await this.meetsBezoutBound()))
      return Number(bezoutNumber(this.square));
    const candidate = await this.budget.attempt(work, (share) =>
      this.polyhedral(share).catch(unlessOverflow),
    );
    return candidate ? Number(candidate.pathCount) : null;
  }

  private async cheapest(): Promise<Candidate> {
    const { system, square, scales, budget } = this;
    const { method, embedding, squaring } = this.settings;
    let best = totalDegreeCandidate(square, scales);
    if (method === 'total-degree') return best;
    if (method === 'polyhedral') {
      await this.refuseHopeless(best);
      return this.polyhedral(budget, this.enough);
    }
    if (system.degeneration) return twoStepCandidate(system, system.degeneration, scales, squaring, budget);

    const isDemanded = method === 'khovanskii' || embedding !== 'auto';
    const groups = system.projective ? [] : declaredGroups(await this.sections());
    const isDeclared = groups.some((group) => group.declared);
    if (isDeclared) {
      const khovanskii = await this.fromDeclared(
        groups,
        isDemanded ? PATIENT_WORK : this.workToTrack(best),
        isDemanded,
      );
      const isOptimal = khovanskii && khovanskii.pathCount === khovanskii.rootCount;
      if (khovanskii && (isDemanded || (isOptimal && this.fillsSpaces(groups)))) return khovanskii;
      if (khovanskii && khovanskii.pathCount <= best.pathCount) best = khovanskii;
    }
    // A quick look at the mixed volume says how much a search for spaces could save.
    const isDense = await this.meetsBezoutBound();
    let knowsMixedVolume = isDense === true && this.wantsZeroCoordinates();
    const tryPolyhedral = async (work: number, enough?: number): Promise<void> => {
      const polyhedral = knowsMixedVolume
        ? undefined
        : await budget.attempt(work, (share) => this.polyhedral(share, enough).catch(unlessOverflow));
      knowsMixedVolume ||= polyhedral !== undefined;
      if (polyhedral && polyhedral.pathCount < best.pathCount) best = polyhedral;
    };
    await tryPolyhedral(2 * PETTY_WORK);
    if (!isDeclared) {
      const khovanskii = await this.fromGuessed(isDemanded ? 2 * PATIENT_WORK : this.workToTrack(best));
      if (khovanskii && (isDemanded || khovanskii.pathCount < best.pathCount)) return khovanskii;
      if (isDemanded) this.warn('No space with a Khovanskii basis was found in the equations');
    }
    if (!knowsMixedVolume) await this.refuseHopeless(best);
    if (best.method !== 'total-degree') await tryPolyhedral(PETTY_WORK + this.workToTrack(best) / 8);
    else
      await tryPolyhedral(PETTY_WORK + this.workToTrack(best), isDense === false ? this.enough : undefined);
    return best;
  }

  /** Finding all the cells of a system that is far too large would take hours, so a sample of them decides. */
  private async refuseHopeless(best: Candidate): Promise<void> {
    const { limits } = this.settings;
    if (best.pathCount <= limits.paths) return;
    const supports = supportsOf(monomialSections(this.square, this.wantsZeroCoordinates()));
    const allowance = new Budget(1e6 * limits.work, this.budget.pause);
    const estimate = await estimateMixedVolume(supports, new Random(0, 'sample'), allowance).catch(
      unlessOverflow,
    );
    if (estimate === undefined || estimate < 3 * limits.paths) return;
    throw pastLimit(`solving this takes about ${estimate.toPrecision(1)} paths`, 'paths', limits);
  }

  /** A search is worth as much work as it could save. */
  private workToTrack({ pathCount }: Candidate): number {
    const n = this.square.length;
    return (
      Number(pathCount) *
      30 *
      (n ** 3 / 3 + 4 * total(this.square.map(({ polynomial }) => polynomial.size)) + 200)
    );
  }

  /** As many equations as the variety has dimensions, or none if there are too few. */
  async sections(): Promise<readonly Equation[]> {
    const { system, scales } = this;
    if (system.variety.length === 0) return this.square;
    const dimension = (await this.budget.attempt(PATIENT_WORK, (share) => dimensionOf(system, share))) ?? 0;
    return dimension < 1 || system.equations.length < dimension
      ? []
      : squared(system.equations, dimension, scales, new Random(this.settings.seed, 'sections'));
  }

  private async fromDeclared(
    groups: readonly Group[],
    saving: number,
    isDemanded: boolean,
  ): Promise<Candidate | undefined> {
    const { embedding, baseLocus, certify } = this.settings;
    const work = Math.min(PATIENT_WORK, 10 * PETTY_WORK + saving);
    const enlarged = withCoordinates(groups);
    const mayBeIntrinsic = embedding !== 'projective' && this.system.variety.length === 0;
    const isFinal = embedding === 'intrinsic' || enlarged.every((group, index) => group === groups[index]);
    const enough = isFinal && (isDemanded || this.fillsSpaces(groups)) ? this.enough : undefined;
    const intrinsic = mayBeIntrinsic
      ? await intrinsicCandidate(enlarged, work, this.setting, enough)
      : undefined;
    if (intrinsic && isFinal) return intrinsic;
    const share =
      isDemanded || certify ? PATIENT_WORK / 10 : Math.min(PATIENT_WORK, 4 * PETTY_WORK + saving / 2);
    const projective =
      embedding === 'intrinsic'
        ? 'unfit'
        : await projectiveCandidate(withoutBaseLocus(groups, baseLocus), share, this.setting);
    if (typeof projective === 'object') this.rootCounts.push(projective.rootCount);
    if (typeof projective === 'object')
      return intrinsic && intrinsic.pathCount <= projective.pathCount ? intrinsic : projective;
    if (intrinsic?.method !== 'khovanskii' && !projective)
      this.warn('No finite Khovanskii basis was found within the limits');
    else if (!intrinsic && isDemanded)
      this.warn('No Khovanskii homotopy of the kind asked for applies to these spaces');
    return intrinsic;
  }

  private async fromGuessed(saving: number): Promise<Candidate | undefined> {
    const { system, square, budget } = this;
    if (system.projective || system.variety.length > 0) return undefined;
    const varied = system.equations.length === square.length ? system.varied : undefined;
    const work = Math.min(PATIENT_WORK / 2, PETTY_WORK / 2 + saving / 4);
    const guesses: { groups: readonly Group[]; isLikely: boolean }[] = [];
    await budget.attempt(work / 2, (share) => {
      for (const guess of guessedGroups(square, varied, share)) guesses.push(guess);
    });
    let best: Candidate | undefined;
    for (const [place, { groups, isLikely }] of guesses.entries()) {
      const allowance = isLikely ? work / (best ? 6 : 1 + 2 * place) : Math.min(work / 6, PETTY_WORK / 3);
      const candidate = await budget.attempt(2 * allowance, async (share) => {
        const setting = { ...this.setting, budget: share };
        const route = this.settings.embedding === 'projective' ? projectiveCandidate : intrinsicCandidate;
        return route(withCoordinates(groups, share), allowance, setting).catch(unlessOverflow);
      });
      if (
        typeof candidate === 'object' &&
        candidate.pathCount < (best?.pathCount ?? Number.POSITIVE_INFINITY)
      )
        best = candidate;
    }
    return best;
  }

  /** An optimal count for spaces cannot exceed the mixed volume of equations that have all their monomials. */
  private fillsSpaces(groups: readonly Group[]): boolean {
    const spaces = spacesOf(withCoordinates(groups));
    const isFull = ({ equations }: Group, index: number): boolean => {
      const { length } = distinct(spaces[index].flatMap((element) => element.support()));
      return equations.every(({ polynomial }) => polynomial.size === length);
    };
    return this.wantsZeroCoordinates() && groups.every(isFull);
  }

  /** Whether the mixed volume, with zero coordinates, is the Bézout number. Undefined if that is not soon told. */
  private meetsBezoutBound(): Promise<boolean | undefined> {
    const supports = this.square.map(({ polynomial }) => polynomial.support());
    return this.budget.attempt(PETTY_WORK, (share) => meetsBezoutBound(supports, share));
  }

  private wantsZeroCoordinates(): boolean {
    const poles = this.system.poles.filter(({ polynomial }) => polynomial.size === 1);
    return !this.settings.torus && poles.length < this.square.length;
  }

  private async polyhedral(budget: Budget, enough?: number): Promise<Candidate> {
    const { square, scales } = this;
    const monomial = monomialSections(square, this.wantsZeroCoordinates());
    const sections = await subdivide(
      monomial,
      zeros(square.length),
      new Random(this.settings.seed, 'heights'),
      budget,
      enough,
    );
    return sectionCandidate('polyhedral', sections, square, scales);
  }

  private warn(cause: string): void {
    this.warnings.push({ code: 'no-khovanskii-basis', message: `${cause}, so another method was used.` });
  }
}

function unlessOverflow(error: unknown): undefined {
  if (error instanceof CellOverflow) return undefined;
  throw error;
}
