import type { Component, Decomposition } from 'khovanskii';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Icon } from '../page/icon.tsx';
import { Blank } from '../page/remarks.tsx';
import { decomposer } from '../state/desk.ts';
import { save } from '../state/files.ts';
import { complex, counted, grouped, tuple } from '../wording.ts';
import type { Question } from '../work/question.ts';
import { CurvePlot, colourOf } from './curve-plot.tsx';
import { Pending } from './pending.tsx';

const MOST_ROWS = 60;

export function ComponentsView({ question }: { question: Question }): VNode {
  useEffect(() => decomposer.follow(question), [question]);
  const result = decomposer.result.value;
  if (result?.input.text !== question.text || decomposer.status.value === 'cancelled') {
    const dimension = decomposer.news.value?.dimension;
    return (
      <Pending
        job={decomposer}
        doing={
          dimension === undefined ? 'Finding the dimension' : `Seeking components of dimension ${dimension}`
        }
      />
    );
  }
  const { decomposition, curves = [] } = result.output;
  if (decomposition.components.length === 0) return <Blank>The equations have no solution.</Blank>;
  const drawn = curves.filter(({ points }) => points.length > 0);
  const download = (): void => save(new Blob([JSON.stringify(decomposition)]), '-components.json');
  return (
    <div
      class={drawn.length > 0 ? 'solutions components' : 'components'}
      aria-busy={decomposer.status.value === 'running'}
    >
      {drawn.length > 0 && <CurvePlot key={question.text} decomposition={decomposition} curves={drawn} />}
      <div class="listing">
        <div class="toolbar">
          <span class="aside">
            {!result.output.curves
              ? 'Curves are drawn in two or three affine unknowns.'
              : curves.length > drawn.length &&
                `No real point was found on ${counted(curves.length - drawn.length, 'curve')}.`}
          </span>
          <div class="downloads">
            <button
              type="button"
              class="quiet"
              title="Download the witness sets, for the commands sample and member"
              onClick={download}
            >
              <Icon name="download" />
              JSON
            </button>
          </div>
        </div>
        <List decomposition={decomposition} drawn={drawn.map(({ component }) => component)} />
      </div>
    </div>
  );
}

function List({
  decomposition: { components },
  drawn,
}: {
  decomposition: Decomposition;
  drawn: readonly number[];
}): VNode {
  return (
    <div class="scroller">
      <table>
        <thead>
          <tr>
            {['', 'Dimension', 'Degree', 'Multiplicity', ''].map((title, column) => (
              <th key={column}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {components.slice(0, MOST_ROWS).map((component, index) => (
            <tr key={index}>
              <td>
                {drawn.includes(index + 1) && (
                  <i style={{ color: `var(--${colourOf(drawn.indexOf(index + 1))})` }} />
                )}
                {index + 1}
              </td>
              {[component.dimension, component.degree, component.multiplicity].map((count, column) => (
                <td key={column} class="coordinate">
                  {grouped(count)}
                </td>
              ))}
              <td class="words">{noteOn(component)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {components.length > MOST_ROWS && (
        <p class="aside">{`… and ${grouped(components.length - MOST_ROWS)} more, which the download has.`}</p>
      )}
    </div>
  );
}

function noteOn({ dimension, confirmed, points }: Component): string {
  if (dimension === 0) return tuple(points[0].map(([re, im]) => complex(re, im, 4)));
  return confirmed ? 'confirmed by the trace test' : 'unconfirmed';
}
