// Between the columns of the host and the buffers of a device.
import { LEFT_BEHIND } from '../../../shaders/start.ts';
import { Status } from '../../../shaders/step.ts';
import type { Advance } from '../block.ts';
import { COSET, type Starts } from '../starts.ts';
import type { Rung } from '../step-control.ts';
import { extend, type Step } from '../trace.ts';
import type { DeviceStarts } from './gpu.ts';
import { PATH, pathWords, vectorWords } from './kernel.ts';

export function deviceStartsOf({ unknownCount: n, places, cosets, rates }: Starts): DeviceStarts {
  // A device may assume that no number is infinite.
  const singles = Float32Array.from(cosets, (value) => (Math.abs(value) < 1e30 ? value : 1e30));
  const words = new Uint32Array(singles.buffer);
  for (let at = 0; at < cosets.length; ) {
    const count = cosets[at + COSET.generatorCount];
    at += COSET.point + 2 * n;
    for (let generator = 0; generator < count; generator++) {
      words[at] = cosets[at++];
      for (let axis = 0; axis < n; axis++) words[at] = Math.round(cosets[at++] * 2 ** 32);
    }
  }
  return { unknownCount: n, places, cosets: words, rows: Float32Array.from(rates) };
}

/** Records in which these paths begin at their checkpoints. */
export function recordsOf(advance: Advance, slots: readonly number[], n: number): Float32Array<ArrayBuffer> {
  const records = new Float32Array(slots.length * pathWords(n));
  for (const [index, slot] of slots.entries()) {
    const at = index * pathWords(n);
    records[at + PATH.time] = records[at + PATH.checkpointTime] = advance.checkpointTimes[slot];
    const checkpoint = advance.checkpoints.subarray(2 * n * slot, 2 * n * (slot + 1));
    for (const offset of [PATH.point, PATH.point + vectorWords(n)]) records.set(checkpoint, at + offset);
  }
  return records;
}

/** The records that a job has left, at whose end the paths were to be in `lastStage`. */
export class Records {
  private readonly words: Uint32Array;

  constructor(
    private readonly singles: Float32Array,
    private readonly unknownCount: number,
    private readonly lastStage: number,
  ) {
    this.words = new Uint32Array(singles.buffer, singles.byteOffset, singles.length);
  }

  iterationsOf(index: number): number {
    return this.words[index * pathWords(this.unknownCount) + PATH.iterations];
  }

  hasStalled(index: number): boolean {
    return this.words[index * pathWords(this.unknownCount) + PATH.status] % LEFT_BEHIND === Status.Stalled;
  }

  copy(index: number, advance: Advance, slot: number): void {
    const { singles, words, unknownCount: n } = this;
    const at = index * pathWords(n);
    advance.stages[slot] = this.lastStage - Math.floor(words[at + PATH.status] / LEFT_BEHIND);
    advance.times[slot] = singles[at + PATH.time];
    advance.checkpointTimes[slot] = singles[at + PATH.checkpointTime];
    for (let part = 0, checkpoint = at + PATH.point + vectorWords(n); part < 2 * n; part++) {
      advance.points[2 * n * slot + part] = singles[at + PATH.point + part];
      advance.checkpoints[2 * n * slot + part] = singles[checkpoint + part];
    }
  }
}

/**
 * What is to be given each film of a job. A film has a frame for each iteration, with a record for each trace. A step was
 * accepted where the time has fallen, and a stage begins where it has risen.
 */
export function developer(
  traces: readonly Step[][],
  firstStage: number,
  rung: Rung,
  n: number,
): (film: Float32Array) => void {
  const stages = traces.map(() => firstStage);
  const times = traces.map(() => Number.POSITIVE_INFINITY);
  return (film) => {
    for (let at = 0, record = 0; at < film.length; at += pathWords(n), record++) {
      const [own, time] = [record % traces.length, film[at + PATH.time]];
      if (time === times[own]) continue;
      if (time > times[own]) stages[own]++;
      times[own] = time;
      const point = Float64Array.from(film.subarray(at + PATH.point, at + PATH.point + 2 * n));
      extend(traces[own], { stage: stages[own], time, rung, point });
    }
  };
}
