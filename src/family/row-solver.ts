import { Complex } from 'complex.js';
import { Random } from '../../host/random.ts';
import { DeviceError, InputError } from '../errors.ts';
import { warningsOf } from '../problem/doubts.ts';
import { familyOf } from '../problem/family.ts';
import type { Problem } from '../problem/problem.ts';
import { CPU, deviceOf } from '../solve/choose-device.ts';
import { DOUBLE_DIGITS, type Settings } from '../solve/options.ts';
import type { Device, SolveResult, Warning } from '../solve/result.ts';
import { runFor, systemAt } from '../solve/solve-system.ts';
import { deviceLoss } from '../solve/warnings.ts';
import type { Root } from '../tracker/ends.ts';
import { DeviceRows } from './device-rows.ts';
import { DeviceShare } from './device-share.ts';
import { beside, GenericMember, squareOf } from './generic-member.ts';
import { HostRows } from './host-rows.ts';
import { PlainRows } from './plain-rows.ts';
import { named } from './prepare.ts';
import { type PreparedFamily, problemIn } from './prepared.ts';
import type { RowBlock } from './row-block.ts';
import type { Report, RowContext } from './row-context.ts';
import { RowJobs } from './row-jobs.ts';
import { CellReader, type Cells } from './rows.ts';
import type { SolvedRows } from './solved-rows.ts';

/** For the rows that the host follows. A device that only tracks for it needs more to be kept busy. */
const PATHS_PER_BLOCK = { software: 4_096, hardware: 65_536 };

export function hostBlockSize({ follows, pointCount }: PreparedFamily, hasHardware = false): number {
  const paths = PATHS_PER_BLOCK[hasHardware ? 'hardware' : 'software'];
  return follows === 'nothing' ? 8 : Math.ceil(paths / Math.max(2, pointCount));
}

/** Solves members of a prepared family, many at a time. */
export class RowSolver implements Report {
  readonly problem: Problem;
  readonly variables: string[];
  device: Device = CPU;
  readonly notes: Warning[];
  recording: Pick<SolveResult, 'recording'> = {};
  private readonly context: RowContext;
  private readonly host: HostRows;
  /** If a device could take rows all the way to their solutions. */
  private readonly onDevice?: { readonly rows: DeviceRows; readonly share: DeviceShare };

  constructor(
    readonly prepared: PreparedFamily,
    given: Settings,
    refinesOnDevice: boolean,
  ) {
    const { seed, baseLocus, follows, parameters } = prepared;
    const { limits, name, device, certify, digits } = given;
    const method = given.method === 'monodromy' ? 'auto' : given.method;
    const settings = { ...given, seed, baseLocus, method, onProgress() {} };
    const problem = problemIn(prepared, name, limits);
    const variables = problem.variables.map(({ text }) => text);
    [this.problem, this.variables, this.notes] = [problem, variables, warningsOf(problem.doubts)];
    const reader = new CellReader(problem, limits);
    const general = follows === 'nothing' ? undefined : systemAt(problem, { parameters, seed, limits });
    const { generic, roots = [] } = general ? generalMember(prepared, problem, reader, settings) : {};
    const start = generic && { generic, points: roots.map(({ point }) => point) };
    this.context = { prepared, problem, variables, reader, settings, start, report: this };
    const mayBePlain = follows === 'solutions' && roots.length > 0 && !certify && digits <= DOUBLE_DIGITS;
    const plain =
      general && generic && mayBePlain ? new PlainRows(generic, roots, general, settings) : undefined;
    this.host = new HostRows(this.context, plain);
    if (!start || !plain || device === 'cpu' || !refinesOnDevice || problem.homogeneousGroups.length > 0)
      return;
    const jobs = new RowJobs(start.generic, start.points, plain, settings);
    this.onDevice = {
      rows: new DeviceRows(this.context, jobs, plain, this.host),
      share: new DeviceShare(device, jobs),
    };
  }

  /** The same family from a general member near these rows, since short paths are quick and keep to single precision. */
  async near(rows: readonly Cells[]): Promise<PreparedFamily> {
    const { start, prepared, settings } = this.context;
    const samples = rows
      .slice(0, 64)
      .flatMap((row) => this.host.valuesOf(row))
      .filter((values) => values instanceof Float64Array);
    if (!start || samples.length === 0) return prepared;
    const { generic, points } = start;
    const random = new Random(prepared.seed, 'nearer');
    const values = generic.parameters.map(
      (own, k) =>
        beside(
          samples.map((row) => Complex(row[2 * k], row[2 * k + 1])),
          random,
        ) ?? own,
    );
    const plan = generic.planFor(points, values, prepared.follows === 'solutions');
    const roots = await runFor({ ...settings, device: 'cpu' }).regularEnds(plan);
    const moved = roots.map((root) => generic.coordinatesOf(root).map(({ re, im }) => [re, im] as const));
    const isUsable =
      roots.length === points.length &&
      moved.flat(2).every(Number.isFinite) &&
      new GenericMember(generic.family, squareOf(generic.family, prepared.seed), values).rootsAt(
        roots.map((root) => generic.coordinatesOf(root)),
      );
    return isUsable ? { ...prepared, parameters: named(this.problem, values), points: moved } : prepared;
  }

  /** How many rows `solve` would best be given next. */
  async blockSize(): Promise<number> {
    const { device, prepared, onDevice } = this;
    const gpu = await onDevice?.share.device();
    if (onDevice && gpu) return onDevice.rows.jobs.rowsPerBlock(gpu);
    if (device.kind === 'cpu' || device.software) return hostBlockSize(prepared);
    const isBeside = onDevice?.share.tracker === 'cpu';
    const rows = Math.ceil((isBeside ? onDevice.share.pathsBesideDevice : Infinity) / prepared.pointCount);
    return Math.max(hostBlockSize(prepared), Math.min(rows, hostBlockSize(prepared, true)));
  }

  async solve(rows: RowBlock): Promise<SolvedRows> {
    const { onDevice, host } = this;
    const { settings } = this.context;
    if (!onDevice) return host.solve(rows.all(), settings.device);
    const { share } = onDevice;
    const paths = rows.count * this.prepared.pointCount;
    const gpu = await share.device();
    if (!gpu) return share.onHost.of(paths, () => host.solve(rows.all(), share.tracker));
    this.device = deviceOf(gpu.adapter);
    try {
      return await share.onDevice.of(paths, () => onDevice.rows.solve(rows, gpu));
    } catch (error) {
      settings.signal?.throwIfAborted();
      if (!(error instanceof DeviceError)) throw error;
      const isReplaced = await share.replace(gpu);
      if (isReplaced !== undefined) this.notes.push(deviceLoss(error, isReplaced));
      return this.solve(rows);
    }
  }

  /** To be called when no more rows will come. */
  end(): void {
    this.onDevice?.share.end();
  }
}

function generalMember(
  { seed, parameters, points }: PreparedFamily,
  problem: Problem,
  reader: CellReader,
  { name, limits }: Settings,
): { generic?: GenericMember; roots?: Root[] } {
  const family = familyOf(problem, seed, limits);
  if (!family || family.equations.length < family.unknownCount)
    throw new InputError(`${name} is damaged: its problem has no solutions to follow`);
  const values = problem.parameters.map(({ text }, k) => reader.exact(parameters[text], k));
  const generic = new GenericMember(family, squareOf(family, seed), values);
  const roots = generic.rootsAt(points.map((point) => point.map(([re, im]) => ({ re, im }))));
  if (!roots)
    throw new InputError(`${name} is damaged: its points are not distinct solutions of its general member`);
  return { generic, roots };
}
