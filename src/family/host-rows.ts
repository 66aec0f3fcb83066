import { cores, helpers } from '#platform';
import type { Values } from '../homotopy/parameter.ts';
import type { Settings } from '../solve/options.ts';
import { countsOf } from '../solve/path-counts.ts';
import { pauser } from '../solve/pause.ts';
import { runFor } from '../solve/solve-system.ts';
import { suspects } from '../tracker/collisions.ts';
import { type Handover, handoverAt } from '../tracker/cpu/cpu-tracker.ts';
import { finishAll } from '../tracker/cpu/finishing.ts';
import type { Progress } from '../tracker/cpu/track.ts';
import type { PathEnd, Root } from '../tracker/ends.ts';
import type { Plan } from '../tracker/plan.ts';
import { asOutcome, CarefulRows } from './careful-rows.ts';
import type { Member, PlainRows } from './plain-rows.ts';
import type { RowContext, Start } from './row-context.ts';
import type { Answer, Cells, Readable } from './rows.ts';
import type { RowOutcome } from './solved-rows.ts';

/** The host pauses once in so many rows. */
const ROWS_BETWEEN_PAUSES = 16;

/** Follows rows, or the rest of their paths, with an object for each path. */
export class HostRows {
  readonly careful: CarefulRows;

  constructor(
    private readonly context: RowContext,
    private readonly plain?: PlainRows,
  ) {
    this.careful = new CarefulRows(context);
  }

  /** `device` is the one that tracks. */
  async solve(rows: readonly Cells[], device: Settings['device']): Promise<RowOutcome[]> {
    const { start, settings, prepared } = this.context;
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
      const own = member ? ends.slice(first, first + prepared.pointCount) : undefined;
      first += own?.length ?? 0;
      const plain = member && own && this.plainAnswer(member, own);
      outcomes.push(
        values instanceof Float64Array
          ? (plain ?? (await this.careful.outcome(rows[index] as Readable, own)))
          : values,
      );
      if (index % ROWS_BETWEEN_PAUSES === 0) await pause();
    }
    return outcomes;
  }

  /**
   * Takes on the paths that a device left open, after `climb` has had its turn with them. A row is left undefined if a
   * path of it seems to have jumped twice.
   */
  async finish(
    rows: readonly Readable[],
    paths: readonly (Root | Progress)[],
    climb: (plan: Plan, paths: Handover[]) => Promise<void>,
  ): Promise<(RowOutcome | undefined)[]> {
    const { reader, settings } = this.context;
    const { generic, points } = this.context.start as Start;
    const members = rows.map((row) => this.memberOf(row, reader.values(row)));
    const plan = generic.plan(
      points,
      members.map(({ rates }) => rates),
      true,
    );
    const pause = pauser(settings.signal);
    const ends = paths.map(
      (path): PathEnd => ({ outcome: 'kind' in path ? path : { kind: 'failed' }, rung: 'f32' }),
    );
    const endsOf = (row: number): PathEnd[] => ends.slice(row * points.length, (row + 1) * points.length);
    let open = [...paths.keys()].filter((path) => !('kind' in paths[path]));
    let doubted = new Set(rows.keys());
    for (const care of [0, 1]) {
      const handovers = open.map((path) => ({
        ...handoverAt(plan.start(path)),
        ...(care === 0 && (paths[path] as Progress)),
      }));
      if (care === 0) await climb(plan, handovers);
      const redone = await finishAll(plan, handovers, care, { pause, helpers, cores: cores() });
      for (const [at, path] of open.entries()) ends[path] = redone[at];
      open = [...doubted].flatMap((row) => {
        // The device has put its own ends into the spare equations.
        const { lost, collisions } = suspects(
          endsOf(row),
          (root) => root.isRough || generic.solvesAll(root, members[row].rates),
        );
        return [...new Set([...lost, ...collisions.flat()])].map((path) => row * points.length + path);
      });
      doubted = new Set(open.map((path) => Math.floor(path / points.length)));
    }
    const outcomes: (RowOutcome | undefined)[] = [];
    for (const [row, member] of members.entries()) {
      const own = doubted.has(row) ? undefined : endsOf(row);
      outcomes.push(own && (this.plainAnswer(member, own) ?? (await this.careful.outcome(member.row, own))));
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
    const isReal = values.every((part, at) => at % 2 === 0 || part === 0);
    return { row, rates: (this.context.start as Start).generic.ratesFor(values), isReal };
  }

  private plainAnswer(member: Member, ends: readonly PathEnd[]): Answer | undefined {
    const solutions = this.plain?.solutionsAt(ends, member);
    return solutions && this.careful.answer(countsOf([ends]), [], solutions);
  }

  private async follow(members: readonly Float64Array[], device: Settings['device']): Promise<PathEnd[]> {
    const { start, settings, prepared, report, variables } = this.context;
    if (!start || start.points.length * members.length === 0) return [];
    const run = runFor({ ...settings, device });
    const ends = await run.follow(
      start.generic.plan(start.points, members, prepared.follows === 'solutions'),
    );
    report.recording = run.recording(variables);
    if (run.device.kind !== 'cpu') report.device = run.device;
    report.notes.push(...run.warnings.filter(({ code }) => !report.notes.some((note) => note.code === code)));
    return ends;
  }
}
