import { InputError } from '../errors.ts';
import { namesFor } from '../read/foreign-names.ts';
import type { ListedResult, SolveResult } from '../solve/result.ts';
import { csvLine, solutionCells, solutionTitles } from './csv.ts';
import { resultAsJson } from './result-json.ts';

export const SOLUTION_FORMATS = ['json', 'csv', 'phcpack', 'bertini'] as const;
export type SolutionFormat = (typeof SOLUTION_FORMATS)[number];

export const WRITERS: Readonly<Record<SolutionFormat, (result: ListedResult) => Iterable<string>>> = {
  json: resultAsJson,
  csv: asCsv,
  phcpack: asPhcpackList,
  bertini: asBertiniList,
};

/** The text of a file of solutions. It comes in pieces, since a million solutions would not fit in one string. */
export function formatSolutions(result: SolveResult, format: SolutionFormat): Iterable<string> {
  if (!SOLUTION_FORMATS.includes(format))
    throw new InputError(`the format must be one of ${SOLUTION_FORMATS.join(', ')}`);
  return { [Symbol.iterator]: () => WRITERS[format](result)[Symbol.iterator]() };
}

function* asCsv({ variables, solutions }: ListedResult): Generator<string> {
  yield csvLine(solutionTitles(variables));
  for (const solution of solutions) yield csvLine(solutionCells(solution));
}

/** With its banner, so that it can stand alone or follow the system in a file. */
function* asPhcpackList({ variables, solutions }: ListedResult): Generator<string> {
  const names = namesFor('phcpack', variables);
  const figure = (value: number, digits?: number): string =>
    `${value < 0 ? '' : ' '}${scientific(value, digits).toUpperCase()}`;
  yield `THE SOLUTIONS :\n${solutions.length} ${names.length}\n${'='.repeat(75)}\n`;
  let number = 0;
  for (const { point, multiplicity, condition, residual } of solutions) {
    const coordinates = point.map(({ re, im }, axis) => ` ${names[axis]} : ${figure(re)}  ${figure(im)}\n`);
    // PHCpack's err is the size of the last Newton step, which this estimates.
    const error = Math.min(condition * residual || residual, 1);
    const [err, rco, res] = [error, 1 / condition, residual].map((estimate) => figure(estimate, 3));
    yield `solution ${++number} :\nt : ${figure(1)}  ${figure(0)}\nm : ${multiplicity}\nthe solution for t :\n`;
    yield `${coordinates.join('')}== err : ${err} = rco : ${rco} = res : ${res} ==\n`;
  }
}

/** As in Bertini's files `start` and `finite_solutions`. A multiple solution is listed once. */
function* asBertiniList({ solutions }: ListedResult): Generator<string> {
  yield `${solutions.length}\n\n`;
  for (const { point } of solutions)
    yield `${point.map(({ re, im }) => `${scientific(re)} ${scientific(im)}\n`).join('')}\n`;
}

/** Seventeen digits give a double back exactly. */
function scientific(value: number, decimals = 16): string {
  return value.toExponential(decimals).replace(/(?<=e[+-])\d$/, '0$&');
}
