// How many workers one coordinator can feed: its rows in a second with a worker that answers at once, over those of a real one.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fsyncSync, mkdtempSync, openSync, rmSync, statSync, writeSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { availableParallelism, devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { prepare } from '../src/index.ts';
import { grouped } from '../src/wording.ts';
import { P3P, type Ranges, rowsIn, STEWART_GOUGH } from './batches.ts';
import { instantWorker } from './instant-worker.ts';
import { textOf } from './problems.ts';
import { inNewProcess, MAIN, phasesOf, type Run } from './process.ts';

/** A real worker gets so many rows, and the other the same ones again and again. */
const FAMILIES: readonly [name: string, ranges: Ranges, rowCount: number, repeats: number][] = [
  ['p3p', P3P, 300_000, 25],
  ['stewart-gough', STEWART_GOUGH, 20_000, 60],
];
const OUTPUTS = [['jsonl'], ['csv'], ['npy'], ['jsonl', '--real']];
const TARGET = 20;
const ROUNDS = 3;
/** That makes some 2 GB. */
const FILE_REPEATS = 8;
const TIME_LIMIT = 600;

/** Rows in a second, over the second half. All is compiled by then, and the coordinator has as many units open as it will. */
class Meter {
  private readonly marks: { time: number; rows: number }[] = [];

  add(rows: number): void {
    this.marks.push({ time: performance.now(), rows: rows + (this.marks.at(-1)?.rows ?? 0) });
  }

  get speed(): number {
    // The last unit is of a size of its own.
    const last = this.marks[this.marks.length - 2];
    const first = this.marks.find(({ rows }) => rows >= last.rows / 2) ?? last;
    return (1_000 * (last.rows - first.rows)) / (last.time - first.time);
  }
}

async function startRedis(): Promise<{ url: string; server: ChildProcessWithoutNullStreams }> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  const words = ['--port', String(port), '--bind', '127.0.0.1', '--save', ''];
  const server = spawn('redis-server', words, { cwd: tmpdir() });
  process.on('exit', () => server.kill());
  for await (const line of createInterface(server.stdout)) if (line.includes('Ready to accept')) break;
  return { url: `redis://127.0.0.1:${port}`, server };
}

async function realWorker(url: string, onRows: (count: number) => void): Promise<() => void> {
  const worker = spawn(process.execPath, [MAIN, 'worker', '--queue', url]);
  const lines = createInterface(worker.stderr);
  await once(lines, 'line');
  lines.on('line', (line) => onRows(Number(line.replace(/\D/g, ''))));
  return () => worker.kill();
}

/** Returns the seconds that it took, without those until the disk has it all. */
function writeRepeated(path: string, head: string, bytes: Uint8Array, repeats: number): number {
  const [file, began] = [openSync(path, 'w'), performance.now()];
  writeSync(file, head);
  for (let done = 0; done < repeats; done++) writeSync(file, bytes);
  const seconds = (performance.now() - began) / 1_000;
  fsyncSync(file);
  closeSync(file);
  return seconds;
}

/** What the coordinator would take with these cores to itself, its start included. */
function secondsAlone(run: Run): number {
  const all = phasesOf(run).processor / 1_000;
  return Math.max(run.threadSeconds ?? all, all / availableParallelism());
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const shown = (values: readonly number[]): string => grouped(Math.round(median(values))).padStart(9);

const [{ url, server }, folder] = [await startRedis(), mkdtempSync(join(tmpdir(), 'khovanskii-bench-'))];
process.on('exit', () => rmSync(folder, { recursive: true }));
for (const [name, ranges, rowCount, repeats] of FAMILIES) {
  const lines = Buffer.from(`${rowsIn(ranges, rowCount).join('\n')}\n`);
  const [short, middling, long] = [1, FILE_REPEATS, repeats].map((count) => {
    writeRepeated(join(folder, `${count}.csv`), `${Object.keys(ranges)}\n`, lines, count);
    return join(folder, `${count}.csv`);
  });
  const input = JSON.stringify(await prepare(textOf(name)));
  const measure = async <T>(
    start: typeof realWorker,
    words: readonly string[],
    read: (speed: number, run: Run) => T,
  ): Promise<T> => {
    const meter = new Meter();
    const stop = await start(url, (rows) => meter.add(rows));
    const command = [process.execPath, MAIN, 'batch', 'input', ...words, '--queue', url];
    const figures = await inNewProcess(command, { input }, TIME_LIMIT, (run) =>
      read(meter.speed, run),
    ).finally(stop);
    if (typeof figures === 'string') throw new Error(`the batch ${figures}`);
    return figures;
  };
  const singleSpeed = (): Promise<number> =>
    measure(realWorker, [short, '-o', devNull, '--format', 'npy'], (speed) => speed);

  console.log(`${name}, in rows a second and in workers; the target is ${TARGET}`);
  for (const output of OUTPUTS) {
    const [singles, shared, alone]: number[][] = [[], [], []];
    for (let round = 0; round < ROUNDS; round++) {
      // The speed of a machine may drift, so each round has a worker to compare with.
      singles.push(await singleSpeed());
      await measure(instantWorker, [long, '-o', devNull, '--format', ...output], (speed, run) => {
        shared.push(speed);
        alone.push((rowCount * repeats) / secondsAlone(run));
      });
    }
    const fed = (speeds: number[]): string =>
      `${shown(speeds)} ${median(speeds.map((speed, round) => speed / singles[round]))
        .toFixed(1)
        .padStart(5)}`;
    console.log(
      `  ${output.join(' ').padEnd(12)}  worker ${shown(singles)}   beside Redis ${fed(shared)}   alone ${fed(alone)}`,
    );
  }
  await measure(instantWorker, [middling, '-o', 'out.npy'], (speed, run) => {
    // While that file is there, these writes too need memory that has not been used.
    const { size } = statSync(join(run.folder, 'out.npy'));
    const plain = size / writeRepeated(join(run.folder, 'plain'), '', lines, size / lines.length);
    const [ours, most] = [(speed * size) / (FILE_REPEATS * rowCount), plain].map((bytes) =>
      Math.round(bytes / 1e6),
    );
    console.log(`  npy to a file ${shown([speed])}, or ${ours} MB a second; plain writes reach ${most}`);
  });
}
server.kill();
