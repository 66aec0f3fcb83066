/** The first blocks are slow on any side. */
const BLOCKS_TO_JUDGE_BY = 4;
/** What a block counts for in the speed, beside the one after it. */
const MEMORY = 0.7;

/** The time in which one side has had work in hand, and the paths that it has finished. */
export class Pace {
  paths = 0;
  blocks = 0;
  milliseconds = 0;
  inHand = 0;
  private since = 0;
  private readonly lately = { paths: 0, milliseconds: 0 };

  async of<T>(paths: number, work: () => Promise<T>): Promise<T> {
    if (this.inHand++ === 0) this.since = performance.now();
    try {
      return await work();
    } finally {
      const [now, { lately }] = [performance.now(), this];
      lately.paths = MEMORY * lately.paths + paths;
      lately.milliseconds = MEMORY * lately.milliseconds + now - this.since;
      this.milliseconds += now - this.since;
      this.since = now;
      this.inHand--;
      this.paths += paths;
      this.blocks++;
    }
  }

  /** What it finishes in a millisecond, of late, in the units that `of` was given. It is 0 until that is known. */
  get speed(): number {
    return this.lately.milliseconds > 0 ? this.lately.paths / this.lately.milliseconds : 0;
  }

  isSlowerThan(other: Pace): boolean {
    return (
      this.blocks >= BLOCKS_TO_JUDGE_BY && this.milliseconds * other.paths > other.milliseconds * this.paths
    );
  }
}
