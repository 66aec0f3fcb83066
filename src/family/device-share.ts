import { openGpu } from '#platform';
import { DeviceError } from '../errors.ts';
import type { Settings } from '../solve/options.ts';
import type { Gpu } from '../tracker/gpu/gpu.ts';
import type { RowJobs } from './row-jobs.ts';

/** Opening a device and compiling for it take about this long at the least, so a shorter batch is left to the host. */
const WORTH_OPENING_MILLISECONDS = 400;
/** However slow the machine, so few paths never bring in a device. The last digits of a small batch then always repeat. */
const FEWEST_PATHS = 8_192;
/** The first blocks are slow on either side. */
const BLOCKS_TO_JUDGE_BY = 4;
/** One that it tracks, and one that waits. */
const FULL_HAND = 2;

/** The time in which one side has had work in hand, and the paths that it has finished. */
class Pace {
  paths = 0;
  blocks = 0;
  milliseconds = 0;
  inHand = 0;
  private since = 0;

  async of<T>(paths: number, work: () => Promise<T>): Promise<T> {
    if (this.inHand++ === 0) this.since = performance.now();
    try {
      return await work();
    } finally {
      const now = performance.now();
      this.milliseconds += now - this.since;
      this.since = now;
      this.inHand--;
      this.paths += paths;
      this.blocks++;
    }
  }

  isSlowerThan(other: Pace): boolean {
    return (
      this.blocks >= BLOCKS_TO_JUDGE_BY && this.milliseconds * other.paths > other.milliseconds * this.paths
    );
  }
}

/**
 * Which side takes the next block of a batch. With `auto` the host begins, a device is made ready meanwhile if the batch
 * goes on, and it then takes the blocks unless it proves the slower. While hardware has its hands full, an idle host takes
 * blocks too. Software would only share the cores with it.
 */
export class DeviceShare {
  readonly onHost = new Pace();
  readonly onDevice = new Pace();
  private ready?: Promise<Gpu | undefined>;
  private isPreparing = false;
  private losses = 0;
  private readonly ending = new AbortController();

  /** What tracks in the host's turn: a device that cannot finish the rows may still do that. */
  tracker: Settings['device'] = 'cpu';

  constructor(
    private readonly wanted: Exclude<Settings['device'], 'cpu'>,
    private readonly jobs: Pick<RowJobs, 'fit' | 'rehearse'>,
  ) {}

  /** Undefined if it is the host's turn. */
  async device(): Promise<Gpu | undefined> {
    const { onHost, onDevice } = this;
    if (this.wanted === 'gpu') {
      this.ready ??= openGpu().then((gpu) => this.ifFit(gpu));
      return this.ready;
    }
    if (
      !this.isPreparing &&
      onHost.paths >= FEWEST_PATHS &&
      onHost.milliseconds >= WORTH_OPENING_MILLISECONDS
    )
      this.prepare();
    const gpu = onDevice.isSlowerThan(onHost) ? undefined : await this.ready;
    const isBusy = gpu?.adapter.software === false && onDevice.inHand >= FULL_HAND;
    return isBusy && onHost.inHand === 0 ? undefined : gpu;
  }

  /** The paths that the host finishes while the device does one block. Rows leave in order, so neither then waits long. */
  get pathsBesideDevice(): number {
    const { onHost, onDevice } = this;
    return ((onHost.paths / onHost.milliseconds) * onDevice.milliseconds) / onDevice.blocks || 0;
  }

  /** To be told that a device has failed. Returns whether a new one goes on, or undefined if that is known already. */
  async replace(failed: Gpu): Promise<boolean | undefined> {
    const known = this.ready;
    if ((await known) !== failed || this.ready !== known) return undefined;
    // A device that is not lost is short of memory, and would be so again.
    const mayReopen = ++this.losses === 1 && !failed.usable;
    this.ready = mayReopen
      ? openGpu().then((gpu) => this.ifFit(gpu), unlessDeviceError)
      : Promise.resolve(undefined);
    return (await this.ready) !== undefined;
  }

  /** A batch that is over does not wait for a compiler. */
  end(): void {
    this.ending.abort();
  }

  private ifFit(gpu: Gpu): Gpu | undefined {
    if (this.jobs.fit(gpu.adapter)) return gpu;
    this.tracker = this.wanted;
    return undefined;
  }

  private prepare(): void {
    this.isPreparing = true;
    const rehearsed = async (): Promise<void> => {
      const gpu = this.ifFit(await openGpu());
      if (gpu) await this.jobs.rehearse(gpu, this.ending.signal);
      this.ready = Promise.resolve(gpu);
    };
    // Without a device the host simply goes on.
    rehearsed().catch((error) => {
      if (error instanceof DeviceError || this.ending.signal.aborted) return;
      this.ready = Promise.reject(error);
      this.ready.catch(() => {});
    });
  }
}

function unlessDeviceError(error: unknown): undefined {
  if (error instanceof DeviceError) return undefined;
  throw error;
}
