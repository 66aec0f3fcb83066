import { range } from '../../../host/vector.ts';
import { polish } from '../../../shaders/polish.ts';
import { walk } from '../../../shaders/walk.ts';
import { WIDE_WORDS } from '../../../shaders/wide.ts';
import { addExtended } from '../../program/double-double.ts';
import { type Instance, Op } from '../../program/program.ts';
import { type RightSide, type WideTable, wideNumbers, wideTableOf } from '../../program/wide-table.ts';
import type { Sample } from '../cpu/log-walk.ts';
import { type RootCursor, rootCursor } from '../end-table.ts';
import type { Root } from '../ends.ts';
import type { Course } from '../plan.ts';
import { type Point, sizeAt, sizeOf } from '../points.ts';
import { PLACE, type Starts } from '../starts.ts';
import { ARRIVAL_ERROR, ENDGAME_TIME, STEP, WALK } from '../step-control.ts';
import type { WideWork } from './gpu.ts';
import { MOST_TURNS } from './team-kernel.ts';
import { sampleWords } from './wide-rounds.ts';

/** Some thousand times the rounding error of a wide number, which leaves room for long programs. */
const NOISE = 2 ** -80;
/** From single precision, four iterations reach that. */
const MOST_ITERATIONS = 6;
/** A root is taken to be right to so many times its last correction's bound. */
const ERROR_MARGIN = 4;
/** A worse root would not have all the digits of a double, and a point of a curve has a far worse one. */
const WORST_CONDITION = 1e7;
/** Doubles hold all the limbs of a number up to so many binary orders from 1. */
const LARGEST_EXPONENT = 900;
/** The entrance, and so many decades less one. The host goes on with a path that is still undecided there. */
export const SAMPLE_ROOM = 18;
/** A smaller correction is not asked to contract. The host keeps no more digits of a sample. */
const WALK_NOISE = 1e-18;
/** A walk is laborious, and ends, if a decade takes more iterations. */
const DECADE_ITERATIONS = 120;
/** The places in a sample, and in each of its coordinates. */
const [IS_THERE, TIME, COORDINATES] = [0, 1, 4];
const [OTHER, OTHER_EXPONENT, EXPONENT, COORDINATE_WORDS] = [8, 10, 11, 12];

const SOURCES: Readonly<Record<RightSide, () => string>> = {
  sensitivity: () => polish(NOISE, MOST_ITERATIONS, ARRIVAL_ERROR),
  velocity: () =>
    walk({
      ...STEP,
      ...WALK,
      endgameTime: ENDGAME_TIME,
      noise: WALK_NOISE,
      decadeIterations: DECADE_ITERATIONS,
    }),
};

/** Makes the work with wide numbers for the paths of one course, and reads what comes of it. */
export class WideWorks {
  private readonly known: Partial<Record<RightSide, (WideTable & { source: string }) | null>> = {};
  private readonly unknownCount: number;
  private readonly cursor: RootCursor;
  private readonly others: Point;

  constructor(private readonly course: Course) {
    this.unknownCount = course.target.program.unknownCount;
    this.cursor = rootCursor(this.unknownCount);
    this.others = new Float64Array(2 * this.unknownCount);
  }

