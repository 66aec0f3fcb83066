import { type EndTable, rootCursor } from '../tracker/end-table.ts';
import type { Root } from '../tracker/ends.ts';
import type { Claim } from './examiner.ts';

/** An isolated solution. */
export interface Located extends Claim {
  readonly multiplicity: number;
  /** It is singular, and it was too much work to show that it is isolated. */
  readonly mayLieOnCurve: boolean;
  /** The same to so many bits, or as many as can be had. */
  sharpened(bits: number): Promise<Claim | undefined>;
}

/** The isolated solutions that were found. */
export interface Harvest {
  /** Those at ordinary ends, which are left in their table. */
  readonly plain: {
    readonly ends: EndTable;
    readonly paths: readonly number[];
    locate(path: number): Located;
  };
  readonly located: readonly Located[];
}

export function solutionCount({ plain, located }: Harvest): number {
  return plain.paths.length + located.length;
}

/** The same, with objects for the plain roots that are wanted so. */
export function unfolded(
  { plain, located }: Harvest,
  isWanted: (root: Root) => boolean = () => true,
): Harvest {
  const { ends, locate } = plain;
  const cursor = rootCursor(ends.unknownCount);
  const [paths, more]: [number[], Located[]] = [[], []];
  for (const path of plain.paths) {
    if (isWanted(ends.read(path, cursor))) more.push(locate(path));
    else paths.push(path);
  }
  return { plain: { ...plain, paths }, located: [...located, ...more] };
}
