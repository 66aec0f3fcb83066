import type { Executor } from '../family/batch.ts';
import type { PreparedFamily } from '../family/prepared.ts';
import { connect, type Say } from '../family/queue/connection.ts';
import { Coordinator } from '../family/queue/coordinator.ts';
import type { Request } from '../family/queue/protocol.ts';
import type { Settings } from '../solve/options.ts';
import { collectSeldom } from './v8-tuning.ts';

const INTERRUPTIONS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface Queue {
  executorFor(family: PreparedFamily, variables: readonly string[]): Promise<Executor>;
  /** It leaves nothing in Redis. A signal that ends the process does this first. */
  close(): Promise<void>;
}

export async function openQueue(
  url: string,
  { certify, torus, real, digits, tolerance }: Settings,
  wishes: Pick<Request, 'refinesOnDevice' | 'notation'>,
  rowCount: () => number | undefined,
  say: Say,
): Promise<Queue> {
  const connection = await connect(url, say);
  let coordinator: Coordinator | undefined;
  const close = async (): Promise<void> => {
    for (const signal of INTERRUPTIONS) process.off(signal, interrupt);
    await coordinator?.close();
    connection.close();
  };
  const interrupt = (signal: NodeJS.Signals): unknown =>
    close().then(() => process.kill(process.pid, signal));
  return {
    async executorFor(family, variables) {
      const request = { certify, torus, real, digits, tolerance, ...wishes };
      coordinator = new Coordinator(connection, family, variables, request, rowCount(), say);
      collectSeldom();
      for (const signal of INTERRUPTIONS) process.on(signal, interrupt);
      await coordinator.start();
      return coordinator;
    },
    close,
  };
}
