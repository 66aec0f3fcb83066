import type { Course } from '../plan.ts';
import { copyOf, type Position } from '../points.ts';
import { largestInSingles } from '../step-control.ts';
import type { Handover } from './cpu-tracker.ts';
import { LaneTracker, type PathColumns, pathColumns } from './lane-tracker.ts';

const NO_RATES: readonly number[] = [];
const known = new WeakMap<Course['stages'], FirstRung>();

/** All users of a course share one. */
export function firstRungFor(course: Course): FirstRung {
  const rung = known.get(course.stages) ?? new FirstRung(course);
  known.set(course.stages, rung);
  return rung;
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

  /** Replaces each path by how far it got. One that is recorded is left to the next rung, which tells of its steps. */
  advance(paths: Handover[]): void {
    let taken = [...paths.keys()].filter((index) => !paths[index].trace);
    for (const [stage, tracker] of this.trackers.entries()) {
      const columns = pathColumns(taken.length, this.size);
      const timeOf = (index: number): number => (stage === 0 ? paths[index].reached.time : 1);
      for (const [slot, index] of taken.entries()) {
        columns.times[slot] = timeOf(index);
        columns.points.set(paths[index].reached.point, 2 * this.size * slot);
      }
      const rates = taken.map((index) => (stage === 0 ? paths[index].rates : NO_RATES));
      tracker.advance(columns, rates);
      taken = taken.filter((index, slot) => {
        // A path that has not moved keeps its digits.
        if (!(columns.times[slot] < Math.fround(timeOf(index)))) return false;
        paths[index] = { stage, rates: rates[slot], rung: 'f32', ...this.progressOf(columns, slot) };
        return columns.times[slot] === 0;
      });
    }
  }

  private progressOf(columns: PathColumns, slot: number): Record<'reached' | 'checkpoint', Position> {
    const pointIn = (points: Float32Array): Float64Array =>
      copyOf(points.subarray(2 * this.size * slot, 2 * this.size * (slot + 1)));
    return {
      reached: { time: columns.times[slot], point: pointIn(columns.points) },
      checkpoint: { time: columns.checkpointTimes[slot], point: pointIn(columns.checkpoints) },
    };
  }
}
