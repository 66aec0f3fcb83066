import { Complex } from 'complex.js';
import { cores, helpers } from '#platform';
import { Random } from '../../host/random.ts';
import { DeviceError, InputError } from '../errors.ts';
import type { Values } from '../homotopy/parameter.ts';
import { warningsOf } from '../problem/doubts.ts';
import { familyOf } from '../problem/family.ts';
import type { Problem } from '../problem/problem.ts';
import { CPU, deviceOf } from '../solve/choose-device.ts';
import { DOUBLE_DIGITS, type Settings } from '../solve/options.ts';
import { countsOf } from '../solve/path-counts.ts';
import { pauser } from '../solve/pause.ts';
import type { Device, SolveResult, Warning } from '../solve/result.ts';
import { runFor, systemAt } from '../solve/solve-system.ts';
import { deviceLoss } from '../solve/warnings.ts';
import { suspects } from '../tracker/collisions.ts';
import { handoverAt } from '../tracker/cpu/cpu-tracker.ts';
import { finishAll } from '../tracker/cpu/finishing.ts';
import type { Progress } from '../tracker/cpu/track.ts';
import type { PathEnd, Root } from '../tracker/ends.ts';
import type { Gpu } from '../tracker/gpu/gpu.ts';
import type { Point } from '../tracker/points.ts';
import { asOutcome, CarefulRows } from './careful-rows.ts';
import { DeviceRows } from './device-rows.ts';
import { DeviceShare } from './device-share.ts';
import { beside, GenericMember, squareOf } from './generic-member.ts';
import { type Member, PlainRows } from './plain-rows.ts';
import { named } from './prepare.ts';
import { type PreparedFamily, problemIn } from './prepared.ts';
import type { RowBlock } from './row-block.ts';
import { type Answer, CellReader, type Cells, type Readable } from './rows.ts';
import { type RowOutcome, SolvedRows } from './solved-rows.ts';

interface Start {
  readonly generic: GenericMember;
  readonly points: Point[];
  readonly plain?: PlainRows;
  readonly onDevice?: DeviceRows;
}

/** For the rows that the host follows. A device that only tracks for it needs more to be kept busy. */
const PATHS_PER_BLOCK = { software: 4_096, hardware: 65_536 };

export function hostBlockSize({ follows, pointCount }: PreparedFamily, hasHardware = false): number {
  const paths = PATHS_PER_BLOCK[hasHardware ? 'hardware' : 'software'];
  return follows === 'nothing' ? 8 : Math.ceil(paths / Math.max(2, pointCount));
}

/** Solves members of a prepared family, many at a time. */
export class RowSolver {
  readonly problem: Problem;
  device: Device = CPU;
  /** About devices and the problem's text, and not about any row. */
  readonly notes: Warning[] = [];
  /** Of the rows solved last, if the settings ask for one. */
  recording: Pick<SolveResult, 'recording'> = {};
  private readonly settings: Settings;
  readonly variables: string[];
  private readonly reader: CellReader;
  private readonly careful: CarefulRows;
  private readonly start?: Start;
  private readonly share?: DeviceShare;

  constructor(
    readonly prepared: PreparedFamily,
    settings: Settings,
    refinesOnDevice: boolean,
  ) {
    const { seed, baseLocus, points } = prepared;
    const { limits, name } = settings;
    this.settings = {
      ...settings,
      seed,
      baseLocus,
      method: settings.method === 'monodromy' ? 'auto' : settings.method,
      onProgress() {},
    };
    this.problem = problemIn(prepared, name, limits);
    this.notes.push(...warningsOf(this.problem.doubts));
    this.variables = this.problem.variables.map(({ text }) => text);
    this.reader = new CellReader(this.problem, limits);
    const careful = (start?: Start): CarefulRows =>
      new CarefulRows(prepared, this.problem, this.reader, this.settings, start, (recording) => {
        this.recording = { recording };
      });
    this.careful = careful();
    if (prepared.follows === 'nothing') return;
    const general = systemAt(this.problem, { parameters: prepared.parameters, seed, limits });
    const family = familyOf(this.problem, seed, limits);
    if (!family || family.equations.length < family.unknownCount)
      throw new InputError(`${name} is damaged: its problem has no solutions to follow`);
    const generic = new GenericMember(
      family,
      squareOf(family, seed),
      this.problem.parameters.map(({ text }, k) => this.reader.exact(prepared.parameters[text], k)),
    );
    const roots = generic.rootsAt(points.map((point) => point.map(([re, im]) => ({ re, im }))));
    if (!roots)
      throw new InputError(`${name} is damaged: its points are not distinct solutions of its general member`);
    const starts = roots.map(({ point }) => point);
    const isPlain =
      prepared.follows === 'solutions' &&
      starts.length > 0 &&
      !settings.certify &&
      settings.digits <= DOUBLE_DIGITS;
    const plain = isPlain ? new PlainRows(generic, roots, general, this.settings) : undefined;
    const onDevice = plain && new DeviceRows(generic, starts, plain, this.settings);
    this.start = { generic, points: starts, plain, onDevice };
    this.careful = careful(this.start);
    if (
      settings.device !== 'cpu' &&
      refinesOnDevice &&
      !this.problem.homogeneousGroups?.length &&
      onDevice?.fits()
    )
      this.share = new DeviceShare(settings.device, (gpu, signal) => onDevice.rehearse(gpu, signal));
  }

