import type { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { groupBy, largest } from '../../host/vector.ts';
import { unwrapped } from '../analysis/unwrapped.ts';
import { isTooLarge } from '../errors.ts';
import type { ProblemInput } from '../family/prepared.ts';
import { CellReader } from '../family/rows.ts';
import type { Slice } from '../homotopy/slices.ts';
import { refuseIfMisread, warningsOf } from '../problem/doubts.ts';
import type { Problem } from '../problem/problem.ts';
import { readProblem } from '../read/read.ts';
import { asPlainJson } from '../read/stored.ts';
import { type Located, unfolded } from '../solve/harvest.ts';
import type { HomotopyRun } from '../solve/homotopy-run.ts';
import type { Settings, SolveOptions } from '../solve/options.ts';
import type { Warning } from '../solve/result.ts';
import { shownAsTracked } from '../solve/shown.ts';
import { SolutionList } from '../solve/solution-list.ts';
import { runFor } from '../solve/solve-system.ts';
import { roundedPoint } from '../tracker/points.ts';
import { brokenUp } from './break-up.ts';
import { Cascade, type Level } from './cascade.ts';
import { type Component, type Decomposition, FORMAT, KIND } from './decomposition.ts';
import { Doubts } from './doubts.ts';
import { Frame } from './frame.ts';
import { liesOn } from './membership.ts';
import { only } from './options.ts';
import { Strata, type WitnessSet } from './witness-set.ts';

const OPTIONS = [
  'device',
  'adapter',
  'kernel',
  'method',
  'seed',
  'parameters',
  'baseLocus',
  'limits',
  'name',
  'signal',
  'onProgress',
] as const;

export type DecomposeOptions = Pick<SolveOptions, (typeof OPTIONS)[number]>;

/** The share of error of a singular end, for the test whether it lies on a higher component. */
const JUNK_TOLERANCE = 1e-10;

/**
 * Finds every irreducible component of a problem over the complex numbers. There may be any number of equations.
 * Rejects as `solve` does.
 */
export async function decompose(input: ProblemInput, options: DecomposeOptions = {}): Promise<Decomposition> {
  const { source, edition, settings: given } = unwrapped(input, only(options, OPTIONS, 'decompose'));
  const problem = readProblem(source, given.name, given.limits, edition);
  const search = new Search(problem, given);
  await search.run();
  const { frame, doubts, slices, components, homotopies } = search;
  if (components.length === 0) refuseIfMisread(problem.doubts);
  const reader = new CellReader(problem, given.limits);
  const parameters = Object.entries(given.parameters).map(([name, value]) => [
    name,
    typeof value === 'string' ? value : String(reader.exact(value, name)),
  ]);
  const unscaled = (slice: Slice): Complex[] =>
    slice.map((entry, axis) => entry.mul(Gaussian.powerOfTwo(-(frame.scales[axis] ?? 0))).toComplex());
  return {
    format: FORMAT,
    kind: KIND,
    variables: frame.variables,
    components,
    doubtful: doubts.isDoubtful(components),
    warnings: [
      ...warningsOf(problem.doubts),
      ...ignoredConditions(problem),
      ...homotopies.warnings,
      ...doubts.warnings(components),
    ],
    device: homotopies.device,
    paths: { tracked: search.tracked, failed: doubts.failed },
    problem: asPlainJson(source),
    edition,
    parameters: Object.fromEntries(parameters),
    seed: given.seed,
    slices: slices
      .slice(0, largest([0, ...components.map(({ dimension }) => dimension)]))
      .map(unscaled)
      .map(asPairs),
  };
}

class Search {
  readonly frame: Frame;
  readonly slices: readonly Slice[];
  readonly homotopies: HomotopyRun;
  readonly components: Component[] = [];
  readonly doubts = new Doubts();
  tracked = 0;
  /** Of the dimensions that are done. */
  private readonly higher: WitnessSet[] = [];
  private dimension?: number;

  constructor(problem: Problem, given: Settings) {
    const onProgress: Settings['onProgress'] = (progress) =>
      given.onProgress({ ...progress, dimension: this.dimension });
    const settings = { ...given, onProgress };
    this.frame = new Frame(problem, settings);
    this.slices = this.frame.randomSlices();
    this.homotopies = runFor(settings);
  }

  async run(): Promise<void> {
    const { doubts, homotopies, components } = this;
    const cascade = new Cascade(this.frame, this.slices, (dimension) => {
      this.dimension = dimension;
    });
    await cascade.begin(homotopies);
    while (!cascade.isOver) {
      const { dimension } = cascade;
      let attempt: Level;
      try {
        attempt = await cascade.next(homotopies);
      } catch (error) {
        // What has been found is worth having.
        if (!isTooLarge(error) || components.length === 0) throw error;
        doubts.refusal = { dimension, cause: (error as Error).message };
        return;
      }
      doubts.note(attempt);
      this.tracked += attempt.found.paths.tracked;
      const located = await this.withoutJunk(unfolded(attempt.found).located);
      const found = dimension === 0 ? this.isolated(located) : await this.positive(located, dimension);
      for (const component of found) components.push(component);
    }
  }

  /** Most points on higher components are told by their local rings. Where that was too much work, a homotopy tells. */
  private async withoutJunk(located: readonly Located[]): Promise<Located[]> {
    const suspects = located.filter(({ mayLieOnCurve }) => mayLieOnCurve);
    const points = suspects.map((claim) => roundedPoint(this.frame.bigPointAt(claim).coordinates));
    const junk = new Set<Located>();
    for (const set of points.length > 0 ? this.higher : []) {
      const answers = await liesOn(set, points, JUNK_TOLERANCE, this.homotopies);
      this.tracked += points.length * set.roots.length;
      for (const [k, isOn] of answers.entries()) {
        if (isOn) junk.add(suspects[k]);
        else if (isOn === undefined) this.doubts.failed++;
      }
    }
    this.doubts.pathMultiplicities += suspects.length - junk.size;
    return located.filter((claim) => !junk.has(claim));
  }

  /** In the order of a solve. */
  private isolated(located: readonly Located[]): Component[] {
    const list = new SolutionList(this.frame.variables.length, located.length);
    for (const claim of located) {
      const { point, isReal } = shownAsTracked(claim, this.frame.system);
      const facts = { singular: false, residual: 0, condition: 0, certified: false };
      if (point)
        list.push({
          ...facts,
          point: this.frame.shown(point),
          real: isReal,
          multiplicity: claim.multiplicity,
        });
      else this.doubts.outOfRange++;
    }
    list.sort();
    return Array.from(list, ({ point, multiplicity }) => ({
      dimension: 0,
      degree: 1,
      multiplicity,
      confirmed: true,
      points: [asPairs(point)],
    }));
  }

  private async positive(located: readonly Located[], dimension: number): Promise<Component[]> {
    const { frame, homotopies } = this;
    const strata = new Strata(frame, this.slices.slice(0, dimension));
    const placed = located.map((claim) => ({
      claim,
      ...strata.place(frame.bigPointAt(claim), claim.root.kind === 'regular' ? [] : undefined),
    }));
    const found: Component[] = [];
    const kindOf = ({ claim, stratum }: (typeof placed)[number]): string =>
      `${claim.multiplicity} ${stratum?.deflation.ranks}`;
    for (const alike of groupBy(placed, kindOf)) {
      const [
        {
          stratum,
          claim: { multiplicity },
        },
      ] = alike;
      const add = (points: readonly Complex[][], confirmed: boolean): void => {
        const deflation = stratum?.deflation.ranks ?? null;
        const own = {
          dimension,
          degree: points.length,
          multiplicity,
          confirmed,
          points: points.map(asPairs),
        };
        if (points.length > 0) found.push(deflation?.length === 0 ? own : { ...own, deflation });
      };
      if (!stratum) {
        const points = alike
          .map(({ claim }) => shownAsTracked(claim, frame.system).point)
          .flatMap((point) => (point ? [frame.shown(point)] : []));
        this.doubts.outOfRange += alike.length - points.length;
        add(points, false);
        continue;
      }
      homotopies.restart();
      const parts = await brokenUp({ stratum, roots: alike.flatMap(({ root }) => root ?? []) }, homotopies);
      this.tracked += homotopies.counts().tracked;
      this.higher.push({ stratum, roots: parts.flatMap(({ roots }) => roots) });
      for (const { roots, isConfirmed } of parts)
        add(
          roots.map((root) => frame.shownAt(root)),
          isConfirmed,
        );
    }
    return found.sort((a, b) => b.degree - a.degree || b.multiplicity - a.multiplicity);
  }
}

function asPairs(point: readonly Complex[]): [number, number][] {
  // Adding 0 turns -0 into 0, as storing would.
  return point.map(({ re, im }) => [re + 0, im + 0]);
}

function ignoredConditions({ readout }: Problem): Warning[] {
  const message = 'The components are complex, so the conditions are not applied.';
  return readout?.conditions.length ? [{ code: 'conditions-ignored', message }] : [];
}
