import { cores, helpers } from '#platform';
import { choiceOf } from '../solve/choose-device.ts';
import { pauser } from '../solve/pause.ts';
import type { EndTable } from '../tracker/end-table.ts';
import type { Gpu } from '../tracker/gpu/gpu.ts';
import type { GpuChoice } from '../tracker/gpu/gpu-tracker.ts';
import { Ladder } from '../tracker/ladder.ts';
import type { Plan } from '../tracker/plan.ts';
import type { RowEngine } from './device-pool.ts';
import { type HostRows, hostBlockSize } from './host-rows.ts';
import type { RowBlock } from './row-block.ts';
import type { RowContext, Start } from './row-context.ts';
import type { SolvedRows } from './solved-rows.ts';

/** Has a device track the paths of rows whose ends the host must refine. */
export class TrackedRows implements RowEngine {
  readonly sparesHost = false;
  /** One path, from the general member to itself. It has the program of all others. */
  private readonly trial: Plan;

  constructor(
    private readonly context: RowContext,
    { generic, points }: Start,
    private readonly host: HostRows,
  ) {
    this.trial = generic.planFor(points.slice(0, 1), generic.parameters, false);
  }

  fit(gpu: Gpu): boolean {
    return this.choiceOf(gpu) !== undefined;
  }

  rehearse(gpu: Gpu, signal: AbortSignal): Promise<unknown> {
    return this.follow(this.trial, gpu, signal);
  }

  rowsPerBlock({ adapter }: Gpu): number {
    return hostBlockSize(this.context.prepared, !adapter.software);
  }

  solve(rows: RowBlock, gpu: Gpu): Promise<SolvedRows> {
    return this.host.solve(rows.all(), (plan) => this.follow(plan, gpu, this.context.settings.signal));
  }

  private choiceOf(gpu: Gpu): GpuChoice | undefined {
    return choiceOf(gpu, this.trial.stages[0].program, this.context.settings);
  }

  private follow(plan: Plan, gpu: Gpu, signal?: AbortSignal): Promise<EndTable> {
    const threads = { pause: pauser(signal), helpers, cores: cores() };
    return new Ladder(plan, { ...threads, gpu: this.choiceOf(gpu), signal, onProgress() {} }).run();
  }
}
