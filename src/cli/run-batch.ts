import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { stat, truncate } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { BatchRun, type Executor } from '../batch/batch.ts';
import type { PreparedFamily } from '../batch/prepared.ts';
import type { RowOutcome } from '../batch/row-solver.ts';
import type { Cells } from '../batch/rows.ts';
import { EnvironmentError, InputError } from '../errors.ts';
import { Sweep } from '../plot/sweep.ts';
import { DOUBLE_DIGITS, type Settings, settingsOf } from '../solve/options.ts';
import { timed } from '../stopwatch.ts';
import { readTable } from '../tables/read.ts';
import { csvFormat, JSON_LINES } from '../tables/write.ts';
import { counted } from '../wording.ts';
import type { BatchFlags } from './batch.ts';
import { Exit } from './exit.ts';
import { causeOf, checkOutput, nameOf, readText, writeText } from './files.ts';
import { optionsOf } from './flags.ts';
import { rowDisplay } from './progress.ts';
import { EarlierOutput } from './resume.ts';

const say = (message: string): unknown => process.stderr.write(`${message}\n`);

export async function runBatch(file: string, table: string, flags: BatchFlags): Promise<void> {
  const output = flags.output === '-' ? undefined : flags.output;
  if (file === '-' && table === '-')
    throw new InputError('only one of the problem and the table can be standard input');
  if (flags.resume && !output) throw new InputError('--resume needs the output file, given with -o');
  if (flags.resume && flags.plot)
    throw new InputError('--plot needs all the rows, so it cannot go with --resume');
  for (const path of [output, flags.plot]) await checkOutput(path, [file, table]);
  const size =
    table === '-'
      ? 0
      : (
          await stat(table).catch((error) =>
            Promise.reject(new InputError(`cannot read ${table}: ${causeOf(error)}`)),
          )
        ).size;
  const settings = settingsOf(optionsOf(flags, nameOf(file)));
  const text = await readText(file, settings.limits);
  const run = await BatchRun.of(text, settings, flags.refine === 'device');
  const variables = run.solver.problem.variables.map((variable) => variable.text);
  const format =
    (flags.format ?? (/\.csv$/i.test(output ?? '') ? 'csv' : 'jsonl')) === 'csv'
      ? csvFormat(run.names, variables)
      : JSON_LINES;
  const keyOf = keyFunction(run.solver.prepared, settings);
  const columns = run.names.filter((name) => !Object.hasOwn(settings.parameters, name));
  if (columns.length === 0)
    throw new InputError('every parameter has a value from --set, so none is left for the table');

  const [tally, sweep, display] = [new Tally(), new Sweep(run.names, variables), await rowDisplay()];
  const read = { bytes: 0, lines: 0 };
  async function* bytes(): AsyncGenerator<Uint8Array> {
    try {
      for await (const piece of table === '-' ? process.stdin : createReadStream(table)) {
        read.bytes += piece.length;
        for (let at = piece.indexOf(10); at >= 0; at = piece.indexOf(10, at + 1)) read.lines++;
        yield piece;
      }
    } catch (error) {
      throw new InputError(`cannot read ${nameOf(table)}: ${causeOf(error)}`);
    }
  }
  const earlier =
    flags.resume && output && (await stat(output).catch(() => undefined))
      ? new EarlierOutput(output, format)
      : undefined;
  const isDone = async (row: Cells): Promise<boolean> => {
    const written = await earlier?.next(keyOf(row));
    if (written) tally.count(written.isError, written.hasFailures);
    return written !== undefined;
  };
  const queue = flags.queue ? await queueFor(flags.queue, settings, flags.refine === 'device') : undefined;
  const chunks = run.chunks(
    run.cellsOf(readTable(bytes(), nameOf(table), columns)),
    queue?.executorFor,
    earlier && isDone,
  );
  try {
    // Nothing is written, or cut off, until the table and any earlier output have proved good.
    const first = await chunks.next();
    if (first.done) await earlier?.finish();
    const kept = earlier?.keptBytes ?? 0;
    const skipped = tally.rows;
    const lines = async function* (): AsyncGenerator<string> {
      if (kept === 0) yield format.header;
      for (let next = first; !next.done; next = await chunks.next()) {
        const { rows, outcomes } = next.value;
        yield timed('writing', () =>
          outcomes
            .map((outcome, index) =>
              format.write(tally.add(outcome), keyOf(rows[index]), rows[index], outcome),
            )
            .join(''),
        );
        if (flags.plot) for (const [index, outcome] of outcomes.entries()) addTo(sweep, rows[index], outcome);
        display.update(
          tally.rows - skipped,
          size > 0 ? Math.max(tally.rows, (read.lines * size) / read.bytes - 1) - skipped : undefined,
        );
      }
    };
    if (output && earlier) await truncate(output, kept);
    await pipeline(
      lines,
      output ? createWriteStream(output, { flags: earlier ? 'a' : 'w' }) : process.stdout,
      { end: output !== undefined },
    );
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE') process.exit(Exit.Success);
    throw syscall ? new EnvironmentError(`cannot write ${output ?? 'the output'}: ${causeOf(error)}`) : error;
  } finally {
    display.stop();
    await queue?.close();
  }
  for (const { message } of run.solver.notes) say(`warning: ${message}`);
  process.exitCode = tally.report();
  if (flags.plot) await writeText(flags.plot, [sweep.plot()]);
}

