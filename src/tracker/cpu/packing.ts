// Ends travel between threads as flat arrays, which is far cheaper than cloning their objects.
import { EndTable } from '../end-table.ts';
import { isRoot } from '../ends.ts';
import { RUNGS } from '../step-control.ts';

const KINDS = ['regular', 'singular', 'diverged', 'failed'] as const;
const HEAD_LENGTH = 6;

/** The ends that are objects, and then the pages. */
export function packEnds({ own, pages }: EndTable): Float64Array<ArrayBuffer>[] {
  const parts = [...own].flatMap(([slot, { outcome, rung, entrance, foothold, resolution = 0 }]) => [
    [
      KINDS.indexOf(outcome.kind),
      RUNGS.indexOf(rung),
      resolution,
      entrance ? 1 : 0,
      foothold?.time ?? 0,
      slot,
    ],
    ...(isRoot(outcome) ? [[outcome.condition], outcome.point, outcome.low, outcome.accuracy] : []),
    entrance ?? [],
    foothold?.point ?? [],
  ]);
  return [joined(parts), ...pages];
}

export function unpackEnds(
  [packed, ...pages]: Float64Array<ArrayBuffer>[],
  n: number,
  count: number,
): EndTable {
  const ends = new EndTable(n, count);
  ends.pages.push(...pages);
  const take = reader(packed);
  for (let head = take(HEAD_LENGTH); head.length > 0; head = take(HEAD_LENGTH)) {
    const [kind, rung] = [KINDS[head[0]], RUNGS[head[1]]];
    const outcome =
      kind === 'regular' || kind === 'singular'
        ? { kind, condition: take(1)[0], point: take(2 * n), low: take(2 * n), accuracy: take(n) }
        : { kind };
    const entrance = head[3] ? take(2 * n) : undefined;
    const foothold = head[4] ? { time: head[4], point: take(2 * n) } : undefined;
    ends.own.set(
      head[5],
      entrance ? { outcome, rung, entrance, foothold, resolution: head[2] } : { outcome, rung },
    );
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
