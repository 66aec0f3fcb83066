import { Complex } from 'complex.js';
import { bitsOf } from '../../host/polynomial/decimal.ts';
import { Random } from '../../host/random.ts';
import { InputError } from '../errors.ts';
import type { Values } from '../homotopy/parameter.ts';
import { warningsOf } from '../problem/doubts.ts';
import { familyOf } from '../problem/family.ts';
import type { Problem } from '../problem/problem.ts';
import type { System } from '../problem/system.ts';
import { CPU } from '../solve/choose-device.ts';
import { Decider } from '../solve/decider.ts';
import { Domain } from '../solve/domain.ts';
import { Examiner } from '../solve/examiner.ts';
import { scaledByGroup } from '../solve/groups.ts';
import type { Settings } from '../solve/options.ts';
import { countsOf } from '../solve/path-counts.ts';
import { pauser } from '../solve/pause.ts';
import type { Device, PathCounts, Solution, SolveResult, Warning } from '../solve/result.ts';
import { type Listing, listing } from '../solve/solutions.ts';
import { meetsHyperplane, runFor, solveSystem, systemAt } from '../solve/solve-system.ts';
import { failureWarning } from '../solve/warnings.ts';
import type { PathEnd } from '../tracker/ends.ts';
import { LastRung } from '../tracker/mp/last-rung.ts';
import type { Point } from '../tracker/points.ts';
import { beside, GenericMember, squareOf } from './generic-member.ts';
import { PlainRows } from './plain-rows.ts';
import { named } from './prepare.ts';
import { type PreparedFamily, problemIn } from './prepared.ts';
import { type Answer, CellReader, type Cells, type Readable } from './rows.ts';

export type RowOutcome = Answer | { readonly error: string };

/** Solves members of a prepared family, many at a time. */
export class RowSolver {
  readonly problem: Problem;
  device: Device = CPU;
  /** About devices and the problem's text, and not about any row. */
  readonly notes: Warning[] = [];
  /** Of the rows solved last, if the settings ask for one. */
  recording: Pick<SolveResult, 'recording'> = {};
  private readonly settings: Settings;
  private readonly variables: string[];
  private readonly reader: CellReader;
  private readonly start?: { generic: GenericMember; points: Point[]; plain?: PlainRows };
  /** The warnings that hold for every row. */
  private readonly lasting: readonly Warning[];
  private pathsSoFar = 0;

