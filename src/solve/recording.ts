import { timesPowerOfTwo } from '../../host/polynomial/integer.ts';
import type { EndTable } from '../tracker/end-table.ts';
import type { Plan } from '../tracker/plan.ts';
import type { Rung } from '../tracker/step-control.ts';
import type { Step } from '../tracker/trace.ts';

/** The steps that the tracker accepted along one path, from its start on. */
export interface RecordedPath {
  readonly end: 'regular' | 'singular' | 'diverged' | 'failed';
  /** For each step. It rises from 0 to the leg's `stageCount`, and stage k lies between k and k + 1. */
  readonly t: Float64Array;
  /** For each step, the real and imaginary part of each coordinate in turn. */
  readonly points: Float64Array;
  /** For each step. */
  readonly precisions: readonly Rung[];
}

/** One homotopy. Most methods have one, and those on the family G_t have several. */
export interface RecordedLeg {
  /** The problem's variables, or X0, X1, ... where the paths lie in some other space. */
  readonly coordinates: readonly string[];
  readonly stageCount: number;
  readonly paths: readonly RecordedPath[];
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** One from each of `count` equal runs. A fixed place in the run would fall in step with a grid of start points. */
export function pathsToRecord(count: number, pathCount: number): number[] {
  return Array.from({ length: count }, (_, run) => {
    const [first, next] = [run, run + 1].map((index) => Math.floor((index * pathCount) / count));
    return first + Math.floor(((run * GOLDEN_RATIO) % 1) * (next - first));
  });
}

/** Its coordinates get their names when it is known to be the last leg. */
export function recordedLeg(
  { scales, stages }: Plan,
  traces: ReadonlyMap<number, readonly Step[]>,
  ends: EndTable,
): RecordedLeg {
  const paths = Array.from(traces, ([path, steps]): RecordedPath => {
    const points = new Float64Array(2 * scales.length * steps.length);
    for (const [index, { point }] of steps.entries()) {
      const unscaled = point.map((part, at) => timesPowerOfTwo(part, scales[at >> 1]));
      points.set(unscaled, index * point.length);
    }
    return {
      end: ends.at(path).outcome.kind,
      t: Float64Array.from(
        steps,
        ({ stage, time }) => stage + shareDone(time, stage === 0 ? steps[0].time : 1),
      ),
      points,
      precisions: steps.map(({ rung }) => rung),
    };
  });
  return { coordinates: scales.map((_, axis) => `X${axis}`), stageCount: stages.length, paths };
}

/** A polyhedral stage begins at a large time, and moves about as much in each decade. */
function shareDone(time: number, start: number): number {
  return 1 - (start > 1 ? Math.log1p(time) / Math.log1p(start) : time);
}