  /** For all the paths of `starts`, or for these slots. Undefined if the program is too long. */
  workFor(rightSide: RightSide, starts: Starts, slots?: readonly number[]): WideWork | undefined {
    const { stages, target } = this.course;
    const hasRates = stages.length === 1 && starts.rateCount > 0;
    if (this.known[rightSide] === undefined) {
      const table = tableFor(
        rightSide === 'velocity' ? stages[stages.length - 1] : target,
        hasRates,
        rightSide,
      );
      this.known[rightSide] = table && { ...table, source: SOURCES[rightSide]() };
    }
    const table = this.known[rightSide];
    if (!table) return undefined;
    const { places, rates, rateCount } = starts;
    const own = slots ?? range(places.length / PLACE.width);
    const firsts = new Map<number, number>();
    const numbers: number[][] = [];
    const firstRates = Uint32Array.from(own, (slot) => {
      const row = places[PLACE.width * slot + PLACE.row];
      if (hasRates && !firsts.has(row)) {
        firsts.set(row, table.shared.length / WIDE_WORDS + numbers.length);
        for (const rate of rates.subarray(row * rateCount, (row + 1) * rateCount)) numbers.push([rate]);
      }
      return firsts.get(row) ?? 0;
    });
    const shared = new Float32Array(table.shared.length + WIDE_WORDS * numbers.length);
    // As words, since an exponent's bits may look like a NaN.
    const words = new Uint32Array(shared.buffer);
    words.set(new Uint32Array(table.shared.buffer));
    words.set(new Uint32Array(wideNumbers(numbers).buffer), table.shared.length);
    const sampleRoom = rightSide === 'velocity' ? SAMPLE_ROOM : 1;
    return { ...table, shared, firstRates, sampleRoom, unknownCount: this.unknownCount };
  }

  hasSettled(samples: Float32Array, index: number): boolean {
    return samples[index * sampleWords(this.unknownCount) + IS_THERE] === 1;
  }

  /**
   * The regular root of a path that was polished, until the next call overwrites it. Undefined unless it is sure to round to
   * the same doubles as the host's would.
   */
  rootOf(samples: Float32Array, index: number): Root | undefined {
    const { cursor, others, unknownCount: n } = this;
    const { point, low, accuracy } = cursor;
    if (!this.read(samples, index * sampleWords(n), point, low, others)) return undefined;
    cursor.condition = Math.max(1, sizeOf(others) / sizeOf(point));
    if (!(cursor.condition <= WORST_CONDITION)) return undefined;
    for (let part = 0; part < point.length; part++) {
      const axis = part >> 1;
      accuracy[axis] = ERROR_MARGIN * NOISE * (sizeAt(others, axis) + sizeAt(point, axis));
      const [high, reach] = [point[part], Math.abs(low[part]) + accuracy[axis]];
      const isNoise = Math.abs(high) <= accuracy[axis] && accuracy[axis] > 0;
      if (!isNoise && (high + reach !== high || high - reach !== high || high === 0)) return undefined;
    }
    return cursor;
  }

  /** The samples of a path that was walked. */
  trailOf(samples: Float32Array, index: number): Sample[] {
    const n = this.unknownCount;
    const trail: Sample[] = [];
    for (let at = index * SAMPLE_ROOM * sampleWords(n); trail.length < SAMPLE_ROOM; at += sampleWords(n)) {
      const [point, velocity] = [new Float64Array(2 * n), new Float64Array(2 * n)];
      if (!this.read(samples, at, point, this.cursor.low, velocity)) break;
      trail.push({ depth: -Math.log(samples[at + TIME]), point, velocity });
    }
    return trail;
  }

  private read(samples: Float32Array, at: number, point: Point, low: Point, others: Point): boolean {
    if (samples[at + IS_THERE] !== 1) return false;
    for (let part = 0; part < point.length; part++) {
      const first = at + COORDINATES + COORDINATE_WORDS * (part >> 1);
      const [exponent, own] = [samples[first + EXPONENT], first + (part & 1)];
      if (samples[own] !== 0 && Math.abs(exponent) > LARGEST_EXPONENT) return false;
      point[part] = low[part] = 0;
      for (let limb = 0; limb < 4; limb++)
        addExtended(point, low, part, samples[own + 2 * limb] * 2 ** exponent);
      others[part] = samples[own + OTHER] * 2 ** samples[first + OTHER_EXPONENT];
    }
    return true;
  }
}

function tableFor(instance: Instance, hasRates: boolean, rightSide: RightSide): WideTable | null {
  const { ops, unknownCount: n } = instance.program;
  if (ops.length > 2 * MOST_TURNS || (hasRates && ops.includes(Op.Decay))) return null;
  const table = wideTableOf(instance, hasRates, rightSide);
  // An instruction is a turn, and so is each half of its product. The pivots and the step take the others.
  return (3 * table.instructions.length) / 4 + 3 * n ** 2 + 40 * n <= MOST_TURNS ? table : null;
}
