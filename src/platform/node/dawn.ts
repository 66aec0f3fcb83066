import { factsOf } from '../../tracker/gpu/device.ts';
import { chosenAmong, type NamedAdapter, NO_ADAPTER } from '../adapter-choice.ts';
import { mayHaveHardware } from './hardware.ts';
import { CANNOT_LOAD } from './remedies.ts';

export interface Offer extends NamedAdapter {
  /** Dawn takes the first adapter whose name contains the one asked for, so it cannot reach the second of two twins. */
  readonly adapter?: GPUAdapter;
}

type Found = Omit<Offer, 'number'>;

interface Place {
  readonly flags: readonly string[];
  readonly options: GPURequestAdapterOptions;
}

/** Dawn aborts the process if one of these is collected while its device is in use. */
const instances: GPU[] = [];

/** Where to look, best first. Mesa's llvmpipe is reached only through OpenGL ES, in compatibility mode. */
const PLACES: readonly Place[] = [
  { flags: [], options: { powerPreference: 'high-performance' } },
  { flags: [], options: { powerPreference: 'high-performance', featureLevel: 'compatibility' } },
  { flags: ['backend=opengles'], options: { featureLevel: 'compatibility' } },
];

/** Those that a choice names. The empty one names them all. */
export async function offers(choice: string): Promise<Offer[]> {
  const all: Offer[] = [];
  for await (const found of bestFirst()) all.push({ ...found, number: all.length + 1 });
  if (all.length === 0) throw new Error(NO_ADAPTER);
  return choice ? chosenAmong(all, choice) : all;
}

/** Those to be used at once: all that a choice names, or else the best and all other hardware. */
export async function adaptersFor(choice: string): Promise<GPUAdapter[]> {
  const chosen = (await offers(choice)).filter(({ facts }, rank) => choice || rank === 0 || !facts.software);
  const adapters = chosen.flatMap(({ adapter }) => adapter ?? []);
  if (adapters.length === 0) throw new Error(`adapter ${chosen[0].number} is hidden by another of its name`);
  return adapters;
}

export async function adapterAt(choice: string, rank: number): Promise<GPUAdapter> {
  // Each place that is searched loads its drivers, so the usual search stops at the first adapter.
  const adapter =
    choice || rank > 0 ? (await adaptersFor(choice))[rank] : (await bestFirst().next()).value?.adapter;
  if (!adapter) throw new Error(NO_ADAPTER);
  return adapter;
}

/** Hardware, and then software from the last place on: llvmpipe is ten times as fast as SwiftShader. */
async function* bestFirst(): AsyncGenerator<Found, undefined> {
  const hardware = new Set<string>();
  for (const place of mayHaveHardware() ? PLACES : []) {
    // Another backend has the same GPU under another name.
    if (hardware.size > 0 && place.flags.length > 0) break;
    yield* unseenAt(place, hardware, ({ facts }) => !facts.software);
  }
  const seen = new Set(hardware);
  for (const place of PLACES.toReversed())
    yield* unseenAt(place, seen, ({ facts }) => facts.software || hardware.size === 0);
}

/** Adds their names to `seen`. Twins in one place are two adapters. */
async function* unseenAt(
  place: Place,
  seen: Set<string>,
  isWanted: (found: Found) => boolean,
): AsyncGenerator<Found> {
  const earlier = new Set(seen);
  for await (const found of foundAt(place)) {
    if (earlier.has(found.fullName) || !isWanted(found)) continue;
    seen.add(found.fullName);
    yield found;
  }
}

async function* foundAt(place: Place): AsyncGenerator<Found> {
  const first = await request(place);
  if (typeof first === 'string') return;
  yield { adapter: first, fullName: first.info.device, facts: factsOf(first) };
  // Dawn lists its adapters only in its complaint that none has a name.
  const complaint = String(await request(place, 'adapter=\u0001'));
  const names = Array.from(complaint.matchAll(/^ \* backend: .*?, name: '(.*)'$/gm), ([, name]) => name);
  for (const [at, name] of names.entries()) {
    const adapter = at > 0 ? await request(place, `adapter=${name}`) : '';
    if (typeof adapter === 'string') continue;
    const facts = factsOf(adapter);
    yield names.findIndex((other) => other.includes(name)) === at
      ? { adapter, fullName: adapter.info.device, facts }
      : { fullName: name, facts: { ...facts, name } };
  }
}

/** An adapter, or why there is none. */
async function request({ flags, options }: Place, ...more: string[]): Promise<GPUAdapter | string> {
  const { create } = await import('webgpu').catch(({ message }: Error) => {
    throw new Error(`${CANNOT_LOAD}: ${message.split('\nRequire stack')[0].replace(/\s+/g, ' ').trim()}`);
  });
  const instance = create([...flags, ...more]);
  instances.push(instance);
  try {
    return (await instance.requestAdapter(options)) ?? NO_ADAPTER;
  } catch (error) {
    return (error as Error).message;
  }
}
