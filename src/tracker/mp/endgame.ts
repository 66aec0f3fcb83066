// Where a system is within 2^-r of one with another verdict, its paths have a term of that relative size which grows as t
// falls, and which fits no Puiseux series at t = 0. So a series whose leading coefficients settle to r bits rules that out.
import type { Pause } from '../../../host/budget.ts';
import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { total, type Vector } from '../../../host/vector.ts';
import { type Outcome, rootAt } from '../ends.ts';
import { weightsOf } from '../points.ts';
import { type BigNewton, changeOf } from './newton.ts';
import { disagreement, PuiseuxFit } from './puiseux.ts';
import { type BigWalk, FIT_SAMPLES } from './walk.ts';

/** Far more than any path has been seen to need. Those of a Chebyshev polynomial of degree 100 take under 200. */
const MOST_STEPS = 3_000;
/** On the way to a regular end, the Jacobian's determinant comes to change by less than this share while t halves. */
const STEADY_DETERMINANT = 0.05;
/** Its exponents come so near to whole numbers. Refinement then decides, so a wrong guess costs only time. */
const SMOOTH = 0.1;
/** Two estimates of a limit may differ by so many bits less than they are wrong. */
const ESTIMATE_BITS = 16;
/** A series whose coefficients have not settled this far says nothing. */
const SETTLED_BITS = 24;
/** In bits of u. Samples that are closer would agree whatever the path. */
const SHORTEST_STEP = 4;
/** No end is looked for before t = 1/8. */
const EARLIEST_DEPTH = 3;

/** The leading term of each coordinate, in powers of u. */
interface Series {
  readonly powers: Vector;
  readonly coefficients: readonly BigComplex[];
  /** The bits to which the coefficients have settled. */
  readonly accuracy: number;
}

/** The bits to which a finite end is to be made out, and those to which a path must be seen to diverge. */
export interface Aim {
  readonly resolution: number;
  readonly divergence: number;
}

/** Follows a walk to its end. A path that runs out of precision has failed. */
export async function bigEndgame(
  walk: BigWalk,
  newton: BigNewton,
  aim: Aim,
  pause: Pause,
  onStep?: () => void,
): Promise<Outcome> {
  const { resolution } = aim;
  let longestStep = Number.POSITIVE_INFINITY;
  for (let steps = 0; steps < MOST_STEPS && walk.advance(walk.here.depth + longestStep); steps++) {
    onStep?.();
    const regular = regularEnd(walk, newton, resolution);
    if (regular) return regular;
    const series = seriesOf(walk);
    const shortfall = series ? shortfallOf(series, walk, aim) : Number.POSITIVE_INFINITY;
    if (series && shortfall <= 0) return settledEnd(series, newton, resolution);
    longestStep = stepToGain(shortfall, walk, resolution);
    await pause();
  }
  return { kind: 'failed' };
}

/** A path ends at a regular root just if it stays finite and the determinant has a limit that is not zero. */
function regularEnd(walk: BigWalk, newton: BigNewton, resolution: number): Outcome | undefined {
  const { here, stations } = walk;
  const since = stations.findLastIndex(({ depth }) => depth <= here.depth - 1);
  const isSteady =
    since >= 0 &&
    stations
      .slice(since)
      .every(({ determinant }) => changeOf(determinant, here.determinant) <= STEADY_DETERMINANT);
  const isSmooth = here.valuations.every((v) => v > -SMOOTH && Math.abs(v - Math.round(v)) < SMOOTH);
  if (!isSteady || !isSmooth || here.depth < EARLIEST_DEPTH) return undefined;
  const fit = walk.fit(1);
  const guess = limitOf(fit.powers, fit.leadingCoefficients());
  const root = newton.regularRoot(guess, {
    accuracy: resolution,
    condition: here.condition,
    surprise: -5,
  });
  const isOwn = root && changeOf(here.determinant, root.determinant) <= 4 * STEADY_DETERMINANT;
  return isOwn && root.accuracy >= Math.min(resolution, 64) ? rootAt(root, root.condition) : undefined;
}

/** Undefined while the path is not yet seen to follow one. */
function seriesOf(walk: BigWalk): Series | undefined {
  const { here, stations, winding } = walk;
  if (stations.length <= FIT_SAMPLES || here.surprise > -SETTLED_BITS || here.depth < EARLIEST_DEPTH)
    return undefined;
  const fit = walk.fit();
  const earlier = new PuiseuxFit(stations.slice(-FIT_SAMPLES - 1, -1), winding, here.bits, fit.powers);
  const coefficients = fit.leadingCoefficients();
  const gap = disagreement(coefficients, earlier.leadingCoefficients(), here.bits);
  const accuracy = Math.min(-gap, here.accuracy) - ESTIMATE_BITS;
  return accuracy >= SETTLED_BITS ? { powers: fit.powers, coefficients, accuracy } : undefined;
}

/** The bits that the series has yet to settle by. A finite end needs them all, to be compared with others. */
function shortfallOf({ powers, accuracy }: Series, { here, winding }: BigWalk, aim: Aim): number {
  // The term that would tell of a finite root has grown at least like 1/u.
  return (
    (powers.some((power) => power < 0) ? aim.divergence - here.depth / winding : aim.resolution) - accuracy
  );
}

/**
 * A fit errs by the product of u^2 over its samples. So where depth is dear, since the condition sets the precision, more
 * samples next to the last gain the same bits for less.
 */
function stepToGain(shortfall: number, { here, stations, winding }: BigWalk, resolution: number): number {
  if (2 * here.condition < resolution) return Number.POSITIVE_INFINITY;
  const inReach = total(
    stations.slice(-FIT_SAMPLES - 1, -1).map(({ depth }) => (2 * (here.depth - depth)) / winding),
  );
  return winding * (SHORTEST_STEP + Math.max(0, shortfall - inReach) / FIT_SAMPLES);
}

function settledEnd(
  { powers, coefficients, accuracy }: Series,
  newton: BigNewton,
  resolution: number,
): Outcome {
  if (powers.some((power) => power < 0)) return { kind: 'diverged' };
  const coordinates = limitOf(powers, coefficients);
  // A path that hardly moves settles long before the Jacobian does.
  const demand = {
    accuracy: resolution,
    condition: 0,
    surprise: -accuracy,
    worstCondition: resolution - ESTIMATE_BITS,
  };
  const root = newton.regularRoot(coordinates, demand);
  if (root) return rootAt(root, root.condition);
  const errors = weightsOf(coordinates).map((size) => size - resolution);
  return rootAt({ coordinates, errors }, Number.POSITIVE_INFINITY);
}

function limitOf(powers: Vector, coefficients: readonly BigComplex[]): BigComplex[] {
  return coefficients.map((entry, axis) => (powers[axis] > 0 ? BigComplex.ZERO : entry));
}
