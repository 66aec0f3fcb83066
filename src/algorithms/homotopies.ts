import type { Complex } from 'complex.js';
import { extentOf } from '../../host/groebner/hilbert.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { isHomogeneous } from '../../host/polynomial/maps.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { expressionsIn } from '../../host/polynomial/span.ts';
import { Random } from '../../host/random.ts';
import { generalFibre } from '../../host/toric/fibre.ts';
import { largest, ones } from '../../host/vector.ts';
import { InputError } from '../errors.ts';
import { solve } from '../family/solve.ts';
import { Ambient } from '../homotopy/ambient.ts';
import { fibreAt } from '../homotopy/given-degeneration.ts';
import { combinationsOf, linearSectionStages } from '../homotopy/linear-section.ts';
import { type Matrix, movePlan } from '../homotopy/move-section.ts';
import { ambientOf, embed, liftedMove, projected } from '../homotopy/projective.ts';
import { pullBack as pullBackPoint } from '../homotopy/pull-back.ts';
import { scaledPoint, scalesFor, unscaledPoint } from '../homotopy/scaling.ts';
import { twoStep } from '../homotopy/two-step.ts';
import type { Scalar } from '../read/definition.ts';
import { withFirstCoordinateOne } from '../solve/homogeneous.ts';
import type { HomotopyRun } from '../solve/homotopy-run.ts';
import { withoutNoise } from '../solve/noise.ts';
import type { PathCounts } from '../solve/result.ts';
import { runFor } from '../solve/solve-system.ts';
import { isRoot } from '../tracker/ends.ts';
import type { Plan } from '../tracker/plan.ts';
import { degenerationFor, type FunctionSpace, type Known } from './degenerations.ts';
import type { Family } from './ideals.ts';
import { type HomotopyOptions, Reader } from './text.ts';

/** Rows of coefficients of linear forms, or of homogeneous coordinates. */
export type Rows = readonly (readonly Scalar[])[];

export interface LinearSection {
  /** Each with its first nonzero coordinate 1. If any path failed, some may be missing. */
  readonly points: Complex[][];
  readonly paths: PathCounts;
}

/** Follows the points of a section from the fibre at t = 0 of a flat family to the fibre at t = 1. */
export async function linearSectionHomotopy(
  input: Family & { readonly section: Rows; readonly points: Rows },
  options: HomotopyOptions = {},
): Promise<LinearSection> {
  const reader = new Reader(options);
  const { projective, family } = input;
  const equations = reader.polynomials([...projective, family.parameter], family.equations, 'family');
  const section = reader.matrix(input.section, projective.length, 'section');
  const random = new Random(reader.settings.seed, 'homotopy');
  const ambient = await ambientFor(
    fibreAt(equations, Gaussian.ONE),
    section,
    projective.length,
    reader,
    random,
  );
  const stages = linearSectionStages(
    combinationsOf(equations, ambient, random),
    ambient,
    [section],
    random,
  ).slice(1);
  const starts = reader
    .points(input.points, projective.length)
    .map((point) => scaledPoint(ambient.inChart(point), ambient.scales));
  const degree = largest([1, ...equations.map((equation) => equation.degree())]);
  const plan = {
    scales: ambient.scales,
    stages,
    target: stages[0],
    pathCount: starts.length,
    degree,
    start: (path: number) => ({ time: 1, point: starts[path], rates: [] }),
  };
  return endsOf(plan, runFor(reader.settings));
}

/** Moves the points of one section of a projective variety to those of another. */
export async function witnessSetHomotopy(
  input: {
    readonly projective: readonly string[];
    readonly variety: readonly string[];
    readonly from: Rows;
    readonly points: Rows;
    readonly to: Rows;
  },
  options: HomotopyOptions = {},
): Promise<LinearSection> {
  const reader = new Reader(options);
  const size = input.projective.length;
  const variety = reader.polynomials(input.projective, input.variety, 'variety');
  const [from, to] = (['from', 'to'] as const).map((field) => reader.matrix(input[field], size, field));
  if (from.length !== to.length) throw new InputError('from and to must have as many rows');
  const random = new Random(reader.settings.seed, 'homotopy');
  const ambient = await ambientFor(variety, from, size, reader, random);
  const move = ambient.move(
    combinationsOf(variety, ambient, random),
    [from],
    [to],
    reader.points(input.points, size),
  );
  return endsOf(movePlan(move, ambient.scales, random), runFor(reader.settings));
}

/** A section of the fibre at t = 1 of a family whose fibre at t = 0 is toric, or a union of toric and linear spaces. */
export async function toricTwoStep(
  { projective, family, section }: Family & { readonly section: Rows },
  options: HomotopyOptions = {},
): Promise<LinearSection> {
  const rows = new Reader(options).matrix(section, projective.length, 'section');
  const equations = rows.map((row) => row.map((entry, axis) => `${entry}*${projective[axis]}`).join(' + '));
  const { solutions, paths } = await solve({ projective, family, equations }, options);
  return { points: solutions.map(({ point }) => [...point]), paths };
}

