import type { Coset, Plan, Start } from './plan.ts';
import { newPoint, type Point } from './points.ts';

/** The starts of a block of paths, as columns. */
export interface Starts {
  readonly unknownCount: number;
  /** For each path: where its coset begins in `cosets`, its place in that, and its row of `rates`. */
  readonly places: Uint32Array<ArrayBuffer>;
  /** Each is its time, the number of its generators, its point, and then the order and the turns of each generator. */
  readonly cosets: Float64Array<ArrayBuffer>;
  /** The first row is zero. */
  readonly rates: Float64Array<ArrayBuffer>;
  readonly rateCount: number;
}

export const PLACE = { coset: 0, index: 1, row: 2, width: 3 } as const;
export const COSET = { time: 0, generatorCount: 1, point: 2 } as const;

/** Gathers `Starts`, path by path. It is quickest for paths in order. */
export class StartsBuilder {
  private readonly places: Uint32Array<ArrayBuffer>;
  private readonly cosets: Coset[] = [];
  private readonly rows: ArrayLike<number>[] = [[]];
  private last = { firstPath: 0, size: 0, at: 0 };
  private length = 0;

  constructor(
    private readonly plan: Plan,
    count: number,
  ) {
    this.places = new Uint32Array(PLACE.width * count);
  }

  /** Where a slot is left out, its rates are zero and it has no start. */
  add(slot: number, path: number): void {
    const { places, plan, rows } = this;
    if (path < this.last.firstPath || path >= this.last.firstPath + this.last.size) {
      const coset = plan.cosetOf?.(path) ?? { ...plan.start(path), firstPath: path, generators: [] };
      const size = coset.generators.reduce((count, { order }) => count * order, 1);
      this.last = { firstPath: coset.firstPath, size, at: this.length };
      this.length += lengthOf(coset);
      this.cosets.push(coset);
      if (coset.rates.length > 0 && coset.rates !== rows[rows.length - 1]) rows.push(coset.rates);
    }
    places[PLACE.width * slot + PLACE.coset] = this.last.at;
    places[PLACE.width * slot + PLACE.index] = path - this.last.firstPath;
    places[PLACE.width * slot + PLACE.row] = this.cosets.at(-1)?.rates.length ? rows.length - 1 : 0;
  }

  build(): Starts {
    const { unknownCount, rateCount } = this.plan.stages[0].program;
    const [cosets, rates] = [new Float64Array(this.length), new Float64Array(rateCount * this.rows.length)];
    let at = 0;
    for (const coset of this.cosets) at = write(coset, cosets, at);
    for (const [row, own] of this.rows.entries()) rates.set(own, row * rateCount);
    return { unknownCount, places: this.places, cosets, rates, rateCount };
  }
}

/** Reads `Starts`. */
export class StartsReader {
  /** For each path. Those with the same rates have the same array. */
  readonly rates: ArrayLike<number>[];

  constructor(private readonly starts: Starts) {
    const { places, rates, rateCount } = starts;
    const rows: ArrayLike<number>[] = [[]];
    this.rates = Array.from({ length: places.length / PLACE.width }, (_, slot) => {
      const row = places[PLACE.width * slot + PLACE.row];
      rows[row] ??= rates.subarray(row * rateCount, (row + 1) * rateCount);
      return rows[row];
    });
  }

  timeOf(slot: number): number {
    return this.starts.cosets[this.starts.places[PLACE.width * slot + PLACE.coset] + COSET.time];
  }

  writePoint(slot: number, points: Point | Float32Array, offset: number): void {
    const { places, cosets, unknownCount } = this.starts;
    const at = places[PLACE.width * slot + PLACE.coset];
    expand(cosets, at, places[PLACE.width * slot + PLACE.index], unknownCount, points, offset);
  }

  at(slot: number): Start {
    const point = newPoint(2 * this.starts.unknownCount);
    this.writePoint(slot, point, 0);
    return { time: this.timeOf(slot), point, rates: this.rates[slot] };
  }
}

/** The members of a plan whose starts come in cosets. */
export function startingIn(cosetOf: (path: number) => Coset): Pick<Plan, 'start' | 'cosetOf'> {
  const start = (path: number): Start => {
    const coset = cosetOf(path);
    const [words, point] = [newPoint(lengthOf(coset)), newPoint(coset.point.length)];
    write(coset, words, 0);
    expand(words, 0, path - coset.firstPath, point.length / 2, point, 0);
    return { time: coset.time, point, rates: coset.rates };
  };
  return { cosetOf, start };
}

function lengthOf({ point, generators }: Coset): number {
  return COSET.point + point.length + generators.length * (1 + point.length / 2);
}

/** Gives the offset of its end. */
function write({ time, point, generators }: Coset, words: Float64Array, at: number): number {
  words[at + COSET.time] = time;
  words[at + COSET.generatorCount] = generators.length;
  words.set(point, at + COSET.point);
  let end = at + COSET.point + point.length;
  for (const { order, turns } of generators) {
    words[end] = order;
    words.set(turns, end + 1);
    end += 1 + turns.length;
  }
  return end;
}

/** The twin of shaders/start.ts. */
function expand(
  cosets: Float64Array,
  at: number,
  index: number,
  n: number,
  points: Point | Float32Array,
  offset: number,
): void {
  for (let axis = 0; axis < n; axis++) {
    let turn = 0;
    for (let rest = index, own = at + COSET.point + 2 * n; rest > 0; own += 1 + n) {
      turn += (rest % cosets[own]) * cosets[own + 1 + axis];
      rest = Math.floor(rest / cosets[own]);
    }
    const angle = 2 * Math.PI * (turn % 1);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [re, im] = [cosets[at + COSET.point + 2 * axis], cosets[at + COSET.point + 2 * axis + 1]];
    points[offset + 2 * axis] = re * cos - im * sin;
    points[offset + 2 * axis + 1] = re * sin + im * cos;
  }
}
