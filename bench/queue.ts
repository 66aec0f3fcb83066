// How many workers one coordinator can feed: its rows in a second with a worker that answers at once, over those of a real one.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import { connect } from '../src/family/queue/connection.ts';
import { packedSolutions, rowCountOf, unpackedRows } from '../src/family/queue/packing.ts';
import { BatchKeys, channelOf, type Header, type Unit } from '../src/family/queue/protocol.ts';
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
/** That of twenty workers on a CPU. */
const APPETITE = 60;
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

/** It solves one unit of each size, and gives that answer to all. */
async function instantWorker(url: string, meter: Meter): Promise<() => void> {
  const { redis, listener, pack, unpack, close } = await connect(url, console.error);
  /** For each number of rows, a reply without its last field, which is the unit. */
  const replies = new Map<number, Buffer>();
  let isBusy = false;
  const answer = async (keys: BatchKeys, { number, rows }: Unit): Promise<void> => {
    const count = rowCountOf(rows);
    if (!replies.has(count)) {
      const solver = solverFor((await keys.readHeader()) as Header, settingsOf({ device: 'gpu' }));
      const solutions = packedSolutions(await solver.solve(unpackedRows([rows])), 0, count);
      replies.set(count, pack({ kind: 'solved', worker: 'instant', solutions, unit: 0 }).subarray(0, -1));
    }
    await keys.reply(Buffer.concat([replies.get(count) as Buffer, pack(number)]));
    meter.add(count);
  };
  const serve = async (keys: BatchKeys): Promise<void> => {
    await keys.reply(pack({ kind: 'holding', worker: 'instant', units: [], appetite: APPETITE }));
    for (let units = await keys.take(APPETITE); units.length > 0; units = await keys.take(APPETITE))
      for (const unit of units) await answer(keys, unpack(unit) as Unit);
  };
  listener.on('message', async (_, id: string) => {
    if (isBusy) return;
    isBusy = true;
    await serve(new BatchKeys(redis, id)).catch(() => {});
    isBusy = false;
  });
  await listener.subscribe(channelOf(redis));
  return close;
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
