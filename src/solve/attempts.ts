import { clusters } from '../tracker/clusters.ts';
import type { Decision } from './decider.ts';
import { unfolded } from './harvest.ts';
import { moved } from './path-counts.ts';

/**
 * The best of several attempts, and the regular roots that only the others
 * found. Each of those is the end of one of its failed paths, since every attempt leads to all of them.
 */
export function merged(chosen: Decision, attempts: readonly Decision[]): Decision {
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
