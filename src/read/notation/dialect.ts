/** The few points on which the notations that people paste contradict each other. */
export interface Dialect {
  readonly name: 'plain' | 'bertini' | 'julia' | 'latex' | 'macaulay2' | 'matlab' | 'python' | 'singular';
  /** Comments, prompts and other text that means nothing. */
  readonly ignored: RegExp;
  /** Whether the end of a line can end a statement. */
  readonly hasLines: boolean;
}

const LINE = String.raw`[^\r\n]*`;
const COMMON = [
  `#${LINE}`,
  String.raw`\(\*[^]*?(?:\*\)|$)|/\*[^]*?(?:\*/|$)`,
  // Elsewhere these two may be operators, as in x[k % size].
  String.raw`(?:%|//)(?:(?<=(?:^|[\r\n;,])[ \t]*(?:%|//))|(?<=[ \t](?:%|//))(?= ?[A-Za-z]{2})(?! ?\w+ ?[\])]))${LINE}`,
];
const PROMPT = String.raw`(?<![^\r\n])(?:>{1,3} |\.\.\. |(?:In|Out) ?\[\d+\](?::=?|=(?!=))|i\d+ : |o\d+ : ${LINE}|(?:julia>|sage:) |\x60{3}${LINE})`;
const JOINED_LINE = String.raw`\\(?:\r\n|\r|\n)`;
const MODULE = String.raw`(?:sympy|sym|sp|numpy|np|math)\.(?=[A-Za-z])`;
const LATEX_LAYOUT = String.raw`\\left\s*\\\{(?=\s*\\begin)|\\(?:left|right)\s*\.|\\(?:left|right|[bB]igg?[lr]?|displaystyle|nonumber|notag)(?![A-Za-z])|\\(?:label|tag)\*?\{[^{}]*\}|\\[,;:!\s]|~`;

const OWN: Readonly<Record<Dialect['name'], readonly string[]>> = {
  plain: [],
  python: [],
  bertini: [`%${LINE}`],
  julia: [String.raw`@time\b`],
  latex: [`%${LINE}`, LATEX_LAYOUT],
  macaulay2: [`--${LINE}`, String.raw`-\*[^]*?(?:\*-|$)`],
  matlab: [`%${LINE}`, String.raw`\.\.\.[ \t]*(?:\r\n|\r|\n)`],
  singular: [`//${LINE}`],
};

/** What only one notation has, outside comments. The first that is found decides. */
const SIGNS: readonly (readonly [Dialect['name'], RegExp])[] = [
  ['singular', /\bring[ \t]+\w+\s*=/],
  ['julia', /@(?:(?:poly)?var|variables)\b|\bpolynomial_ring\(|\bQQ\[ *[":]/],
  [
    'macaulay2',
    /\b(?:QQ|CC|RR)(?:_\d+)? ?\[(?! *[":])|\bZZ ?\/ ?\w+\)? ?(?:[[;]|$)|\bideal ?[({]|^[ \t]*-- ?[A-Za-z]{2,} /m,
  ],
  ['matlab', /^[ \t]*syms[ \t]+[A-Za-z]/m],
  ['python', /\bsympy\b|\b(?:symbols|Eq)\(/],
  ['latex', /\\[A-Za-z]|\\\\|\\\[(?!\w+\])|\\\(|\^\{|\$[^$]+\$/],
];
const LATEX_ROWS = /\\\\|\\begin\b|\\[[(]|\$/;
const COMMENTS = new RegExp(COMMON.join('|'), 'g');

export function withoutComments(text: string): string {
  return text.replace(COMMENTS, '');
}

export function dialectNamed(name: Dialect['name'], hasLines = name !== 'singular'): Dialect {
  const ignored = new RegExp([...OWN[name], ...COMMON, PROMPT, JOINED_LINE, MODULE].join('|'), 'y');
  return { name, ignored, hasLines };
}

export const PLAIN = dialectNamed('plain');

export function dialectOf(text: string): Dialect {
  const code = withoutComments(text);
  const [name] = SIGNS.find(([, sign]) => sign.test(code)) ?? [];
  // There CC[1, 2] is a member, and not a ring.
  if (name === 'macaulay2' && /\bspace[ \t]+(?:QQ|CC|RR)/i.test(code)) return PLAIN;
  if (name === 'latex') return dialectNamed(name, !LATEX_ROWS.test(code));
  return name ? dialectNamed(name) : PLAIN;
}
