import { refusalIn } from './connection.ts';
import { hasFirstReleaseJobs, serveFirstRelease } from './first-release.ts';
import { BEAT_MILLISECONDS, channelOf } from './protocol.ts';
import { ServedBatch, type Workplace } from './served-batch.ts';

/** Serves every batch that is announced, in turn. */
export class QueueWorker {
  /** The one that was served last comes last. */
  private readonly batches = new Map<string, ServedBatch>();
  private readonly inHand = new Set<Promise<void>>();
  private firstRelease?: ReturnType<typeof serveFirstRelease>;
  private isStopping = false;
  private wake = (): void => {};

  constructor(private readonly workplace: Workplace) {}

  async listen(): Promise<void> {
    const { listener } = this.workplace.connection;
    listener.on('message', (_, id: string) => {
      const batch = this.batches.get(id) ?? new ServedBatch(id, this.workplace);
      batch.silentBeats = 0;
      this.batches.set(id, batch);
      this.wake();
    });
    await listener.subscribe(channelOf(listener)).catch((error) => Promise.reject(refusalIn(error) ?? error));
  }

  /** Returns after `stop`, when the rows in hand are solved. */
  async serve(): Promise<void> {
    const beating = setInterval(() => this.beat(), BEAT_MILLISECONDS);
    while (!this.isStopping) {
      const news = new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      if (!(await this.takeBlock().catch((error) => this.complain(error)))) await news;
    }
    await Promise.all([...this.inHand, (await this.firstRelease)?.close()]);
    clearInterval(beating);
    for (const batch of this.batches.values()) batch.end();
  }

  stop(): void {
    this.isStopping = true;
    this.wake();
  }

  private async takeBlock(): Promise<boolean> {
    if ([...this.batches.values()].every(({ width }) => this.inHand.size >= width)) return false;
    for (const [id, batch] of this.batches) {
      const units = await batch.take();
      if (units.length === 0) continue;
      const work = batch.solve(units).finally(() => {
        this.inHand.delete(work);
        this.wake();
      });
      this.inHand.add(work);
      if (this.batches.delete(id)) this.batches.set(id, batch);
      return true;
    }
    return false;
  }

  private beat(): void {
    const { connection, settings, say } = this.workplace;
    // In an outage nobody can be heard.
    if (connection.redis.status !== 'ready') return;
    for (const [id, batch] of this.batches) {
      if (batch.beat()) continue;
      batch.end();
      this.batches.delete(id);
    }
    this.wake();
    if (!this.firstRelease)
      hasFirstReleaseJobs(connection.redis).then(
        (hasJobs) => {
          if (hasJobs && !this.isStopping)
            this.firstRelease ??= serveFirstRelease(connection.redis, settings, say);
        },
        () => {},
      );
  }

  private complain(error: unknown): void {
    this.workplace.say(`warning: ${(refusalIn(error) ?? (error as Error)).message}`);
  }
}
