import { contours } from 'd3-contour';
import type { Curve } from '../work/answer.ts';
import type { Frame } from './frame.ts';
import type { Easel } from './marks.ts';

export const CURVE_COLOURS = ['accent', 'good', 'violet', 'muted'] as const;

const CELL_PIXELS = 2.5;
/** Contours close along the edge of their grid, so that edge is kept out of sight. */
const HIDDEN_CELLS = 3;
const MOST_MULTIPLICATIONS = 6e6;

/** A curve is found where its polynomial changes sign, so a squared factor does not show. */
export function drawCurves({ context, frame, palette }: Easel, curves: readonly Curve[]): void {
  const degrees = curves.map((curve) => Math.max(...curve.map(([, across]) => across)) + 1);
  const work = frame.width * frame.height * degrees.reduce((sum, degree) => sum + degree, 0);
  const cell = Math.max(CELL_PIXELS, Math.sqrt(work / MOST_MULTIPLICATIONS));
  const [columns, rows] = [frame.width, frame.height].map(
    (side) => Math.ceil(side / cell) + 2 * HIDDEN_CELLS,
  );
  const pixelOf = (index: number): number => (index - HIDDEN_CELLS) * cell;
  context.lineWidth = 1.75;
  for (const [index, curve] of curves.entries()) {
    const values = sampled(curve, degrees[index], frame, columns, rows, (sample) => pixelOf(sample + 0.5));
    context.beginPath();
    for (const ring of contours().size([columns, rows]).contour(values, 0).coordinates.flat()) {
      context.moveTo(pixelOf(ring[0][0]), pixelOf(ring[0][1]));
      for (const [x, y] of ring) context.lineTo(pixelOf(x), pixelOf(y));
    }
    context.strokeStyle = palette[CURVE_COLOURS[index % CURVE_COLOURS.length]];
    context.stroke();
  }
}

/** Along a row of the grid the polynomial has one unknown, and Horner's rule does. */
function sampled(
  curve: Curve,
  coefficientCount: number,
  frame: Frame,
  columns: number,
  rows: number,
  pixelOf: (sample: number) => number,
): number[] {
  const xs = Float64Array.from({ length: columns }, (_, column) => frame.x.invert(pixelOf(column)));
  const coefficients = new Float64Array(coefficientCount);
  const values: number[] = [];
  for (let row = 0; row < rows; row++) {
    const y = frame.y.invert(pixelOf(row));
    coefficients.fill(0);
    for (const [coefficient, across, up] of curve) coefficients[across] += coefficient * y ** up;
    for (const x of xs) {
      let value = 0;
      for (let power = coefficientCount - 1; power >= 0; power--) value = value * x + coefficients[power];
      values.push(value);
    }
  }
  return values;
}
