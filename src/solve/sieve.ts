import type { Pause } from '../../host/budget.ts';
import { clusters } from '../tracker/clusters.ts';
import { apart } from '../tracker/collisions.ts';
import { rootCursor } from '../tracker/end-table.ts';
import { bigPointOf, isRoot, type PathEnd, type Root } from '../tracker/ends.ts';
import type { LastRung } from '../tracker/mp/last-rung.ts';
import { aimFor } from '../tracker/resolution.ts';
import { accuracyOf, type Claim, type Examiner, type Finding } from './examiner.ts';
import type { Harvest, Located } from './harvest.ts';
import { multiplicityAt } from './local-ring.ts';
import { eachPausing } from './pause.ts';

/** What the finite ends of paths come to. */
export interface Sifting extends Harvest {
  /** Paths whose ends could not be made out. */
  readonly undecided: readonly number[];
  /** Paths that end on a curve or surface of solutions. */
  readonly onCurves: readonly number[];
  /** Paths that end at roots which are no solutions. */
  readonly excluded: readonly number[];
  readonly nearMisses: number;
  readonly meetsBaseLocus: boolean;
}

/** With spare equations, a root may have more multiplicity than paths, if only some of them are followed. */
const SPARE_MULTIPLICITY = 3;

/** For the local ring at one point: some seconds, or far less where it only confirms that no path has jumped. */
const [WORK_TO_DECIDE, WORK_TO_CONFIRM] = [1e8, 3e5];

/** Groups the finite ends of paths into solutions. */
export class Sieve {
  private readonly findings = new WeakMap<Root, { resolution: number; finding: Finding }>();
  private readonly multiplicities = new WeakMap<Root, { ceiling: number; multiplicity?: number }>();

  constructor(
    private readonly examiner: Examiner,
    private readonly pause: Pause,
  ) {}

  /** `rootCount` is given if there are known to be just so many solutions, and so no curve. `isExhaustive` is as for a `Candidate`. */
  async sift(rung: LastRung, rootCount?: number, isExhaustive = false): Promise<Sifting> {
    const { ends } = rung;
    const { alone, others } = apart(ends, ({ outcome }) => (isRoot(outcome) ? outcome : undefined), 1);
    const cursor = rootCursor(ends.unknownCount);
    const plain: number[] = [];
    await eachPausing(alone, this.pause, (path) =>
      (this.examiner.isPlain(ends.read(path, cursor)) ? plain : others).push(path),
    );
    const finite = others.filter((path) => isRoot(ends.at(path).outcome));
    const roots = finite.map((path) => ends.at(path).outcome as Root);
    const located: Located[] = [];
    const [undecided, onCurves, excluded]: number[][] = [[], [], []];
    let [nearMisses, meetsBaseLocus] = [0, false];
    for (const cluster of clusters(roots)) {
      const turn = this.pause();
      if (turn) await turn;
      const paths = cluster.map((index) => finite[index]);
      const isAlone = paths.length === 1 && roots[cluster[0]].kind === 'regular';
      if (!isAlone && !paths.every((path) => this.isResolvedSingular(ends.at(path)))) {
        undecided.push(...paths);
        continue;
      }
      const finding = this.findingFor(roots[cluster[0]], rung);
      if (finding === 'nearMiss') nearMisses++;
      else if (finding === 'baseLocus') meetsBaseLocus = true;
      if (typeof finding === 'string') {
        (finding === 'undecided' ? undecided : excluded).push(...paths);
        continue;
      }
      const isRough = paths.some((path) => ends.rungOf(path) !== 'mp');
      const multiplicity = isAlone
        ? 1
        : this.multiplicityOf(finding, paths.length, isRough, isExhaustive, rootCount);
      if (multiplicity === 'undecided') undecided.push(...paths);
      else if (multiplicity === Number.POSITIVE_INFINITY) onCurves.push(...paths);
      else located.push(this.located(finding, rung, paths, multiplicity));
    }
    const locate = (path: number): Located =>
      this.located(this.examiner.examine(ends.at(path).outcome as Root) as Claim, rung, [path], 1);
    return {
      plain: { ends, paths: plain, locate },
      located,
      undecided,
      onCurves,
      excluded,
      nearMisses,
      meetsBaseLocus,
    };
  }

