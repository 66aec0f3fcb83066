// What `decompose` gives, and how a stored one is read.
import { InputError } from '../errors.ts';
import type { ProblemSource } from '../read/definition.ts';
import { EDITION } from '../read/notation/reading.ts';
import { isCount, isObject, isPoints, isTexts, isWarnings, listOf, readStored } from '../read/stored.ts';
import type { Device, Warning } from '../solve/result.ts';

export const FORMAT = 1;
export const KIND = 'khovanskii components';

type Pair = readonly [re: number, im: number];

export interface Component {
  readonly dimension: number;
  /** In the cosines and sines, where there are angles. An isolated point has degree 1. */
  readonly degree: number;
  readonly multiplicity: number;
  /** If not, these points may be only some of a component's, or belong to several. */
  readonly confirmed: boolean;
  /** Its witness points, which are where the first `dimension` slices meet it. */
  readonly points: readonly (readonly Pair[])[];
  /** If it is multiple: the rank of the Jacobian before each step of its deflation, or null if that was not reached. */
  readonly deflation?: readonly number[] | null;
}

/** The irreducible components of a problem over the complex numbers. It is plain JSON, and can be stored. */
export interface Decomposition {
  readonly format: typeof FORMAT;
  readonly kind: typeof KIND;
  readonly variables: readonly string[];
  /** Highest dimension first, and then highest degree. Elsewhere they are numbered from 1. */
  readonly components: readonly Component[];
  /** Some components may be missing, or one is not confirmed. The warnings say why. */
  readonly doubtful: boolean;
  readonly warnings: readonly Warning[];
  readonly device: Device;
  /** `tracked` counts those of all dimensions and all loops. */
  readonly paths: { readonly tracked: number; readonly failed: number };
  readonly problem: ProblemSource;
  /** Of the rules by which `problem` is read. */
  readonly edition: number;
  readonly parameters: Readonly<Record<string, string>>;
  readonly seed: number;
  /** Each has a coefficient for every unknown, or for the cosine and the sine of an angle, and then the constant. */
  readonly slices: readonly (readonly Pair[])[];
}

/** Checks the form. That the points are what they are said to be is checked when they are put to use. */
export function readDecomposition(input: unknown, name: string): Decomposition {
  const isComponent = (entry: unknown): boolean => {
    if (!isObject(entry)) return false;
    const { dimension, degree, multiplicity, confirmed, points, deflation = [] } = entry;
    return (
      [dimension, degree, multiplicity].every(isCount) &&
      typeof confirmed === 'boolean' &&
      isPoints(points) &&
      (points as unknown[]).length === degree &&
      (dimension === 0 ? degree === 1 : degree !== 0) &&
      multiplicity !== 0 &&
      (deflation === null || listOf(isCount)(deflation))
    );
  };
  if (typeof input === 'string' ? !input.trimStart().startsWith('{') : !isObject(input))
    throw new InputError(`${name} is not a decomposition; decompose writes one with -o FILE.json`);
  return readStored<Decomposition>(
    input,
    name,
    { kind: KIND, format: FORMAT, called: 'a decomposition' },
    () => ({
      variables: listOf((entry) => typeof entry === 'string'),
      components: listOf(isComponent),
      doubtful: (value) => typeof value === 'boolean',
      warnings: isWarnings,
      problem: (value) => typeof value === 'string' || isObject(value),
      edition: (value) => isCount(value) && (value as number) <= EDITION,
      parameters: isTexts,
      seed: isCount,
      slices: isPoints,
    }),
  );
}
