import { range } from '../../../host/vector.ts';
import { InputError, type Place } from '../../errors.ts';
import { literal, negated, quotient, raised } from '../../problem/formulas.ts';
import type { Formula, Name } from '../../problem/syntax.ts';
import { counted, quoted } from '../../wording.ts';
import { asFunction, asFunctionOrFactor, DOUBLE_DASH } from './causes.ts';
import { Cursor, opens } from './cursor.ts';
import { applied, builtinNamed } from './functions.ts';
import { indexedName } from './indices.ts';
import { beginsFactor, noteJuxtaposition } from './juxtaposition.ts';
import { construction, numberOf, singularMonomial } from './literals.ts';
import {
  differences,
  entriesOf,
  type Matrix,
  mapped,
  powerOf,
  productOf,
  scalarOf,
  squareMatrix,
  stacked,
  sumOf,
  type Value,
  vectorOf,
} from './matrix.ts';
import { isFunction } from './names.ts';
import type { Definition, Reading } from './reading.ts';
import type { Token } from './tokens.ts';

const METHODS = ['diff', 'det', 'trace', 'transpose', 'dot', 'cross'];
const COMPARISONS = ['<', '>', '<=', '>='];
const PI = /^(?:pi|Pi|π)$/;

/** What a text is read within: the counters of its loops and the arguments of its function, and the functions under way. */
interface Surroundings {
  readonly values: ReadonlyMap<string, Value>;
  readonly calls: readonly string[];
  readonly depth: number;
}

/** Recursive descent over the expressions of one statement. The body of a loop or a function is read again for each use. */
export class Parser extends Cursor {
  constructor(
    tokens: readonly Token[],
    start: Place,
    readonly reading: Reading,
    private readonly within: Surroundings = { values: new Map(), calls: [], depth: 0 },
  ) {
    super(tokens, start, reading.limits, within.depth);
  }

  /** Reads `k in 1..n, ...`, and gives a parser of the body for each turn. The body is what `bodyOf` then gives. */
  loop(bodyOf: () => readonly Token[]): Parser[] {
    const place = this.peek();
    const clauses = this.skip(this.distanceTo(':'));
    const body = bodyOf();
    const turns = (tokens: readonly Token[], values: Surroundings['values']): Parser[] => {
      const clause = this.inner(tokens, place, { values });
      const counter = clause.peek().kind === 'name' ? clause.next().text : clause.fail('a name');
      if (!clause.take('∈', '=')) clause.expect('in');
      const [first, last] = clause
        .inner(clause.skip(clause.distanceTo(',', 'for')), place)
        .whole((own) => own.range());
      const rest = clause.take(',', 'for') && clause.skip();
      this.reading.meter(Math.max(0, last - first + 1) * (1 + body.length), place);
      return range(Math.max(0, last - first + 1)).flatMap((step) => {
        const own = new Map(values).set(counter, literal(first + step, place));
        return rest ? this.nested(() => turns(rest, own)) : this.inner(body, place, { values: own });
      });
    };
    return turns(clauses, this.within.values);
  }

  /** Both ends are in it. */
  range(): [first: number, last: number] {
    const end = (): number => this.reading.wholeNumber(this.value(), 'the end of a range');
    const first = end();
    if (!this.take(':')) this.expect('..');
    return [first, end()];
  }

  whole<T>(read: (parser: this) => T): T {
    const result = read(this);
    this.finish();
    return result;
  }

  private inner(tokens: readonly Token[], start: Place, own: Partial<Surroundings> = {}): Parser {
    return new Parser(tokens, start, this.reading, { ...this.within, depth: this.depth + 1, ...own });
  }

  /** With its indices, if it has any. */
  name(): Name {
    return indexedName(this, this.reading, this.within.values, () => this.value());
  }

  /** `lhs = rhs` or an expression alone, as the expressions that are to vanish. */
  equations(): Formula[] {
    const { formulas } = this.relation();
    const condition = formulas.find(({ kind }) => kind === 'condition');
    if (condition)
      throw new InputError('a condition cannot stand here; give it a line of its own', condition.place);
    return formulas;
  }

