import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError } from '../../errors.ts';
import { counted, withoutControls } from '../../wording.ts';
import type { Executor } from '../batch.ts';
import { hostBlockSize } from '../host-rows.ts';
import type { PreparedFamily } from '../prepared.ts';
import type { RowBlock } from '../row-block.ts';
import type { SolvedRows } from '../solved-rows.ts';
import { type Connection, refusalIn, type Say } from './connection.ts';
import { countFirstReleaseWorkers } from './first-release.ts';
import { packedRows, unpackedSolutions } from './packing.ts';
import { BatchKeys, BEAT_MILLISECONDS, FORMAT, type Header, type Reply, type Request } from './protocol.ts';
import { Throttle } from './throttle.ts';

/** A unit is a CPU's block, or several if there are still enough to share out evenly. Each has a cost of its own. */
const [MOST_BLOCKS, ENOUGH_UNITS] = [4, 256];
/** After so many, a worker's units go to another. */
const SILENT_BEATS = 8;
/** Rows leave in order, so quick workers need units beyond those that a slow one holds. */
const [UNITS_PER_APPETITE, SPARE_UNITS] = [4, 8];
/** The solutions of open units may all come to wait in memory. */
const [MOST_OPEN_UNITS, MOST_OPEN_PATHS] = [1_024, 2 ** 22];
/** A unit ends the batch when it has failed so often, and on every worker. */
const FEWEST_FAILURES = 3;
/** New units are gathered for so long, since a call to Redis costs as much as writing a hundred rows. */
const GATHERING_MILLISECONDS = 4;

interface OpenUnit {
  readonly number: number;
  readonly rows: RowBlock;
  /** The worker of each failure. */
  readonly failures: string[];
  readonly resolve: (solved: SolvedRows) => void;
  readonly reject: (error: Error) => void;
  holder?: string;
  silentBeats: number;
  isOfferedAgain: boolean;
}

/** Shares the rows of a batch among the workers that listen on a Redis server. */
export class Coordinator implements Executor {
  private readonly keys: BatchKeys;
  private readonly header: Header;
  private readonly units = new Map<number, OpenUnit>();
  private readonly workers = new Map<string, { appetite: number; silentBeats: number }>();
  /** At each of the last beats, since workers come back one by one after an outage. */
  private listenerCounts: number[] = [];
  private readonly said = new Set<string>();
  private readonly closing = new AbortController();
  private fault?: Error;
  private hasHadWorkers = false;
  private unitCount = 0;
  private takenCount = 0;
  private readonly throttle = new Throttle();
  private readonly gathered: OpenUnit[] = [];

  constructor(
    private readonly connection: Connection,
    family: PreparedFamily,
    private readonly variables: readonly string[],
    request: Request,
    /** About how many there are, if that can be told. */
    rowCount: number | undefined,
    private readonly say: Say,
  ) {
    this.keys = new BatchKeys(connection.redis, crypto.randomUUID());
    const block = hostBlockSize(family);
    const blocks = Math.min(MOST_BLOCKS, Math.floor((rowCount ?? 0) / block / ENOUGH_UNITS));
    this.header = { format: FORMAT, family, request, unitRows: block * Math.max(1, blocks) };
  }

  async start(): Promise<void> {
    const { keys } = this;
    const listeners = await keys
      .open(this.header)
      .then(() => keys.announce())
      .catch((error) => Promise.reject(refusalIn(error) ?? error));
    await this.takeRoll(listeners);
    if (this.fault) throw this.fault;
    void this.repeat(() => this.listen());
    void this.repeat(() => this.beat());
  }

  get width(): number {
    const { unitRows, family } = this.header;
    const appetite = [...this.workers.values()].reduce((sum, worker) => sum + worker.appetite, 0);
    const most = Math.min(MOST_OPEN_UNITS, Math.floor(MOST_OPEN_PATHS / (unitRows * family.pointCount)));
    return Math.min(SPARE_UNITS + Math.min(UNITS_PER_APPETITE * appetite, most), this.throttle.limit);
  }

  blockSize(): number {
    return this.header.unitRows;
  }

  solve(rows: RowBlock): Promise<SolvedRows> {
    if (this.fault) return Promise.reject(this.fault);
    const number = this.unitCount++;
    return new Promise((resolve, reject) => {
      const unit = { number, rows, resolve, reject, failures: [], silentBeats: 0, isOfferedAgain: false };
      this.units.set(number, unit);
      if (this.gathered.push(unit) === 1)
        setTimeout(() => this.offer(this.gathered.splice(0), false), GATHERING_MILLISECONDS);
    });
  }

  onTaken(): void {
    const [firstOpen = this.unitCount] = this.units.keys();
    this.throttle.onTaken(firstOpen - ++this.takenCount, this.width);
  }

  /** If Redis is away, the keys expire by themselves. */
  async close(): Promise<void> {
    this.closing.abort();
    const patience = sleep(BEAT_MILLISECONDS, undefined, { ref: false });
    await Promise.race([this.keys.remove().catch(() => {}), patience]);
  }

  private async repeat(step: () => Promise<void>): Promise<void> {
    while (!this.closing.signal.aborted && !this.fault) await step().catch((error) => this.onError(error));
  }

  private onError(error: unknown): void {
    const refusal = refusalIn(error);
    if (refusal) this.fail(refusal);
  }

  private fail(fault: Error): void {
    this.fault ??= fault;
    for (const { reject } of this.units.values()) reject(this.fault);
  }

