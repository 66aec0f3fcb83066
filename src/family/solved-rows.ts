import { Complex } from 'complex.js';
import type { Solution } from '../solve/result.ts';
import type { Answer } from './rows.ts';

export type RowOutcome = Answer | { readonly error: string };
/** All that an answer says besides its solutions. */
export type Summary = Omit<Answer, 'solutions'>;

/** Regular solutions, as columns. Those of row r are the ones from `offsets[r]` up to `offsets[r + 1]`. */
export interface PlainColumns {
  /** That of most rows. */
  readonly common: Summary;
  readonly offsets: Uint32Array;
  /** For each solution and unknown, the real and the imaginary part. */
  readonly points: Float64Array;
  readonly real: Uint8Array;
  readonly residual: Float64Array;
  readonly condition: Float64Array;
  /** For solutions that will only be written as text. `points`, `residual` and `condition` are then empty. */
  readonly spelled?: SpelledSolutions;
}

export type Notation = 'json' | 'csv';

/** For each solution its point, residual and condition number, as a file shows them. */
export interface SpelledSolutions {
  /** Two characters to a byte, so that it is no longer than the doubles. */
  readonly packed: Uint8Array;
  /** The first character of each, and then the number of all. */
  readonly starts: Uint32Array;
  readonly estimateLengths: Uint8Array;
}

/** Consecutive rows with one summary and their solutions in the columns, or a single row with its whole outcome. */
export interface Stretch {
  readonly first: number;
  readonly count: number;
  readonly said: Summary | RowOutcome;
}

export function isWhole(said: Summary | RowOutcome): said is RowOutcome {
  return 'error' in said || 'solutions' in said;
}

/** What a block of rows came to. Only a solution that is out of the ordinary makes its row an object. */
export class SolvedRows {
  /** `own` has for each row what takes the place of the common summary, if anything does. */
  constructor(
    readonly own: readonly (Summary | RowOutcome | undefined)[],
    readonly columns: PlainColumns,
  ) {}

  /** Outcomes count before the columns, and their solutions move there if all are regular. */
  static of(outcomes: readonly (RowOutcome | undefined)[], columns: PlainColumns): SolvedRows {
    const given = new SolvedRows(outcomes, columns);
    if (!outcomes.some((outcome) => outcome && isRegular(outcome))) return given;
    const { common, offsets } = columns;
    const [width, usual] = [2 * common.variables.length, JSON.stringify(common)];
    const [own, starts] = [[...given.own], new Uint32Array(offsets.length)];
    for (const [row, outcome] of outcomes.entries()) {
      const count = outcome
        ? isRegular(outcome)
          ? outcome.solutions.length
          : 0
        : offsets[row + 1] - offsets[row];
      starts[row + 1] = starts[row] + count;
    }
    const total = starts[outcomes.length];
    const [points, residual, condition] = [width * total, total, total].map(
      (length) => new Float64Array(length),
    );
    const real = new Uint8Array(total);
    for (const { first, count } of given.stretches()) {
      const [outcome, start] = [outcomes[first], starts[first]];
      if (!outcome) {
        const [from, below] = [offsets[first], offsets[first + count]];
        points.set(columns.points.subarray(width * from, width * below), width * start);
        real.set(columns.real.subarray(from, below), start);
        residual.set(columns.residual.subarray(from, below), start);
        condition.set(columns.condition.subarray(from, below), start);
      } else if (isRegular(outcome)) {
        const { solutions, ...summary } = outcome;
        own[first] = JSON.stringify(summary) === usual ? undefined : summary;
        for (const [index, solution] of solutions.entries()) {
          const at = start + index;
          for (const [axis, { re, im }] of solution.point.entries()) {
            points[width * at + 2 * axis] = re;
            points[width * at + 2 * axis + 1] = im;
          }
          [real[at], residual[at], condition[at]] = [
            Number(solution.real),
            solution.residual,
            solution.condition,
          ];
        }
      }
    }
    return new SolvedRows(own, { common, offsets: starts, points, real, residual, condition });
  }

  /** Those that make up these rows. */
  *stretches(from = 0, below = this.own.length): Generator<Stretch> {
    const { own, columns } = this;
    for (let first = from, count = 1; first < below; first += count) {
      const said = own[first];
      for (count = 1; !said && first + count < below && !own[first + count]; ) count++;
      yield { first, count, said: said ?? columns.common };
    }
  }

  outcome(row: number): RowOutcome {
    const { common, offsets, points, real, residual, condition } = this.columns;
    const said = this.own[row] ?? common;
    if (isWhole(said)) return said;
    const { variables, paths, warnings } = said;
    const solutions: Solution[] = [];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const first = 2 * variables.length * at;
      solutions.push({
        point: variables.map(
          (_, axis) => new Complex(points[first + 2 * axis], points[first + 2 * axis + 1]),
        ),
        real: real[at] === 1,
        singular: false,
        multiplicity: 1,
        residual: residual[at],
        condition: condition[at],
        certified: false,
      });
    }
    // A caller may change what it is given.
    return {
      ...said,
      paths: { ...paths, finishedIn: { ...paths.finishedIn } },
      warnings: [...warnings],
      solutions,
    };
  }

  outcomes(): RowOutcome[] {
    return Array.from(this.own, (_, row) => this.outcome(row));
  }
}

/** They are its own, so whoever uses it last may transfer them. */
export function largeBuffersOf({
  columns: { points, residual, condition, spelled },
}: SolvedRows): ArrayBuffer[] {
  const large = spelled ? [spelled.packed, spelled.starts] : [points, residual, condition];
  return large.map(({ buffer }) => buffer as ArrayBuffer);
}

function isRegular(outcome: RowOutcome): outcome is Answer {
  return 'solutions' in outcome && outcome.solutions.every(fitsColumns);
}

function fitsColumns(solution: Solution): boolean {
  const { point, singular, multiplicity, certified, digits, sensitive, residual, condition } = solution;
  const sum = point.reduce((sum, { re, im }) => sum + re + im, residual + condition);
  return !(singular || certified || digits || sensitive) && multiplicity === 1 && Number.isFinite(sum);
}
