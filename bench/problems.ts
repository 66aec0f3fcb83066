import { readFileSync } from 'node:fs';
import type { Program } from '../src/read/foreign-names.ts';
import { settingsOf } from '../src/solve/options.ts';
import { readSystem } from '../src/solve/solve-system.ts';
import { formatProblem } from '../src/write/problems.ts';

export interface Benchmark {
  readonly name: string;
  readonly roots: number;
  readonly parameters?: Readonly<Record<string, string>>;
  /** Left out of a quick run. */
  readonly isSlow?: boolean;
  /** Far beyond every peer, so only we are timed. */
  readonly isLarge?: boolean;
}

const LEGS = { L1: '7.1', L2: '8.3', L3: '9.2', L4: '6.4', L5: '10.5', L6: '11.6' };

export const BENCHMARKS: readonly Benchmark[] = [
  { name: 'bott-samelson', roots: 6 },
  { name: 'duffing-3', roots: 125 },
  { name: 'stewart-gough', roots: 40, parameters: LEGS },
  { name: 'katsura-10', roots: 1024 },
  { name: 'cyclic-7', roots: 924 },
  { name: 'grassmannian-3-6', roots: 42, isSlow: true },
  { name: 'grassmannian-3-7', roots: 462, isSlow: true, isLarge: true },
  { name: 'katsura-13', roots: 8192, isSlow: true },
  { name: 'duffing-5', roots: 3125, isSlow: true, isLarge: true },
  { name: 'cyclic-10', roots: 34940, isSlow: true, isLarge: true },
  { name: 'grassmannian-4-8', roots: 24024, isSlow: true, isLarge: true },
];

export function textOf(name: string): string {
  return readFileSync(new URL(`../../examples/${name}.khov`, import.meta.url), 'utf8');
}

/** Multiplied out, in unknowns x1, x2, ..., which Macaulay2 can read. */
export function plainEquations({ name, parameters }: Pick<Benchmark, 'name' | 'parameters'>): {
  names: string[];
  equations: string[];
} {
  const system = readSystem(textOf(name), settingsOf({ parameters }));
  const names = system.variables.map((_, index) => `x${index + 1}`);
  return { names, equations: system.equations.map(({ polynomial }) => polynomial.format(names)) };
}

/** The problem in the input format of another solver. */
export function inputFor({ name, parameters }: Benchmark, program: Program): string {
  return formatProblem(readSystem(textOf(name), settingsOf({ parameters })), program).text;
}

/** Input for the solvers that this benchmark does not run. */
export function exportsOf(benchmark: Benchmark): Record<string, string> {
  return {
    [`${benchmark.name}.jl`]: `${inputFor(benchmark, 'homotopy-continuation')}@time println(solve(F))\n`,
    [`${benchmark.name}.bertini`]: inputFor(benchmark, 'bertini'),
  };
}
