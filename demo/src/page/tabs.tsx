import type { TargetedKeyboardEvent, VNode } from 'preact';
import { edition, isSuperseded, solver, view } from '../state/desk.ts';
import { VIEWS, type View } from '../state/sheet.ts';
import { ComponentsView } from '../views/components.tsx';
import { GeometryView } from '../views/geometry.tsx';
import { MapView } from '../views/map.tsx';
import { PathsView } from '../views/paths.tsx';
import { RaceView } from '../views/race.tsx';
import { SolutionsView } from '../views/solutions.tsx';
import { SweepView } from '../views/sweep.tsx';
import { Blank } from './remarks.tsx';

const TITLES: Readonly<Record<View, string>> = {
  solutions: 'Solutions',
  paths: 'Paths',
  geometry: 'Geometry',
  components: 'Components',
  sweep: 'Sweep',
  map: 'Map',
  race: 'Race',
};

export function Tabs(): VNode {
  return (
    <>
      <div class="tabs" role="tablist" aria-label="Views" onKeyDown={moveByKey}>
        {VIEWS.map((name) => (
          <button
            key={name}
            id={`tab-${name}`}
            type="button"
            role="tab"
            aria-selected={name === view.value}
            aria-controls="view"
            tabIndex={name === view.value ? 0 : -1}
            onClick={() => show(name)}
          >
            {TITLES[name]}
          </button>
        ))}
      </div>
      <div
        key={edition.value}
        id="view"
        class={isSuperseded.value ? 'view superseded' : 'view'}
        role="tabpanel"
        aria-labelledby={`tab-${view.value}`}
      >
        <Shown />
      </div>
    </>
  );
}

function Shown(): VNode {
  const [question, answered] = [solver.input.value, solver.result.value];
  const hasCurves = solver.fault.value?.hasCurves;
  if (question && view.value === 'components' && (solver.status.value !== 'failed' || hasCurves))
    return <ComponentsView question={question} />;
  if (question && solver.status.value !== 'failed') {
    // These need no solutions, and so do not wait for them.
    if (view.value === 'geometry') return <GeometryView question={question} />;
    if (view.value === 'map') return <MapView question={question} />;
    if (view.value === 'race') return <RaceView question={question} />;
  }
  if (hasCurves)
    return (
      <Blank>
        <button type="button" onClick={() => show('components')}>
          Show the curves and surfaces
        </button>
      </Blank>
    );
  if (!answered || !question)
    return <Blank>{solver.status.value !== 'running' && 'There is nothing to show yet.'}</Blank>;
  if (view.value === 'sweep') return <SweepView question={answered.input} answer={answered.output} />;
  // A choice of coordinate, path or row lasts while only sliders move.
  const Chosen = view.value === 'paths' ? PathsView : SolutionsView;
  return <Chosen key={answered.input.text} answer={answered.output} />;
}

function show(name: View): void {
  view.value = name;
  document.getElementById(`tab-${name}`)?.focus();
}

function moveByKey(event: TargetedKeyboardEvent<HTMLElement>): void {
  const at = VIEWS.indexOf(view.value);
  const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
  if (next === undefined || event.altKey) return;
  event.preventDefault();
  show(VIEWS.at(next % VIEWS.length) as View);
}
