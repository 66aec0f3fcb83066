import type { Pause } from '../../host/budget.ts';
import { DeviceError } from '../errors.ts';
import { charge } from '../stopwatch.ts';
import { partOf, slotsWhere } from './block.ts';
import type { EndTable } from './end-table.ts';
import { type GpuChoice, GpuTracker, type Tracked, type TrackingOptions } from './gpu/gpu-tracker.ts';
import type { PathQueue, Stock } from './path-queue.ts';
import type { Plan } from './plan.ts';
import { type Starts, StartsBuilder } from './starts.ts';

export interface DeviceSurroundings extends Pick<TrackingOptions, 'signal' | 'traces'> {
  readonly pause: Pause;
  /** Called when the device has failed. It may give another. Without it the fault is thrown. */
  readonly onDeviceFault?: (error: unknown) => Promise<GpuChoice | undefined>;
  /** Called whenever paths that a device has advanced are used. */
  readonly onDeviceUsed?: (choice: GpuChoice) => void;
}

export interface DeviceListener {
  /** Called with each further share of a path that the device's first rung is done with. */
  onTracked(paths: number): void;
  /** Called when so many more paths have ended there. */
  onEnded(count: number): void;
}

/** Between two pauses. */
const STARTS_AT_ONCE = 256;
/** Blocks begin with so many paths and grow, so that the device need not wait for many starts. */
const FIRST_BLOCK = 8_192;
/** With two blocks under way, the device tracks one while the other travels. */
const BLOCKS_IN_FLIGHT = 2;

/** Borrows blocks of fresh paths from a queue, and takes them up the rungs of a device. */
export class DeviceWorker {
  /** While a failed device is being replaced, this is pending. */
  private tracker: Promise<GpuTracker | undefined>;

  constructor(
    choice: GpuChoice,
    private readonly plan: Plan,
    private readonly queue: PathQueue,
    private readonly ends: EndTable,
    private readonly surroundings: DeviceSurroundings,
    private readonly listener: DeviceListener,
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
      const loan = queue.lend(size);
      lent += loan.count;
      const starts = await this.startsOf(loan);
      // The CPU may have taken it back already.
      if (loan.count === 0 || queue.isExhausted) break;
      const flight = this.advance(loan, starts);
      // The error is thrown where the flight is awaited.
      flight.catch(() => {});
      if (inFlight.push(flight) === BLOCKS_IN_FLIGHT) await inFlight.shift();
    }
    if (!(await this.tracker)) queue.isReserved = false;
    queue.notify();
    await Promise.all(inFlight);
  }

  private async startsOf({ block: { paths } }: Stock): Promise<Starts> {
    const { traces, pause } = this.surroundings;
    // Only the first paths of a job can be watched. Recorded ones are never taken back, so their order is free.
    if (traces?.size) paths.sort((a, b) => Number(traces.has(b)) - Number(traces.has(a)) || a - b);
    const builder = new StartsBuilder(this.plan, paths.length);
    for (let first = 0; first < paths.length; first += STARTS_AT_ONCE) {
      const began = performance.now();
      for (let slot = first; slot < Math.min(paths.length, first + STARTS_AT_ONCE); slot++)
        builder.add(slot, paths[slot]);
      charge('set-up', performance.now() - began);
      await pause();
    }
    return builder.build();
  }

  /** After a fault the block begins again, on a new device or on the CPU. */
  private async advance(loan: Stock, starts: Starts): Promise<void> {
    const { signal, traces, onDeviceFault, onDeviceUsed } = this.surroundings;
    let credited = 0;
    const onRound = (ended: number): void => {
      this.listener.onTracked(Math.max(0, ended - credited));
      credited = Math.max(credited, ended);
    };
    for (;;) {
      const current = this.tracker;
      try {
        const tracker = await current;
        const tracked = await tracker?.advance(loan.block.paths, starts, { signal, traces, onRound });
        if (tracker && loan.count > 0) onDeviceUsed?.(tracker.choice);
        return this.giveBack(loan, tracked);
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof DeviceError && onDeviceFault)) throw error;
        if (this.tracker === current)
          this.tracker = onDeviceFault(error).then((choice) => choice && new GpuTracker(choice, this.plan));
      }
    }
  }

  private giveBack(loan: Stock, tracked?: Tracked): void {
    const { paths } = loan.block;
    const open = slotsWhere(loan.count, (slot) => !tracked?.ends.isOrdinary(slot));
    for (let slot = 0; tracked && open.length < loan.count && slot < loan.count; slot++)
      if (tracked.ends.isOrdinary(slot)) this.ends.copy(tracked.ends, slot, paths[slot]);
    this.listener.onEnded(loan.count - open.length);
    this.queue.add(partOf({ paths, advance: tracked?.advance }, open));
    this.queue.settle(loan);
  }
}
