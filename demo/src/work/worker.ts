import type { Context } from './context.ts';
import { faultOf } from './fault.ts';
import type { Reply, Request } from './protocol.ts';
import { TASKS } from './tasks.ts';

const underWay = new Map<number, AbortController>();

function send(reply: Reply): void {
  self.postMessage(reply);
}

self.onmessage = async ({ data: request }: MessageEvent<Request>) => {
  const { id } = request;
  if (request.kind === 'cancel') return underWay.get(id)?.abort();
  const controller = new AbortController();
  underWay.set(id, controller);
  const task = TASKS[request.task] as (input: unknown, context: Context<unknown>) => unknown;
  try {
    const report = (news: unknown): void => send({ kind: 'news', id, news });
    send({ kind: 'done', id, output: await task(request.input, { signal: controller.signal, report }) });
  } catch (error) {
    send({ kind: 'failed', id, fault: faultOf(error) });
  } finally {
    underWay.delete(id);
  }
};
send({ kind: 'ready' });
