import { range } from '../../host/vector.ts';
import type { Values } from '../homotopy/parameter.ts';
import { LONG_DECIMAL } from '../problem/syntax.ts';
import type { System } from '../problem/system.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { areReal } from '../solve/domain.ts';
import { dropNoise, isNoise, isSharp, looksReal, withoutNoise } from '../solve/noise.ts';
import type { Settings } from '../solve/options.ts';
import { type Filters, filtersOnTracked, type Presenter } from '../solve/presenter.ts';
import { NOTICEABLE_MOVE } from '../solve/sensitivity.ts';
import { SolutionList } from '../solve/solution-list.ts';
import { type EndTable, type RootCursor, rootCursor } from '../tracker/end-table.ts';
import { CLEAR, type Root } from '../tracker/ends.ts';
import type { FamilyModel } from './family-model.ts';
import type { GenericMember } from './generic-member.ts';
import type { DeviceRoot } from './parcels.ts';
import type { Cells, Readable } from './rows.ts';

/** The largest share of a long decimal that its last digit can make up. */
const COARSEST = 10 ** (1 - LONG_DECIMAL);

const [ZERO, POINT] = ['0', '.'].map((character) => character.charCodeAt(0));

/** A row, as the host follows paths to it. */
export interface Member {
  readonly row: Readable;
  readonly values: Values;
  readonly rates: Float64Array;
  readonly isReal: boolean;
}

/** Lists the solutions of a row about which nothing is in doubt, as is so for nearly all. It needs no exact arithmetic. */
export class PlainRows {
  readonly excluded: (readonly TypedPolynomial[])[];
  readonly hasRealCoefficients: boolean;
  /** For each path and axis, whether the coordinate is zero in the general member, and so in every other. */
  readonly zeros: boolean[][];
  private readonly cursor: RootCursor;
  private readonly general: System;
  private readonly filters: Filters;
  private readonly tracked: SolutionList;

  constructor(
    private readonly generic: GenericMember,
    starts: readonly Root[],
    model: FamilyModel,
    private readonly settings: Settings,
    private readonly presenter?: Presenter,
  ) {
    this.filters = filtersOnTracked(model.problem, settings);
    this.tracked = new SolutionList(generic.scales.length, starts.length);
    const { family } = generic;
    this.general = model.generalSystem();
    this.excluded = model.exclusions(family);
    this.cursor = rootCursor(family.unknownCount);
    this.hasRealCoefficients = areReal(family.equations);
    this.zeros = starts.map((root) => range(family.unknownCount).map((axis) => isNoise(root, axis)));
  }

  /** Adds the solutions of a row whose paths begin at `first`. False, and it adds none, if the row needs more care. */
  list(ends: EndTable, first: number, member: Member, solutions: SolutionList): boolean {
    const { presenter, tracked } = this;
    if (!presenter) return this.listTracked(ends, first, member, solutions);
    tracked.length = 0;
    presenter.setValues(member.values);
    return (
      this.listTracked(ends, first, member, tracked) &&
      presenter.list(tracked, 0, tracked.length, this.settings, solutions)
    );
  }

  private listTracked(ends: EndTable, first: number, member: Member, solutions: SolutionList): boolean {
    const before = solutions.length;
    let [isPlain, worst] = [true, 0];
    for (let path = 0; isPlain && path < this.zeros.length; path++)
      isPlain = this.listRoot(this.rootOf(ends, first + path), path, member, solutions);
    for (let at = before; at < solutions.length; at++) worst = Math.max(worst, solutions.condition[at]);
    isPlain &&= !this.mayBeSensitive(worst, () => member.row);
    if (isPlain) solutions.sort(before);
    else solutions.length = before;
    return isPlain;
  }

  /** A copy of it, if it is regular. */
  private rootOf(ends: EndTable, path: number): Root | undefined {
    if (ends.isOrdinary(path)) return ends.read(path, this.cursor);
    const { outcome } = ends.at(path);
    return outcome.kind === 'regular' && !outcome.big ? withoutNoise(outcome) : undefined;
  }

  private listRoot(
    root: Root | undefined,
    path: number,
    { rates, isReal }: Member,
    solutions: SolutionList,
  ): boolean {
    const { generic, filters } = this;
    if (!root || !this.isClear(root, path, rates)) return false;
    const real = looksReal(root);
    if (real === undefined || (real && !(this.hasRealCoefficients && isReal))) return false;
    if ((filters.real && !real) || (filters.torus && this.zeros[path].includes(true))) return true;
    dropNoise(root);
    const residual = (root as Partial<DeviceRoot>).residual ?? generic.residual(root.point, rates);
    return solutions.pushRoot(root, generic.scales, residual);
  }

  /** Whether the last digits of long decimals could move a root of this condition far. */
  mayBeSensitive(condition: number, rowOf: () => Cells): boolean {
    if (condition * COARSEST < NOTICEABLE_MOVE) return false;
    const row = rowOf();
    const digits =
      'error' in row || row.doubles ? Number.POSITIVE_INFINITY : shortestLongDecimal(row.cells.join());
    return (
      condition * Math.max(this.general.rounding?.coarseness ?? 0, 10 ** (1 - digits)) >= NOTICEABLE_MOVE
    );
  }

  private isClear(root: Root, path: number, rates: Float64Array): boolean {
    const zeros = this.zeros[path];
    for (let axis = 0; axis < zeros.length; axis++)
      if (!(zeros[axis] ? isNoise(root, axis) : isSharp(root, axis))) return false;
    return this.excluded.every((set) =>
      this.generic
        .test(set, rates)
        .excesses(root)
        .some((excess) => excess > CLEAR),
    );
  }
}

/** The fewest significant digits that a long decimal in it has. */
function shortestLongDecimal(text: string): number {
  let shortest = Number.POSITIVE_INFINITY;
  // Of the number being read: its significant digits, and the zeros after them.
  let length = 0;
  let zeros = 0;
  let hasPoint = false;
  for (let at = 0; at <= text.length; at++) {
    const digit = at < text.length ? text.charCodeAt(at) - ZERO : -1;
    if (digit === 0) zeros++;
    else if (digit > 0 && digit <= 9) {
      length += length > 0 ? zeros + 1 : 1;
      zeros = 0;
    } else if (digit === POINT - ZERO) hasPoint = true;
    else {
      if (hasPoint && length >= LONG_DECIMAL) shortest = Math.min(shortest, length);
      length = zeros = 0;
      hasPoint = false;
    }
  }
  return shortest;
}