  /** The same, or conditions. */
  relation(): { formulas: Formula[]; hasSides: boolean } {
    const left = this.value();
    if (this.reading.isRich && COMPARISONS.includes(this.peek().text))
      return { formulas: this.conditions(left), hasSides: true };
    if (!this.take('=', '==')) return { formulas: [...entriesOf(left)], hasSides: false };
    if (left.kind === 'name') this.reading.leftSides.push({ ...(left.place as Token), text: left.text });
    const formulas = differences(left, this.value());
    const another = this.take('=', '==');
    if (another) throw new InputError("an equation has one '='; give each its own line", another);
    return { formulas, hasSides: true };
  }

  /** As in 0 < x <= 1. */
  private conditions(first: Value): Formula[] {
    const all: Formula[][] = [];
    for (let left = first, sign = this.take(...COMPARISONS); sign; sign = this.take(...COMPARISONS)) {
      const [right, place] = [this.value(), sign];
      const gaps = sign.text[0] === '>' ? differences(left, right, true) : differences(right, left, true);
      all.push(
        gaps.map((operand) => ({ kind: 'condition', operand, isStrict: place.text.length === 1, place })),
      );
      left = right;
    }
    return all.flat();
  }

  sum(): Formula {
    const place = this.peek();
    return scalarOf(this.value(), place);
  }

  /** Scalars, and the entries of any vectors and matrices, parted by commas. */
  entries(): Formula[] {
    return this.list(() => entriesOf(this.value())).flat();
  }

  value(): Value {
    const place = this.peek();
    const operands = [this.product()];
    for (let sign = this.take('+', '-'); sign; sign = this.take('+', '-')) {
      this.noteSign(sign);
      operands.push(signed(this.product(), sign));
    }
    return operands.length === 1 ? operands[0] : sumOf(operands, place, this.reading.meter);
  }

  private noteSign(sign: Token): void {
    if (sign.indent !== undefined && sign.text === '-') this.reading.indentedSigns.push(sign);
    const [next, after] = [this.peek(), this.peek(1)];
    if (sign.text === '-' && sign.gap > 0 && next.text === '-' && next.gap === 0 && after.gap > 0)
      this.reading.questions.push({ cause: DOUBLE_DASH, place: sign });
  }

  private product(): Value {
    const place = this.peek();
    const operands = [this.factor()];
    for (;;) {
      if (this.reading.isRich && this.peek().text === '%')
        operands.splice(0, operands.length, this.remainder(operands, place));
      const sign = this.take('*', '/');
      if (sign?.text === '*') this.reading.hasStars = true;
      if (!sign) {
        if (!beginsFactor(this.peek()) || this.peek().indent !== undefined) break;
        noteJuxtaposition(this, this.reading, operands[operands.length - 1].kind === 'reciprocal');
      }
      const operand = this.factor();
      operands.push(
        sign?.text === '/' ? { kind: 'reciprocal', operand: scalarOf(operand), place: sign } : operand,
      );
    }
    return operands.length === 1 ? operands[0] : productOf(operands, place, this.reading.meter);
  }

  /** It is never negative. */
  private remainder(factors: readonly Value[], place: Place): Formula {
    const { reading } = this;
    let value = reading.wholeNumber(productOf(factors, place, reading.meter), "what stands before '%'");
    while (this.take('%')) {
      const modulus = reading.wholeNumber(this.factor(), "what follows '%'", 1);
      value = ((value % modulus) + modulus) % modulus;
    }
    return literal(value, place);
  }

  private factor(): Value {
    return this.nested(() => {
      const sign = this.take('+', '-');
      return sign ? signed(this.factor(), sign) : this.power();
    });
  }

  private power(): Value {
    const base = this.reading.isRich ? this.withSuffixes(this.atom()) : this.atom();
    const exponent = this.exponent();
    if (!exponent) return base;
    if (base.kind !== 'matrix') return raised(base, exponent, base.place);
    const { reading } = this;
    return powerOf(
      squareMatrix(base, 'a power'),
      reading.wholeNumber(exponent, 'the power of a matrix', 0, reading.limits.degree),
      reading.meter,
    );
  }

  private exponent(): Formula | undefined {
    if (this.peek().kind === 'superscript') {
      this.reading.hasSuperscripts = true;
      return numberOf(this.next());
    }
    if (!this.take('^')) return undefined;
    const next = this.peek();
    if (this.reading.dialect.name === 'latex' && /^\d\d/.test(next.text)) {
      const cause = `LaTeX would raise only the first digit of ${quoted(next.text)}; put the exponent in braces`;
      throw new InputError(cause, next);
    }
    return scalarOf(this.factor());
  }

