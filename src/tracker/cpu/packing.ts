// Paths travel between threads as flat arrays, which is far cheaper than cloning their objects.
import { range } from '../../../host/vector.ts';
import { isRoot, type PathEnd } from '../ends.ts';
import { RUNGS } from '../step-control.ts';
import type { Handover } from './cpu-tracker.ts';

const KINDS = ['regular', 'singular', 'diverged', 'failed'] as const;

/** In place of their number: the rates are those of the path before. */
const SAME_RATES = -1;

export function packPaths(paths: readonly Handover[]): Float64Array<ArrayBuffer> {
  const parts = paths.flatMap(({ stage, rung, reached, checkpoint, rates }, index) => {
    const areSame = rates === paths[index - 1]?.rates;
    const head = [
      stage,
      RUNGS.indexOf(rung),
      reached.time,
      checkpoint.time,
      areSame ? SAME_RATES : rates.length,
    ];
    return [head, reached.point, checkpoint.point, areSame ? [] : rates];
  });
  const packed = new Float64Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    packed.set(part, at);
    at += part.length;
  }
  return packed;
}

export function unpackPaths(packed: Float64Array, n: number): Handover[] {
  const paths: Handover[] = [];
  const take = reader(packed);
  for (let head = take(5); head.length > 0; head = take(5)) {
    const [reached, checkpoint] = [
      { time: head[2], point: take(2 * n) },
      { time: head[3], point: take(2 * n) },
    ];
    const rates = head[4] === SAME_RATES ? paths[paths.length - 1].rates : take(head[4]);
    paths.push({ stage: head[0], rung: RUNGS[head[1]], reached, checkpoint, rates });
  }
  return paths;
}

export function packEnds(ends: readonly PathEnd[], n: number): Float64Array<ArrayBuffer> {
  const packed = new Float64Array(ends.length * (5 + 7 * n));
  for (const [index, { outcome, rung, entrance, resolution = 0 }] of ends.entries()) {
    const at = index * (5 + 7 * n);
    packed.set(
      [
        KINDS.indexOf(outcome.kind),
        RUNGS.indexOf(rung),
        isRoot(outcome) ? outcome.condition : 0,
        Number(entrance !== undefined),
        resolution,
      ],
      at,
    );
    if (entrance) packed.set(entrance, at + 5 + 5 * n);
    if (!isRoot(outcome)) continue;
    packed.set(outcome.point, at + 5);
    packed.set(outcome.low, at + 5 + 2 * n);
    packed.set(outcome.accuracy, at + 5 + 4 * n);
  }
  return packed;
}

export function unpackEnds(packed: Float64Array, n: number): PathEnd[] {
  const take = reader(packed);
  return range(packed.length / (5 + 7 * n)).map(() => {
    const [head, point, low, accuracy, entrance] = [5, 2 * n, 2 * n, n, 2 * n].map(take);
    const kind = KINDS[head[0]];
    const outcome =
      kind === 'regular' || kind === 'singular'
        ? { kind, point, low, accuracy, condition: head[2] }
        : { kind };
    return { outcome, rung: RUNGS[head[1]], entrance: head[3] ? entrance : undefined, resolution: head[4] };
  });
}

function reader(packed: Float64Array): (length: number) => Float64Array {
  let at = 0;
  return (length) => {
    at += length;
    return packed.subarray(at - length, at);
  };
}
