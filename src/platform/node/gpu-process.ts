// The process that holds the device. Dawn and the drivers write to standard error, keep Node alive and may crash;
// in a process of their own, none of that reaches the user's.
import { drain } from '../../stopwatch.ts';
import { LocalGpu } from '../../tracker/gpu/device.ts';
import type { AdapterList } from '../adapter-choice.ts';
import { adapterAt, adaptersFor, type Offer, offers } from './dawn.ts';
import type { Answer, Reply, Request } from './gpu-messages.ts';

const GARBAGE_BYTES = 2 ** 23;

let residentBytes = 0;
let gpu: LocalGpu | undefined;
const running = new Map<number, AbortController>();

/** This process makes few objects and large buffers, which would pile up before a collection came by itself. */
function collect(): void {
  globalThis.gc?.({ type: 'minor' });
  if (process.memoryUsage.rss() < residentBytes + GARBAGE_BYTES) return;
  globalThis.gc?.();
  residentBytes = process.memoryUsage.rss();
}

function send(reply: Reply): void {
  if (process.connected) process.send?.(reply);
}

async function tested({ adapter, facts, number }: Offer): Promise<AdapterList['adapters'][number]> {
  try {
    if (!adapter) throw new Error('Dawn selects by name, and an adapter before it has this one in its own');
    return { ...(await LocalGpu.open(adapter)).adapter, number };
  } catch (error) {
    return { ...facts, rungs: [], number, fault: (error as Error).message.split('\n')[0] };
  }
}

async function answer(request: Request, signal: AbortSignal): Promise<Answer> {
  if (request.kind === 'count') return (await adaptersFor(request.choice)).length;
  if (request.kind === 'list') {
    const adapters = [];
    for (const offer of await offers(request.choice)) adapters.push(await tested(offer));
    return adapters;
  }
  if (request.kind === 'open') gpu = await LocalGpu.open(await adapterAt(request.choice, request.rank));
  if (!gpu?.adapter.rungs.length) throw new Error(`${gpu?.adapter.name} fails the test of its arithmetic`);
  if (request.kind !== 'run') return gpu.adapter;
  return gpu.run(request.job, {
    signal,
    onRound: (ended, film) => send({ id: request.id, kind: 'round', ended, film }),
  });
}

process.on('message', async (request: Request) => {
  const { id } = request;
  if (request.kind === 'cancel') return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  try {
    send({ id, kind: 'answer', answer: await answer(request, controller.signal), times: drain() });
  } catch (error) {
    send({ id, kind: 'failure', message: (error as Error).message, isLost: gpu?.usable === false });
  } finally {
    running.delete(id);
    collect();
  }
});

// A clean exit would wait for the driver, which may be in the middle of a long compile.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
