import type { Decomposition } from 'khovanskii';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { boxAround, rangeOf } from '../plot/box.ts';
import { CURVE_COLOURS } from '../plot/curves.ts';
import { drawDots, type Easel } from '../plot/marks.ts';
import { type Colour, REAL } from '../plot/palette.ts';
import { Plane } from '../plot/plane.tsx';
import { type Spot, turned } from '../plot/solid.ts';
import { short } from '../wording.ts';
import type { Components } from '../work/components.ts';
import { type Key, Legend } from './legend.tsx';

/** In degrees, as the geometry's bodies are first seen. */
const [FIRST_TURN, TILT] = [-123, 22];
/** A branch that runs off is cut at so many widths of the bulk. */
const REACH = 0.4;

export function colourOf(place: number): Colour {
  return CURVE_COLOURS[place % CURVE_COLOURS.length];
}

interface Props {
  readonly decomposition: Decomposition;
  readonly curves: NonNullable<Components['curves']>;
}

/** The real points of curves in a plane, or in space as seen from one side. */
export function CurvePlot({ decomposition: { variables, components }, curves }: Props): VNode {
  const [turn, setTurn] = useState(FIRST_TURN);
  const isSolid = variables.length === 3;
  const isolated = components.flatMap(({ dimension, points: [point] }) =>
    dimension === 0 && point.every(([, im]) => im === 0) ? [point.map(([re]) => re)] : [],
  );
  const ranges = useMemo(() => {
    const all = curves.flatMap(({ points }) => points);
    return variables.map((_, axis) => {
      const ends = [
        ...rangeOf(
          all.map((point) => point[axis]),
          REACH,
        ),
        ...isolated.map((point) => point[axis]),
      ];
      return [Math.min(...ends), Math.max(...ends)];
    });
  }, [curves]);
  const angles = { turn: (turn * Math.PI) / 180, tilt: (TILT * Math.PI) / 180 };
  // In space each axis is scaled to its own range, so that the cube about the points fits from every side.
  const inCube = (point: readonly number[]): Spot =>
    point.map((value, axis) => {
      const [low, high] = ranges[axis];
      return (2 * value - low - high) / (high - low || 1);
    }) as Spot;
  const placed = (points: readonly (readonly number[])[]): number[] =>
    isSolid
      ? points
          .map(inCube)
          .filter((spot) => spot.every((value) => Math.abs(value) < 1.001))
          .flatMap((spot) => turned(spot, angles))
      : points.flat();
  const draw = (easel: Easel): boolean => {
    if (isSolid) drawAxes(easel, variables, ranges, (spot) => turned(spot, angles));
    for (const [place, { points }] of curves.entries())
      drawDots(easel, placed(points), easel.palette[colourOf(place)], 1.3);
    drawDots(easel, placed(isolated), easel.palette[REAL], 4.5);
    return false;
  };
  const keys = curves
    .slice(0, CURVE_COLOURS.length)
    .map(({ component }, place): Key => ['line', colourOf(place), `component ${component}`]);
  const corners = isSolid
    ? [
        [-1.45, -1.45],
        [1.45, 1.45],
      ]
    : [0, 1].map((end) => ranges.map((range) => range[end]));
  return (
    <div class="figure">
      <div class="toolbar">
        {isSolid && (
          <label class="field">
            <span>Turn</span>
            <input
              type="range"
              min={-180}
              max={180}
              value={turn}
              onInput={({ currentTarget }) => setTurn(currentTarget.valueAsNumber)}
            />
          </label>
        )}
        <Legend keys={isolated.length > 0 ? [...keys, ['dot', REAL, 'real solution']] : keys} />
      </div>
      <Plane
        label="The real points of the curves"
        across={isSolid ? '' : variables[0]}
        up={isSolid ? '' : variables[1]}
        box={boxAround(corners, Number.POSITIVE_INFINITY)}
        subject="curves"
        isSquare
        isBare={isSolid}
        draw={draw}
      />
    </div>
  );
}

/** Three edges of the cube, each with its name and range. */
function drawAxes(
  { context, frame, palette }: Easel,
  names: readonly string[],
  ranges: readonly (readonly number[])[],
  place: (spot: Spot) => readonly number[],
): void {
  const pixelOf = (spot: Spot): [number, number] => [frame.x(place(spot)[0]), frame.y(place(spot)[1])];
  const corner: Spot = [-1, -1, -1];
  [context.strokeStyle, context.fillStyle, context.font] = [
    palette.line,
    palette.muted,
    `12px ${palette.font}`,
  ];
  context.textAlign = 'center';
  for (const [axis, name] of names.entries()) {
    const tip = pixelOf(corner.with(axis, 1) as Spot);
    context.beginPath();
    context.moveTo(...pixelOf(corner));
    context.lineTo(...tip);
    context.stroke();
    context.fillText(`${name}: ${ranges[axis].map((end) => short(end, 2)).join(' to ')}`, tip[0], tip[1] - 6);
  }
}
