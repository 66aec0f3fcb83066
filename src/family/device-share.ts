import { DeviceError, LoadError } from '../errors.ts';
import type { Settings } from '../solve/options.ts';
import type { Warning } from '../solve/result.ts';
import { CPU_FALLBACK, unusedDevice } from '../solve/warnings.ts';
import type { Gpu } from '../tracker/gpu/gpu.ts';
import { DevicePool, type RowEngine } from './device-pool.ts';
import { Pace } from './pace.ts';

/** Opening a device and compiling for it take about this long at the least, so a shorter batch does without. */
const WORTH_OPENING_MILLISECONDS = 400;
/** However slow the machine, so few paths never bring in a device. The last digits of a small batch then always repeat. */
const FEWEST_PATHS = 8_192;
/** One that a device tracks, and one that waits. */
export const FULL_HAND = 2;

/**
 * Which side takes the next block of a batch. With `auto` the host begins, a device is made ready meanwhile if the batch
 * goes on, and it then takes the blocks unless it proves the slower. Further devices join it in the same way. While
 * hardware has its hands full, an idle host takes blocks too. Software would only share the cores with it.
 */
export class DeviceShare {
  readonly onHost = new Pace();
  /** Of all the devices together. */
  readonly onDevice = new Pace();
  readonly pool: DevicePool;
  private first?: Promise<void>;
  private others?: Promise<void>;
  /** Of a device that was made ready in the background. The next block throws it. */
  private fault?: Error;
  private readonly ending = new AbortController();

  constructor(
    private readonly wanted: Exclude<Settings['device'], 'cpu'>,
    engines: readonly RowEngine[],
    adapter = '',
    private readonly notes: Warning[] = [],
  ) {
    this.pool = new DevicePool(engines, adapter, notes);
  }

  /** What tracks in the host's turn. One of the first blocks may be so long that a device should join it, as it would a solve. */
  get tracker(): Settings['device'] {
    return this.first ? 'cpu' : 'auto';
  }

  /** Undefined if it is the host's turn. */
  async device(): Promise<Gpu | undefined> {
    const { onHost, onDevice, pool, ending } = this;
    if (this.fault) throw this.fault;
    if (hasLasted(onDevice)) this.others ??= this.meanwhile(pool.addOthers(ending.signal));
    if (this.wanted === 'gpu') {
      this.first ??= this.addFirst();
      await this.first;
      return pool.idlest();
    }
    if (hasLasted(onHost)) this.first ??= this.meanwhile(this.addFirst(ending.signal));
    const gpu = onDevice.isSlowerThan(onHost) ? undefined : pool.idlest();
    const isBusy = gpu?.adapter.software === false && onDevice.inHand >= FULL_HAND * pool.size;
    return isBusy && pool.sparesHost && onHost.inHand === 0 ? undefined : gpu;
  }

  /** The paths that the host finishes while a device does one block. Rows leave in order, so neither then waits long. */
  get pathsBesideDevice(): number {
    const { onHost, onDevice } = this;
    return ((onHost.paths / onHost.milliseconds) * onDevice.milliseconds) / onDevice.blocks || 0;
  }

  /** A batch that is over does not wait for a compiler. */
  end(): void {
    this.ending.abort();
  }

  private async addFirst(rehearsal?: AbortSignal): Promise<void> {
    if (!(await this.pool.add(0, rehearsal)) && this.wanted === 'gpu') this.notes.push(CPU_FALLBACK);
  }

  /** Without a device the host simply goes on. */
  private meanwhile(joining: Promise<void>): Promise<void> {
    return joining.catch((error) => {
      if (error instanceof LoadError) this.notes.push(unusedDevice(error));
      if (!(error instanceof DeviceError || this.ending.signal.aborted)) this.fault = error;
    });
  }
}

function hasLasted({ paths, milliseconds }: Pace): boolean {
  return paths >= FEWEST_PATHS && milliseconds >= WORTH_OPENING_MILLISECONDS;
}
