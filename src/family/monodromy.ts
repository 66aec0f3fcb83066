// The solutions of a general member of a family, by loops in parameter space. Unlike the sections of a space, a family may
// have components that no loop connects, so further seeds are sought, and only an exact count shows that there is no other.
import type { Complex } from 'complex.js';
import { Budget } from '../../host/budget.ts';
import { bitsOf } from '../../host/polynomial/decimal.ts';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { zeros } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { type Evidence, Outgrown } from '../homotopy/candidate.ts';
import { MemberGraph } from '../homotopy/loops/graph.ts';
import { pastLimit } from '../limits.ts';
import type { Family } from '../problem/family.ts';
import { Domain } from '../solve/domain.ts';
import { exactCount } from '../solve/exact-count.ts';
import type { HomotopyRun } from '../solve/homotopy-run.ts';
import type { Settings } from '../solve/options.ts';
import { pauser } from '../solve/pause.ts';
import { runFor } from '../solve/solve-system.ts';
import type { Root } from '../tracker/ends.ts';
import { lengthOf, resolutionFor } from '../tracker/resolution.ts';
import type { FamilyModel } from './family-model.ts';
import { FamilyTrace } from './family-trace.ts';
import { GenericMember, generalValues } from './generic-member.ts';
import { ParameterLoops } from './parameter-loops.ts';
import { givenSeed, type Seed, SeedFinder } from './seeds.ts';

/** The search ends after so many loops in a row that bring no new solution. */
export const PATIENCE = 24;
/** Where it is known that some are missing, it goes on so many times as long. */
const PERSISTENCE = 4;
const LOOPS_PER_SEED = 2;
/** A user's start may have as few as three digits. */
const START_REACH = 1e-2;
/** For the exact count: a few tenths of a second. */
const COUNTING_WORK = 2e8;

export interface LoopFindings {
  readonly values: readonly Gaussian[];
  readonly points: readonly Complex[][];
  readonly evidence: Evidence;
  /** So many more solutions are known to exist. */
  readonly missing: number;
}

/** Undefined if there is no solution to begin with. Throws `Outgrown` past `mostRoots`. */
export function monodromy(
  model: FamilyModel,
  family: Family,
  settings: Settings,
  mostRoots = Number.POSITIVE_INFINITY,
): Promise<LoopFindings | undefined> {
  return new Search(model, family, settings, mostRoots).findings();
}

class Search {
  private readonly random: Random;
  private readonly run: HomotopyRun;
  private readonly start?: Seed;
  private readonly loops: ParameterLoops;
  private readonly graph: MemberGraph;
  private seeds?: SeedFinder;
  private trace?: FamilyTrace;

  constructor(
    private readonly model: FamilyModel,
    family: Family,
    private readonly settings: Settings,
    private readonly mostRoots: number,
  ) {
    this.random = new Random(settings.seed, 'monodromy');
    this.run = runFor(settings);
    this.start = settings.start && givenSeed(settings.start, model);
    const sizes = this.start?.parameters.map((value) => (value.isZero() ? 0 : Math.round(value.log2())));
    const values = generalValues(sizes ?? zeros(family.parameterCount), this.random);
    const base = new GenericMember(family, model.square(family), values);
    this.loops = new ParameterLoops(base, model.exclusions(family), this.random, this.start !== undefined);
    this.graph = new MemberGraph(this.loops, this.run);
  }

  async findings(): Promise<LoopFindings | undefined> {
    const { graph, loops, start } = this;
    const { rootCount } = this.settings;
    if (start) await this.beginAt(start);
    const target = rootCount || (start ? undefined : await this.counted());
    let evidence: Evidence = 'none';
    const patience = PATIENCE * (target ? PERSISTENCE : 1);
    for (let [loop, stale] = [0, 0]; stale < patience; loop++) {
      const before = graph.count;
      if (!start && before !== target && (loop % LOOPS_PER_SEED === 0 || before === 0)) await this.addSeed();
      if (graph.count === 0 && stale >= PATIENCE / PERSISTENCE) break;
      await this.spread(target);
      if (rootCount && graph.count >= rootCount) evidence = 'root-count';
      else if (
        !rootCount &&
        graph.count > 0 &&
        (start || graph.count === target) &&
        (await this.passesTraceTest())
      )
        evidence = 'trace-test';
      if (evidence !== 'none' || (this.trace?.isHopeless && target)) break;
      stale = graph.count > before ? 0 : stale + 1;
      graph.addEdge();
    }
    if (graph.count === 0) return undefined;
    const member = evidence === 'trace-test' ? (this.trace as FamilyTrace).member : graph.fuller;
    return {
      values: loops.values[member],
      points: graph.roots[member].map((root) => loops.base.coordinatesOf(root)),
      evidence,
      missing: Math.max(0, (target ?? 0) - graph.count),
    };
  }

  /** The number of solutions of a general member, if an exact count soon tells it. */
  private async counted(): Promise<number | undefined> {
    const { seed, signal, baseLocus } = this.settings;
    const domain = new Domain(this.model.generalSystem(), { baseLocus, torus: false });
    const count = await new Budget(Number.POSITIVE_INFINITY, pauser(signal)).attempt(
      COUNTING_WORK,
      (budget) => exactCount(domain, seed, budget),
    );
    return count?.dimension === 0 ? count.degree : undefined;
  }

  private async beginAt({ point, parameters }: Seed): Promise<void> {
    const { base } = this.loops;
    const root = base.rootAt(point, START_REACH, parameters);
    if (!root)
      throw new InputError('the start is not near a regular solution at its values of the parameters');
    for (let edge = 0; edge < PERSISTENCE && this.graph.count === 0; edge++)
      await this.carry(root, parameters, edge);
    if (this.graph.count === 0)
      throw new InputError(
        'no path leads from the start to a solution of a general member; check that it solves every equation',
      );
  }

  private async addSeed(): Promise<void> {
    const { base } = this.loops;
    this.seeds ??= new SeedFinder(base, this.random);
    const seed = this.seeds.next();
    if (seed) await this.carry(seed.root, seed.parameters, 0);
  }

  /** To the first member, at first straight. */
  private async carry({ point }: Root, parameters: readonly Gaussian[], attempt: number): Promise<void> {
    const arcs = this.loops.arcsTo(parameters);
    const bulge = attempt === 0 ? arcs.chord : this.loops.bulge(0);
    this.graph.add(0, await this.run.explore(arcs.plan(0, [{ point, bulge }])));
  }

  /** Along all edges, or until there are so many. */
  private async spread(target = Number.POSITIVE_INFINITY): Promise<void> {
    const { graph, mostRoots } = this;
    const { limits } = this.settings;
    while (graph.count < target && (await graph.advance())) {
      if (graph.exceeds(mostRoots)) throw new Outgrown();
      if (graph.exceeds(limits.paths)) throw pastLimit('monodromy finds too many solutions', 'paths', limits);
    }
  }

  private async passesTraceTest(): Promise<boolean> {
    const { graph, loops, settings } = this;
    const { family, homotopy } = loops.base;
    this.trace ??= new FamilyTrace(loops, graph.fuller, this.random, this.run, {
      resolution: resolutionFor(
        lengthOf(
          family.equations.map(({ polynomial }) => polynomial),
          homotopy.scales,
        ),
      ),
      mostBits: bitsOf(settings.limits.digits),
      pause: pauser(settings.signal),
    });
    const roots = graph.roots[this.trace.member];
    return !this.trace.isHopeless && roots.length === graph.count && this.trace.passes(roots);
  }
}
