import { BigComplex } from '../../host/polynomial/big-complex.ts';
import { angleOf, imaginaryPart, realPart } from '../../host/polynomial/elementary.ts';
import type { Gaussian } from '../../host/polynomial/gaussian.ts';
import { NumericFormulas } from '../problem/numeric.ts';
import type { Problem, Readout } from '../problem/problem.ts';
import type { System } from '../problem/system.ts';
import { type BigPoint, hasZeroCoordinate, isRealPoint, pointOf } from '../tracker/points.ts';
import { bitsToHold } from './examiner.ts';
import type { Settings } from './options.ts';
import type { Columns, SolutionList } from './solution-list.ts';

export type Filters = Pick<Settings, 'real' | 'torus'>;

/** The argument of a root that is this close to the edge of its sector is on it. */
const EDGE = 1e-11;
/** A condition is decided in doubles if its value is so many times its error. */
const MARGIN = 16;
/** As shares of a solution's largest coordinate, at most: the error of any that is listed, and that of a parameter's value. */
const [ROUGH_ERROR, VALUE_ERROR] = [1e-10, 1e-14];

/** Takes tracked points to the user's unknowns, and judges them by their branches and the conditions. */
export class Presenter {
  /** The parts of the point that was last shown. */
  readonly point: Float64Array;
  readonly hasConditions: boolean;
  private readonly readout: Readout;
  private readonly conditions: NumericFormulas;
  private readonly inputs: Float64Array;
  private readonly errors: Float64Array;
  private readonly width: number;

  constructor(problem: Problem) {
    this.readout = problem.readout as Readout;
    const { unknowns, conditions } = this.readout;
    const names = [...unknowns.map(({ name }) => name), ...problem.parameters].map(({ text }) => text);
    this.conditions = new NumericFormulas(conditions, names, problem.definitions);
    this.hasConditions = conditions.length > 0;
    [this.inputs, this.errors] = [new Float64Array(names.length), new Float64Array(names.length)];
    this.point = new Float64Array(2 * unknowns.length);
    this.width = 2 * problem.variables.length;
  }

  /** For one system, with its values set. */
  static of({ problem, values }: NonNullable<System['shownAs']>): Presenter {
    const presenter = new Presenter(problem);
    presenter.setValues(pointOf(values.map((value) => value.toComplex())));
    return presenter;
  }

  /** The real and imaginary part of each parameter, from `first` on. */
  setValues(values: ArrayLike<number>, first = 0): void {
    const n = this.readout.unknowns.length;
    for (let k = n; k < this.inputs.length; k++) {
      const at = first + 2 * (k - n);
      this.inputs[k] = values[at + 1] === 0 ? values[at] : Number.NaN;
      this.errors[k] = VALUE_ERROR * Math.abs(values[at]);
    }
  }

  /** Sets `point` from the parts that begin at `first`. False if a root is not the principal one. */
  show(parts: ArrayLike<number>, first = 0): boolean {
    const { point } = this;
    const { unknowns, radicals } = this.readout;
    for (const { axis, degree } of radicals) {
      const [re, im] = [parts[first + 2 * axis], parts[first + 2 * axis + 1]];
      const isPrincipal =
        degree === 2
          ? re > 0 || (re === 0 && im >= 0)
          : Math.abs(Math.atan2(im + 0, re + 0) - EDGE) < Math.PI / degree;
      if (!isPrincipal) return false;
    }
    for (let k = 0; k < unknowns.length; k++) {
      const at = first + 2 * unknowns[k].axis;
      point[2 * k] = parts[at];
      point[2 * k + 1] = parts[at + 1];
      if (!unknowns[k].isAngle) continue;
      // The real parts are the cosine and sine of the real part, times cosh of the imaginary one.
      const norm = Math.hypot(parts[at], parts[at + 2]);
      point[2 * k] = Math.atan2(parts[at + 2] + 0, parts[at]);
      point[2 * k + 1] =
        Math.asinh((parts[at] / norm) * parts[at + 3] - (parts[at + 2] / norm) * parts[at + 1]) + 0;
    }
    return true;
  }

