import { DeviceError, InputError } from '../errors.ts';
import { warningsOf } from '../problem/doubts.ts';
import { type Problem, unknownsOf } from '../problem/problem.ts';
import { CPU, deviceOf, mayTrackOnDevice } from '../solve/choose-device.ts';
import { DOUBLE_DIGITS, type Settings } from '../solve/options.ts';
import { Presenter } from '../solve/presenter.ts';
import type { Device, SolveResult, Warning } from '../solve/result.ts';
import { runFor } from '../solve/solve-system.ts';
import type { Root } from '../tracker/ends.ts';
import type { AdapterFacts, Gpu } from '../tracker/gpu/gpu.ts';
import type { RowEngine } from './device-pool.ts';
import { DeviceRows } from './device-rows.ts';
import { DeviceShare, FULL_HAND } from './device-share.ts';
import { FamilyModel } from './family-model.ts';
import { isFitted } from './fitted-rows.ts';
import type { GenericMember } from './generic-member.ts';
import { HostRows, hostBlockSize } from './host-rows.ts';
import { valuesNear } from './nearby.ts';
import { PlainRows } from './plain-rows.ts';
import type { PreparedFamily } from './prepared.ts';
import type { RowBlock } from './row-block.ts';
import type { Report, RowContext } from './row-context.ts';
import { RowJobs } from './row-jobs.ts';
import { RowKernels } from './row-kernels.ts';
import type { Cells } from './rows.ts';
import type { RowOutcome, SolvedRows } from './solved-rows.ts';
import { TrackedRows } from './tracked-rows.ts';

/** Solves members of a prepared family, many at a time. */
export class RowSolver implements Report {
  readonly problem: Problem;
  readonly variables: string[];
  device: Device = CPU;
  readonly notes: Warning[];
  recording: Pick<SolveResult, 'recording'> = {};
  leftOut?: number;
  private readonly context: RowContext;
  private readonly host: HostRows;
  /** If a device could take blocks of rows. */
  private readonly share?: DeviceShare;
  /** The device that the last block size was meant for. */
  private planned?: Gpu;

  constructor(
    readonly prepared: PreparedFamily,
    given: Settings,
    refinesOnDevice: boolean,
    private readonly model = new FamilyModel(prepared, given),
  ) {
    const { seed, baseLocus, follows } = prepared;
    const { name, device, certify, digits } = given;
    const method = given.method === 'monodromy' ? 'auto' : given.method;
    const settings = { ...given, seed, baseLocus, method, start: undefined, onProgress() {} };
    const { problem, reader } = model;
    const variables = unknownsOf(problem).map(({ text }) => text);
    [this.problem, this.variables, this.notes] = [problem, variables, warningsOf(problem.doubts)];
    // The exact solutions of a general member do not lead to a row's fits.
    const lacksFits =
      given.tolerance > 0 &&
      follows === 'solutions' &&
      (model.family()?.equations.length ?? 0) > problem.variables.length;
    const { generic, roots = [] } =
      follows === 'nothing' || lacksFits ? {} : generalMember(prepared, model, name);
    const start = generic && { generic, points: roots.map(({ point }) => point) };
    const presenter = problem.readout && new Presenter(problem);
    this.context = { prepared, model, problem, variables, presenter, reader, settings, start, report: this };
    const mayBePlain =
      follows === 'solutions' &&
      roots.length > 0 &&
      !isFitted(this.context) &&
      !certify &&
      digits <= DOUBLE_DIGITS;
    const plain =
      generic && mayBePlain ? new PlainRows(generic, roots, model, settings, presenter) : undefined;
    this.host = new HostRows(this.context, plain);
    if (!start || roots.length === 0 || device === 'cpu') return;
    const engines: RowEngine[] = [];
    if (plain && refinesOnDevice && problem.homogeneousGroups.length === 0) {
      const jobs = new RowJobs(RowKernels.of(start.generic, model, settings), start.points, plain.zeros);
      engines.push(new DeviceRows(this.context, jobs, plain, this.host));
    }
    if (mayTrackOnDevice(settings)) engines.push(new TrackedRows(this.context, start, this.host));
    if (engines.length > 0) this.share = new DeviceShare(device, engines, given.adapter, this.notes);
  }

