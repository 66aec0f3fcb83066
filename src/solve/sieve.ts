import type { Pause } from '../../host/budget.ts';
import { clusters } from '../tracker/clusters.ts';
import { isRoot, type Root } from '../tracker/ends.ts';
import type { LastRung } from '../tracker/mp/last-rung.ts';
import type { Claim, Examiner, Finding } from './examiner.ts';
import { LocalRings } from './local-ring.ts';
import { aimFor } from './resolution.ts';

/** An isolated solution. */
export interface Located extends Claim {
  readonly multiplicity: number;
  /** It is singular, and it was too much work to show that it is isolated. */
  readonly mayLieOnCurve: boolean;
  /** The same to so many bits, or as many as can be had. */
  sharpened(bits: number): Promise<Claim | undefined>;
}

/** What the finite ends of paths come to. */
export interface Sifting {
  readonly located: readonly Located[];
  /** Paths whose ends could not be made out. */
  readonly undecided: readonly number[];
  /** Paths that end on a curve or surface of solutions. */
  readonly onCurves: readonly number[];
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
  private readonly rings = new Map<number, LocalRings>();
  private readonly multiplicities = new WeakMap<Root, { ceiling: number; multiplicity?: number }>();

  constructor(
    private readonly examiner: Examiner,
    private readonly pause: Pause,
  ) {}

  /** `rootCount` is given if there are known to be just so many solutions, and so no curve. */
  async sift(rung: LastRung, rootCount?: number): Promise<Sifting> {
    const { ends } = rung;
    const finite = [...ends.keys()].filter((path) => isRoot(ends[path].outcome));
    const roots = finite.map((path) => ends[path].outcome as Root);
    const [located, undecided, onCurves]: [Located[], number[], number[]] = [[], [], []];
    let [nearMisses, meetsBaseLocus] = [0, false];
    for (const cluster of clusters(roots)) {
      const turn = this.pause();
      if (turn) await turn;
      const paths = cluster.map((index) => finite[index]);
      // Only the last rung can tell one root from several that are close.
      const rough = paths.filter((path) => ends[path].rung !== 'mp');
      if (paths.length > 1 && rough.length > 0) {
        undecided.push(...paths);
        continue;
      }
      const finding = this.findingFor(roots[cluster[0]], rung);
      if (finding === 'nearMiss') nearMisses++;
      else if (finding === 'baseLocus') meetsBaseLocus = true;
      else if (finding === 'undecided') undecided.push(...paths);
      if (typeof finding === 'string') continue;
      const { root, scales } = finding;
      const multiplicity = root.kind === 'regular' ? 1 : this.multiplicityOf(finding, paths, rung, rootCount);
      if (multiplicity === 'undecided') undecided.push(...paths);
      else if (multiplicity === Number.POSITIVE_INFINITY) onCurves.push(...paths);
      else {
        const sharpened = (bits: number): Promise<Claim | undefined> => this.sharpened(rung, paths[0], bits);
        const mayLieOnCurve = multiplicity === undefined;
        located.push({ root, scales, multiplicity: multiplicity ?? paths.length, mayLieOnCurve, sharpened });
      }
    }
    return { located, undecided, onCurves, nearMisses, meetsBaseLocus };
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
    const root = rung.ends[path].outcome as Root;
    const sharper = root.kind === 'regular' ? rung.sharpened(root, bits) : await rung.endOf(path, bits);
    const finding = sharper && isRoot(sharper) && this.examiner.examine(sharper);
    return typeof finding === 'object' ? finding : undefined;
  }

  /** Infinite on a curve, and undefined if finding out is too much work. */
  private multiplicityOf(
    claim: Claim,
    paths: readonly number[],
    rung: LastRung,
    rootCount?: number,
  ): number | 'undecided' | undefined {
    const { root, scales } = claim;
    const { domain } = this.examiner;
    const { resolution = 0 } = rung.ends[paths[0]];
    if (!root.big && resolution < this.examiner.resolution) return 'undecided';
    // An isolated singular root of a square system is the end of as many paths as its multiplicity, so of two or more.
    if (domain.isSquare && paths.length === 1)
      return rootCount === undefined ? Number.POSITIVE_INFINITY : 'undecided';
    if (!root.big) return 'undecided';
    const isKnown = domain.isSquare && rootCount !== undefined;
    const ceiling = domain.isSquare ? paths.length : (rootCount ?? paths.length + SPARE_MULTIPLICITY);
    if (this.multiplicities.get(root)?.ceiling !== ceiling) {
      const chart = domain.chartOf(root);
      const rings = this.rings.get(chart) ?? new LocalRings(domain.equationsIn(chart), scales);
      this.rings.set(chart, rings);
      this.multiplicities.set(root, {
        ceiling,
        multiplicity: rings.multiplicityAt(root.big, ceiling, isKnown ? WORK_TO_CONFIRM : WORK_TO_DECIDE),
      });
    }
    const multiplicity = this.multiplicities.get(root)?.multiplicity;
    if (multiplicity === undefined)
      return isKnown ? paths.length : paths.length === 1 ? 'undecided' : undefined;
    const isAtOdds =
      multiplicity > ceiling ? rootCount !== undefined : domain.isSquare && multiplicity < paths.length;
    return isAtOdds ? 'undecided' : multiplicity;
  }
}
