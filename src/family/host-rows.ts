import { cores, helpers } from '#platform';
import { toDigits } from '../decimal-digits.ts';
import type { Values } from '../homotopy/parameter.ts';
import type { Settings } from '../solve/options.ts';
import { countsOf } from '../solve/path-counts.ts';
import { pauser } from '../solve/pause.ts';
import { SolutionList } from '../solve/solution-list.ts';
import { runFor } from '../solve/solve-system.ts';
import { type Block, noAdvance } from '../tracker/block.ts';
import { finishAll } from '../tracker/cpu/finishing.ts';
import type { Progress } from '../tracker/cpu/track.ts';
import { EndTable } from '../tracker/end-table.ts';
import type { Root } from '../tracker/ends.ts';
import type { Plan } from '../tracker/plan.ts';
import { isRealPoint } from '../tracker/points.ts';
import { doubtedPaths, secondTry } from '../tracker/second-try.ts';
import { asOutcome, CarefulRows } from './careful-rows.ts';
import { Detour } from './detour.ts';
import { FittedRows, isFitted } from './fitted-rows.ts';
import type { Member, PlainRows } from './plain-rows.ts';
import type { PreparedFamily } from './prepared.ts';
import type { RowContext, Start } from './row-context.ts';
import type { Cells, Readable } from './rows.ts';
import { type RowOutcome, SolvedRows, type Summary } from './solved-rows.ts';

/** The host pauses once in so many rows. */
const ROWS_BETWEEN_PAUSES = 16;
const ESTIMATE_DIGITS = 3;
/** A device that only tracks for the host needs more to be kept busy. */
const PATHS_PER_BLOCK = { software: 4_096, hardware: 65_536 };

/** What takes the paths to their ends: the device that a solve would choose, or a function. */
type Tracker = Settings['device'] | ((plan: Plan) => Promise<EndTable>);

export function hostBlockSize({ follows, pointCount }: PreparedFamily, hasHardware = false): number {
  const paths = PATHS_PER_BLOCK[hasHardware ? 'hardware' : 'software'];
  return follows === 'nothing' ? 8 : Math.ceil(paths / Math.max(2, pointCount));
}

/** Follows rows on the CPU, or the rest of their paths. */
export class HostRows {
  readonly careful: CarefulRows;
  /** All that the answer says besides its solutions, for a plain row whose paths kept to single precision. */
  readonly common: Summary;
  private fitted?: FittedRows;
  private detour?: Detour;
  private scratch?: SolutionList;

  constructor(
    private readonly context: RowContext,
    private readonly plain?: PlainRows,
  ) {
    this.careful = new CarefulRows(context);
    const [tracked, none] = [context.prepared.pointCount, countsOf([])];
    const paths = { ...none, tracked, finite: tracked, finishedIn: { ...none.finishedIn, f32: tracked } };
    const { solutions: _, ...common } = this.careful.answer(paths, [], []);
    this.common = common;
  }

  async solve(rows: readonly Cells[], tracker: Tracker): Promise<SolvedRows> {
    const { start, settings, prepared, variables, problem } = this.context;
    const count = prepared.pointCount;
    const read = rows.map((row) => this.valuesOf(row));
    const members = read.map((values, index) =>
      start && values instanceof Float64Array ? this.memberOf(rows[index] as Readable, values) : undefined,
    );
    const ends = await this.follow(
      members.flatMap((member) => (member ? [member.rates] : [])),
      tracker,
    );
    const pause = pauser(settings.signal);
    const own = new Array<RowOutcome | undefined>(rows.length);
    const [offsets, solutions] = [
      new Uint32Array(rows.length + 1),
      new SolutionList(variables.length, ends.length),
    ];
    const plain = problem.homogeneousGroups.length === 0 ? this.plain : undefined;
    let first = 0;
    for (const [index, values] of read.entries()) {
      const member = members[index];
      if (!(values instanceof Float64Array)) own[index] = values;
      else if (!member) own[index] = await this.careful.outcome(rows[index] as Readable, undefined);
      else if (!(keptToSingles(ends, first, count) && plain?.list(ends, first, member, solutions)))
        own[index] = await this.outcomeOf(member, ends.slice(first, count));
      first += member ? count : 0;
      offsets[index + 1] = solutions.length;
      if (index % ROWS_BETWEEN_PAUSES === 0) await pause();
    }
    const { points, real } = solutions;
    const [residual, condition] = [solutions.residual, solutions.condition].map((estimates) =>
      estimates.subarray(0, solutions.length).map((estimate) => toDigits(estimate, ESTIMATE_DIGITS)),
    );
    return SolvedRows.of(own, { common: this.common, offsets, points, real, residual, condition });
  }

