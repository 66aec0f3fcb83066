// Monodromy for the spaces that a problem declares, or else for guessed ones. Its work is in proportion to the roots,
// whatever their Khovanskii basis is like.
import type { Budget } from '../../host/budget.ts';
import { elementsOfDegreeOne } from '../../host/khovanskii/basis.ts';
import { SectionThroughPoint } from '../../host/khovanskii/pencil.ts';
import { polynomialRing } from '../../host/khovanskii/ring.ts';
import { likeliestValuation } from '../../host/khovanskii/search.ts';
import { selectingWeight } from '../../host/khovanskii/weight.ts';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { expressionsIn } from '../../host/polynomial/span.ts';
import { unlessOverflow } from '../../host/polytope/cayley.ts';
import { Random } from '../../host/random.ts';
import { range } from '../../host/vector.ts';
import { counted } from '../wording.ts';
import { PATIENT_WORK, PETTY_WORK, PROJECTIVE_WORK, workToTrack } from './allowances.ts';
import { type Candidate, costOf } from './candidate.ts';
import type { CountedSpaces } from './counted-spaces.ts';
import { sectionsIn } from './intrinsic.ts';
import { type SpaceLoops, spaceMonodromy, type TypedSection } from './loops/space-monodromy.ts';
import type { HomotopyMethod, Offer, Task } from './method.ts';
import { subdivide } from './section.ts';
import { seemsSharp } from './sharpness.ts';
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
export const LEGS_PER_ROOT = 4;
/**
 * It costs what a direct method does with so many paths to a root, and so many more. That is less than its legs, since a
 * path that ends at no root costs as much as several.
 */
export const [COST_PER_ROOT, LEAST_COST] = [2, 24];
/** The initial terms of degree 1 have given from a quarter to two thirds of the roots, in spaces of matrices and of curves. */
const ROOTS_PER_TORIC_ROOT = 2;
/** A guess with more is a poor one. */
const MOST_PER_TORIC_ROOT = 16;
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
        best && best.pathCount >= FEWEST_PATHS_TO_GUESS ? fromGuessed(task, work, 'likely', best) : undefined,
      lastResort: (work) => fromGuessed(task, work, 'all'),
    };
  }
  return {
    async demanded(work) {
      const offer = applies
        ? ((await fromDeclared(task, work)) ?? (await fromGuessed(task, work, 'monomials too')))
        : undefined;
      const message =
        'Monodromy could not be sure of every root of this problem, so another method was used.';
      if (!offer) task.warn({ code: 'no-monodromy', message });
      return offer && { ...offer, isFinal: true };
    },
  };
};

/** What loops must promise in order to be offered. */
interface Terms {
  /** With more roots they would cost more than their rival. */
  readonly mostRoots: number;
  /** They are not offered without a way to tell that they have all roots. */
  readonly needsEvidence: boolean;
  /** Without this they need no toric roots. */
  readonly mostPerToricRoot?: number;
  /** Looks for a proved count with so much work. */
  readonly count?: (work: number) => Promise<CountedSpaces | undefined>;
}

export function termsAgainst(rival?: Candidate): Terms {
  const mostRoots = rival ? (Number(costOf(rival)) - LEAST_COST) / COST_PER_ROOT : Number.POSITIVE_INFINITY;
  return { mostRoots, needsEvidence: rival !== undefined };
}

async function fromDeclared(task: Task, work: number, best?: Candidate): Promise<Offer | undefined> {
  const { baseLocus, limits } = task.options;
  const spaces = spacesFor(task);
  const declared = await spaces.declared();
  if (!declared) return undefined;
  const rival = best && best.pathCount <= limits.paths ? best : undefined;
  const terms = { ...termsAgainst(rival), count: (share: number) => spaces.counted(share) };
  const candidate = await candidateFor(withoutBaseLocus(declared, baseLocus), task, work, terms);
  return candidate && { candidate };
}

async function fromGuessed(
  task: Task,
  work: number,
  which: 'likely' | 'all' | 'monomials too',
  rival?: Candidate,
): Promise<Offer | undefined> {
  const spaces = spacesFor(task);
  if (task.system.variety.length > 0 || (await spaces.declared())) return undefined;
  const guesses = (await spaces.guessed(work))
    .filter(({ isLikely }) => isLikely || which !== 'likely')
    .map(({ groups }) => groups);
  if (which === 'monomials too') guesses.push(declaredGroups(task.square));
  // The toric roots of a guess can be a small share of all, and so promise a saving where there is none.
  if (rival && guesses.length > 0 && (await seemsSharp(rival, task))) return undefined;
  const terms = { ...termsAgainst(rival), mostPerToricRoot: rival && MOST_PER_TORIC_ROOT };
  const share = work / guesses.length;
  let best: Candidate | undefined;
  for (const groups of guesses) {
    let candidate = await candidateFor(withoutBaseLocus(groups, true), task, share, {
      ...terms,
      needsEvidence: true,
    });
    // A space that holds the unknowns has more roots, but the trace test may need one.
    const enlarged =
      !candidate && !rival && (await task.budget.attempt(share, (budget) => withCoordinates(groups, budget)));
    if (enlarged) candidate = await candidateFor(enlarged, task, share, terms);
    if (candidate && (!best || candidate.pathCount < best.pathCount)) best = candidate;
  }
  return best && { candidate: { ...best, isGuess: true } };
}