  /** A degree sign, a method such as SymPy's `.diff(x)`, or the indices of an entry. */
  private withSuffixes(atom: Value): Value {
    for (let value = atom; ; ) {
      const place = this.peek();
      if (this.take('°', 'Degree'))
        value = productOf(
          [value, quotient({ kind: 'pi', place }, literal(180, place), place)],
          atom.place,
          this.reading.meter,
        );
      else if (place.text === '[' && place.gap === 0 && value.kind === 'matrix') value = this.entryOf(value);
      else if (place.text === '.' && METHODS.includes(this.peek(1).text) && this.peek(2).text === '(') {
        const [, { text }] = this.skip(2);
        const isBare = this.peek(1).text === ')';
        if (isBare) this.skip(2);
        value = applied(text, [value, ...(isBare ? [] : this.arguments())], place, this.reading);
      } else return value;
    }
  }

  /** One index gives a row of a matrix. */
  private entryOf({ rows, origin = [] }: Matrix): Value {
    const place = this.peek();
    return this.bracketed('[', () => {
      const index = (axis: number, count: number): number => {
        const first = origin[axis] ?? 1;
        return this.reading.wholeNumber(this.value(), 'the index', first, first + count - 1) - first;
      };
      const row = rows[index(0, rows.length)];
      if (this.take(',')) return row[index(1, row.length)];
      return row.length === 1 ? row[0] : { ...vectorOf(row, place), origin: origin.slice(1) };
    });
  }

  private atom(): Value {
    const place = this.peek();
    if (place.kind === 'number') {
      if (place.text.includes('e')) this.reading.scientific.push(place);
      return numberOf(this.next());
    }
    if (place.text === '[' && this.reading.isRich) return this.square();
    if (opens(place)) return this.bracketed(place.text, () => this.value());
    if (this.reading.isRich && this.take('√'))
      return applied('sqrt', [this.nested(() => this.atom())], place, this.reading);
    if (this.take('\\frac')) return quotient(this.braced(), this.braced(), place);
    if (place.kind !== 'name') this.fail("a number, a name or '('");
    if (this.reading.spaces.has(place.text)) return this.member(this.name());
    return (
      (this.reading.isRich && this.known()) ||
      (construction(this, this.reading, () => this.sum()) ??
        singularMonomial(this, this.reading) ??
        this.named())
    );
  }

  /** With one scalar in it, a square bracket only groups. */
  private square(): Value {
    const place = this.peek();
    const { items, isLoop } = this.items();
    if (items.length === 0) throw new InputError('this vector has no entries', place);
    return items.length === 1 && !isLoop && items[0].kind !== 'matrix' ? items[0] : stacked(items, place);
  }

  /** In a bracket: some values with commas between them, or one with a loop after it. */
  private items(): { items: Value[]; isLoop: boolean } {
    return this.bracketed(this.peek().text, () => {
      const length = this.distanceTo(',', 'for');
      const isLoop = length > 0 && this.peek(length).text === 'for' && this.peek(length + 1).kind === 'name';
      if (!isLoop) return { items: this.list(() => this.value()), isLoop };
      const body = this.skip(length);
      this.next();
      return { items: this.loop(() => body).map((turn) => turn.whole(() => turn.value())), isLoop };
    });
  }

  private arguments(): Value[] {
    return opens(this.peek()) ? this.items().items : this.fail("'('");
  }

  /** A name that stands for a value or a function. */
  private known(): Value | undefined {
    const { reading, within } = this;
    const [place, next] = [this.peek(), this.peek(1)];
    const { text } = place;
    const value = within.values.get(text) ?? reading.arrays.get(text);
    if (value)
      return value.kind === 'matrix' || value.kind === 'number'
        ? { ...value, place: this.next() }
        : this.next() && value;
    if (reading.functions.has(text)) return this.call();
    if (reading.declared.has(text)) return undefined;
    if (PI.test(text)) return { kind: 'pi', place: this.next() };
    const name = builtinNamed(text);
    const isBracketed =
      opens(next) &&
      next.indent === undefined &&
      (next.text !== '[' || /^[A-Z]/.test(text) || isFunction(text));
    if (
      !name ||
      !(isFunction(text)
        ? this.isArgumentAt(1)
        : isBracketed && (text !== 'D' || this.peek(2).kind !== 'number'))
    )
      return undefined;
    this.next();
    if (!isBracketed) return this.unbracketed(name, place);
    const { items, isLoop } = this.items();
    const isOverEntries = (name === 'sum' || name === 'prod') && !isLoop && items.length === 1;
    return applied(name, isOverEntries ? entriesOf(items[0]) : items, place, reading);
  }

