import type { Problem } from '../problem/problem.ts';
import type { Warning } from '../solve/result.ts';
import { quoted } from '../wording.ts';

/** By name, the columns that are passed over though a user would expect them to count. `fixed` have one value for all rows. */
export function ignoredColumns({ imaginaryUnits }: Problem, fixed: readonly string[]): Map<string, Warning> {
  const entry = (name: string, cause: string): [string, Warning] => [
    name,
    { code: 'ignored-column', message: `The column ${quoted(name)} is ignored, since ${cause}.` },
  ];
  return new Map([
    ...imaginaryUnits.map((name) =>
      entry(
        name,
        "the problem reads that name as the imaginary unit; to use it, declare it with 'parameters'",
      ),
    ),
    ...fixed.map((name) => entry(name, 'that parameter is set to one value for all rows')),
  ]);
}