  /** Whether `point`, which is real and right to this share of its size, meets the conditions. Undefined if doubles cannot tell. */
  meets(share = ROUGH_ERROR): boolean | undefined {
    const { point, inputs, errors, conditions } = this;
    let size = 0;
    for (let k = 0; 2 * k < point.length; k++)
      size = Math.max(size, Math.abs(point[2 * k]), Number(this.readout.unknowns[k].isAngle));
    for (let k = 0; 2 * k < point.length; k++) {
      inputs[k] = point[2 * k];
      errors[k] = inputs[k] === 0 && !this.readout.unknowns[k].isAngle ? 0 : share * size;
    }
    conditions.roughly(inputs, errors);
    let isMet: true | undefined = true;
    for (let k = 0; k < conditions.values.length; k++) {
      const [value, error] = [conditions.values[k], MARGIN * conditions.errors[k]];
      if (value === 0 && error === 0 ? this.readout.conditions[k].isStrict : value < -error) return false;
      if (!(value > error || error === 0)) isMet = undefined;
    }
    return isMet;
  }

  /** The same for a long point. What fewer bits, those of the resolution, cannot tell from zero is zero. */
  meetsExactly(shown: BigPoint, values: readonly Gaussian[], resolution: number): boolean {
    const [long, short] = [Math.max(bitsToHold(shown), 2 * resolution), resolution].map((bits) => {
      const numbers = values.map((value) => BigComplex.fromGaussian(value, bits));
      return this.conditions.precisely(
        [...shown.coordinates.map((entry) => entry.mul(BigComplex.ONE, bits)), ...numbers],
        bits,
      );
    });
    return this.readout.conditions.every(({ isStrict }, k) => {
      const [value, rough] = [long[k], short[k]];
      if (!value || !rough) return false;
      const noise = value.sub(rough, 2 * resolution).size + 2;
      if (imaginaryPart(value).size > Math.max(noise, value.size - resolution)) return false;
      return realPart(value).size <= noise ? !isStrict : value.re > 0n;
    });
  }

  shownLong(tracked: BigPoint): BigPoint {
    const { coordinates, errors } = tracked;
    const bits = bitsToHold(tracked);
    const parts = this.readout.unknowns.map(({ axis, isAngle }) => {
      if (!isAngle) return { value: coordinates[axis], error: errors[axis] };
      const error =
        Math.max(errors[axis], errors[axis + 1], -bits) + 2 - Math.max(0, coordinates[axis].size - 1);
      return { value: angleOf(coordinates[axis], coordinates[axis + 1], bits), error };
    });
    return { coordinates: parts.map(({ value }) => value), errors: parts.map(({ error }) => error) };
  }

  /** Adds those of some regular solutions that are wanted, in order. False, and it adds none, if one needs more care. */
  list(
    from: Columns,
    first: number,
    below: number,
    { real: onlyReal, torus }: Filters,
    into: SolutionList,
  ): boolean {
    const before = into.length;
    for (let at = first; at < below; at++) {
      if (!this.show(from.points, at * this.width) || (torus && hasZeroCoordinate(this.point))) continue;
      const isReal = isRealPoint(this.point);
      const isWanted = this.hasConditions ? isReal && this.meets() : isReal || !onlyReal;
      if (isWanted) into.pushParts(this.point, isReal, from.residual[at], from.condition[at]);
      if (isWanted !== undefined) continue;
      into.length = before;
      return false;
    }
    into.sort(before);
    return true;
  }
}

/** The filters that hold for the tracked unknowns too. A root of an unknown may be imaginary at a real solution. */
export function filtersOnTracked({ readout }: Problem, { real, torus }: Filters): Filters {
  if (!readout) return { real, torus };
  return { real: readout.radicals.length === 0 && (real || readout.conditions.length > 0), torus: false };
}
