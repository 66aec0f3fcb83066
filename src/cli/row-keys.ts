import { createHash, type Hash } from 'node:crypto';
import type { PreparedFamily } from '../family/prepared.ts';
import type { Cells } from '../family/rows.ts';
import { DOUBLE_DIGITS, type Settings } from '../solve/options.ts';

const HEX = Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
const MARK = 'm'.charCodeAt(0);

/** Rows have one key just if their results may stand for each other. Keys guard against mistakes, not against forgery. */
export class RowKeys {
  private readonly common: Hash;
  private readonly seeds: readonly [number, number];

  constructor({ problem, seed, baseLocus }: PreparedFamily, { certify, torus, real, digits }: Settings) {
    const options = [
      problem,
      seed,
      baseLocus,
      certify,
      torus,
      real,
      ...(digits > DOUBLE_DIGITS ? [digits] : []),
    ];
    this.common = createHash('sha256').update(JSON.stringify(options));
    const digest = this.common.copy().digest();
    this.seeds = [digest.readInt32LE(0), digest.readInt32LE(4)];
  }

  /** Two multiplicative hashes of the row's text. A digest of each row would take longer than solving it. */
  of(row: Cells): string {
    let [a, b] = this.seeds;
    for (const cell of 'error' in row ? [] : row.cells) {
      const text = String(cell);
      for (let at = 0; at <= text.length; at++) {
        const code = at < text.length ? text.charCodeAt(at) : -1;
        a = Math.imul(a ^ code, 0x9e3779b1);
        b = Math.imul(b + code, 0x85ebca6b);
        a ^= a >>> 15;
        b ^= b >>> 13;
      }
    }
    const hex = (word: number, place: number): number => HEX[(word >>> (28 - 4 * place)) & 15];
    [a, b] = [Math.imul(a + b, 0x9e3779b1), Math.imul(b, 0x85ebca6b)];
    return String.fromCharCode(
      MARK,
      hex(a, 0),
      hex(a, 1),
      hex(a, 2),
      hex(a, 3),
      hex(a, 4),
      hex(a, 5),
      hex(b, 0),
      hex(b, 1),
      hex(b, 2),
      hex(b, 3),
      hex(b, 4),
    );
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
}
