// Several passes of Mesa and LLVM take time in the square of a block's length, or of the accesses to one array.
// These changes to the text of a long function leave its meaning as it is.
import { range } from '../host/vector.ts';
import { sumOf } from './unroll.ts';

/** Shorter blocks run more slowly. A statement counts as one, and a product as more. */
const BLOCK_LENGTH = 800;
const HEAVY_CALLS = [
  [/Extended\(|Compensated\(/, 12],
  [/times\(|lessProduct\(/, 2],
] as const;
/** It has one turn, which the compiler cannot know. */
const BLOCK_END = 'loop { round.zero >>= 1u; continuing { break if round.zero == 0u; } }';

/** Cuts the statements of `source`, which has one to a line, into blocks. */
export function inBlocks(source: string): string {
  let length = 0;
  return source.replace(/^.*;$/gm, (line) => {
    length += HEAVY_CALLS.find(([call]) => call.test(line))?.[1] ?? 1;
    if (length < BLOCK_LENGTH) return line;
    length = 0;
    return `${line}\n${BLOCK_END}`;
  });
}

/** Gives each entry of `m`, a matrix for n unknowns whose indices are all constant, a variable of its own. */
export function withEntriesApart(source: string, n: number, rowCount: number): string {
  const constants = new Map([['N', n]]);
  const entries = range(rowCount).flatMap((row) =>
    range(n + 2).map((column) => `var m${row}_${column}: vec2f;`),
  );
  return source
    .replace(/var m: .*;/, entries.join(' '))
    .replace(
      /\bm\[([^\]]+)\]\[([^\]]+)\]/g,
      (_, row, column) => `m${sumOf(row, constants)}_${sumOf(column, constants)}`,
    );
}
