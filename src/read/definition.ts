import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { InputError, type Place } from '../errors.ts';
import type { Limits } from '../limits.ts';
import {
  equationsOf,
  type Formula,
  lastDigitOf,
  type Name,
  namesDeclaredIn,
  type Statement,
} from '../problem/syntax.ts';
import { quoted } from '../wording.ts';
import { isLoopAt, parseLoop, parseValuation } from './khov.ts';
import { settled } from './notation/ambiguity.ts';
import { sourceOf } from './notation/characters.ts';
import { declaredName, defined, defineFunction, parseDefaults } from './notation/definitions.ts';
import { PLAIN } from './notation/dialect.ts';
import { entriesOf, type Value } from './notation/matrix.ts';
import { Parser } from './notation/parser.ts';
import { EDITION, Reading } from './notation/reading.ts';
import { tokenise } from './notation/tokens.ts';

/** An exact number: `0.1` is 1/10, text such as `'2/3 + i'` is read as in a file, and a `Complex` will do. */
export type Scalar = number | bigint | string | { readonly re: number; readonly im: number };

/** An expression as a file would have it, or a list of terms whose exponents follow `variables`. */
export type PolynomialDefinition =
  string | readonly { readonly coefficient: Scalar; readonly exponents: readonly number[] }[];

/** A problem built in code. Each field stands for the statement of the same name in a problem file. */
export interface ProblemDefinition {
  readonly variables?: readonly string[];
  readonly projective?: readonly string[];
  readonly parameters?: readonly string[];
  readonly let?: Readonly<Record<string, PolynomialDefinition>>;
  readonly spaces?: Readonly<Record<string, readonly PolynomialDefinition[]>>;
  /** Such as `'lowest deglex'`. */
  readonly valuation?: string;
  readonly variety?: readonly PolynomialDefinition[];
  readonly weight?: readonly number[];
  readonly family?: { readonly parameter: string; readonly equations: readonly string[] };
  readonly equations: readonly (
    | PolynomialDefinition
    | { readonly space: string; readonly coefficients: readonly Scalar[] | 'random' }
  )[];
}

/** The text of a file in any supported format, a problem built in code, or only its equations. */
export type ProblemSource = string | ProblemDefinition | ProblemDefinition['equations'];

const FIELDS = [
  'variables',
  'projective',
  'parameters',
  'let',
  'spaces',
  'valuation',
  'variety',
  'weight',
  'family',
  'equations',
];

export function readDefinition(
  definition: ProblemDefinition,
  limits: Limits,
  edition: number = EDITION,
  isRich = false,
): readonly Statement[] {
  const stranger = Object.keys(definition).find((field) => !FIELDS.includes(field));
  if (stranger !== undefined)
    throw new InputError(`a problem has no field ${quoted(stranger)}; it has ${FIELDS.join(', ')}`);
  const reading = new Reading(limits, PLAIN, edition, isRich);
  for (const name of Object.keys(definition.spaces ?? {})) reading.spaces.add(name.normalize());
  const reader = new FieldReader(reading, definition.variables ?? definition.projective ?? []);
  const statements: Statement[] = [];
  for (const kind of ['variables', 'projective', 'parameters'] as const) {
    const declared = each(definition[kind] ?? [], kind, (text, field) =>
      reader.declaration(text, kind, field),
    ).flat();
    const names = declared.flatMap(namesDeclaredIn);
    for (const { text } of names) reading.declared.add(text);
    if (names.length > 0)
      statements.push(
        { kind, names, place: names[0].place },
        ...declared.filter((each) => each.kind === 'default'),
      );
  }
  for (const [text, value] of Object.entries(definition.let ?? {}))
    statements.push(...reader.definition(text, value));
  for (const [text, elements] of Object.entries(definition.spaces ?? {})) {
    const name = reader.name(text, 'spaces');
    const basis = each(elements, `spaces.${text}`, (element, field) =>
      entriesOf(reader.value(element, field)),
    ).flat();
    statements.push({ kind: 'space', name, basis, place: name.place });
  }
  if (definition.valuation !== undefined) {
    const valuation = reader.parse(definition.valuation, 'valuation', parseValuation);
    statements.push({ kind: 'valuation', valuation, place: placeOf('valuation', definition.valuation) });
  }
  const equationsIn = (list: ProblemDefinition['equations'], field: string): Formula[] =>
    each(list, field, (equation, at) => reader.equations(equation, at)).flat();
  const { variety, weight, family } = definition;
  if (variety)
    statements.push({
      kind: 'variety',
      formulas: equationsIn(variety, 'variety'),
      place: placeOf('variety'),
    });
  if (weight) {
    const entries = each(weight, 'weight', (entry, field) =>
      reader.parse(String(entry), field, (parser) => parser.integer()),
    );
    statements.push({ kind: 'weight', weight: entries, place: placeOf('weight') });
  }
  if (family) {
    const name = reader.name(family.parameter, 'family.parameter');
    statements.push({
      kind: 'family',
      name,
      formulas: equationsIn(family.equations, 'family.equations'),
      place: name.place,
    });
  }
  const equations = equationsIn(definition.equations, 'equations');
  return settled(statements.concat(equationsOf(equations)), reading);
}

