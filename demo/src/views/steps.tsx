import { scaleLinear, scaleLog } from 'd3-scale';
import type { VNode } from 'preact';
import { Entry } from '../page/fields.tsx';
import { IconButton } from '../page/icon.tsx';
import type { Colour } from '../plot/palette.ts';
import type { Projection } from '../plot/projection.ts';
import { complex, counted, grouped, short } from '../wording.ts';
import { PRECISIONS } from '../work/packed-leg.ts';
import { type Key, Legend } from './legend.tsx';

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [260, 170, 40, 8, 164];
const COLOURS: readonly Colour[] = ['good', 'violet', 'accent', 'warm', 'bad'];

const ENDINGS = {
  regular: 'ends at a regular point',
  singular: 'ends at a singular point',
  diverged: 'goes to infinity',
  failed: 'failed',
};

interface Props {
  readonly projection: Projection;
  readonly path: number;
  readonly t: number;
  onPick(path: number): void;
}

/** One path: the size of each step, coloured by its precision. */
export function Steps({ projection, path, t, onPick }: Props): VNode {
  const { leg, pathCount } = projection;
  const steps = projection.stepsOf(path);
  const sizes = steps.map((step) => leg.t[step] - leg.t[step - 1]);
  const least = sizes.reduce((low, size) => Math.min(low, size), 0.01);
  const x = scaleLinear([0, steps.length], [LEFT, WIDTH]);
  const y = scaleLog([least / 2, 1], [BOTTOM, TOP]).nice();
  const decades = Math.round(-Math.log10(y.domain()[0]));
  const ticks = Array.from({ length: decades + 1 }, (_, power) => 10 ** -power).filter(
    (_, k) => k % Math.ceil(decades / 5) === 0,
  );
  const under = steps.findIndex((step) => leg.t[step] >= t);
  const keys = PRECISIONS.flatMap((name, rung): Key[] => {
    const count = steps.filter((step) => leg.precisions[step] === rung).length;
    return count > 0 ? [['patch', COLOURS[rung], `${counted(count, 'step')} in ${name}`]] : [];
  });
  const placeAt = (time: number): string => {
    const point = projection.pointAt(path, time);
    const [re, im] = point.map((part) => (Math.abs(part) < 1e-5 * Math.hypot(...point) ? 0 : part));
    return complex(re, im, 4);
  };
  const isPath = (typed: string): boolean =>
    /^\s*\d+\s*$/.test(typed) && Number(typed) >= 1 && Number(typed) <= pathCount;
  return (
    <section class="steps" aria-label="Picked path">
      <div class="toolbar">
        <div class="field">
          <span>Path</span>
          <IconButton
            name="minus"
            label="Previous path"
            onClick={() => onPick((path + pathCount - 1) % pathCount)}
          />
          <Entry
            label="Path number"
            value={String(path + 1)}
            objection={(typed) => !isPath(typed) && `The paths are numbered from 1 to ${grouped(pathCount)}.`}
            onChange={(typed) => onPick(Number(typed) - 1)}
          />
          <IconButton name="plus" label="Next path" onClick={() => onPick((path + 1) % pathCount)} />
        </div>
      </div>
      <p>{`It takes ${counted(steps.length, 'step')} and ${ENDINGS[leg.ends[path]]}.`}</p>
      <h3>Size of each step, in t</h3>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label="The size of each step">
        {ticks.map((tick) => (
          <g key={tick}>
            <path d={`M${LEFT} ${y(tick)}H${WIDTH}`} stroke="var(--line)" />
            <text x={LEFT - 6} y={y(tick) + 3.5} text-anchor="end">
              {short(tick, 1)}
            </text>
          </g>
        ))}
        {steps.map((step, k) => (
          <rect
            key={step}
            x={x(k)}
            y={y(sizes[k])}
            width={(x(1) - x(0)) * (steps.length < 80 ? 0.82 : 1)}
            height={BOTTOM - y(sizes[k])}
            fill={`var(--${COLOURS[leg.precisions[step]]})`}
            opacity={k === under ? 1 : 0.55}
          />
        ))}
      </svg>
      <Legend keys={keys} />
      <dl class="facts">
        <dt>Start</dt>
        <dd>{placeAt(0)}</dd>
        <dt>Now</dt>
        <dd>{placeAt(t)}</dd>
        <dt>Last step</dt>
        <dd>{placeAt(leg.stageCount)}</dd>
      </dl>
      <p class="aside">Its dots are the steps that the tracker took. Click another path to pick it.</p>
    </section>
  );
}