/** Rows have one key just if their results may stand for each other. */
function keyFunction(
  { problem, seed, baseLocus }: PreparedFamily,
  { certify, torus, real, digits }: Settings,
): (row: Cells) => string {
  const common = createHash('sha256').update(
    JSON.stringify([
      problem,
      seed,
      baseLocus,
      certify,
      torus,
      real,
      ...(digits > DOUBLE_DIGITS ? [digits] : []),
    ]),
  );
  return (row) =>
    `k${common
      .copy()
      .update('error' in row ? '' : row.cells.join())
      .digest('hex')
      .slice(0, 11)}`;
}

function addTo(sweep: Sweep, row: Cells, outcome: RowOutcome): void {
  if ('error' in row || 'error' in outcome) return;
  const values = row.cells.map((cell) =>
    String(cell)
      .split('/')
      .map(Number)
      .reduce((above, below) => above / below),
  );
  sweep.add(
    values,
    outcome.solutions.filter(({ real }) => real).map(({ point }) => point.map(({ re }) => re)),
  );
}

async function queueFor(
  url: string,
  { certify, torus, real, digits }: Settings,
  refinesOnDevice: boolean,
): Promise<{ executorFor(family: PreparedFamily): Promise<Executor>; close(): Promise<void> }> {
  const { connect, QueueExecutor } = await import('../batch/queue.ts');
  const connection = await connect(url, say);
  let executor: InstanceType<typeof QueueExecutor> | undefined;
  return {
    async executorFor(family) {
      executor = new QueueExecutor(connection, family, { certify, torus, real, digits, refinesOnDevice });
      if (!(await executor.hasWorkers()))
        say('Waiting for a worker. Start one with: khovanskii worker --queue URL');
      return executor;
    },
    async close() {
      await executor?.close();
      connection.redis.disconnect();
    },
  };
}

class Tally {
  rows = 0;
  private errors = 0;
  private short = 0;
  private firstError = '';
  private readonly warnings = new Map<string, { message: string; count: number }>();

  /** Returns the row's number. */
  add(outcome: RowOutcome): number {
    if ('error' in outcome) this.firstError ||= ` The first: ${outcome.error}`;
    for (const { code, message } of 'error' in outcome ? [] : outcome.warnings) {
      this.warnings.set(code, { message, count: 1 + (this.warnings.get(code)?.count ?? 0) });
    }
    return this.count('error' in outcome, 'paths' in outcome && outcome.paths.failed > 0);
  }

  count(isError: boolean, hasFailures: boolean): number {
    this.errors += Number(isError);
    this.short += Number(hasFailures);
    return ++this.rows;
  }

  /** Returns the exit code. */
  report(): number {
    for (const { message, count } of this.warnings.values())
      say(`warning, in ${counted(count, 'row')}: ${message}`);
    if (this.rows === 0) say('warning: The table has no rows.');
    if (this.errors > 0)
      say(
        `khovanskii: ${this.errors} of ${counted(this.rows, 'row')} could not be solved.${this.firstError}`,
      );
    return this.errors > 0 ? Exit.Input : this.short > 0 ? Exit.PathsFailed : Exit.Success;
  }
}
