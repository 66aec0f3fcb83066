import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Check } from '../page/fields.tsx';
import { Icon } from '../page/icon.tsx';
import { Blank } from '../page/remarks.tsx';
import { saveSolutions } from '../state/files.ts';
import { complex, joined, short } from '../wording.ts';
import type { Answer } from '../work/answer.ts';
import { coordinateOf, type PackedResult } from '../work/packed-result.ts';
import { type Order, rowsOf } from './columns.ts';
import { SolutionPlot } from './solution-plot.tsx';
import { Table } from './table.tsx';

export function SolutionsView({ answer }: { answer: Answer }): VNode {
  const { result } = answer;
  const [isRealOnly, setRealOnly] = useState(false);
  const [order, setOrder] = useState<Order>({ column: 0, isDescending: false });
  const [wanted, pick] = useState<number>();
  const rows = useMemo(() => rowsOf(result, order, isRealOnly), [result, order, isRealOnly]);
  const picked = wanted !== undefined && rows.includes(wanted) ? wanted : undefined;
  return (
    <div class="solutions">
      <SolutionPlot answer={answer} rows={rows} picked={picked} onPick={pick} />
      <div class="listing">
        <div class="toolbar">
          <Check label="Real only" value={isRealOnly} onChange={setRealOnly} />
          <div class="downloads">
            {(['json', 'csv'] as const).map((format) => (
              <button
                key={format}
                type="button"
                class="quiet"
                title="Download the rows of the table, with all their digits"
                onClick={() => saveSolutions(result, rows, format)}
              >
                <Icon name="download" />
                {format.toUpperCase()}
              </button>
            ))}
          </div>
        </div>
        {rows.length > 0 ? (
          <Table result={result} rows={rows} order={order} picked={picked} onOrder={setOrder} onPick={pick} />
        ) : (
          <Blank>
            {result.count > 0 ? 'No solution is real.' : 'There is no isolated solution to list.'}
          </Blank>
        )}
        {picked !== undefined && <Particulars result={result} row={picked} />}
      </div>
    </div>
  );
}

function Particulars({ result, row }: { result: PackedResult; row: number }): VNode {
  const { certified, singular, multiplicity, condition, sensitive } = result.columns;
  const standing = singular[row]
    ? `Singular, of multiplicity ${multiplicity[row]}.`
    : `${certified[row] ? 'Certified: interval arithmetic proves that a small box here holds exactly one solution.' : 'Not certified.'} Condition ${short(condition[row], 2)}.`;
  const textOf = (axis: number): string => {
    const long = result.digits.get(row)?.[axis];
    return long ? joined(long[0], long[1]) : complex(...coordinateOf(result, row, axis), 15);
  };
  return (
    <section class="particulars" aria-label="Picked solution" aria-live="polite">
      <p>
        <b>Solution {row + 1}.</b> {standing}
        {sensitive[row] === 1 &&
          ' Sensitive: the last digit of a long decimal in the input decides its first.'}
      </p>
      <ul>
        {result.variables.map((name, axis) => (
          <li key={name}>{`${name} = ${textOf(axis)}`}</li>
        ))}
      </ul>
    </section>
  );
}
