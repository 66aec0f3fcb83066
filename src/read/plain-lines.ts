import { Workspace } from '../workspace.ts';
import type { NumberRows } from './number-rows.ts';

let workspace: Workspace | undefined;

/**
 * Whole lines of a table in UTF-8, read without an object for any row. Undefined unless each has `width` cells, with plain
 * decimals at these places.
 */
export function plainLines(
  lines: Uint8Array,
  delimiter: string,
  width: number,
  places: readonly number[],
): NumberRows | undefined {
  if (places.length === 0 || lines.at(-1) !== '\n'.charCodeAt(0)) return undefined;
  workspace ??= new Workspace();
  const space = workspace;
  space.clear();
  // A cell and its delimiter take two bytes at least.
  const mostCells = Math.floor(lines.length / 2) + places.length;
  const [values, text, starts, bounds] = [
    8 * mostCells,
    lines.length + 32,
    4 * mostCells,
    8 * places.length,
  ].map((length) => space.allocate(length));
  const columns = new Int32Array(width).fill(-1);
  for (const [column, place] of places.entries()) columns[place] = column;
  const from = space.array(lines);
  const count = space.routines.scanLines(
    from,
    from + lines.length,
    delimiter.charCodeAt(0),
    space.array(columns),
    width,
    space.words([places.length, values, text, starts, bounds]),
  );
  if (count < 0) return undefined;
  const [{ buffer }, cellCount] = [space.bytes, count * places.length];
  const found = new Uint32Array(buffer, starts, cellCount + 1).slice();
  return {
    count,
    values: new Float64Array(buffer, values, cellCount).slice(),
    text: { bytes: space.bytes.slice(text, text + found[cellCount]), starts: found },
  };
}
