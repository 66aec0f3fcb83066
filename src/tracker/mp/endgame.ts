// Where a system is within 2^-r of one with another verdict, its paths have a term of that relative size which grows as t
// falls, and which fits no Puiseux series at t = 0. So a series whose leading coefficients settle to r bits rules that out.
import type { Pause } from '../../../host/budget.ts';
import { BigComplex } from '../../../host/polynomial/big-complex.ts';
import { type Outcome, rootAt } from '../ends.ts';
import { unitOf } from '../points.ts';
import type { BigNewton } from './newton.ts';
import { disagreement, PuiseuxFit } from './puiseux.ts';
import { type BigWalk, FIT_SAMPLES } from './walk.ts';

/** Far more than any path has been seen to need. Those of a Chebyshev polynomial of degree 100 take under 200. */
const MOST_STEPS = 3_000;
/** On the way to a regular end, the logarithm of the Jacobian's determinant changes by less than this share of that of t. */
const STEADY_DETERMINANT = 0.02;
/** Two estimates of a limit may differ by so many bits less than they are wrong. */
const ESTIMATE_BITS = 16;

/** Follows a walk to its end, which it makes out to `resolution` bits. A path that runs out of precision has failed. */
export async function bigEndgame(
  walk: BigWalk,
  newton: BigNewton,
  resolution: number,
  pause: Pause,
  onStep?: () => void,
): Promise<Outcome> {
  for (let steps = 0; steps < MOST_STEPS && walk.advance(); steps++) {
    onStep?.();
    const outcome = regularEnd(walk, newton, resolution) ?? settledEnd(walk, newton, resolution);
    if (outcome) return outcome;
    await pause();
  }
  return { kind: 'failed' };
}

/** A path ends at a regular root just if it stays finite and the determinant has a limit that is not zero. */
function regularEnd(walk: BigWalk, newton: BigNewton, resolution: number): Outcome | undefined {
  const [before, here] = walk.stations.slice(-2);
  const change = Math.abs(here.determinantSize - before.determinantSize);
  const isSteady = change <= STEADY_DETERMINANT * Math.min(1, here.depth - before.depth);
  const isSmooth = here.valuations.every((v) => v > -0.1 && Math.abs(v - Math.round(v)) < 0.1);
  if (!isSteady || !isSmooth || here.depth < 3) return undefined;
  const guess = limitOf(walk.fit(1));
  const root = newton.converge(guess, BigComplex.ZERO, { accuracy: resolution, condition: here.condition });
  const isOwn = root && root.surprise < -5 && Math.abs(root.determinantSize - here.determinantSize) < 0.5;
  return isOwn && root.accuracy >= Math.min(resolution, 64) ? rootAt(root, root.condition) : undefined;
}

function settledEnd(walk: BigWalk, newton: BigNewton, resolution: number): Outcome | undefined {
  const { here, stations, winding } = walk;
  if (stations.length <= FIT_SAMPLES || here.accuracy < resolution + ESTIMATE_BITS || here.depth < 3)
    return undefined;
  const fit = walk.fit();
  const earlier = new PuiseuxFit(stations.slice(0, -1), winding, here.bits, fit.powers);
  const coefficients = fit.leadingCoefficients();
  const gap = disagreement(coefficients, earlier.leadingCoefficients(), here.bits);
  const error = Math.max(gap, -here.accuracy) + ESTIMATE_BITS;
  if (error > -resolution) return undefined;
  if (fit.powers.some((power) => power < 0)) return { kind: 'diverged' };
  const coordinates = limitOf(fit, coefficients);
  // A path that hardly moves settles long before the Jacobian does.
  const demand = { accuracy: resolution, condition: here.condition };
  const root = winding === 1 ? newton.converge(coordinates, BigComplex.ZERO, demand) : undefined;
  if (root && root.surprise <= error) return rootAt(root, root.condition);
  const unit = unitOf(coordinates);
  const errors = coordinates.map((entry) => (entry.isZero() ? unit : entry.size) + error);
  return rootAt({ coordinates, errors }, Number.POSITIVE_INFINITY);
}

function limitOf(fit: PuiseuxFit, coefficients = fit.leadingCoefficients()): BigComplex[] {
  return coefficients.map((entry, axis) => (fit.powers[axis] > 0 ? BigComplex.ZERO : entry));
}
