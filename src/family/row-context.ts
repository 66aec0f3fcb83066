import type { Problem } from '../problem/problem.ts';
import type { Settings } from '../solve/options.ts';
import type { Presenter } from '../solve/presenter.ts';
import type { Device, SolveResult, Warning } from '../solve/result.ts';
import type { Point } from '../tracker/points.ts';
import type { FamilyModel } from './family-model.ts';
import type { GenericMember } from './generic-member.ts';
import type { PreparedFamily } from './prepared.ts';
import type { CellReader } from './rows.ts';

/** A general member, and its solutions as the programs see them. */
export interface Start {
  readonly generic: GenericMember;
  readonly points: Point[];
}

/** What is to be told of a batch, and not of any row. */
export interface Report {
  device: Device;
  /** About devices and the problem's text. */
  readonly notes: Warning[];
  /** Of the rows solved last, if the settings ask for one. */
  recording: Pick<SolveResult, 'recording'>;
  /** By the conditions, in the last row that was given care. */
  leftOut?: number;
}

/** What all who solve the rows of one family share. */
export interface RowContext {
  readonly prepared: PreparedFamily;
  readonly model: FamilyModel;
  readonly problem: Problem;
  /** As results have them. */
  readonly variables: string[];
  /** If the problem has a readout. */
  readonly presenter?: Presenter;
  readonly reader: CellReader;
  readonly settings: Settings;
  /** Undefined if the family cannot be followed. */
  readonly start?: Start;
  readonly report: Report;
}
