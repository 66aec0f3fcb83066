// The table that --sweep stands for.
import { InputError } from '../errors.ts';
import type { CellReader } from '../family/rows.ts';
import { quoted } from '../wording.ts';

export interface Axis {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** Values are decimals of so many digits, so that 0:1:11 has 0.3 exactly. */
const DIGITS = 15;
const LINES_PER_PIECE = 4_096;

export function axesOf(sweeps: Readonly<Record<string, string>>, reader: CellReader): Axis[] {
  const axes = Object.entries(sweeps).map(([name, text]) => {
    const parts = text.split(':');
    const count = Number(parts[2]);
    if (parts.length !== 3 || !Number.isSafeInteger(count) || count < 1)
      throw new InputError(
        `write the sweep of ${quoted(name)} as FROM:TO:COUNT, such as ${name}=0.5:1.8:1000`,
      );
    const [from, to] = parts.slice(0, 2).map((part) => reader.exact(part, name).toComplex());
    if (![from, to].every((end) => end.im === 0 && end.isFinite()))
      throw new InputError(
        `the ends of the sweep of ${quoted(name)} must be real, and within the range of doubles`,
      );
    if (count === 1 && from.re !== to.re)
      throw new InputError(
        `the sweep of ${quoted(name)} includes both its ends, so it needs at least 2 values`,
      );
    return { name, from: from.re, to: to.re, count };
  });
  if (!Number.isSafeInteger(rowCountOf(axes))) throw new InputError('the sweeps make too many rows to count');
  return axes;
}

export function rowCountOf(axes: readonly Axis[]): number {
  return axes.reduce((product, { count }) => product * count, 1);
}

/** As CSV. The last axis changes fastest. */
export async function* gridOf(axes: readonly Axis[]): AsyncGenerator<Uint8Array> {
  let lines = [axes.map(({ name }) => name).join()];
  for (let row = 0, count = rowCountOf(axes); row < count; row++) {
    const cells: number[] = [];
    for (let k = axes.length - 1, left = row; k >= 0; left = Math.floor(left / axes[k--].count))
      cells[k] = valueAt(axes[k], left % axes[k].count);
    if (lines.push(cells.join()) < LINES_PER_PIECE && row < count - 1) continue;
    yield Buffer.from(`${lines.join('\n')}\n`);
    lines = [];
  }
}

function valueAt({ from, to, count }: Axis, step: number): number {
  const share = step / Math.max(1, count - 1);
  const [first, second] = [from * (1 - share), to * share];
  // Where the two cancel, their rounding is no digit of the value.
  const lost = Math.max(
    0,
    Math.floor(Math.log10(Math.max(Math.abs(first), Math.abs(second)) / Math.abs(first + second) || 1)),
  );
  return lost < DIGITS ? Number((first + second).toPrecision(DIGITS - lost)) : 0;
}
