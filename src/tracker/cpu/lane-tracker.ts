import { range } from '../../../host/vector.ts';
import { type Instance, Op, SLOT_SIZE } from '../../program/program.ts';
import { withResiduals } from '../../program/residuals.ts';
import { Cell, Operation, scheduleOf } from '../../program/schedule.ts';
import type { Routine } from '../../program/wasm/instance.ts';
import { CELL_BYTES, LANES } from '../../program/wasm/lane-complex.ts';
import { loadSchedule } from '../../program/wasm/runs.ts';
import { PRECISIONS } from '../step-control.ts';
import { type LaneLayout, laneLayout } from './lane-layout.ts';
import { laneModule } from './lane-step.ts';

/** A block of paths. Each has one time, and real and imaginary parts in turn for each unknown. */
export interface PathColumns {
  /** The last point that was on the path. At time zero it has arrived. */
  readonly times: Float32Array;
  readonly points: Float32Array;
  /** The last such point before the endgame's time. They need not be set at the start. */
  readonly checkpointTimes: Float32Array;
  readonly checkpoints: Float32Array;
}

const IDLE = -1;
const modules = new Map<number, WebAssembly.Module>();

/**
 * The CPU's first rung: takes paths through one stage in single precision, four to a SIMD vector. Where a path gets to
 * does not depend on the others of its block.
 */
export class LaneTracker {
  private readonly layout: LaneLayout;
  private readonly memory: Float32Array;
  /** The same memory. */
  private readonly masks: Int32Array;
  private readonly track: Routine;
  private readonly bounds: readonly number[];
  private readonly firstRate: number;
  private readonly rateCount: number;

  /** Without `hasRates` they are all zero. A path stops when a coordinate outgrows `largest`. */
  constructor(stage: Instance, hasRates: boolean, largest: number) {
    const { unknownCount, sharedCount, rateCount, ops } = stage.program;
    const layout = laneLayout(unknownCount);
    const module = modules.get(unknownCount) ?? laneModule(layout);
    modules.set(unknownCount, module);
    const schedule = scheduleOf(withResiduals(stage), {
      hasRates,
      firstLate: unknownCount,
      joinsPairs: true,
    });
    const { outputs, firstRate, firstDecay, firstShared } = schedule;
    const [once, eachTime, ...eachPoint] = schedule.phases;
    const cells = range(rateCount).flatMap((rate) => [
      firstDecay + rate,
      firstRate + rate,
      Cell.Time,
      Cell.Zero,
    ]);
    const decays = hasRates && ops.includes(Op.Decay) ? [{ operation: Operation.Decay, cells }] : [];
    const { routines, doubles, bounds } = loadSchedule(
      module,
      { ...schedule, phases: [once, [...decays, ...eachTime], ...eachPoint] },
      CELL_BYTES,
      layout.cells,
    );
    const { buffer, byteOffset: origin } = doubles;
    const offsetOf = (cell: number): number => layout.cells + CELL_BYTES * cell;
    new Int32Array(buffer, origin + layout.sources).set(
      inSourceOrder(outputs, unknownCount).map((cell) => origin + offsetOf(cell)),
    );

    this.layout = layout;
    this.memory = new Float32Array(buffer, origin, 2 * doubles.length);
    this.masks = new Int32Array(buffer, origin, this.memory.length);
    this.track = routines.track;
    this.bounds = bounds;
    this.firstRate = offsetOf(firstRate);
    this.rateCount = hasRates ? rateCount : 0;
    const fill = (offset: number, value: number): unknown =>
      this.memory.fill(value, offset / 4, offset / 4 + LANES);
    fill(layout.largest, largest);
    fill(offsetOf(Cell.One), 1);
    for (let part = 0; part < 2 * sharedCount; part++)
      fill(offsetOf(firstShared + part / 2), stage.data[SLOT_SIZE * (part >> 1) + (part & 1)]);
    routines.interpret(bounds[0], bounds[1]);
  }

  /**
   * Moves each path toward time zero, for as long as singles will do. Each run of `pathsPerSystem` paths has one of the
   * `rates`.
   */
  advance(paths: PathColumns, rates: readonly ArrayLike<number>[] = [], pathsPerSystem = 1): void {
    const { masks, layout, bounds } = this;
    const held = new Int32Array(LANES).fill(IDLE);
    const heldRates: ArrayLike<number>[] = [];
    for (let next = 0, busy = 0; ; ) {
      for (let lane = 0; lane < LANES; lane++) {
        if (held[lane] !== IDLE) {
          if (masks[layout.ended / 4 + lane] === 0) continue;
          this.unload(lane, paths, held[lane]);
          busy--;
        }
        held[lane] = next < paths.times.length ? next++ : IDLE;
        masks[layout.busy / 4 + lane] = held[lane] === IDLE ? 0 : -1;
        if (held[lane] === IDLE) continue;
        busy++;
        this.load(lane, paths, held[lane]);
        const own = rates[Math.floor(held[lane] / pathsPerSystem)];
        if (own !== heldRates[lane]) this.loadRates(lane, own);
        heldRates[lane] = own;
      }
      if (busy === 0) return;
      this.track(bounds[1], bounds[3], bounds[4]);
    }
  }

  private load(lane: number, { times, points }: PathColumns, path: number): void {
    const { memory, layout } = this;
    const width = 2 * layout.size;
    for (let part = 0, at = lane; part < width; part++, at += LANES) {
      const value = points[path * width + part];
      memory[layout.point / 4 + at] = value;
      memory[layout.guess / 4 + at] = value;
      memory[layout.checkpoint / 4 + at] = value;
      if (part % 2 === 1) this.masks[layout.order / 4 + at] = part >> 1;
      else
        memory[layout.weights / 4 + at] =
          Math.abs(value) + Math.abs(points[path * width + part + 1]) + PRECISIONS.f32.floor;
    }
    memory[layout.time / 4 + lane] = times[path];
    memory[layout.nextTime / 4 + lane] = times[path];
    memory[layout.checkpointTime / 4 + lane] = times[path];
    memory[layout.noise / 4 + lane] = PRECISIONS.f32.noise;
    memory[layout.rejections / 4 + lane] = 0;
    memory[layout.iterations / 4 + lane] = 0;
  }

  private loadRates(lane: number, rates: ArrayLike<number> = []): void {
    const { memory, rateCount } = this;
    for (let index = 0, at = this.firstRate / 4 + lane; index < rateCount; index++, at += 2 * LANES)
      memory[at] = index < rates.length ? rates[index] : 0;
  }

  private unload(lane: number, paths: PathColumns, path: number): void {
    const { memory, layout } = this;
    const width = 2 * layout.size;
    for (let part = 0, at = lane; part < width; part++, at += LANES) {
      paths.points[path * width + part] = memory[layout.point / 4 + at];
      paths.checkpoints[path * width + part] = memory[layout.checkpoint / 4 + at];
    }
    paths.times[path] = memory[layout.time / 4 + lane];
    paths.checkpointTimes[path] = memory[layout.checkpointTime / 4 + lane];
  }
}

/** The rows of a program, and then those of its residuals, as one column after another. */
function inSourceOrder(outputs: Int32Array, size: number): number[] {
  const columns = (first: number, width: number): number[] =>
    range(width).flatMap((column) => range(size).map((row) => outputs[first + row * width + column]));
  return [...columns(0, size + 2), ...columns(size * (size + 2), 2)];
}
