import { createHash, type Hash } from 'node:crypto';
import type { Origin } from '../family/family-model.ts';
import { RowBlock } from '../family/row-block.ts';
import type { Cells } from '../family/rows.ts';
import { DOUBLE_DIGITS, type Settings } from '../solve/options.ts';
import { KEY_LENGTH } from '../write/rows.ts';

const HEX = Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
const [FACTOR_A, FACTOR_B] = [0x9e3779b1, 0x85ebca6b];
const characters = Array.from({ length: KEY_LENGTH }, () => 'm'.charCodeAt(0));

/** Rows have one key just if their results may stand for each other. Keys guard against mistakes, not against forgery. */
export class RowKeys {
  private readonly common: Hash;
  private readonly state = new Int32Array(2);
  private readonly seeds: readonly [number, number];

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

  /** Two multiplicative hashes of the row's text. A digest of each row would take longer than solving it. */
  of(rows: RowBlock, row: number): string {
    const { state, seeds } = this;
    state[0] = seeds[0];
    state[1] = seeds[1];
    rows.eachText(row, this);
    const a = Math.imul((state[0] + state[1]) | 0, FACTOR_A);
    const b = Math.imul(state[1], FACTOR_B);
    for (let place = 0; place < KEY_LENGTH - 1; place++)
      characters[1 + place] = HEX[((place % 2 === 0 ? a : b) >>> (28 - 4 * (place >> 1))) & 15];
    return String.fromCharCode.apply(null, characters);
  }

  read(bytes: Uint8Array, from: number, below: number): void {
    let a = (this.state[0] + below - from) | 0;
    let b = this.state[1];
    for (let at = from; at < below; at += 3) {
      const codes =
        bytes[at] | (at + 1 < below ? bytes[at + 1] << 8 : 0) | (at + 2 < below ? bytes[at + 2] << 16 : 0);
      a = Math.imul(a ^ codes, FACTOR_A);
      b = Math.imul(b + codes, FACTOR_B);
      a ^= a >>> 15;
      b ^= b >>> 13;
    }
    this.state[0] = a;
    this.state[1] = b;
  }

  /** Keys that begin with k are those of the first release. */
  fits(key: string, row: Cells): boolean {
    if (!key.startsWith('k')) return key === this.of(RowBlock.of([row]), 0);
    const digest = this.common
      .copy()
      .update('error' in row ? '' : row.cells.join())
      .digest('hex');
    return key === `k${digest.slice(0, 11)}`;
  }
}
