import type { Solution } from '../solve/result.ts';

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

/** One line. Text that a spreadsheet would take for a formula gets an apostrophe. */
export function csvLine(cells: readonly (string | number | boolean)[]): string {
  const written = cells.map((cell) => {
    if (typeof cell !== 'string') return String(cell);
    const flat = cell.replace(/\p{Cc}/gu, ' ');
    const inert = /^\s*[=+\-@＝＋－＠]/.test(flat) && !NUMBER.test(flat) ? `'${flat}` : flat;
    // Where a semicolon is the separator, text after one would begin a cell.
    return /[",;]/.test(inert) ? `"${inert.replace(/;(?=\s*[=+\-@])/g, ";'").replaceAll('"', '""')}"` : inert;
  });
  return `${written.join(',')}\n`;
}

export function solutionTitles(variables: readonly string[]): string[] {
  return [
    ...variables.flatMap((name) => [`re(${name})`, `im(${name})`]),
    'real',
    'singular',
    'multiplicity',
    'residual',
    'condition',
    'certified',
  ];
}

export function solutionCells({
  point,
  real,
  singular,
  multiplicity,
  residual,
  condition,
  certified,
  digits,
}: Solution): (number | boolean | string)[] {
  return [
    ...(digits?.flat() ?? point.flatMap(({ re, im }) => [re, im])),
    real,
    singular,
    multiplicity,
    residual,
    Number.isFinite(condition) ? condition : '',
    certified,
  ];
}
