import { EVIDENCE, type Evidence } from '../homotopy/candidate.ts';
import type { Limits } from '../limits.ts';
import type { Problem } from '../problem/problem.ts';
import type { ProblemSource } from '../read/definition.ts';
import { EDITION } from '../read/notation/reading.ts';
import { readProblem } from '../read/read.ts';
import { asPlainJson, isCount, isObject, isPoints, isTexts, isWarnings, readStored } from '../read/stored.ts';
import type { Warning } from '../solve/result.ts';

const FORMAT = 1;
const KIND = 'khovanskii family';
const FOLLOWED = ['solutions', 'square', 'nothing'] as const;

/** A family with one general member solved. It is plain JSON, and can be stored. */
export interface PreparedFamily {
  readonly format: typeof FORMAT;
  readonly kind: typeof KIND;
  readonly problem: ProblemSource;
  /** Of the rules by which `problem` is read. The default is 1. */
  readonly edition?: number;
  /** It fixes each `V[random]`, and how spare equations are folded in. */
  readonly seed: number;
  readonly baseLocus: boolean;
  /** How the general member was solved. */
  readonly method: string;
  /** Why it should lack no solution. The first release stored none. */
  readonly evidence?: Evidence;
  /** Its solutions are those of one component, which a start or a root count has picked, and the others are not wanted. */
  readonly isComponent?: true;
  /** The exact value of each parameter in that member. */
  readonly parameters: Readonly<Record<string, string>>;
  /**
   * What `points` holds: the member's solutions; those of a square system, if it has too many equations to have any; or
   * nothing, if they cannot be followed, and each row is then solved by itself.
   */
  readonly follows: (typeof FOLLOWED)[number];
  readonly pointCount: number;
  readonly points: readonly (readonly (readonly [re: number, im: number])[])[];
  /** Paths that failed in solving the member. Every row may lack so many solutions. */
  readonly failed: number;
  /** They hold for every row. */
  readonly warnings: readonly Warning[];
}

export function stamped(
  contents: Omit<PreparedFamily, 'format' | 'kind' | 'edition' | 'pointCount'>,
): PreparedFamily {
  return {
    format: FORMAT,
    kind: KIND,
    edition: EDITION,
    pointCount: contents.points.length,
    ...asPlainJson(contents),
  };
}

export function evidenceIn({ evidence, method, failed, warnings }: PreparedFamily): Evidence {
  if (failed > 0 || warnings.some(({ code }) => code === 'unproved-count')) return 'none';
  return evidence ?? (method === 'monodromy' ? 'root-count' : 'all-paths');
}

/** Its problem, as it was read when the family was prepared. */
export function problemIn({ problem, edition = 1 }: PreparedFamily, name: string, limits: Limits): Problem {
  return readProblem(problem, name, limits, edition);
}

/** Checks the form. That the points solve the member is checked when it is put to use. */
export function readPrepared(input: unknown, name: string): PreparedFamily {
  return readStored<PreparedFamily>(
    input,
    name,
    { kind: KIND, format: FORMAT, called: 'a prepared family' },
    (file) => ({
      problem: (value) => typeof value === 'string' || isObject(value),
      edition: (value = 1) => isCount(value) && (value as number) <= EDITION,
      seed: isCount,
      baseLocus: (value) => typeof value === 'boolean',
      method: (value) => typeof value === 'string',
      evidence: (value = 'none') => EVIDENCE.some((word) => word === value),
      isComponent: (value = true) => value === true,
      parameters: isTexts,
      follows: (value) => FOLLOWED.some((word) => word === value),
      points: isPoints,
      pointCount: (value) => value === (file.points as unknown[]).length,
      failed: isCount,
      warnings: isWarnings,
    }),
  );
}

/** The text of a file in any supported format, a problem built in code, or what `prepare` returned. */
export type ProblemInput = ProblemSource | PreparedFamily;
