import { copyOf, type Position } from '../points.ts';
import { ENDGAME_TIME, STEP } from '../step-control.ts';
import type { Corrector } from './corrector.ts';
import { predict } from './predictor.ts';

export interface Progress {
  /** The last point that was on the path. */
  readonly reached: Position;
  /** The last such point before the endgame's time. */
  readonly checkpoint: Position;
}

/** Follows a path along real time, down to `end` or as far as it can, and gives up below `earliest`. The twin of shaders/step.ts. */
export function track(
  corrector: Corrector,
  start: Position,
  end: number,
  earliest = 0,
  mostIterations = corrector.precision.iterations / corrector.boldness,
): Progress {
  const { shortestStep } = corrector.precision;
  const budget = corrector.iterations + mostIterations;
  const [point, previous, candidate] = [copyOf(start.point), copyOf(start.point), copyOf(start.point)];
  if (!corrector.correct(point, start.point, start.time)) return { reached: start, checkpoint: start };
  const [tangent, previousTangent] = [copyOf(corrector.tangent), copyOf(corrector.tangent)];
  let checkpoint = start;
  let { time } = start;
  let step = STEP.first * time * corrector.boldness;
  let lastStep = 0;
  let rejections = 0;
  while (time > end && time > earliest && step > shortestStep * time && corrector.iterations < budget) {
    const next = Math.max(end, time - Math.min(step, time / 2 + STEP.reach));
    step = time - next;
    predict(candidate, point, tangent, previous, previousTangent, -step, -lastStep);
    if (corrector.correct(candidate, point, next)) {
      if (time >= ENDGAME_TIME && next < ENDGAME_TIME) checkpoint = { time, point: copyOf(point) };
      previous.set(point);
      point.set(candidate);
      previousTangent.set(tangent);
      tangent.set(corrector.tangent);
      time = next;
      lastStep = step;
      rejections = 0;
    } else if (++rejections >= STEP.rejections) break;
    step *= corrector.growth;
  }
  const reached = { time, point };
  return { reached, checkpoint: time >= ENDGAME_TIME ? reached : checkpoint };
}
