import type { PreparedFamily } from '../family/prepared.ts';
import type { SolvedRows } from '../family/solved-rows.ts';
import { counted, grouped, withoutControls } from '../wording.ts';
import { type RowStatus, statusOf } from '../write/rows.ts';
import { Exit } from './exit.ts';

const MOST_RANGES = 20;

/** What the rows of a batch came to, in memory that does not grow with their number. */
export class Tally {
  rows = 0;
  private hasFailures = false;
  private readonly short = new RowSet();
  private readonly wrong = new RowSet();
  private readonly warned = new Map<string, RowSet>();

  /** The family is prepared only when the first rows are read. */
  constructor(private readonly family: () => Pick<PreparedFamily, 'failed' | 'warnings'>) {}

  /** Takes the rows in order, and `count` that went alike at once. */
  add({ error, failed, warnings }: RowStatus, count = 1): void {
    const range = [this.rows + 1, this.rows + count] as const;
    this.rows += count;
    if (error !== undefined) this.wrong.add(range, error);
    // A row that is followed from the general member counts that member's failures among its own.
    if (failed > 0 && failed !== this.family().failed) this.short.add(range);
    this.hasFailures ||= failed > 0;
    for (const { code, message } of warnings) {
      if (code === 'paths-failed' || this.family().warnings.some((warning) => warning.code === code))
        continue;
      const rows = this.warned.get(code) ?? new RowSet();
      this.warned.set(code, rows);
      rows.add(range, message);
    }
  }

  addAll(solved: SolvedRows): void {
    for (const { said, count } of solved.stretches()) this.add(statusOf(said), count);
  }

  get exitCode(): number {
    return this.wrong.count > 0 ? Exit.Input : this.hasFailures ? Exit.PathsFailed : Exit.Success;
  }

  /** Its lines, the gravest last. */
  summary(): string[] {
    if (this.rows === 0) return ['warning: The table has no rows.'];
    const { short, wrong } = this;
    const family = this.family();
    const lines = family.warnings.map(({ message }) => `warning, for the whole family: ${message}`);
    if (family.failed > 0)
      lines.push(
        `warning, for the whole family: ${counted(family.failed, 'path')} of its general member failed, so every row may lack solutions.`,
      );
    for (const [code, rows] of this.warned) {
      const example = rows.messagesDiffer ? `, as in row ${rows.first?.row}` : '';
      lines.push(
        `warning, in ${counted(rows.count, 'row')} (${rows})${example}: ${rows.first?.message ?? code}`,
      );
    }
    const share = (rows: RowSet): string =>
      `khovanskii: ${grouped(rows.count)} of ${counted(this.rows, 'row')}`;
    if (short.count > 0)
      lines.push(`${share(short)} had paths that failed, and may lack solutions (${short}).`);
    if (wrong.count > 0)
      lines.push(`${share(wrong)} could not be solved (${wrong}). The first: ${wrong.first?.message}`);
    // Messages may come from a file.
    return lines.map(withoutControls);
  }
}

/** Rising row numbers, of which only the first few ranges are kept. */
class RowSet {
  count = 0;
  /** The first row that came with a message. */
  first?: { readonly row: number; readonly message: string };
  messagesDiffer = false;
  private last = 0;
  private unlisted = 0;
  private readonly ranges: [first: number, last: number][] = [];

  add([first, last]: readonly [number, number], message?: string): void {
    if (last === this.last) return;
    this.last = last;
    this.count += last - first + 1;
    const range = this.ranges.at(-1);
    if (range?.[1] === first - 1) range[1] = last;
    else if (this.ranges.length < MOST_RANGES) this.ranges.push([first, last]);
    else this.unlisted += last - first + 1;
    if (message === undefined) return;
    this.first ??= { row: first, message };
    this.messagesDiffer ||= message !== this.first.message;
  }

  /** "rows 2, 5-9 and 40 more". */
  toString(): string {
    const listed = this.ranges
      .map(([first, last]) => (first === last ? first : `${first}-${last}`))
      .join(', ');
    const rest = this.unlisted > 0 ? ` and ${grouped(this.unlisted)} more` : '';
    return `${this.count === 1 ? 'row' : 'rows'} ${listed}${rest}`;
  }
}
