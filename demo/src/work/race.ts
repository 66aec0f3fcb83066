import { type Device, type SolveOptions, solve } from 'khovanskii';
import type { Context } from './context.ts';
import { optionsOf, type Question } from './question.ts';
import { throttled } from './throttled.ts';

/** Short runs are repeated, since one says little. */
const ENOUGH_SECONDS = 1.5;
const MOST_RUNS = 7;

export type Side = 'gpu' | 'cpu';

interface Run {
  readonly device: Device;
  readonly paths: number;
  readonly failed: number;
  readonly solutions: number;
  /** From the first path's start to the last one's end. Planning is the same work for both sides. */
  readonly seconds: number;
}

/** The median of a side's timed runs. */
export interface Score extends Run {
  readonly runs: number;
  /** The run before those, which compiles and starts threads. */
  readonly firstSeconds: number;
}

export type Scores = Partial<Record<Side, Score>>;

export interface Standings {
  readonly scores: Scores;
  readonly side: Side;
  readonly isWarm: boolean;
  readonly share: number;
}

/** The sides take turns, so that each has the machine to itself. */
export async function race(
  { question, sides }: { question: Question; sides: readonly Side[] },
  { signal, report }: Context<Standings>,
): Promise<Scores> {
  const scores: Scores = {};
  for (const side of sides) {
    const run = (isWarm: boolean): Promise<Run> => {
      const show = throttled((share: number) => report({ scores, side, isWarm, share }));
      show(0);
      return timedRun(question.text, { ...optionsOf(question), device: side, certify: false, signal }, show);
    };
    const first = await run(false);
    const runs: Run[] = [];
    const enough = performance.now() + 1000 * ENOUGH_SECONDS;
    do runs.push(await run(true));
    while (runs.length < MOST_RUNS && performance.now() < enough);
    const median = runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
    scores[side] = { ...median, runs: runs.length, firstSeconds: first.seconds };
  }
  return scores;
}

async function timedRun(text: string, options: SolveOptions, show: (share: number) => void): Promise<Run> {
  let began: number | undefined;
  let ended = 0;
  const { device, paths, solutions } = await solve(text, {
    ...options,
    onProgress({ phase, done, total }) {
      if (phase !== 'tracking') return;
      ended = performance.now();
      began ??= ended;
      show(done / (total || 1));
    },
  });
  if (began === undefined || paths.tracked === 0) throw new Error('this problem has no paths to time');
  // Browsers round their clocks to a tenth of a millisecond.
  const seconds = Math.max(ended - began, 0.1) / 1000;
  return { device, paths: paths.tracked, failed: paths.failed, solutions: solutions.length, seconds };
}
