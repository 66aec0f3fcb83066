import type { Handover } from './cpu/cpu-tracker.ts';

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
      this.isClosed || (!this.isGrowing && this.freshCount + this.advanced.length + this.loans.size === 0)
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
    if (this.freshCount > 0) return this.fresh(most);
    const loan = [...this.loans].at(-1);
    if (!loan || this.isGrowing) return undefined;
    const block = splitOff(loan, most);
    if (loan.paths.length === 0) this.giveBack(loan, []);
    return block;
  }

  /** There must be fresh paths. The queue keeps the block, and may shorten it. */
  lend(most: number): Block {
    const loan = this.fresh(most);
    this.loans.add(loan);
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

  private fresh(most: number): Block {
    const [first, paths]: [number, Handover[]] = [this.next, []];
    for (const end = first + Math.min(most, this.freshCount); this.next < end; )
      paths.push((this.starts as Starts).at(this.next++));
    return { first, paths, isFresh: true };
  }
}

/** Takes the last paths from a block. */
function splitOff({ first, paths, isFresh }: Block, most: number): Block {
  const kept = Math.max(0, paths.length - most);
  return { first: first + kept, paths: paths.splice(kept), isFresh };
}
