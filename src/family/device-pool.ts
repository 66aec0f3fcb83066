import { countGpus, openGpu } from '#platform';
import { DeviceError } from '../errors.ts';
import type { Warning } from '../solve/result.ts';
import { deviceLoss, unusedDevice } from '../solve/warnings.ts';
import type { AdapterFacts, Gpu } from '../tracker/gpu/gpu.ts';
import { Pace } from './pace.ts';
import type { RowBlock } from './row-block.ts';
import type { SolvedRows } from './solved-rows.ts';

/** A device of unknown speed gets this share of a block, lest the rows of the others wait for it. */
const TRIAL_SHARE = 1 / 8;

/** A way to put a device to work on the rows of one family. */
export interface RowEngine {
  /** Whether the host has nothing to do for an ordinary row. */
  readonly sparesHost: boolean;
  fit(gpu: Gpu): boolean;
  /** Compiles its kernels. */
  rehearse(gpu: Gpu, signal: AbortSignal): Promise<unknown>;
  rowsPerBlock(gpu: Gpu): number;
  /** Rejects with a `DeviceError` if the device fails. */
  solve(rows: RowBlock, gpu: Gpu): Promise<SolvedRows>;
}

interface Member {
  /** Among the adapters of the choice. */
  readonly rank: number;
  readonly engine: RowEngine;
  readonly pace: Pace;
  gpu: Gpu;
  wasLost: boolean;
}

/** The devices that are at work on one family. */
export class DevicePool {
  /** The rows that each has solved. */
  readonly rowCounts = new Map<AdapterFacts, number>();
  private members: Member[] = [];
  /** Also those that have failed, since one may do so between its being chosen and its being used. */
  private readonly known = new Map<Gpu, Member>();
  private readonly replacements = new Map<Gpu, Promise<void>>();

  constructor(
    /** Each device gets the first that fits it. */
    private readonly engines: readonly RowEngine[],
    private readonly choice: string,
    private readonly notes: Warning[],
  ) {}

  get size(): number {
    return this.members.length;
  }

  get sparesHost(): boolean {
    return this.members.every(({ engine }) => engine.sparesHost);
  }

  /** Returns whether the family fits the device. With a signal, it joins only once its kernels are compiled. */
  async add(rank: number, rehearsal?: AbortSignal): Promise<boolean> {
    const gpu = await openGpu(this.choice, rank);
    const engine = this.engines.find((each) => each.fit(gpu));
    if (!engine) return false;
    if (rehearsal) await engine.rehearse(gpu, rehearsal);
    const member = { rank, engine, gpu, pace: new Pace(), wasLost: false };
    this.members.push(member);
    this.known.set(gpu, member);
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
    return this.members.some((member) => member.gpu === gpu);
  }

  /** Rows leave in order, so a block should take as long on each device. */
  rowsPerBlock(gpu: Gpu): number {
    const { engine, pace } = this.memberOf(gpu);
    const [most, speed] = [engine.rowsPerBlock(gpu), pace.speed];
    if (this.size === 1) return most;
    if (!speed) return Math.ceil(TRIAL_SHARE * most);
    const spans = this.members.map((member) => member.engine.rowsPerBlock(member.gpu) / member.pace.speed);
    return Math.min(most, Math.ceil(speed * Math.min(...spans)));
  }

  async solve(rows: RowBlock, gpu: Gpu): Promise<SolvedRows> {
    const { engine, pace } = this.memberOf(gpu);
    const solved = await pace.of(rows.count, () => engine.solve(rows, gpu));
    this.rowCounts.set(gpu.adapter, (this.rowCounts.get(gpu.adapter) ?? 0) + rows.count);
    return solved;
  }

  /** To be told of each block that a device has failed. It returns when it is known who goes on. */
  replace(failed: Gpu, error: DeviceError): Promise<void> {
    const replacement = this.replacements.get(failed) ?? this.reopen(failed, error);
    this.replacements.set(failed, replacement);
    return replacement;
  }

  private async reopen(failed: Gpu, error: DeviceError): Promise<void> {
    const member = this.memberOf(failed);
    // A device that is not lost is short of memory, and would be so again.
    const gpu =
      member.wasLost || failed.usable
        ? undefined
        : await openGpu(this.choice, member.rank).catch((cause) => {
            if (!(cause instanceof DeviceError)) throw cause;
          });
    if (gpu && member.engine.fit(gpu)) {
      Object.assign(member, { gpu, wasLost: true });
      this.known.set(gpu, member);
    } else this.members = this.members.filter((other) => other !== member);
    const successor = member.gpu === gpu ? 'a new device' : this.size > 0 ? 'the others' : 'the CPU';
    this.notes.push(deviceLoss(error, successor, failed.adapter.name));
  }

  private memberOf(gpu: Gpu): Member {
    return this.known.get(gpu) as Member;
  }
}
