import { InputError } from '../errors.ts';
import { demandParameters } from '../problem/problem.ts';
import { type Settings, type SolveOptions, settingsOf } from '../solve/options.ts';
import type { Warning } from '../solve/result.ts';
import { ignoredColumns } from './ignored-columns.ts';
import { preparedFrom } from './prepare.ts';
import type { PreparedFamily, ProblemInput } from './prepared.ts';
import { type RowOutcome, RowSolver } from './row-solver.ts';
import { type Cells, cellsOf, type Row, type RowResult } from './rows.ts';

export interface BatchOptions extends Omit<SolveOptions, 'record'> {
  /** Values that are the same in every row, and that the rows leave out. */
  readonly parameters?: SolveOptions['parameters'];
  /** `device` stops at 11 to 13 digits where a GPU has df64, and spares the host. `host` always gives full double precision. */
  readonly refine?: 'device' | 'host';
}

/** Whoever solves the chunks of a batch. */
export interface Executor {
  /** How many chunks it wants at once. */
  readonly width: number;
  solve(rows: readonly Cells[]): Promise<RowOutcome[]>;
}

const PATHS_PER_CHUNK = { software: 4_096, hardware: 65_536 };
const FIRST_CHUNK = 64;

/**
 * Solves a family for each row of parameter values, and yields the results in order. Rows are read only a few chunks
 * ahead, so memory does not grow with their number. A row that is wrong yields an `error`, and the rest go on.
 */
export async function* batch(
  problem: ProblemInput,
  rows: Iterable<Row> | AsyncIterable<Row> | Float64Array,
  options: BatchOptions = {},
): AsyncGenerator<RowResult> {
  const { refine = 'device', ...others } = options;
  if (refine !== 'device' && refine !== 'host')
    throw new InputError('the option refine must be one of device, host');
  const run = await BatchRun.of(problem, settingsOf(others), refine === 'device');
  let row = 0;
  for await (const chunk of run.chunks(run.cellsOf(rows instanceof Float64Array ? [rows] : rows))) {
    for (const [index, outcome] of chunk.outcomes.entries())
      yield { row: ++row, ...withWarningsOf(chunk.rows[index], outcome) };
  }
}

function withWarningsOf(row: Cells, outcome: RowOutcome): RowOutcome {
  if ('error' in row || 'error' in outcome || !row.warnings?.length) return outcome;
  return { ...outcome, warnings: [...outcome.warnings, ...row.warnings] };
}

export class BatchRun {
  readonly names: readonly string[];
  readonly ignoredColumns: ReadonlyMap<string, Warning>;

  private constructor(
    public solver: RowSolver,
    private readonly settings: Settings,
    private readonly refinesOnDevice: boolean,
  ) {
    this.names = solver.problem.parameters.map(({ text }) => text);
    const fixed = Object.keys(settings.parameters);
    demandParameters(solver.problem, fixed);
    this.ignoredColumns = ignoredColumns(solver.problem, fixed);
  }

  static async of(problem: ProblemInput, settings: Settings, refinesOnDevice: boolean): Promise<BatchRun> {
    // One general member seldom repays a shader of its own.
    const prepared = await preparedFrom(problem, {
      ...settings,
      device: settings.device === 'cpu' ? 'cpu' : 'auto',
    });
    return new BatchRun(new RowSolver(prepared, settings, refinesOnDevice), settings, refinesOnDevice);
  }

  async *cellsOf(rows: Iterable<Row> | AsyncIterable<Row>): AsyncGenerator<Cells> {
    for await (const row of rows)
      yield* cellsOf(row, this.names, this.settings.parameters, this.ignoredColumns);
  }

  /** `isDone` marks rows, from the first on, that an earlier run has solved. */
  async *chunks(
    rows: AsyncIterable<Cells>,
    executorFor?: (family: PreparedFamily) => Promise<Executor>,
    isDone?: (row: Cells) => Promise<boolean>,
  ): AsyncGenerator<{ rows: readonly Cells[]; outcomes: RowOutcome[] }> {
    const source = rows[Symbol.asyncIterator]();
    const take = async (count: number): Promise<Cells[]> => {
      const taken: Cells[] = [];
      for (let next: IteratorResult<Cells> | undefined; taken.length < count && !next?.done; ) {
        next = await source.next();
        if (!next.done) taken.push(next.value);
      }
      return taken;
    };
    const underWay: Promise<{ rows: readonly Cells[]; outcomes: RowOutcome[] }>[] = [];
    try {
      let chunk = await take(FIRST_CHUNK);
      const family = await this.solver.near(chunk);
      if (family !== this.solver.prepared)
        this.solver = new RowSolver(family, this.settings, this.refinesOnDevice);
      const executor = (await executorFor?.(family)) ?? {
        width: 3,
        solve: (cells) => this.solver.solve(cells),
      };
      for (let isSkipping = isDone !== undefined; chunk.length > 0; chunk = await take(this.chunkSize())) {
        let skipped = 0;
        while (isSkipping && skipped < chunk.length) {
          isSkipping = (await isDone?.(chunk[skipped])) === true;
          skipped += Number(isSkipping);
        }
        const fresh = chunk.slice(skipped);
        if (fresh.length === 0) continue;
        underWay.push(executor.solve(fresh).then((outcomes) => ({ rows: fresh, outcomes })));
        // Its turn to throw comes when it is awaited.
        underWay[underWay.length - 1].catch(() => {});
        if (underWay.length >= executor.width) yield await (underWay.shift() as (typeof underWay)[number]);
      }
    } catch (error) {
      // A table that breaks off keeps the rows before the break.
      if (error instanceof InputError) for (const pending of underWay) yield await pending;
      throw error;
    } finally {
      await source.return?.();
    }
    for (const pending of underWay) yield await pending;
  }

  private chunkSize(): number {
    const { device, prepared } = this.solver;
    const paths = PATHS_PER_CHUNK[device.kind === 'webgpu' && !device.software ? 'hardware' : 'software'];
    return prepared.follows === 'nothing' ? 8 : Math.ceil(paths / Math.max(2, prepared.pointCount));
  }
}
