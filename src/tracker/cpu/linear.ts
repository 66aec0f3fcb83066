import {
  type EliminationLayout,
  eliminationLayout,
  eliminationModule,
} from '../../program/wasm/elimination.ts';
import { instantiate, type Routine } from '../../program/wasm/instance.ts';
import { sizeAt } from '../points.ts';

const modules = new Map<string, WebAssembly.Module>();

/**
 * Solves with a complex matrix that has further columns as right sides. Pivots are chosen with the rows scaled to
 * one size, as measured with a weight on each unknown.
 */
export class LinearSolver {
  /** Read by `factor`. At first they are all 1. */
  readonly weights: Float64Array;
  /** Read by `solve`. */
  readonly rightSide: Float64Array;
  /** Each solve overwrites it. A singular matrix gives one that is not finite. */
  readonly solution: Float64Array;
  /** Numbers of modulus 1 in no special position. */
  readonly phases: Float64Array;
  private readonly given: Float64Array;
  private readonly routines: Record<'factor' | 'solveColumn' | 'solve', Routine>;

  constructor(
    private readonly size: number,
    rightSideCount: number,
  ) {
    const layout = eliminationLayout(size, rightSideCount);
    const key = `${size} ${rightSideCount}`;
    const module = modules.get(key) ?? eliminationModule(layout);
    modules.set(key, module);
    const { routines, doubles } = instantiate(module, layout.end);
    const view = (part: keyof EliminationLayout, length: number): Float64Array =>
      doubles.subarray(layout[part] / 8, layout[part] / 8 + length);
    this.routines = routines;
    this.given = view('given', 2 * size * (size + rightSideCount));
    this.weights = view('weights', size).fill(1);
    this.rightSide = view('rightSide', 2 * size);
    this.solution = view('solution', 2 * size);
    this.phases = this.solution.map((_, part) =>
      Math.cos(((part >> 1) + 1) ** 2 - (part % 2) * (Math.PI / 2)),
    );
  }

  factor(rows: Float64Array): void {
    this.given.set(rows);
    this.routines.factor();
  }

  /** The solution for one of the right sides that came with the matrix. */
  solveColumn(rightSide: number): Float64Array {
    this.routines.solveColumn(16 * (this.size + rightSide));
    return this.solution;
  }

  /** The solution for `rightSide`. */
  solve(): Float64Array {
    this.routines.solve();
    return this.solution;
  }

  /** About how far each unknown moves when each equation changes by this much. */
  sensitivity(changes: Float64Array, moves: Float64Array): void {
    const { rightSide, phases } = this;
    for (let part = 0; part < rightSide.length; part++) rightSide[part] = changes[part >> 1] * phases[part];
    const solution = this.solve();
    for (let index = 0; index < this.size; index++) moves[index] = sizeAt(solution, index);
  }
}
