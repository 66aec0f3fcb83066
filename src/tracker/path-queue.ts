import type { Pause } from '../../host/budget.ts';
import { range } from '../../host/vector.ts';
import { charge } from '../stopwatch.ts';
import type { Handover } from './cpu/cpu-tracker.ts';

/** Between two pauses. */
const STARTS_AT_ONCE = 256;

/** Paths whose numbers follow each other. */
export interface Block {
  readonly first: number;
  readonly paths: Handover[];
  /** They are still at their starts. */
  readonly isFresh: boolean;
}

export interface Starts {
  /** Of those that are known so far. */
  count(): number;
  at(path: number): Handover;
}

/**
 * The paths that have yet to be finished. The CPU's threads take them in blocks. A device borrows fresh ones, and gives them
 * back as far as it has got them. Unless fresh paths are reserved for it, a CPU with nothing else to do takes those of a loan
 * too, so that it never waits for the device or its compiler.
 */
export class PathQueue {
  isReserved = false;
  /** More starts are being found. */
  isGrowing = false;
  private isClosed = false;
  private next = 0;
  private loansInMaking = 0;
  private readonly advanced: Block[] = [];
  private readonly loans = new Set<Block>();
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly starts?: Starts) {}

  get freshCount(): number {
    return this.isClosed ? 0 : (this.starts?.count() ?? 0) - this.next;
  }

  get advancedCount(): number {
    return this.advanced.reduce((count, { paths }) => count + paths.length, 0);
  }

  /** What the CPU could take now, loans aside. */
  get length(): number {
    return this.advancedCount + (this.isReserved ? 0 : this.freshCount);
  }

  get isExhausted(): boolean {
    return (
      this.isClosed ||
      (!this.isGrowing && this.freshCount + this.advanced.length + this.loans.size + this.loansInMaking === 0)
    );
  }

  /** Undefined if the CPU can have none just now. */
  take(most: number): Block | undefined {
    if (this.isClosed) return undefined;
    if (this.advanced.length > 0) {
      const block = splitOff(this.advanced[0], most);
      if (this.advanced[0].paths.length === 0) {
        this.advanced.shift();
        this.notify();
      }
      return block;
    }
    if (this.isReserved) return undefined;
    if (this.freshCount > 0) {
      const [first, count] = this.claim(most);
      return { first, paths: this.startsOf(first, count), isFresh: true };
    }
    const loan = [...this.loans].at(-1);
    if (!loan || this.isGrowing) return undefined;
    const block = splitOff(loan, most);
    if (loan.paths.length === 0) this.giveBack(loan, []);
    return block;
  }

  /** There must be fresh paths. The queue keeps the block, and may shorten it. */
  async lend(most: number, pause: Pause): Promise<Block> {
    const [first, count] = this.claim(most);
    const loan: Block = { first, paths: [], isFresh: true };
    this.loansInMaking++;
    while (loan.paths.length < count && !this.isClosed) {
      const made = loan.paths.length;
      loan.paths.push(...this.startsOf(first + made, Math.min(STARTS_AT_ONCE, count - made)));
      const turn = pause();
      if (turn) await turn;
    }
    this.loansInMaking--;
    this.loans.add(loan);
    this.notify();
    return loan;
  }

  /** `paths` are those that the loan had at first, as they are now. */
  giveBack(loan: Block, paths: readonly Handover[]): void {
    this.loans.delete(loan);
    this.add(loan.first, paths.slice(0, loan.paths.length));
  }

  /** Paths that have left their starts. */
  add(first: number, paths: Handover[]): void {
    if (paths.length > 0) this.advanced.push({ first, paths, isFresh: false });
    this.notify();
  }

  /** Whatever is left will never be taken. */
  close(): void {
    this.isClosed = true;
    this.notify();
  }

  /** Resolves at the next `notify`, which is when there may be more to take or to lend, or nothing any more. */
  changed(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  notify(): void {
    for (const wake of this.waiting.splice(0)) wake();
  }

  private claim(most: number): [first: number, count: number] {
    const count = Math.min(most, this.freshCount);
    this.next += count;
    return [this.next - count, count];
  }

  private startsOf(first: number, count: number): Handover[] {
    const began = performance.now();
    const paths = range(count).map((offset) => (this.starts as Starts).at(first + offset));
    charge('set-up', performance.now() - began);
    return paths;
  }
}

/** Takes the last paths from a block. */
function splitOff({ first, paths, isFresh }: Block, most: number): Block {
  const kept = Math.max(0, paths.length - most);
  return { first: first + kept, paths: paths.splice(kept), isFresh };
}
