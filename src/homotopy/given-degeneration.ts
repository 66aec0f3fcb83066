import type { Complex } from 'complex.js';
import type { Budget } from '../../host/budget.ts';
import { groebnerBasis } from '../../host/groebner/buchberger.ts';
import { type Extent, extentOf } from '../../host/groebner/hilbert.ts';
import { saturated } from '../../host/groebner/ideals.ts';
import { Gaussian } from '../../host/polynomial/gaussian.ts';
import { degenerated, specialised } from '../../host/polynomial/maps.ts';
import { lightestFirst } from '../../host/polynomial/order.ts';
import type { Polynomial } from '../../host/polynomial/polynomial.ts';
import { Random } from '../../host/random.ts';
import { isToricOrLinear } from '../../host/toric/component.ts';
import { type Decomposition, decompose } from '../../host/toric/special-fibre.ts';
import { ones, unitVector } from '../../host/vector.ts';
import { InputError, type Place } from '../errors.ts';
import type { Degeneration } from '../problem/system.ts';
import { counted } from '../wording.ts';
import { Ambient } from './ambient.ts';
import type { Candidate, Legs } from './candidate.ts';
import { combinationsOf } from './linear-section.ts';
import type { HomotopyMethod, Task } from './method.ts';
import { type Matrix, movePlan } from './move-section.ts';
import { squared } from './square.ts';
import { type ToricFamily, toricComponent, twoStep } from './two-step.ts';

export interface CheckedFamily extends ToricFamily, Extent {}

/** For a problem with a `weight` or a `family`, unless a method that needs neither is asked for. */
export const givenDegeneration: HomotopyMethod = (task) => {
  const { degeneration } = task.system;
  if (!degeneration) return {};
  return { declared: async () => ({ candidate: await twoStepCandidate(task, degeneration), isFinal: true }) };
};

/** The toric two-step homotopy, and then the move to the problem's section. */
async function twoStepCandidate(
  { system, scales, options, budget }: Task,
  given: Degeneration,
): Promise<Candidate> {
  const variety = system.variety.map(({ polynomial }) => polynomial);
  const family = await checkedFamily(given, variety, scales.length, budget);
  const { dimension, degree } = family;
  if (system.equations.length < dimension) {
    const cause = `the variety has dimension ${dimension}, but there are only ${counted(system.equations.length, 'equation')}`;
    throw new InputError(`${cause}, so no solution is isolated`, given.place);
  }
  return {
    method: 'toric-two-step',
    pathCount: BigInt(degree),
    reason: 'That is the degree of the special fibre of the given degeneration.',
    bound: { count: BigInt(degree), covers: () => false },
    async plan(random, legs) {
      const ambient = new Ambient([{ size: scales.length, equationCount: dimension }], scales, random);
      const { section, points } = await twoStep(family, ambient, options.squaring, random, legs);
      const to = squared(system.equations, dimension, scales, random).map(({ polynomial }) =>
        scales.map((_, axis) => polynomial.coefficient(unitVector(scales.length, axis))),
      );
      return movePlan(
        ambient.move(combinationsOf(variety, ambient, random), section, [to], points),
        scales,
        random,
      );
    },
  };
}

/** Demands a flat family whose special fibre is reduced, and a union of toric varieties and linear spaces. */
async function checkedFamily(
  given: Degeneration,
  variety: readonly Polynomial[],
  size: number,
  budget: Budget,
): Promise<CheckedFamily> {
  const equations = await flatEquations(given, variety, size, budget);
  const special = fibreAt(equations, Gaussian.ZERO);
  const extent = await extentOf(special, size, budget);
  const dimension = extent.dimension - 1;
  if (dimension < 1)
    throw new InputError('the variety must have dimension 1 or more to be degenerated', given.place);
  const { toric, rest, degree } = await decompose(special, size, dimension, budget);
  if (degree < extent.degree) throw unfit('not reduced', given.place);
  const components = [];
  for (const map of toric)
    components.push(await toricComponent(map, [{ size, equationCount: dimension }], budget));
  const otherPoints = async (
    ambient: Ambient,
    section: readonly Matrix[],
    legs: Legs,
  ): Promise<Complex[][]> => {
    const points = [];
    for (const piece of rest) points.push(...(await pointsOn(piece, ambient, section, legs, given.place)));
    return points;
  };
  return { equations, components, otherPoints, dimension, degree };
}

export async function flatEquations(
  given: Degeneration,
  variety: readonly Polynomial[],
  size: number,
  budget: Budget,
): Promise<Polynomial[]> {
  if ('weight' in given) {
    const basis = await groebnerBasis(variety, lightestFirst(given.weight, ones(size)), budget);
    return basis.map((element) => degenerated(element, given.weight));
  }
  const extentAt = async (family: readonly Polynomial[], t: Gaussian): Promise<string> => {
    const { dimension, degree } = await extentOf(fibreAt(family, t), size, budget);
    return `dimension ${dimension - 1} and degree ${degree}`;
  };
  const general = await extentAt(
    given.family,
    Gaussian.of(BigInt(new Random(0, 'flatness').integer(1000, 9999)), 0n, 997n),
  );
  const wanted = await extentAt(given.family, Gaussian.ONE);
  if (wanted !== general) {
    throw new InputError(
      `the family is not flat: its general fibre has ${general}, but that at 1 has ${wanted}`,
      given.place,
    );
  }
  // Generators of every other fibre need not generate the limit at 0.
  return (await extentAt(given.family, Gaussian.ZERO)) === general
    ? [...given.family]
    : saturated(given.family, size, budget);
}

export function fibreAt(family: readonly Polynomial[], t: Gaussian): Polynomial[] {
  return family.map((member) => specialised(member, [t])).filter((member) => !member.isZero());
}

/** The section's points on a piece of the special fibre, which must be a reduced union of toric varieties and linear spaces. */
async function pointsOn(
  { ideal, degree }: Decomposition['rest'][number],
  ambient: Ambient,
  section: readonly Matrix[],
  legs: Legs,
  place: Place,
): Promise<Complex[][]> {
  const charts = ambient.chartEquations().map(({ polynomial }) => polynomial);
  const points = await legs.solve([...ideal, ...ambient.formsOf(section), ...charts]);
  if (points.length < degree) throw unfit('not reduced', place);
  if (!points.every((point) => isToricOrLinear(ideal, point, ambient.codimension)))
    throw unfit('neither toric nor a union of toric varieties and linear spaces', place);
  return points;
}

function unfit(fault: string, place: Place): InputError {
  return new InputError(`the special fibre is ${fault}; --method polyhedral solves without it`, place);
}
