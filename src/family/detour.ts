import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { valuesOf } from '../homotopy/parameter.ts';
import { runFor } from '../solve/solve-system.ts';
import { clusters } from '../tracker/clusters.ts';
import type { EndTable } from '../tracker/end-table.ts';
import { CLEAR, type Root } from '../tracker/ends.ts';
import { GenericMember, generalValues } from './generic-member.ts';
import type { RowContext, Start } from './row-context.ts';
import type { Readable } from './rows.ts';

/** A root that was refined for one member is within this share of the same for another's scales. */
const SAME_ROOT = 1e-8;

/**
 * Other paths to a row, from a second general member. A path that ends at no regular root may have jumped to a curve of other
 * solutions, and nothing at its end would show that.
 */
export class Detour {
  private second?: Promise<Start>;

  constructor(
    private readonly context: RowContext,
    private readonly first: Start,
  ) {}

  /**
   * Gives the row's irregular ends the regular roots that they have missed. If those are too few for all, it is not known
   * which paths went astray, and all have failed.
   */
  async amend(row: Readable, ends: EndTable): Promise<void> {
    const open = ends.irregularPaths();
    if (open.length === 0) return;
    const known = ends.all().flatMap(({ outcome }) => (outcome.kind === 'regular' ? [outcome] : []));
    const all = [...known, ...(await this.rootsOf(this.context.reader.exactValues(row)))];
    const missed = clusters(all, CLEAR).flatMap(([index]) => (index >= known.length ? [all[index]] : []));
    if (missed.length === 0) return;
    for (const [place, path] of open.entries())
      ends.set(path, {
        outcome: missed.length === open.length ? missed[place] : { kind: 'failed' },
        rung: ends.rungOf(path),
      });
  }

  private async rootsOf(values: readonly Gaussian[]): Promise<Root[]> {
    this.second ??= this.secondMember();
    return this.carried(await this.second, this.first.generic, values);
  }

  private async secondMember(): Promise<Start> {
    const { family, square, parameters } = this.first.generic;
    const sizes = parameters.map((value) => (value.isZero() ? 0 : Math.round(value.log2())));
    const generic = new GenericMember(
      family,
      square,
      generalValues(sizes, new Random(this.context.settings.seed, 'detour')),
    );
    return {
      generic,
      points: (await this.carried(this.first, generic, generic.parameters)).map(({ point }) => point),
    };
  }

  /** The regular roots at these values that paths from a start come to, as `reader` sees them. */
  private async carried(
    { generic, points }: Start,
    reader: GenericMember,
    values: readonly Gaussian[],
  ): Promise<Root[]> {
    const { settings, prepared } = this.context;
    const ends = await runFor({ ...settings, device: 'cpu' }).explore(generic.planFor(points, values, false));
    const rates = reader.ratesFor(valuesOf(values));
    return ends
      .flatMap((end) => (end && reader.rootAt(generic.coordinatesOf(end), SAME_ROOT, values)) ?? [])
      .filter((root) => prepared.follows === 'square' || reader.solvesAll(root, rates));
  }
}
