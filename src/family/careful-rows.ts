import { bitsOf } from '../../host/polynomial/decimal.ts';
import { InputError } from '../errors.ts';
import type { System } from '../problem/system.ts';
import { Decider } from '../solve/decider.ts';
import { Domain } from '../solve/domain.ts';
import { Examiner } from '../solve/examiner.ts';
import { scaledByGroup } from '../solve/groups.ts';
import { countsOf } from '../solve/path-counts.ts';
import { pauser } from '../solve/pause.ts';
import type { PathCounts, Warning } from '../solve/result.ts';
import type { Solutions } from '../solve/solution-list.ts';
import { type Listing, listing } from '../solve/solutions.ts';
import { meetsHyperplane, solveSystem, systemAt } from '../solve/solve-system.ts';
import { failureWarning } from '../solve/warnings.ts';
import type { EndTable } from '../tracker/end-table.ts';
import { LastRung } from '../tracker/mp/last-rung.ts';
import { FamilyBound } from './family-bound.ts';
import type { RowContext, Start } from './row-context.ts';
import type { Answer, Readable } from './rows.ts';
import type { RowOutcome } from './solved-rows.ts';

/** A device's refinement is right to this share of the largest coordinate, with a digit to spare. */
const SURE_SHARE = 1e-10;

/** Answers for the rows about which something is in doubt, with exact arithmetic. */
export class CarefulRows {
  /** The warnings that hold for every row. */
  private readonly lasting: readonly Warning[];
  private bound?: FamilyBound;

  constructor(private readonly context: RowContext) {
    const { prepared } = context;
    const lasting = [...prepared.warnings, ...(prepared.failed > 0 ? [failureWarning(prepared.failed)] : [])];
    this.lasting = lasting.map((warning) => ({ ...warning, scope: 'family' }));
  }

  /** Without `ends`, the row is solved as a problem of its own. */
  outcome(row: Readable, ends: EndTable | undefined): Promise<RowOutcome> {
    return this.answerFor(row, ends).catch(asOutcome);
  }

  private async answerFor(row: Readable, ends: EndTable | undefined): Promise<Answer> {
    const { settings } = this.context;
    const system = systemAt(this.context.problem, {
      ...settings,
      parameters: this.context.reader.scalars(row),
    });
    const isConstant = [...system.variety, ...system.equations].some(
      ({ polynomial }) => polynomial.degree() === 0,
    );
    if (!ends || isConstant) return this.afresh(system);
    const followed = await this.decided(system, row, ends);
    this.context.report.leftOut = followed.leftOut;
    const answer = this.answer(followed.paths, followed.warnings, followed.solutions);
    if (followed.paths.failed === 0) return { ...answer, complete: await this.isComplete(system, followed) };
    if (this.context.prepared.isComponent) return answer;
    // Other paths altogether are the last resort, and must not lose what these have found.
    const other = await this.afresh(system).catch(asOutcome);
    const isBetter =
      !('error' in other) &&
      (other.paths.failed === 0 || other.solutions.length > followed.solutions.length) &&
      includesAll(other, scaledByGroup(followed.solutions, this.context.problem.homogeneousGroups));
    return isBetter ? other : answer;
  }

  private async isComplete(system: System, { certifiedCount, warnings }: Listing): Promise<boolean> {
    const { settings, prepared, model } = this.context;
    if (
      !settings.certify ||
      prepared.failed > 0 ||
      system.approximation?.hasGuess ||
      warnings.some(({ code }) => code === 'positive-dimensional')
    )
      return false;
    this.bound ??= new FamilyBound(model.generalSystem(), settings);
    return this.bound.proves(new Domain(system, settings), certifiedCount);
  }

  /** Gives the paths of a row the care of a single solve. */
  private async decided(system: System, row: Readable, ends: EndTable): Promise<Listing> {
    const { settings, prepared } = this.context;
    const { generic, points } = this.context.start as Start;
    const pause = pauser(settings.signal);
    const plan = generic.planFor(
      points,
      this.context.reader.exactValues(row),
      prepared.follows === 'solutions',
    );
    const rung = new LastRung(plan, ends, bitsOf(settings.limits.digits), { pause });
    const examiner = new Examiner(
      new Domain({ ...system, isPartial: prepared.isComponent }, settings),
      generic.scales,
    );
    const found = await new Decider(examiner, settings, pause).decide(
      rung,
      () => countsOf([ends]),
      prepared.follows === 'square',
    );
    const hasCurve =
      found.hasCurve ??
      (!prepared.isComponent && (await meetsHyperplane(examiner, found, { ...settings, device: 'cpu' })));
    return listing({ ...found, hasCurve }, examiner, settings, pause);
  }

  /** The row as a problem of its own. */
  private async afresh(system: System): Promise<Answer> {
    const { paths, complete, warnings, solutions, recording, leftOut } = await solveSystem(system, {
      ...this.context.settings,
      device: this.context.start ? 'cpu' : this.context.settings.device,
    });
    this.context.report.leftOut = leftOut;
    if (recording) this.context.report.recording = { recording };
    const scaled = scaledByGroup(solutions, this.context.problem.homogeneousGroups);
    return { variables: this.context.variables, paths, complete, warnings, solutions: [...scaled] };
  }

  /** With what holds for the whole family. */
  answer(counts: PathCounts, own: readonly Warning[], solutions: Solutions): Answer {
    const { failed } = this.context.prepared;
    const paths =
      failed === 0 ? counts : { ...counts, tracked: counts.tracked + failed, failed: counts.failed + failed };
    const news = own.filter(({ message }) => !this.lasting.some((warning) => warning.message === message));
    const scaled = scaledByGroup(solutions, this.context.problem.homogeneousGroups);
    return {
      variables: this.context.variables,
      paths,
      complete: false,
      warnings: [...this.lasting, ...news],
      solutions: [...scaled],
    };
  }
}

function includesAll({ solutions }: Answer, others: Solutions): boolean {
  return [...others].every((other) => {
    const reach = SURE_SHARE * Math.max(...other.point.map((entry) => entry.abs()));
    return solutions.some(({ point }) =>
      point.every((entry, axis) => entry.sub(other.point[axis]).abs() <= reach),
    );
  });
}

export function asOutcome(error: unknown): { error: string } {
  if (error instanceof InputError) return { error: error.message };
  throw error;
}
