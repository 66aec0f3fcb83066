import type { Vector } from '../../host/vector.ts';
import { Mark } from '../../shaders/ends.ts';
import { toDigits } from '../decimal-digits.ts';
import { isRoughlyEqual } from '../solve/solution-list.ts';
import type { Progress } from '../tracker/cpu/track.ts';
import type { Root } from '../tracker/ends.ts';
import { parcelWords } from '../tracker/gpu/finisher.ts';
import { newPoint } from '../tracker/points.ts';
import type { PlainColumns } from './solved-rows.ts';

/** Further digits of a df64 are noise. Without them a number is also far quicker to write. */
const [POINT_DIGITS, ESTIMATE_DIGITS] = [15, 3];
/** The places in the shader's `Parcel`. */
const [ACCURACY, CONDITION, RESIDUAL, POINT] = [1, 2, 3, 4];
const [TIME, CHECKPOINT_TIME] = [1, 2];

export interface DeviceRoot extends Root {
  readonly residual: number;
}

/** What shaders/ends.ts packed for a block of rows. */
export class Parcels {
  /** For each row, 1 if the device left a doubt about it. */
  readonly isOpen: Uint8Array;
  /** For each path the first word of its parcel, or -1. */
  private readonly places: Int32Array;
  private readonly marks: Uint32Array;

  constructor(
    private readonly words: Float32Array,
    private readonly scales: Vector,
    private readonly pathsPerRow: number,
    rowCount: number,
  ) {
    this.marks = new Uint32Array(words.buffer, words.byteOffset, words.length);
    this.isOpen = new Uint8Array(rowCount);
    this.places = new Int32Array(rowCount * pathsPerRow).fill(-1);
    for (let at = 0, step = parcelWords(scales.length); at < words.length; at += step) {
      const path = this.marks[at] & (Mark.OpenSystem - 1);
      this.places[path] = at;
      if (this.marks[at] & Mark.OpenSystem) this.isOpen[Math.floor(path / pathsPerRow)] = 1;
    }
  }

  /** The solutions of the rows that are not open, each row's in reading order. */
  columns(): Omit<PlainColumns, 'common'> {
    const { words, places, pathsPerRow, isOpen, scales } = this;
    const listing = new Listing(words, scales);
    const offsets = new Uint32Array(isOpen.length + 1);
    for (let row = 0; row < isOpen.length; row++)
      offsets[row + 1] = listing.addRow(
        offsets[row],
        places,
        row * pathsPerRow,
        isOpen[row] ? 0 : pathsPerRow,
      );
    const { points, real, residual, condition } = listing;
    return { offsets, points, real, residual, condition };
  }

  /** For an open row: each path's end, or else how far it got. */
  pathsOf(row: number): (DeviceRoot | Progress)[] {
    const { words, scales, pathsPerRow } = this;
    const half = (at: number, offset: number): Float64Array => {
      const point = newPoint(2 * scales.length);
      for (let part = 0; part < point.length; part++) point[part] = words[wordOf(at, part) + offset];
      return point;
    };
    const low = newPoint(2 * scales.length);
    return Array.from(this.places.subarray(row * pathsPerRow, (row + 1) * pathsPerRow), (at) => {
      const point = half(at, 0);
      if (this.marks[at] >= Mark.OpenPath)
        return {
          reached: { time: words[at + TIME], point },
          checkpoint: { time: words[at + CHECKPOINT_TIME], point: half(at, 2) },
        };
      for (let part = 0; part < point.length; part++) point[part] = partAt(words, at, part);
      const accuracy = newPoint(scales.length).fill(words[at + ACCURACY]);
      return {
        kind: 'regular',
        point,
        low,
        accuracy,
        condition: words[at + CONDITION],
        residual: words[at + RESIDUAL],
        isRough: true,
      };
    });
  }
}

function wordOf(parcel: number, part: number): number {
  return parcel + POINT + 4 * (part >> 1) + (part & 1);
}

function partAt(words: Float32Array, parcel: number, part: number): number {
  return words[wordOf(parcel, part)] + words[wordOf(parcel, part) + 2];
}

/** The columns of solutions, while they are filled. */
class Listing {
  readonly points: Float64Array;
  readonly real: Uint8Array;
  readonly residual: Float64Array;
  readonly condition: Float64Array;
  private readonly factors: Float64Array;
  private readonly point: Float64Array;

  constructor(
    private readonly words: Float32Array,
    scales: Vector,
  ) {
    const room = words.length / parcelWords(scales.length);
    this.factors = Float64Array.from(scales, (scale) => 2 ** scale);
    this.point = new Float64Array(2 * scales.length);
    this.points = new Float64Array(room * this.point.length);
    this.real = new Uint8Array(room);
    this.residual = new Float64Array(room);
    this.condition = new Float64Array(room);
  }

  /**
   * Lists the parcels of so many paths from solution `first` on, in reading order, and returns where they end. They differ
   * by more than their last digits.
   */
  addRow(first: number, places: Int32Array, firstPath: number, pathCount: number): number {
    const { words, factors, point, points, real, residual, condition } = this;
    const width = point.length;
    let below = first;
    for (let path = firstPath; path < firstPath + pathCount; path++) {
      const at = places[path];
      if (at < 0) continue;
      let isReal = 1;
      for (let part = 0; part < width; part++) {
        const value = partAt(words, at, part);
        const isNoise = Math.abs(value) <= words[at + ACCURACY];
        point[part] = isNoise ? 0 : toDigits(value * factors[part >> 1], POINT_DIGITS);
        isReal &= isNoise ? 1 : ~part;
      }
      let rank = below++;
      for (; rank > first; rank--) {
        const other = (rank - 1) * width;
        let part = 0;
        while (isRoughlyEqual(point[part], points[other + part]) && part < width - 1) part += 1;
        if (isReal === real[rank - 1] ? point[part] >= points[other + part] : !isReal) break;
        for (let at = other; at < other + width; at++) points[at + width] = points[at];
        real[rank] = real[rank - 1];
        residual[rank] = residual[rank - 1];
        condition[rank] = condition[rank - 1];
      }
      for (let part = 0; part < width; part++) points[rank * width + part] = point[part];
      real[rank] = isReal;
      residual[rank] = toDigits(words[at + RESIDUAL], ESTIMATE_DIGITS);
      condition[rank] = toDigits(words[at + CONDITION], ESTIMATE_DIGITS);
    }
    return below;
  }
}
