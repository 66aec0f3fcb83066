import { drawDots, drawRing, type Easel, radiusFor } from './marks.ts';
import type { Projection } from './projection.ts';
import { shadesOf } from './trails.ts';

/** As a share of the whole way. */
const TAIL = 0.04;
const MOST_TAILS = 500;

/** Where every path is at time t, and the picked one with each of its steps. */
export function drawMoment(easel: Easel, projection: Projection, t: number, picked: number): void {
  const { context, frame, palette } = easel;
  const { pathCount, leg } = projection;
  const paths = [...leg.ends.keys()];
  const [radius, colour] = [radiusFor(pathCount), shadesOf(palette)(t / leg.stageCount)];
  const stroke = (path: number, from: number, to: number): void => {
    context.beginPath();
    projection.trace(context, frame, path, from, to);
    context.stroke();
  };
  if (pathCount <= MOST_TAILS) {
    drawDots(
      easel,
      paths.flatMap((path) => projection.pointAt(path, 0)),
      palette.good,
      0.6 * radius,
    );
    context.strokeStyle = colour;
    context.lineWidth = radius / 2;
    if (t < leg.stageCount) for (const path of paths) stroke(path, Math.max(0, t - TAIL * leg.stageCount), t);
  }
  context.strokeStyle = palette.ink;
  context.lineWidth = 1.25;
  stroke(picked, 0, leg.stageCount);
  drawDots(
    easel,
    projection.stepsOf(picked).flatMap((step) => projection.point(step)),
    palette.ink,
    1.8,
  );
  drawDots(
    easel,
    paths.flatMap((path) => projection.pointAt(path, t)),
    colour,
    radius,
  );
  drawRing(easel, projection.pointAt(picked, t), palette.ink, radius + 4);
}