  /**
   * Takes on the paths that a device left open, after `climb` has had its turn with them. A row is left undefined if a
   * path of it seems to have jumped twice.
   */
  async finish(
    rows: readonly Readable[],
    paths: readonly (Root | Progress)[],
    climb: (plan: Plan, block: Required<Block>) => Promise<void>,
  ): Promise<(RowOutcome | undefined)[]> {
    const { reader, settings } = this.context;
    const { generic, points } = this.context.start as Start;
    const count = points.length;
    const members = rows.map((row) => this.memberOf(row, reader.values(row)));
    const plan = generic.plan(
      points,
      members.map(({ rates }) => rates),
      true,
    );
    // The device has put its own ends into the spare equations.
    const isSound = (root: Root, path: number): boolean =>
      root.isRough === true || plan.isSound?.(root, path) !== false;
    const pause = pauser(settings.signal);
    const ends = new EndTable(generic.scales.length, paths.length);
    for (const [path, root] of paths.entries())
      if ('kind' in root) ends.set(path, { outcome: root, rung: 'f32' });
    const open = openBlock(paths, generic.scales.length);
    await climb(plan, open);
    const threads = { pause, helpers, cores: cores() };
    await finishAll(plan, open, ends, { care: 0, isBrisk: true }, threads);
    const judged = { ...plan, isSound };
    const again = doubtedPaths(judged, ends, await secondTry(judged, ends, threads));
    const doubted = new Set(Array.from(again, (path) => Math.floor(path / count)));
    const outcomes: (RowOutcome | undefined)[] = [];
    for (const [row, member] of members.entries()) {
      outcomes.push(
        doubted.has(row) ? undefined : await this.outcomeOf(member, ends.slice(row * count, count)),
      );
      if (row % ROWS_BETWEEN_PAUSES === 0) await pause();
    }
    return outcomes;
  }

  valuesOf(row: Cells): Values | { error: string } {
    try {
      return 'error' in row ? row : this.context.reader.values(row);
    } catch (error) {
      return asOutcome(error);
    }
  }

  private memberOf(row: Readable, values: Values): Member {
    const isReal = isRealPoint(values);
    return { row, values, rates: (this.context.start as Start).generic.ratesFor(values), isReal };
  }

  private async outcomeOf(member: Member, ends: EndTable): Promise<RowOutcome> {
    this.detour ??= new Detour(this.context, this.context.start as Start);
    await this.detour.amend(member.row, ends);
    if (isFitted(this.context)) {
      this.fitted ??= new FittedRows(this.context);
      const fits = this.fitted.solutionsOf(ends, member);
      return fits
        ? this.careful.answer(countsOf([ends]), [], fits)
        : this.careful.outcome(member.row, undefined);
    }
    this.scratch ??= new SolutionList(this.context.variables.length, ends.length);
    this.scratch.length = 0;
    return this.plain?.list(ends, 0, member, this.scratch)
      ? this.careful.answer(countsOf([ends]), [], this.scratch)
      : this.careful.outcome(member.row, ends);
  }

  private async follow(members: readonly Float64Array[], tracker: Tracker): Promise<EndTable> {
    const { start, settings, prepared, report, problem } = this.context;
    const variables = problem.variables.map(({ text }) => text);
    if (!start || start.points.length * members.length === 0) return new EndTable(variables.length, 0);
    const plan = start.generic.plan(start.points, members, prepared.follows === 'solutions');
    if (typeof tracker === 'function') return tracker(plan);
    const run = runFor({ ...settings, device: tracker });
    const ends = await run.follow(plan);
    report.recording = run.recording(variables);
    if (run.device.kind !== 'cpu') report.device = run.device;
    report.notes.push(...run.warnings.filter(({ code }) => !report.notes.some((note) => note.code === code)));
    return ends;
  }
}

function keptToSingles(ends: EndTable, first: number, count: number): boolean {
  for (let path = first; path < first + count; path++) if (ends.rungOf(path) !== 'f32') return false;
  return true;
}

function openBlock(all: readonly (Root | Progress)[], unknownCount: number): Required<Block> {
  const paths = Uint32Array.from([...all.keys()].filter((path) => !('kind' in all[path])));
  const advance = noAdvance(paths.length, unknownCount);
  for (const [slot, path] of paths.entries()) {
    const { reached, checkpoint } = all[path] as Progress;
    [advance.times[slot], advance.checkpointTimes[slot]] = [reached.time, checkpoint.time];
    advance.points.set(reached.point, 2 * unknownCount * slot);
    advance.checkpoints.set(checkpoint.point, 2 * unknownCount * slot);
  }
  return { paths, advance };
}
