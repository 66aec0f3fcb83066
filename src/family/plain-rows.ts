import { range } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/evaluate.ts';
import { LONG_DECIMAL } from '../problem/syntax.ts';
import type { System } from '../problem/system.ts';
import { areReal } from '../solve/domain.ts';
import { isNoise, isSharp, looksReal, withoutNoise } from '../solve/noise.ts';
import type { Settings } from '../solve/options.ts';
import type { Solution } from '../solve/result.ts';
import { NOTICEABLE_MOVE } from '../solve/sensitivity.ts';
import { inReadingOrder } from '../solve/solutions.ts';
import { CLEAR, type PathEnd, type Root } from '../tracker/ends.ts';
import { sizeAt } from '../tracker/points.ts';
import type { GenericMember } from './generic-member.ts';
import type { DeviceRoot } from './parcels.ts';
import { exclusionsOf } from './prepare.ts';
import { RowBlock } from './row-block.ts';
import type { Readable } from './rows.ts';

/** The largest share of a long decimal that its last digit can make up. */
const COARSEST = 10 ** (1 - LONG_DECIMAL);

const [ZERO, POINT] = ['0', '.'].map((character) => character.charCodeAt(0));

/** A row, as the host follows paths to it. */
export interface Member {
  readonly row: Readable;
  readonly rates: Float64Array;
  readonly isReal: boolean;
}

/** Lists the solutions of a row about which nothing is in doubt, as is so for nearly all. It needs no exact arithmetic. */
export class PlainRows {
  readonly excluded: (readonly TypedPolynomial[])[];
  readonly hasRealCoefficients: boolean;
  /** For each path and axis, whether the coordinate is zero in the general member, and so in every other. */
  readonly zeros: boolean[][];

  constructor(
    private readonly generic: GenericMember,
    starts: readonly Root[],
    private readonly general: System,
    private readonly settings: Settings,
  ) {
    const { family } = generic;
    this.excluded = exclusionsOf(family, general, settings.baseLocus);
    this.hasRealCoefficients = areReal(family.equations);
    this.zeros = starts.map((root) => range(family.unknownCount).map((axis) => isNoise(root, axis)));
  }

  /** Undefined if the row needs more care. */
  solutionsAt(ends: readonly PathEnd[], { row, rates, isReal }: Member): Solution[] | undefined {
    const { generic } = this;
    const { torus, real: onlyReal } = this.settings;
    const isSelfConjugate = this.hasRealCoefficients && isReal;
    const solutions: Solution[] = [];
    for (let path = 0; path < ends.length; path++) {
      const { outcome } = ends[path];
      if (outcome.kind !== 'regular' || !this.isClear(outcome, path, rates)) return undefined;
      const real = looksReal(outcome);
      if (real === undefined || (real && !isSelfConjugate)) return undefined;
      if ((onlyReal && !real) || (torus && this.zeros[path].includes(true))) continue;
      const root = withoutNoise(outcome);
      const point = generic.coordinatesOf(root);
      const isInRange = point.every(
        (value, axis) => value.isFinite() && value.isZero() === (sizeAt(root.point, axis) === 0),
      );
      if (!isInRange || real !== point.every((value) => value.im === 0)) return undefined;
      const residual = (outcome as Partial<DeviceRoot>).residual ?? generic.residual(root.point, rates);
      solutions.push({
        point,
        real,
        singular: false,
        multiplicity: 1,
        residual,
        condition: root.condition,
        certified: false,
      });
    }
    const worst = solutions.reduce((most, { condition }) => Math.max(most, condition), 0);
    return this.mayBeSensitive(worst, RowBlock.of([row]), 0) ? undefined : solutions.sort(inReadingOrder);
  }

  /** Whether the last digits of long decimals could move a root of this condition far. */
  mayBeSensitive(condition: number, rows: RowBlock, row: number): boolean {
    if (condition * COARSEST < NOTICEABLE_MOVE) return false;
    const decimals = new LongDecimals();
    if (!rows.hasDoubles(row)) rows.eachText(row, decimals);
    return (
      condition * Math.max(this.general.rounding?.coarseness ?? 0, 10 ** (1 - decimals.shortest)) >=
      NOTICEABLE_MOVE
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

/** Finds the fewest significant digits that a long decimal has. */
class LongDecimals {
  shortest = Number.POSITIVE_INFINITY;

  read(bytes: Uint8Array, from: number, below: number): void {
    // Of the number being read: its significant digits, and the zeros after them.
    let length = 0;
    let zeros = 0;
    let hasPoint = false;
    for (let at = from; at <= below; at++) {
      const digit = at < below ? bytes[at] - ZERO : -1;
      if (digit === 0) zeros++;
      else if (digit > 0 && digit <= 9) {
        length += length > 0 ? zeros + 1 : 1;
        zeros = 0;
      } else if (digit === POINT - ZERO) hasPoint = true;
      else {
        if (hasPoint && length >= LONG_DECIMAL) this.shortest = Math.min(this.shortest, length);
        length = zeros = 0;
        hasPoint = false;
      }
    }
  }
}
