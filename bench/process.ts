import { spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { total } from '../host/vector.ts';

export const MAIN = fileURLToPath(new URL('../bundle/khovanskii.cjs', import.meta.url));

export interface Run {
  readonly seconds: number;
  /** The sum of the peaks of the process and its children, where /proc tells. */
  readonly megabytes: number;
  /** Processor seconds of its first thread, and of those of its children, where /proc tells. */
  readonly threadSeconds?: number;
  readonly childSeconds: number;
  /** Its standard output is the file `stdout` here. */
  readonly folder: string;
  readonly stderr: string;
}

interface Usage {
  readonly megabytes: number;
  readonly seconds: number;
}

/** Linux's USER_HZ. */
const TICKS_PER_SECOND = 100;

export type Miss = 'not installed' | 'timed out' | 'failed';

/** Runs a command among these files in an empty folder, which also holds its shader cache, and reads what it left. */
export async function inNewProcess<T>(
  command: readonly string[],
  files: Record<string, string>,
  limit: number,
  read: (run: Run) => T | Promise<T>,
): Promise<T | Miss> {
  const folder = mkdtempSync(join(tmpdir(), 'khovanskii-bench-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const outputs = ['stdout', 'stderr'].map((name) => openSync(join(folder, name), 'w'));
  const env = {
    ...process.env,
    MESA_SHADER_CACHE_DIR: folder,
    __GL_SHADER_DISK_CACHE_PATH: folder,
    KHOVANSKII_TIMES: '1',
  };
  const usages = new Map<string, Usage>();
  const began = performance.now();
  const child = spawn(command[0], command.slice(1), {
    cwd: folder,
    env,
    stdio: ['ignore', ...outputs],
    timeout: 1000 * limit,
    killSignal: 'SIGKILL',
  });
  const watch = setInterval(() => noteUsages(String(child.pid), usages), 50);
  try {
    const ending = await new Promise<number | Miss>((resolve) => {
      child
        .on('error', () => resolve('not installed'))
        .on('exit', (code) => resolve(child.killed ? 'timed out' : (code ?? 'failed')));
    });
    const seconds = (performance.now() - began) / 1000;
    if (ending !== 0 && ending !== 3) return typeof ending === 'string' ? ending : 'failed';
    const megabytes = total([...usages.values()].map((usage) => usage.megabytes));
    const threadSeconds = usages.get(String(child.pid))?.seconds;
    usages.delete(String(child.pid));
    const childSeconds = total([...usages.values()].map((usage) => usage.seconds));
    return await read({
      seconds,
      megabytes,
      threadSeconds,
      childSeconds,
      folder,
      stderr: readFileSync(join(folder, 'stderr'), 'utf8'),
    });
  } finally {
    clearInterval(watch);
    for (const output of outputs) closeSync(output);
    rmSync(folder, { recursive: true });
  }
}

export function textIn({ folder }: Run, name = 'stdout'): string {
  return readFileSync(join(folder, name), 'utf8');
}

export function lastLine(text: string): string {
  return text.trim().split('\n').at(-1) ?? '';
}

/** Where one of our commands says its time went, in milliseconds. */
export function phasesOf({ stderr }: Run): Record<string, number> {
  return JSON.parse(lastLine(stderr));
}

/**
 * The processor seconds that a faster GPU would not save: all threads of our command, and the thread that drives the
 * device. A software adapter works in other threads of the device's process.
 */
export function hostSeconds(run: Run): number {
  return phasesOf(run).processor / 1000 + run.childSeconds;
}

export function secondsFrom(limit: string): number {
  if (Number(limit) > 0 && Number.isFinite(Number(limit))) return Number(limit);
  console.error(`--limit must be a positive number of seconds, not '${limit}'`);
  process.exit(2);
}

function noteUsages(pid: string, usages: Map<string, Usage>): void {
  try {
    const ofThread = (name: string): string => readFileSync(`/proc/${pid}/task/${pid}/${name}`, 'utf8');
    const kilobytes = /VmHWM:\s*(\d+)/.exec(ofThread('status'))?.[1];
    // The 14th and 15th fields. The second is a name in brackets, which may hold spaces.
    const ticks = ofThread('stat')
      .replace(/^.*\) /s, '')
      .split(' ')
      .slice(11, 13)
      .map(Number);
    if (kilobytes)
      usages.set(pid, { megabytes: Number(kilobytes) / 1024, seconds: total(ticks) / TICKS_PER_SECOND });
    for (const child of ofThread('children').match(/\d+/g) ?? []) noteUsages(child, usages);
  } catch {
    // The process has ended, or this is not Linux.
  }
}
