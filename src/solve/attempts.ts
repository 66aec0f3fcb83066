import { Random } from '../../host/random.ts';
import type { Candidate, Evidence } from '../homotopy/candidate.ts';
import { timed } from '../stopwatch.ts';
import { clusters } from '../tracker/clusters.ts';
import type { LastRung } from '../tracker/mp/last-rung.ts';
import type { Decider, Decision } from './decider.ts';
import { unfolded } from './harvest.ts';
import type { HomotopyRun } from './homotopy-run.ts';
import { moved } from './path-counts.ts';

export interface Attempt {
  readonly candidate: Candidate;
  readonly found: Decision;
  readonly evidence: Evidence;
}

/** After failures it tries the next candidate, with other random numbers. A plan stops when it reaches one of the bounds. */
export async function decisionBy(
  candidates: readonly Candidate[],
  bounds: readonly bigint[],
  run: HomotopyRun,
  decider: Decider,
  seed: number,
): Promise<Attempt> {
  const attempts: Attempt[] = [];
  for (;;) {
    run.restart();
    const random = new Random(seed, `homotopy${'+'.repeat(attempts.length)}`);
    const candidate = candidates[attempts.length];
    const plan = await candidate.plan(random, run);
    const [bound] = bounds.filter((count) => count < plan.pathCount).sort((a, b) => Number(a - b));
    let early: Awaited<ReturnType<Decider['atBound']>>;
    const suffice = async (rung: LastRung): Promise<boolean> => {
      early = await decider.atBound(rung, bound);
      return early !== undefined;
    };
    await run.follow(plan, decider.resolution, bound === undefined ? undefined : suffice);
    if (early) return { candidate, found: early(run.counts()), evidence: 'proof' };
    const decision = await timed('finishing', () =>
      decider.decide(run.lastRung(), () => run.counts(), candidate.isExhaustive),
    );
    attempts.push({ candidate, found: decision, evidence: run.evidence });
    const best = attempts.reduce((a, b) => (b.found.paths.failed < a.found.paths.failed ? b : a));
    const found = await decider.checked(
      merged(
        best.found,
        attempts.map((attempt) => attempt.found),
      ),
    );
    if (found.paths.failed === 0 || attempts.length === candidates.length) return { ...best, found };
  }
}

/**
 * The best of several attempts, and the regular roots that only the others
 * found. Each of those is the end of one of its failed paths, since every attempt leads to all of them.
 */
function merged(chosen: Decision, attempts: readonly Decision[]): Decision {
  if (attempts.length === 1) return chosen;
  const best = { ...chosen, ...unfolded(chosen) };
  const others = attempts.flatMap((attempt) =>
    attempt === chosen ? [] : unfolded(attempt).located.filter(({ root }) => root.kind === 'regular'),
  );
  const all = [...best.located, ...others];
  const added = clusters(all.map(({ root }) => root)).flatMap((cluster) =>
    cluster.every((index) => index >= best.located.length) ? [all[cluster[0]]] : [],
  );
  return {
    ...best,
    located: [...best.located, ...added],
    paths: moved(best.paths, added.length, ['failed', 'diverged'], 'finite'),
    hasCurve: attempts.some(({ hasCurve }) => hasCurve) || best.hasCurve,
  };
}
