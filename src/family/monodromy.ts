// Duff, Hill, Jensen, Lee, Leykin and Sommars, "Solving polynomial systems via homotopy continuation and monodromy".
import { Complex } from 'complex.js';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { Random } from '../../host/random.ts';
import { range, zeros } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { valuesOf } from '../homotopy/parameter.ts';
import { scaledPoint } from '../homotopy/scaling.ts';
import { pastLimit } from '../limits.ts';
import type { TypedPolynomial } from '../problem/evaluate.ts';
import type { Family } from '../problem/family.ts';
import { compileSystem } from '../program/compile.ts';
import { DoubleEvaluator } from '../program/double.ts';
import type { HomotopyRun } from '../solve/homotopy-run.ts';
import type { Settings } from '../solve/options.ts';
import { clusters } from '../tracker/clusters.ts';
import { LinearSolver } from '../tracker/cpu/linear.ts';
import type { Root } from '../tracker/ends.ts';
import { addMultiple, coordinatesOf, type Point, pointOf, sizeOf } from '../tracker/points.ts';
import { GenericMember, generalValues } from './generic-member.ts';

/** The search ends after so many loops in a row that bring no new solution. */
export const PATIENCE = 24;
/** Binary orders. A loop helps only if it winds round a branch point, and it is not known how far out those lie. */
const LOOP_SIZES = [0, 1, 2, 3, 4, 6, 4, 3, 2, 0, -2];
const LOOPS_PER_SEED = 4;
const SEED_ATTEMPTS = 40;
/** A seed solves its equations as well as doubles can, and is not on its way to infinity. */
const [SEED_RESIDUAL, LARGEST_SEED] = [1e-14, 100];
/** A point that was carried to a member, or found as a seed, is within this share of its root. */
const ROOT_REACH = 1e-6;

/**
 * The solutions of a general member, found by carrying known ones round loops in parameter space. Now and then it also
 * starts afresh from a new solution of another member, which reaches components that no loop connects.
 */
export async function monodromy(
  family: Family,
  square: readonly TypedPolynomial[],
  isWanted: (generic: GenericMember, root: Root) => boolean,
  settings: Settings,
  run: HomotopyRun,
): Promise<{ generic: GenericMember; roots: Root[] }> {
  const random = new Random(settings.seed, 'monodromy');
  const seeds = new SeedFinder(family, random);
  const corners: GenericMember[] = [];
  const corner = (index: number): GenericMember => {
    const sizes = zeros(family.parameterCount).map(() => LOOP_SIZES[index] + random.integer(-1, 1));
    corners[index] ??= new GenericMember(family, square, generalValues(sizes, random));
    return corners[index];
  };
  const base = new GenericMember(family, square, generalValues(zeros(family.parameterCount), random));
  const carry = async (
    from: GenericMember,
    points: readonly Complex[][],
    to: GenericMember,
  ): Promise<Complex[][]> => {
    run.restart();
    const plan = from.plan(
      points.map((point) => scaledPoint(point, from.scales)),
      [from.ratesFor(valuesOf(to.parameters))],
      true,
    );
    return points.length === 0 ? [] : (await run.regularEnds(plan)).map((root) => from.coordinatesOf(root));
  };

  let roots: Root[] = [];
  let loop = 0;
  for (
    let stale = 0;
    stale < PATIENCE * (settings.rootCount > 0 ? 4 : 1) &&
    roots.length < (settings.rootCount || Number.POSITIVE_INFINITY);
    stale++
  ) {
    const pair = [loop, loop + 1 + (Math.floor(loop / LOOP_SIZES.length) % (LOOP_SIZES.length - 1))];
    const [first, second] = pair.map((index) => corner(index % LOOP_SIZES.length));
    const seed = loop++ % LOOPS_PER_SEED === 0 || roots.length === 0 ? seeds.next() : undefined;
    const source = seed && new GenericMember(family, square, seed.parameters);
    const fresh = seed && source?.rootAt(seed.point, ROOT_REACH);
    const arrived =
      source && fresh && source.solvesAll(fresh)
        ? await carry(source, [source.coordinatesOf(fresh)], base)
        : [];
    const known = roots.map((root) => base.coordinatesOf(root));
    const back = [
      ...arrived,
      ...(await carry(second, await carry(first, await carry(base, known, first), second), base)),
    ];
    const all = [
      ...roots,
      ...back.flatMap((point) => base.rootAt(point, ROOT_REACH) ?? []).filter((root) => isWanted(base, root)),
    ];
    const distinct = clusters(all).map(([index]) => all[index]);
    if (distinct.length > roots.length) stale = -1;
    roots = distinct;
    if (roots.length > settings.limits.paths)
      throw pastLimit('monodromy finds too many solutions', 'paths', settings.limits);
  }
  if (roots.length === 0)
    throw new InputError(
      'monodromy found no regular solution of any member to begin with; try another --method',
    );
  return { generic: base, roots };
}

/** Finds a member with one solution, by damped least squares in the unknowns and the parameters together. */
class SeedFinder {
  private readonly evaluator: DoubleEvaluator;
  private readonly solver: LinearSolver;

  constructor(
    private readonly family: Family,
    private readonly random: Random,
  ) {
    this.evaluator = new DoubleEvaluator(
      compileSystem(family.equations, zeros(family.unknownCount + family.parameterCount)),
    );
    this.solver = new LinearSolver(family.equations.length, 1);
  }

  next(): { point: Complex[]; parameters: Gaussian[] } | undefined {
    const { unknownCount, parameterCount } = this.family;
    for (let attempt = 0; attempt < SEED_ATTEMPTS; attempt++) {
      const point = pointOf(
        range(unknownCount + parameterCount).map(() => this.random.unit().mul(0.5 + this.random.uniform())),
      );
      if (!range(60).some(() => this.step(point) < SEED_RESIDUAL) || sizeOf(point) > LARGEST_SEED) continue;
      const coordinates = coordinatesOf(point);
      return {
        point: coordinates.slice(0, unknownCount),
        parameters: coordinates.slice(unknownCount).map(Gaussian.fromComplex),
      };
    }
    return undefined;
  }

  /** Moves the point by J* (J J* + damping)^-1 F, and returns the size that F had. */
  private step(point: Point): number {
    const { evaluator, solver } = this;
    const count = this.family.equations.length;
    const width = point.length + 4;
    evaluator.evaluate(point, 0);
    const rows = range(count).map((row) =>
      coordinatesOf(evaluator.rows.subarray(row * width, (row + 1) * width - 2)),
    );
    const values = rows.map((row) => row.pop() as Complex);
    const residual = Math.max(...values.map((value) => value.abs()));
    const gram = rows.flatMap((row, at) => [
      ...rows.map((other, index) =>
        row.reduce(
          (sum, entry, axis) => sum.add(entry.mul(other[axis].conjugate())),
          Complex(index === at ? 0.1 * residual + 1e-12 : 0, 0),
        ),
      ),
      values[at],
    ]);
    solver.factor(pointOf(gram));
    const multipliers = solver.solveColumn(0);
    for (const [at, row] of rows.entries())
      addMultiple(
        point,
        pointOf(row.map((entry) => entry.conjugate())),
        -multipliers[2 * at],
        -multipliers[2 * at + 1],
      );
    return residual;
  }
}
