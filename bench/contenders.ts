import { type PathCounts, type SolveResult, solve } from '../src/index.ts';
import { kernelSpeed } from './kernel.ts';
import { type Benchmark, inputFor, plainEquations, textOf } from './problems.ts';
import { hostSeconds, inNewProcess, lastLine, MAIN, type Miss, phasesOf, textIn } from './process.ts';

/** Times are in seconds. */
export interface Timing {
  readonly cold: number;
  /** For us a later solve in one process; for Macaulay2 its own timing of the call. */
  readonly warm?: number;
  readonly roots: number;
  readonly megabytes: number;
  readonly paths?: PathCounts;
  /** Processor seconds, in the cold run. */
  readonly hostPerPath?: number;
  readonly device?: string;
  /** Their codes. */
  readonly warnings?: readonly string[];
  /** Of the cold run, in milliseconds. */
  readonly phases?: Record<string, number>;
  /** Useful operations a second, in the kernel alone. */
  readonly flops?: number;
}

export interface Contender {
  readonly name: string;
  run(benchmark: Benchmark, limit: number): Promise<Timing | Miss>;
}

export function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** A whole process with empty caches. */
export function coldSolve(
  { name, parameters = {} }: Benchmark,
  flags: readonly string[],
  limit: number,
): Promise<Timing | Miss> {
  const values = Object.entries(parameters).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
  const command = [process.execPath, MAIN, 'solve', 'input', '--json', ...flags, ...values];
  return inNewProcess(command, { input: textOf(name) }, limit, (run): Timing => {
    const { solutions, paths, device, warnings }: SolveResult = JSON.parse(textIn(run));
    return {
      cold: run.seconds,
      megabytes: run.megabytes,
      roots: solutions.length,
      paths,
      hostPerPath: hostSeconds(run) / paths.tracked,
      device: device.name,
      warnings: warnings.map(({ code }) => code),
      phases: phasesOf(run),
    };
  });
}

function ours(device: 'auto' | 'gpu' | 'cpu'): Contender {
  return {
    name: `khovanskii ${device}`,
    async run(benchmark, limit) {
      const { name, parameters = {}, isLarge } = benchmark;
      const timing = await coldSolve(benchmark, ['--device', device], isLarge ? 10 * limit : limit);
      if (typeof timing === 'string' || isLarge || device !== 'gpu') return timing;
      await solve(textOf(name), { device, parameters, seed: 0 });
      const began = performance.now();
      const { solutions } = await solve(textOf(name), { device, parameters });
      return {
        ...timing,
        warm: (performance.now() - began) / 1000,
        roots: Math.min(timing.roots, solutions.length),
        flops: await kernelSpeed(benchmark),
      };
    },
  };
}

const phcpack: Contender = {
  name: 'phc -b -t2',
  run(benchmark, limit) {
    return inNewProcess(
      ['phc', '-b', '-t2', 'input', 'output'],
      { input: inputFor(benchmark, 'phcpack') },
      limit,
      (run): Timing | Miss => {
        const counts = [...textIn(run, 'output').matchAll(/Number of regular solutions\s*:\s*(\d+)/g)];
        if (counts.length === 0) return 'failed';
        return { cold: run.seconds, megabytes: run.megabytes, roots: Number(counts.at(-1)?.[1]) };
      },
    );
  },
};

const macaulay2: Contender = {
  name: 'M2 solveSystem',
  run(benchmark, limit) {
    const { names, equations } = plainEquations(benchmark);
    const input = `needsPackage "NumericalAlgebraicGeometry"
      R = CC[${names}]
      result = elapsedTiming solveSystem {${equations}}
      print(toString result#0 | " " | toString number(result#1, s -> status s === Regular))`;
    return inNewProcess(['M2', '--script', 'input'], { input }, limit, (run) => {
      const [warm, roots] = lastLine(textIn(run)).split(' ').map(Number);
      return { cold: run.seconds, megabytes: run.megabytes, warm, roots };
    });
  },
};

export const OURS: readonly Contender[] = [ours('gpu'), ours('cpu'), ours('auto')];
export const PEERS: readonly Contender[] = [phcpack, macaulay2];
