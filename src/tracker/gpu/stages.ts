import { dispatch, Usage, type Workspace } from './buffers.ts';
import type { Job, JobOptions } from './gpu.ts';
import type { Rounds } from './rounds.ts';

export const STAGE_WORKGROUP = 64;

/** The pipelines of shaders/start.ts that a job needs. */
export interface StagePipelines {
  readonly start?: GPUComputePipeline;
  readonly nextStage?: GPUComputePipeline;
}

/** Allocates for a job's way from its starts through all its stages. What it returns runs that, and the paths stay on the device. */
export function stager(
  workspace: Workspace,
  { start, nextStage }: StagePipelines,
  { kernel, starts, rateCount, largest, laterStages = [] }: Job,
  rounds: Rounds,
): (options: JobOptions) => Promise<void> {
  const { device } = workspace;
  const { pathCount, paths, rates } = rounds;
  const launcher = (pipeline: GPUComputePipeline, buffers: GPUBuffer[]): (() => void) => {
    // The padding of an odd number of unknowns may as well be copied.
    const n = starts?.unknownCount ?? (kernel.pathWords - 4) / 4;
    const words = Uint32Array.of(pathCount, n, kernel.pathWords, rateCount, 0, 0, 0, 0);
    new Float32Array(words.buffer)[4] = largest;
    const bindings = workspace.bind(pipeline, [
      workspace.allocate(words.length, Usage.Uniform, words),
      paths,
      ...buffers,
    ]);
    return () => {
      const encoder = device.createCommandEncoder();
      dispatch(encoder, pipeline, bindings, Math.ceil(pathCount / STAGE_WORKGROUP));
      device.queue.submit([encoder.finish()]);
    };
  };
  const stored = (words: Uint32Array<ArrayBuffer> | Float32Array<ArrayBuffer>): GPUBuffer =>
    workspace.allocate(Math.max(1, words.length), Usage.Storage, words);
  const begin =
    start && starts && launcher(start, [rates, ...[starts.places, starts.cosets, starts.rows].map(stored)]);
  const goOn = nextStage && launcher(nextStage, []);
  return async ({ signal, onRound }) => {
    begin?.();
    for (let stage = 0; stage <= laterStages.length; stage++) {
      if (stage > 0) {
        goOn?.();
        rounds.restart(laterStages[stage - 1]);
      }
      const report = (ended: number, film: Float32Array): void =>
        onRound?.((stage * pathCount + ended) / (1 + laterStages.length), film);
      await rounds.run({ signal, onRound: report });
    }
  };
}
