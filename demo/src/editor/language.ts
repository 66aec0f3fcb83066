// Colours only. What a text means is for the solver's readers to say.
import { StreamLanguage, type StringStream } from '@codemirror/language';

const KEYWORD =
  /^(?:variables|projective|parameters|let|space|valuation|variety|weight|family|(?:hom_)?variable_group|function|constant)(?=\s+[^\s=*/^])|^(?:config|input|end)(?=\s*;?\s*$)/iu;
const NUMBER = /^(?:\d+(?:\.(?!\.))?\d*|\.\d+)(?:e[+-]?\d+)?|^[⁰¹²³⁴⁵⁶⁷⁸⁹]+/i;
const NAME = /^[\p{L}_][\p{L}\p{M}\d_]*/u;
const RESERVED = /^(?:highest|lowest|lex|deglex|grevlex|random)$/i;
const FUNCTION =
  /^(?:sin|cos|tan|sqrt|exp|log|sum|prod|det|trace|transpose|identity|dot|cross|minors|diff)(?=\s*\()/;
const LOOP = /^for(?=\s+\S+\s+in\s)|^in(?=\s.*\.\.)/;

function token(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  const beginsStatement = /(?:^|;)\s*$/.test(stream.string.slice(Math.max(0, stream.pos - 40), stream.pos));
  // Elsewhere a percent sign may be a remainder.
  if (stream.match(beginsStatement ? /^[#%].*/ : /^#.*/)) return 'comment';
  if (stream.match('..')) return 'operator';
  if (stream.match(LOOP)) return 'keyword';
  if (stream.match(FUNCTION)) return 'atom';
  if (beginsStatement && stream.match(KEYWORD)) return 'keyword';
  if (stream.match(NUMBER)) return 'number';
  if (stream.match(NAME)) {
    if (RESERVED.test(stream.current())) return 'atom';
    return /^(?:[iI]|pi|π)$/.test(stream.current()) ? 'number' : 'variableName';
  }
  stream.next();
  return 'operator';
}

export const problemLanguage = StreamLanguage.define({
  token,
  languageData: { commentTokens: { line: '#' } },
});
