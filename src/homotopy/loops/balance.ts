// Donaldson's balancing, "Some numerical results in complex differential geometry". Random coefficients on a basis whose
// elements are nearly dependent make a section that is nearly special: some of its roots lie apart, and few loops move them.
import type { Complex } from 'complex.js';
import { Gaussian } from '../../../host/polynomial/gaussian.ts';
import type { Random } from '../../../host/random.ts';
import { range } from '../../../host/vector.ts';
import { DoubleEvaluator } from '../../program/double.ts';
import type { Instance } from '../../program/program.ts';
import { addMultiple, coordinatesOf, newPoint, type Point, sizeOf } from '../../tracker/points.ts';
import { randomPoint } from './least-squares.ts';

const SAMPLES_PER_ELEMENT = 8;
/** Binary orders, of the coordinates of a sample. */
const SPREAD = 2;
const SWEEPS = 3;
/** No element is magnified more in a sweep, since its terms would then cancel as much. */
const MOST_MAGNIFIED = 100;
/** The work grows as the cube. */
const MOST_ELEMENTS = 150;

/** The values of the elements at points, and random members of their span. */
export class SampledBasis {
  private readonly evaluator: DoubleEvaluator;
  private readonly size: number;
  /** The coefficients of each element of the balanced basis. */
  private readonly rows: Point[] = [];

  constructor(
    private readonly basis: Instance,
    private readonly random: Random,
  ) {
    this.evaluator = new DoubleEvaluator(basis);
    this.size = basis.program.equationCount;
  }

  valuesAt(point: Point): Complex[] {
    const n = point.length / 2;
    this.evaluator.evaluate(point, 0);
    return coordinatesOf(this.evaluator.rows).filter((_, output) => output % (n + 2) === n);
  }

  /** Makes the elements orthonormal over samples of affine space, each scaled to the unit sphere. */
  balance(): void {
    const { size, rows, random } = this;
    if (size > MOST_ELEMENTS) return;
    const samples = range(SAMPLES_PER_ELEMENT * size)
      .map(() => this.valuesAt(randomPoint(this.basis.program.unknownCount, random, SPREAD)))
      .filter((values) => values.every((value) => value.abs() < 1e100));
    const width = 2 * samples.length;
    // Each element is its values and then its coefficients, so that one operation serves both.
    const elements = range(size).map((k) => {
      const element = newPoint(width + 2 * size);
      for (const [sample, values] of samples.entries()) element.set(values[k].toVector(), 2 * sample);
      element[width + 2 * k] = 1;
      return element;
    });
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let at = 0; at < width; at += 2) {
        const length = Math.hypot(...elements.flatMap((element) => [element[at], element[at + 1]])) || 1;
        for (const element of elements) element.set([element[at] / length, element[at + 1] / length], at);
      }
      orthonormalise(elements, width);
    }
    rows.push(...elements.map((element) => element.subarray(width)));
  }

  /** Its largest coefficient is about 1. */
  randomMember(): Gaussian[] {
    const { size, rows, random } = this;
    if (rows.length === 0) return range(size).map(() => random.exactUnit());
    const member = newPoint(2 * size);
    for (const row of rows) addMultiple(member, row, ...(random.unit().toVector() as [number, number]));
    const largest = sizeOf(member);
    return coordinatesOf(member.map((part) => Math.fround(part / largest))).map(Gaussian.fromComplex);
  }
}

/** By Gram and Schmidt, in the first `width` parts. */
function orthonormalise(vectors: readonly Point[], width: number): void {
  const lengthOf = (vector: Point): number => Math.sqrt(inner(vector, vector, width)[0]);
  const least = Math.max(...vectors.map(lengthOf)) / MOST_MAGNIFIED;
  for (const [k, vector] of vectors.entries()) {
    for (const earlier of vectors.slice(0, k)) {
      const [re, im] = inner(vector, earlier, width);
      const norm = inner(earlier, earlier, width)[0] || 1;
      addMultiple(vector, earlier, -re / norm, -im / norm);
    }
    const length = Math.max(least, lengthOf(vector)) || 1;
    for (let part = 0; part < vector.length; part++) vector[part] /= length;
  }
}

function inner(a: Point, b: Point, width: number): [re: number, im: number] {
  let re = 0;
  let im = 0;
  for (let at = 0; at < width; at += 2) {
    re += a[at] * b[at] + a[at + 1] * b[at + 1];
    im += a[at + 1] * b[at] - a[at] * b[at + 1];
  }
  return [re, im];
}
