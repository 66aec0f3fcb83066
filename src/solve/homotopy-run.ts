import type { Complex } from 'complex.js';
import { cores, helpers } from '#platform';
import type { Pause } from '../../host/budget.ts';
import { bitsOf } from '../../host/polynomial/decimal.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { Evidence, Legs } from '../homotopy/candidate.ts';
import { pastLimit } from '../limits.ts';
import { freshBlock } from '../tracker/block.ts';
import { finishAll } from '../tracker/cpu/finishing.ts';
import { EndTable } from '../tracker/end-table.ts';
import type { PathEnd, Root } from '../tracker/ends.ts';
import type { GpuChoice } from '../tracker/gpu/gpu-tracker.ts';
import { Ladder, type Surroundings } from '../tracker/ladder.ts';
import { LastRung } from '../tracker/mp/last-rung.ts';
import type { Plan } from '../tracker/plan.ts';
import { aimFor, resolutionFor } from '../tracker/resolution.ts';
import type { Step } from '../tracker/trace.ts';
import { counted } from '../wording.ts';
import { CPU, chooseDevice, deviceOf } from './choose-device.ts';
import type { Settings } from './options.ts';
import { countsOf, withLoops } from './path-counts.ts';
import { pathsToRecord, recordedLeg } from './recording.ts';
import type { Device, PathCounts, SolveResult, Warning } from './result.ts';
import { deviceLoss } from './warnings.ts';

interface Leg {
  readonly plan: Plan;
  readonly ends: EndTable;
  readonly traces: Map<number, Step[]>;
}

/** Follows the legs of one method, and keeps their accounts. */
export class HomotopyRun implements Legs {
  device: Device = CPU;
  readonly warnings: Warning[] = [];
  evidence: Evidence = 'all-paths';
  /** Of the legs since the last restart. */
  private legs: Leg[] = [];
  private explored = countsOf([]);
  private followed = 0;
  private lost = 0;
  private faults = 0;

  constructor(
    private readonly settings: Settings,
    private readonly pause: Pause,
    readonly solve: (equations: readonly Polynomial[]) => Promise<Complex[][]>,
  ) {}

  /** Begins the accounts anew, for another attempt. */
  restart(): void {
    this.legs = [];
    this.lost = 0;
    this.explored = countsOf([]);
    this.evidence = 'all-paths';
  }

  /**
   * `resolution` is the number of bits to which verdicts on its ends will have to hold. `suffice` is asked once the regular
   * ends are known, and may spare the others their endgame.
   */
  async follow(
    plan: Plan,
    resolution?: number,
    suffice?: (rung: LastRung) => Promise<boolean>,
  ): Promise<EndTable> {
    const kept = Math.min(this.settings.record, plan.pathCount);
    const traces = new Map<number, Step[]>(pathsToRecord(kept, plan.pathCount).map((path) => [path, []]));
    const hasStalled = (table: EndTable): boolean =>
      table.irregularPaths().some((path) => table.at(path).hasStalled);
    let { detour } = plan;
    const isOver = async (table: EndTable): Promise<boolean> => {
      const isEnough = (await suffice?.(this.lastRungOf({ plan, ends: table, traces }))) === true;
      if (isEnough || !hasStalled(table)) detour = undefined;
      return isEnough || detour !== undefined;
    };
    const ends = await this.climb(plan, {
      resolution,
      traces,
      suffice: suffice || detour ? isOver : undefined,
    });
    if (detour) {
      this.explored = withLoops(countsOf([ends]), this.explored);
      return this.follow(detour(), resolution, suffice);
    }
    this.legs.push({ plan, ends, traces });
    return ends;
  }

  async explore(plan: Plan, care = 0): Promise<(Root | undefined)[]> {
    if (plan.pathCount === 0) return [];
    const ends = care > 0 ? await this.warily(plan, care) : await this.climb(plan, { isBrisk: true });
    this.explored = withLoops(countsOf([ends]), this.explored);
    return ends.all().map(({ outcome }) => (outcome.kind === 'regular' ? outcome : undefined));
  }

