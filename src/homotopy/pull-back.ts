// Remark 11 of the paper: from the image of the Kodaira map back to the unknowns.
import { Complex } from 'complex.js';
import type { Spaces } from '../../host/khovanskii/basis.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { derivative, specialised, valueAt } from '../../host/polynomial/maps.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import type { GeneralFibre } from '../../host/toric/fibre.ts';
import { range, total } from '../../host/vector.ts';
import type { Legs } from './candidate.ts';

/** The point of the image is known to double precision, and the fibre's equations lose some of that. */
const TOLERANCE = 1e-6;
/** A value below this share of its terms is lost in the error of the point, which may be 1e-12 after a solve. */
const BASE_POINT = 1e-10;

/** The points that the Kodaira map of these bases sends to a general point of its image. */
export async function pullBack(
  image: readonly Complex[],
  fibre: GeneralFibre,
  spaces: Spaces,
  variety: readonly Polynomial[],
  legs: Legs,
): Promise<Complex[][]> {
  const n = fibre.equations.length;
  const candidates =
    fibre.degree === 1 &&
    fibre.equations.every((equation) => equation.support().every((powers) => total(powers.slice(0, n)) <= 1))
      ? [substituted(fibre.equations, image)]
      : await legs.solve(
          fibre.equations.map((equation) => specialised(equation, image.map(Gaussian.fromComplex))),
        );
  return candidates.filter((point) => {
    const coordinates = [...image];
    const onVariety = variety
      .map((equation) => valueAt(equation, point))
      .every(({ value, size }) => value.abs() <= TOLERANCE * size);
    return (
      onVariety &&
      spaces.every((basis) =>
        isProportional(
          basis.map((element) => valueAt(element, point)),
          coordinates.splice(0, basis.length),
        ),
      )
    );
  });
}

/** Each equation is linear in its own unknown and those after it. */
function substituted(equations: readonly Polynomial[], image: readonly Complex[]): Complex[] {
  const point = equations.map(() => Complex.ZERO);
  for (const axis of range(point.length).reverse()) {
    const slope = valueAt(derivative(equations[axis], axis), [...point, ...image]).value;
    point[axis] = valueAt(equations[axis], [...point, ...image])
      .value.div(slope)
      .neg();
  }
  return point;
}

function isProportional(
  values: readonly { value: Complex; size: number }[],
  coordinates: readonly Complex[],
): boolean {
  const surest = values.reduce(
    (best, { value, size }, k) =>
      value.abs() / size > values[best].value.abs() / values[best].size ? k : best,
    0,
  );
  const ratio = values[surest].value.div(coordinates[surest]);
  const isBasePoint = !(values[surest].value.abs() > BASE_POINT * values[surest].size);
  return (
    !isBasePoint &&
    values.every(({ value, size }, k) => value.sub(ratio.mul(coordinates[k])).abs() <= TOLERANCE * size)
  );
}
