import { InputError, type Place, type Source } from '../../errors.ts';
import { type Limits, pastLimit } from '../../limits.ts';
import { matchAt } from './characters.ts';
import { type Dialect, PLAIN } from './dialect.ts';
import { LATEX_BREAK, LATEX_GAP, latexAt } from './latex.ts';
import { nameAt } from './names.ts';

export interface Token extends Place {
  /** Any character that is nothing else is a symbol, and the parser says what is wrong with it. */
  readonly kind: 'number' | 'name' | 'superscript' | 'symbol' | 'end';
  readonly text: string;
  /** The offset just past the token. */
  readonly end: number;
  /** The width of the blank before it. */
  readonly gap: number;
  /** The width of the indentation, for the first token of a line. */
  readonly indent?: number;
}

type Spelling = Pick<Token, 'kind' | 'text' | 'end'>;

const TAB_WIDTH = 8;
/** Digits, a precision as Mathematica or Macaulay2 marks it, and an exponent, which Fortran marks with D. */
const NUMBER =
  /(\d+(?:_\d{3}(?!\d))*(?:\.(?!\.)\d*)?|\.\d+)(?:`{1,2}[\d.]*|(?<=(?<!\d)\.\d+)p(?:53|\d{3,}))?(?:(?:[eE]|\*\^|(?<=\.\d*)[dD](?=[+-]\d\d))([+-]?\d+))?/y;
const VULGAR_FRACTION = /[¼-¾⅐-⅞]/y;
const SUPERSCRIPT = /[⁺⁻]?[⁰¹²³⁴-⁹]+/y;
const SYMBOL = /\*\*|[=:!<>/]=|[-=]>|&&|\|\||\/\/|\.{2,3}|\.[*/^]|\\\[\w+\]|./suy;
const SPELLINGS = new Map([
  ['**', '^'],
  ['.^', '^'],
  ['.*', '*'],
  ['./', '/'],
  ['\\[Times]', '*'],
  ['\\[Equal]', '=='],
  ['⩵', '=='],
  ['\\[And]', '&&'],
  ['∧', '&&'],
  ['≤', '<='],
  ['≥', '>='],
  ['\\[LessEqual]', '<='],
  ['\\[GreaterEqual]', '>='],
  ['\\[Degree]', '°'],
]);
const JULIA = new Map([
  ['//', '/'],
  ['~', '=='],
]);
const BLOCK_COMMENTS = new Map([
  ['(*', '*)'],
  ['/*', '*/'],
  ['-*', '*-'],
]);

/** Reads lazily, so that a format may stop before text that is not mathematics. */
export function* tokenise(source: Source, limits: Limits, dialect = PLAIN, from = 0): Generator<Token> {
  for (let start = from, count = 0; ; count++) {
    // Each operator costs at least one step of multiplying out, so this only says early what would be said later.
    if (count > 2 * limits.expansion)
      throw pastLimit('there are too many terms', 'expansion', limits, { source, offset: start });
    const { offset, gap, indent } = skipBlank(source, start, dialect);
    if (offset >= source.text.length) return;
    const { kind, text, end } = spellingAt(source, offset, dialect);
    start = end;
    yield { kind, text, source, offset, end, gap, indent };
  }
}

function skipBlank(source: Source, from: number, dialect: Dialect): Pick<Token, 'offset' | 'gap' | 'indent'> {
  const { text } = source;
  const isLatex = dialect.name === 'latex';
  let [offset, gap] = [from, 0];
  let indent = from === 0 ? 0 : undefined;
  let isIndenting = from === 0 && dialect.hasLines;
  const skip = (pattern: RegExp): string => {
    const skipped = matchAt(pattern, text, offset)?.[0] ?? '';
    offset += skipped.length;
    return skipped;
  };
  while (offset < text.length) {
    const character = text[offset];
    if (' \t\r\n'.includes(character)) {
      const width = character === '\t' ? TAB_WIDTH : 1;
      gap = isLatex ? gap || 1 : gap + width;
      if (dialect.hasLines && '\r\n'.includes(character)) [indent, isIndenting] = [0, true];
      else if (isIndenting) indent = (indent ?? 0) + width;
      offset++;
      continue;
    }
    isIndenting = false;
    const skipped = skip(dialect.ignored);
    const closer = BLOCK_COMMENTS.get(skipped.slice(0, 2));
    if (closer && !skipped.slice(2).endsWith(closer))
      throw new InputError('this comment is never closed', { source, offset: offset - skipped.length });
    if (skipped) continue;
    if (isLatex && skip(LATEX_BREAK)) indent = 0;
    else if (isLatex && skip(LATEX_GAP)) gap = TAB_WIDTH;
    else break;
  }
  return { offset, gap, indent };
}

function spellingAt(source: Source, offset: number, dialect: Dialect): Spelling {
  const { text } = source;
  const latex = dialect.name === 'latex' && latexAt(text, offset);
  if (latex) return latex;
  const [numeral, digits, exponent] = matchAt(NUMBER, text, offset) ?? [];
  if (numeral) {
    const plain = digits.replaceAll('_', '');
    return { kind: 'number', text: exponent ? `${plain}e${exponent}` : plain, end: offset + numeral.length };
  }
  const name = nameAt(source, offset);
  if (name) return { kind: 'name', ...name };
  const raised = matchAt(SUPERSCRIPT, text, offset)?.[0];
  const small = raised ?? matchAt(VULGAR_FRACTION, text, offset)?.[0];
  if (small) {
    const plain = small.normalize('NFKC').replace('−', '-').replace('⁄', '/');
    return { kind: raised ? 'superscript' : 'number', text: plain, end: offset + small.length };
  }
  const [symbol] = matchAt(SYMBOL, text, offset) as RegExpExecArray;
  const own = dialect.name === 'julia' ? JULIA.get(symbol) : undefined;
  return {
    kind: 'symbol',
    text: own ?? SPELLINGS.get(symbol) ?? symbol,
    end: offset + symbol.length,
  };
}
