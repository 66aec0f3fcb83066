import type { Complex } from 'complex.js';
import { range } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { CellReader } from '../family/rows.ts';
import type { Scalar } from '../read/definition.ts';
import { readProblem } from '../read/read.ts';
import type { SolveOptions } from '../solve/options.ts';
import { runFor } from '../solve/solve-system.ts';
import type { Point } from '../tracker/points.ts';
import { counted, quoted } from '../wording.ts';
import type { Decomposition } from './decomposition.ts';
import { isNear, liesOn } from './membership.ts';
import { OpenedDecomposition } from './opened.ts';
import { only } from './options.ts';
import type { WitnessSet } from './witness-set.ts';

const SHARED = ['device', 'adapter', 'kernel', 'limits', 'name', 'signal', 'onProgress'] as const;

export interface MemberOptions extends Pick<SolveOptions, (typeof SHARED)[number]> {
  /** The error of each coordinate, as a share of it or of the unknown's usual size. The default is 1e-5, and the least 1e-12. */
  readonly tolerance?: number;
}

/** Coordinates by name, or in the order of the unknowns. An `Error` stands for a row that could not be read. */
export type GivenPoint = Readonly<Record<string, Scalar>> | readonly Scalar[] | Error;

/** `row` counts from 1, and so do the components. */
export type Membership = { readonly row: number } & (
  | {
      readonly components: readonly number[];
      /** The point solves the equations, and may lie on a component that is not listed. */
      readonly undecided: boolean;
    }
  | { readonly error: string }
);

const [USUAL_TOLERANCE, LEAST_TOLERANCE, LARGEST_TOLERANCE] = [1e-5, 1e-12, 1e-2];
/** Enough to fill a device. */
const PATHS_AT_ONCE = 50_000;

/** Says for each point on which components it lies. Rejects with an `InputError` if the decomposition is damaged. */
export async function member(
  decomposition: Decomposition | string,
  points: Iterable<GivenPoint> | AsyncIterable<GivenPoint>,
  { tolerance = USUAL_TOLERANCE, ...shared }: MemberOptions = {},
): Promise<Membership[]> {
  if (!(tolerance >= LEAST_TOLERANCE && tolerance <= LARGEST_TOLERANCE))
    throw new InputError(`the tolerance must be a number from ${LEAST_TOLERANCE} to ${LARGEST_TOLERANCE}`);
  const opened = new OpenedDecomposition(decomposition, only(shared, SHARED, 'member'));
  const { file, settings } = opened;
  const sets: (WitnessSet | Point | undefined)[] = [];
  for (const [index, { dimension }] of file.components.entries())
    sets.push(dimension === 0 ? opened.pointsOf(index)[0] : await opened.witnessSetOf(index));

  const [run, read] = [runFor(settings), pointReader(opened)];
  const answers: Membership[] = [];
  const waiting: { point: Point; answer: { components: number[]; undecided: boolean } }[] = [];
  const decide = async (): Promise<void> => {
    const rows = waiting.splice(0);
    const given = rows.map(({ point }) => point);
    for (const [index, set] of sets.entries()) {
      const verdicts =
        set instanceof Float64Array
          ? given.map((point) => isNear(set, point, tolerance))
          : set && (await liesOn(set, given, tolerance, run));
      for (const [k, { answer }] of rows.entries()) {
        const isOn = verdicts?.[k];
        if (isOn) answer.components.push(index + 1);
        else answer.undecided ||= isOn === undefined || !file.components[index].confirmed;
      }
    }
    for (const { answer } of rows) answer.undecided ||= answer.components.length === 0 || file.doubtful;
  };
  const mostRows = PATHS_AT_ONCE / file.components.reduce((most, { degree }) => Math.max(most, degree), 1);
  for await (const given of points) {
    settings.signal?.throwIfAborted();
    const [row, point] = [answers.length + 1, read(given)];
    if (point instanceof Error) {
      answers.push({ row, error: point.message });
      continue;
    }
    const answer = { row, components: [], undecided: false };
    answers.push(answer);
    if (opened.solves(point, tolerance) && waiting.push({ point, answer }) >= mostRows) await decide();
  }
  await decide();
  return answers;
}

function pointReader({ file, frame, settings }: OpenedDecomposition): (given: GivenPoint) => Point | Error {
  const { variables, problem, edition } = file;
  const reader = new CellReader(
    readProblem(problem, settings.name, settings.limits, edition),
    settings.limits,
  );
  const numberOf = (value: Scalar | undefined, name: string): Complex => {
    if (value === undefined) throw new InputError(`there is no value for ${quoted(name)}`);
    return reader.exact(value, name).toComplex();
  };
  return (given) => {
    if (given instanceof Error) return given;
    if (typeof given !== 'object' || given === null)
      return new InputError('a point must be an array or an object');
    if (Array.isArray(given) && given.length !== variables.length)
      return new InputError(`a point has ${counted(variables.length, 'coordinate')}, not ${given.length}`);
    const values = given as Record<string | number, Scalar>;
    try {
      const point = frame.pointAt(
        range(variables.length).map((k) =>
          numberOf(values[Array.isArray(given) ? k : variables[k]], variables[k]),
        ),
      );
      return point.every(Number.isFinite)
        ? point
        : new InputError(
            frame.chart ? 'these coordinates are no point of projective space' : 'a coordinate is too large',
          );
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
}
