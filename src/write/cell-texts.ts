// The values of rows as text, where the routines of assembly/cells.ts can read them.
import type { Run } from '../family/row-block.ts';
import type { RowLayout } from '../family/row-layout.ts';
import { NUMBER_BYTES, type Workspace } from '../workspace.ts';

export const KEY_LENGTH = 12;

/** They stand for all but a row's values. */
export type KeySeeds = readonly [number, number];

export class CellTexts {
  private readonly text: number = 0;
  private readonly starts: number = 0;
  private readonly width: number = 0;
  /** For each parameter its value in all these rows, if it has one. A row that could not be read has none. */
  readonly constants: readonly (string | number | null)[];

  constructor(
    private readonly space: Workspace,
    private readonly run: Run,
    { open, constants }: RowLayout,
  ) {
    const { source, place, count } = run;
    if (!('values' in source)) {
      this.constants = 'error' in source ? [] : source.cells;
      return;
    }
    this.constants = constants;
    this.width = open.length;
    const [from, below] = [place * this.width, (place + count) * this.width];
    if (source.text) {
      const { bytes, starts } = source.text;
      this.text = space.array(bytes.subarray(starts[from], starts[below])) - starts[from];
      this.starts = space.array(starts.subarray(from, below + 1));
      return;
    }
    const values = space.array(source.values.subarray(from, below));
    [this.text, this.starts] = [NUMBER_BYTES, 4].map((size) => space.allocate(size * (below - from + 1)));
    space.routines.spellDoubles(values, below - from, this.text, this.starts);
  }

  /** The address of the `Cells` from this row of the block on. `spell` gives the text of a constant. */
  from(row: number, spell: (cell: string | number) => string = String): number {
    const { space, text, starts, width, constants, run } = this;
    const phrases = constants.map((cell) => (cell === null ? 0 : space.phrase(spell(cell))));
    return space.words([
      text,
      starts + 4 * width * (row - run.first),
      width,
      phrases.length,
      space.words(phrases),
    ]);
  }

  /** Returns the address of the keys of all its rows. */
  keys([seedA, seedB]: KeySeeds): number {
    const { space, run } = this;
    // The last is written with more bytes than it has.
    const keys = space.allocate(KEY_LENGTH * (run.count + 1));
    space.routines.putKeys(keys, this.from(run.first), run.count, seedA, seedB);
    return keys;
  }
}

export function keyAt({ bytes }: Workspace, address: number): string {
  return String.fromCharCode(...bytes.subarray(address, address + KEY_LENGTH));
}
