/** So many answers keep the output busy. More would only wait in memory. */
const ENOUGH_ANSWERS = 12;
const GROWTH = 1.25;

/**
 * Limits the open units while the output is slower than the workers. A GPU answers in bursts, so as in CoDel (Nichols and
 * Jacobson, "Controlling queue delay") only those answers count that never went away in a whole round of the units.
 */
export class Throttle {
  limit = Number.POSITIVE_INFINITY;
  private taken = 0;
  private fewestReady = Number.POSITIVE_INFINITY;

  /** To be told, as each answer is taken, how many next ones are ready and how many units may be open. */
  onTaken(ready: number, width: number): void {
    this.fewestReady = Math.min(this.fewestReady, ready);
    if (++this.taken < width) return;
    if (this.fewestReady === 0) this.limit = Math.ceil(GROWTH * this.limit);
    if (this.fewestReady > ENOUGH_ANSWERS)
      this.limit = Math.max(ENOUGH_ANSWERS, width - this.fewestReady + ENOUGH_ANSWERS);
    [this.taken, this.fewestReady] = [0, Number.POSITIVE_INFINITY];
  }
}
