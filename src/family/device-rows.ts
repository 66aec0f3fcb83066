import { SolutionList } from '../solve/solution-list.ts';
import type { Block } from '../tracker/block.ts';
import type { Gpu } from '../tracker/gpu/gpu.ts';
import { FEWEST_TO_CLIMB, GpuTracker } from '../tracker/gpu/gpu-tracker.ts';
import { fits } from '../tracker/gpu/kernel.ts';
import type { Plan } from '../tracker/plan.ts';
import type { RowEngine } from './device-pool.ts';
import type { HostRows } from './host-rows.ts';
import type { PlainRows } from './plain-rows.ts';
import type { RowBlock } from './row-block.ts';
import type { RowContext } from './row-context.ts';
import type { DeviceAnswer, RowJobs } from './row-jobs.ts';
import type { Readable } from './rows.ts';
import { type PlainColumns, type RowOutcome, SolvedRows } from './solved-rows.ts';

/** Solves blocks of rows on a device, and gives the host only those that are left in doubt. */
export class DeviceRows implements RowEngine {
  readonly sparesHost = true;

  constructor(
    private readonly context: RowContext,
    private readonly jobs: RowJobs,
    private readonly plain: PlainRows,
    private readonly host: HostRows,
  ) {}

  fit({ adapter }: Gpu): boolean {
    return this.jobs.fit(adapter);
  }

  rehearse(gpu: Gpu, signal: AbortSignal): Promise<unknown> {
    return this.jobs.rehearse(gpu, signal);
  }

  rowsPerBlock(gpu: Gpu): number {
    return this.jobs.rowsPerBlock(gpu);
  }

  async solve(rows: RowBlock, gpu: Gpu): Promise<SolvedRows> {
    const { reader, problem, settings } = this.context;
    const values = rows.roughValues(reader, problem.parameters.length);
    const answer = await this.jobs.run(gpu, values, settings.signal);
    const { parcels } = answer;
    const columns = { common: this.host.common, ...parcels.columns() };
    const [open, again] = this.doubted(rows, columns, answer);
    const shown = this.shown(columns, values, new Set([...open, ...again]), again);
    const own = new Array<RowOutcome | undefined>(rows.count);
    const finished = await this.host.finish(
      open.map((row) => rows.cells(row) as Readable),
      open.flatMap((row) => parcels.pathsOf(row)),
      (plan, block) => this.climb(gpu, plan, block),
    );
    for (const [at, row] of open.entries()) {
      own[row] = finished[at];
      if (!own[row]) again.push(row);
    }
    const redone = await this.host.solve(
      again.map((row) => rows.cells(row)),
      'cpu',
    );
    for (const [at, row] of again.entries()) own[row] = redone.outcome(at);
    return SolvedRows.of(own, shown);
  }

  /** In the user's unknowns, for all rows but those `leftAside`. Adds those to `again` that are too near the edge of a condition. */
  private shown(
    columns: PlainColumns,
    values: Float64Array,
    leftAside: ReadonlySet<number>,
    again: number[],
  ): PlainColumns {
    const { presenter, reader, settings, variables } = this.context;
    if (!presenter) return columns;
    const offsets = new Uint32Array(columns.offsets.length);
    const list = new SolutionList(variables.length, columns.offsets[offsets.length - 1]);
    for (let row = 0; row + 1 < offsets.length; row++) {
      presenter.setValues(values, 2 * reader.count * row);
      if (
        !leftAside.has(row) &&
        !presenter.list(columns, columns.offsets[row], columns.offsets[row + 1], settings, list)
      )
        again.push(row);
      offsets[row + 1] = list.length;
    }
    const { points, real, residual, condition } = list;
    return { common: columns.common, offsets, points, real, residual, condition };
  }

  /** The rows with open paths, and those that the host must follow from their starts. */
  private doubted(
    rows: RowBlock,
    columns: PlainColumns,
    { parcels, isTaken, isReal }: DeviceAnswer,
  ): number[][] {
    const [open, again]: number[][] = [[], []];
    for (let row = 0; row < rows.count; row++) {
      if (!isTaken[row] || !this.stands(columns, rows, row, isReal[row] === 1)) again.push(row);
      else if (parcels.isOpen[row]) open.push(row);
    }
    return [open, again];
  }

  /** Whether the solutions of a row pass the tests that need its text. */
  private stands(
    { offsets, real, condition }: PlainColumns,
    rows: RowBlock,
    row: number,
    isReal: boolean,
  ): boolean {
    let worst = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      if (real[at] && !isReal) return false;
      worst = Math.max(worst, condition[at]);
    }
    return !this.plain.mayBeSensitive(worst, () => rows.cells(row));
  }

  /** Hardware takes many open paths on with more digits. On software that is slower than the host's doubles. */
  private async climb(gpu: Gpu, plan: Plan, block: Required<Block>): Promise<void> {
    if (gpu.adapter.software || !fits(plan.stages[0].program, 'team', 'df64')) return;
    const isWorthClimbing = (count: number): boolean => count >= FEWEST_TO_CLIMB;
    const tracker = new GpuTracker({ gpu, shape: 'team', rungs: ['f32', 'df64'], isWorthClimbing }, plan);
    await tracker.climb(block, { signal: this.context.settings.signal });
  }
}
