import { dot, largest, minus, range, smallest, type Vector } from '../../../host/vector.ts';
import type { SpaceAnalysis } from '../../analysis/analysis.ts';
import { InputError } from '../../errors.ts';
import { COLOURS, label, picture, pointList, tag } from './svg.ts';

const [SIDE, MARGIN] = [440, 70];
const FLAT = 1e-9;

export interface View {
  /** In radians, for a body in space. */
  readonly turn: number;
  readonly tilt: number;
}

/** Each Newton-Okounkov body inside its Newton polytope, side by side. */
export function plotBodies(spaces: readonly SpaceAnalysis[], view: View = { turn: 2.05, tilt: 0.4 }): string {
  const drawn = spaces.filter((space) => space.vertices.length > 0);
  if (drawn.length === 0) throw new InputError('there is no Newton-Okounkov body to plot');
  const dimension = drawn[0].vertices[0].length;
  if (dimension !== 2 && dimension !== 3)
    throw new InputError(`only a body of dimension 2 or 3 can be plotted, and this has ${dimension}`);
  const panels = drawn.map((space, index) =>
    tag('g', { transform: `translate(${index * SIDE})` }, panel(space, view)),
  );
  return picture(SIDE * drawn.length, SIDE + 20, 'Newton-Okounkov body', panels);
}

function panel({ name, vertices, newtonPolytope, volume }: SpaceAnalysis, { turn, tilt }: View): string {
  const body = vertices.map((vertex) =>
    vertex.map((entry) => Number(entry.split('/')[0]) / Number(entry.split('/')[1] ?? 1)),
  );
  const flatten = ([x, y, z]: Vector): Vector =>
    z === undefined
      ? [x, y]
      : [
          x * Math.cos(turn) + y * Math.sin(turn),
          z * Math.cos(tilt) - (x * Math.sin(turn) - y * Math.cos(turn)) * Math.sin(tilt),
        ];
  const all = [...body, ...newtonPolytope].map(flatten);
  const [low, high] = [smallest, largest].map((extreme) =>
    [0, 1].map((axis) => extreme(all.map((point) => point[axis]))),
  );
  const scale = (SIDE - 2 * MARGIN) / Math.max(FLAT, ...minus(high, low));
  const place = (point: Vector): Vector =>
    flatten(point).map(
      (entry, axis) => SIDE / 2 + (axis ? -scale : scale) * (entry - (low[axis] + high[axis]) / 2),
    );
  const shape = (corners: readonly Vector[], style: Record<string, string | number>): string[] =>
    facesOf(corners).map((face) =>
      tag('polygon', { points: pointList(inTurn(face.map(place))), 'stroke-linejoin': 'round', ...style }),
    );
  const centre = centreOf(body.map(place));
  const marks = body.flatMap((vertex, index) => {
    const [x, y] = place(vertex);
    const away = Math.atan2(y - centre[1], x - centre[0]);
    return [
      tag('circle', { cx: x, cy: y, r: 3.5, fill: COLOURS.accent }),
      label(`(${vertices[index].join(', ')})`, x + 10 * Math.cos(away), y + 4 + 14 * Math.sin(away), {
        'text-anchor': Math.cos(away) < 0 ? 'end' : 'start',
      }),
    ];
  });
  const caption = `Body of ${name}${volume === null ? '' : `, volume ${volume}`}${newtonPolytope.length > 0 ? '; grey: Newton polytope' : ''}`;
  return [
    ...shape(newtonPolytope, { fill: 'none', stroke: COLOURS.faint }),
    ...shape(body, {
      fill: COLOURS.accent,
      'fill-opacity': 0.14,
      stroke: COLOURS.accent,
      'stroke-width': 1.5,
    }),
    ...marks,
    label(caption, SIDE / 2, SIDE, { 'text-anchor': 'middle' }),
  ].join('\n');
}

/** The corners of each facet of a polytope in space, or all of them if it is flat. */
function facesOf(corners: readonly Vector[]): Vector[][] {
  const faces = new Map<string, Vector[]>();
  const triples =
    corners[0]?.length === 3
      ? range(corners.length).flatMap((a) => range(a).flatMap((b) => range(b).map((c) => [a, b, c])))
      : [];
  for (const [a, b, c] of triples.map((triple) => triple.map((index) => corners[index]))) {
    const [u, v] = [minus(b, a), minus(c, a)];
    const normal = [0, 1, 2].map(
      (axis) => u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3],
    );
    const heights = corners.map((corner) => dot(normal, minus(corner, a)));
    const face = corners.filter((_, index) => Math.abs(heights[index]) < FLAT);
    if (smallest(heights) > -FLAT || largest(heights) < FLAT) faces.set(face.join(' '), face);
  }
  return faces.size > 0 || corners.length === 0 ? [...faces.values()] : [[...corners]];
}

function inTurn(points: readonly Vector[]): Vector[] {
  const [x, y] = centreOf(points);
  return points.toSorted((a, b) => Math.atan2(a[1] - y, a[0] - x) - Math.atan2(b[1] - y, b[0] - x));
}

function centreOf(points: readonly Vector[]): Vector {
  return [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis] / points.length, 0));
}
