import { type Advance, UNMOVED } from '../block.ts';
import { EndTable } from '../end-table.ts';
import type { Course } from '../plan.ts';
import { copyOf, newPoint, type Position } from '../points.ts';
import { type Starts, StartsReader } from '../starts.ts';
import { RUNGS } from '../step-control.ts';
import type { Step } from '../trace.ts';
import { type CpuTracker, type Handover, handoverAt, trackerFor } from './cpu-tracker.ts';
import { firstRungFor } from './first-rung.ts';

/** How the CPU is to follow paths. */
export interface Manner {
  /** An index into `CARE`. */
  readonly care: number;
  /** Fresh paths begin on the first rung. */
  readonly inSingles?: boolean;
  /** The bits to which a verdict will have to hold, if that is known. */
  readonly resolution?: number;
  /** A path that would need the endgame is left as failed. */
  readonly isBrisk?: boolean;
}

/** A block as the CPU takes it. It is plain data, and can be sent to another thread. */
export interface BlockWork {
  readonly starts: Starts;
  readonly advance?: Advance;
  readonly manner: Manner;
}

/** Takes the paths of one block to their ends, in three steps. Only one that needs more than refining becomes an object. */
export class BlockFinisher {
  /** By slot. */
  readonly ends: EndTable;
  private readonly starts: StartsReader;
  private readonly tracker: CpuTracker;
  private advance?: Advance;

  /** `traceOf` says where the steps of a path go, if it is recorded. */
  constructor(
    private readonly course: Course,
    private readonly work: BlockWork,
    private readonly traceOf: (slot: number) => Step[] | undefined = () => undefined,
  ) {
    this.starts = new StartsReader(work.starts);
    this.ends = new EndTable(work.starts.unknownCount, this.starts.rates.length);
    this.tracker = trackerFor(course);
    this.advance = work.advance;
  }

  /** False if the block does not begin there. */
  takeFirstRung(): boolean {
    if (this.advance || !this.work.manner.inSingles) return false;
    const advance = firstRungFor(this.course).advance(this.starts);
    // That rung tells of no steps.
    for (let slot = 0; slot < this.ends.length; slot++) {
      if (!this.traceOf(slot)) continue;
      advance.times[slot] = UNMOVED;
      advance.stages[slot] = 0;
    }
    this.advance = advance;
    return true;
  }

  /** Gives the slots that are left. */
  refineArrivals(): number[] {
    const { advance, ends, tracker, starts } = this;
    const point = newPoint(2 * ends.unknownCount);
    const left: number[] = [];
    for (let slot = 0; slot < ends.length; slot++) {
      const hasArrived = advance?.times[slot] === 0 && advance.stages[slot] === this.course.stages.length - 1;
      if (hasArrived && !advance.trails.has(slot) && !this.traceOf(slot)) {
        for (let part = 0; part < point.length; part++)
          point[part] = advance.points[slot * point.length + part];
        const root = tracker.rootAtArrival(point, starts.rates[slot]);
        if (root) {
          ends.write(slot, root, RUNGS[advance.rungs[slot]]);
          continue;
        }
      }
      left.push(slot);
    }
    return left;
  }

  finish(slot: number): void {
    const { care, resolution, isBrisk } = this.work.manner;
    const handover = this.handoverOf(slot);
    this.ends.set(
      slot,
      isBrisk
        ? this.tracker.finishIfRegular(handover, care)
        : this.tracker.finish(handover, care, resolution),
    );
  }

  private handoverOf(slot: number): Handover {
    const { advance, starts } = this;
    const trace = this.traceOf(slot);
    if (!advance || advance.times[slot] === UNMOVED) return handoverAt(starts.at(slot), trace);
    const width = 2 * this.ends.unknownCount;
    const positionIn = (times: Float32Array, points: Float32Array): Position => ({
      time: times[slot],
      point: copyOf(points.subarray(slot * width, (slot + 1) * width)),
    });
    const stage = advance.stages[slot];
    return {
      stage,
      rates: stage === 0 ? starts.rates[slot] : [],
      rung: RUNGS[advance.rungs[slot]],
      reached: positionIn(advance.times, advance.points),
      checkpoint: positionIn(advance.checkpointTimes, advance.checkpoints),
      trail: advance.trails.get(slot),
      trace,
    };
  }
}
