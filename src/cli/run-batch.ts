import { stat } from 'node:fs/promises';
import { EnvironmentError, InputError } from '../errors.ts';
import { BatchRun } from '../family/batch.ts';
import type { Cells } from '../family/rows.ts';
import type { RowOutcome } from '../family/solved-rows.ts';
import { settingsOf } from '../solve/options.ts';
import { grouped } from '../wording.ts';
import { Sweep } from '../write/plot/sweep.ts';
import { Exit } from './exit.ts';
import {
  causeOf,
  checkArrayOutput,
  checkOutput,
  endingOf,
  misleadingEnding,
  nameOf,
  readText,
  writeText,
} from './files.ts';
import type { BatchFlags } from './flags.ts';
import { optionsOf, startOf } from './flags.ts';
import { formatOf, GrowingOutput, type RowOutput } from './growing-output.ts';
import { OutputThread } from './output-thread.ts';
import { rowDisplay } from './progress.ts';
import { EarlierOutput } from './resume.ts';
import { RowKeys } from './row-keys.ts';
import { sizeOf, tableInput } from './table-input.ts';
import { Tally } from './tally.ts';
import { warn } from './terminal.ts';
import { optimiseLater, youngCollector } from './v8-tuning.ts';

const say = (message: string): unknown => process.stderr.write(`${message}\n`);

export async function runBatch(file: string, table: string | undefined, flags: BatchFlags): Promise<void> {
  const output = flags.output === '-' ? undefined : flags.output;
  if ((table === undefined) === (flags.sweep === undefined))
    throw new InputError(`a batch needs a table or --sweep${table === undefined ? '' : ', not both'}`);
  if (file === '-' && table === '-')
    throw new InputError('only one of the problem and the table can be standard input');
  if (flags.resume && !output) throw new InputError('--resume needs the output file, given with -o');
  if (flags.resume && flags.plot)
    throw new InputError('--plot needs all the rows, so it cannot go with --resume');
  for (const path of [output, flags.plot])
    await checkOutput(path, [file, table ?? file, flags.start ?? file]);
  const kind = flags.format ?? endingOf(output, ['csv', 'npy']) ?? 'jsonl';
  if (kind === 'npy') await checkArrayOutput(output, flags.digits);
  if (kind === 'npy' && flags.keep)
    throw new InputError(
      "the format npy holds no text, so it cannot go with --keep; its field 'row' counts the table's rows from 1",
    );
  warn(misleadingEnding(output, kind));
  await sizeOf(table);
  const options = optionsOf(flags, nameOf(file));
  const collectYoung = youngCollector();
  // A coordinator runs for long, and frees its own buffers.
  if (!flags.queue) optimiseLater();
  const text = await readText(file, options.limits);
  const settings = settingsOf({ ...options, start: await startOf(flags, text, options) });
  const run = new BatchRun(text, settings, flags.refine === 'device');
  const { variables } = run;
  // CSV has a column for each parameter anyway, and JSON Lines would not show those of a sweep.
  const keptNames = [
    ...new Set([...(kind === 'jsonl' ? Object.keys(flags.sweep ?? {}) : []), ...(flags.keep ?? [])]),
  ].filter((name) => kind !== 'csv' || !run.names.includes(name));
  const columns = { kind, variables, parameters: run.names, keptNames };
  const format = formatOf(columns);
  const keys = new RowKeys(run.model.origin, settings, keptNames);
  const input = await tableInput(table, run, flags, keptNames);

  const tally = new Tally(() => run.solver.prepared);
  const [sweep, display] = [new Sweep(run.names, variables), await rowDisplay()];
  const earlier =
    flags.resume && output && (await stat(output).catch(() => undefined))
      ? new EarlierOutput(output, format)
      : undefined;
  const isDone = async (row: Cells): Promise<boolean> => {
    const written = await earlier?.next((key) => keys.fits(key, row));
    if (written) tally.add(written);
    if (written) input.kept.shift();
    return written !== undefined;
  };
  const wishes = {
    refinesOnDevice: flags.refine === 'device',
    notation: flags.plot ? undefined : format.notation,
  };
  const queue = flags.queue
    ? await (await import('./queue.ts')).openQueue(flags.queue, settings, wishes, input.rowCount, say)
    : undefined;
  const chunks = run.chunks(input.pieces, queue?.executorFor, earlier && isDone, input.lacking);
  let target: RowOutput | undefined;
  try {
    // Nothing is written, or cut off, until the table and any earlier output have proved good.
    const first = await chunks.next();
    if (first.done) await earlier?.finish();
    const plan = { ...columns, path: output, seeds: keys.seeds, keptBytes: earlier?.keptBytes ?? 0 };
    // A thread's standard output would pass through this one.
    target = queue && output ? new OutputThread(plan) : await GrowingOutput.open(plan);
    const skipped = tally.rows;
    for (let next = first; !next.done; next = await chunks.next()) {
      const { rows, solved } = next.value;
      if (flags.plot)
        for (const [index, row] of rows.all().entries()) addTo(sweep, row, solved.outcome(index));
      await target.add(next.value, tally.rows + 1, input.kept.splice(0, rows.count));
      tally.addAll(solved);
      if (!queue) collectYoung(rows.count * Math.max(2, run.solver.prepared.pointCount));
      const expected = input.rowCount();
      display.update(tally.rows - skipped, expected && Math.max(tally.rows, expected) - skipped);
    }
    await target.close();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE') {
      await queue?.close();
      process.exit(Exit.Success);
    }
    throw syscall ? new EnvironmentError(`cannot write ${output ?? 'the output'}: ${causeOf(error)}`) : error;
  } finally {
    display.stop();
    await Promise.allSettled([target?.close(), chunks.return(undefined)]);
    await queue?.close();
  }
  for (const { message } of run.solver.notes) say(`warning: ${message}`);
  if (run.solver.rowCounts.size > 1)
    say(
      `Rows by device: ${Array.from(run.solver.rowCounts, ([{ name }, rows]) => `${name} ${grouped(rows)}`).join('; ')}.`,
    );
  for (const line of tally.summary()) say(line);
  process.exitCode = tally.exitCode;
  if (flags.plot) await writeText(flags.plot, [sweep.plot()]);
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
