import { Complex } from 'complex.js';
import type { Pause } from '../../host/budget.ts';
import { unscaledPoint } from '../homotopy/scaling.ts';
import type { System } from '../problem/system.ts';
import { bigPointOf } from '../tracker/ends.ts';
import {
  type BigPoint,
  coordinatesOf,
  hasZeroCoordinate,
  isRealPoint,
  pointOf,
  sizeAt,
} from '../tracker/points.ts';
import { aimFor, resolutionFor } from '../tracker/resolution.ts';
import { asListed } from './digits.ts';
import type { Claim, Examiner } from './examiner.ts';
import type { Located } from './harvest.ts';
import { isReal } from './noise.ts';
import type { Settings } from './options.ts';
import { Presenter } from './presenter.ts';

/** A root as a result has it. */
export interface Shown {
  /** Undefined if a coordinate is beyond the range of doubles. */
  readonly point?: Complex[];
  readonly long?: BigPoint;
  readonly isReal: boolean;
  /** Why it is not listed, if it is no solution or no wanted one. */
  readonly omission?: 'branch' | 'zero' | 'condition';
}

export function shownAsTracked(claim: Claim, { homogeneousGroups }: System): Shown {
  const { root, scales } = claim;
  const long = root.big && asListed(root.big, scales, homogeneousGroups);
  const point = long ? doublesOf(long) : unscaledPoint(root.point, scales);
  const isZero = (axis: number): boolean =>
    long?.coordinates[axis].isZero() ?? sizeAt(root.point, axis) === 0;
  const fits = point.every((value, axis) => value.isFinite() && value.isZero() === isZero(axis));
  return { point: fits ? point : undefined, long, isReal: isReal(root) };
}

/** The same roots in the user's unknowns. One that is too near the edge of a condition gets more digits. */
export async function presented(
  located: readonly Located[],
  tracked: readonly Shown[],
  examiner: Examiner,
  { torus }: Pick<Settings, 'torus'>,
  pause: Pause,
): Promise<Shown[]> {
  const { shownAs, approximation } = examiner.domain.system;
  const { problem, values } = shownAs as NonNullable<typeof shownAs>;
  const presenter = Presenter.of({ problem, values });
  const resolution = Math.max(examiner.resolution, resolutionFor(approximation?.length ?? problem.length));
  const meets = async (claim: Located): Promise<boolean> => {
    const rough = presenter.meets();
    if (rough !== undefined) return rough;
    const { root, scales } = (await claim.sharpened(aimFor(resolution))) ?? claim;
    return presenter.meetsExactly(
      presenter.shownLong(asListed(bigPointOf(root), scales)),
      values,
      resolution,
    );
  };
  const shown: Shown[] = [];
  for (const [index, own] of tracked.entries()) {
    await pause();
    if (!own.point || !presenter.show(pointOf(own.point))) {
      shown.push({ ...own, long: undefined, omission: 'branch' });
      continue;
    }
    const long = own.long && presenter.shownLong(own.long);
    const point = long ? doublesOf(long) : coordinatesOf(presenter.point);
    const isReal = long ? long.coordinates.every(({ im }) => im === 0n) : isRealPoint(presenter.point);
    const isMet = !presenter.hasConditions || (isReal && (await meets(located[index])));
    const hasZero = torus && hasZeroCoordinate(presenter.point);
    shown.push({ point, long, isReal, omission: hasZero ? 'zero' : isMet ? undefined : 'condition' });
  }
  return shown;
}

function doublesOf({ coordinates }: BigPoint): Complex[] {
  return coordinates.map((entry) => Complex(...entry.toDoubles()));
}
