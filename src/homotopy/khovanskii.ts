// Which Khovanskii homotopy, for which spaces: those that the problem declares, or else guessed ones.
import { unlessOverflow } from '../../host/polytope/cayley.ts';
import { distinct } from '../../host/vector.ts';
import { LONG_SHOT_WORK, PATIENT_WORK, PETTY_WORK } from './allowances.ts';
import type { Candidate } from './candidate.ts';
import { type Guess, guessedGroups } from './guessed-spaces.ts';
import { intrinsicCandidate } from './intrinsic.ts';
import type { HomotopyMethod, Offer, Task } from './method.ts';
import { wantsZeroCoordinates } from './polyhedral.ts';
import { projectiveCandidate } from './projective.ts';
import {
  declaredGroups,
  type Group,
  sectionEquations,
  spacesOf,
  withCoordinates,
  withoutBaseLocus,
} from './spaces.ts';

/** For a projective homotopy that is wanted whatever it saves. Its steps are Gröbner bases, ten times as slow as most. */
const PROJECTIVE_WORK = PATIENT_WORK / 10;
/** Each guess is less likely than the one before, and gets this share of its work. */
const NEXT_GUESS = 1 / 3;

export const khovanskii: HomotopyMethod = (task) => {
  const { method, embedding } = task.options;
  if (task.system.degeneration || method === 'polyhedral') return {};
  if (method === 'khovanskii' || embedding !== 'auto') return { demanded: (work) => demanded(task, work) };
  let groups: readonly Group[] | undefined;
  return {
    async declared(work) {
      groups = await declaredBy(task);
      return groups && fromDeclared(task, groups, work, false);
    },
    async guess(work, best) {
      const candidate = groups ? undefined : await fromGuessed(task, work);
      return candidate && { candidate, isFinal: !best || candidate.pathCount < best.pathCount };
    },
  };
};

async function demanded(task: Task, work: number): Promise<Offer | undefined> {
  const groups = await declaredBy(task);
  if (groups) return fromDeclared(task, groups, work, true);
  const candidate = await fromGuessed(task, work / 2);
  if (!candidate) warn(task, 'No space with a Khovanskii basis was found in the equations');
  return candidate && { candidate, isFinal: true };
}

/** Undefined if no equation lies in a declared space. */
async function declaredBy(task: Task): Promise<Group[] | undefined> {
  const groups = task.system.projective ? [] : declaredGroups(await sectionEquations(task));
  return groups.some((group) => group.declared) ? groups : undefined;
}

async function fromDeclared(
  task: Task,
  groups: readonly Group[],
  work: number,
  isDemanded: boolean,
): Promise<Offer | undefined> {
  const { embedding, baseLocus, certify } = task.options;
  const enlarged = withCoordinates(groups);
  const isFull = isDemanded || fillsSpaces(task, enlarged);
  const offerOf = (candidate: Candidate, rootCounts: bigint[] = []): Offer => ({
    candidate,
    isFinal: isDemanded || (isFull && candidate.pathCount === candidate.rootCount),
    winsTies: true,
    rootCounts,
  });
  const mayBeIntrinsic = embedding !== 'projective' && task.system.variety.length === 0;
  const intrinsicWins =
    embedding === 'intrinsic' || enlarged.every((group, index) => group === groups[index]);
  const intrinsic = mayBeIntrinsic
    ? await intrinsicCandidate(enlarged, work, task, intrinsicWins && isFull ? task.enough : undefined)
    : undefined;
  if (intrinsic && intrinsicWins) return offerOf(intrinsic);
  // It makes two searches, each with this much work.
  const share = isDemanded || certify ? PROJECTIVE_WORK : work / 2;
  const projective =
    embedding === 'intrinsic'
      ? 'unfit'
      : await projectiveCandidate(withoutBaseLocus(groups, baseLocus), share, task);
  if (typeof projective === 'object') {
    const cheaper = intrinsic && intrinsic.pathCount <= projective.pathCount ? intrinsic : projective;
    return offerOf(cheaper, [projective.rootCount]);
  }
  if (intrinsic?.method !== 'khovanskii' && !projective)
    warn(task, 'No finite Khovanskii basis was found within the limits');
  else if (!intrinsic && isDemanded)
    warn(task, 'No Khovanskii homotopy of the kind asked for applies to these spaces');
  return intrinsic && offerOf(intrinsic);
}

async function fromGuessed(task: Task, work: number): Promise<Candidate | undefined> {
  const { system, square, options, budget } = task;
  if (system.projective || system.variety.length > 0) return undefined;
  const varied = system.equations.length === square.length ? system.varied : undefined;
  const guesses: Guess[] = [];
  await budget.attempt(work, (share) => {
    for (const guess of guessedGroups(square, varied, share)) guesses.push(guess);
  });
  const route = options.embedding === 'projective' ? projectiveCandidate : intrinsicCandidate;
  let best: Candidate | undefined;
  for (const [place, { groups, isLikely }] of guesses.entries()) {
    const inTurn = work * NEXT_GUESS ** place;
    const forBasis = isLikely ? inTurn : longShot(inTurn);
    // The mixed cells may take as much again.
    const candidate = await budget.attempt(2 * forBasis, async (share) =>
      route(withCoordinates(groups, share), forBasis, { ...task, budget: share }).catch(unlessOverflow),
    );
    if (typeof candidate === 'object' && (!best || candidate.pathCount < best.pathCount)) best = candidate;
  }
  return best;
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
  task.warn({ code: 'no-khovanskii-basis', message: `${cause}, so another method was used.` });
}
