// The functions that every problem knows, and how other programs spell them.
import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import { range } from '../../../host/vector.ts';
import { InputError, type Place } from '../../errors.ts';
import {
  added,
  called,
  derivativesBy,
  literal,
  multiplied,
  negated,
  quotient,
  raised,
} from '../../problem/formulas.ts';
import type { Formula } from '../../problem/syntax.ts';
import { counted, quoted } from '../../wording.ts';
import {
  dot,
  entriesOf,
  identity,
  mapped,
  minorsOf,
  productOf,
  scalarOf,
  shapeOf,
  squareMatrix,
  stacked,
  sumOf,
  transposed,
  type Value,
  vectorOf,
} from './matrix.ts';
import type { Reading } from './reading.ts';

interface Builtin {
  readonly fewest: number;
  readonly most: number;
  apply(values: readonly Value[], place: Place, reading: Reading): Value;
}

const SPELLINGS = new Map([
  ['ln', 'log'],
  ['D', 'diff'],
  ['differentiate', 'diff'],
  ['derivative', 'diff'],
  ['Tr', 'trace'],
  ['tr', 'trace'],
  ['IdentityMatrix', 'identity'],
  ['eye', 'identity'],
]);

function ofScalar(make: (operand: Formula, place: Place) => Formula): Builtin {
  return { fewest: 1, most: 1, apply: ([value], place) => make(scalarOf(value), place) };
}

function root(degree: bigint): Builtin {
  return ofScalar((operand, place) => raised(operand, literal(Gaussian.of(1n, 0n, degree), place), place));
}

function ofVectors(
  name: string,
  make: (u: readonly Formula[], v: readonly Formula[], place: Place) => Value,
  length?: number,
): Builtin {
  const apply = ([u, v]: readonly Value[], place: Place): Value => {
    const wanted = `a vector of ${length ?? entriesOf(u).length}`;
    const odd = [u, v].find((value) => shapeOf(value) !== wanted);
    if (odd)
      throw new InputError(
        `${quoted(name)} needs two vectors of ${length ?? 'one length'}, and this is ${shapeOf(odd)}`,
        odd.place,
      );
    return make(entriesOf(u), entriesOf(v), place);
  };
  return { fewest: 2, most: 2, apply };
}

/** Of the values that a loop gives, or of the entries of one vector. */
function reduction(combine: typeof sumOf, none: number): Builtin {
  const apply: Builtin['apply'] = (values, place, { meter }) =>
    values.length === 0 ? literal(none, place) : combine(values, place, meter);
  return { fewest: 0, most: Number.POSITIVE_INFINITY, apply };
}

const BUILTINS: Readonly<Record<string, Builtin>> = {
  sin: ofScalar((operand, place) => called('sin', operand, place)),
  cos: ofScalar((operand, place) => called('cos', operand, place)),
  tan: ofScalar((operand, place) =>
    quotient(called('sin', operand, place), called('cos', operand, place), place),
  ),
  exp: ofScalar((operand, place) => called('exp', operand, place)),
  log: ofScalar((operand, place) => called('log', operand, place)),
  sqrt: root(2n),
  cbrt: root(3n),
  sum: reduction(sumOf, 0),
  prod: reduction(productOf, 1),
  dot: ofVectors('dot', dot),
  cross: ofVectors(
    'cross',
    (u, v, place) => {
      const term = (a: number, b: number): Formula => multiplied([u[a % 3], v[b % 3]], place);
      return vectorOf(
        range(3).map((k) => added([term(k + 1, k + 2), negated(term(k + 2, k + 1))], place)),
        place,
      );
    },
    3,
  ),
  transpose: {
    fewest: 1,
    most: 1,
    apply: ([value]) => (value.kind === 'matrix' ? transposed(value) : value),
  },
  trace: {
    fewest: 1,
    most: 1,
    apply: ([value], place) =>
      added(
        squareMatrix(value, "'trace'").rows.map((row, at) => row[at]),
        place,
      ),
  },
  det: {
    fewest: 1,
    most: 1,
    apply([value], place, { meter }) {
      const matrix = squareMatrix(value, "'det'");
      return minorsOf({ ...matrix, place }, meter)(matrix.rows.length)[0];
    },
  },
  identity: {
    fewest: 1,
    most: 1,
    apply: ([order], place, reading) =>
      identity(reading.wholeNumber(order, 'the order', 1), place, reading.meter),
  },
  minors: {
    fewest: 1,
    most: 2,
    apply([value, size], place, reading) {
      if (value.kind !== 'matrix')
        throw new InputError("'minors' needs a matrix, and this is a scalar", value.place);
      const largest = Math.min(value.rows.length, value.rows[0].length);
      const sizes = size
        ? [reading.wholeNumber(size, 'the size of a minor', 0, largest)]
        : range(largest + 1);
      return vectorOf(sizes.flatMap(minorsOf({ ...value, place }, reading.meter)), place);
    },
  },
  diff: { fewest: 2, most: Number.POSITIVE_INFINITY, apply: differentiated },
};

/** A number after a name repeats it. A vector of names gives a gradient, or a Jacobian. */
function differentiated([given, ...others]: readonly Value[], place: Place, reading: Reading): Value {
  const by = (value: Value, name: Formula): Value => {
    if (name.kind !== 'name' || reading.definitions.has(name.text))
      throw new InputError('a derivative is taken by an unknown or a parameter', name.place);
    return mapped(value, derivativesBy(name.text, reading.definitions, reading.meter));
  };
  return others.reduce((value, other, at) => {
    if (other.kind === 'matrix') {
      const columns = stacked(
        entriesOf(other).map((name) => by(value, name)),
        place,
      );
      return value.kind === 'matrix' ? transposed(columns) : columns;
    }
    if (other.kind !== 'number' || at === 0) return by(value, other);
    const order = reading.wholeNumber(other, 'the order of a derivative', 1, reading.limits.nesting);
    return range(order - 1).reduce((result) => by(result, scalarOf(others[at - 1])), value);
  }, given);
}

/** Its name here, if a function is spelt so. Mathematica's begin with a capital. */
export function builtinNamed(spelling: string): string | undefined {
  const name = SPELLINGS.get(spelling) ?? spelling[0].toLowerCase() + spelling.slice(1);
  return Object.hasOwn(BUILTINS, name) ? name : undefined;
}

export function applied(name: string, values: readonly Value[], place: Place, reading: Reading): Value {
  const { fewest, most, apply } = BUILTINS[name];
  if (values.length >= fewest && values.length <= most) return apply(values, place, reading);
  const wanted =
    most === fewest
      ? counted(most, 'argument')
      : `${fewest} or ${most === fewest + 1 ? most : 'more'} arguments`;
  throw new InputError(`${quoted(name)} takes ${wanted}, not ${values.length}`, place);
}
