import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import { InputError, type Place } from '../../errors.ts';
import { difference, type Formula, lastDigitOf, type Name } from '../../problem/syntax.ts';
import { quoted } from '../../wording.ts';
import { asFunction, asFunctionOrFactor, DOUBLE_DASH } from './causes.ts';
import { Cursor, opens } from './cursor.ts';
import { beginsFactor, noteJuxtaposition } from './juxtaposition.ts';
import { indexed, isFunction } from './names.ts';
import type { Reading } from './reading.ts';
import type { Token } from './tokens.ts';

const LONGEST_NUMBER = 10_000;

/** Recursive descent over the expressions of one statement. */
export class Parser extends Cursor {
  constructor(
    tokens: readonly Token[],
    start: Place,
    readonly reading: Reading,
  ) {
    super(tokens, start, reading.limits);
  }

  /** With its indices, if it has any. */
  name(): Name {
    if (this.peek().kind !== 'name') this.fail('a name');
    const place = this.next();
    if (place.text === 'Subscript' && this.peek().text === '[' && !this.reading.spaces.has(place.text))
      return this.subscripted();
    let { text } = place;
    while (!this.reading.spaces.has(text) && this.isIndexNext()) {
      const opener = this.peek().text;
      if (opener === '(') this.reading.indexedCalls.push(place);
      text = indexed(
        text,
        this.bracketed(opener, () => this.list(() => this.next().text)),
      );
    }
    return { kind: 'name', text, place };
  }

  /** `lhs = rhs` or an expression alone, as the expression that is to vanish. */
  equation(): Formula {
    return this.relation().formula;
  }

  relation(): { formula: Formula; hasSides: boolean } {
    const left = this.sum();
    if (!this.take('=', '==')) return { formula: left, hasSides: false };
    if (left.kind === 'name') this.reading.leftSides.push({ ...(left.place as Token), text: left.text });
    const formula = difference(left, this.sum());
    const another = this.take('=', '==');
    if (another) throw new InputError("an equation has one '='; give each its own line", another);
    return { formula, hasSides: true };
  }

  sum(): Formula {
    const place = this.peek();
    const operands = [this.product()];
    for (let sign = this.take('+', '-'); sign; sign = this.take('+', '-')) {
      this.noteSign(sign);
      const operand = this.product();
      operands.push(sign.text === '+' ? operand : { kind: 'negative', operand, place: sign });
    }
    return operands.length === 1 ? operands[0] : { kind: 'sum', operands, place };
  }

  private noteSign(sign: Token): void {
    if (sign.indent !== undefined && sign.text === '-') this.reading.indentedSigns.push(sign);
    const [next, after] = [this.peek(), this.peek(1)];
    if (sign.text === '-' && sign.gap > 0 && next.text === '-' && next.gap === 0 && after.gap > 0)
      this.reading.questions.push({ cause: DOUBLE_DASH, place: sign });
  }

  private product(): Formula {
    const place = this.peek();
    const operands = [this.factor()];
    for (;;) {
      const sign = this.take('*', '/');
      if (sign?.text === '*') this.reading.hasStars = true;
      if (!sign) {
        if (!beginsFactor(this.peek()) || this.peek().indent !== undefined) break;
        noteJuxtaposition(this, this.reading, operands[operands.length - 1].kind === 'reciprocal');
      }
      const operand = this.factor();
      operands.push(sign?.text === '/' ? { kind: 'reciprocal', operand, place: sign } : operand);
    }
    return operands.length === 1 ? operands[0] : { kind: 'product', operands, place };
  }

  private factor(): Formula {
    return this.nested(() => {
      const sign = this.take('+', '-');
      if (!sign) return this.power();
      return sign.text === '+' ? this.factor() : { kind: 'negative', operand: this.factor(), place: sign };
    });
  }

  private power(): Formula {
    const base = this.atom();
    const { place } = base;
    if (this.peek().kind === 'superscript') {
      this.reading.hasSuperscripts = true;
      return { kind: 'power', base, exponent: numberOf(this.next()), place };
    }
    if (!this.take('^')) return base;
    const next = this.peek();
    if (this.reading.dialect.name === 'latex' && /^\d\d/.test(next.text)) {
      const cause = `LaTeX would raise only the first digit of ${quoted(next.text)}; put the exponent in braces`;
      throw new InputError(cause, next);
    }
    return { kind: 'power', base, exponent: this.factor(), place };
  }

