import type { Redis } from 'ioredis';
import { EnvironmentError, InputError } from '../../errors.ts';

export type Say = (message: string) => void;

export interface Connection {
  readonly redis: Redis;
  /** A second line, to subscribe on. It opens when it is first used. */
  readonly listener: Redis;
  readonly pack: (value: unknown) => Buffer;
  readonly unpack: (bytes: Buffer) => unknown;
  close(): void;
}

/** Fails if Redis does not answer now. Later outages are waited out. */
export async function connect(url: string, say: Say): Promise<Connection> {
  if (!/^rediss?:\/\/./.test(url) || !URL.canParse(url))
    throw new InputError('a queue must be a URL such as redis://localhost:6379');
  const [{ Redis }, { Packr }] = await Promise.all([import('ioredis'), import('msgpackr')]).catch(() => {
    throw new EnvironmentError('a queue needs the optional packages: npm install ioredis msgpackr');
  });
  const { host } = new URL(url);
  const lines = [0, 1].map(() => new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null }));
  const [redis, listener] = lines;
  const close = (): void => {
    for (const line of lines) line.disconnect();
  };
  let fault: Error | undefined;
  for (const line of lines)
    line.on('error', (error) => {
      fault = error;
    });
  try {
    await redis.connect();
  } catch (error) {
    close();
    throw new EnvironmentError(`cannot reach Redis at ${host}: ${(fault ?? (error as Error)).message}`);
  }
  const watch = (): unknown =>
    redis.once('reconnecting', () => say(`Redis at ${host} has gone; waiting for it`));
  redis.on('ready', watch);
  watch();
  // Records are the part of msgpackr that makes code from what it reads.
  const packr = new Packr({ moreTypes: true, useRecords: false });
  return {
    redis,
    listener,
    // What `pack` returns lies in a buffer that it uses again.
    pack: (value) => Buffer.from(packr.pack(value)),
    unpack: (bytes) => packr.unpack(bytes),
    close,
  };
}

/** The error for one of Redis's own, as when it is out of memory. Any other came of a broken line, which mends itself. */
export function refusalIn(error: unknown): EnvironmentError | undefined {
  const { name, message } = error as Error;
  return name === 'ReplyError' ? refusal(message) : undefined;
}

export function refusal(cause: string): EnvironmentError {
  return new EnvironmentError(`Redis refuses the queue: ${cause}`);
}
