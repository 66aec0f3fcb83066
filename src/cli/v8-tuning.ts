// The command owns its process. The library does not, and leaves V8 as it is.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Fifteen times V8's own. It saves a tenth of the host's time in a batch of a few seconds. */
const BYTECODE_BEFORE_OPTIMISING = 1_000_000;
/** The block of a software adapter. */
const PATHS_PER_COLLECTION = 2 ** 14;
/** What V8 itself allows a heap that is quick to fill. */
const MOST_GROWTH_PERCENT = 300;

/**
 * A batch makes large buffers and few objects, so collections are rare and the buffers pile up. What this returns is told of
 * the paths that are done with, and now and then collects the young buffers, in a fraction of a millisecond.
 */
export function youngCollector(): (paths: number) => void {
  setFlagsFromString('--expose-gc');
  const collect: NodeJS.GCFunction | undefined = runInNewContext('globalThis.gc');
  // Saved bytecode is taken only under the flags that it was made with.
  setFlagsFromString('--no-expose-gc');
  let uncollected = 0;
  return (paths) => {
    uncollected += paths;
    if (uncollected < PATHS_PER_COLLECTION) return;
    uncollected = 0;
    collect?.({ type: 'minor' });
  };
}

/** Node 20 has no middle tier, and takes longer to optimise what prepares a family than to run it. Later ones lack the flag. */
export function optimiseLater(): void {
  if (process.versions.v8.startsWith('11.3.'))
    setFlagsFromString(`--interrupt-budget=${BYTECODE_BEFORE_OPTIMISING}`);
}

/** A coordinator's heap is small beside the buffers that pass through it, which would have it collected 20 times a second. */
export function collectSeldom(): void {
  setFlagsFromString(`--heap-growing-percent=${MOST_GROWTH_PERCENT}`);
}