  private async warily(plan: Plan, care: number): Promise<EndTable> {
    const ends = new EndTable(plan.scales.length, plan.pathCount);
    await finishAll(
      plan,
      freshBlock(0, plan.pathCount),
      ends,
      { care, isBrisk: true },
      { pause: this.pause, helpers, cores: cores() },
    );
    return ends;
  }

  vouch(evidence: Evidence): void {
    this.evidence = evidence;
  }

  private async climb(
    plan: Plan,
    manner: Pick<Surroundings, 'resolution' | 'traces' | 'isBrisk' | 'suffice'>,
  ): Promise<EndTable> {
    const { signal, onProgress, limits, device } = this.settings;
    let chosen: GpuChoice | undefined;
    const choose = async (warnings: Warning[]): Promise<GpuChoice | undefined> => {
      chosen = await chooseDevice(plan, this.settings, warnings);
      return chosen;
    };
    const onDeviceUsed = ({ gpu: { adapter } }: GpuChoice): void => {
      this.device = deviceOf(adapter);
    };
    const gpu = device === 'gpu' ? await choose(this.warnings) : undefined;
    if (gpu) onDeviceUsed(gpu);
    let done = this.followed;
    const advance = (paths: number): void => {
      if (plan.reach && plan.pathCount > limits.paths)
        throw pastLimit(`solving this takes at least ${counted(plan.pathCount, 'path')}`, 'paths', limits);
      const total = this.followed + plan.pathCount;
      done = Math.min(total, done + paths);
      onProgress({ phase: 'tracking', done, total });
    };
    const onDeviceFault = async (error: unknown): Promise<GpuChoice | undefined> => {
      // A device that is not lost is short of memory, and would be so again.
      const mayReopen = ++this.faults === 1 && !chosen?.gpu.usable;
      const next = mayReopen ? await choose([]).catch(() => undefined) : undefined;
      this.warnings.push(deviceLoss(error, next ? 'a new device' : 'the CPU'));
      return next;
    };
    advance(0);
    const ends = await new Ladder(plan, {
      gpu,
      // A recorded path cannot be with both sides at once.
      laterGpu: device === 'auto' && !manner.traces?.size ? () => choose([]) : undefined,
      ...manner,
      pause: this.pause,
      helpers,
      cores: cores(),
      signal,
      onProgress: advance,
      onDeviceFault,
      onDeviceUsed,
    }).run();
    advance(plan.pathCount);
    this.followed += plan.pathCount;
    return ends;
  }

  /** The last leg must have been followed. Empty unless the settings ask for a recording. */
  recording(variables: readonly string[]): Pick<SolveResult, 'recording'> {
    const recorded = this.legs
      .filter(({ traces }) => traces.size > 0)
      .map(({ plan, traces, ends }) => recordedLeg(plan, traces, ends));
    const named = recorded.map((leg) => (leg === recorded.at(-1) ? { ...leg, coordinates: variables } : leg));
    return this.settings.record > 0 ? { recording: named } : {};
  }

  /** For the leg that was followed last. What it finds goes into the accounts. */
  lastRung(): LastRung {
    return this.lastRungOf(this.legs[this.legs.length - 1]);
  }

  private lastRungOf({ plan, ends, traces }: Leg): LastRung {
    const threads = { pause: this.pause, helpers, cores: cores(), traces };
    return new LastRung(plan, ends, bitsOf(this.settings.limits.digits), threads);
  }

  /** Follows a plan whose system has no exact form to be judged by. A path that is not regular goes to the last rung. */
  async decidedEnds(plan: Plan): Promise<PathEnd[]> {
    const ends = await this.follow(plan);
    const open = ends.irregularPaths();
    if (open.length > 0) await this.lastRung().decideAll(open, aimFor(resolutionFor(0)));
    return ends.all();
  }

  async regularEnds(plan: Plan): Promise<Root[]> {
    const roots = (await this.decidedEnds(plan)).flatMap(({ outcome }) =>
      outcome.kind === 'regular' ? [outcome] : [],
    );
    this.lose(plan.pathCount - roots.length);
    return roots;
  }

  lose(count: number): void {
    this.lost += Math.abs(count);
  }

  /** The last leg must have been followed. */
  counts(): PathCounts {
    return withLoops(
      countsOf(
        this.legs.map(({ ends }) => ends),
        this.lost,
      ),
      this.explored,
    );
  }
}
