import { countGpus, openGpu } from '#platform';
import { DeviceError } from '../errors.ts';
import type { Warning } from '../solve/result.ts';
import { deviceLoss, unusedDevice } from '../solve/warnings.ts';
import type { AdapterFacts, Gpu } from '../tracker/gpu/gpu.ts';
import { Pace } from './pace.ts';
import type { RowJobs } from './row-jobs.ts';

/** A device of unknown speed gets this share of a block, lest the rows of the others wait for it. */
const TRIAL_SHARE = 1 / 8;

interface Member {
  /** Among the adapters of the choice. */
  readonly rank: number;
  readonly pace: Pace;
  gpu: Gpu;
  wasLost: boolean;
}

/** The devices that are at work on one family. */
export class DevicePool {
  /** The rows that each has solved. */
  readonly rowCounts = new Map<AdapterFacts, number>();
  private members: Member[] = [];
  private readonly replacements = new Map<Gpu, Promise<void>>();

  constructor(
    private readonly jobs: Pick<RowJobs, 'fit' | 'rehearse' | 'rowsPerBlock'>,
    private readonly choice: string,
    private readonly notes: Warning[],
  ) {}

  get size(): number {
    return this.members.length;
  }

  /** Returns whether the family fits the device. With a signal, it joins only once its kernels are compiled. */
  async add(rank: number, rehearsal?: AbortSignal): Promise<boolean> {
    const gpu = await openGpu(this.choice, rank);
    if (!this.jobs.fit(gpu.adapter)) return false;
    if (rehearsal) await this.jobs.rehearse(gpu, rehearsal);
    this.members.push({ rank, gpu, pace: new Pace(), wasLost: false });
    return true;
  }

  /** Brings in all but the best adapter. One that fails is left out, with a note. */
  async addOthers(signal: AbortSignal): Promise<void> {
    const leaveOut = (error: unknown): number => {
      if (!(error instanceof DeviceError)) throw error;
      this.notes.push(unusedDevice(error));
      return 0;
    };
    const count = await countGpus(this.choice).catch(leaveOut);
    signal.throwIfAborted();
    await Promise.all(Array.from({ length: count - 1 }, (_, k) => this.add(k + 1, signal).catch(leaveOut)));
  }

  /** The one with the fewest blocks in hand. */
  idlest(): Gpu | undefined {
    return this.members.toSorted((one, other) => one.pace.inHand - other.pace.inHand)[0]?.gpu;
  }

  has(gpu: Gpu): boolean {
    return this.memberOf(gpu) !== undefined;
  }

  /** Rows leave in order, so a block should take as long on each device. */
  rowsPerBlock(gpu: Gpu): number {
    const [most, speed] = [this.jobs.rowsPerBlock(gpu), this.memberOf(gpu)?.pace.speed];
    if (this.size === 1) return most;
    if (!speed) return Math.ceil(TRIAL_SHARE * most);
    const spans = this.members.map((member) => this.jobs.rowsPerBlock(member.gpu) / member.pace.speed);
    return Math.min(most, Math.ceil(speed * Math.min(...spans)));
  }

  async on<T>(gpu: Gpu, rowCount: number, work: () => Promise<T>): Promise<T> {
    const result = await (this.memberOf(gpu)?.pace ?? new Pace()).of(rowCount, work);
    this.rowCounts.set(gpu.adapter, (this.rowCounts.get(gpu.adapter) ?? 0) + rowCount);
    return result;
  }

  /** To be told of each block that a device has failed. It returns when it is known who goes on. */
  replace(failed: Gpu, error: DeviceError): Promise<void> {
    const replacement = this.replacements.get(failed) ?? this.reopen(failed, error);
    this.replacements.set(failed, replacement);
    return replacement;
  }

  private async reopen(failed: Gpu, error: DeviceError): Promise<void> {
    const member = this.memberOf(failed) as Member;
    // A device that is not lost is short of memory, and would be so again.
    const gpu =
      member.wasLost || failed.usable
        ? undefined
        : await openGpu(this.choice, member.rank).catch((cause) => {
            if (!(cause instanceof DeviceError)) throw cause;
          });
    if (gpu && this.jobs.fit(gpu.adapter)) Object.assign(member, { gpu, wasLost: true });
    else this.members = this.members.filter((other) => other !== member);
    const successor = member.gpu === gpu ? 'a new device' : this.size > 0 ? 'the others' : 'the CPU';
    this.notes.push(deviceLoss(error, successor, failed.adapter.name));
  }

  private memberOf(gpu: Gpu): Member | undefined {
    return this.members.find((member) => member.gpu === gpu);
  }
}
