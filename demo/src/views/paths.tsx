import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { numbered, Select } from '../page/fields.tsx';
import { IconButton } from '../page/icon.tsx';
import { Blank } from '../page/remarks.tsx';
import { drawMoment } from '../plot/moment.ts';
import { Plane } from '../plot/plane.tsx';
import { Projection } from '../plot/projection.ts';
import { Trails } from '../plot/trails.ts';
import { counted, grouped, moment } from '../wording.ts';
import type { Answer } from '../work/answer.ts';
import type { PackedLeg } from '../work/packed-leg.ts';
import { Legend } from './legend.tsx';
import { usePlayback } from './playback.ts';
import { Steps } from './steps.tsx';

export function PathsView({ answer: { legs, result } }: { answer: Answer }): VNode {
  const [wanted, setLeg] = useState(Number.POSITIVE_INFINITY);
  if (legs.length === 0) return <Blank>No path was tracked.</Blank>;
  const index = Math.min(wanted, legs.length - 1);
  const chooser = legs.length > 1 && (
    <Select
      label="Leg"
      value={index}
      options={numbered(legs.map((_, k) => `${k + 1} of ${legs.length}`))}
      onChange={setLeg}
    />
  );
  return (
    <Leg
      leg={legs[index]}
      subject={`${result.method} ${index}`}
      tracked={result.paths.tracked}
      chooser={chooser}
    />
  );
}

interface Props {
  readonly leg: PackedLeg;
  readonly subject: string;
  readonly tracked: number;
  readonly chooser: VNode | false;
}

function Leg({ leg, subject, tracked, chooser }: Props): VNode {
  const { coordinates, stageCount, ends } = leg;
  const [wantedAxis, setAxis] = useState(0);
  const [wantedPath, pick] = useState(0);
  const [axis, path] = [Math.min(wantedAxis, coordinates.length - 1), Math.min(wantedPath, ends.length - 1)];
  const { share, isPlaying, toggle, seek } = usePlayback();
  const t = share * stageCount;
  const { projection, trails, box } = useMemo(() => {
    const projection = new Projection(leg, axis);
    return { projection, trails: new Trails(projection), box: projection.box() };
  }, [leg, axis]);
  const time = moment(t, stageCount);
  const count =
    ends.length < tracked
      ? `${grouped(ends.length)} of ${counted(tracked, 'path')}`
      : counted(ends.length, 'path');
  return (
    <div class="paths">
      <div class="figure">
        <div class="toolbar">
          {chooser}
          <Select label="Coordinate" value={axis} options={numbered(coordinates)} onChange={setAxis} />
          <span class="aside">{count}</span>
          <Legend
            keys={[
              ['dot', 'good', 'start'],
              ['dot', 'accent', 'end'],
              ['line', 'ink', 'picked path'],
            ]}
          />
        </div>
        <Plane
          label={`The paths in the complex plane of ${coordinates[axis]}`}
          across={`Re ${coordinates[axis]}`}
          up={`Im ${coordinates[axis]}`}
          box={box}
          subject={`${subject} ${axis}`}
          isSquare
          draw={(easel) => {
            const hasMore = trails.draw(easel);
            drawMoment(easel, projection, t, path);
            return hasMore;
          }}
          onPick={(pixel, frame) => pick(projection.pathNear(pixel, frame) ?? path)}
        />
        <div class="transport">
          <IconButton
            name={isPlaying ? 'pause' : 'play'}
            label={isPlaying ? 'Pause' : 'Play'}
            onClick={toggle}
          />
          <input
            type="range"
            aria-label="t"
            aria-valuetext={time}
            min={0}
            max={1}
            step={0.002}
            value={share}
            onInput={({ currentTarget }) => seek(currentTarget.valueAsNumber)}
          />
          <span>{time}</span>
        </div>
      </div>
      <Steps projection={projection} path={path} t={t} onPick={pick} />
    </div>
  );
}
