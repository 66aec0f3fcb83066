// How many workers one coordinator can feed: its rows in a second with a worker that answers at once, over those of a real one.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createConnection, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import { connect } from '../src/family/queue/connection.ts';
import { readList } from '../src/family/queue/list-reader.ts';
import { packedSolutions, unpackedRows } from '../src/family/queue/packing.ts';
import {
  BatchKeys,
  BEAT_MILLISECONDS,
  channelOf,
  type Header,
  type Unit,
} from '../src/family/queue/protocol.ts';
import { solverFor } from '../src/family/queue/solver-for.ts';
import { prepare } from '../src/index.ts';
import { settingsOf } from '../src/solve/options.ts';
import { grouped } from '../src/wording.ts';
import { P3P, type Ranges, rowsIn, STEWART_GOUGH } from './batches.ts';
import { textOf } from './problems.ts';
import { inNewProcess, MAIN } from './process.ts';

const FAMILIES: readonly [name: string, ranges: Ranges, rowCount: number][] = [
  ['p3p', P3P, 600_000],
  ['stewart-gough', STEWART_GOUGH, 80_000],
];
const OUTPUTS = [['out.jsonl'], ['out.csv'], ['out.npy'], ['out.jsonl', '--real']];
const TARGET = 20;
/** By twenty workers on llvmpipe, with three blocks each. */
const HELD_PATHS = TARGET * 3 * 2 ** 14;
/** A processor would learn the branches of a single answer by heart. */
const SOLVED_UNITS = 8;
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

async function realWorker(url: string, meter: Meter): Promise<() => void> {
  const worker = spawn(process.execPath, [MAIN, 'worker', '--queue', url]);
  const lines = createInterface(worker.stderr);
  await once(lines, 'line');
  lines.on('line', (line) => meter.add(Number(line.replace(/\D/g, ''))));
  return () => worker.kill();
}

/**
 * It solves the first units, and gives their answers in turn to all others. It copies nothing, since it shares the cores with
 * what is measured.
 */
async function instantWorker(url: string, meter: Meter): Promise<() => void> {
  const { redis, listener, pack, unpack, close } = await connect(url, console.error);
  const line = createConnection(Number(new URL(url).port), '127.0.0.1').resume();
  const ending = new AbortController();
  const serve = async (keys: BatchKeys): Promise<void> => {
    const header = (await keys.readHeader()) as Header;
    const solver = solverFor(header, settingsOf({ device: 'gpu' }));
    const appetite = Math.ceil(HELD_PATHS / (header.unitRows * header.family.pointCount));
    const list = `khovanskii:${keys.id}:replies`;
    /** For each number of rows. */
    const answers = new Map<number, Promise<Buffer>[]>();
    const answer = async ({ number, rows }: Unit): Promise<void> => {
      const known = answers.get(rows.count) ?? [];
      answers.set(rows.count, known);
      known[number % SOLVED_UNITS] ??= solver
        .solve(unpackedRows([rows]))
        .then((solved) => pack(packedSolutions(solved, 0, rows.count, header.request.notation)));
      const solutions = await known[number % SOLVED_UNITS];
      // They take the place of the last byte.
      const head = pack({ kind: 'solved', worker: 'instant', unit: number, solutions: null }).subarray(0, -1);
      const opening = `*3\r\n$5\r\nRPUSH\r\n$${list.length}\r\n${list}\r\n$${head.length + solutions.length}\r\n`;
      line.cork();
      for (const part of [opening, head, solutions, '\r\n']) line.write(part);
      setImmediate(() => line.uncork());
      meter.add(rows.count);
    };
    const beat = (): unknown =>
      keys.reply([pack({ kind: 'holding', worker: 'instant', units: [], appetite })]);
    const beating = setInterval(beat, BEAT_MILLISECONDS);
    beat();
    const onUnit = (bytes: Buffer): unknown => answer(unpack(bytes) as Unit);
    await readList(redis.options, `khovanskii:${keys.id}:units`, onUnit, ending.signal);
    clearInterval(beating);
  };
  listener.once('message', (_, id: string) => serve(new BatchKeys(redis, id)));
  await listener.subscribe(channelOf(redis));
  return () => {
    ending.abort();
    line.destroy();
    close();
  };
}

const { url, server } = await startRedis();
for (const [name, ranges, rowCount] of FAMILIES) {
  const table = [Object.keys(ranges), ...rowsIn(ranges, rowCount)].join('\n');
  const input = JSON.stringify(await prepare(textOf(name)));
  const speedWith = async (start: typeof realWorker, output: readonly string[]): Promise<number> => {
    const meter = new Meter();
    const stop = await start(url, meter);
    const command = [process.execPath, MAIN, 'batch', 'input', 'table', '--queue', url, '-o', ...output];
    const speed = await inNewProcess(command, { input, table }, TIME_LIMIT, () => meter.speed).finally(stop);
    if (typeof speed === 'string') throw new Error(`the batch ${speed}`);
    return speed;
  };
  const single = await speedWith(realWorker, OUTPUTS[2]);
  console.log(`${name}: one worker solves ${grouped(Math.round(single))} rows in a second`);
  for (const output of OUTPUTS) {
    const speed = await speedWith(instantWorker, output);
    const feeds = `${(speed / single).toFixed(1)} workers; the target is ${TARGET}`;
    console.log(`  to ${output.join(' ').padEnd(17)} ${grouped(Math.round(speed)).padStart(9)}, or ${feeds}`);
  }
}
server.kill();
