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
import type { Member } from '../homotopy/loops/arcs.ts';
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
/** An orbit is taken to be closed when so many paths from it have led back to it. */
const LEGS_TO_CLOSE = 72;
/** The loops so far have found at least this share of a component, but for a root or two. */
const NEARLY = 0.9;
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
  /** So many were found on other components than the one with the given count. */
  readonly others: number;
}

interface Stop {
  readonly member: Member;
  readonly roots: readonly Root[];
  readonly evidence: Evidence;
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
    this.loops = new ParameterLoops(
      base,
      model.exclusions(family),
      this.random,
      this.start !== undefined || settings.rootCount > 0,
    );
    this.graph = new MemberGraph(this.loops, this.run);
  }

  async findings(): Promise<LoopFindings | undefined> {
    const { graph, loops, start, settings } = this;
    if (start) await this.beginAt(start);
    const count = settings.rootCount || (start ? undefined : await this.counted());
    const { member, roots, evidence } = (await (settings.rootCount
      ? this.upToGivenCount()
      : this.upToTraceTest(count))) ?? {
      member: graph.fuller,
      roots: graph.roots[graph.fuller],
      evidence: 'none',
    };
    if (roots.length === 0) return undefined;
    return {
      values: loops.values[member],
      points: roots.map((root) => loops.base.coordinatesOf(root)),
      evidence,
      missing: Math.max(0, (count ?? 0) - roots.length),
      others: graph.roots[member].length - roots.length,
    };
  }

  /** Without a start or a count no test could rule out other components, and none is made. */
  private async upToTraceTest(count?: number): Promise<Stop | undefined> {
    const { graph, start } = this;
    for await (const _ of this.rounds(PATIENCE * (count ? PERSISTENCE : 1), () => graph.count !== count)) {
      if ((start || graph.count === count) && (await this.passesTraceTest())) {
        const { member } = this.trace as FamilyTrace;
        return { member, roots: graph.roots[member], evidence: 'trace-test' };
      }
      if (count && this.trace?.isHopeless) break;
      graph.addEdge();
    }
    return undefined;
  }

  /** The count is that of one component, or else of all together. Some of many could add up to it by chance. */
  private async upToGivenCount(): Promise<Stop | undefined> {
    const { graph, start } = this;
    const { rootCount } = this.settings;
    let [looks, matched]: [number, Root?] = [0];
    for await (const stale of this.rounds(PATIENCE * PERSISTENCE)) {
      const member = graph.fuller;
      const orbits = graph.orbits(member);
      const isSettled = start !== undefined || stale >= PATIENCE;
      const match = orbits.find(({ length }) => length === rootCount);
      // A small orbit may well be part of a larger one, until more loops have left it as it is.
      looks = match && match[0] === matched ? looks + 1 : 0;
      matched = match?.[0];
      const roots =
        match && looks >= Math.floor(LEGS_TO_CLOSE / rootCount)
          ? match
          : isSettled
            ? graph.roots[member]
            : [];
      if (roots.length === rootCount) return { member, roots, evidence: 'root-count' };
      if (
        orbits.some(({ length }) => length > rootCount) &&
        (start || orbits.length === 1) &&
        stale >= PERSISTENCE
      )
        break;
      // Every root follows a new edge, so with many components one is added only where it may help.
      const isNear = orbits.some(({ length }) => length <= rootCount && length >= NEARLY * rootCount - 2);
      if (graph.count < rootCount || isNear) graph.addEdge();
    }
    return undefined;
  }

  /** Each adds a seed, if one is wanted, and follows all edges. It gives the number of rounds in a row that found nothing. */
  private async *rounds(patience: number, wantsSeeds = (): boolean => true): AsyncGenerator<number> {
    const { graph, start } = this;
    for (let stale = 0; stale < (graph.count > 0 ? patience : PATIENCE / PERSISTENCE); ) {
      const before = graph.count;
      if (!start && wantsSeeds()) await this.addSeed();
      await this.spread();
      stale = graph.count > before ? 0 : stale + 1;
      if (graph.count > 0) yield stale;
    }
  }

  /** The number of solutions of a general member, if an exact count soon tells it. */
  private async counted(): Promise<number | undefined> {
    const { seed, signal, baseLocus } = this.settings;
    const domain = new Domain(this.model.generalSystem(), { baseLocus, torus: false });
    if (!domain.isExact) return undefined;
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

  private async spread(): Promise<void> {
    const { graph, mostRoots } = this;
    const { limits } = this.settings;
    while (await graph.advance()) {
      if (graph.exceeds(mostRoots)) throw new Outgrown();
      if (graph.exceeds(limits.paths)) throw pastLimit('monodromy finds too many solutions', 'paths', limits);
    }
  }

  private async passesTraceTest(): Promise<boolean> {
    const { graph, loops, settings } = this;
    const { family, homotopy } = loops.base;
    this.trace ??= new FamilyTrace(loops, graph.fuller, this.random, this.run, {
      resolution: () =>
        resolutionFor(
          lengthOf(
            family.equations.map(({ polynomial }) => polynomial),
            homotopy.scales,
            this.model.generalSystem().approximation?.length,
          ),
        ),
      mostBits: bitsOf(settings.limits.digits),
      pause: pauser(settings.signal),
    });
    const roots = graph.roots[this.trace.member];
    return !this.trace.isHopeless && roots.length === graph.count && this.trace.passes(roots);
  }
}
