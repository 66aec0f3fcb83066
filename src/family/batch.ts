import { openGpu } from '#platform';
import { InputError } from '../errors.ts';
import { demandParameters, unknownsOf } from '../problem/problem.ts';
import { type Settings, type SolveOptions, settingsOf } from '../solve/options.ts';
import type { Warning } from '../solve/result.ts';
import { asBlock, type SolutionBlock } from './arrays.ts';
import { FamilyModel } from './family-model.ts';
import { compileAhead } from './head-start.ts';
import { ignoredColumns } from './ignored-columns.ts';
import { preparedFrom } from './prepare.ts';
import type { PreparedFamily, ProblemInput } from './prepared.ts';
import { BlockSource, type RowBlock } from './row-block.ts';
import { type Piece, RowLayout } from './row-layout.ts';
import { RowSolver } from './row-solver.ts';
import type { Cells, Row, RowResult } from './rows.ts';
import type { RowOutcome, SolvedRows } from './solved-rows.ts';

export interface BatchOptions extends Omit<SolveOptions, 'record'> {
  /** Values that are the same in every row, and that the rows leave out. */
  readonly parameters?: SolveOptions['parameters'];
  /** `device` stops at 11 to 13 digits where a GPU has df64, and spares the host. `host` always gives full double precision. */
  readonly refine?: 'device' | 'host';
}

/** Whoever solves the chunks of a batch. */
export interface Executor {
  /** How many chunks it wants at once, for now. */
  readonly width: number;
  /** How many rows the next should have. */
  blockSize(): number | Promise<number>;
  solve(rows: RowBlock): Promise<SolvedRows>;
  /** Told that the caller is done with the oldest answer. */
  onTaken?(): void;
}

export interface Chunk {
  readonly rows: RowBlock;
  readonly solved: SolvedRows;
}

/** The general member is chosen near so many of the first rows. */
const SAMPLE_ROWS = 64;

/**
 * Solves a family for each row of parameter values, and yields the results in order. Rows are read only a few chunks
 * ahead, so memory does not grow with their number. A row that is wrong yields an `error`, and the rest go on.
 */
export async function* batch(
  problem: ProblemInput,
  rows: Iterable<Row> | AsyncIterable<Row> | Float64Array,
  options: BatchOptions = {},
): AsyncGenerator<RowResult> {
  let row = 0;
  const run = runOf(problem, options);
  for await (const chunk of run.chunks(inPieces(rows))) {
    for (let index = 0; index < chunk.rows.count; index++)
      yield { row: ++row, ...withWarnings(chunk.solved.outcome(index), chunk.rows.warnings(index)) };
  }
}

/** As `batch`, but for many rows at a time, as typed arrays. It makes no object for an ordinary solution. */
export async function* batchBlocks(
  problem: ProblemInput,
  rows: Iterable<Row> | AsyncIterable<Row> | Float64Array,
  options: BatchOptions = {},
): AsyncGenerator<SolutionBlock> {
  let firstRow = 1;
  const run = runOf(problem, options);
  for await (const { rows: given, solved } of run.chunks(inPieces(rows))) {
    const block = asBlock(solved, run.variables, firstRow);
    const warnings = new Map(block.warnings);
    for (let index = 0; index < given.count; index++) {
      const own = given.warnings(index);
      if (own && !block.errors.has(index)) warnings.set(index, [...(warnings.get(index) ?? []), ...own]);
    }
    yield { ...block, warnings };
    firstRow += given.count;
  }
}

function runOf(problem: ProblemInput, { refine = 'device', ...others }: BatchOptions): BatchRun {
  if (refine !== 'device' && refine !== 'host')
    throw new InputError('the option refine must be one of device, host');
  return new BatchRun(problem, settingsOf(others), refine === 'device');
}

async function* inPieces(
  rows: Iterable<Row> | AsyncIterable<Row> | Float64Array,
): AsyncGenerator<Iterable<Row>> {
  if (rows instanceof Float64Array) yield [rows];
  else if (Symbol.asyncIterator in Object(rows)) for await (const row of rows) yield [row];
  else yield rows as Iterable<Row>;
}

