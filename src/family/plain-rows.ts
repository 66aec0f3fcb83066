import { range } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/evaluate.ts';
import { LONG_DECIMAL } from '../problem/syntax.ts';
import type { System } from '../problem/system.ts';
import { areReal } from '../solve/domain.ts';
import { isNoise, isSharp, looksReal, withoutNoise } from '../solve/noise.ts';
import { DOUBLE_DIGITS, type Settings } from '../solve/options.ts';
import type { Solution } from '../solve/result.ts';
import { NOTICEABLE_MOVE } from '../solve/sensitivity.ts';
import { inReadingOrder } from '../solve/solutions.ts';
import { CLEAR, type PathEnd, type Root } from '../tracker/ends.ts';
import { sizeAt } from '../tracker/points.ts';
import type { GenericMember } from './generic-member.ts';
import { exclusionsOf } from './prepare.ts';
import type { Readable } from './rows.ts';

/** The largest share of a long decimal that its last digit can make up. */
const COARSEST = 10 ** (1 - LONG_DECIMAL);

/** Lists the solutions of a row about which nothing is in doubt, as is so for nearly all. It needs no exact arithmetic. */
export class PlainRows {
  private readonly excluded: (readonly TypedPolynomial[])[];
  private readonly hasRealCoefficients: boolean;
  /** For each path and axis, whether the coordinate is zero in the general member, and so in every other. */
  private readonly zeros: boolean[][];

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
  solutionsAt(ends: readonly PathEnd[], rates: Float64Array, row: Readable): Solution[] | undefined {
    const { generic } = this;
    const { certify, digits, torus, real: onlyReal } = this.settings;
    if (certify || digits > DOUBLE_DIGITS || ends.length === 0) return undefined;
    const isSelfConjugate = this.hasRealCoefficients && rates.every((part, at) => at % 2 === 0 || part === 0);
    const solutions: Solution[] = [];
    for (let path = 0; path < ends.length; path++) {
      const { outcome } = ends[path];
      if (outcome.kind !== 'regular' || !this.isClear(outcome, path, rates, row)) return undefined;
      const real = looksReal(outcome);
      if (real === undefined || (real && !isSelfConjugate)) return undefined;
      if ((onlyReal && !real) || (torus && this.zeros[path].includes(true))) continue;
      const root = withoutNoise(outcome);
      const point = generic.coordinatesOf(root);
      const isInRange = point.every(
        (value, axis) => value.isFinite() && value.isZero() === (sizeAt(root.point, axis) === 0),
      );
      if (!isInRange || real !== point.every((value) => value.im === 0)) return undefined;
      const residual = generic.residual(root.point, rates);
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
    return solutions.sort(inReadingOrder);
  }

  private isClear(root: Root, path: number, rates: Float64Array, row: Readable): boolean {
    const zeros = this.zeros[path];
    for (let axis = 0; axis < zeros.length; axis++)
      if (!(zeros[axis] ? isNoise(root, axis) : isSharp(root, axis))) return false;
    const mayBeSensitive = (coarseness: number): boolean => root.condition * coarseness >= NOTICEABLE_MOVE;
    if (
      mayBeSensitive(COARSEST) &&
      mayBeSensitive(Math.max(this.general.rounding?.coarseness ?? 0, coarsenessOf(row)))
    )
      return false;
    return this.excluded.every((set) =>
      this.generic
        .test(set, rates)
        .excesses(root)
        .some((excess) => excess > CLEAR),
    );
  }
}

/** From above, the largest share of a long decimal in the row that its last digit makes up. */
function coarsenessOf({ cells, doubles }: Readable): number {
  const decimals = doubles ? [] : cells.flatMap((cell) => String(cell).match(/\d*\.\d+/g) ?? []);
  const lengths = decimals.map((decimal) => decimal.replace('.', '').replace(/^0+|0+$/g, '').length);
  return 10 ** (1 - Math.min(...lengths.filter((length) => length >= LONG_DECIMAL)));
}
