// Vectors and matrices exist only while a problem is read. Their entries are formulas, which products share.
import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import { range } from '../../../host/vector.ts';
import { InputError, type Place } from '../../errors.ts';
import { added, isLiteral, literal, multiplied, negated } from '../../problem/formulas.ts';
import { difference, type Formula } from '../../problem/syntax.ts';

/** A vector is one column. */
export interface Matrix {
  readonly kind: 'matrix';
  readonly rows: readonly (readonly Formula[])[];
  readonly place: Place;
  /** The numbers of its first row and column, if they are not 1. */
  readonly origin?: readonly number[];
}

export type Value = Formula | Matrix;

/** Told of so many formulas that are about to be made. */
export type Meter = (count: number, place: Place) => void;

export function matrixOf(rows: Matrix['rows'], place: Place): Matrix {
  return { kind: 'matrix', rows, place };
}

export function vectorOf(entries: readonly Formula[], place: Place): Matrix {
  return matrixOf(
    entries.map((entry) => [entry]),
    place,
  );
}

export function entriesOf(value: Value): readonly Formula[] {
  return value.kind === 'matrix' ? value.rows.flat() : [value];
}

export function shapeOf(value: Value): string {
  if (value.kind !== 'matrix') return 'a scalar';
  const { rows } = value;
  return rows[0].length === 1 ? `a vector of ${rows.length}` : `a ${rows.length} x ${rows[0].length} matrix`;
}

export function scalarOf(value: Value, place = value.place): Formula {
  if (value.kind !== 'matrix') return value;
  if (entriesOf(value).length === 1) return value.rows[0][0];
  throw new InputError(`this is ${shapeOf(value)}, and a scalar is needed here`, place);
}

/** Numbers make a vector, and vectors the rows of a matrix. */
export function stacked(items: readonly Value[], place: Place): Matrix {
  const odd = items.find(
    (item) => shapeOf(item) !== shapeOf(items[0]) || (item.kind === 'matrix' && item.rows[0].length > 1),
  );
  if (odd)
    throw new InputError(
      `the items of a bracket must be all scalars, or all rows of one length, but this is ${shapeOf(odd)}`,
      odd.place,
    );
  return matrixOf(items.map(entriesOf), place);
}

export function mapped(value: Value, change: (entry: Formula) => Formula): Value {
  return value.kind === 'matrix'
    ? matrixOf(
        value.rows.map((row) => row.map(change)),
        value.place,
      )
    : change(value);
}

export function sumOf(terms: readonly Value[], place: Place, meter: Meter): Value {
  const first = terms.find((term) => term.kind === 'matrix');
  if (!first) return { kind: 'sum', operands: terms as Formula[], place };
  const odd = terms.find((term) => shapeOf(term) !== shapeOf(first));
  if (odd) throw new InputError(`${shapeOf(odd)} cannot be added to ${shapeOf(first)}`, odd.place);
  meter(terms.length * entriesOf(first).length, place);
  const at = (row: number, column: number): Formula =>
    added(
      terms.map((term) => (term as Matrix).rows[row][column]),
      place,
    );
  return matrixOf(
    first.rows.map((entries, row) => entries.map((_, column) => at(row, column))),
    place,
  );
}

export function productOf(factors: readonly Value[], place: Place, meter: Meter): Value {
  const matrices = factors.filter((factor) => factor.kind === 'matrix');
  const scalars = factors.filter((factor) => factor.kind !== 'matrix');
  if (matrices.length === 0) return { kind: 'product', operands: scalars, place };
  const product = matrices.reduce((left, right) => times(left, right, meter));
  meter(entriesOf(product).length, place);
  const scaled = mapped({ ...product, place }, (entry) => multiplied([...scalars, entry], place));
  return entriesOf(scaled).length === 1 ? scalarOf(scaled) : scaled;
}

