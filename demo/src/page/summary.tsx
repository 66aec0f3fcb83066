import type { Progress, SolveResult } from 'khovanskii';
import type { VNode } from 'preact';
import { isSuperseded, solver, text } from '../state/desk.ts';
import { counted, deviceName, duration, forThePage, grouped } from '../wording.ts';
import type { Answer } from '../work/answer.ts';
import { Icon } from './icon.tsx';
import { Remark } from './remarks.tsx';

const METHOD_NAMES: Readonly<Record<SolveResult['method'], string>> = {
  khovanskii: 'Khovanskii',
  'weighted-khovanskii': 'Weighted Khovanskii',
  'toric-two-step': 'Toric two-step',
  polyhedral: 'Polyhedral',
  'total-degree': 'Total-degree',
  monodromy: 'Monodromy',
  parameter: 'Parameter',
};

export function Summary(): VNode {
  const [status, fault] = [solver.status.value, solver.fault.value];
  const result = isSuperseded.value ? undefined : solver.result.value;
  const headlines = {
    idle: 'Write some equations',
    running: 'Solving…',
    cancelled: 'Cancelled',
    failed: 'Not solved',
    done: '',
  };
  return (
    <div class="summary" role="status" aria-busy={status === 'running'}>
      {result ? <Findings answer={result.output} /> : <h2>{headlines[status]}</h2>}
      {!result && !fault && (
        <p class="aside">{status === 'running' ? <Doing /> : 'Press Solve, or Ctrl+Enter.'}</p>
      )}
      {fault && (
        <Remark isFault>
          {fault.place && `Line ${fault.place.line}: `}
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
