import type { Diagram } from '../work/sweep.ts';
import { drawDots, type Easel } from './marks.ts';
import { REAL } from './palette.ts';

/** In place of a coordinate's number: the length of the whole solution. */
export const LENGTH = -1;

const BAND_PIXELS = 20;

export function heightOf(point: readonly number[] | Float64Array, axis: number): number {
  return axis === LENGTH ? Math.hypot(...point) : point[axis];
}

/** The value of the parameter and the height, for each real solution in turn. */
export function pointsOf({ variables, values, counts, points }: Diagram, axis: number): number[] {
  const pairs: number[] = [];
  for (let sample = 0, at = 0; sample < counts.length; sample++) {
    for (let k = 0; k < counts[sample]; k++, at += variables.length)
      pairs.push(values[sample], heightOf(points.subarray(at, at + variables.length), axis));
  }
  return pairs;
}

export function drawBranches(easel: Easel, points: readonly number[], position: number): void {
  const { context, frame, palette } = easel;
  context.fillStyle = palette.ink;
  context.fillRect(Math.round(frame.x(position)), frame.area.y + BAND_PIXELS, 1, frame.area.height);
  drawDots(easel, points, palette[REAL], points.length > 8_000 ? 1 : 1.5);
}

/** Along the top, the number of real solutions between each bifurcation and the next. */
export function drawCounts({ context, frame, palette }: Easel, { values, counts, doubtful }: Diagram): void {
  const { area } = frame;
  const edge = (sample: number): number =>
    frame.x((values[Math.max(0, sample - 1)] + values[Math.min(values.length - 1, sample)]) / 2);
  const most = counts.reduce((high, count) => Math.max(high, count), 1);
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (let first = 0, next = 1; first < counts.length; first = next++) {
    while (counts[next] === counts[first]) next++;
    const [left, right] = [Math.max(area.x, edge(first)), Math.min(area.x + area.width, edge(next))];
    context.fillStyle = palette[REAL];
    context.globalAlpha = 0.04 + (0.2 * counts[first]) / most;
    context.fillRect(left, area.y, right - left - 1, BAND_PIXELS);
    context.globalAlpha = 1;
    context.fillStyle = palette.ink;
    if (right - left > 16)
      context.fillText(String(counts[first]), (left + right) / 2, area.y + BAND_PIXELS / 2 + 1);
  }
  context.fillStyle = palette.bad;
  for (const sample of doubtful) context.fillRect(frame.x(values[sample]) - 1, area.y, 2, BAND_PIXELS);
}
