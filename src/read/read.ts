import { InputError } from '../errors.ts';
import { type Limits, pastLimit } from '../limits.ts';
import { problemOf } from '../problem/assemble.ts';
import type { Problem } from '../problem/problem.ts';
import { isBertini, readBertini } from './bertini.ts';
import { type ProblemDefinition, type ProblemSource, readDefinition } from './definition.ts';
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
  input: ProblemSource,
  name: string,
  limits: Limits,
  edition: number = EDITION,
): Problem {
  if (isPrepared(input))
    throw new InputError(`${name} is a prepared family, and the problem itself is needed here`);
  if (typeof input !== 'string') {
    if (typeof input !== 'object' || input === null)
      throw new InputError('a problem must be a string, an array of equations or an object');
    const definition = (Array.isArray(input) ? { equations: input } : input) as ProblemDefinition;
    return plainOrRich((isRich) =>
      problemOf(readDefinition(definition, limits, edition, isRich), name, limits),
    );
  }
  if (input.length > limits.size) throw pastLimit(`${name} has ${input.length} characters`, 'size', limits);
  if (DOCUMENT.test(input))
    throw new InputError(`${name} is a document, not plain text; copy its equations into a text file`);
  const source = sourceOf(name, input);
  const [, read = readKhov] = FORMATS.find(([recognises]) => recognises(source.text)) ?? [];
  return plainOrRich((isRich) => problemOf(read(source, limits, edition, isRich), name, limits));
}

/**
 * No word is reserved. A text that is a problem in plain polynomials, with enough equations, is that problem, whatever its
 * unknowns are called.
 */
function plainOrRich(read: (isRich: boolean) => Problem): Problem {
  try {
    const problem = read(false);
    const { equations, variety, degeneration, projective, variables } = problem;
    if (degeneration || equations.length + variety.length + Number(projective) >= variables.length)
      return problem;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return read(true);
}
