// The short mode: one file that tells us how the solver does on an adapter that we do not have.
import { createRequire } from 'node:module';
import { type BatchTiming, timeP3p, timeStewartGough } from './batches.ts';
import { coldSolve, type Timing } from './contenders.ts';
import { describeMachine, type Machine, type Peak } from './machine.ts';
import { BENCHMARKS, type Benchmark } from './problems.ts';
import type { Miss } from './process.ts';

/** Rises when a field changes its meaning or goes. */
const VERSION = 1;

/** Both shapes of kernel, and what a user gets without a GPU and without flags. */
const SETTINGS = [
  '--device gpu --kernel lane',
  '--device gpu --kernel team',
  '--device cpu',
  '--device auto',
];

export interface Workload {
  readonly problems: readonly Benchmark[];
  readonly batches: readonly { name: string; rows: number; time: typeof timeP3p }[];
}

/** A kernel that fits a lane's registers, two that do not, and a long program. */
export const SHORT_WORKLOAD: Workload = {
  problems: BENCHMARKS.filter(({ name }) =>
    ['cyclic-7', 'katsura-10', 'katsura-13', 'grassmannian-3-7'].includes(name),
  ),
  batches: [
    { name: 'p3p', rows: 200_000, time: timeP3p },
    { name: 'stewart-gough', rows: 10_000, time: timeStewartGough },
  ],
};

/** It holds numbers, codes and the names of hardware, and no text that a run printed. */
export interface Report extends Peak {
  readonly format: 'khovanskii-benchmark-report';
  readonly version: number;
  readonly solver: string;
  readonly machine: Machine;
  /** Seconds allowed to each run. */
  readonly limit: number;
  readonly solves: readonly { problem: string; flags: string; roots: number; outcome: Timing | Miss }[];
  readonly batches: readonly { problem: string; rows: number; outcome: BatchTiming | Miss }[];
}

export async function reportOn(
  workload: Workload,
  peak: Peak,
  limit: number,
  onRun: (what: string, outcome: Timing | BatchTiming | Miss) => void,
): Promise<Report> {
  const solves = [];
  for (const benchmark of workload.problems) {
    for (const flags of SETTINGS) {
      const outcome = await coldSolve(benchmark, flags.split(' '), limit);
      solves.push({ problem: benchmark.name, flags, roots: benchmark.roots, outcome });
      onRun(`${benchmark.name} ${flags}`, outcome);
    }
  }
  const batches = [];
  for (const { name, rows, time } of workload.batches) {
    const outcome = await time(rows, limit);
    batches.push({ problem: name, rows, outcome });
    onRun(`${rows} rows of ${name}`, outcome);
  }
  const { version: solver } = createRequire(import.meta.url)('#package');
  const machine = await describeMachine();
  return {
    format: 'khovanskii-benchmark-report',
    version: VERSION,
    solver,
    machine,
    ...peak,
    limit,
    solves,
    batches,
  };
}
