// Duff, Hill, Jensen, Lee, Leykin and Sommars, "Solving polynomial systems via homotopy continuation and monodromy",
// on a graph of two members with many edges.
import { groupBy } from '../../../host/vector.ts';
import { clusters } from '../../tracker/clusters.ts';
import { CLEAR, type Root } from '../../tracker/ends.ts';
import type { Legs } from '../candidate.ts';
import type { Arcs, Bulge, Leg, Member } from './arcs.ts';

export interface Loops {
  readonly arcs: Arcs;
  /** A random arc, for the edge of this number. */
  bulge(edge: number): Bulge;
  isWanted(root: Root, member: Member): boolean;
  /** A path may jump to a component that is not wanted, so its end counts only if it also leads back, at this level of `CARE`. */
  readonly careBack?: number;
}

interface Edge {
  readonly bulge: Bulge;
  /** For each member, the roots that have been sent along it or have come by it. */
  readonly done: readonly [Set<number>, Set<number>];
}

/** With two edges each new root would lead to one more. With three their number doubles in each round. */
const FIRST_EDGES = 3;

const DEVIATIONS = 4;

/** The roots that are known of two members, and which of them each edge has joined. No path is followed twice. */
export class MemberGraph {
  readonly roots: readonly [Root[], Root[]] = [[], []];
  /** For each root, another of its component. Roots are numbered through both members in turn. */
  private readonly links = new Map<number, number>();
  /** The paths that have come to the second member, less those that two edges have taken between the same roots. */
  private arrivals = 0;
  private readonly edges: Edge[] = [];
  private readonly retired = new Set<Root>();

  constructor(
    private readonly loops: Loops,
    private readonly legs: Pick<Legs, 'explore'>,
  ) {
    while (this.edges.length < FIRST_EDGES) this.addEdge();
  }

  /** The member with the most roots. */
  get fuller(): Member {
    return this.roots[1].length > this.roots[0].length ? 1 : 0;
  }

  get count(): number {
    return this.roots[this.fuller].length;
  }

  /** Whether there are clearly more roots than so many: among those, arrivals would have met more often than they have. */
  exceeds(most: number): boolean {
    const { arrivals, roots } = this;
    if (!Number.isFinite(most)) return false;
    const expected = -most * Math.expm1(-arrivals / most);
    return this.count > most || roots[1].length > expected + DEVIATIONS * Math.sqrt(arrivals - expected + 1);
  }

  /** The roots of a member, grouped by which the loops have led to one another. */
  orbits(member: Member): Root[][] {
    const roots = this.roots[member];
    return groupBy(roots.keys(), (number) => this.leaderOf(2 * number + member)).map((orbit) =>
      orbit.map((number) => roots[number]),
    );
  }

  /** The orbits of these roots of the first member take no more edges. */
  retire(roots: readonly Root[]): void {
    for (const root of roots) this.retired.add(root);
  }

  addEdge(): void {
    this.edges.push({ bulge: this.loops.bulge(this.edges.length), done: [new Set(), new Set()] });
  }

  /** Keeps those that are new and wanted, and gives the number that each has at the member. */
  add(member: Member, found: readonly (Root | undefined)[]): (number | undefined)[] {
    const known = this.roots[member];
    const numbers = new Array<number | undefined>(found.length);
    for (const { places, number } of this.matched(member, found)) {
      const root = found[places[0]] as Root;
      const own = number ?? (this.loops.isWanted(root, member) ? known.push(root) - 1 : undefined);
      for (const place of places) numbers[place] = own;
    }
    return numbers;
  }

  /**
   * Follows, as one block, up to so many of the edges that the roots of one member have yet to take. False if there is none.
   * Ill-conditioned roots go first, since those that are hard to find lie beside them.
   */
  async advance(most = Number.POSITIVE_INFINITY): Promise<boolean> {
    const from = [this.fuller, other(this.fuller)].find((member) => this.pendingAt(member).length > 0);
    if (from === undefined) return false;
    const [to, roots, pending] = [other(from), this.roots[from], this.pendingAt(from)];
    if (pending.length > most)
      pending.sort((a, b) => roots[b.number].condition - roots[a.number].condition).splice(most);
    const ends = await this.legs.explore(this.loops.arcs.plan(to, pending));
    if (this.loops.careBack) await this.dropOneWay(to, pending, ends);
    const joined = new Set<string>();
    for (const [path, arrival] of this.add(to, ends).entries()) {
      const { edge, number } = pending[path];
      edge.done[from].add(number);
      if (arrival === undefined) continue;
      edge.done[to].add(arrival);
      this.link(2 * number + from, 2 * arrival + to);
      joined.add(`${number} ${arrival}`);
    }
    if (to === 1) this.arrivals += joined.size;
    return true;
  }

  private pendingAt(member: Member): (Leg & { edge: Edge; number: number })[] {
    const resting = new Set(
      this.roots[0].flatMap((root, number) => (this.retired.has(root) ? this.leaderOf(2 * number) : [])),
    );
    return this.edges.flatMap((edge) =>
      this.roots[member].flatMap(({ point }, number) =>
        edge.done[member].has(number) || resting.has(this.leaderOf(2 * number + member))
          ? []
          : [{ edge, number, point, bulge: edge.bulge }],
      ),
    );
  }

  private link(a: number, b: number): void {
    const [low, high] = [this.leaderOf(a), this.leaderOf(b)].sort((x, y) => x - y);
    if (low < high) this.links.set(high, low);
  }

  private leaderOf(root: number): number {
    let leader = root;
    while (this.links.has(leader)) leader = this.links.get(leader) as number;
    if (leader !== root) this.links.set(root, leader);
    return leader;
  }

  /** Takes out the ends that would enlarge an orbit, unless a wary path leads back from them to where they came from. */
  private async dropOneWay(
    to: Member,
    sent: readonly { number: number; bulge: Bulge }[],
    ends: (Root | undefined)[],
  ): Promise<void> {
    const orbitOf = (path: number): number => this.leaderOf(2 * sent[path].number + other(to));
    const claims = this.matched(to, ends).flatMap(({ places, number }) => {
      const own = number === undefined ? undefined : this.leaderOf(2 * number + to);
      return groupBy(places, orbitOf).filter(([path]) => orbitOf(path) !== own);
    });
    const back = claims.map(([path]) => ({ point: (ends[path] as Root).point, bulge: sent[path].bulge }));
    const returns = await this.legs.explore(this.loops.arcs.plan(other(to), back), this.loops.careBack);
    const confirmed = new Set(
      this.matched(other(to), returns).flatMap(({ places, number }) =>
        places.filter((claim) => sent[claims[claim][0]].number === number),
      ),
    );
    for (const path of claims.filter((_, claim) => !confirmed.has(claim)).flat()) ends[path] = undefined;
  }

  /** The places of each distinct root among these, with its number if the member has it. */
  private matched(
    member: Member,
    found: readonly (Root | undefined)[],
  ): { places: number[]; number?: number }[] {
    const known = this.roots[member];
    const places = [...found.keys()].filter((place) => found[place]);
    return clusters([...known, ...places.map((place) => found[place] as Root)], CLEAR).flatMap((cluster) => {
      const own = cluster
        .filter((index) => index >= known.length)
        .map((index) => places[index - known.length]);
      return own.length > 0
        ? [{ places: own, number: cluster[0] < known.length ? cluster[0] : undefined }]
        : [];
    });
  }
}

function other(member: Member): Member {
  return member === 0 ? 1 : 0;
}
