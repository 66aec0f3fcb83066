// Monodromy for the spaces that a problem declares, or else for guessed ones. Its work is in proportion to the roots,
// whatever their Khovanskii basis is like.
import type { Budget } from '../../host/budget.ts';
import { elementsOfDegreeOne } from '../../host/khovanskii/basis.ts';
import { SectionThroughPoint } from '../../host/khovanskii/pencil.ts';
import { polynomialRing } from '../../host/khovanskii/ring.ts';
import { likeliestValuation } from '../../host/khovanskii/search.ts';
import { selectingWeight } from '../../host/khovanskii/weight.ts';
import { unlessOverflow } from '../../host/polytope/cayley.ts';
import { Random } from '../../host/random.ts';
import { counted } from '../wording.ts';
import { PATIENT_WORK, PETTY_WORK, PROJECTIVE_WORK, workToTrack } from './allowances.ts';
import { type Candidate, costOf } from './candidate.ts';
import type { CountedSpaces } from './counted-spaces.ts';
import { sectionsIn } from './intrinsic.ts';
import { type SpaceLoops, spaceMonodromy } from './loops/space-monodromy.ts';
import type { HomotopyMethod, Offer, Task } from './method.ts';
import { type DegenerateSections, type Section, subdivide } from './section.ts';
import {
  coverOf,
  declaredGroups,
  type Group,
  skipsBaseLocus,
  spacesOf,
  withCoordinates,
  withoutBaseLocus,
} from './spaces.ts';
import { spacesFor } from './task-spaces.ts';

/** Three edges, and the move to the user's section. */
const LEGS_PER_ROOT = 4;
/**
 * It costs what a direct method does with so many paths to a root, and so many more. That is less than its legs, since a
 * path that ends at no root costs as much as several.
 */
const [COST_PER_ROOT, LEAST_COST] = [2, 24];
/** The initial terms of degree 1 have given from a quarter to two thirds of the roots, in spaces of matrices and of curves. */
const ROOTS_PER_TORIC_ROOT = 2;
/** Loops that are under way go on unless they would cost so many times what the rival does. */
const PERSEVERANCE = 1.5;
/** Below this a guess could save less than looking into it costs. */
const FEWEST_PATHS_TO_GUESS = 500;
/** The trace test does without a proved count, so that gets only this share of the work of tracking. */
const COUNTING_SHARE = 1 / 8;

export const monodromy: HomotopyMethod = (task) => {
  const { system, options, isDirect } = task;
  const isDemanded = options.method === 'monodromy';
  if (isDirect || !(isDemanded || options.method === 'auto' || options.method === 'khovanskii')) return {};
  const applies = !system.projective && !system.degeneration;
  if (!isDemanded) {
    if (!applies) return {};
    return {
      loops: (work, best) => fromDeclared(task, work, best),
      guess: async (work, best) =>
        best && best.pathCount >= FEWEST_PATHS_TO_GUESS ? fromGuessed(task, work, best) : undefined,
    };
  }
  return {
    async demanded(work) {
      const offer = applies
        ? ((await fromDeclared(task, work)) ?? (await fromGuessed(task, work)))
        : undefined;
      const message =
        'Monodromy could not be sure of every root of this problem, so another method was used.';
      if (!offer) task.warn({ code: 'no-monodromy', message });
      return offer && { ...offer, isFinal: true };
    },
  };
};

/** `rival` is the candidate to beat, if there is a choice. */
async function fromDeclared(task: Task, work: number, rival?: Candidate): Promise<Offer | undefined> {
  const spaces = spacesFor(task);
  const declared = await spaces.declared();
  if (!declared) return undefined;
  const groups = withoutBaseLocus(declared, task.options.baseLocus);
  return offerFor(groups, task, work, rival, (share) => spaces.counted(share));
}

async function fromGuessed(task: Task, work: number, rival?: Candidate): Promise<Offer | undefined> {
  const spaces = spacesFor(task);
  if (task.system.variety.length > 0 || (await spaces.declared())) return undefined;
  const isNeeded = !hasChoice(task, rival);
  const guesses = (await spaces.guessed(work))
    .filter(({ isLikely }) => isLikely || isNeeded)
    .map(({ groups }) => groups);
  // Spaces of monomials have the polyhedral homotopy, unless this is asked for.
  if (!rival) guesses.push(declaredGroups(task.square));
  let best: Offer | undefined;
  for (const groups of guesses) {
    const share = work / guesses.length;
    const enlarged = await task.budget.attempt(share, (budget) => withCoordinates(groups, budget));
    const offer = enlarged && (await offerFor(enlarged, task, share, rival));
    if (offer && (!best || offer.candidate.pathCount < best.candidate.pathCount)) best = offer;
  }
  return best && { candidate: { ...best.candidate, isGuess: true } };
}

/** Whether the rival could be taken instead. */
function hasChoice({ options }: Task, rival?: Candidate): rival is Candidate {
  return rival !== undefined && rival.pathCount <= options.limits.paths;
}

