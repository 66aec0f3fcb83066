import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, onTestFinished, vi } from 'vitest';
import { range } from '../../dist/host/vector.js';
import { connect } from '../../dist/src/family/queue/connection.js';
import { BatchKeys, channelOf } from '../../dist/src/family/queue/protocol.js';
import { folderWith, khovanskii, MAIN } from '../support/command.js';
import { example } from '../support/problems.js';

export const until = (condition) => vi.waitUntil(condition, { timeout: 170_000, interval: 10 });

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export function p3pTable(rowCount) {
  return [
    'cxy,cxz,cyz,a,b,c',
    ...range(rowCount).map((k) => `0.6,0.7,0.8,1.1,1.3,${1 + k / rowCount}`),
    '',
  ].join('\n');
}

/** An answer in which each of so many rows has this error. */
export function errorsFor(rowCount, error, variables = ['x', 'y', 'z']) {
  const [points, residual, condition] = range(3).map(() => new Float64Array());
  const [offsets, real] = [new Uint32Array(rowCount + 1), new Uint8Array()];
  const spelled = { packed: real, starts: new Uint32Array(1), estimateLengths: real };
  return {
    own: range(rowCount).map((row) => [row, { error }]),
    columns: { common: { variables }, offsets, points, real, residual, condition, spelled },
  };
}

function start(command, words, cwd) {
  const child = spawn(command, words, { cwd });
  onTestFinished(() => child.kill('SIGKILL'));
  child.said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (child.said += text));
  child.ended = once(child, 'close').then(([status, signal]) => status ?? signal);
  child.says = async (pattern) => {
    await until(() => pattern.test(child.said) || child.exitCode !== null);
    expect(child.said).toMatch(pattern);
  };
  return child;
}

/** A Redis server, and a folder with a problem and a table. */
export async function cluster(table, problem = example('p3p')) {
  const cwd = folderWith({ 'p.khov': problem, 't.csv': table });
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const startRedis = async (...words) => {
    const server = start(
      'redis-server',
      ['--port', port, '--bind', '127.0.0.1', '--save', '', ...words],
      cwd,
    );
    await server.says(/Ready to accept/);
    return server;
  };
  const server = await startRedis();
  const redis = new Redis(url, { maxRetriesPerRequest: null }).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  const linesIn = (name) => readFileSync(join(cwd, name), 'utf8').split('\n');
  const startWorker = async (nodeFlags, flags) => {
    const device = flags.includes('--device') ? [] : ['--device', 'cpu'];
    const words = [...nodeFlags, MAIN, 'worker', '--queue', url, ...device, ...flags];
    const worker = start(process.execPath, words, cwd);
    await worker.says(/Waiting for jobs. This worker is \S+\.\n/);
    return Object.assign(worker, { name: /is (\S+)\.\n/.exec(worker.said)[1] });
  };
  return {
    cwd,
    url,
    redis,
    server,
    startRedis,
    worker: (...flags) => startWorker([], flags),
    doomedWorker: () => startWorker(['--require', join(import.meta.dirname, 'dies-answering.cjs')], []),
    batch: (...flags) =>
      start(process.execPath, [MAIN, 'batch', 'p.khov', 't.csv', '--queue', url, '-o', 'out', ...flags], cwd),
    lines: () => linesIn('out'),
    /** The lines of a run on this machine's CPU, and of the queue's, where they differ. */
    differences(...flags) {
      khovanskii(['batch', 'p.khov', 't.csv', '--device', 'cpu', '-o', 'local', ...flags], { cwd });
      const [local, queued] = ['local', 'out'].map(linesIn);
      return range(Math.max(local.length, queued.length))
        .filter((at) => local[at] !== queued[at])
        .map((at) => [local[at], queued[at]]);
    },
    /** A worker's side of the first batch that is announced, for a test to play by hand. */
    async mockWorker() {
      const { redis: line, listener, pack, unpack, close } = await connect(url, () => {});
      onTestFinished(close);
      const announced = once(listener, 'message').then(([, id]) => new BatchKeys(line, id));
      await listener.subscribe(channelOf(line));
      return {
        take: async (most) =>
          (
            await until(async () => {
              const units = await (await announced).take(most);
              return units.length > 0 && units;
            })
          ).map(unpack),
        send: async (report) => (await announced).reply([pack({ ...report, worker: 'mock' })]),
        waiting: async () => redis.llen(`khovanskii:${(await announced).id}:units`),
      };
    },
  };
}
