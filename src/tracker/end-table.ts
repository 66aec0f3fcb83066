import { isRoot, type PathEnd, type Root } from './ends.ts';
import { newPoint } from './points.ts';
import { RUNGS, type Rung } from './step-control.ts';

/** A table grows by pages, so that it is never copied. */
const MOST_IN_PAGE = 1_024;
/** The places in a record. The point is followed by its low parts and its accuracy. */
const [RUNG, CONDITION, POINT] = [0, 1, 2];

/** A root that is filled again and again, so that a loop over ends makes no objects. */
export type RootCursor = { -readonly [Field in keyof Root]: Root[Field] };

export function rootCursor(unknownCount: number): RootCursor {
  const [point, low, accuracy] = [2, 2, 1].map((width) => newPoint(width * unknownCount));
  return { kind: 'regular', point, low, accuracy, condition: 1 };
}

/**
 * The ends of paths. An ordinary one, which is a regular root that needed no endgame, is a record of numbers. It becomes
 * an object only when that is asked for.
 */
export class EndTable {
  readonly own = new Map<number, PathEnd>();
  readonly pages: Float64Array<ArrayBuffer>[] = [];
  private readonly width: number;
  private readonly pageLength: number;

  /** It grows past `length` when a later path is set. */
  constructor(
    readonly unknownCount: number,
    public length: number,
  ) {
    this.width = POINT + 5 * unknownCount;
    this.pageLength = Math.max(1, Math.min(MOST_IN_PAGE, length));
  }

  isOrdinary(path: number): boolean {
    const page = this.pages[Math.floor(path / this.pageLength)];
    return page !== undefined && page[this.offsetOf(path) + CONDITION] > 0 && !this.own.has(path);
  }

  /** The paths whose ends are objects, in order. */
  ownPaths(): number[] {
    return [...this.own.keys()].sort((a, b) => a - b);
  }

  /** The paths that do not end at regular roots, in order. */
  irregularPaths(): number[] {
    return this.ownPaths().filter((path) => this.at(path).outcome.kind !== 'regular');
  }

  rungOf(path: number): Rung {
    return this.own.get(path)?.rung ?? RUNGS[this.pageOf(path)[this.offsetOf(path) + RUNG]];
  }

  at(path: number): PathEnd {
    let end = this.own.get(path);
    if (!end) {
      end = { outcome: this.read(path, rootCursor(this.unknownCount)), rung: this.rungOf(path) };
      this.own.set(path, end);
    }
    return end;
  }

  all(): PathEnd[] {
    return Array.from({ length: this.length }, (_, path) => this.at(path));
  }

  /** The root of an ordinary end. */
  read(path: number, cursor: RootCursor): Root {
    const { point, low, accuracy } = cursor;
    const page = this.pageOf(path);
    let at = this.offsetOf(path);
    cursor.condition = page[at + CONDITION];
    at += POINT;
    for (let part = 0; part < point.length; part++) point[part] = page[at++];
    for (let part = 0; part < low.length; part++) low[part] = page[at++];
    for (let axis = 0; axis < accuracy.length; axis++) accuracy[axis] = page[at++];
    return cursor;
  }

  /** Makes an end ordinary. The root is copied. */
  write(path: number, { point, low, accuracy, condition }: Root, rung: Rung): void {
    const [page, at] = [this.pageOf(path), this.offsetOf(path)];
    page[at + RUNG] = RUNGS.indexOf(rung);
    page[at + CONDITION] = condition;
    page.set(point, at + POINT);
    page.set(low, at + POINT + point.length);
    page.set(accuracy, at + POINT + 2 * point.length);
    this.own.delete(path);
    this.length = Math.max(this.length, path + 1);
  }

  set(path: number, end: PathEnd): void {
    const { outcome, entrance, rung } = end;
    const isPlain = isRoot(outcome) && outcome.kind === 'regular' && !outcome.big && !outcome.isRough;
    if (isPlain && !entrance && rung !== 'mp') this.write(path, outcome, rung);
    else this.own.set(path, end);
    this.length = Math.max(this.length, path + 1);
  }

  /** Sets the end of a path to one of another table. */
  copy(from: EndTable, slot: number, path: number): void {
    const end = from.own.get(slot);
    this.length = Math.max(this.length, path + 1);
    if (end) this.own.set(path, end);
    else {
      const [source, page] = [from.pageOf(slot), this.pageOf(path)];
      const [first, at] = [from.offsetOf(slot), this.offsetOf(path)];
      for (let word = 0; word < this.width; word++) page[at + word] = source[first + word];
      this.own.delete(path);
    }
  }

  slice(first: number, count: number): EndTable {
    const part = new EndTable(this.unknownCount, count);
    for (let slot = 0; slot < count; slot++) part.copy(this, first + slot, slot);
    return part;
  }

  private pageOf(path: number): Float64Array {
    const page = Math.floor(path / this.pageLength);
    while (this.pages.length <= page) this.pages.push(new Float64Array(this.pageLength * this.width));
    return this.pages[page];
  }

  private offsetOf(path: number): number {
    return (path % this.pageLength) * this.width;
  }
}