/** `count` looks for a proved count with so much work. */
async function offerFor(
  groups: readonly Group[],
  task: Task,
  work: number,
  rival?: Candidate,
  count?: (work: number) => Promise<CountedSpaces | undefined>,
): Promise<Offer | undefined> {
  const { system, square, options, budget } = task;
  const isOptional = hasChoice(task, rival);
  const mostRoots = isOptional
    ? Number(costOf(rival) - BigInt(LEAST_COST)) / COST_PER_ROOT
    : Number.POSITIVE_INFINITY;
  if (mostRoots < 1) return undefined;
  const toric =
    system.variety.length > 0
      ? undefined
      : await budget.attempt(work, (share) => toricPart(groups, task, work, mostRoots, share));
  const toricCount = toric?.degeneration?.subdivision.mixedVolume ?? 0;
  // Without roots to begin with, nothing speaks for a guess.
  if (ROOTS_PER_TORIC_ROOT * toricCount >= mostRoots || (isOptional && !count && toricCount === 0))
    return undefined;

  const tracking = workToTrack(BigInt(LEGS_PER_ROOT * toricCount), square);
  const forProof = options.certify
    ? PROJECTIVE_WORK
    : toric
      ? PETTY_WORK + COUNTING_SHARE * tracking
      : work / 2;
  const proved = await count?.(Math.min(PROJECTIVE_WORK, forProof));
  // A variety with a Khovanskii basis is irreducible. Of any other, loops would find one component.
  const sections = toric?.sections ?? proved?.sections;
  if (!sections || proved?.rootCount === 0) return undefined;
  const rule = proved
    ? { rootCount: proved.rootCount }
    : await budget.attempt(3 * work, (share) => traceRule(sections, work, share));
  if (!rule || (isOptional && !proved && !('curveMap' in rule && rule.curveMap))) return undefined;

  const roots = proved?.rootCount ?? Math.ceil(ROOTS_PER_TORIC_ROOT * Math.max(1, toricCount));
  const loops: SpaceLoops = {
    ...rule,
    sections,
    degeneration: toricCount > 0 ? toric?.degeneration : undefined,
    mostRoots: proved ? Number.POSITIVE_INFINITY : PERSEVERANCE * mostRoots,
  };
  const candidate: Candidate = {
    method: 'monodromy',
    pathCount: BigInt(LEGS_PER_ROOT * roots),
    cost: BigInt(COST_PER_ROOT * roots + LEAST_COST),
    reason: reasonFor(loops),
    bound: proved && { count: BigInt(proved.rootCount), covers: coverOf(groups, square) },
    skipsBaseLocus: skipsBaseLocus(groups),
    isExhaustive:
      system.variety.length === 0 &&
      sections.every(({ basis }) => basis.some(({ polynomial }) => polynomial.degree() === 0)),
    plan: (random, legs) => spaceMonodromy(loops, task, random, legs),
  };
  return { candidate };
}

/** The equations on bases whose initial terms differ, and as many mixed cells of those as `work` finds, up to `enough`. */
async function toricPart(
  groups: readonly Group[],
  { system, scales }: Task,
  work: number,
  enough: number,
  budget: Budget,
): Promise<{ sections: readonly Section[]; degeneration?: DegenerateSections }> {
  const spaces = spacesOf(groups);
  const valuation = system.valuation ?? (await likeliestValuation(spaces, work / 4, budget));
  const ring = polynomialRing(scales.length, valuation);
  const generators = elementsOfDegreeOne(spaces, ring, budget);
  const sections = sectionsIn(groups, { generators, ring });
  const weight = selectingWeight(
    generators.map(({ polynomial }) => polynomial),
    ring.order,
  );
  const degeneration =
    weight &&
    (await budget.attempt(work / 2, (share) =>
      subdivide(sections, weight, new Random(0, 'heights'), share, enough).catch(unlessOverflow),
    ));
  return { sections: degeneration?.sections ?? sections, degeneration };
}

/** Undefined if a general section has no root to find. */
async function traceRule(
  sections: readonly Section[],
  work: number,
  budget: Budget,
): Promise<Pick<SpaceLoops, 'curveMap'> | undefined> {
  const section = new SectionThroughPoint(
    sections.map(({ basis }) => basis.map(({ polynomial }) => polynomial)),
    sections.map(({ coefficients }) => coefficients.length),
    budget,
  );
  return section.isIsolated()
    ? { curveMap: await section.curveMap(Math.min(PATIENT_WORK, work)) }
    : undefined;
}

function reasonFor({ degeneration, rootCount, curveMap }: SpaceLoops): string {
  const start = degeneration
    ? `The initial terms of the spaces give ${counted(degeneration.subdivision.mixedVolume, 'root')} of a general section`
    : 'One root of a general section is known';
  const stop =
    rootCount !== undefined
      ? `they reach the proved count of ${rootCount}`
      : curveMap
        ? 'the trace test shows that none is missing'
        : 'they find no more, which proves nothing';
  return `${start}. Loops find others until ${stop}.`;
}