export function readScalar(value: Scalar, field: string, limits: Limits): Formula {
  return new FieldReader(new Reading(limits, PLAIN, EDITION, true), []).scalar(value, field);
}

/** Each text is parsed by itself, so none can spill into its neighbours or become a statement. */
class FieldReader {
  constructor(
    private readonly reading: Reading,
    private readonly variables: readonly string[],
  ) {}

  parse<T>(text: string, field: string, read: (parser: Parser) => T): T {
    if (typeof text !== 'string') throw new InputError(`${field} must be a string`);
    const start = placeOf(field, text);
    const parser = new Parser([...tokenise(start.source, this.reading.limits)], start, this.reading);
    const result = read(parser);
    parser.finish();
    return result;
  }

  name(text: string, field: string): Name {
    return this.parse(text, field, (parser) => parser.name());
  }

  declaration(text: string, kind: 'variables' | 'projective' | 'parameters', field: string): Statement[] {
    return this.parse(text, field, (parser) => {
      const place = parser.peek();
      const declared = declaredName(parser);
      const names = entriesOf(declared) as Name[];
      const hasDefault = kind === 'parameters' && this.reading.isRich && parser.take('=');
      return [{ kind, names, place }, ...(hasDefault ? parseDefaults(parser, declared) : [])];
    });
  }

  /** The key is a name, or a function with its arguments. */
  definition(key: string, value: PolynomialDefinition): Statement[] {
    const field = `let.${key}`;
    if (this.reading.isRich && /\(\s*\D/.test(key) && typeof value === 'string') {
      const body = [...tokenise(placeOf(field, value).source, this.reading.limits)];
      this.parse(key, 'let', (parser) => defineFunction(parser, () => body));
      return [];
    }
    const name = this.name(key, 'let');
    const statements = defined(this.reading, name, this.value(value, field), name.place);
    this.reading.declared.add(name.text);
    return statements;
  }

  value(given: PolynomialDefinition, field: string): Value {
    return typeof given === 'string'
      ? this.parse(given, field, (parser) => parser.value())
      : this.polynomial(given, field);
  }

  scalar(value: Scalar, field: string): Formula {
    if (typeof value === 'string') return this.parse(value, field, (parser) => parser.sum());
    const parts = typeof value === 'object' ? [value?.re, value?.im] : [value, 0];
    if (!parts.every((part) => typeof part === 'bigint' || Number.isFinite(part))) {
      throw new InputError(`${field} must be a finite number`);
    }
    const [re, im] = parts.map((part) => Gaussian.fromDecimal(String(part)));
    const exact = re.add(im.mul(Gaussian.I));
    const lastDigit = lastDigitOf(String(parts[0])) ?? lastDigitOf(String(parts[1]));
    return { kind: 'number', value: exact, lastDigit, place: placeOf(field, exact.toString()) };
  }

  polynomial(value: PolynomialDefinition, field: string): Formula {
    if (typeof value === 'string') return this.scalar(value, field);
    const names = this.variables.map((text) => this.name(text, field).text);
    const operands = each(value, field, (term, termField): Formula => {
      const place = placeOf(termField);
      const powers = each(
        term?.exponents,
        `${termField}.exponents`,
        (exponent, exponentField, index): Formula => {
          const base: Name = { kind: 'name', text: names[index], place };
          return { kind: 'power', base, exponent: this.scalar(exponent, exponentField), place };
        },
      );
      if (powers.length !== this.variables.length) {
        throw new InputError(`${termField} needs one exponent for each name in variables`);
      }
      return {
        kind: 'product',
        operands: [this.scalar(term.coefficient, `${termField}.coefficient`), ...powers],
        place,
      };
    });
    return { kind: 'sum', operands, place: placeOf(field) };
  }

  equations(value: ProblemDefinition['equations'][number], field: string): Formula[] {
    if (typeof value !== 'string') return [this.equation(value, field)];
    const read = (parser: Parser): Formula[] =>
      isLoopAt(parser)
        ? parseLoop(parser).flatMap((turn) => turn.nested(() => turn.whole(read)))
        : field.startsWith('equations')
          ? parser.relation().formulas
          : parser.equations();
    return this.parse(value, field, read);
  }

  private equation(value: Exclude<ProblemDefinition['equations'][number], string>, field: string): Formula {
    if (typeof value !== 'object' || value === null || !('space' in value))
      return this.polynomial(value, field);
    const coefficients =
      value.coefficients === 'random'
        ? 'random'
        : each(value.coefficients, `${field}.coefficients`, (scalar, scalarField) =>
            this.scalar(scalar, scalarField),
          );
    return {
      kind: 'member',
      space: this.name(value.space, `${field}.space`),
      coefficients,
      place: placeOf(field),
    };
  }
}

function each<T, R>(
  items: readonly T[],
  field: string,
  read: (item: T, field: string, index: number) => R,
): R[] {
  if (!Array.isArray(items)) throw new InputError(`${field} must be an array`);
  return Array.from(items, (item, index) => read(item, `${field}[${index}]`, index));
}

function placeOf(field: string, text = ''): Place {
  return { source: sourceOf(field, text), offset: 0 };
}
