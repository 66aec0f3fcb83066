import type { Pause } from '../../host/budget.ts';

const SLICE_MILLISECONDS = 40;

/** Gives the event loop a turn now and then, so that progress shows and a cancellation is heard. */
export function pauser(signal?: AbortSignal): Pause {
  let due = performance.now() + SLICE_MILLISECONDS;
  return () => {
    signal?.throwIfAborted();
    if (performance.now() < due) return undefined;
    return new Promise<void>((resolve) => setTimeout(resolve)).then(() => {
      due = performance.now() + SLICE_MILLISECONDS;
      signal?.throwIfAborted();
    });
  };
}

/** Reading the clock costs as much as a small piece of work. */
const PIECES_BETWEEN_PAUSES = 256;

export async function eachPausing<T>(
  items: readonly T[],
  pause: Pause,
  work: (item: T) => void,
): Promise<void> {
  const some = (first: number): void => {
    for (let at = first; at < Math.min(items.length, first + PIECES_BETWEEN_PAUSES); at++) work(items[at]);
  };
  for (let first = 0; first < items.length; first += PIECES_BETWEEN_PAUSES) {
    some(first);
    await pause();
  }
}