  /** Without a multiplicity, the paths stand for it. */
  private located(
    { root, scales }: Claim,
    rung: LastRung,
    paths: readonly number[],
    multiplicity?: number,
  ): Located {
    return {
      root,
      scales,
      multiplicity: multiplicity ?? paths.length,
      mayLieOnCurve: multiplicity === undefined,
      sharpened: (bits) => this.sharpened(rung, paths[0], bits),
    };
  }

  private findingFor(root: Root, rung: LastRung): Finding {
    const { examiner } = this;
    const known = this.findings.get(root);
    if (known?.resolution === examiner.doublings) return known.finding;
    let finding = examiner.examine(root);
    if (finding === 'undecided' && root.kind === 'regular') {
      const sharper = rung.sharpened(root, aimFor(examiner.resolution));
      if (sharper) finding = examiner.examine(sharper);
    } else if (!root.big && root.kind === 'regular') return finding;
    this.findings.set(root, { resolution: examiner.doublings, finding });
    return finding;
  }

  private async sharpened(rung: LastRung, path: number, bits: number): Promise<Claim | undefined> {
    const root = rung.ends.at(path).outcome as Root;
    const sharper = root.kind === 'regular' ? rung.sharpened(root, bits) : await rung.endOf(path, bits);
    const finding = sharper && isRoot(sharper) && this.examiner.examine(sharper);
    return typeof finding === 'object' ? finding : undefined;
  }

  private isResolvedSingular({ outcome, rung, resolution = 0 }: PathEnd): boolean {
    return outcome.kind === 'singular' && (rung === 'mp' || resolution >= this.examiner.resolution);
  }

  /** Infinite on a curve, and undefined if finding out is too much work. */
  private multiplicityOf(
    claim: Claim,
    pathCount: number,
    isRough: boolean,
    isExhaustive: boolean,
    rootCount?: number,
  ): number | 'undecided' | undefined {
    const { isSquare } = this.examiner.domain;
    const hasNoCurve = rootCount !== undefined;
    // A lower rung can show that an end lies on a curve, but has too few digits for a solution.
    if (isRough && hasNoCurve) return 'undecided';
    // It cannot tell a singular end from a regular one whose condition outruns its digits, as long input can have.
    if (isRough && accuracyOf(bigPointOf(claim.root)) < this.examiner.resolution) return 'undecided';
    // An isolated singular root of a square system is the end of as many paths as its multiplicity, so of two or more.
    // Spare equations can only lower it.
    const hasAllPaths = isSquare || (isExhaustive && !hasNoCurve);
    if (hasAllPaths && pathCount === 1) return hasNoCurve ? 'undecided' : Number.POSITIVE_INFINITY;
    const isKnown = isSquare && hasNoCurve;
    const ceiling = hasAllPaths ? pathCount : (rootCount ?? pathCount + SPARE_MULTIPLICITY);
    const multiplicity = this.localMultiplicity(claim, ceiling, isKnown ? WORK_TO_CONFIRM : WORK_TO_DECIDE);
    if (multiplicity === Number.POSITIVE_INFINITY && !hasNoCurve) return multiplicity;
    if (isRough || (multiplicity === undefined && pathCount === 1)) return 'undecided';
    if (multiplicity === undefined) return isKnown ? pathCount : undefined;
    return multiplicity > ceiling || (isSquare && multiplicity < pathCount) ? 'undecided' : multiplicity;
  }

  private localMultiplicity({ root, scales }: Claim, ceiling: number, mostWork: number): number | undefined {
    const { domain, resolution } = this.examiner;
    const known = this.multiplicities.get(root);
    if (known?.ceiling === ceiling) return known.multiplicity;
    const point = bigPointOf(root);
    const equations = domain.equationsIn(domain.chartOf(root));
    const multiplicity =
      accuracyOf(point) >= resolution
        ? multiplicityAt(equations, scales, point, ceiling, mostWork, resolution)
        : undefined;
    this.multiplicities.set(root, { ceiling, multiplicity });
    return multiplicity;
  }
}
