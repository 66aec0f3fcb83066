import { greekLetter } from '../greek.ts';
import { matchAt } from './characters.ts';
import { indexed, isFunction, type Spelling, withSubscript } from './names.ts';

/** What ends a row of a display. */
export const LATEX_BREAK =
  /\\\\(?:\[[\d.]+(?:pt|mm|em|ex)\])?|\\begin\{(?:array|alignat\*?|alignedat)\}\{[^{}]*\}|\\(?:begin|end)\{[A-Za-z]+\*?\}|\\[[\]()]|\$/y;
export const LATEX_GAP = /&(?!&)|\\q?quad(?![A-Za-z])/y;

const COMMAND = /\\(?:(?:mathrm|mathit|text|textrm|operatorname)\{ *([A-Za-z]\w*) *\}|([A-Za-z]+|[{}]))/y;
const SYMBOLS = new Map([
  ['cdot', '*'],
  ['times', '*'],
  ['ast', '*'],
  ['div', '/'],
  ['dfrac', '\\frac'],
  ['tfrac', '\\frac'],
  ['land', '&&'],
  ['wedge', '&&'],
  ['le', '<='],
  ['leq', '<='],
  ['ge', '>='],
  ['geq', '>='],
  ['{', '{'],
  ['}', '}'],
]);
/** Longer runs of letters are more likely words than products. */
const SHORT_RUN = /(?<![A-Za-z]{3})[A-Za-z]{1,3}(?![A-Za-z\d])/y;
const SHORT_INDEX = /_(\d+|[A-Za-z])/y;

/** In LaTeX each letter is a factor, and an index without braces is a single item. */
export function latexAt(text: string, offset: number): (Spelling & { kind: 'name' | 'symbol' }) | undefined {
  const named = (name: string, end: number): Spelling & { kind: 'name' } => {
    const [whole, index] = matchAt(SHORT_INDEX, text, end) ?? [];
    const spelling = whole
      ? { text: indexed(name, [index]), end: end + whole.length }
      : withSubscript({ text: name, end }, text);
    return { kind: 'name', ...spelling };
  };
  const [whole, word, command] = matchAt(COMMAND, text, offset) ?? [];
  if (whole) {
    const end = offset + whole.length;
    const name = word ?? (isFunction(command) ? command : greekLetter(command));
    return name ? named(name, end) : { kind: 'symbol', text: SYMBOLS.get(command) ?? whole, end };
  }
  const run = matchAt(SHORT_RUN, text, offset)?.[0];
  if (!run || isFunction(run) || /^(?:let|and|lex)$/i.test(run)) return undefined;
  return named(run[0], offset + 1);
}
