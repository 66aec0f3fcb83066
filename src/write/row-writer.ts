import type { Chunk } from '../family/batch.ts';
import { isWhole } from '../family/solved-rows.ts';
import { Workspace } from '../workspace.ts';
import { CellTexts, KEY_LENGTH, type KeySeeds, keyAt } from './cell-texts.ts';
import type { TableFormat } from './rows.ts';

const NOTHING_KEPT: readonly string[] = [];

/** Turns chunks into the bytes of a file. A million rows would spend most of their time on strings. */
export class RowWriter {
  private readonly spaces = [new Workspace(), new Workspace()];

  constructor(
    private readonly format: TableFormat,
    private readonly seeds: KeySeeds,
  ) {}

  /** Of the bytes that have not been taken. */
  get length(): number {
    return this.spaces[0].outputLength;
  }

  /** They hold until the next call, so they may go to a file while more are added. */
  take(): Uint8Array {
    return this.spaces.reverse()[1].take();
  }

  /** `kept` has the cells of each row that are copied from the table, if there are any. */
  add({ rows, solved }: Chunk, firstRow: number, kept: readonly (readonly string[])[] = []): void {
    const { format } = this;
    const [space] = this.spaces;
    space.clear();
    const { columns } = solved;
    const [offsets, real] = [columns.offsets, columns.real].map((column) => space.array(column));
    const putStretch = format.stretchWriter(space, columns);
    for (const run of rows.runs) {
      const cells = new CellTexts(space, run, rows.layout);
      const keys = cells.keys(this.seeds);
      for (const { first, count, said } of solved.stretches(run.first, run.first + run.count))
        for (let row = first, step = kept.length > 0 ? 1 : count; row < first + count; row += step) {
          const [key, texts] = [keys + KEY_LENGTH * (row - run.first), kept[row] ?? NOTHING_KEPT];
          if (isWhole(said)) {
            const given = {
              row: firstRow + row,
              key: keyAt(space, key),
              kept: texts,
              values: rows.cells(row),
            };
            space.append(format.entriesOf(given, said));
            continue;
          }
          const [low, high] = [(firstRow + row) % 2 ** 32, Math.floor((firstRow + row) / 2 ** 32)];
          const stretch = space.words([low, high, step, key, offsets + 4 * row, real]);
          putStretch(stretch, said, texts, (spell) => cells.from(row, spell));
        }
    }
  }
}
