import { InputError } from 'khovanskii';
import { forThePage } from '../wording.ts';
import type { Fault } from './protocol.ts';

/** The library calls a text without a name `problem`. */
const IN_THE_TEXT = /^problem:(?:(\d+):(\d+):)? /;
const POINTS_TO_DECOMPOSE = /(?:[;:]|, use) decompose\b/;
const IN_A_VALUE = /^(the value of [^:]+):\d+:\d+:/;

export function faultOf(error: unknown): Fault {
  const whole = error instanceof Error ? error.message : String(error);
  const [prefix = '', line, column] = (error instanceof InputError && IN_THE_TEXT.exec(whole)) || [];
  const message = forThePage(whole.slice(prefix.length).replace(IN_A_VALUE, '$1:'));
  return {
    message: message.replace(/^\p{Ll}(?=\p{Ll}*\s)/u, (letter) => letter.toUpperCase()),
    hasCurves: error instanceof InputError && POINTS_TO_DECOMPOSE.test(whole),
    place: line ? { line: Number(line), column: Number(column) } : undefined,
  };
}
