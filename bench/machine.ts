import { arch, availableParallelism, cpus, platform, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { devices, type TestedDevice } from '../src/index.ts';
import { inNewProcess, lastLine, textIn } from './process.ts';

/** What the figures depend on. Nothing in it tells whose machine it is. */
export interface Machine {
  readonly system: string;
  readonly node: string;
  readonly processor: string;
  readonly cores: number;
  readonly gigabytes: number;
  readonly devices: readonly TestedDevice[];
}

export interface Peak {
  /** Operations a second, of the adapter that the solver takes. */
  readonly peak: number;
  readonly workgroupSize?: number;
}

export async function describeMachine(): Promise<Machine> {
  return {
    system: `${platform()} ${arch()}`,
    node: process.version,
    processor: cpus()[0]?.model ?? 'unknown',
    cores: availableParallelism(),
    gigabytes: Math.round(totalmem() / 2 ** 30),
    devices: await devices(),
  };
}

export async function measurePeak(limit: number): Promise<Peak> {
  const command = [process.execPath, fileURLToPath(new URL('peak.js', import.meta.url))];
  const probed = await inNewProcess(command, {}, limit, (run): Peak => JSON.parse(lastLine(textIn(run))));
  return typeof probed === 'string' ? { peak: Number.NaN } : probed;
}
