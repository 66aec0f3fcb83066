import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Random } from '../host/random.ts';
import { range } from '../host/vector.ts';
import { prepare } from '../src/index.ts';
import { plainEquations, textOf } from './problems.ts';
import { hostSeconds, inNewProcess, lastLine, MAIN, type Miss, phasesOf, textIn } from './process.ts';

export type Ranges = Readonly<Record<string, readonly [number, number]>>;

export const P3P: Ranges = {
  cxy: [0.5, 0.95],
  cxz: [0.5, 0.95],
  cyz: [0.5, 0.95],
  a: [1, 2],
  b: [1, 2],
  c: [1, 2],
};
export const STEWART_GOUGH: Ranges = Object.fromEntries(range(6).map((leg) => [`L${leg + 1}`, [5, 12]]));
const PEER_ROWS = 5;
const AN_HOUR = 3600;

export interface BatchTiming {
  readonly seconds: number;
  readonly megabytes: number;
  /** Rows with too few solutions and no word of it, and rows that say they may have too few. */
  readonly silentlyShort: number;
  readonly saidShort: number;
  /** The share of the time in which the host's thread worked, on anything but the output's text. */
  readonly hostShare: number;
  /** Processor seconds. */
  readonly hostPerPath: number;
}

export function rowsIn(ranges: Ranges, count: number): string[][] {
  const random = new Random(1, 'rows');
  return range(count).map(() =>
    Object.values(ranges).map(([low, high]) => (low + (high - low) * random.uniform()).toFixed(8)),
  );
}

function timeBatch(
  input: string,
  ranges: Ranges,
  count: number,
  roots: number,
  limit: number,
): Promise<BatchTiming | Miss> {
  const table = [Object.keys(ranges), ...rowsIn(ranges, count)].join('\n');
  return inNewProcess(
    [process.execPath, MAIN, 'batch', 'input', 'table', '--device', 'gpu'],
    { input, table },
    limit,
    async (run) => {
      let [whole, saidShort] = [0, 0];
      for await (const line of createInterface(createReadStream(join(run.folder, 'stdout')))) {
        const found = [...line.matchAll(/"multiplicity":(\d+)/g)].reduce(
          (sum, [, multiplicity]) => sum + Number(multiplicity),
          0,
        );
        if (!line.includes('"warnings":[]')) saidShort++;
        else if (found === roots) whole++;
      }
      const { busy, writing = 0 } = phasesOf(run);
      return {
        seconds: run.seconds,
        megabytes: run.megabytes,
        silentlyShort: count - whole - saidShort,
        saidShort,
        hostShare: (busy - writing) / 1000 / run.seconds,
        hostPerPath: hostSeconds(run) / (count * roots),
      };
    },
  );
}

export function timeP3p(count: number, limit = AN_HOUR): Promise<BatchTiming | Miss> {
  return timeBatch(textOf('p3p'), P3P, count, 8, limit);
}

/** Like Macaulay2, it starts from a solved general member. Compiling the shader is included. */
export async function timeStewartGough(count: number, limit = AN_HOUR): Promise<BatchTiming | Miss> {
  return timeBatch(JSON.stringify(await prepare(textOf('stewart-gough'))), STEWART_GOUGH, count, 40, limit);
}

/** Seconds for one row, by Macaulay2's own timing of `track` from a solved general member. */
export async function timeStewartGoughPeer(limit: number): Promise<number | Miss> {
  const name = 'stewart-gough';
  const general = await prepare(textOf(name));
  const listed = (parameters: Record<string, string>): string =>
    `{${plainEquations({ name, parameters }).equations}}`.replace(/\bi\b/g, 'ii');
  const targets = rowsIn(STEWART_GOUGH, PEER_ROWS).map((row) =>
    listed(Object.fromEntries(Object.keys(STEWART_GOUGH).map((key, k) => [key, row[k]]))),
  );
  const input = `needsPackage "NumericalAlgebraicGeometry"
    R = CC[${range(general.points[0].length).map((axis) => `x${axis + 1}`)}]
    start = ${listed(general.parameters)}
    known = {${general.points.map((point) => `{${point.map(([re, im]) => `toCC(${re}, ${im})`)}}`)}}
    print(sum({${targets}}, goal -> (elapsedTiming track(start, goal, known))#0) / ${PEER_ROWS})`;
  return inNewProcess(['M2', '--script', 'input'], { input }, limit, (run) => Number(lastLine(textIn(run))));
}
