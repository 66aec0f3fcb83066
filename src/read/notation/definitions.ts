// The statements that give names their meaning.
import { range } from '../../../host/vector.ts';
import { InputError, type Place } from '../../errors.ts';
import type { Formula, Name, Statement } from '../../problem/syntax.ts';
import { quoted } from '../../wording.ts';
import { entriesOf, type Matrix, matrixOf, shapeOf, type Value } from './matrix.ts';
import { indexed } from './names.ts';
import type { Parser } from './parser.ts';
import type { Reading } from './reading.ts';
import type { Token } from './tokens.ts';

/** `x, y[1..3]`, and for parameters `a = 1.5`. */
export function parseDeclaration(
  parser: Parser,
  kind: 'variables' | 'projective' | 'parameters',
  place: Place,
): Statement[] {
  parser.take(':');
  const [names, defaults]: [Name[][], Statement[][]] = [[], []];
  do {
    const declared = declaredName(parser);
    names.push(entriesOf(declared) as Name[]);
    if (kind === 'parameters' && parser.reading.isRich && parser.take('='))
      defaults.push(parseDefaults(parser, declared));
  } while (parser.take(',') || (parser.peek().kind === 'name' && parser.peek().indent === undefined));
  return [{ kind, names: names.flat(), place }, ...defaults.flat()];
}

/** A name, or with ranges after it a vector or a matrix of names. */
export function declaredName(parser: Parser): Name | Matrix {
  const { reading } = parser;
  const past = reading.isRich && parser.peek(1).text === '[' ? (parser.pastBracket(1) ?? 0) : 0;
  if (!range(past).some((ahead) => ['..', ':'].includes(parser.peek(ahead).text))) return parser.name();
  const place = parser.next();
  const ranges = parser.bracketed('[', () => parser.list(() => parser.range()));
  if (ranges.length > 2) throw new InputError('a name has at most two ranges of indices', place);
  if (ranges.some(([first, last]) => first < 0 || last < first))
    throw new InputError('a range of indices must rise, from 0 or more', place);
  const counts = ranges.map(([first, last]) => last - first + 1);
  reading.meter(counts[0] * (counts[1] ?? 1), place);
  const entry = (...steps: number[]): Name => ({
    kind: 'name',
    text: indexed(
      place.text,
      ranges.map(([first], axis) => String(first + steps[axis])),
    ),
    place,
  });
  const rows = range(counts[0]).map((row) => range(counts[1] ?? 1).map((column) => entry(row, column)));
  return defineArray(reading, place, { ...matrixOf(rows, place), origin: ranges.map(([first]) => first) });
}

function defineArray(reading: Reading, name: Pick<Token, 'text'> & Place, matrix: Matrix): Matrix {
  demandNew(reading, name);
  reading.arrays.set(name.text, matrix);
  return matrix;
}

function demandNew({ arrays, functions, definitions }: Reading, name: Pick<Token, 'text'> & Place): void {
  if ([arrays, functions, definitions].some((known) => known.has(name.text)))
    throw new InputError(`${quoted(name.text)} is already declared`, name);
}

/** One value will do for all entries. */
export function parseDefaults(parser: Parser, declared: Name | Matrix): Statement[] {
  const value = parser.value();
  if (value.kind === 'matrix' && shapeOf(value) !== shapeOf(declared))
    throw new InputError(
      `the default is ${shapeOf(value)}, and the parameter ${shapeOf(declared)}`,
      value.place,
    );
  return defaultsOf(entriesOf(declared) as Name[], entriesOf(value));
}

export function defaultsOf(parameters: readonly Name[], values: readonly Formula[]): Statement[] {
  return parameters.map((parameter, at) => ({
    kind: 'default',
    parameter,
    value: values[at] ?? values[0],
    place: parameter.place,
  }));
}

/** `r = ...` or `f(a, b) = ...`. Only a scalar is left as a statement. */
export function parseDefinition(parser: Parser, place: Place): Statement[] {
  const { reading } = parser;
  if (reading.isRich && parser.peek(1).text === '(' && parser.peek(2).kind === 'name') {
    defineFunction(parser, () => {
      if (!parser.take(':=', '==')) parser.expect('=');
      return parser.peek().kind === 'end' ? parser.fail('an expression') : parser.skip();
    });
    return [];
  }
  const name = parser.name();
  if (!parser.take(':=', '==')) parser.expect('=');
  return defined(reading, name, parser.value(), place);
}

export function defined(reading: Reading, name: Name, value: Value, place: Place): Statement[] {
  if (value.kind === 'matrix') {
    demandUnused(reading, name);
    defineArray(reading, { ...name.place, text: name.text }, matrixOf(value.rows, value.place));
    return [];
  }
  // A second scalar of one name is refused later, with the line of the first.
  if (!reading.definitions.has(name.text)) demandNew(reading, { ...name.place, text: name.text });
  if (reading.isRich && !reading.definitions.has(name.text)) {
    demandUnused(reading, name);
    reading.definitions.set(name.text, value);
  }
  return [{ kind: 'let', name, formula: value, place }];
}

function demandUnused({ mentioned }: Reading, { text }: Name): void {
  const early = mentioned.get(text);
  if (early) throw new InputError(`${quoted(text)} is used before it is defined`, early);
}

/** Reads `f(a, b)`, and then asks for the body. */
export function defineFunction(parser: Parser, bodyOf: () => readonly Token[]): void {
  const name = parser.next();
  const parameters = parser.bracketed('(', () =>
    parser.list(() => (parser.peek().kind === 'name' ? parser.next() : parser.fail('a name'))),
  );
  const twice = parameters.find(({ text }, at) => parameters.findIndex((other) => other.text === text) < at);
  if (twice) throw new InputError(`${quoted(twice.text)} is already an argument`, twice);
  const body = bodyOf();
  const own = body.find(({ text }) => text === name.text && !parameters.some((other) => other.text === text));
  if (own) throw new InputError(`${quoted(name.text)} calls itself`, own);
  demandNew(parser.reading, name);
  parser.reading.functions.set(name.text, { parameters: parameters.map(({ text }) => text), body });
}