  /** The same family from a general member near these rows, since short paths are quick and keep to single precision. */
  async near(rows: readonly Cells[]): Promise<PreparedFamily> {
    const { start, prepared, settings } = this.context;
    const values = start && valuesNear(rows, start.generic.parameters, this.model);
    if (!start || !values) return prepared;
    const { generic, points } = start;
    const plan = generic.planFor(points, values, prepared.follows === 'solutions');
    const roots = await runFor({ ...settings, device: 'cpu' }).regularEnds(plan);
    const moved = roots.map((root) => generic.coordinatesOf(root).map(({ re, im }) => [re, im] as const));
    const isUsable =
      roots.length === points.length &&
      moved.flat(2).every(Number.isFinite) &&
      this.model.memberAt(generic.family, values).rootsAt(roots.map((root) => generic.coordinatesOf(root)));
    return isUsable ? { ...prepared, parameters: this.model.named(values), points: moved } : prepared;
  }

  /** How many blocks keep the devices and the host busy. */
  get width(): number {
    return 1 + FULL_HAND * Math.max(1, this.share?.pool.size ?? 0);
  }

  /** The rows that each device has taken. */
  get rowCounts(): ReadonlyMap<AdapterFacts, number> {
    return this.share?.pool.rowCounts ?? new Map();
  }

  /** How many rows `solve` would best be given next. */
  async blockSize(): Promise<number> {
    const { device, prepared, share } = this;
    this.planned = await share?.device();
    if (share && this.planned) return share.pool.rowsPerBlock(this.planned);
    if (!share || device.kind === 'cpu' || device.software) return hostBlockSize(prepared);
    const rows = Math.ceil(share.pathsBesideDevice / prepared.pointCount);
    return Math.max(hostBlockSize(prepared), Math.min(rows, hostBlockSize(prepared, true)));
  }

  async solve(rows: RowBlock): Promise<SolvedRows> {
    const { share, host } = this;
    const { settings } = this.context;
    if (!share) return host.solve(rows.all(), settings.device);
    const paths = rows.count * this.prepared.pointCount;
    const { planned } = this;
    this.planned = undefined;
    const gpu = planned && share.pool.has(planned) ? planned : await share.device();
    if (!gpu) return share.onHost.of(paths, () => host.solve(rows.all(), share.tracker));
    this.device = deviceOf(gpu.adapter);
    try {
      return await share.onDevice.of(paths, () => share.pool.solve(rows, gpu));
    } catch (error) {
      settings.signal?.throwIfAborted();
      if (!(error instanceof DeviceError)) throw error;
      await share.pool.replace(gpu, error);
      return this.solve(rows);
    }
  }

  get defaults(): Readonly<Record<string, string>> {
    return this.model.reader.defaults;
  }

  /** Only a row that is given care has its `leftOut` counted. */
  async solveOne(row: Cells): Promise<RowOutcome> {
    const host = this.context.presenter?.hasConditions ? new HostRows(this.context) : this.host;
    return (await host.solve([row], this.context.settings.device)).outcome(0);
  }

  /** To be called when no more rows will come. */
  end(): void {
    this.share?.end();
  }
}

function generalMember(
  prepared: PreparedFamily,
  model: FamilyModel,
  name: string,
): { generic?: GenericMember; roots?: Root[] } {
  // A fault of the problem itself shows there.
  model.generalSystem();
  const family = model.family();
  if (!family || family.equations.length < family.unknownCount)
    throw new InputError(`${name} is damaged: its problem has no solutions to follow`);
  const generic = model.memberAt(family, model.valuesIn(prepared));
  const roots = generic.rootsAt(prepared.points.map((point) => point.map(([re, im]) => ({ re, im }))));
  if (!roots)
    throw new InputError(`${name} is damaged: its points are not distinct solutions of its general member`);
  return { generic, roots };
}
