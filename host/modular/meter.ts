import { type Budget, BudgetExceeded } from '../budget.ts';

/** The work between two pauses: a few milliseconds. */
export const STRETCH = 2e6;

/** Leaves room for garbage, within about 500 MB. */
const MOST_BYTES = 300e6;

/** Charges a budget, tells when a pause is due, and bounds the memory in use. */
export class Meter {
  private sincePause = 0;

  constructor(
    private readonly budget: Budget,
    private bytes = 0,
  ) {}

  /** Whether it is time to await `pause`. Awaiting after every step would cost more than small steps do. */
  spend(operations: number): boolean {
    this.budget.spend(operations);
    this.sincePause += operations;
    return this.sincePause > STRETCH;
  }

  pause(): Promise<void> | undefined {
    this.sincePause = 0;
    return this.budget.pause();
  }

  get held(): number {
    return this.bytes;
  }

  /** To be called before allocating. */
  hold(bytes: number): void {
    this.bytes += bytes;
    if (this.bytes > MOST_BYTES) throw new BudgetExceeded('the limit on memory was reached');
  }

  release(bytes: number): void {
    this.bytes -= bytes;
  }
}
