import { type Instance, Op, SLOT_SIZE } from './program.ts';
import { Cell, type Demand, type Schedule, scheduleOf } from './schedule.ts';
import { doubleModule } from './wasm/double.ts';
import { doubleDoubleModule } from './wasm/double-double.ts';
import type { Routine } from './wasm/instance.ts';
import { loadSchedule } from './wasm/runs.ts';

/** The doubles in a cell, which holds one complex number. */
const WIDTHS = { f64: 2, dd: 4 } as const;
const modules: Partial<Record<keyof typeof WIDTHS, WebAssembly.Module>> = {};

/** Runs a program at one point after another. What depends on the time and the rates alone is kept while they stay. */
export class Interpreter {
  private readonly width: number;
  private readonly schedule: Schedule;
  private readonly cells: Float64Array;
  private readonly bounds: readonly number[];
  private readonly interpret: Routine;
  private readonly rateCount: number;
  private readonly decayCount: number;
  private rates: ArrayLike<number> = [];
  private time = Number.NaN;

  constructor(instance: Instance, precision: keyof typeof WIDTHS, demand: Demand) {
    const { program, data } = instance;
    const [width, schedule] = [WIDTHS[precision], scheduleOf(instance, demand)];
    modules[precision] ??= precision === 'dd' ? doubleDoubleModule() : doubleModule();
    const { routines, doubles, bounds } = loadSchedule(modules[precision], schedule, 8 * width);
    [this.width, this.schedule, this.cells, this.bounds] = [width, schedule, doubles, bounds];
    this.interpret = routines.interpret;
    this.rateCount = demand.hasRates ? program.rateCount : 0;
    this.decayCount = program.ops.includes(Op.Decay) ? this.rateCount : 0;
    doubles[width * Cell.One] = 1;
    for (let slot = 0; slot < program.sharedCount; slot++)
      for (let part = 0; part < width; part++)
        doubles[width * (schedule.firstShared + slot) + part] = data[SLOT_SIZE * slot + part];
    this.interpret(bounds[0], bounds[1]);
  }

  /** Missing rates are zero. */
  setRates(rates: ArrayLike<number>): void {
    if (rates === this.rates || this.rateCount === 0) return;
    [this.rates, this.time] = [rates, Number.NaN];
    for (let index = 0; index < this.rateCount; index++)
      this.cells[this.width * (this.schedule.firstRate + index)] = index < rates.length ? rates[index] : 0;
  }

  /** Writes the outputs, rounded to doubles. In double-double, `low` is what rounding left of the point. */
  run(outputs: Float64Array, point: Float64Array, time: number, low?: Float64Array): void {
    const { cells, width, bounds, schedule } = this;
    for (let part = 0, at = width * Cell.Unknowns; part < point.length; part += 2, at += width) {
      cells[at] = point[part];
      cells[at + 1] = point[part + 1];
      if (width === WIDTHS.f64) continue;
      cells[at + 2] = low ? low[part] : 0;
      cells[at + 3] = low ? low[part + 1] : 0;
    }
    const isNew = time !== this.time;
    if (isNew) this.setTime(time);
    this.interpret(bounds[isNew ? 1 : 2], bounds[3]);
    const sources = schedule.outputs;
    for (let index = 0; index < sources.length; index++) {
      outputs[2 * index] = cells[width * sources[index]];
      outputs[2 * index + 1] = cells[width * sources[index] + 1];
    }
  }

  /** After a run in double-double: what rounding left of the outputs. */
  readLows(lows: Float64Array): void {
    for (const [index, cell] of this.schedule.outputs.entries())
      lows.set(this.cells.subarray(WIDTHS.dd * cell + 2, WIDTHS.dd * (cell + 1)), 2 * index);
  }

  private setTime(time: number): void {
    const { cells, width } = this;
    const { firstRate, firstDecay } = this.schedule;
    this.time = time;
    cells[width * Cell.Time] = time;
    for (let index = 0; index < this.decayCount; index++)
      cells[width * (firstDecay + index)] = Math.exp(-cells[width * (firstRate + index)] * time);
  }
}
