// Decompositions, samples and memberships as text.
import { Complex } from 'complex.js';
import { groupBy } from '../../host/vector.ts';
import type { Component, Decomposition } from '../components/decomposition.ts';
import type { Membership } from '../components/member.ts';
import type { Sample } from '../components/sample.ts';
import { counted, grouped } from '../wording.ts';
import { csvLine } from './csv.ts';
import { cellsOf, placeOf, USUAL_DIGITS } from './result-table.ts';
import { inColumns } from './text-table.ts';

const FORMAT = 1;
/** More isolated points are only counted. */
const MOST_POINTS_SHOWN = 10;

/** A summary and a short table for a person. Components that are alike share a line. */
export function* decompositionAsTable(
  { components, variables, paths, device, doubtful }: Decomposition,
  emphasised = (text: string): string => text,
): Generator<string> {
  const numbered = components.map((component, index) => ({ ...component, number: index + 1 }));
  const kinds = groupBy(components, ({ dimension }) => dimension).map((all) =>
    kindOf(all[0].dimension, all.length),
  );
  const headline =
    kinds.length > 0 ? `${counted(components.length, 'component')}: ${kinds.join(', ')}.` : 'No solutions.';
  const evidence = !doubtful && components[0]?.dimension > 0 ? ' The trace test confirms each.' : '';
  yield `${emphasised(headline)}\n${counted(paths.tracked, 'path')} on ${placeOf(device)}.${evidence}\n`;
  if (components.length === 0) return;
  const runs: (typeof numbered)[] = [];
  for (const component of numbered) {
    const last = runs.at(-1);
    if (last && shapeOf(last[0]) === shapeOf(component)) last.push(component);
    else runs.push([component]);
  }
  const isolated = numbered.filter(({ dimension }) => dimension === 0);
  const showsPoints = isolated.length <= MOST_POINTS_SHOWN;
  const rows = runs
    .flatMap((run) => (run[0].dimension === 0 && showsPoints ? run.map((each) => [each]) : [run]))
    .map((run) => {
      const [{ number, dimension, degree, multiplicity, confirmed, points }] = run;
      const cells = cellsOf({ point: points[0].map(([re, im]) => Complex(re, im)) }, USUAL_DIGITS);
      const place =
        dimension === 0 && showsPoints ? variables.map((name, k) => `${name} = ${cells[k]}`).join(', ') : '';
      const numbers = run.length > 1 ? `${number}-${number + run.length - 1}` : String(number);
      return [numbers, ...[dimension, degree, multiplicity].map(grouped), confirmed ? place : 'unconfirmed'];
    });
  yield '\n';
  yield* inColumns([['', 'dimension', 'degree', 'multiplicity', ''], ...rows], 'rrrrl');
}

function shapeOf({ dimension, degree, multiplicity, confirmed }: Component): string {
  return String([dimension, degree, multiplicity, confirmed]);
}

function kindOf(dimension: number, count: number): string {
  const noun = ['point', 'curve', 'surface'][dimension];
  return noun ? counted(count, noun) : `${grouped(count)} of dimension ${dimension}`;
}

/** In pieces. The fields come first, and then each item of the list has a line. */
function* listAsJson(fields: object, name: string, items: readonly unknown[]): Generator<string> {
  const lines = Object.entries({ format: FORMAT, ...fields }).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`,
  );
  yield `{\n${lines.join('')}  "${name}": [`;
  for (const [index, item] of items.entries()) yield `${index > 0 ? ',' : ''}\n    ${JSON.stringify(item)}`;
  yield `${items.length > 0 ? '\n  ' : ''}]\n}\n`;
}

export function decompositionAsJson({ components, ...fields }: Decomposition): Iterable<string> {
  return listAsJson(fields, 'components', components);
}

export type ListFormat = 'table' | 'json' | 'csv';

export function* sampleAs(format: ListFormat, { variables, points, warnings }: Sample): Generator<string> {
  if (format === 'json') {
    const plain = points.map(({ component, point }) => ({
      component,
      point: point.map((entry) => entry.toVector()),
    }));
    yield* listAsJson({ kind: 'khovanskii sample', variables, warnings }, 'points', plain);
  } else if (format === 'csv') {
    yield csvLine(['component', ...variables.flatMap((name) => [`re(${name})`, `im(${name})`])]);
    for (const { component, point } of points)
      yield csvLine([component, ...point.flatMap((entry) => entry.toVector())]);
  } else {
    const rows = points.map((each) => [String(each.component), ...cellsOf(each, USUAL_DIGITS)]);
    yield* inColumns([['component', ...variables], ...rows], 'r');
  }
}

export function* membershipsAs(format: ListFormat, rows: readonly Membership[]): Generator<string> {
  if (format === 'json') yield* listAsJson({ kind: 'khovanskii membership' }, 'rows', rows);
  else if (format === 'csv') {
    yield csvLine(['row', 'components', 'undecided', 'error']);
    for (const each of rows)
      yield csvLine(
        'error' in each
          ? [each.row, '', '', each.error]
          : [each.row, each.components.join(' '), each.undecided, ''],
      );
  } else
    yield* inColumns(
      [['row', 'components'], ...rows.map((each) => [String(each.row), verdictOn(each)])],
      'rl',
    );
}

function verdictOn(row: Membership): string {
  if ('error' in row) return `error: ${row.error}`;
  if (!row.undecided) return row.components.join(', ') || 'none';
  return row.components.length > 0 ? `${row.components.join(', ')}, and perhaps others` : 'undecided';
}
