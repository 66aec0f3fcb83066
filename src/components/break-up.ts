// Sommese, Verschelde and Wampler, "Using monodromy to decompose solution sets of polynomial systems into irreducible
// components". A loop keeps each point on its component, and the trace test tells when a group of points is a whole one.
import { Random } from '../../host/random.ts';
import { range } from '../../host/vector.ts';
import type { Legs } from '../homotopy/candidate.ts';
import { type Bulge, shortened } from '../homotopy/loops/arcs.ts';
import { MemberGraph } from '../homotopy/loops/graph.ts';
import { compileSystem } from '../program/compile.ts';
import { VanishingTest } from '../tracker/cpu/vanishing.ts';
import type { Root } from '../tracker/ends.ts';
import type { Stratum, WitnessSet } from './witness-set.ts';

/** All unions of so many orbits are tested sooner than a loop is made. Before it is given up, those of the second are. */
const [FEW_ORBITS, MOST_ORBITS] = [6, 12];
/** New arcs in a row that join nothing. One that could join two orbits does so about every other time. */
const PATIENCE = 12;
/** The largest bulge of a coefficient. Half way, the slice is then nearly independent of both members. */
const HEIGHT = 10;
/** A jump would join two components in silence, so each path that joins anything is followed back in shorter steps. */
const CARE_BACK = 1;

export interface Part extends WitnessSet {
  readonly isConfirmed: boolean;
}

/** Parts witness points into those of irreducible components. The loops may find points that were missing. */
export async function brokenUp({ stratum, roots }: WitnessSet, legs: Pick<Legs, 'explore'>): Promise<Part[]> {
  const graph = graphOf(stratum, legs);
  const numbers = graph.add(0, roots);
  // Loops cannot place a point that they do not tell from another.
  const blurred = roots.filter((root, k) => graph.roots[0][numbers[k] ?? -1] !== root);
  let whole: Root[][] = [];
  const open = (): Root[][] => {
    const placed = new Set(whole.flat());
    return graph.orbits(0).filter((orbit) => !orbit.every((root) => placed.has(root)));
  };
  // A whole set with no whole part is irreducible, so smaller unions go first.
  const confirm = async (mostOrbits: number): Promise<void> => {
    const placed = new Set<Root>();
    // A loop that leads into a whole set outweighs its trace.
    const reopened = new Set(open().flat());
    whole = whole.filter((group) => !group.some((root) => reopened.has(root)));
    for (const group of unionsOf(open(), mostOrbits)) {
      if (group.some((root) => placed.has(root)) || !(await stratum.isWhole(group))) continue;
      whole.push(group);
      for (const root of group) placed.add(root);
      graph.retire(group);
    }
  };
  // No point is tested before it has taken the first arcs, since one may lie where its component is all but flat.
  for (let [stale, before] = [0, '']; open().length > 0 && stale < PATIENCE; graph.addEdge()) {
    while (await graph.advance());
    stale = before === String([open().length, graph.roots[0].length]) ? stale + 1 : 0;
    if (stale === 0 || stale === PATIENCE) await confirm(stale === 0 ? FEW_ORBITS : MOST_ORBITS);
    before = String([open().length, graph.roots[0].length]);
  }
  return [
    ...whole.map((group) => ({ stratum, roots: group, isConfirmed: true })),
    ...[...open(), ...(blurred.length > 0 ? [blurred] : [])].map((group) => ({
      stratum,
      roots: group,
      isConfirmed: false,
    })),
  ];
}

function graphOf({ arcs, slices, frame }: Stratum, legs: Pick<Legs, 'explore'>): MemberGraph {
  const [n, random] = [frame.scales.length, new Random(frame.settings.seed, 'arcs')];
  const test =
    frame.equations.length > 0 ? new VanishingTest(compileSystem(frame.equations, frame.scales)) : undefined;
  const isWanted = ({ point, low, accuracy }: Root): boolean =>
    !test
      ?.vanishing({
        point: point.subarray(0, 2 * n),
        low: low.subarray(0, 2 * n),
        accuracy: accuracy.subarray(0, n),
      })
      .includes(false);
  const bulge = (): Bulge =>
    shortened(
      slices[0].flatMap(() =>
        random
          .unit()
          .mul(HEIGHT * random.uniform())
          .toVector(),
      ),
    );
  return new MemberGraph({ arcs, bulge, isWanted, careBack: CARE_BACK }, legs);
}

/** By the number of their orbits. Of more than `most`, only each by itself. */
function unionsOf(orbits: readonly Root[][], most: number): Root[][] {
  if (orbits.length > most) return [...orbits];
  return range(2 ** orbits.length)
    .slice(1)
    .map((choice) => orbits.filter((_, k) => (choice >> k) & 1))
    .sort((a, b) => a.length - b.length)
    .map((chosen) => chosen.flat());
}
