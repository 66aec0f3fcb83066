// Prints the adapter's multiply-add peak, in operations a second, and its calibration. It is a process of its own,
// since Dawn never exits.
import { writeSync } from 'node:fs';
import { range } from '../host/vector.ts';
import { adapterAt } from '../src/platform/node/dawn.ts';
import { LocalGpu } from '../src/tracker/gpu/device.ts';

interface Loop {
  /** Independent sums, each with so many multiply-adds in a turn of the loop. */
  readonly chains: number;
  readonly steps: number;
}

/** Which is fastest depends on the adapter's registers and on its compiler, by a factor of three on llvmpipe. */
const LOOPS: readonly Loop[] = [
  { chains: 12, steps: 4 },
  { chains: 12, steps: 8 },
  { chains: 14, steps: 2 },
  { chains: 24, steps: 4 },
  { chains: 8, steps: 32 },
];
const TURNS = 2_000;

function sourceOf({ chains, steps }: Loop): string {
  const eachChain = (body: (chain: number) => string): string => range(chains).map(body).join('\n');
  return `
@group(0) @binding(0) var<storage, read_write> numbers: array<f32>;
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let factor = numbers[0];
  ${eachChain((chain) => `var x${chain} = f32(id.x + ${chain}u);`)}
  for (var turn = 0u; turn < ${TURNS}u; turn++) {
    ${eachChain((chain) => `x${chain} = x${chain} * factor + factor;`).repeat(steps)}
  }
  if ${eachChain((chain) => `x${chain} +`)} 0.0 < 0.0 {
    numbers[1] = 1.0;
  }
}`;
}

async function speedOf(gpu: LocalGpu, loop: Loop): Promise<number> {
  const run = await gpu.transformer(sourceOf(loop));
  let [best, workgroups] = [0, 16];
  for (let trial = 0; trial < 12; trial++) {
    const began = performance.now();
    await run(Float32Array.of(0.5, 0), workgroups);
    const seconds = (performance.now() - began) / 1000;
    best = Math.max(best, (2 * loop.chains * loop.steps * TURNS * 64 * workgroups) / seconds);
    if (seconds < 0.05) workgroups = Math.min(65_535, 4 * workgroups);
  }
  return best;
}

process.env.EGL_PLATFORM ??= 'surfaceless';
const adapter = await adapterAt(process.env.KHOVANSKII_ADAPTER ?? '', 0).catch(() => undefined);
const gpu = adapter && (await LocalGpu.open(adapter));
let peak = 0;
if (gpu) for (const loop of LOOPS) peak = Math.max(peak, await speedOf(gpu, loop));
writeSync(1, `${JSON.stringify({ peak, ...(await gpu?.calibrated()) })}\n`);
process.exit();
