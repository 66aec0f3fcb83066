// A few lines of Python, Mathematica, Maple, Macaulay2, Singular, Julia or MATLAB. Nothing is run: the reader knows
// declarations, assignments, lists and a call of a solver, and refuses whatever else might change the equations.
import { InputError, type Place } from '../errors.ts';
import { literal } from '../problem/formulas.ts';
import { isImaginaryUnit } from '../problem/problem.ts';
import {
  equationsOf,
  type Formula,
  type Name,
  namesDeclaredIn,
  namesUsedIn,
  type Statement,
} from '../problem/syntax.ts';
import { counted, quoted } from '../wording.ts';
import { opens } from './notation/cursor.ts';
import { declarationIn } from './notation/declarations.ts';
import { defaultsOf, defined } from './notation/definitions.ts';
import { ListReader, type ScriptScope } from './notation/lists.ts';
import { entriesOf, type Value } from './notation/matrix.ts';
import type { Parser } from './notation/parser.ts';

const SOLVER =
  /^(?:solve|[fn]solve|nonlinsolve|vpasolve|solve_poly_system|solveSystem|N?Solve(?:Values)?|Reduce|symbolic_solve|real_solutions)$/;
/** These ask for the real solutions. */
const REAL = /^(?:Reals|real|real_solutions)$/;
const PREAMBLE =
  /^(?:(?:import|from|using) \w|(?:with|option|Needs|Clear|ClearAll) [([]|(?:LIB|needsPackage|loadPackage) ["(]|(?:restart|clear|clc|quit|exit)(?: :| all)?$)/;
/** Questions about a system that leave it as it is. */
const INQUIRY = /^(?:dim|codim|vdim|degree|gb|gens|std|groebner|GroebnerBasis)$/;
const PRINTER = /^(?:print|println|pprint|Print|disp|display)$/;
const SINGULAR_TYPE = /^(?:poly|ideal|number|int|list|def)$/;
const LISTING_OPTION = /^(?:variables|parameters|target_parameters)$/;
/** Options of a solver that change only the form of its answer. */
const HARMLESS_OPTION = /^(?:dict|set|WorkingPrecision|show_progress|start_system|threading|seed|compile)$/;

/** Whether the statement shows that the text is a program, in which `f = ...` is no equation. */
export function isScripted(parser: Parser): boolean {
  const [first, second, third] = [0, 1, 2].map((ahead) => parser.peek(ahead));
  const isAssigned = first.kind === 'name' && second.text === '=';
  return (
    (isPreamble(parser) && second.kind !== 'end') ||
    second.text === ':=' ||
    isCallAt(parser, 0, SOLVER) ||
    isCallAt(parser, 0, PRINTER) ||
    (isAssigned && (isCallAt(parser, 2, SOLVER) || ListReader.isListAt(parser, 2))) ||
    (SINGULAR_TYPE.test(first.text) && second.kind === 'name' && third.text === '=')
  );
}

function isPreamble({ tokens, reading }: Parser): boolean {
  if (reading.spaces.has(tokens[0].text)) return false;
  return PREAMBLE.test(
    tokens
      .slice(0, 3)
      .map(({ text }) => text)
      .join(' '),
  );
}

function isCallAt(parser: Parser, ahead: number, name: RegExp): boolean {
  const argument = parser.peek(ahead + 1);
  const { text } = parser.peek(ahead);
  return name.test(text) && !parser.reading.spaces.has(text) && (opens(argument) || argument.kind === 'name');
}

/** Rows in a call, as in `Matrix([[a, b], [c, d]])`. A single row is a list of equations. */
function isMatrixAt(parser: Parser): boolean {
  const opening = [0, 1, 2, 3].map((ahead) => parser.peek(ahead).text).join(' ');
  return parser.reading.isRich && /^(?:[Mm]atrix|array) \( \[ \[$/.test(opening);
}

/** As in Python's `a, b = 1, 2`. */
function isTupleAssignment(parser: Parser): boolean {
  let ahead = 0;
  while (parser.peek(ahead).kind === 'name' && parser.peek(ahead + 1).text === ',') ahead += 2;
  return (
    parser.reading.isRich &&
    ahead > 0 &&
    parser.peek(ahead).kind === 'name' &&
    parser.peek(ahead + 1).text === '='
  );
}

interface System {
  readonly formulas: readonly Formula[];
  readonly place: Place;
}

export class Script implements ScriptScope {
  private readonly definitions: Statement[] = [];
  private readonly defined = new Set<string>();
  private readonly lists = new Map<string, System & { isUsed: boolean }>();
  /** Lists and equations that are statements by themselves. */
  private readonly bare: System[] = [];
  private solved?: System & { readonly unknowns: readonly Name[] };
  private ring?: readonly Name[];
  private ringName?: string;
  private readonly symbols: Name[] = [];
  /** What was assumed of the symbols, and what the solver was asked for. */
  private readonly assumptions = new Map<string, Formula[]>();
  private readonly conditions: Formula[] = [];
  /** Arguments by keyword, as HomotopyContinuation.jl has them. */
  private readonly options = new Map<string, readonly Formula[]>();

  listNamed(name: string): readonly Formula[] | undefined {
    const list = this.lists.get(name);
    if (list) list.isUsed = true;
    return name === this.ringName ? [] : list?.formulas;
  }

  takesOption(reader: ListReader): boolean {
    const { parser } = reader;
    const isOption =
      LISTING_OPTION.test(parser.peek().text) &&
      parser.peek(1).text === '=' &&
      /^[,;]$/.test(parser.peek(-1).text);
    if (!(isOption && parser.reading.isRich)) return false;
    const [{ text }] = parser.skip(2);
    this.options.set(text, reader.conjunction());
    return true;
  }

  /** Takes the statement in if it is a declaration. */
  declares(parser: Parser): boolean {
    const declaration = declarationIn(parser);
    if (declaration?.isRing) {
      if (this.ring) throw new InputError('a problem has only one ring', parser.tokens[0]);
      [this.ring, this.ringName] = [declaration.names, declaration.ring];
    }
    for (const name of declaration?.names ?? []) {
      parser.reading.declared.add(name.text);
      if (!declaration?.isRing) this.symbols.push(name);
      this.assumptions.set(name.text, declaration?.conditions?.(name) ?? []);
    }
    return declaration !== undefined;
  }

  read(parser: Parser): void {
    if (isPreamble(parser) || isCallAt(parser, 0, INQUIRY)) return;
    const place = parser.peek();
    const type = SINGULAR_TYPE.test(place.text) && parser.peek(2).text === '=' ? parser.next().text : '';
    const afterName = parser.pastBracket(1) ?? 1;
    const isAssignment = parser.peek().kind === 'name' && ['=', ':='].includes(parser.peek(afterName).text);
    if (isAssignment) this.assign(parser, type === 'ideal');
    else if (isTupleAssignment(parser)) this.assignEach(parser);
    else if (isCallAt(parser, 0, PRINTER) && opens(parser.peek(1))) {
      parser.next();
      parser.bracketed(parser.peek().text, () => this.evaluate(parser));
    } else this.evaluate(parser);
    parser.finish();
  }

  /** `given` are the statements in this program's own words. */
  statements(given: readonly Statement[]): Statement[] {
    const posed = [...given, ...this.parameters(), ...this.definitions, ...equationsOf(this.system())];
    const body = [...posed, ...equationsOf([...this.conditions, ...this.assumed(posed)])];
    const asked = this.solved?.unknowns.length ? this.solved.unknowns : this.namesIn('variables');
    const names = asked.length > 0 ? asked : (this.ring ?? this.usedSymbols(body));
    const isDeclared = given.some(({ kind }) => kind === 'variables' || kind === 'projective');
    if (names.length === 0 || isDeclared) return body;
    const parameters = new Set(
      posed
        .filter(({ kind }) => kind !== 'let')
        .concat(given)
        .flatMap(namesDeclaredIn)
        .map(({ text }) => text),
    );
    const unknowns = names.filter(({ text }) => !parameters.has(text));
    return [{ kind: 'variables', names: unknowns, place: names[0].place }, ...body];
  }

  private namesIn(option: string): Name[] {
    return (this.options.get(option) ?? []).map((formula) => {
      if (formula.kind === 'name') return formula;
      throw new InputError(`expected a name among the ${option}`, formula.place);
    });
  }

  private parameters(): Statement[] {
    const [names, values] = [this.namesIn('parameters'), this.options.get('target_parameters') ?? []];
    if (values.length > 0 && values.length !== names.length)
      throw new InputError(
        `there are ${counted(values.length, 'value')} for ${counted(names.length, 'parameter')}`,
        values[0].place,
      );
    if (names.length === 0) return [];
    return [
      { kind: 'parameters', names, place: names[0].place },
      ...(values.length > 0 ? defaultsOf(names, values) : []),
    ];
  }

  /** A condition leaves only solutions that are real throughout, so it needs every unknown to be assumed so. */
  private assumed(posed: readonly Statement[]): Formula[] {
    const used = namesUsedIn(posed);
    const parameters = new Set(posed.flatMap(namesDeclaredIn).map(({ text }) => text));
    const unknowns = this.symbols.filter(({ text }) => used.has(text) && !parameters.has(text));
    const conditions = unknowns.flatMap(({ text }) => this.assumptions.get(text) ?? []);
    const free = unknowns.find(({ text }) => this.assumptions.get(text)?.length === 0);
    if (free && conditions.length > 0)
      throw new InputError(
        `${quoted(free.text)} may be complex while other unknowns are real; assume that all are real, or none`,
        free.place,
      );
    return conditions;
  }

  /** None if they are not all the unknowns, as when a call declares a whole vector. */
  private usedSymbols(body: readonly Statement[]): Name[] {
    const free = new Set(namesUsedIn(body).keys());
    for (const { text } of body.flatMap(namesDeclaredIn)) free.delete(text);
    const used = this.symbols.filter(({ text }) => free.delete(text));
    const unit = used.find(({ text }) => isImaginaryUnit(text));
    if ([...free].every((text) => isImaginaryUnit(text) || /^(?:im|j)$/.test(text))) return used;
    if (!unit) return [];
    throw new InputError(
      `to use ${quoted(unit.text)} as an unknown, declare all the unknowns by name`,
      unit.place,
    );
  }

  private system(): readonly Formula[] {
    const unused = [...this.lists.values()].filter(
      ({ isUsed, formulas }) => !isUsed && !formulas.every((formula) => this.isUnknown(formula)),
    );
    const bare = [...new Set(this.bare.flatMap(({ formulas }) => formulas))];
    if (this.solved) {
      const solved = new Set(this.solved.formulas);
      const stray = bare.find((formula) => !solved.has(formula) && formula.kind !== 'name');
      if (stray)
        throw new InputError(
          'this is not among the equations that are solved; remove it, or join it to the line above',
          stray.place,
        );
      return this.solved.formulas;
    }
    const rival = unused[bare.length > 0 ? 0 : 1];
    if (rival)
      throw new InputError(
        'it is ambiguous which are the equations; end with solve(...) around the list that is meant',
        rival.place,
      );
    const last = this.definitions.at(-1);
    if (bare.length === 0 && unused.length === 0 && last)
      throw new InputError(
        'this only defines a name; end with a list of the equations, such as [f, g]',
        last.place,
      );
    return unused[0]?.formulas ?? bare;
  }

  private isUnknown(formula: Formula): boolean {
    return formula.kind === 'name' && !this.defined.has(formula.text);
  }

  private assign(parser: Parser, isList: boolean): void {
    const name = parser.name();
    const { place } = name;
    if (!parser.take('=', ':='))
      throw new InputError("a script's functions are not read; write let f(x) = ...", place);
    if (this.defined.has(name.text)) throw new InputError(`${quoted(name.text)} is assigned twice`, place);
    if (isMatrixAt(parser)) {
      parser.next();
      this.define(
        parser,
        name,
        parser.bracketed('(', () => parser.value()),
      );
      return;
    }
    const { formulas, isExpression } = isCallAt(parser, 0, SOLVER)
      ? { formulas: this.solve(parser), isExpression: false }
      : new ListReader(parser, this).entries();
    this.defined.add(name.text);
    parser.reading.declared.add(name.text);
    if (isExpression && !isList) this.definitions.push(...defined(parser.reading, name, formulas[0], place));
    else this.lists.set(name.text, { formulas, place, isUsed: false });
  }

  private assignEach(parser: Parser): void {
    const names = [parser.name()];
    while (parser.take(',')) names.push(parser.name());
    const sign = parser.next();
    const values = [parser.value()];
    while (parser.take(',')) values.push(parser.value());
    const each = values.length === 1 ? entriesOf(values[0]) : values;
    if (each.length !== names.length)
      throw new InputError(
        `there are ${counted(names.length, 'name')} for ${counted(each.length, 'value')}`,
        sign,
      );
    for (const [k, name] of names.entries()) this.define(parser, name, each[k]);
  }

  private define({ reading }: Parser, name: Name, value: Value): void {
    if (this.defined.has(name.text))
      throw new InputError(`${quoted(name.text)} is assigned twice`, name.place);
    this.defined.add(name.text);
    reading.declared.add(name.text);
    this.definitions.push(...defined(reading, name, value, name.place));
  }

  private evaluate(parser: Parser): void {
    const place = parser.peek();
    if (isCallAt(parser, 0, SOLVER)) this.solve(parser);
    else this.bare.push({ formulas: new ListReader(parser, this).entries().formulas, place });
  }

  private solve(parser: Parser): readonly Formula[] {
    const place = parser.next();
    const reader = new ListReader(parser, this);
    const rest: Formula[][] = [];
    const { isRich } = parser.reading;
    const demandReal = (at: Place): void => {
      if (!isRich) throw this.option('real', at);
      this.conditions.push({ kind: 'condition', operand: literal(0, at), isStrict: false, place: at });
    };
    if (REAL.test(place.text)) demandReal(place);
    const readArguments = (): void => {
      do {
        const first = parser.peek();
        // Mathematica's Variables[...] names all unknowns, and a number is a precision.
        const isIdle =
          isRich &&
          rest.length > 0 &&
          (first.text === 'Variables' || first.kind === 'number' || first.text === 'MachinePrecision');
        if (
          isIdle ||
          (rest.length > 0 && HARMLESS_OPTION.test(first.text) && ['=', '->'].includes(parser.peek(1).text))
        )
          parser.skip(parser.distanceTo(',', ';'));
        else if (rest.length > 0 && REAL.test(first.text) && parser.distanceTo(',') === 1)
          demandReal(parser.next());
        else if (rest.length === 0 || !['=', '->'].includes(parser.peek(1).text))
          rest.push([
            ...(isCallAt(parser, 0, SOLVER) ? parser.nested(() => this.solve(parser)) : reader.conjunction()),
          ]);
        else if (!this.takesOption(reader)) throw this.option(first.text, first);
      } while (parser.take(',', ';'));
    };
    if (opens(parser.peek())) parser.bracketed(parser.peek().text, readArguments);
    else readArguments();
    const [formulas, ...others] = rest;
    const unknowns = others
      .flat()
      // MATLAB lists them as [x y].
      .flatMap((formula) => (formula.kind === 'product' ? formula.operands : formula))
      .filter((formula) => formula.kind !== 'name' || formula.text !== 'Complexes')
      .map((formula) => {
        if (formula.kind !== 'name')
          throw new InputError(
            'expected the name of an unknown; a solver can be given only a list of equations and its unknowns',
            formula.place,
          );
        if (/^(?:Integers|Rationals|PositiveReals)$/.test(formula.text))
          throw this.option(formula.text, formula.place);
        return formula;
      });
    const earlier = this.solved?.formulas ?? formulas;
    if (earlier.length !== formulas.length || earlier.some((formula, index) => formula !== formulas[index]))
      throw new InputError('a problem has only one system, and this solves a second', place);
    this.solved = {
      formulas,
      unknowns: unknowns.length > 0 ? unknowns : (this.solved?.unknowns ?? []),
      place,
    };
    return formulas;
  }

  private option(name: string, place: Place): InputError {
    return new InputError(`${quoted(name)} could change the question; remove it`, place);
  }
}
