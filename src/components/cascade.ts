// The witness points of each dimension d are the isolated solutions on d general slices, so each dimension is one solve. The
// equations are mixed in a triangle, as in the regenerative cascade, so that its other roots may start the paths of the next.
import { Budget } from '../../host/budget.ts';
import { countModuloPrime } from '../../host/modular/count.ts';
import { grevlex } from '../../host/polynomial/order.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { echelonBasis } from '../../host/polynomial/span.ts';
import { Random } from '../../host/random.ts';
import { zeros } from '../../host/vector.ts';
import { isTooLarge } from '../errors.ts';
import { PATIENT_WORK, PETTY_WORK, workToTrack } from '../homotopy/allowances.ts';
import type { Curve } from '../homotopy/method.ts';
import { polynomialOf, type Slice } from '../homotopy/slices.ts';
import { squared } from '../homotopy/square.ts';
import { bezoutNumber } from '../homotopy/total-degree.ts';
import type { Equation, System } from '../problem/system.ts';
import { compileSystem } from '../program/compile.ts';
import type { Attempt } from '../solve/attempts.ts';
import { Domain } from '../solve/domain.ts';
import { exactCount } from '../solve/exact-count.ts';
import type { Examiner } from '../solve/examiner.ts';
import { solutionCount } from '../solve/harvest.ts';
import type { HomotopyRun } from '../solve/homotopy-run.ts';
import { pauser } from '../solve/pause.ts';
import type { Warning } from '../solve/result.ts';
import { decided } from '../solve/solve-system.ts';
import { withinLimit } from '../solve/work-limit.ts';
import { timed } from '../stopwatch.ts';
import { VanishingTest } from '../tracker/cpu/vanishing.ts';
import { CLEAR, isRoot } from '../tracker/ends.ts';
import type { Point } from '../tracker/points.ts';
import type { Frame } from './frame.ts';

/** For the dimension of the whole problem, in the units of an exact count: a few hundredths of a second. */
const GLANCE_WORK = 10 * PETTY_WORK;

/** A cascade with no more than so many in its last dimension is soon done. */
const PETTY_PATHS = 500;

/** The solve of one dimension. */
export interface Level extends Attempt {
  readonly examiner: Examiner;
  readonly warnings: readonly Warning[];
}

/** Goes down through the dimensions. */
export class Cascade {
  /** The next to be solved for. */
  dimension: number;
  private lowest: number;
  /** They cut out a smooth space, and are not mixed. */
  private readonly fixed: readonly Equation[];
  private readonly hyperplanes: readonly Equation[];
  /** By their number, the other equations mixed into so many. Each list is the next with its last folded in. */
  private readonly mixtures: Equation[][] = [];
  /** The roots of the last dimension's square system that are no solutions, if they are all known. */
  private nonsolutions?: readonly Point[];
  private hasCurve = false;
  /** Of the witness points of the next dimension, with their multiplicities, if that is known. */
  private count?: number;
  private ofLowest?: Level;

  constructor(
    private readonly frame: Frame,
    private readonly slices: readonly Slice[],
    private readonly onDimension: (dimension: number) => void,
  ) {
    const { equations, scales, system, settings } = frame;
    this.hyperplanes = slices.map((slice) => polynomialOf(slice, scales));
    this.fixed = smoothPart(equations, system.projective);
    this.dimension = scales.length - this.fixed.length;
    const random = new Random(settings.seed, 'cascade');
    let rows = equations
      .filter((equation) => !this.fixed.includes(equation))
      .sort((a, b) => b.polynomial.degree() - a.polynomial.degree());
    const most = Math.min(rows.length, this.dimension);
    for (let count = most; count >= 0; count--) {
      rows = squared(rows, count, scales, random);
      this.mixtures[count] = rows;
    }
    this.lowest = this.dimension - most;
  }

  get isOver(): boolean {
    return this.dimension < this.lowest || this.nonsolutions?.length === 0;
  }

  /** Passes over the highest dimensions, as far as they can be shown empty more quickly than by their paths. */
  async begin(run: HomotopyRun): Promise<void> {
    const { system, settings, equations } = this.frame;
    if (equations.some(({ polynomial }) => polynomial.degree() === 0)) this.dimension = -1;
    if (system.degeneration) await this.keepToVariety(true);
    if (this.isOver || equations.length === 0) return;
    if (new Domain(system, settings).isExact) await timed('set-up', () => this.countExactly());
    const isLong = this.dimension > this.lowest + 1 && bezoutNumber(this.squareAt(this.lowest)) > PETTY_PATHS;
    if (this.count !== undefined || !isLong) return;
    // Most systems have no more than the least dimension, and its solve may show that.
    this.ofLowest = await this.solved(this.lowest, run).catch((error) =>
      isTooLarge(error) ? undefined : Promise.reject(error),
    );
    if (this.ofLowest?.found.hasCurve === false) this.dimension = this.lowest;
  }

  /** Solves for the next dimension. */
  async next(run: HomotopyRun): Promise<Level> {
    const { system } = this.frame;
    const level =
      (this.dimension === this.lowest && this.ofLowest) || (await this.solved(this.dimension, run));
    const { candidate, found, examiner } = level;
    this.dimension--;
    this.hasCurve ||= solutionCount(found) > 0;
    this.count = this.nonsolutions = undefined;
    if (candidate.isExhaustive && !this.isOver) this.nonsolutions = nonsolutionsOf(run, examiner);
    // Such a method takes a variety only if that has a Khovanskii basis, and so is irreducible.
    const isOnVariety =
      !candidate.isExhaustive && system.variety.length > 0 && candidate.method !== 'polyhedral';
    if (isOnVariety && !system.degeneration && !this.isOver) await this.keepToVariety(false);
    return level;
  }

