// The other homotopies, planned in coordinates such as x ± iy. There x² + y² is one term, which no valuation in x and y
// can make it. The paths are still followed in the user's unknowns.
import { Complex } from 'complex.js';
import type { Budget } from '../../host/budget.ts';
import { memoised } from '../../host/polynomial/expression.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { type IsotropicPair, isotropicPairs } from '../../host/polynomial/isotropic.ts';
import { composed, linearForm } from '../../host/polynomial/maps.ts';
import { grevlex } from '../../host/polynomial/order.ts';
import { Polynomial } from '../../host/polynomial/polynomial.ts';
import { reducedEchelonBasis } from '../../host/polynomial/span.ts';
import { range, total, type Vector } from '../../host/vector.ts';
import { axesOf, type Space, type System } from '../problem/system.ts';
import { plain } from '../problem/typed.ts';
import { compileSystem } from '../program/compile.ts';
import { type LinearForm, substituted } from '../program/substitute.ts';
import type { Plan } from '../tracker/plan.ts';
import { coordinatesOf, pointOf } from '../tracker/points.ts';
import { PETTY_WORK } from './allowances.ts';
import type { Candidate } from './candidate.ts';
import { khovanskii } from './khovanskii.ts';
import type { HomotopyMethod, Offer, Task } from './method.ts';
import { polyhedral } from './polyhedral.ts';
import { scalesFor } from './scaling.ts';

export const changedCoordinates: HomotopyMethod = (task) => {
  const { system, options } = task;
  const isFixed =
    system.projective || system.variety.length > 0 || system.valuation || options.embedding === 'projective';
  if (isFixed || (options.method !== 'auto' && options.method !== 'khovanskii')) return {};
  const circles = circlesIn(system);
  let isFound = false;
  const within = async (work: number): Promise<Offer | undefined> => {
    const offer = isFound
      ? undefined
      : await task.budget.attempt(work, (budget) => search({ ...task, budget }, circles, work));
    isFound ||= offer !== undefined;
    return offer;
  };
  // In cos ± i sin, a polynomial in angles has the Newton polytope of its Fourier series.
  return {
    thorough: within,
    ...(circles.length > 0 && { declared: (work) => within(Math.min(work, 10 * PETTY_WORK)) }),
  };
};

/** The cosine and sine of each angle. */
function circlesIn({ equations }: System): IsotropicPair[] {
  return equations
    .filter(({ defines }) => defines === 'angle')
    .map((circle) => ({ axes: axesOf(circle), slopes: [Gaussian.I.neg(), Gaussian.I] }));
}

async function search(
  task: Task,
  circles: readonly IsotropicPair[],
  work: number,
): Promise<Offer | undefined> {
  const { square, scales, budget } = task;
  const others = await budget.attempt(PETTY_WORK, (share) =>
    isotropicPairs(
      square.map(({ polynomial }) => polynomial),
      share,
    ),
  );
  const taken = new Set(circles.flatMap(({ axes }) => axes));
  const pairs = [...circles, ...(others ?? []).filter(({ axes }) => !axes.some((axis) => taken.has(axis)))];
  if (pairs.length === 0) return undefined;
  const change = new Change(pairs, scales.length);
  const { inner, imagesOf } = changedTask(task, change);
  const [spaces, monomials] = [khovanskii(inner), polyhedral(inner)];
  const offer = (await spaces.declared?.(work / 4)) ?? (await monomials.glance?.(work / 2));
  const other = await spaces.guess?.(work / 8);
  const found = other && (!offer || other.candidate.pathCount < offer.candidate.pathCount) ? other : offer;
  return found && { candidate: inUnknowns(found.candidate, inner.scales, change, imagesOf, task) };
}

/** What equations in place of those of the square system become. */
type Images = (equations: readonly Polynomial[]) => Polynomial[];

