import { createConnection } from 'node:net';
import { connect } from '../src/family/queue/connection.ts';
import { readList } from '../src/family/queue/list-reader.ts';
import { packedSolutions, unpackedRows } from '../src/family/queue/packing.ts';
import {
  BatchKeys,
  BEAT_MILLISECONDS,
  channelOf,
  type Header,
  type Unit,
} from '../src/family/queue/protocol.ts';
import { solverFor } from '../src/family/queue/solver-for.ts';
import { settingsOf } from '../src/solve/options.ts';

/** By twenty workers on llvmpipe, with three blocks each. */
const HELD_PATHS = 20 * 3 * 2 ** 14;
/** A processor would learn the branches of a single answer by heart. */
const SOLVED_UNITS = 8;

/**
 * Serves one batch, and returns what stops it. It solves the first units, and gives their answers in turn to all others.
 * It copies nothing, since it shares the cores with what is measured.
 */
export async function instantWorker(url: string, onRows: (count: number) => void): Promise<() => void> {
  const { redis, listener, pack, unpack, close } = await connect(url, console.error);
  const line = createConnection(Number(new URL(url).port), '127.0.0.1').resume();
  const ending = new AbortController();
  const serve = async (keys: BatchKeys): Promise<void> => {
    const header = (await keys.readHeader()) as Header;
    const solver = solverFor(header, settingsOf({ device: 'gpu' }));
    const appetite = Math.ceil(HELD_PATHS / (header.unitRows * header.family.pointCount));
    const list = `khovanskii:${keys.id}:replies`;
    /** For each number of rows. */
    const answers = new Map<number, Promise<Buffer>[]>();
    const answer = async ({ number, rows }: Unit): Promise<void> => {
      const known = answers.get(rows.count) ?? [];
      answers.set(rows.count, known);
      known[number % SOLVED_UNITS] ??= solver
        .solve(unpackedRows([rows]))
        .then((solved) => pack(packedSolutions(solved, 0, rows.count, header.request.notation)));
      const solutions = await known[number % SOLVED_UNITS];
      // They take the place of the last byte.
      const head = pack({ kind: 'solved', worker: 'instant', unit: number, solutions: null }).subarray(0, -1);
      const opening = `*3\r\n$5\r\nRPUSH\r\n$${list.length}\r\n${list}\r\n$${head.length + solutions.length}\r\n`;
      line.cork();
      for (const part of [opening, head, solutions, '\r\n']) line.write(part);
      setImmediate(() => line.uncork());
      onRows(rows.count);
    };
    const beat = (): unknown =>
      keys.reply([pack({ kind: 'holding', worker: 'instant', units: [], appetite })]);
    const beating = setInterval(beat, BEAT_MILLISECONDS);
    beat();
    const onUnit = (bytes: Buffer): unknown => answer(unpack(bytes) as Unit);
    await readList(redis.options, `khovanskii:${keys.id}:units`, onUnit, ending.signal);
    clearInterval(beating);
  };
  listener.once('message', (_, id: string) => serve(new BatchKeys(redis, id)));
  await listener.subscribe(channelOf(redis));
  return () => {
    ending.abort();
    line.destroy();
    close();
  };
}
