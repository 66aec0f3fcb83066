import { chunks, range, total, unitVector } from '../vector.ts';
import { remainders } from './echelon.ts';
import type { PrimeField } from './field.ts';
import { macaulayMatrix, Reducers, renumber } from './macaulay.ts';
import { type Meter, STRETCH } from './meter.ts';
import { type Monomial, ONE } from './monomials.ts';
import { bytesOf, type Ring, type Sparse } from './ring.ts';
import { distinctRootCount, minimalPolynomial, type Univariate } from './univariate.ts';

/** The number of values that a random linear form takes on the finitely many roots of a Gröbner basis. */
export async function distinctRoots(basis: readonly Sparse[], ring: Ring, meter: Meter): Promise<number> {
  const { field, monomials, random } = ring;
  const n = monomials.variableCount;
  if (n === 1) return distinctRootCount(asUnivariate(basis[0], ring, meter), field, meter);
  const variables = range(n).map((axis) => monomials.of(unitVector(n, axis)));
  const standard = await standardMonomials(basis, variables, ring, meter);
  const valueCount = async (used: readonly Monomial[]): Promise<number> => {
    const form = {
      places: new Int32Array(used),
      residues: new Int32Array(used.map(() => field.randomResidue(random) || 1)),
    };
    const matrix = await multiplicationMatrix(form, standard, basis, ring, meter);
    const polynomial = await minimalPolynomial(await krylovSequence(matrix, ring, meter), field, meter);
    meter.release(total(matrix.map(({ places }) => bytesOf(places.length))));
    return distinctRootCount(polynomial, field, meter);
  };
  // In grevlex the last variable has much the sparsest matrix, and it often tells all roots apart.
  return (await valueCount(variables.slice(-1))) === standard.length
    ? standard.length
    : valueCount(variables);
}

function asUnivariate({ places, residues }: Sparse, { monomials }: Ring, meter: Meter): Univariate {
  const degree = monomials.degree(places[0]);
  meter.spend(20 * degree);
  const dense = new Float64Array(degree + 1);
  for (let at = 0; at < places.length; at++) dense[degree - monomials.degree(places[at])] = residues[at];
  return dense;
}

/** The monomials that the basis cannot reduce, beginning with 1. */
async function standardMonomials(
  basis: readonly Sparse[],
  variables: readonly Monomial[],
  { monomials }: Ring,
  meter: Meter,
): Promise<Monomial[]> {
  const reducers = new Reducers(basis, monomials, meter);
  const standard = [ONE];
  for (const monomial of standard) {
    // Each is reached once: from its quotient by its first variable.
    for (let axis = 0; axis < variables.length; axis++) {
      const multiple = monomials.product(monomial, variables[axis]);
      if (!reducers.find(multiple)) standard.push(multiple);
      if (meter.spend(4 * monomials.lookUpWork)) await meter.pause();
      if (monomials.exponent(monomial, axis) > 0) break;
    }
  }
  return standard;
}

/** Row k is the normal form of the k-th standard monomial times the form. */
async function multiplicationMatrix(
  form: Sparse,
  standard: readonly Monomial[],
  basis: readonly Sparse[],
  { field, monomials }: Ring,
  meter: Meter,
): Promise<Sparse[]> {
  const rows = standard.map((monomial) => ({
    polynomial: form,
    lead: monomials.product(monomial, form.places[0]),
  }));
  const matrix = await macaulayMatrix({ rows, pivots: [] }, basis, monomials, meter);
  const normalForms = await remainders(matrix, field, meter);
  meter.release(matrix.bytes);
  const indices = new Map(standard.map((monomial, index) => [monomial, index]));
  const indexOfColumn = matrix.columns.map((monomial) => indices.get(monomial) ?? -1);
  for (const { places } of normalForms) {
    renumber(places, indexOfColumn);
    if (meter.spend(100 + 2 * places.length)) await meter.pause();
  }
  return normalForms;
}

/** A random functional at the powers of the form, which nearly always has the form's own recurrence (Wiedemann). */
async function krylovSequence(
  matrix: readonly Sparse[],
  { field, random }: Ring,
  meter: Meter,
): Promise<Float64Array> {
  const sequence = new Float64Array(2 * matrix.length);
  let functional = new Float64Array(matrix.length).map(() => field.randomResidue(random));
  let next = new Float64Array(matrix.length);
  const stretches = chunks(matrix, Math.ceil(STRETCH / matrix.length)).map((rows) => ({
    rows,
    work: total(rows.map(({ places }) => 10 + 2 * places.length)),
  }));
  for (let power = 0; power < sequence.length; power++) {
    sequence[power] = functional[0];
    let offset = 0;
    for (const { rows, work } of stretches) {
      if (meter.spend(work)) await meter.pause();
      multiply(rows, functional, next.subarray(offset), field);
      offset += rows.length;
    }
    [functional, next] = [next, functional];
  }
  return sequence;
}

function multiply(
  rows: readonly Sparse[],
  vector: Float64Array,
  product: Float64Array,
  field: PrimeField,
): void {
  for (let row = 0; row < rows.length; row++) {
    const { places, residues } = rows[row];
    let sum = 0;
    let at = 0;
    for (; at + 4 <= places.length; at += 4) {
      sum += field.reduce(
        residues[at] * vector[places[at]] +
          residues[at + 1] * vector[places[at + 1]] +
          (residues[at + 2] * vector[places[at + 2]] + residues[at + 3] * vector[places[at + 3]]),
      );
    }
    for (; at < places.length; at++) sum += residues[at] * vector[places[at]];
    product[row] = field.reduce(sum);
  }
}
