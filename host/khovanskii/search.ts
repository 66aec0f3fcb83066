import type { Budget } from '../budget.ts';
import type { Polynomial } from '../polynomial/polynomial.ts';
import { Random } from '../random.ts';
import { dot, groupBy, range, unitVector, type Vector } from '../vector.ts';
import { khovanskiiBasis, type Spaces } from './basis.ts';
import { ResidueSpace } from './residue-space.ts';
import { coordinateRing, polynomialRing } from './ring.ts';
import type { Subalgebra } from './subduction.ts';
import { initialOrder, USUAL_VALUATIONS, type Valuation } from './valuation.ts';

export interface BasisQuery {
  readonly spaces: Spaces;
  readonly variety: readonly Polynomial[];
  /** Left out, it is searched for. */
  readonly valuation?: Valuation;
  readonly highestDegree: number;
}

export interface ValuedBasis {
  readonly valuation: Valuation;
  readonly algebra: Subalgebra;
}

interface Judged {
  readonly valuation: Valuation;
  /** The initial exponents of a basis of each space, each followed by its degree. */
  readonly initials: readonly Vector[];
  readonly score: number;
}

const CLIMBS = 6;
const PATIENCE_PER_UNKNOWN = 5;
const MOST_CANDIDATES = 8;

/** The smallest Khovanskii basis that turns up within the work allowed. */
export async function findKhovanskiiBasis(
  query: BasisQuery,
  work: number,
  budget: Budget,
): Promise<ValuedBasis | undefined> {
  const { spaces, variety, valuation, highestDegree } = query;
  const tryOut = (candidate: Valuation, degree: number, share: number): Promise<ValuedBasis | undefined> =>
    budget.attempt(share, async (allowance) => {
      const ring =
        variety.length > 0
          ? await coordinateRing(variety, candidate, allowance)
          : polynomialRing(spaces[0][0].variableCount, candidate);
      const algebra = ring && (await khovanskiiBasis(spaces, ring, degree, allowance));
      return algebra && { valuation: candidate, algebra };
    });
  if (valuation) return tryOut(valuation, highestDegree, work);

  const n = spaces[0][0].variableCount;
  const residues = spaces.map((spanning) => new ResidueSpace(spanning));
  const judged = await judgeUsual(residues, work / 6, budget);
  // On a variety the terms as they are written say nothing.
  const isRanked = variety.length === 0 && judged.length === USUAL_VALUATIONS.length;
  const [likeliest] = isRanked ? ranked(judged, 1) : USUAL_VALUATIONS;
  const first = await tryOut(likeliest, 1, work / 3);
  if (first) return first;
  const summits: Judged[] = [];
  await budget.attempt(work / 6, (allowance) => climb(residues, n, summits, allowance));
  const candidates = (
    isRanked
      ? ranked([...judged, ...summits], highestDegree)
      : [...USUAL_VALUATIONS, ...summits.map((summit) => summit.valuation)]
  ).slice(0, MOST_CANDIDATES);
  let best: ValuedBasis | undefined;
  for (const [place, candidate] of candidates.entries()) {
    if (candidate === likeliest && highestDegree === 1) continue;
    // A smaller basis than the best so far will hardly need a higher degree.
    const found = await tryOut(
      candidate,
      best ? Math.max(...best.algebra.degrees) : highestDegree,
      work / (3 * (place + 1) ** 1.5),
    );
    if (found && found.algebra.degrees.length < (best?.algebra.degrees.length ?? Number.POSITIVE_INFINITY))
      best = found;
    if (best?.algebra.degrees.every((degree) => degree === 1)) break;
  }
  return best;
}

/** Of those that so much work finds, the one whose initial terms come nearest to a Khovanskii basis. */
export async function likeliestValuation(spaces: Spaces, work: number, budget: Budget): Promise<Valuation> {
  const residues = spaces.map((spanning) => new ResidueSpace(spanning));
  const usual = await judgeUsual(residues, work / 2, budget);
  const summits: Judged[] = [];
  await budget.attempt(work / 2, (share) => climb(residues, spaces[0][0].variableCount, summits, share));
  return ranked([...usual, ...summits], 1)[0] ?? USUAL_VALUATIONS[0];
}

async function judgeUsual(spaces: readonly ResidueSpace[], work: number, budget: Budget): Promise<Judged[]> {
  const judged: Judged[] = [];
  await budget.attempt(work, (share) => {
    for (const usual of USUAL_VALUATIONS) judged.push(judge(spaces, usual, share));
  });
  return judged;
}

function judge(spaces: readonly ResidueSpace[], valuation: Valuation, budget: Budget): Judged {
  const initials = spaces.flatMap((space, index) =>
    space
      .initialExponents(initialOrder(valuation), budget)
      .map((exponents) => [...exponents, ...unitVector(spaces.length, index)]),
  );
  return { valuation, initials, score: distinctProducts(initials, budget) };
}

/** Best first, and one for each choice of initial terms. All but the best need further elements of degree 2. */
function ranked(judged: readonly Judged[], highestDegree: number): Valuation[] {
  const sorted = groupBy(judged, ({ initials }) => initials.join(' '))
    .map(([first]) => first)
    .sort((a, b) => b.score - a.score);
  return sorted
    .filter(({ score }) => highestDegree > 1 || score === sorted[0].score)
    .map(({ valuation }) => valuation);
}

/** Climbs from random weights, changing one at a time. The stream is fixed, so a basis does not depend on the seed. */
async function climb(
  spaces: readonly ResidueSpace[],
  n: number,
  summits: Judged[],
  budget: Budget,
): Promise<void> {
  const random = new Random(0, 'valuations');
  const draw = (): number => random.integer(-10 * n, 10 * n);
  for (let attempt = 0; attempt < CLIMBS; attempt++) {
    let [weights, score] = [range(n).map(draw), 0];
    for (let stale = 0; stale < PATIENCE_PER_UNKNOWN * n; stale++) {
      const changed = weights.with(random.integer(0, n - 1), draw());
      const step = judge(spaces, { side: 'highest', order: [changed] }, budget);
      if (step.score > score) stale = 0;
      if (step.score >= score) [weights, score, summits[attempt]] = [changed, step.score, step];
      await budget.pause();
    }
  }
}

/** The more products of two initial terms differ, the fewer new elements a Khovanskii basis needs in degree 2. */
function distinctProducts(initials: readonly Vector[], budget: Budget): number {
  budget.spend(2 * initials.length ** 2);
  const random = new Random(0, 'hashes');
  const multipliers = initials[0].map(() => random.integer(0, 2 ** 30) + 2 ** 30 * random.integer(0, 2 ** 8));
  const hashes = initials.map((initial) => dot(multipliers, initial));
  const sums = new Float64Array((hashes.length * (hashes.length + 1)) / 2);
  for (let [index, at] = [0, 0]; index < hashes.length; index++)
    for (let other = 0; other <= index; other++) sums[at++] = hashes[index] + hashes[other];
  sums.sort();
  let count = 1;
  for (let at = 1; at < sums.length; at++) if (sums[at] !== sums[at - 1]) count++;
  return count;
}
