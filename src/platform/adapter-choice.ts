import type { AdapterFacts } from '../tracker/gpu/gpu.ts';
import { quoted } from '../wording.ts';

export interface NamedAdapter {
  /** Its place among all the adapters, from 1, best first. */
  readonly number: number;
  /** The driver's name for it, which for software is longer than ours. */
  readonly fullName: string;
  readonly facts: Omit<AdapterFacts, 'rungs'>;
}

export interface AdapterList {
  readonly adapters: readonly (AdapterFacts & { readonly number: number; readonly fault?: string })[];
  /** Why there are none, and what to do about it. */
  readonly fault?: string;
}

export const NO_ADAPTER = 'no WebGPU adapter was found';

/** Those that a choice names, by their numbers or by parts of their names, with commas between. Each term must name one. */
export function chosenAmong<Adapter extends NamedAdapter>(
  all: readonly Adapter[],
  choice: string,
): Adapter[] {
  if (all.length === 0) throw new Error(NO_ADAPTER);
  const chosen = choice.split(',').flatMap((term) => {
    // A lone digit is in most names, and a number such as 4090 is no place in the list.
    const named =
      /^\s*\d+\s*$/.test(term) && Number(term) <= Math.max(9, all.length)
        ? all.filter(({ number }) => number === Number(term))
        : all.filter(({ fullName, facts }) =>
            [fullName, facts.name].some((name) => wordsOf(term) && wordsOf(name).includes(wordsOf(term))),
          );
    if (named.length > 0) return named;
    const offered = all.map(({ number, facts }) => `${number} is ${facts.name}`).join(', ');
    throw new Error(`no adapter is called ${quoted(term.trim())} (${offered})`);
  });
  return [...new Set(chosen)];
}

/** Dawn writes a name in lower case, with hyphens for all its signs. */
function wordsOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}
