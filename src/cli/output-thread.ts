// A coordinator spends half its time on the output, so that has a thread of its own.
import { on, once } from 'node:events';
import { type MessagePort, parentPort, type Worker, workerData } from 'node:worker_threads';
import type { Chunk } from '../family/batch.ts';
import { RowBlock, type Run } from '../family/row-block.ts';
import { RowLayout } from '../family/row-layout.ts';
import { SolvedRows } from '../family/solved-rows.ts';
import { OUTPUT_THREAD, startThread } from '../platform/node/threads.ts';
import { GrowingOutput, type OutputPlan, type RowOutput, spentBuffersOf } from './growing-output.ts';

/** Enough that neither thread waits for the other. */
const MOST_UNWRITTEN = 6;

/** The arguments of `add`, as plain data. */
interface Addition extends Pick<SolvedRows, 'own' | 'columns'> {
  readonly constants: RowLayout['constants'];
  readonly runs: readonly Run[];
  readonly firstRow: number;
  readonly kept: readonly (readonly string[])[];
}

export class OutputThread implements RowOutput {
  private readonly thread: Worker;
  /** It is rejected with the thread's error. */
  private readonly ended: Promise<unknown>;
  private readonly receipts: AsyncIterator<unknown>;
  private unwritten = 0;
  private hasFailed = false;

  constructor(plan: OutputPlan) {
    this.thread = startThread(OUTPUT_THREAD, plan);
    this.receipts = on(this.thread, 'message');
    this.ended = once(this.thread, 'exit');
    this.ended.catch(() => {
      this.hasFailed = true;
    });
  }

  async add({ rows, solved }: Chunk, firstRow: number, kept: Addition['kept']): Promise<void> {
    if (this.hasFailed) await this.ended;
    const addition: Addition = {
      ...solved,
      constants: rows.layout.constants,
      runs: rows.runs,
      firstRow,
      kept,
    };
    this.thread.postMessage(addition, spentBuffersOf({ rows, solved }));
    for (this.unwritten++; this.unwritten > MOST_UNWRITTEN; this.unwritten--) await this.receipts.next();
  }

  async close(): Promise<void> {
    this.thread.postMessage(null);
    await this.ended;
  }
}

/** The thread's side. */
export async function serveOutput(): Promise<void> {
  const port = parentPort as MessagePort;
  const messages = on(port, 'message') as AsyncIterable<[Addition | null]>;
  const output = await GrowingOutput.open(workerData);
  for await (const [addition] of messages) {
    if (!addition) break;
    const { constants, runs, own, columns, firstRow, kept } = addition;
    const rows = new RowBlock(RowLayout.of(constants));
    for (const { source, place, count } of runs) rows.add(source, place, count);
    await output.add({ rows, solved: new SolvedRows(own, columns) }, firstRow, kept);
    port.postMessage(null);
  }
  await output.close();
}