/**
 * A section of the image of the Kodaira map, by the Khovanskii homotopy, or by the weighted one if the basis has elements
 * of higher degree. The columns of `section` and the coordinates of the points follow `space`, which must be a basis.
 */
export async function khovanskiiHomotopy(
  input: FunctionSpace & Known & { readonly section: Rows },
  options: HomotopyOptions = {},
): Promise<LinearSection> {
  const reader = new Reader(options);
  const { numerators } = reader.fractions(input.variables, input.space, 'space');
  const section = reader.matrix(input.section, numerators.length, 'section');
  const { embedding, recipes } = await reader.working(async (budget) => {
    const { algebra, groebner, weight, variety } = await degenerationFor(input, reader, budget);
    const linear = algebra.generators
      .filter((_, k) => algebra.degrees[k] === 1)
      .map(({ polynomial }) => polynomial);
    const rows = algebra.ring.embed(numerators).map(expressionsIn(linear));
    if (linear.length !== numerators.length || rows.includes(undefined))
      throw new InputError('space must be a basis of the elements of degree 1');
    if (section.length !== algebra.ring.dimension)
      throw new InputError(`section must have ${algebra.ring.dimension} rows`);
    const isWeighted = linear.length < algebra.degrees.length;
    const isBirational =
      isWeighted && variety.length === 0 && (await generalFibre([linear], [], budget))?.degree === 1;
    return {
      recipes: rows as Gaussian[][],
      embedding: await embed(
        { algebra, relations: groebner, weight, isBirational },
        [section.length],
        budget,
      ),
    };
  });
  if (!embedding) throw new InputError('the image of the Kodaira map has too low a dimension');
  const random = new Random(reader.settings.seed, 'homotopy');
  const run = runFor(reader.settings);
  const ambient = ambientOf(embedding, random);
  const general = await twoStep(embedding, ambient, reader.settings.squaring, random, run);
  const combined = (row: readonly Gaussian[], axis: number): Gaussian =>
    row.reduce((sum, entry, k) => sum.add(entry.mul(recipes[k][axis] ?? Gaussian.ZERO)), Gaussian.ZERO);
  const wanted = section.map((row) => ambient.scales.map((_, axis) => combined(row, axis)));
  const { points, paths } = await endsOf(liftedMove(embedding, ambient, general, [wanted], random), run);
  const images = projected(
    points.map((point) => point.slice(0, recipes.length)),
    ambient.scales,
  ).map((point) =>
    recipes.map((recipe) =>
      recipe.map((entry, axis) => point[axis].mul(entry.toComplex())).reduce((a, b) => a.add(b)),
    ),
  );
  return {
    points: images.map((image) =>
      image.map((entry) => entry.div(image.find((each) => !each.isZero()) as Complex)),
    ),
    paths,
  };
}

/** For each general point of the image of the Kodaira map, all points that are sent to it. `space` must be a basis. */
export async function pullBack(
  input: Omit<FunctionSpace, 'valuation'> & { readonly points: Rows },
  options: HomotopyOptions = {},
): Promise<Complex[][][]> {
  const reader = new Reader(options);
  const { numerators } = reader.fractions(input.variables, input.space, 'space');
  const variety = reader.polynomials(input.variables, input.variety ?? [], 'variety');
  const fibre = await reader.working((budget) => generalFibre([numerators], variety, budget));
  if (!fibre) throw new InputError('the fibres of the Kodaira map are not finite');
  const run = runFor(reader.settings);
  const fibres = [];
  for (const [index, image] of reader.points(input.points, numerators.length).entries()) {
    fibres.push(await pullBackPoint(image, fibre, [numerators], variety, run));
    if (fibres[index].length !== fibre.degree)
      throw new InputError(`points[${index}] is not a general point of the image`);
  }
  return fibres;
}

async function ambientFor(
  variety: readonly Polynomial[],
  section: Matrix,
  size: number,
  reader: Reader,
  random: Random,
): Promise<Ambient> {
  if (!variety.every((equation) => isHomogeneous(equation, ones(size))))
    throw new InputError('the equations must be homogeneous');
  const dimension = (await reader.working((budget) => extentOf(variety, size, budget))).dimension - 1;
  if (section.length !== dimension)
    throw new InputError(`the variety has dimension ${dimension}, and a section needs that many rows`);
  return new Ambient([{ size, equationCount: dimension }], scalesFor(variety, size), random);
}

async function endsOf(plan: Plan, run: HomotopyRun): Promise<LinearSection> {
  const roots = (await run.decidedEnds(plan)).map((end) => end.outcome).filter(isRoot);
  const points = roots
    .map((root) => withFirstCoordinateOne(root, plan.scales))
    .map((end) => unscaledPoint(withoutNoise(end.root).point, end.scales));
  return { points, paths: run.counts() };
}
