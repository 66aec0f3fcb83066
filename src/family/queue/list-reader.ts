// ioredis makes two new buffers of all that it reads, and collecting them took longer than writing the solutions. So the one
// command that carries these is spoken here, in RESP2 (redis.io/docs/latest/develop/reference/protocol-spec).
import { connect as connectPlainly } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import type { RedisOptions } from 'ioredis';
import { refusal } from './connection.ts';

/** So many `BLPOP`s are under way, so that Redis need not wait for us. */
const REQUESTS = 16;
/** Redis answers each within this time, if only with nothing. */
const WAIT_SECONDS = 10;
const FIRST_BYTES = 2 ** 20;

/** What the user may not mend. Redis says it while it reads a snapshot. */
const PASSING = /^LOADING/;

/**
 * Takes the items of a list as they come, on a line of its own, until that breaks or the signal comes. The bytes of an item
 * are overwritten after its call. It throws if Redis refuses.
 */
export function readList(
  { host, port = 6379, family, tls, username, password, db }: RedisOptions,
  list: string,
  onItem: (bytes: Buffer) => void,
  signal: AbortSignal,
): Promise<void> {
  const greetings = [
    ...(username || password ? [['AUTH', ...(username ? [username] : []), password ?? '']] : []),
    ...(db ? [['SELECT', String(db)]] : []),
  ];
  const request = command(['BLPOP', list, String(WAIT_SECONDS)]);
  const answers = new Answers();
  // The greetings are those of the other line. If one matters and fails, so will the requests.
  let answered = -greetings.length;
  return new Promise((resolve, reject) => {
    const callback = (length: number): boolean => {
      for (const { item, error } of answers.after(length)) {
        if (++answered > 0 && error) {
          if (!PASSING.test(error)) reject(refusal(error));
          socket.destroy();
          return false;
        }
        if (item) onItem(item);
      }
      if (answered >= REQUESTS / 2) {
        socket.write(request.repeat(answered));
        answered = 0;
      }
      return true;
    };
    const options = { host, port, family, onread: { buffer: () => answers.room(), callback } };
    const socket = tls ? connectSecurely({ ...options, ...Object(tls) }) : connectPlainly(options);
    const end = (): unknown => socket.destroy();
    signal.addEventListener('abort', end);
    socket
      .setNoDelay()
      .setTimeout(3_000 * WAIT_SECONDS, end)
      .on('error', end);
    socket.on('close', () => resolve(signal.removeEventListener('abort', end)));
    socket.write(greetings.map(command).join('') + request.repeat(REQUESTS));
  });
}

function command(words: readonly string[]): string {
  return `*${words.length}\r\n${words.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`).join('')}`;
}

/** Cuts what a socket reads into the answers of Redis. */
export class Answers {
  private bytes = Buffer.allocUnsafeSlow(FIRST_BYTES);
  private from = 0;
  private below = 0;

  /** Where the next bytes go. */
  room(): Buffer {
    const { bytes, from, below } = this;
    if (from === below || bytes.length - below < bytes.length / 8) {
      if (below - from > bytes.length / 4) this.bytes = Buffer.allocUnsafeSlow(4 * (below - from));
      [this.from, this.below] = [0, bytes.copy(this.bytes, 0, from, below)];
    }
    return this.bytes.subarray(this.below);
  }

  /** Those that are whole, now that so many bytes have come. */
  *after(length: number): Generator<{ item?: Buffer; error?: string }> {
    this.below += length;
    const bytes = this.bytes.subarray(0, this.below);
    let at = this.from;
    const line = (): string | undefined => {
      const [start, end] = [at, bytes.indexOf('\r\n', at)];
      at = end < 0 ? bytes.length : end + 2;
      return end < 0 ? undefined : bytes.toString('utf8', start, end);
    };
    const bulk = (): Buffer | undefined => {
      const size = Number(line()?.slice(1) ?? bytes.length);
      at += size + 2;
      return at <= bytes.length ? bytes.subarray(at - 2 - size, at - 2) : undefined;
    };
    for (let first = line(); first !== undefined; first = line()) {
      // The list's name comes before the item.
      const item = first === '*2' ? bulk() && bulk() : undefined;
      if (first === '*2' && !item) return;
      this.from = at;
      yield { item, error: first.startsWith('-') ? first.slice(1) : undefined };
    }
  }
}
