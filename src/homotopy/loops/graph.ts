// Duff, Hill, Jensen, Lee, Leykin and Sommars, "Solving polynomial systems via homotopy continuation and monodromy",
// on a graph of two members with many edges.
import { clusters } from '../../tracker/clusters.ts';
import { CLEAR, type Root } from '../../tracker/ends.ts';
import type { Legs } from '../candidate.ts';
import type { Arcs, Bulge, Member } from './arcs.ts';

export interface Loops {
  readonly arcs: Arcs;
  /** A random arc, for the edge of this number. */
  bulge(edge: number): Bulge;
  isWanted(root: Root, member: Member): boolean;
  /** A path may jump to a component that is not wanted, so a new root counts only if its path also leads back. */
  readonly hasOtherComponents?: boolean;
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
  /** The paths that have come to the second member, less those that two edges have taken between the same roots. */
  private arrivals = 0;
  private readonly edges: Edge[] = [];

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
    const expected = -most * Math.expm1(-arrivals / most);
    return this.count > most || roots[1].length > expected + DEVIATIONS * Math.sqrt(arrivals - expected + 1);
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

  /** Follows, as one block, every edge that a root of one member has yet to take. False if there is none. */
  async advance(): Promise<boolean> {
    const from = ([this.fuller, other(this.fuller)] as const).find((member) =>
      this.edges.some(({ done }) => done[member].size < this.roots[member].length),
    );
    if (from === undefined) return false;
    const to = other(from);
    const pending = this.edges.flatMap((edge) =>
      this.roots[from].flatMap(({ point }, number) =>
        edge.done[from].has(number) ? [] : [{ edge, number, point, bulge: edge.bulge }],
      ),
    );
    const ends = await this.legs.explore(this.loops.arcs.plan(to, pending));
    if (this.loops.hasOtherComponents) await this.dropOneWay(to, pending, ends);
    const joined = new Set<string>();
    for (const [path, arrival] of this.add(to, ends).entries()) {
      const { edge, number } = pending[path];
      edge.done[from].add(number);
      if (arrival === undefined) continue;
      edge.done[to].add(arrival);
      joined.add(`${number} ${arrival}`);
    }
    if (to === 1) this.arrivals += joined.size;
    return true;
  }

  /** Takes out the new roots from which no path leads back to where it came from. */
  private async dropOneWay(
    to: Member,
    sent: readonly { number: number; bulge: Bulge }[],
    ends: (Root | undefined)[],
  ): Promise<void> {
    const news = this.matched(to, ends).filter(({ number }) => number === undefined);
    // Two edges would hardly jump to the same root.
    const paths = news.flatMap(({ places }) => (places.length === 1 ? places : []));
    const back = paths.map((path) => ({ point: (ends[path] as Root).point, bulge: sent[path].bulge }));
    const returns = await this.legs.explore(this.loops.arcs.plan(other(to), back));
    const confirmed = new Set(
      this.matched(other(to), returns).flatMap(({ places, number }) =>
        places.filter((place) => sent[paths[place]].number === number),
      ),
    );
    for (const [place, path] of paths.entries()) if (!confirmed.has(place)) ends[path] = undefined;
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
