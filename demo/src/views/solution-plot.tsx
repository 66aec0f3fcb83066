import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { numbered, Select } from '../page/fields.tsx';
import { boxAround } from '../plot/box.ts';
import { CURVE_COLOURS, drawCurves } from '../plot/curves.ts';
import { nearest } from '../plot/frame.ts';
import { drawDots, drawRing, type Easel, radiusFor } from '../plot/marks.ts';
import { REAL } from '../plot/palette.ts';
import { Plane } from '../plot/plane.tsx';
import type { Answer } from '../work/answer.ts';
import { coordinateOf, type PackedResult } from '../work/packed-result.ts';
import { type Key, Legend } from './legend.tsx';

/** In place of a coordinate's number. */
const REAL_PLANE = -1;

interface Props {
  readonly answer: Answer;
  readonly rows: Uint32Array;
  readonly picked?: number;
  onPick(row: number | undefined): void;
}

/** Real curves and where they meet, or the solutions in the complex plane of one coordinate. */
export function SolutionPlot({ answer: { result, curves }, rows, picked, onPick }: Props): VNode {
  const { variables, columns } = result;
  const [wanted, setAxis] = useState(REAL_PLANE);
  const axis = curves.length > 0 || wanted !== REAL_PLANE ? wanted : firstVarying(result);
  const hasCurves = axis === REAL_PLANE;
  const pointOf = (row: number): readonly number[] =>
    hasCurves ? [0, 1].map((index) => coordinateOf(result, row, index)[0]) : coordinateOf(result, row, axis);

  const { drawn, real, complex, box } = useMemo(() => {
    const [reals, others] = [1, 0].map((flag) => rows.filter((row) => columns.real[row] === flag));
    const drawn = hasCurves ? reals : rows;
    // The real parts of complex solutions tell where curves come close.
    const framed = drawn.length > 1 ? drawn : rows;
    const [real, complex] = [reals, hasCurves ? [] : others].map((some) => [...some].flatMap(pointOf));
    return { drawn, real, complex, box: boxAround(Array.from(framed, pointOf), 3) };
  }, [result, rows, axis]);

  const draw = (easel: Easel): boolean => {
    const [{ palette }, radius] = [easel, radiusFor(drawn.length)];
    if (hasCurves) drawCurves(easel, curves);
    drawDots(easel, complex, palette.accent, radius);
    drawDots(easel, real, palette[REAL], Math.max(radius, 2));
    if (picked !== undefined && drawn.includes(picked)) drawRing(easel, pointOf(picked), palette.ink, 9);
    return false;
  };
  const planes = numbered(variables.map((name) => `Complex ${name}`));
  const keys: Key[] = hasCurves
    ? [
        ...CURVE_COLOURS.slice(0, curves.length).map(
          (colour, k): Key => ['line', colour, `equation ${k + 1}`],
        ),
        ['dot', REAL, 'real solution'],
      ]
    : [
        ['dot', REAL, 'real solution'],
        ['dot', 'accent', 'complex'],
      ];
  return (
    <div class="figure">
      <div class="toolbar">
        <Select
          label="Plane"
          value={axis}
          options={curves.length > 0 ? [[REAL_PLANE, 'Real curves'], ...planes] : planes}
          onChange={setAxis}
        />
        <Legend keys={keys} />
      </div>
      <Plane
        label={
          hasCurves
            ? 'The real curves and their intersections'
            : `The solutions in the complex plane of ${variables[axis]}`
        }
        across={hasCurves ? variables[0] : `Re ${variables[axis]}`}
        up={hasCurves ? variables[1] : `Im ${variables[axis]}`}
        box={box}
        subject={String(axis)}
        isSquare
        margin={hasCurves ? 0.3 : 0.1}
        draw={draw}
        onPick={(pixel, { x, y }) => {
          const index = nearest(pixel, drawn.length, (k) => {
            const [across, up] = pointOf(drawn[k]);
            return [x(across), y(up)];
          });
          onPick(index === undefined ? undefined : drawn[index]);
        }}
      />
    </div>
  );
}

/** A coordinate that all solutions share, as the first of a projective point is, would show one dot. */
function firstVarying(result: PackedResult): number {
  const varies = (_: string, axis: number): boolean =>
    String(coordinateOf(result, 0, axis)) !== String(coordinateOf(result, result.count - 1, axis));
  return Math.max(0, result.variables.findIndex(varies));
}
