import { factsOf } from '../../tracker/gpu/device.ts';
import { mayHaveHardware } from './hardware.ts';

/** Dawn aborts the process if one of these is collected while its device is in use. */
const instances: GPU[] = [];

/** Where to look, best first. Mesa's llvmpipe is reached only through OpenGL ES, in compatibility mode. */
const PLACES: readonly { flags: string[]; options: GPURequestAdapterOptions }[] = [
  { flags: [], options: { powerPreference: 'high-performance' } },
  { flags: [], options: { featureLevel: 'compatibility' } },
  { flags: ['backend=opengles'], options: { featureLevel: 'compatibility' } },
];

/** The adapters that Dawn offers. `KHOVANSKII_ADAPTER` keeps only those whose name contains its value. */
export async function* findAdapters(places = PLACES): AsyncGenerator<GPUAdapter> {
  const { create } = await import('webgpu');
  const wanted = process.env.KHOVANSKII_ADAPTER?.toLowerCase() ?? '';
  const seen = new Set<string>();
  for (const { flags, options } of places) {
    const instance = create(flags);
    instances.push(instance);
    const adapter = await instance.requestAdapter(options).catch(() => null);
    const name = adapter && factsOf(adapter).name.toLowerCase();
    if (!adapter || !name?.includes(wanted) || seen.has(name)) continue;
    seen.add(name);
    yield adapter;
  }
}

/** Hardware, or else the software adapter found last: llvmpipe is ten times as fast as SwiftShader. */
export async function bestAdapter(): Promise<GPUAdapter | undefined> {
  // Each place that is searched loads its drivers.
  if (!mayHaveHardware()) for await (const adapter of findAdapters(PLACES.toReversed())) return adapter;
  let software: GPUAdapter | undefined;
  for await (const adapter of findAdapters()) {
    if (!factsOf(adapter).software) return adapter;
    software = adapter;
  }
  return software;
}
