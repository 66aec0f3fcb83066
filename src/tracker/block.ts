import type { PathColumns } from './cpu/lane-tracker.ts';
import type { Sample } from './cpu/log-walk.ts';
import type { Plan } from './plan.ts';
import { type Starts, StartsBuilder } from './starts.ts';

/** The time of a path that has not left its start, whose digits it so keeps. */
export const UNMOVED = Number.POSITIVE_INFINITY;

/** How far the lower rungs have taken some paths. */
export interface Advance extends PathColumns {
  readonly stages: Uint8Array;
  /** Places in `RUNGS`. */
  readonly rungs: Uint8Array;
  /** By slot, for the paths whose endgame a device has walked. */
  readonly trails: Map<number, Sample[]>;
}

/** Paths that travel together. A path's place in it is its slot. */
export interface Block {
  readonly paths: Uint32Array;
  /** Left out, they are fresh. */
  readonly advance?: Advance;
}

export function freshBlock(first: number, count: number): Block {
  return { paths: new Uint32Array(count).map((_, slot) => first + slot) };
}

export function noAdvance(count: number, unknownCount: number): Advance {
  const [times, checkpointTimes, points, checkpoints] = [1, 1, 2 * unknownCount, 2 * unknownCount].map(
    (width) => new Float32Array(count * width),
  );
  const [stages, rungs] = [new Uint8Array(count), new Uint8Array(count)];
  return {
    times: times.fill(UNMOVED),
    points,
    checkpointTimes,
    checkpoints,
    stages,
    rungs,
    trails: new Map(),
  };
}

/** A copy of some slots. */
export function partOf({ paths, advance }: Block, slots: ArrayLike<number>): Block {
  return {
    paths: Uint32Array.from(slots, (slot) => paths[slot]),
    advance: advance && gathered(advance, slots),
  };
}

export function gathered(advance: Advance, slots: ArrayLike<number>): Advance {
  const part = noAdvance(slots.length, advance.points.length / advance.times.length / 2);
  for (let at = 0; at < slots.length; at++) copySlot(advance, slots[at], part, at);
  return part;
}

export function copySlot(from: Advance, slot: number, to: Advance, target: number): void {
  const width = from.points.length / from.times.length;
  to.times[target] = from.times[slot];
  to.checkpointTimes[target] = from.checkpointTimes[slot];
  to.stages[target] = from.stages[slot];
  to.rungs[target] = from.rungs[slot];
  for (let part = 0; part < width; part++) {
    to.points[target * width + part] = from.points[slot * width + part];
    to.checkpoints[target * width + part] = from.checkpoints[slot * width + part];
  }
  const trail = from.trails.get(slot);
  if (trail) to.trails.set(target, trail);
}

/** The slots for which a test holds. */
export function slotsWhere(count: number, holds: (slot: number) => boolean): number[] {
  const slots: number[] = [];
  for (let slot = 0; slot < count; slot++) if (holds(slot)) slots.push(slot);
  return slots;
}

/** A path that is past the first stage needs nothing of its start. */
export function startsOf(plan: Plan, { paths, advance }: Block): Starts {
  const builder = new StartsBuilder(plan, paths.length);
  for (let slot = 0; slot < paths.length; slot++) if (!advance?.stages[slot]) builder.add(slot, paths[slot]);
  return builder.build();
}
