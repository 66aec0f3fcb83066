// Which Khovanskii homotopy, for which spaces: those that the problem declares, or else guessed ones.
import { unlessOverflow } from '../../host/polytope/cayley.ts';
import { distinct } from '../../host/vector.ts';
import { LONG_SHOT_WORK, PETTY_WORK, PROJECTIVE_WORK } from './allowances.ts';
import { type Candidate, costOf } from './candidate.ts';
import { countedSpaces } from './counted-spaces.ts';
import { intrinsicCandidate } from './intrinsic.ts';
import type { HomotopyMethod, Offer, Task } from './method.ts';
import { wantsZeroCoordinates } from './polyhedral.ts';
import { projectiveCandidate } from './projective.ts';
import { type Group, spacesOf, withCoordinates } from './spaces.ts';
import { spacesFor } from './task-spaces.ts';

/** Each guess is less likely than the one before, and gets this share of its work. */
const NEXT_GUESS = 1 / 3;

export const khovanskii: HomotopyMethod = (task) => {
  const { method, embedding } = task.options;
  if (task.system.degeneration || method === 'polyhedral') return {};
  if (method === 'khovanskii' || (embedding !== 'auto' && method !== 'monodromy'))
    return { demanded: (work) => demanded(task, work) };
  let search: DeclaredSearch | undefined;
  return {
    async declared(work) {
      const groups = await spacesFor(task).declared();
      search = groups && new DeclaredSearch(task, groups, false);
      return search?.intrinsic(work);
    },
    completion: async (work, best) => search?.projective(work, best),
    async guess(work, best) {
      const candidate = search ? undefined : await fromGuessed(task, work);
      return candidate && { candidate, isFinal: !best || candidate.pathCount < best.pathCount };
    },
  };
};

async function demanded(task: Task, work: number): Promise<Offer | undefined> {
  const groups = await spacesFor(task).declared();
  if (groups) {
    const search = new DeclaredSearch(task, groups, true);
    const intrinsic = await search.intrinsic(work);
    const offer = (await search.projective(work, intrinsic?.candidate)) ?? intrinsic;
    return offer && { ...offer, isFinal: true };
  }
  const candidate = await fromGuessed(task, work / 2);
  if (!candidate) warn(task, 'No space with a Khovanskii basis was found in the equations');
  return candidate && { candidate, isFinal: true };
}

/** The intrinsic homotopy of the declared spaces, and later the projective one if that could be better. */
class DeclaredSearch {
  private readonly enlarged: readonly Group[];
  /** A homotopy with a path for each root of a general section cannot be beaten. */
  private readonly isFull: boolean;
  private found?: Candidate;

  constructor(
    private readonly task: Task,
    private readonly groups: readonly Group[],
    private readonly isDemanded: boolean,
  ) {
    this.enlarged = withCoordinates(groups);
    this.isFull = isDemanded || fillsSpaces(task, this.enlarged);
  }

  private get intrinsicWins(): boolean {
    const { task, groups, enlarged } = this;
    return (
      task.options.embedding === 'intrinsic' || enlarged.every((group, index) => group === groups[index])
    );
  }

  async intrinsic(work: number): Promise<Offer | undefined> {
    const { task } = this;
    if (task.options.embedding === 'projective' || task.system.variety.length > 0) return undefined;
    const isFinal = this.intrinsicWins && this.isFull;
    this.found = await intrinsicCandidate(this.enlarged, work, task, isFinal ? task.enough : undefined);
    return this.found && { candidate: this.found, isFinal, winsTies: true };
  }

  async projective(work: number, best?: Candidate): Promise<Offer | undefined> {
    const { task, found, isDemanded } = this;
    const { embedding, certify } = task.options;
    if (found && this.intrinsicWins) return undefined;
    // It makes three searches, each with this much work.
    const share = isDemanded || certify ? PROJECTIVE_WORK : work / 2;
    const spaces = embedding === 'intrinsic' ? 'unfit' : await spacesFor(task).search(share);
    const projective =
      typeof spaces === 'object' ? await projectiveCandidate(spaces, share, task) : undefined;
    if (projective) {
      const candidate = found && found.pathCount <= projective.pathCount ? found : projective;
      const isOptimal = candidate.pathCount === candidate.bound?.count;
      const isFinal = this.isFull && isOptimal && (!best || candidate.pathCount <= costOf(best));
      return { candidate, isFinal, winsTies: true, bound: projective.bound };
    }
    // Loops need no basis, and have cut the search for one short.
    if (found?.method !== 'khovanskii' && !spaces && best?.method !== 'monodromy')
      warn(task, 'No finite Khovanskii basis was found within the limits');
    else if (!found && isDemanded)
      warn(task, 'No Khovanskii homotopy of the kind asked for applies to these spaces');
    return found && { candidate: found, isFinal: this.isFull && found === best, winsTies: true };
  }
}

async function fromGuessed(task: Task, work: number): Promise<Candidate | undefined> {
  const route = task.options.embedding === 'projective' ? embedded : intrinsicCandidate;
  let best: Candidate | undefined;
  for (const [place, { groups, isLikely }] of (await spacesFor(task).guessed(work)).entries()) {
    const inTurn = work * NEXT_GUESS ** place;
    const forBasis = isLikely ? inTurn : longShot(inTurn);
    // The mixed cells may take as much again.
    const candidate = await task.budget.attempt(2 * forBasis, async (share) =>
      route(withCoordinates(groups, share), forBasis, { ...task, budget: share }).catch(unlessOverflow),
    );
    if (candidate && (!best || candidate.pathCount < best.pathCount)) best = candidate;
  }
  return best;
}

async function embedded(groups: readonly Group[], work: number, task: Task): Promise<Candidate | undefined> {
  const spaces = await countedSpaces(groups, work, task);
  return typeof spaces === 'object' ? projectiveCandidate(spaces, work, task) : undefined;
}

/** If a guess that only chance speaks for is right at all, its basis is soon proved. */
function longShot(work: number): number {
  return Math.min(PETTY_WORK / 3, Math.max(LONG_SHOT_WORK, work * NEXT_GUESS ** 2));
}

/** An optimal count for spaces cannot exceed the mixed volume of equations that have all their monomials. */
function fillsSpaces(task: Task, groups: readonly Group[]): boolean {
  const spaces = spacesOf(groups);
  const isFull = ({ equations }: Group, index: number): boolean => {
    const { length } = distinct(spaces[index].flatMap((element) => element.support()));
    return equations.every(({ polynomial }) => polynomial.size === length);
  };
  return wantsZeroCoordinates(task) && groups.every(isFull);
}

function warn(task: Task, cause: string): void {
  task.warn({ code: 'no-khovanskii-basis', message: `${cause}, so another method was used.` }, 'khovanskii');
}
