// Begins with linear equations and brings in one support at a time: the unit simplex in its place is enlarged to
// hold it, and then lifted away.
import type { Budget } from '../budget.ts';
import type { Random } from '../random.ts';
import { largest, minus, range, smallest, total, unitVector, type Vector, zeros } from '../vector.ts';
import { CayleyConfiguration, CellOverflow } from './cayley.ts';
import { AmbiguousHeights } from './race.ts';
import { dimensionOf, type MixedCell, type Support } from './supports.ts';
import { TropicalHomotopy } from './tropical-homotopy.ts';

/** What becomes of a cell when one more support is brought in. */
type Step = (cell: MixedCell, budget: Budget) => MixedCell[];

const SAMPLE_SIZE = 16;

/** Depth first, so that the first cells come early. Between them it yields nothing, to let the caller pause. */
export function* regeneratedCells(
  supports: readonly Support[],
  heights: readonly number[][],
  random: Random,
  budget: Budget,
): Generator<MixedCell | undefined> {
  const steps = stepsFor(supports, heights, random);
  const waiting = [{ cell: linearCell(supports), depth: 0 }];
  for (let top = waiting.pop(); top; top = waiting.pop()) {
    const { cell, depth } = top;
    yield depth === steps.length ? cell : undefined;
    for (const child of steps[depth]?.(cell, budget).reverse() ?? [])
      waiting.push({ cell: child, depth: depth + 1 });
  }
}

/**
 * Follows only a few cells from each step to the next, as in Knuth's estimate of the size of a search tree. The budget
 * is charged what the whole search would cost.
 */
export async function estimateMixedVolume(
  supports: readonly Support[],
  random: Random,
  budget: Budget,
): Promise<number> {
  const single = supports.flatMap(({ points, equationCount }) =>
    range(equationCount).map(() => ({ points, equationCount: 1 })),
  );
  const heights = single.map(({ points }) => points.map(() => random.uniform()));
  let [cells, share] = [[linearCell(single)], 1];
  try {
    for (const step of stepsFor(single, heights, random)) {
      const sample =
        cells.length <= SAMPLE_SIZE
          ? cells
          : range(SAMPLE_SIZE).map(
              (pick) => cells[Math.floor(((pick + random.uniform()) * cells.length) / SAMPLE_SIZE)],
            );
      share *= sample.length / cells.length || 1;
      cells = [];
      for (const cell of sample) {
        await budget.pause();
        cells = cells.concat(step(cell, budget.magnified(1 / share)));
      }
    }
  } catch (error) {
    throw error instanceof AmbiguousHeights
      ? new CellOverflow('the mixed cells are too large to be told apart')
      : error;
  }
  return total(cells.map((cell) => cell.volume)) / share;
}

function stepsFor(supports: readonly Support[], heights: readonly number[][], random: Random): Step[] {
  const dimension = dimensionOf(supports);
  const simplexOfSize = (size: number): Vector[] => [
    zeros(dimension),
    ...range(dimension).map((axis) => unitVector(dimension, axis, size)),
  ];
  const [shifted, linear] = [
    supports.map(({ points }) => intoFirstOrthant(points)),
    linearHeights(supports, random),
  ];
  return shifted.map((points, current): Step => {
    const degree = Math.max(1, largest(points.map(total)));
    const first = total(shifted.slice(0, current).map((set) => set.length));
    const firstRising = first + points.length;
    const homotopyFor = (): TropicalHomotopy => {
      const configuration = new CayleyConfiguration(dimension, [
        ...shifted.slice(0, current),
        [...points, ...simplexOfSize(degree)],
        ...shifted.slice(current + 1).map(() => simplexOfSize(1)),
      ]);
      const standing = [
        ...heights.slice(0, current + 1),
        linear[current].map((height) => degree * height),
        ...linear.slice(current + 1),
      ];
      const speeds = new Float64Array(configuration.size).fill(1, firstRising, firstRising + dimension + 1);
      return new TropicalHomotopy(configuration, Float64Array.from(standing.flat()), speeds);
    };
    let homotopy: TropicalHomotopy | undefined;
    return (cell, budget) => {
      homotopy ??= homotopyFor();
      const corners = cell.points.map((point) => (point < first ? point : point + points.length));
      return Array.from(homotopy.descendants(corners, budget), (simplex) => ({
        points: simplex.corners.map((point) => (point < firstRising ? point : point - dimension - 1)).sort(),
        volume: simplex.determinant,
      }));
    };
  });
}

/** The vertices of the unit simplex that a support takes in the one cell of the linear system. */
function linearCorners(supports: readonly Support[], index: number): number[] {
  const before = dimensionOf(supports.slice(0, index));
  return range(supports[index].equationCount + 1).map((corner) => before + corner);
}

function linearCell(supports: readonly Support[]): MixedCell {
  const vertexCount = dimensionOf(supports) + 1;
  const points = supports.flatMap((_, index) =>
    linearCorners(supports, index).map((corner) => index * vertexCount + corner),
  );
  return { points: Int32Array.from(points), volume: 1 };
}

function linearHeights(supports: readonly Support[], random: Random): number[][] {
  return supports.map((_, index) => {
    const low = linearCorners(supports, index);
    return range(dimensionOf(supports) + 1).map((vertex) =>
      low.includes(vertex) ? 0 : 1 + random.uniform(),
    );
  });
}

function intoFirstOrthant(points: readonly Vector[]): Vector[] {
  const corner = points[0].map((_, axis) => smallest(points.map((point) => point[axis])));
  return points.map((point) => minus(point, corner));
}