function withWarnings(outcome: RowOutcome, warnings?: readonly Warning[]): RowOutcome {
  return !warnings || 'error' in outcome
    ? outcome
    : { ...outcome, warnings: [...outcome.warnings, ...warnings] };
}

export class BatchRun {
  readonly model: FamilyModel;
  readonly names: readonly string[];
  readonly variables: string[];
  readonly ignoredColumns: ReadonlyMap<string, Warning>;
  /** It is there once the first rows are read, since they say which general member is best. */
  solver!: RowSolver;

  constructor(
    private readonly input: ProblemInput,
    private readonly settings: Settings,
    private readonly refinesOnDevice: boolean,
  ) {
    // The device opens while the family is read. If it cannot, the first rows say so.
    if (settings.device === 'gpu') openGpu(settings.adapter).catch(() => {});
    this.model = new FamilyModel(input, settings);
    const { problem } = this.model;
    [this.names, this.variables] = [problem.parameters, unknownsOf(problem)].map((list) =>
      list.map(({ text }) => text),
    );
    const fixed = Object.keys(settings.parameters);
    demandParameters(problem, fixed);
    this.ignoredColumns = ignoredColumns(problem, fixed);
  }

  /** `isDone` marks rows, from the first on, that an earlier run has solved. The rows leave out the parameters that are `lacking`, which have defaults. */
  async *chunks(
    pieces: AsyncIterable<Piece>,
    executorFor?: (family: PreparedFamily, variables: readonly string[]) => Promise<Executor>,
    isDone?: (row: Cells) => Promise<boolean>,
    lacking: readonly string[] = [],
  ): AsyncGenerator<Chunk> {
    const { defaults } = this.model.reader;
    const fixed = {
      ...Object.fromEntries(lacking.map((name) => [name, defaults[name]])),
      ...this.settings.parameters,
    };
    const source = new BlockSource(pieces, new RowLayout(this.names, fixed, this.ignoredColumns, defaults));
    const underWay: Promise<Chunk>[] = [];
    const ending = new AbortController();
    try {
      const sample = await source.peek(SAMPLE_ROWS);
      if (this.refinesOnDevice) await compileAhead(this.model, sample, this.settings, ending.signal);
      this.solver = await this.solverNear(sample);
      const executor: Executor = (await executorFor?.(this.solver.prepared, this.variables)) ?? this.solver;
      if (sample.count === 0) return;
      for (let isSkipping = isDone !== undefined; ; ) {
        const chunk = await source.take(await executor.blockSize());
        if (chunk.count === 0) break;
        let skipped = 0;
        while (isSkipping && skipped < chunk.count) {
          isSkipping = (await isDone?.(chunk.cells(skipped))) === true;
          skipped += Number(isSkipping);
        }
        const fresh = chunk.slice(skipped);
        if (fresh.count === 0) continue;
        underWay.push(executor.solve(fresh).then((solved) => ({ rows: fresh, solved })));
        // Its turn to throw comes when it is awaited.
        underWay[underWay.length - 1].catch(() => {});
        while (underWay.length >= executor.width) {
          yield await (underWay.shift() as Promise<Chunk>);
          executor.onTaken?.();
        }
      }
    } catch (error) {
      // A table that breaks off keeps the rows before the break.
      if (error instanceof InputError) for (const pending of underWay) yield await pending;
      throw error;
    } finally {
      ending.abort();
      this.solver?.end();
      await source.close();
    }
    for (const pending of underWay) yield await pending;
  }

  private async solverNear(rows: RowBlock): Promise<RowSolver> {
    const { input, settings, refinesOnDevice, model } = this;
    // One general member seldom repays a shader of its own.
    const device = settings.device === 'cpu' ? 'cpu' : 'auto';
    const solver = new RowSolver(
      await preparedFrom(input, { ...settings, device }, model),
      settings,
      refinesOnDevice,
      model,
    );
    const family = await solver.near(rows.all());
    return family === solver.prepared ? solver : new RowSolver(family, settings, refinesOnDevice, model);
  }
}
