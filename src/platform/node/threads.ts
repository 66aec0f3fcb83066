import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Helper } from '../../tracker/cpu/finishing.ts';
import { ThreadHelper } from '../../tracker/cpu/helper.ts';

const MOST_HELPERS = 31;
/** They tell the bundle what it was started as. No command line can hold them. */
export const [CPU_THREAD, OUTPUT_THREAD] = ['\0cpu-thread', '\0output-thread'];

let started: Promise<Helper[]> | undefined;

export function cores(): number {
  return Number(process.env.KHOVANSKII_THREADS) || availableParallelism();
}

export function startThread(role: string, workerData?: unknown): Worker {
  return new Worker(createRequire(import.meta.url).resolve('#thread'), {
    execArgv: [],
    argv: [role],
    workerData,
  });
}

/** A thread for each further core. They are started once, and while idle do not keep the process alive. */
export function helpers(): Promise<Helper[]> {
  started ??= start().catch(() => []);
  return started;
}

async function start(): Promise<Helper[]> {
  const count = Math.min(MOST_HELPERS, cores() - 1);
  const startOne = (): Promise<Helper> =>
    new Promise((resolve, reject) => {
      const worker = startThread(CPU_THREAD);
      const helper = new ThreadHelper(
        (task) => worker.postMessage(task),
        (isBusy) => (isBusy ? worker.ref() : worker.unref()),
      );
      worker.on('message', (message) => (message === 'ready' ? resolve(helper) : helper.receive(message)));
      worker.on('error', (error) => {
        helper.fail(error);
        reject(error);
      });
      worker.unref();
    });
  return Promise.all(Array.from({ length: count }, startOne));
}
