import { InputError } from '../errors.ts';
import { type Limits, pastLimit } from '../limits.ts';
import { type Problem, problemOf } from '../problem/problem.ts';
import { isBertini, readBertini } from './bertini.ts';
import { type ProblemDefinition, readDefinition } from './definition.ts';
import { readKhov } from './khov.ts';
import { isMsolve, readMsolve } from './msolve.ts';
import { sourceOf } from './notation/characters.ts';
import { EDITION } from './notation/reading.ts';
import { isPhcpack, readPhcpack } from './phcpack.ts';

/** PHCpack's comes first, since its notes may hold anything. */
const FORMATS = [
  [isPhcpack, readPhcpack],
  [isBertini, readBertini],
  [isMsolve, readMsolve],
] as const;
/** A ZIP archive such as a .docx, PDF, RTF, XML or HTML, or a notebook of Mathematica or Jupyter. */
const DOCUMENT = /^(?:PK[^ -~]{2}|%PDF-|\{\\rtf|<[?!]|<html|\(\* Content-type: |Notebook\[|\{\s*"cells")/;
/** Perhaps cut short. A list of strings in braces is none. */
const JSON_OBJECT = /^\s*\{\s*"\w*(?:"\s*:|"?\s*$)/;

/** Whether this is what `prepare` returns, or the text of that. */
export function isPrepared(input: unknown): boolean {
  if (typeof input === 'string') return JSON_OBJECT.test(input) && !DOCUMENT.test(input);
  return typeof input === 'object' && input !== null && 'format' in input;
}

/** Reads a problem in any format. Text is recognised by its content. */
export function readProblem(
  input: string | ProblemDefinition,
  name: string,
  limits: Limits,
  edition: number = EDITION,
): Problem {
  if (isPrepared(input))
    throw new InputError(`${name} is a prepared family, and the problem itself is needed here`);
  if (typeof input !== 'string') {
    if (typeof input !== 'object' || input === null)
      throw new InputError('a problem must be a string or an object');
    return problemOf(readDefinition(input, limits, edition), name, limits);
  }
  if (input.length > limits.size) throw pastLimit(`${name} has ${input.length} characters`, 'size', limits);
  if (DOCUMENT.test(input))
    throw new InputError(`${name} is a document, not plain text; copy its equations into a text file`);
  const source = sourceOf(name, input);
  const [, read = readKhov] = FORMATS.find(([recognises]) => recognises(source.text)) ?? [];
  return problemOf(read(source, limits, edition), name, limits);
}
