import { SIFTED_TOGETHER } from '../../../shaders/ends.ts';
import { DeviceError } from '../../errors.ts';
import { dispatch, readBack, Usage, type Workspace } from './buffers.ts';
import type { Finishing } from './gpu.ts';
import type { Rounds } from './rounds.ts';

export const FINISHING_STEPS = ['refine', 'sift', 'pack'] as const;
export const FINISHING_WORKGROUP = 64;
/** The counts come first, and are padded to a vector. */
const HEAD_BYTES = 16;

/** Of the shader's `Parcel`. */
export function parcelWords(unknownCount: number): number {
  return 4 * (1 + unknownCount);
}

/** Allocates for the steps that follow the tracking. What it returns runs them, and gives the parcels. */
export function finisher(
  workspace: Workspace,
  pipelines: readonly GPUComputePipeline[],
  { unknownCount, coefficients, zeros }: Finishing,
  { settings, rates, paths, pathCount }: Rounds,
  systemCount: number,
): () => Promise<Float32Array<ArrayBuffer>> {
  const { device } = workspace;
  const words = parcelWords(unknownCount);
  const ends = workspace.scratch(pathCount * (words + 4), Usage.Storage);
  const isSystemOpen = workspace.scratch(systemCount, Usage.Storage);
  const parcels = workspace.scratch(HEAD_BYTES / 4 + pathCount * words, Usage.Storage | Usage.CopySource);
  const mappable = workspace.scratch(pathCount * words, Usage.MapRead);
  const shared = workspace.allocate(coefficients.length, Usage.Uniform | Usage.Storage, coefficients);
  const buffers: Record<number, GPUBuffer>[] = [
    [settings, shared, rates, paths, ends, workspace.allocate(zeros.length, Usage.Storage, zeros)],
    { 0: settings, 4: ends, 6: isSystemOpen },
    { 0: settings, 3: paths, 4: ends, 6: isSystemOpen, 7: parcels },
  ];
  const laneCounts = [
    pathCount,
    systemCount * Math.ceil(pathCount / systemCount / SIFTED_TOGETHER),
    pathCount,
  ];
  const bindings = pipelines.map((pipeline, step) => workspace.bind(pipeline, buffers[step]));
  const read = (encoder: GPUCommandEncoder, from: number, bytes: number): Promise<ArrayBuffer> => {
    encoder.copyBufferToBuffer(parcels, from, mappable, 0, bytes);
    return readBack(device, encoder, mappable, bytes);
  };
  return async () => {
    const encoder = device.createCommandEncoder();
    encoder.clearBuffer(isSystemOpen);
    // A buffer that is used again could otherwise pass off an old answer, should these commands be dropped.
    device.queue.writeBuffer(mappable, 0, new Uint32Array(HEAD_BYTES / 4));
    encoder.clearBuffer(parcels, 0, HEAD_BYTES);
    for (const [step, pipeline] of pipelines.entries())
      dispatch(encoder, pipeline, bindings[step], Math.ceil(laneCounts[step] / FINISHING_WORKGROUP));
    const [count, seen] = new Uint32Array(await read(encoder, 0, HEAD_BYTES));
    if (seen !== pathCount || count > pathCount) throw new DeviceError('the device lost count of its paths');
    return new Float32Array(
      count > 0
        ? await read(device.createCommandEncoder(), HEAD_BYTES, 4 * count * words)
        : new ArrayBuffer(0),
    );
  };
}