  private async solved(dimension: number, run: HomotopyRun): Promise<Level> {
    const { scales, settings } = this.frame;
    this.onDimension(dimension);
    const known = { curve: this.curveAt(dimension), count: this.count };
    const level = await decided(
      this.systemOn(dimension),
      { square: this.squareAt(dimension), scales },
      settings,
      run,
      known,
    );
    return { ...level, warnings: level.planner.warningsFor(level.candidate) };
  }

  /** By Gröbner bases modulo a prime. Slices make a dense system easier to count, and a sparse one harder. */
  private async countExactly(): Promise<void> {
    const { settings } = this.frame;
    const workAt = (dimension: number): number => {
      const square = this.squareAt(dimension);
      return GLANCE_WORK + Math.min(PATIENT_WORK, workToTrack(bezoutNumber(square), square));
    };
    const isCounted = async (sliceCount: number, work: number): Promise<boolean> => {
      const domain = new Domain(this.systemOn(sliceCount), settings);
      const budget = new Budget(Number.POSITIVE_INFINITY, pauser(settings.signal));
      const count = await budget.attempt(work, (share) => exactCount(domain, settings.seed, share));
      if (count) this.dimension = Math.min(this.dimension, sliceCount + count.dimension);
      if (count && count.dimension >= 0) this.count = count.degree;
      return count !== undefined;
    };
    if (await isCounted(0, GLANCE_WORK)) return;
    while (this.count === undefined && this.dimension > this.lowest) {
      if (await isCounted(this.dimension, workAt(this.dimension))) continue;
      if (this.dimension > this.lowest + 1) await isCounted(0, workAt(this.lowest));
      return;
    }
  }

  /** Each equation lowers the dimension of the variety's largest components by one at most. */
  private async keepToVariety(isProjective: boolean): Promise<void> {
    const { system, settings, scales } = this.frame;
    const variety = system.variety.map(({ polynomial }) => polynomial);
    const { dimension } = await withinLimit(settings.limits, pauser(settings.signal), (budget) =>
      countModuloPrime(variety, scales.length, new Random(settings.seed, 'variety'), budget),
    );
    this.lowest = Math.max(this.lowest, dimension - Number(isProjective) - system.equations.length);
  }

  private systemOn(dimension: number): System {
    const { system } = this.frame;
    return {
      ...system,
      equations: [...system.equations, ...this.hyperplanes.slice(0, dimension)],
      sliceCount: dimension,
      hasCurve: this.hasCurve,
      varied: undefined,
      rounding: undefined,
      shownAs: undefined,
    };
  }

  private rowsAt(dimension: number): Equation[] {
    return this.mixtures[this.frame.scales.length - this.fixed.length - dimension];
  }

  private squareAt(dimension: number): Equation[] {
    return [...this.rowsAt(dimension), ...this.fixed, ...this.hyperplanes.slice(0, dimension)];
  }

  private curveAt(dimension: number): Curve | undefined {
    if (!this.nonsolutions) return undefined;
    const slicing = {
      equations: [...this.rowsAt(dimension + 1), ...this.fixed],
      slices: this.slices.slice(0, dimension + 1),
      scales: this.frame.scales,
    };
    return { slicing, points: this.nonsolutions, next: this.rowsAt(dimension).at(-1) as Equation };
  }
}

/** The circles of the angles, or else independent linear equations. A chart, which comes last, is always among those. */
function smoothPart(equations: readonly Equation[], hasChart: boolean): Equation[] {
  const circles = equations.filter(({ defines }) => defines === 'angle');
  if (circles.length > 0) return circles;
  let basis: Polynomial[] = [];
  return (hasChart ? equations.toReversed() : equations).filter(({ polynomial }) => {
    if (polynomial.degree() !== 1) return false;
    const n = polynomial.variableCount;
    const direction = polynomial.sub(Polynomial.constant(n, polynomial.coefficient(zeros(n))));
    const before = basis.length;
    basis = echelonBasis([...basis, direction], grevlex);
    return basis.length > before;
  });
}

/** By Bertini's theorem they are regular. Undefined if an end is in doubt. A solution among them would only waste paths. */
function nonsolutionsOf(run: HomotopyRun, examiner: Examiner): Point[] | undefined {
  if (run.counts().failed > 0 || run.evidence === 'none') return undefined;
  const test = new VanishingTest(compileSystem(examiner.domain.equations, examiner.scales));
  const points: Point[] = [];
  for (const { outcome, resolution = 0 } of run.lastRung().ends.all()) {
    if (!isRoot(outcome)) {
      if (resolution < examiner.resolution) return undefined;
      continue;
    }
    const excess = Math.max(...test.excesses(outcome));
    if (outcome.kind === 'singular' && !(excess <= CLEAR)) return undefined;
    if (outcome.kind === 'singular') continue;
    const finding = excess <= 1 ? examiner.examine(outcome) : 'nearMiss';
    if (finding === 'nearMiss' || finding === 'undecided') points.push(outcome.point);
  }
  return points;
}
