/** GPUBufferUsage is not a global in Node. */
export const Usage = {
  MapRead: 0x01,
  CopySource: 0x04,
  CopyTarget: 0x08,
  Uniform: 0x40,
  Storage: 0x80,
} as const;

const MAP_FOR_READING = 1;

/** The buffers of one job. It takes over those of an earlier job that fit, since new memory is slow to come by. */
export class Workspace {
  private readonly buffers: GPUBuffer[] = [];
  private readonly spare: GPUBuffer[];

  constructor(
    readonly device: GPUDevice,
    earlier?: Workspace,
  ) {
    this.spare = earlier?.buffers.splice(0) ?? [];
    earlier?.release();
  }

  /** It begins with `contents`, and the rest is zero unless `isScratch`. */
  allocate(
    words: number,
    usage: number,
    contents?: ArrayBufferView<ArrayBuffer>,
    isScratch = false,
  ): GPUBuffer {
    const { device, spare } = this;
    const wanted = { size: 4 * words, usage: usage | Usage.CopyTarget };
    const at = spare.findIndex((buffer) => buffer.size === wanted.size && buffer.usage === wanted.usage);
    const [buffer] = at < 0 ? [device.createBuffer(wanted)] : spare.splice(at, 1);
    this.buffers.push(buffer);
    if (at >= 0 && !isScratch && contents?.byteLength !== wanted.size) {
      const encoder = device.createCommandEncoder();
      encoder.clearBuffer(buffer);
      device.queue.submit([encoder.finish()]);
    }
    if (contents) device.queue.writeBuffer(buffer, 0, contents);
    return buffer;
  }

  /** For a buffer of which nothing is read before it is written. */
  scratch(words: number, usage: number): GPUBuffer {
    return this.allocate(words, usage, undefined, true);
  }

  /** The places in `buffers` are the bindings. */
  bind(pipeline: GPUComputePipeline, buffers: Readonly<Record<number, GPUBuffer>>): GPUBindGroup {
    return this.device.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: Object.entries(buffers).map(([binding, buffer]) => ({
        binding: Number(binding),
        resource: { buffer },
      })),
    });
  }

  release(): void {
    for (const buffer of [...this.buffers.splice(0), ...this.spare.splice(0)]) buffer.destroy();
  }
}

export function dispatch(
  encoder: GPUCommandEncoder,
  pipeline: GPUComputePipeline,
  bindings: GPUBindGroup,
  workgroupCount: number,
): void {
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, bindings);
  pass.dispatchWorkgroups(workgroupCount);
  pass.end();
}

/** Submits the commands, and then reads the start of a buffer that they fill. */
export async function readBack(
  device: GPUDevice,
  encoder: GPUCommandEncoder,
  mappable: GPUBuffer,
  bytes: number,
): Promise<ArrayBuffer> {
  device.queue.submit([encoder.finish()]);
  await mappable.mapAsync(MAP_FOR_READING, 0, bytes);
  const copy = mappable.getMappedRange(0, bytes).slice(0);
  mappable.unmap();
  return copy;
}

/** Runs a shader that works on one storage buffer, and returns what it left there. */
export async function transform(
  device: GPUDevice,
  pipeline: GPUComputePipeline,
  input: Float32Array<ArrayBuffer>,
  workgroupCount: number,
): Promise<Float32Array> {
  const workspace = new Workspace(device);
  try {
    const buffer = workspace.allocate(input.length, Usage.Storage | Usage.CopySource, input);
    const mappable = workspace.scratch(input.length, Usage.MapRead);
    const encoder = device.createCommandEncoder();
    dispatch(encoder, pipeline, workspace.bind(pipeline, [buffer]), workgroupCount);
    encoder.copyBufferToBuffer(buffer, 0, mappable, 0, input.byteLength);
    return new Float32Array(await readBack(device, encoder, mappable, input.byteLength));
  } finally {
    workspace.release();
  }
}