async function candidateFor(
  groups: readonly Group[],
  task: Task,
  work: number,
  terms: Terms,
): Promise<Candidate | undefined> {
  const loops = terms.mostRoots >= 1 ? await loopsFor(groups, task, work, terms) : undefined;
  if (!loops) return undefined;
  const { sections, rootCount, degeneration } = loops;
  const roots = rootCount ?? ROOTS_PER_TORIC_ROOT * (degeneration?.subdivision.mixedVolume ?? 1);
  const holdsOne = ({ basis }: TypedSection): boolean =>
    basis.some(({ polynomial }) => polynomial.degree() === 0);
  return {
    method: 'monodromy',
    pathCount: BigInt(LEGS_PER_ROOT * roots),
    cost: BigInt(COST_PER_ROOT * roots + LEAST_COST),
    reason: reasonFor(loops),
    bound:
      rootCount === undefined
        ? undefined
        : { count: BigInt(rootCount), covers: coverOf(groups, task.square) },
    skipsBaseLocus: skipsBaseLocus(groups),
    isExhaustive: task.system.variety.length === 0 && sections.every(holdsOne),
    plan: (random, legs) => spaceMonodromy(loops, task, random, legs),
  };
}

/** Where the loops begin, and how they know to stop. */
async function loopsFor(
  groups: readonly Group[],
  task: Task,
  work: number,
  terms: Terms,
): Promise<SpaceLoops | undefined> {
  const { system, square, options, budget } = task;
  const { mostRoots, mostPerToricRoot } = terms;
  const toric =
    system.variety.length > 0
      ? undefined
      : await budget.attempt(work, (share) => toricPart(groups, task, work, mostRoots, share));
  const toricCount = toric?.degeneration?.subdivision.mixedVolume ?? 0;
  if (ROOTS_PER_TORIC_ROOT * toricCount >= mostRoots || (mostPerToricRoot && toricCount === 0))
    return undefined;
  const degeneration = toricCount > 0 ? toric?.degeneration : undefined;

  const beside = PETTY_WORK + COUNTING_SHARE * workToTrack(BigInt(LEGS_PER_ROOT * toricCount), square);
  const proved = await terms.count?.(
    Math.min(PROJECTIVE_WORK, options.certify ? PROJECTIVE_WORK : toric ? beside : work / 2),
  );
  if (proved) {
    const { sections } = toric ?? proved;
    return proved.rootCount > 0
      ? { sections, degeneration, rootCount: proved.rootCount, mostRoots: proved.rootCount }
      : undefined;
  }
  // A variety with a Khovanskii basis is irreducible. Of any other, loops would find one component.
  const rule = toric && (await budget.attempt(3 * work, (share) => traceRule(toric.sections, work, share)));
  if (!toric || !rule || (terms.needsEvidence && !rule.curveMap)) return undefined;
  const most = Math.min(
    PERSEVERANCE * mostRoots,
    mostPerToricRoot ? mostPerToricRoot * toricCount : Number.POSITIVE_INFINITY,
  );
  return { ...rule, sections: toric.sections, degeneration, mostRoots: most };
}

/** The sections, and as many mixed cells of their initial terms as `work` finds, up to `enough`. */
async function toricPart(
  groups: readonly Group[],
  { system, scales }: Task,
  work: number,
  enough: number,
  budget: Budget,
): Promise<Pick<SpaceLoops, 'sections' | 'degeneration'>> {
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
  const ordered =
    degeneration?.sections.map(({ basis }) => groups[sections.findIndex((own) => own.basis === basis)]) ??
    groups;
  return { sections: ordered.map(asTyped), degeneration };
}

/** Loops need no initial terms, so they keep the elements as they were written, which are shorter and cancel less. */
function asTyped({ elements, equations }: Group): TypedSection {
  const express = expressionsIn(elements.map(({ polynomial }) => polynomial));
  // An element that those before it span is no part of any expression.
  const kept = range(elements.length).filter((k) => !express(elements[k].polynomial)?.[k].isZero());
  const rows = equations.map(({ polynomial }) => express(polynomial) as Gaussian[]);
  return { basis: kept.map((k) => elements[k]), coefficients: rows.map((row) => kept.map((k) => row[k])) };
}

/** Undefined if a general section has no root to find. */
async function traceRule(
  sections: readonly TypedSection[],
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
