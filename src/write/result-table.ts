import { decimalOf } from '../../host/polynomial/decimal.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { groupBy, largest } from '../../host/vector.ts';
import type { Evidence } from '../homotopy/candidate.ts';
import { DOUBLE_DIGITS } from '../solve/options.ts';
import type { Device, ListedResult, Solution } from '../solve/result.ts';
import { counted, grouped } from '../wording.ts';
import { METHOD_NAMES } from './method-names.ts';
import { inColumns } from './text-table.ts';

export const USUAL_DIGITS = 6;
/** That all paths were followed shows in their account. */
const EVIDENCE_WORDS: Readonly<Partial<Record<Evidence, string>>> = {
  proof: ' A proved count was reached.',
  'trace-test': ' The trace test found none missing.',
  'root-count': ' The given root count was reached.',
};

/** A summary and a table for a person, a line at a time. Without `digits` it shows as many as tell its rows apart. */
export function* resultAsTable(
  result: ListedResult,
  digits?: number,
  rowLimit = Number.POSITIVE_INFINITY,
  emphasised = (text: string): string => text,
): Generator<string> {
  const { solutions, variables } = result;
  yield `${emphasised(headline(result))}\n${pathSummary(result)}\n`;
  for (const { space, coefficients } of result.drawn) yield `Drawn: ${space}[${coefficients.join(', ')}]\n`;
  if (solutions.length === 0) return;
  const shown: Solution[] = [];
  for (const solution of solutions) if (shown.push(solution) >= rowLimit) break;
  const count = digits ?? digitsFor(shown);
  const rows = shown.map((solution, index) => [
    String(index + 1),
    ...cellsOf(solution, count),
    notesOn(solution),
  ]);
  yield '\n';
  yield* inColumns([['', ...variables, ''], ...rows], `${'r'.repeat(variables.length + 1)}l`);
  if (rows.length < solutions.length)
    yield `... and ${grouped(solutions.length - rows.length)} more; --json or -o FILE gives them all\n`;
}

function headline({ solutions, complete, leftOut }: ListedResult): string {
  const tallies = (['real', 'singular', 'sensitive', 'certified'] as const).map((kind) => ({
    kind,
    count: 0,
  }));
  for (const solution of solutions) for (const tally of tallies) if (solution[tally.kind]) tally.count++;
  const kinds = tallies
    .filter(({ kind, count }) => count > 0 || kind === 'real')
    .map(({ kind, count }) => `${grouped(count)} ${kind}`);
  const found =
    solutions.length === 0 ? 'No solutions' : `${counted(solutions.length, 'solution')}: ${kinds.join(', ')}`;
  const omitted = leftOut ? ` The conditions leave out ${grouped(leftOut)} more.` : '';
  return `${found}.${omitted}${complete ? ' It is proved that none is missing.' : ''}`;
}

export function placeOf({ kind, name, software }: Device): string {
  return kind === 'cpu' ? 'the CPU' : `${name} (WebGPU${software ? ', software' : ''})`;
}

function pathSummary({ paths, method, device, evidence, complete }: ListedResult): string {
  const ends = (['finite', 'diverged', 'failed'] as const)
    .filter((end) => paths[end] > 0)
    .map((end) => `${grouped(paths[end])} ${end}`);
  const detail = paths.diverged + paths.failed === 0 ? '' : `: ${ends.join(', ')}`;
  return `${counted(paths.tracked, 'path')} of the ${METHOD_NAMES[method]}, on ${placeOf(device)}${detail}.${complete ? '' : (EVIDENCE_WORDS[evidence] ?? '')}`;
}

function notesOn({ real, singular, multiplicity, sensitive }: Solution): string {
  return [real && 'real', singular && `multiplicity ${multiplicity}`, sensitive && 'sensitive']
    .filter(Boolean)
    .join(', ');
}

/** The fewest that tell the rows apart, as far as the solutions have them. */
function digitsFor(solutions: readonly Solution[]): number {
  const most = largest([
    DOUBLE_DIGITS + 1,
    ...solutions.flatMap(({ digits = [] }) => digits.flat().map(({ length }) => length)),
  ]);
  let alike = solutions;
  for (let count = USUAL_DIGITS; ; count++) {
    alike = groupBy(alike, (solution) => cellsOf(solution, count).join())
      .filter(({ length }) => length > 1)
      .flat();
    if (count >= most) return count;
    // Rows that differ at fewer digits can round alike at more.
    if (alike.length === 0 && (count === USUAL_DIGITS || areDistinct(solutions, count))) return count;
  }
}

function areDistinct(solutions: readonly Solution[], count: number): boolean {
  return new Set(solutions.map((solution) => cellsOf(solution, count).join())).size === solutions.length;
}

export function cellsOf({ point, digits }: Pick<Solution, 'point' | 'digits'>, count: number): string[] {
  return point.map(({ re, im }, axis) => {
    const [real, imaginary] = (digits?.[axis] ?? [re, im]).map((part) => rounded(part, count));
    if (imaginary === '0') return real;
    if (real === '0') return `${imaginary}i`;
    return imaginary.startsWith('-') ? `${real} - ${imaginary.slice(1)}i` : `${real} + ${imaginary}i`;
  });
}

function rounded(part: string | number, count: number): string {
  const { re, denominator } = Gaussian.fromDecimal(
    typeof part === 'number' && count <= DOUBLE_DIGITS ? part.toPrecision(count) : String(part),
  );
  return decimalOf(re, denominator, count, [-4, Math.min(20, Math.max(USUAL_DIGITS, count) - 1)]);
}
