// Paths travel between threads as flat arrays, which is far cheaper than cloning their objects.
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
  return joined(parts);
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

export function packEnds(ends: readonly PathEnd[]): Float64Array<ArrayBuffer> {
  return joined(
    ends.flatMap(({ outcome, rung, entrance, foothold, resolution = 0 }) => [
      [KINDS.indexOf(outcome.kind), RUNGS.indexOf(rung), resolution, entrance ? 1 : 0, foothold?.time ?? 0],
      ...(isRoot(outcome) ? [[outcome.condition], outcome.point, outcome.low, outcome.accuracy] : []),
      entrance ?? [],
      foothold?.point ?? [],
    ]),
  );
}

export function unpackEnds(packed: Float64Array, n: number): PathEnd[] {
  const ends: PathEnd[] = [];
  const take = reader(packed);
  for (let head = take(5); head.length > 0; head = take(5)) {
    const [kind, rung] = [KINDS[head[0]], RUNGS[head[1]]];
    const outcome =
      kind === 'regular' || kind === 'singular'
        ? { kind, condition: take(1)[0], point: take(2 * n), low: take(2 * n), accuracy: take(n) }
        : { kind };
    const entrance = head[3] ? take(2 * n) : undefined;
    const foothold = head[4] ? { time: head[4], point: take(2 * n) } : undefined;
    ends.push(entrance ? { outcome, rung, entrance, foothold, resolution: head[2] } : { outcome, rung });
  }
  return ends;
}

function joined(parts: readonly ArrayLike<number>[]): Float64Array<ArrayBuffer> {
  const packed = new Float64Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    packed.set(part, at);
    at += part.length;
  }
  return packed;
}

function reader(packed: Float64Array): (length: number) => Float64Array {
  let at = 0;
  return (length) => {
    at += length;
    return packed.subarray(at - length, at);
  };
}
