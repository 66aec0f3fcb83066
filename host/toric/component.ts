// The components of a special fibre need not be defined over the rationals, nor show as factors of its equations. So each is
// told by its tangent space at a general point.
import { Complex } from 'complex.js';
import { derivative, valueAt } from '../polynomial/maps.ts';
import type { Polynomial } from '../polynomial/polynomial.ts';
import { Random } from '../random.ts';
import { largest } from '../vector.ts';

/** A point solves an equation if it leaves this share of the terms: half the digits of a double. */
const VANISHING = 1e-8;
/** In sizing the terms, a coordinate counts as at least this share of the largest, since it may be a rounded zero. */
const LEAST_COORDINATE = 1e-4;

/**
 * Whether the component through a smooth point p of a projective variety is one of these. A linear space holds the line along
 * each tangent v, and a toric variety the curve p exp(s v / p).
 */
export function isToricOrLinear(
  ideal: readonly Polynomial[],
  point: readonly Complex[],
  codimension: number,
): boolean {
  // In units of the coordinates, so that zeros stay, and the step is as long in each of the others.
  const onTorus = tangentOf(ideal, point, point, codimension);
  if (
    isOn(
      ideal,
      point.map((entry, axis) => entry.mul(onTorus[axis].exp())),
    )
  )
    return true;
  const size = Complex(largest(point.map((entry) => entry.abs())));
  const inSpace = tangentOf(
    ideal,
    point,
    point.map(() => size),
    codimension,
  );
  return isOn(
    ideal,
    point.map((entry, axis) => entry.add(inSpace[axis].mul(size))),
  );
}

/** A random one, each coordinate in its own unit: what is left of any direction once the normals are taken out. */
function tangentOf(
  ideal: readonly Polynomial[],
  point: readonly Complex[],
  units: readonly Complex[],
  codimension: number,
): Complex[] {
  const random = new Random(0, 'tangent');
  let direction = point.map(() => random.unit());
  let normals = ideal.map((element) => {
    const slopes = units.map((unit, axis) => valueAt(derivative(element, axis), point).value.mul(unit));
    const { size } = valueAt(element, floored(point));
    return slopes.map((slope) => slope.conjugate().div(size));
  });
  for (let taken = 0; taken < codimension; taken++) {
    const longest = normals.reduce((a, b) => (inner(b, b).re > inner(a, a).re ? b : a));
    // Where a coordinate vanishes, its normal is lost with its unit.
    if (inner(longest, longest).re < VANISHING ** 2) break;
    [direction, ...normals] = [direction, ...normals].map((vector) => {
      const share = inner(vector, longest).div(inner(longest, longest));
      return vector.map((entry, axis) => entry.sub(share.mul(longest[axis])));
    });
  }
  return direction;
}

function inner(a: readonly Complex[], b: readonly Complex[]): Complex {
  return a.reduce((sum, entry, axis) => sum.add(entry.mul(b[axis].conjugate())), Complex.ZERO);
}

function isOn(ideal: readonly Polynomial[], point: readonly Complex[]): boolean {
  return ideal.every(
    (element) => valueAt(element, point).value.abs() <= VANISHING * valueAt(element, floored(point)).size,
  );
}

function floored(point: readonly Complex[]): Complex[] {
  const size = largest(point.map((entry) => entry.abs()));
  return point.map((entry) => Complex(entry.abs() + LEAST_COORDINATE * size, 0));
}
