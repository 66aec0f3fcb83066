import { roughDecimal } from '../decimal-digits.ts';
import { quoted } from '../wording.ts';

/** What a table as a whole shows about its decimal mark. */
export type DecimalMark = 'point' | 'comma' | 'unknown';

const REAL = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?:/\d+)?`;
const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$/;
const COMPLEX = new RegExp(`^(?:([+-]?${REAL})(?=[+-]|$))?(?:([+-]?)(?:(${REAL})\\*?)?([iIj]|im))?$`);
const MAYBE_GROUPED = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const LONGEST_DOUBTFUL = '-123.456'.length;
/** Digits in threes, and perhaps a decimal mark of the other kind. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

export function decimalMarkOf(cells: readonly string[]): DecimalMark {
  const clear = cells.map(tidied).filter((cell) => !MAYBE_GROUPED.test(cell));
  const [comma, point] = [
    /^[+-]?(?:\d+(?:[.' ]\d{3})*)?,\d+(?:e[+-]?\d+)?$/i,
    /^[+-]?(?:\d+(?:[,' ]\d{3})*)?\.\d+(?:e[+-]?\d+)?$/i,
  ].map((form) => clear.some((cell) => form.test(cell)));
  return comma === point ? 'unknown' : comma ? 'comma' : 'point';
}

/** A cell as a problem file would write it, or else what is wrong with it. */
export function numberIn(cell: string, mark: DecimalMark): string | { cause: string } {
  if (cell.length > LONGEST_DOUBTFUL && !Number.isNaN(roughDecimal(cell))) return cell;
  const text = tidied(cell);
  const doubtful = MAYBE_GROUPED.exec(text)?.[1];
  if (doubtful && (doubtful === ',' ? mark !== 'comma' : mark === 'comma')) {
    return {
      cause: `${quoted(text)} is ambiguous: is '${doubtful}' a decimal mark, or between thousands? Write it without grouping, with a decimal point`,
    };
  }
  if (PLAIN.test(text)) return text;
  const [, whole, separator, fraction] = (doubtful ? undefined : GROUPED.exec(text)) ?? [];
  if (whole) return `${whole.replaceAll(separator, '')}${fraction ? `.${fraction}` : ''}`;
  const bare = text
    .replace(/^\((.*)\)$/, '$1')
    .replace(/\s*([+-])\s*/g, '$1')
    .replace(/(\d*),(\d)/g, '$1.$2');
  const [matched, re, sign, im, unit] = COMPLEX.exec(bare) ?? [];
  if (matched && !unit && text.startsWith('(')) {
    return {
      cause: `${quoted(text)} is ambiguous: brackets can mean a negative number, or a complex one. Write -2 or 1+2i`,
    };
  }
  if (matched) return unit ? `${re ?? 0}${sign || '+'}${im ?? 1}*i` : re;
  return { cause: text === '' ? 'the value is missing' : `${quoted(text)} is not a number` };
}

function tidied(cell: string): string {
  return PLAIN.test(cell)
    ? cell
    : cell
        .normalize('NFKC')
        .trim()
        .replace(/[−–]/g, '-')
        .replace(/’/g, "'")
        .replace(/^="(.*)"$/, '$1');
}
