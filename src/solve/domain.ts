import { grevlex } from '../../host/polynomial/order.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { range, type Vector } from '../../host/vector.ts';
import { numbersOf } from '../problem/chains.ts';
import { isRounded } from '../problem/constants.ts';
import type { System } from '../problem/system.ts';
import { plain, type TypedPolynomial } from '../problem/typed.ts';
import type { Root } from '../tracker/ends.ts';
import { sizeAt } from '../tracker/points.ts';
import type { Settings } from './options.ts';

type Polynomials = readonly TypedPolynomial[];

/** What counts as a solution of a system. */
export class Domain {
  readonly equations: Polynomials;
  readonly isSquare: boolean;
  /** None of these vanishes at a solution: the poles, and in the torus the unknowns. */
  readonly nonzero: Polynomials;
  /** Nor do all the elements of one of these. */
  readonly spaces: readonly Polynomials[];

  constructor(
    readonly system: System,
    { baseLocus, torus }: Pick<Settings, 'baseLocus' | 'torus'>,
  ) {
    const n = system.variables.length;
    this.equations = [...system.variety, ...system.equations];
    this.isSquare = this.equations.length + Number(system.projective) === n;
    this.nonzero = [
      ...system.poles,
      ...range(torus && !system.shownAs ? n : 0).map((axis) => plain(Polynomial.variable(n, axis))),
    ];
    const spaces = new Set(system.equations.map(({ space }) => space));
    this.spaces = [...spaces].flatMap((space) =>
      space?.mayHaveBaseLocus && !baseLocus ? [space.elements] : [],
    );
  }

  /** Each of these has a polynomial that does not vanish at a solution. */
  get exclusions(): Polynomials[] {
    return [...this.nonzero.map((polynomial) => [polynomial]), ...this.spaces];
  }

  /** Exact algebra on rounded constants would count the solutions of another system. */
  get isExact(): boolean {
    const { approximation } = this.system;
    return (
      !approximation ||
      ![...this.equations, ...this.exclusions.flat()]
        .flatMap(numbersOf)
        .some((number) => isRounded(number, approximation))
    );
  }

  /** The first coordinate of a projective root that is not zero, and so is 1. */
  chartOf({ point, big }: Root): number {
    if (!this.system.projective) return -1;
    const axes: Vector = range(point.length / 2);
    return axes.findIndex((axis) => (big ? !big.coordinates[axis].isZero() : sizeAt(point, axis) > 0));
  }

  equationsIn(chart: number): Polynomials {
    const n = this.system.variables.length;
    if (chart < 0) return this.equations;
    return [...this.equations, plain(Polynomial.variable(n, chart).sub(Polynomial.constant(n)))];
  }
}

/** Whether each is real but for a constant factor, so that the conjugate of a root is one too. */
export function areReal(polynomials: Polynomials): boolean {
  const isReal = (typed: TypedPolynomial): boolean => numbersOf(typed).every((number) => number.isReal());
  return polynomials.every(
    (typed) =>
      isReal(typed) ||
      (!typed.polynomial.isDeferred && isReal({ ...typed, polynomial: typed.polynomial.monic(grevlex) })),
  );
}