  /** As in sin^2 x and cos 2a. Any further factor might be meant as a part of the argument. */
  private unbracketed(name: string, place: Token): Value {
    const exponent = this.exponent();
    if (exponent && exponent.kind !== 'number')
      throw new InputError(
        `it is ambiguous whether this is the inverse of ${quoted(place.text)} or a power; write the power after the argument`,
        exponent.place,
      );
    const isBracketed = opens(this.peek());
    const factors = isBracketed ? this.arguments() : [this.power()];
    if (!isBracketed && factors[0].kind === 'number' && this.peek().kind === 'name' && this.peek().gap === 0)
      factors.push(this.power());
    const next = this.peek();
    if (
      !isBracketed &&
      next.indent === undefined &&
      (next.text === '/' || (beginsFactor(next) && !isFunction(next.text)))
    )
      throw new InputError(
        `it is ambiguous where the argument of ${quoted(place.text)} ends; put it in brackets`,
        next,
      );
    const value = scalarOf(
      applied(
        name,
        isBracketed ? factors : [productOf(factors, place, this.reading.meter)],
        place,
        this.reading,
      ),
    );
    return exponent ? raised(value, exponent, place) : value;
  }

  private call(): Value {
    const { reading, within } = this;
    const place = this.next();
    const { parameters, body } = reading.functions.get(place.text) as Definition;
    if (within.calls.includes(place.text)) throw new InputError(`${quoted(place.text)} calls itself`, place);
    const given = this.arguments();
    if (given.length !== parameters.length)
      throw new InputError(
        `${quoted(place.text)} takes ${counted(parameters.length, 'argument')}, not ${given.length}`,
        place,
      );
    reading.meter(body.length, place);
    const values = new Map(parameters.map((name, at) => [name, given[at]]));
    const value = this.inner(body, place, { values, calls: [...within.calls, place.text] }).whole((own) =>
      own.value(),
    );
    return value.kind === 'matrix' ? { ...value, place } : value;
  }

  private braced(): Formula {
    return this.bracketed('{', () => this.sum());
  }

  private named(): Formula {
    const place = this.peek();
    if (
      isFunction(place.text) &&
      this.isArgumentAt(1) &&
      !(this.reading.isRich && this.reading.declared.has(place.text))
    )
      throw new InputError(asFunction(place.text), place);
    const name = this.name();
    if (!this.reading.mentioned.has(name.text)) this.reading.mentioned.set(name.text, place);
    const next = this.peek();
    if (next.text === '[' && next.indent === undefined && this.reading.spaces.size === 0)
      throw new InputError(
        `${asFunctionOrFactor(name.text)}, and for a member declare it with 'space'`,
        place,
      );
    if (next.text === '[' && this.reading.spaces.size > 0) return this.member(name);
    if (next.text === '(' && next.gap === 0) {
      if (this.peek(2).text === ')' || (this.peek(2).text === ',' && this.peek(1).kind === 'name'))
        throw new InputError(asFunctionOrFactor(name.text), place);
      this.reading.calls.push({ ...place, text: name.text });
    }
    return name;
  }

  private member(space: Name): Formula {
    if (this.peek().text !== '[') return space;
    const coefficients = this.bracketed('[', () => this.coefficients());
    return { kind: 'member', space, coefficients, place: space.place };
  }

  /** Past a power too, as in sin^2 x. */
  private isArgumentAt(ahead: number): boolean {
    const token = this.peek(ahead);
    const exponent = ahead + 1 + Number(/^[+-]$/.test(this.peek(ahead + 1).text));
    const afterPower = token.text === '^' ? (this.pastBracket(exponent) ?? exponent + 1) : ahead + 1;
    const argument = token.text === '^' || token.kind === 'superscript' ? this.peek(afterPower) : token;
    return argument.indent === undefined && (argument.kind === 'number' || beginsFactor(argument));
  }

  private coefficients(): Formula[] | 'random' {
    if (this.peek().text.toLowerCase() !== 'random' || this.peek(1).text !== ']') return this.entries();
    this.next();
    return 'random';
  }
}

function signed(value: Value, sign: Token): Value {
  return sign.text === '+'
    ? value
    : mapped(value, (operand) =>
        value.kind === 'matrix' ? negated(operand, sign) : { kind: 'negative', operand, place: sign },
      );
}
