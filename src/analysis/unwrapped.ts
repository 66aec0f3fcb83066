import type { ProblemInput } from '../family/prepared.ts';
import { readPrepared } from '../family/prepared.ts';
import type { ProblemSource } from '../read/definition.ts';
import { EDITION } from '../read/notation/reading.ts';
import { isPrepared } from '../read/read.ts';
import { type Settings, type SolveOptions, settingsOf } from '../solve/options.ts';

/** A prepared family stands for its problem, with the seed that drew its random members. */
export function unwrapped(
  input: ProblemInput,
  options: SolveOptions,
): { source: ProblemSource; edition: number; settings: Settings } {
  const settings = settingsOf(options);
  if (!isPrepared(input)) return { source: input as ProblemSource, edition: EDITION, settings };
  const { problem, seed, edition = 1 } = readPrepared(input, settings.name);
  return { source: problem, edition, settings: { ...settings, seed } };
}
