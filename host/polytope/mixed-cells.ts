import { Budget } from '../budget.ts';
import type { Random } from '../random.ts';
import { range } from '../vector.ts';
import { CayleyConfiguration, CellOverflow, Simplex } from './cayley.ts';
import { AmbiguousHeights } from './race.ts';
import { regeneratedCells } from './regeneration.ts';
import { dimensionOf, type MixedCell, type Support } from './supports.ts';
import { regularTriangulation } from './triangulation.ts';

/** Heights are ambiguous by rare chance, or else because the cells are too large for any. */
const ATTEMPTS = 8;

/**
 * The semimixed cells of a random regular subdivision. With one support they are a regular triangulation of it.
 * The equation counts must add up to the dimension.
 */
export class MixedSubdivision {
  /** Those found so far, and the sum of their volumes. */
  readonly cells: MixedCell[] = [];
  mixedVolume = 0;
  isWhole = false;
  private fault?: unknown;
  readonly configuration: CayleyConfiguration;
  private readonly form: Float64Array;

  private constructor(
    readonly supports: readonly Support[],
    readonly heights: Float64Array,
    private readonly search: Iterator<MixedCell | undefined>,
    private readonly budget: Budget,
  ) {
    this.configuration = new CayleyConfiguration(
      dimensionOf(supports),
      supports.map((support) => support.points),
    );
    this.form = new Float64Array(this.configuration.rank);
  }

  /** The search stops once it has `enough` volume, and `reach` takes it further. */
  static async of(
    supports: readonly Support[],
    random: Random,
    budget = new Budget(),
    enough = Number.POSITIVE_INFINITY,
  ): Promise<MixedSubdivision> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const heights = supports.map((support) => support.points.map(() => random.uniform()));
      const search =
        supports.length === 1
          ? triangulate(supports[0], heights[0], budget)
          : regeneratedCells(supports, heights, random, budget);
      const subdivision = new MixedSubdivision(supports, Float64Array.from(heights.flat()), search, budget);
      try {
        await subdivision.reach(enough);
        return subdivision;
      } catch (error) {
        if (!(error instanceof AmbiguousHeights)) throw error;
      }
    }
    throw new CellOverflow('the mixed cells are too large to be told apart');
  }

  /** Finds cells until they have this volume, or there are no more. Several callers may wait at once. */
  async reach(volume: number): Promise<void> {
    while (!this.isWhole && this.mixedVolume < volume) {
      this.advance();
      const turn = this.budget.pause();
      if (turn) await turn;
    }
  }

  private advance(): void {
    // A generator that has thrown would seem to have finished.
    if (this.fault) throw this.fault;
    try {
      const { done = false, value: cell } = this.search.next();
      this.isWhole = done;
      if (cell) this.cells.push(cell);
      this.mixedVolume += cell?.volume ?? 0;
    } catch (error) {
      this.fault = error;
      throw error;
    }
  }

  /** Writes how far each lifted point lies above a cell: 0 on it, positive elsewhere. */
  clearances(cell: Simplex, clearances: Float64Array): void {
    const { configuration, heights, form } = this;
    cell.interpolate(heights, form);
    for (let point = 0; point < configuration.size; point++)
      clearances[point] = heights[point] - configuration.apply(form, 0, point) / cell.determinant;
    for (let corner = 0; corner < configuration.rank; corner++) clearances[cell.corners[corner]] = 0;
  }
}

/** Lowers one simplex to height 0, so that the walk has a place to begin. */
function triangulate(
  { points, equationCount }: Support,
  heights: number[],
  budget: Budget,
): Iterator<MixedCell> {
  const configuration = new CayleyConfiguration(equationCount, [points]);
  const first = Simplex.spannedBy(configuration, range(points.length));
  if (!first) return [].values();
  for (const corner of first.corners) heights[corner] = 0;
  return cellsOf(regularTriangulation(configuration, Float64Array.from(heights), first, budget));
}

function* cellsOf(simplices: Iterable<Simplex>): Generator<MixedCell> {
  for (const { corners, determinant } of simplices) yield { points: corners.toSorted(), volume: determinant };
}
