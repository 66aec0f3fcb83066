import { type Advance, copySlot, gathered, noAdvance, slotsWhere, UNMOVED } from '../block.ts';
import type { Course } from '../plan.ts';
import type { StartsReader } from '../starts.ts';
import { largestInSingles } from '../step-control.ts';
import { LaneTracker } from './lane-tracker.ts';

const known = new WeakMap<Course['stages'], FirstRung>();

/** All users of a course share one. */
export function firstRungFor(course: Course): FirstRung {
  const rung = known.get(course.stages) ?? new FirstRung(course);
  known.set(course.stages, rung);
  return rung;
}

export function hasFirstRung(course: Course): boolean {
  return known.has(course.stages);
}

/** Takes fresh paths through all the stages of a course in single precision, each as far as that will do. */
class FirstRung {
  private readonly trackers: LaneTracker[];
  private readonly size: number;

  constructor({ stages, target, degree }: Course) {
    this.trackers = stages.map(
      (stage, index) => new LaneTracker(stage, index === 0, largestInSingles(degree)),
    );
    this.size = target.program.unknownCount;
  }

  advance(starts: StartsReader): Advance {
    const count = starts.rates.length;
    const all = noAdvance(count, this.size);
    for (let slot = 0; slot < count; slot++) {
      all.times[slot] = starts.timeOf(slot);
      starts.writePoint(slot, all.points, 2 * this.size * slot);
    }
    this.trackers[0].advance(all, starts.rates);
    for (let slot = 0; slot < count; slot++)
      if (!(all.times[slot] < Math.fround(starts.timeOf(slot)))) all.times[slot] = UNMOVED;
    for (let stage = 1; stage < this.trackers.length; stage++) {
      const slots = slotsWhere(count, (slot) => all.times[slot] === 0);
      const part = gathered(all, slots);
      part.times.fill(1);
      part.stages.fill(stage);
      this.trackers[stage].advance(part);
      for (const [at, slot] of slots.entries()) copySlot(part, at, all, slot);
    }
    return all;
  }
}
