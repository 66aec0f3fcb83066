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
    const { words, places, pathsPerRow, isOpen } = this;
    const width = 2 * this.scales.length;
    const room = words.length / parcelWords(width / 2);
    const factors = Float64Array.from(this.scales, (scale) => 2 ** scale);
    const offsets = new Uint32Array(isOpen.length + 1);
    const [points, real] = [new Float64Array(room * width), new Uint8Array(room)];
    const [residual, condition] = [new Float64Array(room), new Float64Array(room)];
    const [row, rowReal, rowPlaces] = [
      new Float64Array(pathsPerRow * width),
      new Uint8Array(pathsPerRow),
      new Int32Array(pathsPerRow),
    ];
    const order = new Int32Array(pathsPerRow);
    let count = 0;
    for (let index = 0; index < isOpen.length; index++) {
      let listed = 0;
      for (let path = index * pathsPerRow; path < (index + 1) * pathsPerRow && !isOpen[index]; path++) {
        const at = places[path];
        if (at < 0) continue;
        rowReal[listed] = 1;
        for (let part = 0; part < width; part++) {
          const value = partAt(words, at, part);
          const isNoise = Math.abs(value) <= words[at + ACCURACY];
          row[listed * width + part] = isNoise ? 0 : toDigits(value * factors[part >> 1], POINT_DIGITS);
          if (!isNoise && part % 2 === 1) rowReal[listed] = 0;
        }
        rowPlaces[listed] = at;
        insert(listed++, order, row, rowReal, width);
      }
      for (let rank = 0; rank < listed; rank++, count++) {
        const own = order[rank];
        for (let part = 0; part < width; part++) points[count * width + part] = row[own * width + part];
        real[count] = rowReal[own];
        residual[count] = toDigits(words[rowPlaces[own] + RESIDUAL], ESTIMATE_DIGITS);
        condition[count] = toDigits(words[rowPlaces[own] + CONDITION], ESTIMATE_DIGITS);
      }
      offsets[index + 1] = count;
    }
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

/** Puts solution number `last` among those before it, as `inReadingOrder` would. They differ by more than their last digits. */
function insert(
  last: number,
  order: Int32Array,
  points: Float64Array,
  real: Uint8Array,
  width: number,
): void {
  let rank = last;
  for (; rank > 0; rank--) {
    const other = order[rank - 1];
    let part = 0;
    while (part < width - 1 && isRoughlyEqual(points[last * width + part], points[other * width + part]))
      part++;
    const isBefore =
      real[last] === real[other]
        ? points[last * width + part] < points[other * width + part]
        : real[last] === 1;
    if (!isBefore) break;
    order[rank] = other;
  }
  order[rank] = last;
}
