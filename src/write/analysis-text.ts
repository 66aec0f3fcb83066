import type { Analysis, BasisEntry, PlanAnalysis } from '../analysis/analysis.ts';
import { counted, grouped } from '../wording.ts';
import { METHOD_NAMES } from './method-names.ts';
import { inColumns } from './text-table.ts';

/** For a person, a line at a time. */
export function* analysisAsText({
  rootCounts,
  plan,
  valuation,
  spaces,
  mixedElements,
  kodairaDegree,
  degeneration,
}: Analysis): Generator<string> {
  const counts = [rootCounts.bezout, rootCounts.mixedVolume, rootCounts.khovanskii].map((count) =>
    count === null ? '-' : grouped(BigInt(count)),
  );
  yield* inColumns(
    [
      ['Root counts', 'Bézout', 'mixed volume', 'Khovanskii'],
      ['', ...counts],
    ],
    'lr',
  );
  if (plan) yield planAsText(plan);
  if (valuation) yield `\nValuation: ${valuation}\n`;
  if (kodairaDegree !== null)
    yield `The Kodaira map is ${kodairaDegree === 1 ? 'one' : kodairaDegree}-to-one.\n`;

  const all = [...spaces.flatMap((space) => space.basis), ...mixedElements];
  const inOrder = [...all.filter((entry) => entry.degree === 1), ...all.filter((entry) => entry.degree > 1)];
  const basisTable = (basis: readonly BasisEntry[]): Generator<string> => {
    const nameOf = (entry: BasisEntry): string => degeneration?.coordinates[inOrder.indexOf(entry)] ?? '';
    const rows = basis.map((entry) => [
      '',
      nameOf(entry),
      String(entry.degree),
      tuple(entry.value),
      entry.element,
    ]);
    return inColumns([['', '', 'degree', 'value', 'element'], ...rows], 'llrl');
  };
  for (const { name, declared, equationCount, basis, vertices, volume } of spaces.filter(
    (space) => space.basis.length > 0,
  )) {
    yield `\nKhovanskii basis of ${name} (${declared ? '' : 'found in '}${counted(equationCount, 'equation')})\n`;
    yield* basisTable(basis);
    yield `  Newton-Okounkov body${volume === null ? '' : ` of normalised volume ${grouped(volume)}`}, with vertices\n`;
    yield vertices.map((vertex) => `    ${tuple(vertex)}\n`).join('');
  }
  if (mixedElements.length > 0) {
    yield '\nElements that mix the spaces\n';
    yield* basisTable(mixedElements);
  }
  if (!degeneration) return;
  yield `\nToric degeneration G_${degeneration.parameter}${degeneration.weight ? `, by the weight ${tuple(degeneration.weight)}` : ''}\n`;
  for (const member of degeneration.family) yield `  ${member}\n`;
  if (degeneration.family.length === 0) yield '  There is no relation.\n';
}

function planAsText({ method, paths, reason, rivals }: PlanAnalysis): string {
  const count = (own: Pick<PlanAnalysis, 'method' | 'paths'>): string =>
    `${own.method === 'monodromy' ? 'about ' : ''}${counted(BigInt(own.paths), 'path')}`;
  const others = rivals.map((rival) => `  The ${METHOD_NAMES[rival.method]} would take ${count(rival)}.\n`);
  const sentences = reason.replaceAll('. ', '.\n  ');
  return `\nPlan: the ${METHOD_NAMES[method]}, with ${count({ method, paths })}.\n  ${sentences}\n${others.join('')}`;
}

function tuple(entries: readonly (number | string)[]): string {
  return `(${entries.join(', ')})`;
}
