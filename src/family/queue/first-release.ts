// The first release passed jobs of JSON through BullMQ. Its coordinators are still served, and its workers recognised.
import type { Redis } from 'ioredis';
import type { Settings } from '../../solve/options.ts';
import { counted } from '../../wording.ts';
import { RowBlock } from '../row-block.ts';
import type { RowSolver } from '../row-solver.ts';
import type { Cells } from '../rows.ts';
import type { Say } from './connection.ts';
import type { Header } from './protocol.ts';
import { solverFor } from './solver-for.ts';

const QUEUE = 'khovanskii';
/** A job whose worker has been silent this long goes to another. */
const LOCK_MILLISECONDS = 10_000;

interface Job extends Pick<Header, 'family' | 'request'> {
  readonly format: 1;
  readonly rows: readonly Cells[];
}

/** BullMQ names a worker's line after its queue, and adds the worker's name if it has one. A server may refuse to tell. */
export async function countFirstReleaseWorkers(redis: Redis): Promise<number> {
  const clients = String(await redis.client('LIST').catch(() => '')).split('\n');
  const marks = [` name=bull:${btoa(QUEUE)} `, ` db=${redis.options.db ?? 0} `];
  return clients.filter((client) => marks.every((mark) => client.includes(mark))).length;
}

export async function hasFirstReleaseJobs(redis: Redis): Promise<boolean> {
  return (await redis.exists(`bull:${QUEUE}:wait`, `bull:${QUEUE}:active`)) > 0;
}

export async function serveFirstRelease(
  redis: Redis,
  settings: Settings,
  say: Say,
): Promise<{ close(): Promise<void> } | undefined> {
  const bullmq = await import('bullmq').catch(() => undefined);
  if (!bullmq) return void say('To serve the batch of the first release that is waiting: npm install bullmq');
  let last: { key: string; solver: RowSolver } | undefined;
  const work = async ({ data }: { data: Job }): Promise<unknown[]> => {
    if (data?.format !== 1) throw new bullmq.UnrecoverableError('this worker reads jobs of format 1');
    const key = JSON.stringify([data.family, data.request]);
    if (last?.key !== key) last = { key, solver: solverFor(data, settings) };
    const outcomes = (await last.solver.solve(RowBlock.of(data.rows))).outcomes();
    say(`Solved ${counted(outcomes.length, 'row')}.`);
    return outcomes;
  };
  const worker = new bullmq.Worker(QUEUE, work, {
    connection: redis,
    name: 'current',
    concurrency: 2,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOCK_MILLISECONDS / 4,
    maxStalledCount: 20,
  });
  return worker.on('error', () => {}).on('failed', (_, error) => say(`A job failed: ${error.message}`));
}
