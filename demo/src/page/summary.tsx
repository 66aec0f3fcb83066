import type { Progress, SolveResult } from 'khovanskii';
import type { VNode } from 'preact';
import { decomposer, isSuperseded, solver, text, view } from '../state/desk.ts';
import { counted, deviceName, duration, forThePage, grouped } from '../wording.ts';
import type { Answer } from '../work/answer.ts';
import type { Components } from '../work/components.ts';
import { Icon } from './icon.tsx';
import { Remark } from './remarks.tsx';

const METHOD_NAMES: Readonly<Record<SolveResult['method'], string>> = {
  khovanskii: 'Khovanskii',
  'weighted-khovanskii': 'Weighted Khovanskii',
  'toric-two-step': 'Toric two-step',
  polyhedral: 'Polyhedral',
  'total-degree': 'Total-degree',
  monodromy: 'Monodromy',
  regeneration: 'Regeneration',
  parameter: 'Parameter',
};

export function Summary(): VNode {
  const [status, fault] = [solver.status.value, solver.fault.value];
  const parts = decomposer.result.value;
  const isSound = status !== 'failed' || fault?.hasCurves;
  if (view.value === 'components' && isSound && parts && parts.input.text === solver.input.value?.text)
    return (
      <div class="summary" role="status" aria-busy={decomposer.status.value === 'running'}>
        <Parts {...parts.output} />
      </div>
    );
  const result = isSuperseded.value ? undefined : solver.result.value;
  const headlines = {
    idle: 'Write some equations',
    running: 'Solving…',
    cancelled: 'Cancelled',
    failed: fault?.hasCurves ? 'No solution is isolated' : 'Not solved',
    done: '',
  };
  return (
    <div class="summary" role="status" aria-busy={status === 'running'}>
      {result ? <Findings answer={result.output} /> : <h2>{headlines[status]}</h2>}
      {!result && !fault && (
        <p class="aside">{status === 'running' ? <Doing /> : 'Press Solve, or Ctrl+Enter.'}</p>
      )}
      {fault && (
        <Remark isFault={!fault.hasCurves}>
          {fault.place && !fault.hasCurves && `Line ${fault.place.line}: `}
          {fault.message}
        </Remark>
      )}
      {result && status === 'cancelled' && (
        <Remark>Cancelled. These are the results of the solve before.</Remark>
      )}
      {result && status === 'done' && result.input.text !== text.value && (
        <Remark>The text has changed since. Press Solve, or Ctrl+Enter.</Remark>
      )}
      {status === 'running' && <Bar />}
    </div>
  );
}

function Findings({ answer: { result, seconds } }: { answer: Answer }): VNode {
  const { count, columns, paths, complete, method, device, warnings, leftOut } = result;
  const kinds = (['real', 'singular', 'sensitive', 'certified'] as const).flatMap((kind) => {
    const total = columns[kind].reduce((sum, flag) => sum + flag, 0);
    return total > 0 || (kind === 'real' && count > 0) ? [`${grouped(total)} ${kind}`] : [];
  });
  const lost = (['diverged', 'failed'] as const).flatMap((end) =>
    paths[end] > 0 ? `${grouped(paths[end])} ${end}` : [],
  );
  return (
    <>
      <div class="headline">
        <h2>{count === 0 ? 'No isolated solutions' : counted(count, 'solution')}</h2>
        <span>
          {[...kinds, ...(leftOut ? [`${grouped(leftOut)} left out by the conditions`] : [])].join(', ')}
        </span>
        {complete && (
          <span class="proved">
            <Icon name="check" />
            Proved: none is missing
          </span>
        )}
      </div>
      <p class="aside">
        {`${METHOD_NAMES[method]} homotopy · ${counted(paths.tracked, 'path')}${lost.length > 0 ? ` (${lost.join(', ')})` : ''}`}
        {` · ${deviceName(device)} · ${duration(seconds)}`}
      </p>
      {warnings.map(({ code, message }) => (
        <Remark key={message} isFault={code === 'paths-failed'}>
          {forThePage(message)}
        </Remark>
      ))}
    </>
  );
}

function Parts({
  decomposition: { components, paths, device, doubtful, warnings },
  seconds,
}: Components): VNode {
  const kinds = [...new Set(components.map(({ dimension }) => dimension))].map((dimension) => {
    const [count, noun] = [
      components.filter((each) => each.dimension === dimension).length,
      ['point', 'curve', 'surface'][dimension],
    ];
    return noun ? counted(count, noun) : `${grouped(count)} of dimension ${dimension}`;
  });
  return (
    <>
      <div class="headline">
        <h2>{counted(components.length, 'component')}</h2>
        <span>{kinds.join(', ')}</span>
      </div>
      <p class="aside">{`${counted(paths.tracked, 'path')} · ${deviceName(device)} · ${duration(seconds)}`}</p>
      {warnings.map(({ message }) => (
        <Remark key={message} isFault={doubtful}>
          {forThePage(message)}
        </Remark>
      ))}
    </>
  );
}

function Doing(): VNode {
  const { done = 0, total = 0 } = solver.news.value ?? ({} as Partial<Progress>);
  if (total === 0) return <>Finding the start solutions</>;
  if (done >= total) return <>Refining and checking the solutions</>;
  return <>{`Tracking: ${grouped(Math.floor(done))} of ${counted(total, 'path')}`}</>;
}

function Bar(): VNode {
  const news = solver.news.value;
  return news?.done ? (
    <progress key="known" aria-label="Paths tracked" value={news.done} max={news.total} />
  ) : (
    <progress aria-label="Paths tracked" />
  );
}