  private atom(): Formula {
    const place = this.peek();
    if (place.kind === 'number') {
      if (place.text.includes('e')) this.reading.scientific.push(place);
      return numberOf(this.next());
    }
    if (opens(place)) return this.bracketed(place.text, () => this.sum());
    if (this.take('\\frac')) return quotient(this.braced(), this.braced(), place);
    if (place.kind !== 'name') this.fail("a number, a name or '('");
    if (this.reading.spaces.has(place.text)) return this.member(this.name());
    return this.construction() ?? this.monomial() ?? this.named();
  }

  private braced(): Formula {
    return this.bracketed('{', () => this.sum());
  }

  /** An exact number as SymPy or Mathematica builds it. */
  private construction(): Formula | undefined {
    const [place, bracket] = [this.peek(), this.peek(1)];
    if (!opens(bracket)) return undefined;
    const isFraction = place.text === 'Rational' || place.text === 'Fraction';
    const isCast = place.text === 'Integer' || (place.text === 'S' && this.reading.dialect.name === 'python');
    if (!isFraction && !isCast) return undefined;
    this.next();
    return this.bracketed(bracket.text, () => {
      const above = this.sum();
      return isFraction && this.take(',') ? quotient(above, this.sum(), place) : above;
    });
  }

  /** Singular's short form. */
  private monomial(): Formula | undefined {
    const { ringVariables } = this.reading;
    if (ringVariables.size === 0) return undefined;
    const place = this.peek();
    const powers = ringVariables.has(place.text) ? [] : [...place.text.matchAll(/(\D)(\d*)/g)];
    if (!powers.every(([, letter]) => ringVariables.has(letter))) return undefined;
    const hasCoefficient = place.gap === 0 && this.peek(-1).kind === 'number';
    if (this.peek(1).text === '^' && (powers.length > 0 || hasCoefficient))
      throw new InputError(
        'Singular would raise this whole monomial, coefficient and all; write it with *',
        place,
      );
    if (powers.length === 0) return undefined;
    this.next();
    const operands = powers.map(([, text, digits]): Formula => {
      const exponent = numberOf({ ...place, text: digits || '1' });
      return { kind: 'power', base: { kind: 'name', text, place }, exponent, place };
    });
    return { kind: 'product', operands, place };
  }

  private named(): Formula {
    const place = this.peek();
    if (isFunction(place.text) && this.isArgumentAt(1)) throw new InputError(asFunction(place.text), place);
    const name = this.name();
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

  private isIndexNext(): boolean {
    const { text, gap } = this.peek();
    const past = text === '[' || (text === '(' && gap === 0) ? this.pastBracket() : undefined;
    if (past === undefined || past % 2 === 0 || this.peek().indent !== undefined) return false;
    for (let ahead = 1; ahead < past - 1; ahead++) {
      if (!(ahead % 2 === 0 ? /^,$/ : /^\d+$/).test(this.peek(ahead).text)) return false;
    }
    return true;
  }

  private subscripted(): Name {
    return this.bracketed('[', () => {
      const stem = this.nested(() => this.name());
      this.expect(',');
      const indices = this.list(() =>
        /^\w+$/.test(this.peek().text) ? this.next().text : this.fail('an index'),
      );
      return { ...stem, text: indexed(stem.text, indices) };
    });
  }

  private coefficients(): Formula[] | 'random' {
    if (this.peek().text.toLowerCase() !== 'random' || this.peek(1).text !== ']')
      return this.list(() => this.sum());
    this.next();
    return 'random';
  }
}

function quotient(above: Formula, below: Formula, place: Place): Formula {
  return { kind: 'product', operands: [above, { kind: 'reciprocal', operand: below, place }], place };
}

function numberOf(place: Token): Formula {
  const [above, below] = place.text.split('/');
  if (above.length + Math.abs(Number(above.split('e')[1] ?? 0)) > LONGEST_NUMBER)
    throw new InputError(`this number is past the limit of ${LONGEST_NUMBER} digits`, place);
  const value = Gaussian.fromDecimal(above);
  if (below) return { kind: 'number', value: value.div(Gaussian.fromDecimal(below)), place };
  return { kind: 'number', value, lastDigit: lastDigitOf(above), place };
}