function times(left: Matrix, right: Matrix, meter: Meter): Matrix {
  const { place } = right;
  if (left.rows[0].length !== right.rows.length) {
    const advice = left.rows[0].length === 1 && right.rows[0].length === 1 ? '; write dot(u, v)' : '';
    throw new InputError(`${shapeOf(left)} cannot be multiplied by ${shapeOf(right)}${advice}`, place);
  }
  meter(entriesOf(left).length * right.rows[0].length, place);
  const columns = transposed(right).rows;
  return matrixOf(
    left.rows.map((row) => columns.map((column) => dot(row, column, place))),
    left.place,
  );
}

export function dot(left: readonly Formula[], right: readonly Formula[], place: Place): Formula {
  return added(
    left.map((entry, at) => multiplied([entry, right[at]], place)),
    place,
  );
}

export function transposed({ rows, place }: Matrix): Matrix {
  return matrixOf(
    rows[0].map((_, column) => rows.map((row) => row[column])),
    place,
  );
}

export function identity(order: number, place: Place, meter: Meter): Matrix {
  meter(order * order, place);
  return matrixOf(
    range(order).map((row) => range(order).map((column) => literal(Number(row === column), place))),
    place,
  );
}

export function squareMatrix(value: Value, role: string): Matrix {
  if (value.kind !== 'matrix') return matrixOf([[value]], value.place);
  if (value.rows.length === value.rows[0].length) return value;
  throw new InputError(`${role} needs a square matrix, and this is ${shapeOf(value)}`, value.place);
}

export function powerOf(base: Matrix, exponent: number, meter: Meter): Matrix {
  if (exponent <= 1) return exponent === 0 ? identity(base.rows.length, base.place, meter) : base;
  const root = powerOf(base, exponent >> 1, meter);
  const square = times(root, root, meter);
  return exponent % 2 === 0 ? square : times(square, base, meter);
}

/** Those of one size, by their rows and then their columns. Each is expanded along its last row, and shares the smaller ones. */
export function minorsOf({ rows, place }: Matrix, meter: Meter): (size: number) => Formula[] {
  const known = new Map<string, Formula>();
  const minor = (own: readonly number[], columns: readonly number[]): Formula => {
    const key = `${own};${columns}`;
    if (own.length === 0) return literal(1, place);
    if (known.has(key)) return known.get(key) as Formula;
    meter(own.length, place);
    const terms = columns.flatMap((column, at) => {
      const entry = rows[own[own.length - 1]][column];
      if (isLiteral(entry, Gaussian.ZERO)) return [];
      const term = multiplied([entry, minor(own.slice(0, -1), columns.toSpliced(at, 1))], place);
      return (own.length - 1 + at) % 2 === 0 ? term : negated(term);
    });
    known.set(key, added(terms, place));
    return known.get(key) as Formula;
  };
  return (size) => {
    const minors: Formula[] = [];
    for (const own of subsets(rows.length, size))
      for (const columns of subsets(rows[0].length, size)) minors.push(minor(own, columns));
    return minors;
  };
}

function* subsets(count: number, size: number, from = 0): Generator<number[]> {
  if (size === 0) yield [];
  else
    for (let first = from; first <= count - size; first++)
      for (const rest of subsets(count, size - 1, first + 1)) yield [first, ...rest];
}

/** Left less right, entry by entry. Zero suits any shape, and so does any scalar if `isLoose`. */
export function differences(left: Value, right: Value, isLoose = false): Formula[] {
  const [mine, theirs] = [entriesOf(left), entriesOf(right)];
  const spreads = (value: Value): boolean =>
    value.kind !== 'matrix' && (isLoose || isLiteral(value, Gaussian.ZERO));
  if (
    shapeOf(left) !== shapeOf(right) &&
    !spreads(left) &&
    !spreads(right) &&
    mine.length + theirs.length > 2
  )
    throw new InputError(`one side is ${shapeOf(left)}, and the other ${shapeOf(right)}`, right.place);
  return range(Math.max(mine.length, theirs.length)).map((at) =>
    difference(mine[at] ?? mine[0], theirs[at] ?? theirs[0]),
  );
}