  /** The same bytes each time. They are not kept, since only a collection of the whole heap would then free them. */
  private packed({ number, rows }: OpenUnit): Buffer {
    return this.connection.pack({ number, rows: packedRows(rows) });
  }

  private offer(units: readonly OpenUnit[], isUrgent: boolean): void {
    const { keys, closing } = this;
    const packed = units.filter(({ number }) => this.units.has(number)).map((unit) => this.packed(unit));
    if (packed.length === 0 || closing.signal.aborted) return;
    Promise.all([keys.offer(packed, isUrgent), keys.announce()]).catch((error) => this.onError(error));
  }

  private offerAgain(units: readonly OpenUnit[]): void {
    for (const unit of units)
      Object.assign(unit, { holder: undefined, silentBeats: 0, isOfferedAgain: true });
    this.offer(units, true);
  }

  private async beat(): Promise<void> {
    const { keys, units, workers, closing } = this;
    await sleep(BEAT_MILLISECONDS, undefined, { signal: closing.signal });
    const { isThere, waiting } = await keys.renew();
    closing.signal.throwIfAborted();
    if (!isThere) await keys.open(this.header);
    await this.takeRoll(await keys.announce());
    for (const [name, worker] of workers) if (++worker.silentBeats > SILENT_BEATS) workers.delete(name);
    // A unit that nobody holds is missed only if it cannot be in the list.
    for (const unit of units.values())
      unit.silentBeats = unit.holder || waiting === 0 ? unit.silentBeats + 1 : 0;
    const lost = [...units.values()].filter(
      ({ holder, silentBeats }) => silentBeats > SILENT_BEATS || !(isThere || holder),
    );
    for (const { holder } of lost)
      if (holder && !workers.has(holder)) this.warn(holder, 'has fallen silent, so its rows go to others.');
    this.offerAgain(lost);
  }

  private async takeRoll(listeners: number): Promise<void> {
    const wasWaiting = this.mostListeners === 0;
    this.listenerCounts = [...this.listenerCounts, listeners].slice(-SILENT_BEATS);
    if (!this.hasHadWorkers) await this.lookForOutdated(listeners > 0);
    this.hasHadWorkers ||= listeners > 0;
    if (this.mostListeners === 0 && !wasWaiting && !this.fault)
      this.say('Waiting for a worker. Start one with: khovanskii worker --queue URL');
  }

  private get mostListeners(): number {
    return Math.max(...this.listenerCounts);
  }

  private async lookForOutdated(hasOthers: boolean): Promise<void> {
    const outdated = await countFirstReleaseWorkers(this.connection.redis);
    if (outdated === 0) return;
    const advice = `${counted(outdated, 'worker')} of the first release cannot serve this batch: update khovanskii there`;
    if (hasOthers) this.say(`warning: ${advice}.`);
    else this.fail(new EnvironmentError(advice));
  }

  private async listen(): Promise<void> {
    const { keys, connection, closing } = this;
    const onReply = (bytes: Buffer): void => {
      try {
        this.receive(connection.unpack(bytes) as Reply);
      } catch (error) {
        this.warn('of unknown name', `sent a reply that cannot be read: ${(error as Error).message}`);
      }
    };
    await keys.readReplies(onReply, closing.signal).catch((error) => this.fail(error));
    await sleep(BEAT_MILLISECONDS / 4, undefined, { signal: closing.signal });
  }

  private receive(reply: Reply): void {
    const { worker } = reply;
    const open = (numbers: readonly number[]): OpenUnit[] =>
      numbers.flatMap((at) => this.units.get(at) ?? []);
    if (reply.kind === 'note') this.warn(worker, `says: ${reply.message}`);
    else if (reply.kind === 'failed') this.onFailure(worker, open(reply.units), reply.cause);
    else if (reply.kind === 'solved') this.onSolved(reply);
    else {
      this.workers.set(worker, { appetite: Math.max(1, reply.appetite || 0), silentBeats: 0 });
      for (const unit of open(reply.units)) Object.assign(unit, { holder: worker, silentBeats: 0 });
    }
  }

  /** The first answer for a unit stands. */
  private onSolved({ worker, unit: number, solutions }: Reply & { kind: 'solved' }): void {
    const unit = this.units.get(number);
    if (!unit) return;
    try {
      unit.resolve(
        unpackedSolutions(solutions, unit.rows.count, this.variables, this.header.request.notation),
      );
    } catch (error) {
      this.onFailure(worker, [unit], (error as Error).message);
      return;
    }
    this.units.delete(number);
    if (unit.isOfferedAgain) this.keys.withdraw(this.packed(unit)).catch((error) => this.onError(error));
  }

  private onFailure(worker: string, units: readonly OpenUnit[], cause: string): void {
    this.warn(worker, `failed, and its rows are offered again: ${cause}`);
    for (const { failures } of units) failures.push(worker);
    const isHopeless = ({ failures }: OpenUnit): boolean =>
      failures.length >= FEWEST_FAILURES && new Set(failures).size >= this.mostListeners;
    if (units.some(isHopeless))
      this.fail(
        new EnvironmentError(
          withoutControls(`no worker could solve some rows. The last, ${worker}: ${cause}`),
        ),
      );
    else this.offerAgain(units);
  }

  /** Each thing is said once. */
  private warn(worker: string, news: string): void {
    const line = withoutControls(`warning: The worker ${worker} ${news}`);
    if (!this.said.has(line)) this.say(line);
    this.said.add(line);
  }
}
