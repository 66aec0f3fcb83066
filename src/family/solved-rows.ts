import { Complex } from 'complex.js';
import type { Solution } from '../solve/result.ts';
import type { Answer } from './rows.ts';

export type RowOutcome = Answer | { readonly error: string };

/** Regular solutions, as columns. Those of row r are the ones from `offsets[r]` up to `offsets[r + 1]`. */
export interface PlainColumns {
  /** All else that the answer of such a row says. */
  readonly common: Omit<Answer, 'solutions'>;
  readonly offsets: Uint32Array;
  /** For each solution and unknown, the real and the imaginary part. */
  readonly points: Float64Array;
  readonly real: Uint8Array;
  readonly residual: Float64Array;
  readonly condition: Float64Array;
}

/** What a block of rows came to. Only a row that needed the host's care is an object. */
export class SolvedRows {
  /** Where `own` has nothing for a row, `columns` has it. */
  constructor(
    readonly own: readonly (RowOutcome | undefined)[],
    readonly columns?: PlainColumns,
  ) {}

  outcome(row: number): RowOutcome {
    const own = this.own[row];
    if (own) return own;
    const { common, offsets, points, real, residual, condition } = this.columns as PlainColumns;
    const { variables, paths, warnings } = common;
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
      ...common,
      paths: { ...paths, finishedIn: { ...paths.finishedIn } },
      warnings: [...warnings],
      solutions,
    };
  }

  outcomes(): RowOutcome[] {
    return Array.from(this.own, (_, row) => this.outcome(row));
  }
}
