// The solver reads the clock to decide when to yield, and whether threads are worth starting. A test of
// either would pass or fail by the machine's speed, so it gets a clock that moves only when it is read.
import { onTestFinished, vi } from 'vitest';

/** By a clock with this tick, the smallest block of paths takes as long as a slice should. */
export const SLOW_TICK = 25;

/** Each reading is so many milliseconds after the last. */
function tickingClock(tick) {
  let [start, readings] = [performance.now(), 0];
  return () => start + tick * ++readings;
}

/** For the rest of this test. */
export function useTickingClock(tick = 1) {
  const spy = vi.spyOn(performance, 'now').mockImplementation(tickingClock(tick));
  onTestFinished(() => spy.mockRestore());
}

/** A script that gives a page or a worker that clock, and this many cores. */
export const machineWith = (cores) => `
  performance.now = (${tickingClock})(${SLOW_TICK});
  Object.defineProperty(navigator, 'hardwareConcurrency', { value: ${cores} });`;
