import { WIDE_WORDS } from '../../../shaders/wide.ts';
import { STATE_WORDS } from '../../../shaders/wide-newton.ts';
import { DeviceError } from '../../errors.ts';
import { dispatch, readBack, Usage, type Workspace } from './buffers.ts';
import type { WideWork } from './gpu.ts';
import { pathWords } from './kernel.ts';
import { type Compiled, ROUND_MILLISECONDS } from './rounds.ts';

export const WIDE_WORKGROUP = 64;
/** Within the largest binding that WebGPU guarantees. */
const CELL_WORDS = 30e6;
/** An instruction has the arithmetic of so many complex multiplications in f32. */
const INSTRUCTION_WORK = 160;
/** The host waits for the device once in so many iterations. */
const ITERATIONS_AT_ONCE = 6;

export function sampleWords(unknownCount: number): number {
  return 4 * (1 + 3 * unknownCount);
}

/** Allocates for work with wide numbers on the records in `paths`. What it returns runs it, and gives the samples. */
export function wideRunner(
  workspace: Workspace,
  { pipeline, workPerMillisecond }: Omit<Compiled, 'workgroupSize'>,
  { unknownCount, instructions, shared, cellCount, sampleRoom, firstRates }: WideWork,
  paths: GPUBuffer,
): (signal?: AbortSignal) => Promise<Float32Array<ArrayBuffer>> {
  const { device } = workspace;
  const pathCount = firstRates.length;
  const inTime = (ROUND_MILLISECONDS * workPerMillisecond) / ((INSTRUCTION_WORK * instructions.length) / 4);
  const inMemory = (CELL_WORDS - shared.length) / (WIDE_WORDS * cellCount);
  const laneCount = Math.floor(Math.min(pathCount, inMemory, Math.max(WIDE_WORKGROUP, inTime)));
  const words = pathCount * sampleRoom * sampleWords(unknownCount);
  const sizes = workspace.scratch(8, Usage.Uniform);
  const states = workspace.scratch(1 + STATE_WORDS * laneCount, Usage.Storage | Usage.CopySource);
  const samples = workspace.allocate(words, Usage.Storage | Usage.CopySource);
  const mappable = workspace.scratch(words, Usage.MapRead);
  const bindings = workspace.bind(pipeline, [
    sizes,
    workspace.allocate(instructions.length, Usage.Storage, instructions),
    workspace.allocate(shared.length + WIDE_WORDS * cellCount * laneCount, Usage.Storage, shared),
    paths,
    states,
    samples,
    workspace.allocate(pathCount, Usage.Storage, firstRates),
  ]);
  const read = (encoder: GPUCommandEncoder, source: GPUBuffer, bytes: number): Promise<ArrayBuffer> => {
    encoder.copyBufferToBuffer(source, 0, mappable, 0, bytes);
    return readBack(device, encoder, mappable, bytes);
  };
  return async (signal) => {
    for (let first = 0; first < pathCount; first += laneCount) {
      const settings = [
        unknownCount,
        laneCount,
        first,
        pathCount,
        pathWords(unknownCount),
        shared.length / WIDE_WORDS,
        sampleRoom,
        0,
      ];
      device.queue.writeBuffer(sizes, 0, Uint32Array.from(settings));
      let running = laneCount;
      for (let isNew = true; running > 0; isNew = false) {
        signal?.throwIfAborted();
        const encoder = device.createCommandEncoder();
        if (isNew) encoder.clearBuffer(states);
        for (let iteration = 0; iteration < ITERATIONS_AT_ONCE; iteration++) {
          encoder.clearBuffer(states, 0, 4);
          dispatch(encoder, pipeline, bindings, Math.ceil(laneCount / WIDE_WORKGROUP));
        }
        const [left] = new Uint32Array(await read(encoder, states, 4));
        if (left > running) throw new DeviceError('the device lost count of its paths');
        running = left;
      }
    }
    return new Float32Array(await read(device.createCommandEncoder(), samples, 4 * words));
  };
}
