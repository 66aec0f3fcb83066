// Each memory reserves gigabytes of addresses, and Chrome has room for about 125 in a page and all its workers. So
// instances share a memory until it is full, and it is collected with the last of them.

const PAGE_BYTES = 2 ** 16;
const SHARED_BYTES = 2 ** 24;
const CACHE_LINE_BYTES = 64;

export type Routine = (...integers: number[]) => void;

let memory: WebAssembly.Memory | undefined;
let used = 0;

/** `doubles` is the instance's part of the memory, all zero. Its `byteOffset` is the module's `ORIGIN`. */
export function instantiate(
  module: WebAssembly.Module,
  byteCount: number,
): { routines: Record<string, Routine>; doubles: Float64Array } {
  const size = CACHE_LINE_BYTES * Math.ceil(byteCount / CACHE_LINE_BYTES);
  if (!memory || used + size > memory.buffer.byteLength) {
    memory = new WebAssembly.Memory({ initial: Math.ceil(Math.max(size, SHARED_BYTES) / PAGE_BYTES) });
    used = 0;
  }
  const origin = used;
  used += size;
  const { exports } = new WebAssembly.Instance(module, { host: { memory, origin } });
  return {
    routines: exports as Record<string, Routine>,
    doubles: new Float64Array(memory.buffer, origin, size / 8),
  };
}
