// The polyhedral homotopy of Huber and Sturmfels, as the Khovanskii homotopy of spaces of monomials.
import { Budget } from '../../host/budget.ts';
import { grevlex } from '../../host/polynomial/order.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { meetsBezoutBound } from '../../host/polytope/bezout.ts';
import { unlessOverflow } from '../../host/polytope/cayley.ts';
import { estimateMixedVolume } from '../../host/polytope/regeneration.ts';
import { Random } from '../../host/random.ts';
import { distinct, groupBy, keyOf, zeros } from '../../host/vector.ts';
import { pastLimit, stepsAllowed } from '../limits.ts';
import { plain } from '../problem/typed.ts';
import { PETTY_WORK } from './allowances.ts';
import type { Candidate } from './candidate.ts';
import type { HomotopyMethod, Offer, Task } from './method.ts';
import { type Section, sectionCandidate, startSections, subdivide, supportOf } from './section.ts';
import type { Group } from './spaces.ts';
import { bezoutNumber } from './total-degree.ts';

/** An estimate of the mixed volume from a sample of cells is seldom too high by more than this factor. */
const SAMPLING_ERROR = 3;

export const polyhedral: HomotopyMethod = (task) => {
  if (task.options.method === 'polyhedral') {
    const demanded = async (): Promise<Offer> => {
      await refuseHopeless(task, bezoutNumber(task.square));
      return { candidate: await polyhedralCandidate(task, task.budget, task.enough), isFinal: true };
    };
    return { demanded };
  }
  let isDense: boolean | undefined;
  let knowsMixedVolume = false;
  const search = async (work: number, enough?: number): Promise<Offer | undefined> => {
    const candidate = await candidateWithin(task, work, enough);
    knowsMixedVolume = candidate !== undefined;
    return candidate && { candidate };
  };
  const isWeak = ({ pathCount, isGuess }: Candidate): boolean =>
    isGuess || pathCount === bezoutNumber(task.square);
  return {
    async glance(work) {
      isDense = await hasBezoutVolume(task);
      knowsMixedVolume = isDense === true && wantsZeroCoordinates(task);
      return knowsMixedVolume ? undefined : search(work);
    },
    // The mixed volume seldom beats a count that has beaten Bézout's.
    async guess(work, best) {
      if (knowsMixedVolume || !best || isWeak(best)) return undefined;
      await refuseHopeless(task, best.pathCount);
      return search(work);
    },
    async thorough(work, best) {
      if (knowsMixedVolume || !best || !isWeak(best)) return undefined;
      await refuseHopeless(task, best.pathCount);
      return search(work, isDense === false && !best.isGuess ? task.enough : undefined);
    },
  };
};

/** Null if it takes more work than this. */
export async function mixedVolumeOf(task: Task, work: number): Promise<number | null> {
  if (wantsZeroCoordinates(task) && (await hasBezoutVolume(task))) return Number(bezoutNumber(task.square));
  const candidate = await candidateWithin(task, work);
  return candidate ? Number(candidate.pathCount) : null;
}

export function wantsZeroCoordinates({ system, square, options }: Task): boolean {
  const poles = system.poles.filter(({ polynomial }) => polynomial.size === 1);
  return !(options.torus && !system.shownAs) && poles.length < square.length;
}

function candidateWithin(task: Task, work: number, enough?: number): Promise<Candidate | undefined> {
  return task.budget.attempt(work, (share) => polyhedralCandidate(task, share, enough).catch(unlessOverflow));
}

async function polyhedralCandidate(task: Task, budget: Budget, enough?: number): Promise<Candidate> {
  const { square, options } = task;
  const groups = monomialGroups(task);
  const random = new Random(options.seed, 'heights');
  const sections = await subdivide(groups.map(monomialSection), zeros(square.length), random, budget, enough);
  return sectionCandidate('polyhedral', sections, groups, task);
}

/** Whether the mixed volume, with zero coordinates, is the Bézout number. Undefined if that is not soon told. */
function hasBezoutVolume({ square, budget }: Task): Promise<boolean | undefined> {
  const supports = square.map(({ polynomial }) => polynomial.support());
  return budget.attempt(PETTY_WORK, (share) => meetsBezoutBound(supports, share));
}

/** Finding all the cells of a system that is far too large would take hours, so a sample of them decides. */
async function refuseHopeless(task: Task, fewestPaths: bigint): Promise<void> {
  const { limits } = task.options;
  if (fewestPaths <= limits.paths) return;
  const estimate = await estimateMixedVolume(
    startSections(monomialGroups(task).map(monomialSection), task.budget).map(supportOf),
    new Random(0, 'sample'),
    new Budget(stepsAllowed(limits), task.budget.pause),
  ).catch(unlessOverflow);
  if (estimate === undefined || estimate < SAMPLING_ERROR * limits.paths) return;
  throw pastLimit(`solving this takes about ${estimate.toPrecision(1)} paths`, 'paths', limits);
}

/**
 * Equations with the same monomials as one group each. With the origin added to every support, the homotopy also
 * finds the roots that have zero coordinates (Li and Wang, "The BKK root count in C^n").
 */
function monomialGroups(task: Task): Group[] {
  const supported = task.square.map((equation) => {
    const { polynomial } = equation;
    const origin = wantsZeroCoordinates(task) ? [zeros(polynomial.variableCount)] : [];
    return { equation, support: distinct([...origin, ...polynomial.support()]).sort(grevlex) };
  });
  return groupBy(supported, ({ support }) => support.map(keyOf).join('')).map((group) => ({
    elements: group[0].support.map((exponents) => plain(Polynomial.monomial(exponents))),
    equations: group.map(({ equation }) => equation),
  }));
}

function monomialSection({ elements, equations }: Group): Section {
  const basis = elements.map((element) => ({ ...element, initial: element.polynomial.terms()[0] }));
  return {
    basis,
    coefficients: equations.map(({ polynomial }) =>
      basis.map(({ initial }) => polynomial.coefficient(initial.exponents)),
    ),
  };
}
