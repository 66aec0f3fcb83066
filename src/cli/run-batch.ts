import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { EnvironmentError, InputError } from '../errors.ts';
import { BatchRun, type Executor } from '../family/batch.ts';
import type { PreparedFamily } from '../family/prepared.ts';
import type { Cells } from '../family/rows.ts';
import type { RowOutcome } from '../family/solved-rows.ts';
import { readTable } from '../read/table.ts';
import { type Settings, settingsOf } from '../solve/options.ts';
import { timed } from '../stopwatch.ts';
import { Bytes } from '../write/bytes.ts';
import { csvFormat } from '../write/csv-rows.ts';
import { jsonLinesFormat } from '../write/json-lines.ts';
import { npyFormat } from '../write/npy.ts';
import { Sweep } from '../write/plot/sweep.ts';
import { Exit } from './exit.ts';
import { causeOf, checkArrayOutput, checkOutput, endingOf, nameOf, readText, writeText } from './files.ts';
import type { BatchFlags } from './flags.ts';
import { optionsOf, startOf } from './flags.ts';
import { GrowingOutput } from './growing-output.ts';
import { rowDisplay } from './progress.ts';
import { EarlierOutput } from './resume.ts';
import { RowKeys } from './row-keys.ts';
import { Tally } from './tally.ts';
import { optimiseLater, youngCollector } from './v8-tuning.ts';

const say = (message: string): unknown => process.stderr.write(`${message}\n`);

export async function runBatch(file: string, table: string, flags: BatchFlags): Promise<void> {
  const output = flags.output === '-' ? undefined : flags.output;
  if (file === '-' && table === '-')
    throw new InputError('only one of the problem and the table can be standard input');
  if (flags.resume && !output) throw new InputError('--resume needs the output file, given with -o');
  if (flags.resume && flags.plot)
    throw new InputError('--plot needs all the rows, so it cannot go with --resume');
  for (const path of [output, flags.plot]) await checkOutput(path, [file, table, flags.start ?? file]);
  const kind = flags.format ?? endingOf(output, ['csv', 'npy']) ?? 'jsonl';
  if (kind === 'npy') await checkArrayOutput(output, flags.digits);
  const size =
    table === '-'
      ? 0
      : (
          await stat(table).catch((error) =>
            Promise.reject(new InputError(`cannot read ${table}: ${causeOf(error)}`)),
          )
        ).size;
  const options = optionsOf(flags, nameOf(file));
  const collectYoung = youngCollector();
  optimiseLater();
  const text = await readText(file, options.limits);
  const settings = settingsOf({ ...options, start: await startOf(flags, text, options) });
  const run = new BatchRun(text, settings, flags.refine === 'device');
  const { variables } = run;
  const format = { jsonl: jsonLinesFormat, csv: csvFormat, npy: npyFormat }[kind](variables, run.names);
  const keys = new RowKeys(run.model.origin, settings);
  const columns = run.names.filter((name) => !Object.hasOwn(settings.parameters, name));
  if (columns.length === 0)
    throw new InputError('every parameter has a value from --set, so none is left for the table');

  const tally = new Tally(() => run.solver.prepared);
  const [sweep, display] = [new Sweep(run.names, variables), await rowDisplay()];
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
    const written = await earlier?.next((key) => keys.fits(key, row));
    if (written) tally.add(written);
    return written !== undefined;
  };
  const queue = flags.queue ? await queueFor(flags.queue, settings, flags.refine === 'device') : undefined;
  const chunks = run.chunks(
    readTable(bytes(), nameOf(table), columns, ignoredColumnWarner(run)),
    queue?.executorFor,
    earlier && isDone,
  );
  let target: GrowingOutput | undefined;
  try {
    // Nothing is written, or cut off, until the table and any earlier output have proved good.
    const first = await chunks.next();
    if (first.done) await earlier?.finish();
    target = await GrowingOutput.open(output, format, earlier?.keptBytes ?? 0);
    const [skipped, out] = [tally.rows, new Bytes()];
    for (let next = first; !next.done; next = await chunks.next()) {
      const chunk = next.value;
      const { rows, solved } = chunk;
      await timed('writing', () => format.write(out, chunk, tally.rows + 1, (index) => keys.of(rows, index)));
      await target.append(out.take());
      tally.addAll(solved);
      collectYoung();
      if (flags.plot)
        for (const [index, row] of rows.all().entries()) addTo(sweep, row, solved.outcome(index));
      display.update(
        tally.rows - skipped,
        size > 0 ? Math.max(tally.rows, (read.lines * size) / read.bytes - 1) - skipped : undefined,
      );
    }
    await target.close();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE') process.exit(Exit.Success);
    throw syscall ? new EnvironmentError(`cannot write ${output ?? 'the output'}: ${causeOf(error)}`) : error;
  } finally {
    display.stop();
    await Promise.allSettled([target?.close(), chunks.return(undefined)]);
    await queue?.close();
  }
  for (const { message } of run.solver.notes) say(`warning: ${message}`);
  for (const line of tally.summary()) say(line);
  process.exitCode = tally.exitCode;
  if (flags.plot) await writeText(flags.plot, [sweep.plot()]);
}

/** To be given the titles of the columns that are passed over. Warns once of each that was likely meant to count. */
function ignoredColumnWarner({ ignoredColumns, names }: BatchRun): (title: string) => void {
  const unsaid = new Map(ignoredColumns);
  return (title) => {
    for (const [name, { message }] of unsaid) {
      // A parameter's column may be in another letter case, but an index i is no I.
      const isAlike =
        names.includes(name) && name.toLowerCase() === title.toLowerCase() && !names.includes(title);
      if (name !== title && !isAlike) continue;
      say(`warning: ${message}`);
      unsaid.delete(name);
    }
  };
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
  { certify, torus, real, digits, tolerance }: Settings,
  refinesOnDevice: boolean,
): Promise<{ executorFor(family: PreparedFamily): Promise<Executor>; close(): Promise<void> }> {
  const { connect, QueueExecutor } = await import('../family/queue.ts');
  const connection = await connect(url, say);
  let executor: InstanceType<typeof QueueExecutor> | undefined;
  return {
    async executorFor(family) {
      executor = new QueueExecutor(connection, family, {
        certify,
        torus,
        real,
        digits,
        tolerance,
        refinesOnDevice,
      });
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
