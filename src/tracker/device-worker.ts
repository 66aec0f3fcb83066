import type { Pause } from '../../host/budget.ts';
import { DeviceError } from '../errors.ts';
import type { Handover } from './cpu/cpu-tracker.ts';
import { type GpuChoice, GpuTracker } from './gpu/gpu-tracker.ts';
import type { PathQueue } from './path-queue.ts';
import type { Plan } from './plan.ts';

export interface DeviceSurroundings {
  readonly pause: Pause;
  readonly signal?: AbortSignal;
  /** Called when the device has failed. It may give another. */
  readonly onDeviceFault: (error: unknown) => Promise<GpuChoice | undefined>;
  /** Called whenever paths that a device has advanced are used. */
  readonly onDeviceUsed?: (choice: GpuChoice) => void;
}

/** Blocks begin with so many paths and grow, so that the device need not wait for many starts. */
const FIRST_BLOCK = 8_192;
/** With two blocks under way, the device tracks one while the other travels. */
const BLOCKS_IN_FLIGHT = 2;

/** Borrows blocks of fresh paths from a queue, and takes them up the rungs of a device. */
export class DeviceWorker {
  /** While a failed device is being replaced, this is pending. */
  private tracker: Promise<GpuTracker | undefined>;

  /** `onEnded` is called with each further share of a path that the device is done with. */
  constructor(
    choice: GpuChoice,
    private readonly plan: Plan,
    private readonly queue: PathQueue,
    private readonly surroundings: DeviceSurroundings,
    private readonly onEnded: (paths: number) => void,
  ) {
    this.tracker = Promise.resolve(new GpuTracker(choice, plan));
  }

  /** Until there are no fresh paths, or no device. */
  async run(): Promise<void> {
    const { queue } = this;
    const inFlight: Promise<void>[] = [];
    let lent = 0;
    for (let tracker = await this.tracker; tracker; tracker = await this.tracker) {
      const size = Math.min(tracker.capacity, Math.max(FIRST_BLOCK, lent));
      // The CPU finishes what the device gives back, and must not fall far behind.
      while (
        !queue.isExhausted &&
        ((queue.isGrowing && queue.freshCount < size) || queue.advancedCount > tracker.capacity)
      )
        await queue.changed();
      if (queue.freshCount === 0) break;
      const loan = await queue.lend(size, this.surroundings.pause);
      // The CPU may have taken it back already.
      if (queue.isExhausted) break;
      lent += loan.paths.length;
      const paths = [...loan.paths];
      const flight = this.advance(paths).then((choice) => {
        if (choice && loan.paths.length > 0) this.surroundings.onDeviceUsed?.(choice);
        queue.giveBack(loan, paths);
      });
      // The error is thrown where the flight is awaited.
      flight.catch(() => {});
      if (inFlight.push(flight) === BLOCKS_IN_FLIGHT) await inFlight.shift();
    }
    if (!(await this.tracker)) queue.isReserved = false;
    queue.notify();
    await Promise.all(inFlight);
  }

  /** Gives the device that did it, if one was left. */
  private async advance(paths: Handover[]): Promise<GpuChoice | undefined> {
    const { signal, onDeviceFault } = this.surroundings;
    let credited = 0;
    const onRound = (ended: number): void => {
      this.onEnded(Math.max(0, ended - credited));
      credited = Math.max(credited, ended);
    };
    for (;;) {
      const current = this.tracker;
      try {
        const tracker = await current;
        await tracker?.advance(paths, signal, onRound);
        return tracker?.choice;
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof DeviceError)) throw error;
        if (this.tracker === current)
          this.tracker = onDeviceFault(error).then((choice) => choice && new GpuTracker(choice, this.plan));
      }
    }
  }
}
