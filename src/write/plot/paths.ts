import { largest, range, smallest } from '../../../host/vector.ts';
import type { RecordedLeg, RecordedPath } from '../../solve/recording.ts';
import { axes, COLOURS, type Interval, label, picture, pointList, tag } from './svg.ts';

const [SIDE, HEADING] = [400, 30];
const PANELS_PER_LEG = 3;

/** Paths in the complex plane: a row of panels for each leg, and a panel for each of its first coordinates. */
export function plotPaths(recording: readonly RecordedLeg[]): string {
  const panels = recording.flatMap((leg, row) =>
    range(Math.min(PANELS_PER_LEG, leg.coordinates.length)).map((axis) =>
      tag('g', { transform: `translate(${axis * SIDE} ${HEADING + row * SIDE})` }, ...panelOf(leg, axis)),
    ),
  );
  const columns = Math.min(PANELS_PER_LEG, largest([1, ...recording.map((leg) => leg.coordinates.length)]));
  const key = recording.length > 0 ? 'Paths, from grey starts to orange ends' : 'No path was tracked';
  return picture(columns * SIDE, HEADING + recording.length * SIDE, key, [label(key, 12, 22), ...panels]);
}

function panelOf({ coordinates, paths }: RecordedLeg, axis: number): string[] {
  const curveOf = ({ t, points }: RecordedPath): number[][] =>
    Array.from(t, (_, step) => {
      const at = 2 * (step * coordinates.length + axis);
      return [points[at], points[at + 1]];
    }).filter((point) => point.every(Number.isFinite));
  const curves = paths.map(curveOf);
  const starts = curves.flatMap((curve) => curve.slice(0, 1));
  const ends = curves.flatMap((curve, path) =>
    ['regular', 'singular'].includes(paths[path].end) ? curve.slice(-1) : [],
  );
  const [across, up] = windowAround([...starts, ...ends]);
  const name = coordinates[axis];
  const { markup, place } = axes(SIDE, SIDE, across, up, `Re ${name}`, `Im ${name}`);
  const [[left, top], [right, bottom]] = [place([across[0], up[1]]), place([across[1], up[0]])];
  // Viewers give up on huge coordinates, which paths to infinity have.
  const placed = (point: number[]): number[] =>
    place(point).map((part) => Math.max(-1e5, Math.min(1e5, part)));
  const dots = (points: number[][], stroke: string): string =>
    tag('path', {
      d: points.map((point) => `M${pointList([placed(point)])}h0`).join(''),
      stroke,
      'stroke-width': paths.length > 200 ? 2.5 : 6,
      'stroke-linecap': 'round',
    });
  const lines = tag(
    'g',
    { fill: 'none', stroke: COLOURS.accent, 'stroke-opacity': Math.min(0.8, 3 / Math.sqrt(paths.length)) },
    ...curves.map((curve) => tag('polyline', { points: pointList(curve.map(placed)) })),
  );
  const [width, height] = [right - left, bottom - top];
  const clip = { x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}` };
  return [markup, tag('svg', clip, lines, dots(starts, COLOURS.faint), dots(ends, COLOURS.second))];
}

/** A square round nearly all the points, since a few far ones would shrink the rest to a dot. */
function windowAround(points: readonly number[][]): Interval[] {
  const spans = [0, 1].map((part): Interval => {
    const sorted = points.map((point) => point[part]).sort((a, b) => a - b);
    const spare = Math.floor(sorted.length / 50);
    const kept = sorted.length > 0 ? sorted.slice(spare, sorted.length - spare) : [0];
    return [smallest(kept), largest(kept)];
  });
  const radius = 0.65 * largest(spans.map(([low, high]) => high - low)) || 1;
  return spans.map(([low, high]) => [(low + high) / 2 - radius, (low + high) / 2 + radius]);
}
