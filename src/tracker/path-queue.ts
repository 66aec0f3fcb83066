import { range } from '../../host/vector.ts';
import { type Block, freshBlock, partOf } from './block.ts';

/** Paths of which only the first `count` are still to be taken. */
export interface Stock {
  readonly block: Block;
  count: number;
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
  private readonly advanced: Stock[] = [];
  private readonly loans = new Set<Stock>();
  private readonly waiting: (() => void)[] = [];

  /** `pathCount` gives that of the starts that are known so far. */
  constructor(private readonly pathCount: () => number = () => 0) {}

  get freshCount(): number {
    return this.isClosed ? 0 : this.pathCount() - this.next;
  }

  get advancedCount(): number {
    return this.advanced.reduce((sum, { count }) => sum + count, 0);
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
      if (this.advanced[0].count === 0) {
        this.advanced.shift();
        this.notify();
      }
      return block;
    }
    if (this.isReserved) return undefined;
    if (this.freshCount > 0) return this.claim(most);
    const loan = [...this.loans].at(-1);
    if (!loan || this.isGrowing) return undefined;
    const block = splitOff(loan, most);
    if (loan.count === 0) this.settle(loan);
    return block;
  }

  /** There must be fresh paths. The queue may lower the loan's count. */
  lend(most: number): Stock {
    const block = this.claim(most);
    const loan = { block, count: block.paths.length };
    this.loans.add(loan);
    this.notify();
    return loan;
  }

  /** Ends a loan. Whatever is left to do for its paths must have been added. */
  settle(loan: Stock): void {
    this.loans.delete(loan);
    this.notify();
  }

  /** Paths that are no longer fresh. */
  add(block: Block): void {
    if (block.paths.length > 0) this.advanced.push({ block, count: block.paths.length });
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

  private claim(most: number): Block {
    const count = Math.min(most, this.freshCount);
    this.next += count;
    return freshBlock(this.next - count, count);
  }
}

/** Takes the last paths from a stock. */
function splitOff(stock: Stock, most: number): Block {
  const taken = Math.min(most, stock.count);
  stock.count -= taken;
  return partOf(
    stock.block,
    range(taken).map((at) => stock.count + at),
  );
}
