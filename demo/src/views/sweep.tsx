import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { numbered, type Option, Select } from '../page/fields.tsx';
import { Blank, Remark } from '../page/remarks.tsx';
import { drawBranches, drawCounts, heightOf, LENGTH, pointsOf } from '../plot/bifurcation.ts';
import { boxOf, rangeOf } from '../plot/box.ts';
import { drawDots } from '../plot/marks.ts';
import { REAL } from '../plot/palette.ts';
import { Plane } from '../plot/plane.tsx';
import { openExample } from '../state/address.ts';
import { setSlider, sliders, sweeper } from '../state/desk.ts';
import { movedNear, positionOf, type Slider } from '../state/sheet.ts';
import { counted, duration, forThePage, grouped } from '../wording.ts';
import type { Answer } from '../work/answer.ts';
import { coordinateOf } from '../work/packed-result.ts';
import type { Question } from '../work/question.ts';
import type { Diagram } from '../work/sweep.ts';
import { Legend } from './legend.tsx';
import { Pending } from './pending.tsx';

const SAMPLES = [100, 500, 2_000, 10_000].map((count): Option<number> => [count, grouped(count)]);

interface Props {
  readonly question: Question;
  readonly answer: Answer;
}

export function SweepView(props: Props): VNode {
  const [wanted, setIndex] = useState(0);
  if (sliders.value.length === 0)
    return (
      <Blank>
        <p>
          A sweep draws the real solutions as one parameter moves. This problem has none: declare one with{' '}
          <code>parameters a</code>.
        </p>
        <button type="button" onClick={() => openExample('duffing-sweep', 'sweep')}>
          Try the Duffing oscillator
        </button>
      </Blank>
    );
  const index = Math.min(wanted, sliders.value.length - 1);
  const names = numbered(sliders.value.map(({ name }) => name));
  const chooser = <Select label="Across" value={index} options={names} onChange={setIndex} />;
  return <Sweep {...props} slider={sliders.value[index]} chooser={chooser} />;
}

function Sweep({ question, answer, slider, chooser }: Props & { slider: Slider; chooser: VNode }): VNode {
  const { name: parameter, min, max } = slider;
  const { variables } = answer.result;
  const [wanted, setAxis] = useState(variables.length > 1 ? LENGTH : 0);
  const [samples, setSamples] = useState(SAMPLES[1][0]);
  const axis = Math.min(wanted, variables.length - 1);
  useEffect(() => {
    const others = question.sliders.filter(({ name }) => name !== parameter);
    sweeper.follow({ question: { ...question, sliders: others }, parameter, min, max, samples });
  }, [question, parameter, min, max, samples]);

  const [status, result, input] = [sweeper.status.value, sweeper.result.value, sweeper.input.value];
  const fits = (request: typeof input): boolean =>
    request?.question.text === question.text && request.parameter === parameter;
  // While another slider moves, the last whole diagram stays.
  const diagram = fits(result?.input) ? result?.output : fits(input) ? sweeper.news.value : undefined;
  const heights: Option<number>[] = [
    ...numbered(variables),
    [LENGTH, `‖${variables.length > 3 ? 'solution' : `(${variables.join(', ')})`}‖`],
  ];
  return (
    <div class="figure sweep" aria-busy={status === 'running'}>
      <div class="toolbar">
        {chooser}
        <Select label="Up" value={axis} options={heights} onChange={setAxis} />
        <Select label="Samples" value={samples} options={SAMPLES} onChange={setSamples} />
        <Legend
          keys={[
            ['dot', REAL, 'real solutions'],
            ['line', 'ink', 'the slider'],
          ]}
        />
      </div>
      {diagram && status !== 'cancelled' ? (
        <Figure
          diagram={diagram}
          answer={answer}
          slider={slider}
          axis={axis}
          up={heights.at(axis)?.[1] ?? ''}
        />
      ) : (
        <Pending job={sweeper} doing="Solving a general member of the family" />
      )}
      {status === 'running' && (
        <progress aria-label="Samples solved" value={sweeper.news.value?.values.length ?? 0} max={samples} />
      )}
    </div>
  );
}

interface FigureProps extends Pick<Props, 'answer'> {
  readonly diagram: Diagram;
  readonly slider: Slider;
  readonly axis: number;
  readonly up: string;
}

function Figure({ diagram, answer: { result }, slider, axis, up }: FigureProps): VNode {
  const { name, min, max } = slider;
  const { points, range } = useMemo(() => {
    const points = pointsOf(diagram, axis);
    const [low, high] = rangeOf(
      points.filter((_, at) => at % 2 === 1),
      1,
    );
    // The counts and the buttons need room along the top.
    return { points, range: [low, high + 0.12 * (high - low)] };
  }, [diagram, axis]);
  const position = positionOf(slider);
  const present = [...result.columns.real.keys()]
    .filter((row) => result.columns.real[row])
    .flatMap((row) => [
      position,
      heightOf(
        result.variables.map((_, k) => coordinateOf(result, row, k)[0]),
        axis,
      ),
    ]);
  const { values, counts, doubtful, paths, seconds, remarks } = diagram;
  const stretches = counts.filter((count, sample) => count !== counts[sample - 1]);
  return (
    <>
      <Plane
        label={`The real solutions: as ${name} rises there are ${stretches.join(', then ')}`}
        across={name}
        up={up}
        box={boxOf([min, max], range)}
        subject={JSON.stringify([name, min, max, axis, values.length])}
        margin={0.04}
        draw={(easel) => {
          drawCounts(easel, diagram);
          drawBranches(easel, points, position);
          drawDots(easel, present, easel.palette[REAL], 4.5);
          return false;
        }}
        onPick={([pixel], { x }) => setSlider(movedNear(slider, x.invert(pixel)))}
      />
      <p class="aside">
        {`${counted(values.length, 'system')} in one batch · ${counted(paths, 'path')} · ${duration(seconds)}. `}
        The numbers along the top count the real solutions. Click to move the slider.
      </p>
      {doubtful.length > 0 && (
        <Remark
          isFault
        >{`Solutions may be missing at ${counted(doubtful.length, 'sample')}, marked in red.`}</Remark>
      )}
      {remarks.map((remark) => (
        <Remark key={remark}>{forThePage(remark)}</Remark>
      ))}
    </>
  );
}