/** Its solutions are all those in affine space, since poles and the torus are not the same there. */
function changedTask(task: Task, change: Change): { inner: Task; imagesOf: Images } {
  const { system, budget } = task;
  const changed = (polynomial: Polynomial): Polynomial => change.of(polynomial, budget);
  const spaceOf = memoised<Space, Space>((space) => ({
    ...space,
    elements: space.elements.map(({ polynomial }) => plain(changed(polynomial))),
  }));
  const asTyped = task.square.map(({ polynomial }) => changed(polynomial));
  const isFree = task.square.map(({ space, defines }) => !space && !defines);
  const recombined = (polynomials: readonly Polynomial[]): Polynomial[] => {
    const basis = reducedEchelonBasis(
      polynomials.filter((_, row) => isFree[row]),
      grevlex,
    );
    return polynomials.map((own, row) =>
      isFree[row] ? (basis.shift() ?? Polynomial.sum(own.variableCount, [])) : own,
    );
  };
  // The two equations of a closed planar loop become one in z = cos + i sin and one in 1/z, each with half the terms.
  const other = system.equations.some(({ defines }) => defines === 'angle') ? recombined(asTyped) : asTyped;
  const isRecombined = other.every((each) => each.degree() > 0) && termCount(other) < termCount(asTyped);
  const square = task.square.map(({ space }, row) => ({
    ...plain((isRecombined ? other : asTyped)[row]),
    space: space && spaceOf(space),
  }));
  const { varied } = system;
  const isSquare = system.equations.length === square.length;
  const imagesOf: Images = (equations) => {
    const images = equations.map((each) => change.of(each));
    return isRecombined ? recombined(images) : images;
  };
  const inner: Task = {
    system: {
      ...system,
      equations: square,
      poles: [],
      varied: varied && isSquare && !isRecombined ? (random) => varied(random).map(changed) : undefined,
    },
    square,
    scales: scalesFor(
      square.map(({ polynomial }) => polynomial),
      square.length,
    ),
    options: { ...task.options, method: 'auto', embedding: 'auto', torus: false },
    budget,
    warn() {},
  };
  return { inner, imagesOf };
}

function termCount(polynomials: readonly Polynomial[]): number {
  return total(polynomials.map(({ size }) => size));
}

function inUnknowns(
  inner: Candidate,
  innerScales: Vector,
  change: Change,
  imagesOf: Images,
  { system, square, scales }: Task,
): Candidate {
  const { bound } = inner;
  const [forward, back] = [
    rescaled(change.forward, innerScales, scales),
    rescaled(change.back, scales, innerScales),
  ];
  const factors = back.map((form) =>
    Array.from(form, ([axis, factor]) => ({ axis, factor: factor.toComplex() })),
  );
  const moved = (plan: Plan): Plan => ({
    pathCount: plan.pathCount,
    scales,
    stages: substituted(plan.stages, forward),
    target: compileSystem(square, scales),
    degree: plan.degree,
    start(path) {
      const start = plan.start(path);
      const given = coordinatesOf(start.point);
      const point = factors.map((form) =>
        form.reduce((sum, { axis, factor }) => sum.add(factor.mul(given[axis])), Complex.ZERO),
      );
      return { ...start, point: pointOf(point) };
    },
  });
  return {
    method: 'khovanskii',
    pathCount: inner.pathCount,
    reason: `In the coordinates ${change.describe(system.variables)}: ${inner.reason[0].toLowerCase()}${inner.reason.slice(1)}`,
    bound: bound && {
      count: bound.count,
      covers: (equations) => bound.covers(imagesOf(equations)),
    },
    isExhaustive: inner.isExhaustive,
    plan: async (random, legs) => moved(await inner.plan(random, legs)),
  };
}

/** For coordinates that are 2 to these powers times those of the programs. */
function rescaled(forms: readonly LinearForm[], own: Vector, ofAxes: Vector): LinearForm[] {
  return forms.map(
    (form, place) =>
      new Map(
        Array.from(form, ([axis, factor]) => [
          axis,
          factor.mul(Gaussian.powerOfTwo(ofAxes[axis] - own[place])),
        ]),
      ),
  );
}

class Change {
  /** The new coordinates in the unknowns, and the unknowns in them. */
  readonly forward: LinearForm[];
  readonly back: LinearForm[];
  private readonly unknowns: readonly Polynomial[];

  constructor(
    private readonly pairs: readonly IsotropicPair[],
    n: number,
  ) {
    this.forward = range(n).map((axis) => new Map([[axis, Gaussian.ONE]]));
    this.back = [...this.forward];
    for (const {
      axes,
      slopes: [r, s],
    } of pairs) {
      const form = (...factors: Gaussian[]): LinearForm => new Map(axes.map((axis, k) => [axis, factors[k]]));
      const unit = s.sub(r).inverse();
      [this.forward[axes[0]], this.forward[axes[1]]] = [r, s].map((slope) => form(Gaussian.ONE, slope.neg()));
      [this.back[axes[0]], this.back[axes[1]]] = [
        form(s.mul(unit), r.mul(unit).neg()),
        form(unit, unit.neg()),
      ];
    }
    this.unknowns = this.back.map((form) => polynomialOf(form, n));
  }

  of(polynomial: Polynomial, budget?: Budget): Polynomial {
    return composed(polynomial, this.unknowns, budget);
  }

  describe(names: readonly string[]): string {
    const first = this.pairs[0].axes.map((axis) =>
      polynomialOf(this.forward[axis], names.length).format(names),
    );
    return this.pairs.length > 1 ? `${first.join(', ')} and so on` : first.join(' and ');
  }
}

function polynomialOf(form: LinearForm, n: number): Polynomial {
  return linearForm(range(n).map((axis) => form.get(axis) ?? Gaussian.ZERO));
}