  /** The same family from a general member near these rows, since short paths are quick and keep to single precision. */
  async near(rows: readonly Cells[]): Promise<PreparedFamily> {
    const { start, prepared } = this;
    const samples = rows
      .slice(0, 64)
      .flatMap((row) => this.valuesOf(row))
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
    const roots = await runFor({ ...this.settings, device: 'cpu' }).regularEnds(plan);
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
    const { device, prepared } = this;
    const gpu = await this.share?.device();
    if (gpu) return (this.start as Required<Start>).onDevice.rowsPerBlock(gpu);
    return hostBlockSize(prepared, device.kind === 'webgpu' && !device.software);
  }

  async solve(rows: RowBlock): Promise<SolvedRows> {
    const { share, settings } = this;
    if (!share) return new SolvedRows(await this.onHost(rows.all(), settings.device));
    const paths = rows.count * this.prepared.pointCount;
    const gpu = await share.device();
    if (!gpu) {
      // A device without df64 can still track.
      const device = settings.device === 'gpu' && this.device.kind === 'cpu' ? 'gpu' : 'cpu';
      return new SolvedRows(await share.onHost.of(paths, () => this.onHost(rows.all(), device)));
    }
    this.device = deviceOf(gpu.adapter);
    try {
      return await share.onDevice.of(paths, () => this.onDevice(rows, gpu));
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
    this.share?.end();
  }

  private async onHost(rows: readonly Cells[], device: Settings['device']): Promise<RowOutcome[]> {
    const { start, settings } = this;
    const read = rows.map((row) => this.valuesOf(row));
    const members = read.map((values, index) =>
      start && values instanceof Float64Array ? this.memberOf(rows[index] as Readable, values) : undefined,
    );
    const ends = await this.follow(
      members.flatMap((member) => (member ? [member.rates] : [])),
      device,
    );
    const pause = pauser(settings.signal);
    const outcomes: RowOutcome[] = [];
    let first = 0;
    for (const [index, values] of read.entries()) {
      const member = members[index];
      const own = member ? ends.slice(first, first + this.prepared.pointCount) : undefined;
      first += own?.length ?? 0;
      const plain = member && own && this.plainAnswer(member, own);
      outcomes.push(
        values instanceof Float64Array
          ? (plain ?? (await this.careful.outcome(rows[index] as Readable, own)))
          : values,
      );
      if (index % 16 === 0) await pause();
    }
    return outcomes;
  }

  private async onDevice(rows: RowBlock, gpu: Gpu): Promise<SolvedRows> {
    const { plain, onDevice } = this.start as Required<Start>;
    const values = rows.roughValues(this.reader, this.problem.parameters.length);
    const { parcels, isTaken, isReal } = await onDevice.solve(gpu, values, this.settings.signal);
    const columns = parcels.columns();
    const [open, again]: number[][] = [[], []];
    for (let index = 0; index < rows.count; index++) {
      let worst = 0;
      let hasReal = 0;
      for (let at = columns.offsets[index]; at < columns.offsets[index + 1]; at++) {
        worst = Math.max(worst, columns.condition[at]);
        hasReal |= columns.real[at];
      }
      if (!isTaken[index] || hasReal > isReal[index] || plain.mayBeSensitive(worst, rows, index))
        again.push(index);
      else if (parcels.isOpen[index]) open.push(index);
    }
    const own = new Array<RowOutcome | undefined>(rows.count);
    const finished = await this.finished(
      open.map((index) => rows.cells(index) as Readable),
      open.map((index) => parcels.pathsOf(index)),
    );
    for (const [at, index] of open.entries()) {
      own[index] = finished[at];
      if (!own[index]) again.push(index);
    }
    const redone = await this.onHost(
      again.map((index) => rows.cells(index)),
      'cpu',
    );
    for (const [at, index] of again.entries()) own[index] = redone[at];
    const tracked = this.prepared.pointCount;
    const counts = { ...countsOf([]), tracked, finite: tracked };
    const { solutions: _, ...common } = this.careful.answer(
      { ...counts, finishedIn: { ...counts.finishedIn, f32: tracked } },
      [],
      [],
    );
    return new SolvedRows(own, { common, ...columns });
  }

  /** Takes on the paths that a device left open. A row is left undefined if a path of it seems to have jumped twice. */
  private async finished(
    rows: readonly Readable[],
    paths: readonly (Root | Progress)[][],
  ): Promise<(RowOutcome | undefined)[]> {
    const { generic, points } = this.start as Start;
    const members = rows.map((row) => this.memberOf(row, this.reader.values(row)));
    const plan = generic.plan(
      points,
      members.map(({ rates }) => rates),
      true,
    );
    const pause = pauser(this.settings.signal);
    const all = paths.flat();
    const ends = all.map(
      (path): PathEnd => ({ outcome: 'kind' in path ? path : { kind: 'failed' }, rung: 'f32' }),
    );
    const endsOf = (row: number): PathEnd[] => ends.slice(row * points.length, (row + 1) * points.length);
    let open = [...all.keys()].filter((path) => !('kind' in all[path]));
    let doubted = [...rows.keys()];
    for (const care of [0, 1]) {
      const handovers = open.map((path) => ({
        ...handoverAt(plan.start(path)),
        ...(care === 0 && (all[path] as Progress)),
      }));
      const redone = await finishAll(plan, handovers, care, { pause, helpers, cores: cores() });
      for (const [at, path] of open.entries()) ends[path] = redone[at];
      open = doubted.flatMap((row) => {
        // The device has put its own ends into the spare equations.
        const { lost, collisions } = suspects(
          endsOf(row),
          (root) => root.isRough || generic.solvesAll(root, members[row].rates),
        );
        return [...new Set([...lost, ...collisions.flat()])].map((path) => row * points.length + path);
      });
      doubted = [...new Set(open.map((path) => Math.floor(path / points.length)))];
    }
    const outcomes: (RowOutcome | undefined)[] = [];
    for (const [row, member] of members.entries()) {
      const own = doubted.includes(row) ? undefined : endsOf(row);
      outcomes.push(own && (this.plainAnswer(member, own) ?? (await this.careful.outcome(member.row, own))));
      if (row % 16 === 0) await pause();
    }
    return outcomes;
  }

  private memberOf(row: Readable, values: Values): Member {
    const isReal = values.every((part, at) => at % 2 === 0 || part === 0);
    return { row, rates: (this.start as Start).generic.ratesFor(values), isReal };
  }

  private plainAnswer(member: Member, ends: readonly PathEnd[]): Answer | undefined {
    const solutions = this.start?.plain?.solutionsAt(ends, member);
    return solutions && this.careful.answer(countsOf([ends]), [], solutions);
  }

  private valuesOf(row: Cells): Values | { error: string } {
    try {
      return 'error' in row ? row : this.reader.values(row);
    } catch (error) {
      return asOutcome(error);
    }
  }

  private async follow(members: readonly Float64Array[], device: Settings['device']): Promise<PathEnd[]> {
    const { start, settings } = this;
    if (!start || start.points.length * members.length === 0) return [];
    const plan = start.generic.plan(start.points, members, this.prepared.follows === 'solutions');
    const run = runFor({ ...settings, device });
    const ends = await run.follow(plan);
    this.recording = run.recording(this.variables);
    if (run.device.kind !== 'cpu') this.device = run.device;
    this.notes.push(...run.warnings.filter(({ code }) => !this.notes.some((note) => note.code === code)));
    return ends;
  }
}
