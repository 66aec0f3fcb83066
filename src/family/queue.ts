// Shares the chunks of a batch among workers through BullMQ. A job is JSON: a prepared family, options and rows.
import { setTimeout as sleep } from 'node:timers/promises';
import type * as BullMq from 'bullmq';
import { Complex } from 'complex.js';
import type { Redis } from 'ioredis';
import { EnvironmentError, InputError } from '../errors.ts';
import { DEFAULT_LIMITS } from '../limits.ts';
import { DOUBLE_DIGITS, type Settings, settingsOf } from '../solve/options.ts';
import type { Solution } from '../solve/result.ts';
import type { Executor } from './batch.ts';
import { type PreparedFamily, readPrepared } from './prepared.ts';
import { RowBlock } from './row-block.ts';
import { hostBlockSize, RowSolver } from './row-solver.ts';
import type { Cells } from './rows.ts';
import { type RowOutcome, SolvedRows } from './solved-rows.ts';

const QUEUE = 'khovanskii';
/** A job that asks for more digits is of the second, and one with a tolerance of the third, so that a worker which would ignore them refuses it. */
const FORMATS = [1, 2, 3] as const;
const CHUNKS_IN_QUEUE = 32;
/** A job whose worker has been silent this long goes to another. */
const LOCK_MILLISECONDS = 10_000;
/** Results that nobody came for, as after a kill, go after a day. */
const KEPT = { age: 86_400 };

export type Request = Pick<Settings, 'certify' | 'torus' | 'real' | 'digits' | 'tolerance'> & {
  readonly refinesOnDevice: boolean;
};

interface Job {
  readonly format: (typeof FORMATS)[number];
  readonly family: PreparedFamily;
  readonly request: Request;
  readonly rows: readonly Cells[];
}

export interface Connection {
  readonly bullmq: typeof BullMq;
  readonly redis: Redis;
}

/** Fails if Redis does not answer now. Later outages are waited out. */
export async function connect(url: string, onOutage: (message: string) => void): Promise<Connection> {
  if (!/^rediss?:\/\/./.test(url) || !URL.canParse(url))
    throw new InputError('a queue must be a URL such as redis://localhost:6379');
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch(() => {
    throw new EnvironmentError('a queue needs the optional packages: npm install bullmq ioredis');
  });
  const { host } = new URL(url);
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null });
  let fault: Error | undefined;
  redis.on('error', (error) => {
    fault = error;
  });
  try {
    await redis.connect();
  } catch (error) {
    redis.disconnect();
    throw new EnvironmentError(`cannot reach Redis at ${host}: ${(fault ?? (error as Error)).message}`);
  }
  const watch = (): unknown =>
    redis.once('reconnecting', () => onOutage(`Redis at ${host} has gone; waiting for it`));
  redis.on('ready', watch);
  watch();
  return { bullmq, redis };
}

export class QueueExecutor implements Executor {
  readonly width = CHUNKS_IN_QUEUE;
  private readonly queue: BullMq.Queue;
  private readonly open = new Set<string>();

  constructor(
    { bullmq, redis }: Connection,
    private readonly family: PreparedFamily,
    private readonly request: Request,
  ) {
    this.queue = new bullmq.Queue(QUEUE, { connection: redis });
    this.queue.on('error', () => {});
  }

  blockSize(): number {
    return hostBlockSize(this.family);
  }

  hasWorkers(): Promise<boolean> {
    return this.queue.getWorkersCount().then((count) => count > 0);
  }

  async solve(rows: RowBlock): Promise<SolvedRows> {
    const format = FORMATS[this.request.tolerance > 0 ? 2 : Number(this.request.digits > DOUBLE_DIGITS)];
    const data: Job = { format, family: this.family, request: this.request, rows: rows.all() };
    const jobId = crypto.randomUUID();
    this.open.add(jobId);
    for (let wait = 10; this.open.has(jobId); wait = Math.min(250, 1.5 * wait)) {
      const job = await this.queue.getJob(jobId);
      // Also when Redis has restarted empty.
      if (!job)
        await this.queue.add('rows', data, {
          jobId,
          attempts: 3,
          removeOnComplete: KEPT,
          removeOnFail: KEPT,
        });
      else if (job.finishedOn && job.returnvalue) {
        this.open.delete(jobId);
        await job.remove();
        return new SolvedRows(job.returnvalue.map(revived));
      } else if (job.finishedOn)
        throw new EnvironmentError(`the workers could not solve a chunk: ${job.failedReason}`);
      await sleep(wait);
    }
    throw new EnvironmentError('the queue was closed');
  }

  /** Withdraws the jobs that are still waiting. */
  async close(): Promise<void> {
    const left = [...this.open];
    this.open.clear();
    await Promise.allSettled(left.map((id) => this.queue.remove(id)));
    await this.queue.close();
  }
}

/** Serves jobs, each on this machine's own device and within its own limits, until the worker is closed. */
export function startWorker(
  { bullmq, redis }: Connection,
  settings: Settings,
  onSolved: (rowCount: number) => void,
): BullMq.Worker {
  let last: { key: string; solver: RowSolver } | undefined;
  const work = async ({ data }: { data: Job }): Promise<unknown[]> => {
    if (!FORMATS.includes(data?.format))
      throw new bullmq.UnrecoverableError(`this worker reads jobs of format ${FORMATS.join(' and ')}`);
    const key = JSON.stringify([data.family, data.request]);
    if (last?.key !== key) {
      const [certify, torus, real, refinesOnDevice] = (
        ['certify', 'torus', 'real', 'refinesOnDevice'] as const
      ).map((name) => data.request[name] === true);
      const { digits, limits, tolerance } = settingsOf({
        digits: data.request.digits,
        tolerance: data.request.tolerance,
      });
      // The worker's own limit is on what paths need, beyond the digits that are asked for.
      const mostDigits = settings.limits.digits + limits.digits - DEFAULT_LIMITS.digits;
      last = {
        key,
        solver: new RowSolver(
          readPrepared(data.family, 'the job'),
          {
            ...settings,
            certify,
            torus,
            real,
            digits,
            tolerance,
            limits: { ...settings.limits, digits: mostDigits },
          },
          refinesOnDevice,
        ),
      };
    }
    const outcomes = (await last.solver.solve(RowBlock.of(data.rows))).outcomes();
    onSolved(outcomes.length);
    return outcomes;
  };
  const options = {
    concurrency: 2,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOCK_MILLISECONDS / 4,
    maxStalledCount: 20,
  };
  return new bullmq.Worker(QUEUE, work, { connection: redis, ...options });
}

/** JSON has made plain objects of the coordinates, and null of an infinite condition. */
function revived(outcome: RowOutcome): RowOutcome {
  if ('error' in outcome) return outcome;
  const solutions = outcome.solutions.map(
    (solution): Solution => ({
      ...solution,
      point: solution.point.map(({ re, im }) => Complex(re, im)),
      condition: solution.condition ?? Number.POSITIVE_INFINITY,
    }),
  );
  return { ...outcome, solutions };
}
