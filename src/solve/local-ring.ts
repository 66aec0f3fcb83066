// The dual of the local ring at a point, built order by order (Mourrain, "Isolated points, duality and residues"). It
// is finite just if the point is isolated, and its dimension is then the multiplicity.
import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { dot, largest, range, type Vector } from '../../host/vector.ts';
import type { TypedPolynomial } from '../problem/typed.ts';
import { addMultiple, nullSpace, zeroVector } from '../tracker/mp/null-space.ts';
import { type BigPoint, unitOf } from '../tracker/points.ts';
import { accuracyOf } from './examiner.ts';

/** A pivot is zero if it has lost this share of the point's bits. The rest is room for errors to grow from order to order. */
const ZERO_SHARE = 2 / 3;
/** And never if it is more than so many bits above the resolution. */
const GROWTH_BITS = 8;

type Entries = readonly BigComplex[];

interface ScaledTerm {
  readonly exponents: Vector;
  readonly coefficient: BigComplex;
}

/** Of a monomial: what the old functionals give for it, and what a new one does, as a linear form in its lowerings. */
interface Image {
  readonly values: Entries;
  readonly form: Entries;
  /** Those of its products with the unknowns, as far as they have been needed. */
  readonly times: Image[];
}

/** Infinite if it is above `ceiling`. Undefined if finding out takes more multiplications, were all matrices dense. */
export function multiplicityAt(
  polynomials: readonly TypedPolynomial[],
  scales: Vector,
  point: BigPoint,
  ceiling: number,
  mostWork: number,
  resolution: number,
): number | undefined {
  const { coordinates } = point;
  const n = coordinates.length;
  const accuracy = accuracyOf(point);
  const bits = Math.ceil(accuracy) + 32;
  // Each coordinate is measured by its own size, and a small one by that of the whole point.
  const units = coordinates.map(({ size }) => Math.round(Math.max(size, unitOf(coordinates))));
  const equations = polynomials.map(({ polynomial }) => {
    const terms = polynomial.terms();
    const top = largest(
      terms.map(
        ({ exponents, coefficient }) => coefficient.log2() + dot(scales, exponents) + dot(units, exponents),
      ),
    );
    return terms.map(({ exponents, coefficient }) => ({
      exponents,
      coefficient: BigComplex.fromGaussian(coefficient, bits).timesPowerOfTwo(
        dot(scales, exponents) + dot(units, exponents) - Math.round(top),
      ),
    }));
  });
  const ring = new DualBasis(
    coordinates.map((entry, axis) => entry.timesPowerOfTwo(-units[axis])),
    bits,
  );
  for (let work = 0; ring.size <= ceiling; ) {
    work += (n * ring.size) ** 2 * ((n * n * ring.size) / 2 + equations.length);
    if (work > mostWork) return undefined;
    const rows = [...equations.map((terms) => ring.vanishingRow(terms)), ...ring.structureRows()];
    const found = nullSpace(
      rows,
      n * ring.size,
      -Math.max(ZERO_SHARE * accuracy, resolution - GROWTH_BITS),
      bits,
    );
    if (found.length === 0) return ring.size;
    ring.extend(found);
  }
  return Number.POSITIVE_INFINITY;
}

/**
 * Functionals that vanish on the equations. Each but the first, which is evaluation, is given by what it becomes when
 * its argument is multiplied by x_j - p_j: a combination of the earlier ones, for each j in turn.
 */
class DualBasis {
  /** For each functional, and each j. */
  private readonly lowerings: Entries[][];
  /** Of the monomial 1. */
  private unit?: Image;

  constructor(
    private readonly point: Entries,
    private readonly bits: number,
  ) {
    this.lowerings = [point.map(() => [])];
  }

  get size(): number {
    return this.lowerings.length;
  }

  extend(found: readonly Entries[]): void {
    const { size } = this;
    this.unit = undefined;
    for (const vector of found)
      this.lowerings.push(this.point.map((_, axis) => vector.slice(axis * size, (axis + 1) * size)));
  }

  /** A new functional's lowerings must commute, and it must be none of the old ones. */
  structureRows(): BigComplex[][] {
    const { size, lowerings } = this;
    const n = this.point.length;
    const commuting = range(n).flatMap((first) =>
      range(first).flatMap((second) =>
        range(size).map((target) => {
          const row = zeroVector(n * size);
          for (let via = target + 1; via < size; via++) {
            row[first * size + via] = lowerings[via][second][target] ?? BigComplex.ZERO;
            row[second * size + via] = (lowerings[via][first][target] ?? BigComplex.ZERO).neg();
          }
          return row;
        }),
      ),
    );
    const old = lowerings
      .slice(1)
      .map((parts) =>
        parts.flatMap((part) => range(size).map((at) => (part[at] ?? BigComplex.ZERO).conjugate())),
      );
    return [...commuting.filter((row) => row.some((entry) => !entry.isZero())), ...old];
  }

  /** What a new functional gives for the polynomial, as a linear form in its lowerings. */
  vanishingRow(terms: readonly ScaledTerm[]): BigComplex[] {
    const { size, point, bits } = this;
    const row = zeroVector(point.length * size);
    for (const { exponents, coefficient } of terms)
      addMultiple(row, this.imageOf(exponents).form, coefficient, bits);
    return row;
  }

  /** It is built up by one unknown at a time, and monomials that begin alike share the work. */
  private imageOf(exponents: Vector): Image {
    const { size, point, bits } = this;
    this.unit ??= {
      values: zeroVector(size).with(0, BigComplex.ONE),
      form: zeroVector(point.length * size),
      times: [],
    };
    let image = this.unit;
    for (const axis of exponents.flatMap((power, index) => new Array<number>(power).fill(index))) {
      if (!image.times[axis]) {
        const form = image.form.map((entry) => entry.mul(point[axis], bits));
        for (const [at, value] of image.values.entries())
          form[axis * size + at] = form[axis * size + at].add(value, bits);
        image.times[axis] = { values: this.times(image.values, axis), form, times: [] };
      }
      image = image.times[axis];
    }
    return image;
  }

  private times(values: Entries, axis: number): BigComplex[] {
    const { bits } = this;
    return this.lowerings.map((parts, index) =>
      parts[axis].reduce(
        (sum, entry, at) => sum.add(entry.mul(values[at], bits), bits),
        values[index].mul(this.point[axis], bits),
      ),
    );
  }
}
