import type { Helper } from '../../tracker/cpu/finishing.ts';
import { ThreadHelper } from '../../tracker/cpu/helper.ts';

/** Each worker loads its own copy of the tracker. */
const MOST_HELPERS = 15;

let started: Promise<Helper[]> | undefined;

export function cores(): number {
  return navigator.hardwareConcurrency || 1;
}

/** A worker for each further core, started once. Where a page may start none, this thread does all the work. */
export function helpers(): Promise<Helper[]> {
  started ??= start();
  return started;
}

async function start(): Promise<Helper[]> {
  const count = Math.min(MOST_HELPERS, cores() - 1);
  const attempts = await Promise.allSettled(Array.from({ length: count }, startOne));
  return attempts.flatMap((attempt) => (attempt.status === 'fulfilled' ? [attempt.value] : []));
}

function startOne(): Promise<Helper> {
  return new Promise((resolve, reject) => {
    // Bundlers find a worker's file only when it is named in just this way.
    const worker = new Worker(new URL('./cpu-thread.js', import.meta.url), { type: 'module' });
    const helper = new ThreadHelper((task) => worker.postMessage(task));
    worker.onmessage = ({ data }) => (data === 'ready' ? resolve(helper) : helper.receive(data));
    worker.onerror = (event) => {
      event.preventDefault();
      const error = new Error(event.message ?? 'a worker could not be loaded');
      helper.fail(error);
      reject(error);
      worker.terminate();
    };
  });
}
