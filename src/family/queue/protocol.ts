// A batch has three keys in Redis: its header, a list of units of rows, and a list of replies. They expire unless its
// coordinator renews them, and the coordinator alone remembers which units are open. So Redis may lose anything.
import type { ChainableCommander, Redis } from 'ioredis';
import type { Settings } from '../../solve/options.ts';
import type { PreparedFamily } from '../prepared.ts';
import type { Notation } from '../solved-rows.ts';
import { readList } from './list-reader.ts';
import type { PackedRows, PackedSolutions } from './packing.ts';

/** Both sides must have the same. The first was that of the jobs in first-release.ts. */
export const FORMAT = 3;
/** Each side gives a sign of life so often. Silence is counted in beats, so a side that was held up blames no other. */
export const BEAT_MILLISECONDS = 1_000;
export const LIFETIME_BEATS = 15;

export type Request = Pick<Settings, 'certify' | 'torus' | 'real' | 'digits' | 'tolerance'> & {
  readonly refinesOnDevice: boolean;
  /** If the solutions will only be written as text. The workers then spell them, which is most of that work. */
  readonly notation?: Notation;
};

export interface Header {
  readonly format: typeof FORMAT;
  readonly family: PreparedFamily;
  readonly request: Request;
  /** Few enough for a CPU. A GPU takes many units at once. */
  readonly unitRows: number;
}

export interface Unit {
  readonly number: number;
  readonly rows: PackedRows;
}

export type Report =
  /** `appetite` is the number of units that keep the worker full. */
  | { readonly kind: 'holding'; readonly units: readonly number[]; readonly appetite: number }
  | { readonly kind: 'solved'; readonly unit: number; readonly solutions: PackedSolutions }
  | { readonly kind: 'failed'; readonly units: readonly number[]; readonly cause: string }
  | { readonly kind: 'note'; readonly message: string };

export type Reply = Report & { readonly worker: string };

const LIFETIME = LIFETIME_BEATS * BEAT_MILLISECONDS;
const RENEW = `
  redis.call('pexpire', KEYS[2], ARGV[1])
  redis.call('pexpire', KEYS[3], ARGV[1])
  return {redis.call('pexpire', KEYS[1], ARGV[1]), redis.call('llen', KEYS[2])}`;
/** A list lives as long as its header. What is pushed stays out of the script, since Lua would copy it twice. */
const FOLLOW = `redis.call('pexpire', KEYS[2], redis.call('pttl', KEYS[1]))`;

/** Where coordinators call out the ids of their batches. Redis shares channels among its databases. */
export function channelOf(redis: Redis): string {
  return `khovanskii:${redis.options.db ?? 0}:batches`;
}

/** The keys of one batch, and all that is done with them. */
export class BatchKeys {
  private readonly header: string;
  private readonly units: string;
  private readonly replies: string;

  constructor(
    private readonly redis: Redis,
    readonly id: string,
  ) {
    [this.header, this.units, this.replies] = ['header', 'units', 'replies'].map(
      (part) => `khovanskii:${id}:${part}`,
    );
  }

  async open(header: Header): Promise<void> {
    await this.redis.set(this.header, JSON.stringify(header), 'PX', LIFETIME);
  }

  async readHeader(): Promise<Header | null> {
    return JSON.parse((await this.redis.get(this.header)) ?? 'null');
  }

  async renew(): Promise<{ isThere: boolean; waiting: number }> {
    const keys = [this.header, this.units, this.replies];
    const [isThere, waiting] = (await this.redis.eval(RENEW, 3, ...keys, LIFETIME)) as number[];
    return { isThere: isThere === 1, waiting };
  }

  /** Returns the number of workers that listen. */
  announce(): Promise<number> {
    return this.redis.publish(channelOf(this.redis), this.id);
  }

  /** Urgent units go to the head of the list, in their order. */
  offer(units: readonly Buffer[], isUrgent: boolean): Promise<unknown> {
    return this.push(this.units, isUrgent ? units.toReversed() : units, isUrgent ? 'lpush' : 'rpush');
  }

  withdraw(unit: Buffer): Promise<unknown> {
    return this.redis.lrem(this.units, 0, unit);
  }

  /** `LPOP` takes a count only from Redis 6.2 on. */
  async take(most: number): Promise<Buffer[]> {
    const { redis, units } = this;
    const [taken] = await resultsOf(
      redis
        .multi()
        .lrangeBuffer(units, 0, most - 1)
        .ltrim(units, most, -1),
    );
    return taken as Buffer[];
  }

  reply(replies: readonly Buffer[]): Promise<unknown> {
    return this.push(this.replies, replies, 'rpush');
  }

  /** As `readList`. */
  readReplies(onReply: (bytes: Buffer) => void, signal: AbortSignal): Promise<void> {
    return readList(this.redis.options, this.replies, onReply, signal);
  }

  remove(): Promise<unknown> {
    return this.redis.del(this.header, this.units, this.replies);
  }

  /** Nothing stays of what is added to a batch that has gone. */
  private push(list: string, items: readonly Buffer[], command: 'lpush' | 'rpush'): Promise<unknown> {
    return resultsOf(
      this.redis
        .multi()
        [command](list, ...items)
        .eval(FOLLOW, 2, this.header, list),
    );
  }
}

async function resultsOf(transaction: ChainableCommander): Promise<unknown[]> {
  // A command that is refused as it is queued, as for memory, has the cause.
  const results = await transaction
    .exec()
    .catch((error) => Promise.reject(error.previousErrors?.[0] ?? error));
  return (results ?? []).map(([error, result]) => {
    if (error) throw error;
    return result;
  });
}