  constructor(
    readonly prepared: PreparedFamily,
    settings: Settings,
    private readonly refinesOnDevice: boolean,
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
    const lasting = [...prepared.warnings, ...(prepared.failed > 0 ? [failureWarning(prepared.failed)] : [])];
    this.lasting = lasting.map((warning) => ({ ...warning, scope: 'family' }));
    this.problem = problemIn(prepared, name, limits);
    this.notes.push(...warningsOf(this.problem.doubts));
    this.variables = this.problem.variables.map(({ text }) => text);
    this.reader = new CellReader(this.problem, limits);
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
    this.start = {
      generic,
      points: roots.map(({ point }) => point),
      plain:
        prepared.follows === 'solutions' ? new PlainRows(generic, roots, general, this.settings) : undefined,
    };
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

  async solve(rows: readonly Cells[]): Promise<RowOutcome[]> {
    const { start, settings } = this;
    const read = rows.map((row) => this.valuesOf(row));
    const rates = read.map((values) =>
      values instanceof Float64Array ? start?.generic.ratesFor(values) : undefined,
    );
    const members = rates.filter((each) => each !== undefined);
    const ends = await this.follow(members);
    const pause = pauser(settings.signal);
    const outcomes: RowOutcome[] = [];
    let first = 0;
    for (const [index, values] of read.entries()) {
      const own = rates[index] ? ends.slice(first, first + this.prepared.pointCount) : undefined;
      first += own?.length ?? 0;
      const solutions =
        own && start?.plain?.solutionsAt(own, rates[index] as Float64Array, rows[index] as Readable);
      const plain = own && solutions && this.answer(countsOf([own]), [], solutions);
      outcomes.push(
        values instanceof Float64Array
          ? (plain ?? (await this.carefulAnswer(rows[index] as Readable, own).catch(asOutcome)))
          : values,
      );
      if (index % 16 === 0) await pause();
    }
    return outcomes;
  }

  private valuesOf(row: Cells): Values | { error: string } {
    try {
      return 'error' in row ? row : this.reader.values(row);
    } catch (error) {
      return asOutcome(error);
    }
  }

  private async follow(members: readonly Float64Array[]): Promise<PathEnd[]> {
    const { start, settings } = this;
    if (!start || start.points.length * members.length === 0) return [];
    const plan = start.generic.plan(start.points, members, this.prepared.follows === 'solutions');
    const run = runFor(settings);
    this.pathsSoFar += plan.pathCount;
    // How long a stream is cannot be known, so it is taken to go on for as long again.
    const ends = await run.follow(
      { ...plan, refinesOnDevice: this.refinesOnDevice && !settings.certify },
      2 * this.pathsSoFar,
    );
    this.recording = run.recording(this.variables);
    if (run.device.kind !== 'cpu') this.device = run.device;
    this.notes.push(...run.warnings.filter(({ code }) => !this.notes.some((note) => note.code === code)));
    return ends;
  }

  private async carefulAnswer(row: Readable, ends: PathEnd[] | undefined): Promise<Answer> {
    const { settings } = this;
    const system = systemAt(this.problem, { ...settings, parameters: this.reader.scalars(row) });
    const isConstant = [...system.variety, ...system.equations].some(
      ({ polynomial }) => polynomial.degree() === 0,
    );
    if (!ends || isConstant) return this.afresh(system);
    const followed = await this.decided(system, row, ends);
    if (followed.paths.failed === 0)
      return this.answer(followed.paths, followed.warnings, followed.solutions);
    // Other paths altogether are the last resort, and must not lose what these have found.
    const other = await this.afresh(system).catch(asOutcome);
    const isBetter =
      !('error' in other) &&
      (other.paths.failed === 0 || other.solutions.length > followed.solutions.length) &&
      includesAll(other, scaledByGroup(followed.solutions, this.problem.homogeneousGroups));
    return isBetter ? other : this.answer(followed.paths, followed.warnings, followed.solutions);
  }

  /** Gives the paths of a row the care of a single solve. */
  private async decided(system: System, row: Readable, ends: PathEnd[]): Promise<Listing> {
    const { settings, prepared } = this;
    const { generic, points } = this.start as NonNullable<typeof this.start>;
    const pause = pauser(settings.signal);
    const plan = generic.planFor(points, this.reader.exactValues(row), prepared.follows === 'solutions');
    const rung = new LastRung(plan, ends, bitsOf(settings.limits.digits), pause);
    const examiner = new Examiner(new Domain(system, settings), generic.scales);
    const found = await new Decider(examiner, settings, pause).decide(
      rung,
      () => countsOf([ends]),
      prepared.follows === 'square',
    );
    const hasCurve =
      found.hasCurve ?? (await meetsHyperplane(examiner, found, { ...settings, device: 'cpu' }));
    return listing({ ...found, hasCurve }, examiner, settings, pause);
  }

  /** The row as a problem of its own. */
  private async afresh(system: System): Promise<Answer> {
    const { paths, complete, warnings, solutions, recording } = await solveSystem(system, {
      ...this.settings,
      device: this.start ? 'cpu' : this.settings.device,
    });
    if (recording) this.recording = { recording };
    const scaled = scaledByGroup(solutions, this.problem.homogeneousGroups);
    return { variables: this.variables, paths, complete, warnings, solutions: scaled };
  }

  private answer(counts: PathCounts, own: readonly Warning[], solutions: Solution[]): Answer {
    const { failed } = this.prepared;
    const paths =
      failed === 0 ? counts : { ...counts, tracked: counts.tracked + failed, failed: counts.failed + failed };
    const news = own.filter(({ message }) => !this.lasting.some((warning) => warning.message === message));
    const scaled = scaledByGroup(solutions, this.problem.homogeneousGroups);
    return {
      variables: this.variables,
      paths,
      complete: false,
      warnings: [...this.lasting, ...news],
      solutions: scaled,
    };
  }
}

/** To the digits that a device's refinement is sure to have. */
function includesAll({ solutions }: Answer, others: readonly Solution[]): boolean {
  return others.every((other) => {
    const reach = 1e-10 * Math.max(...other.point.map((entry) => entry.abs()));
    return solutions.some(({ point }) =>
      point.every((entry, axis) => entry.sub(other.point[axis]).abs() <= reach),
    );
  });
}

function asOutcome(error: unknown): { error: string } {
  if (error instanceof InputError) return { error: error.message };
  throw error;
}
