import { performance } from 'node:perf_hooks';
import { drain } from '../stopwatch.ts';

/** Where the time went, for the benchmark. */
export function printTimes(): void {
  const busy = performance.eventLoopUtilization().active;
  const { user, system } = process.cpuUsage();
  process.stderr.write(`${JSON.stringify({ ...drain(), busy, processor: (user + system) / 1000 })}\n`);
}
