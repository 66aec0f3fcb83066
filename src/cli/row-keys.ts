import { createHash, type Hash } from 'node:crypto';
import type { Origin } from '../family/family-model.ts';
import { RowBlock } from '../family/row-block.ts';
import type { Cells } from '../family/rows.ts';
import { DOUBLE_DIGITS, type Settings } from '../solve/options.ts';
import { Workspace } from '../workspace.ts';
import { CellTexts, type KeySeeds, keyAt } from '../write/cell-texts.ts';

/** Rows have one key just if their results may stand for each other. Keys guard against mistakes, not against forgery. */
export class RowKeys {
  readonly seeds: KeySeeds;
  private readonly common: Hash;
  private space?: Workspace;

  constructor(
    { problem, seed, baseLocus }: Origin,
    { certify, torus, real, digits, start, tolerance }: Settings,
    kept: readonly string[] = [],
  ) {
    const options = [
      problem,
      seed,
      baseLocus,
      certify,
      torus,
      real,
      ...(digits > DOUBLE_DIGITS ? [digits] : []),
      ...(start ? [start] : []),
      ...(tolerance > 0 || kept.length > 0 ? [tolerance, kept] : []),
    ];
    this.common = createHash('sha256').update(JSON.stringify(options));
    const digest = this.common.copy().digest();
    this.seeds = [digest.readInt32LE(0), digest.readInt32LE(4)];
  }

  /** Keys that begin with k are those of the first release. */
  fits(key: string, row: Cells): boolean {
    if (!key.startsWith('k')) return key === this.of(row);
    const digest = this.common
      .copy()
      .update('error' in row ? '' : row.cells.join())
      .digest('hex');
    return key === `k${digest.slice(0, 11)}`;
  }

  private of(row: Cells): string {
    this.space ??= new Workspace();
    const [space, { runs, layout }] = [this.space, RowBlock.of([row])];
    space.clear();
    return keyAt(space, new CellTexts(space, runs[0], layout).keys(this.seeds));
  }
}
