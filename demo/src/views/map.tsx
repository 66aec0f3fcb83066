import { scaleLinear } from 'd3-scale';
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { numbered, type Option, Select } from '../page/fields.tsx';
import { Blank, Remark } from '../page/remarks.tsx';
import { boxOf } from '../plot/box.ts';
import { drawRing } from '../plot/marks.ts';
import { type Palette, REAL, usePalette } from '../plot/palette.ts';
import { Plane } from '../plot/plane.tsx';
import { openExample } from '../state/address.ts';
import { adapter, mapper, setSlider, sliders } from '../state/desk.ts';
import { movedNear, positionOf, type Slider } from '../state/sheet.ts';
import { counted, deviceName, duration, forThePage, grouped } from '../wording.ts';
import { type CountMap, DOUBTFUL, UNKNOWN } from '../work/map.ts';
import type { Question } from '../work/question.ts';
import { Pending } from './pending.tsx';

const SIDES = [64, 128, 256, 512].map((side): Option<number> => [side, grouped(side * side)]);

export function MapView({ question }: { question: Question }): VNode {
  const [wanted, setAxes] = useState([0, 1]);
  const [side, setSide] = useState(SIDES[1][0]);
  const all = sliders.value;
  if (all.length < 2)
    return (
      <Blank>
        <p>
          A map counts the real solutions of thousands of systems, as two parameters move. Declare two with{' '}
          <code>parameters a, b</code>.
        </p>
        <button type="button" onClick={() => openExample('folium', 'map')}>
          Try the folium and the circle
        </button>
      </Blank>
    );
  const chosen = wanted.every((index) => index < all.length) ? wanted : [0, 1];
  // Choosing the other axis's parameter swaps the two.
  const choose = (axis: number, index: number): void =>
    setAxes(
      chosen.includes(index) && chosen[axis] !== index ? chosen.toReversed() : chosen.with(axis, index),
    );
  const names = numbered(all.map(({ name }) => name));
  return (
    <div class="figure map" aria-busy={mapper.status.value === 'running'}>
      <div class="toolbar">
        {['Across', 'Up'].map((label, axis) => (
          <Select
            key={label}
            label={label}
            value={chosen[axis]}
            options={names}
            onChange={(index) => choose(axis, index)}
          />
        ))}
        <Select label="Systems" value={side} options={SIDES} onChange={setSide} />
      </div>
      <LiveMap question={question} axes={chosen.map((index) => all[index])} side={side} />
    </div>
  );
}

function LiveMap({
  question,
  axes,
  side,
}: {
  question: Question;
  axes: readonly Slider[];
  side: number;
}): VNode {
  const ranges = axes.map(({ name, min, max }) => ({ name, min, max }));
  const gpu = adapter.value;
  useEffect(() => {
    if (gpu === undefined) return;
    const others = question.sliders.filter(({ name }) => !axes.some((axis) => axis.name === name));
    const device = gpu && question.device !== 'cpu' ? 'gpu' : 'cpu';
    mapper.follow({ question: { ...question, sliders: others, device }, axes: ranges, side });
  }, [question, JSON.stringify(ranges), side, gpu]);

  const [status, input] = [mapper.status.value, mapper.input.value];
  const fits =
    input?.question.text === question.text && JSON.stringify(input.axes) === JSON.stringify(ranges);
  const map = fits ? (status === 'done' ? mapper.result.value?.output : mapper.news.value) : undefined;
  if (!map || status === 'failed')
    return <Pending job={mapper} doing="Solving a general member of the family" />;
  const { solved, doubtful, isOnGpu, seconds, remarks } = map;
  const where = isOnGpu && gpu ? deviceName(gpu) : 'CPU';
  return (
    <>
      <Picture map={map} axes={axes} />
      <p class="aside">
        {`${solved < map.side ** 2 ? `${grouped(solved)} of ` : ''}${counted(map.side ** 2, 'system')} · ${where} · ${duration(seconds)}. `}
        {status === 'cancelled' && input ? (
          <button type="button" class="link" onClick={() => mapper.start(input)}>
            Cancelled. Start again
          </button>
        ) : (
          'Click to move the sliders.'
        )}
      </p>
      {doubtful > 0 && (
        <Remark
          isFault
        >{`Solutions may be missing at ${counted(doubtful, 'point')}, marked in violet.`}</Remark>
      )}
      {remarks.map((remark) => (
        <Remark key={remark}>{forThePage(remark)}</Remark>
      ))}
      {status === 'running' && <progress aria-label="Systems solved" value={solved} max={map.side ** 2} />}
    </>
  );
}

function Picture({ map, axes }: { map: CountMap; axes: readonly Slider[] }): VNode {
  const palette = usePalette();
  const { colours, image } = useMemo(() => painted(map, palette), [map, palette]);
  const [across, up] = axes;
  const counts = [...colours.keys()].filter((count) => count >= 0);
  return (
    <>
      <ul class="legend" aria-label="Real solutions">
        <li>Real solutions:</li>
        {counts.map((count) => (
          <li key={count}>
            <i class="patch" style={{ background: colours.get(count) }} />
            {count}
          </li>
        ))}
      </ul>
      <Plane
        label={`The number of real solutions over ${across.name} and ${up.name}, which takes the values ${counts.join(', ')}`}
        across={across.name}
        up={up.name}
        box={boxOf([across.min, across.max], [up.min, up.max])}
        subject={JSON.stringify(axes.map(({ name, min, max }) => [name, min, max]))}
        margin={0}
        draw={(easel) => {
          const { context, frame } = easel;
          const [left, top] = [frame.x(across.min), frame.y(up.max)];
          context.imageSmoothingEnabled = false;
          context.drawImage(image, left, top, frame.x(across.max) - left, frame.y(up.min) - top);
          drawRing(easel, axes.map(positionOf), palette.paper, 7.5);
          drawRing(easel, axes.map(positionOf), palette.ink, 6);
          return false;
        }}
        onPick={([x, y], frame) => {
          setSlider(movedNear(across, frame.x.invert(x)));
          setSlider(movedNear(up, frame.y.invert(y)));
        }}
      />
    </>
  );
}

/** A pixel for each cell, and the colour of each count that occurs, in rising order. */
function painted(
  { side, counts }: CountMap,
  palette: Palette,
): { colours: Map<number, string>; image: HTMLCanvasElement } {
  const present = [...new Set(counts)].filter((count) => count !== UNKNOWN).sort((a, b) => a - b);
  const shade = scaleLinear([0, 0.6, 1.25], [palette.ground, palette[REAL], palette.ink]);
  const most = Math.max(1, ...present);
  const colours = new Map(
    present.map((count) => [count, count === DOUBTFUL ? palette.violet : shade(count / most)]),
  );
  const image = Object.assign(document.createElement('canvas'), { width: side, height: side });
  const context = image.getContext('2d') as CanvasRenderingContext2D;
  for (let first = 0, next = 1; first < counts.length; first = next++) {
    while (next % side > 0 && counts[next] === counts[first]) next++;
    context.fillStyle = colours.get(counts[first]) ?? 'transparent';
    context.fillRect(first % side, side - 1 - Math.floor(first / side), next - first, 1);
  }
  return { colours, image };
}
